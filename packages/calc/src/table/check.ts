// Checks what a caller gives against a table's fields, and fills in the defaults.
import { GROWTH_CLASSES } from '../physics/fires.ts';
import { amount, type Bounds, type Field, type Fields, isRequired } from './fields.ts';

/** Keys and indices, from the input down. */
export type Path = readonly (string | number)[];

/** The message goes on from the name of the value. Other inputs stand in it as {key}. */
export interface Problem {
  readonly path: Path;
  readonly message: string;
}

/** Within these bounds products and powers stay finite. */
const SMALLEST = 1e-12;
const LARGEST = 1e12;
const MOST_POINTS = 200_000;

export const FIRE_POINT = {
  time: amount('s', 'From ignition'),
  heatReleaseRate: amount('kW', 'Heat release rate'),
  massLossRate: amount('kg/s', 'Used by fireTable alone', { optional: true }),
};

export function describeBounds({ min, max, above }: Bounds): string {
  if (min !== undefined && max !== undefined) return `from ${min} to ${max}`;
  const bounds = [above !== undefined && `above ${above}`, min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`];
  return bounds.filter(Boolean).join(' and ');
}

function faultOfNumber(value: unknown, bounds: Bounds, unit: string): string | undefined {
  const { min = -Infinity, max = Infinity, above = -Infinity, whole } = bounds;
  if (typeof value !== 'number' || !Number.isFinite(value)) return 'must be a finite number';
  if (value < min || value > max || value <= above) return `must be ${describeBounds(bounds)} ${unit}`.trimEnd();
  if (Math.abs(value) > LARGEST || (value !== 0 && Math.abs(value) < SMALLEST)) return `must be from ${SMALLEST} to ${LARGEST} in size`;
  return whole && !Number.isInteger(value) ? 'must be a whole number' : undefined;
}

function checkFire(value: unknown, path: Path, problems: Problem[]): unknown {
  if (typeof value === 'number') return checkValue(FIRE_POINT.heatReleaseRate, value, path, problems);
  if (typeof value === 'string' && Object.hasOwn(GROWTH_CLASSES, value)) return value;
  if (!Array.isArray(value) || value.length === 0 || value.length > MOST_POINTS) {
    const message = `must be a rate, one of ${Object.keys(GROWTH_CLASSES).join(', ')}, or 1 to ${MOST_POINTS} points`;
    return void problems.push({ path, message });
  }
  // The history of another calculation serves as it is, whatever further columns it has and however small its rates become.
  const tidy = (rate: unknown): unknown => (typeof rate === 'number' && Math.abs(rate) < SMALLEST ? 0 : (rate ?? undefined));
  const points = Array.from(value, (point, index) => {
    const known = Object.fromEntries(Object.keys(FIRE_POINT).map((key) => [key, tidy(point?.[key])]));
    return checkFields(FIRE_POINT, known, [...path, index], problems) as { time: number };
  });
  const late = points.findIndex(({ time }, index) => index > 0 && time < points[index - 1].time);
  if (late > 0) problems.push({ path: [...path, late, 'time'], message: 'must not be earlier than the one before' });
  return points;
}

function checkValue(field: Field, value: unknown, path: Path, problems: Problem[]): unknown {
  const unless = (message: string | false | undefined): unknown => (message ? void problems.push({ path, message }) : value);
  switch (field.kind) {
    case 'number':
      return unless(faultOfNumber(value, field, field.unit));
    case 'choice':
      return unless(!field.choices.includes(value as string) && `must be one of ${field.choices.join(', ')}`);
    case 'text':
      return unless((typeof value !== 'string' || value === '') && 'must be text');
    case 'flag':
      return unless(typeof value !== 'boolean' && 'must be true or false');
    case 'fire':
      return checkFire(value, path, problems);
    case 'record':
      return checkFields(field.fields, value, path, problems);
    case 'list': {
      const least = isRequired(field) ? 1 : 0;
      if (!Array.isArray(value) || value.length < least || value.length > field.most)
        return unless(`takes ${least} to ${field.most} items`);
      return Array.from(value, (item, index) => checkFields(field.fields, item, [...path, index], problems));
    }
  }
}

export function checkFields(fields: Fields, given: unknown, path: Path, problems: Problem[]): object | undefined {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    return void problems.push({ path, message: 'must be an object' });
  for (const key of Object.keys(given)) {
    if (!Object.hasOwn(fields, key)) problems.push({ path: [...path, key], message: 'is not an input' });
  }
  const values = Object.entries(fields).map(([key, field]) => {
    const value = (given as Record<string, unknown>)[key];
    if (value !== undefined) return [key, checkValue(field, value, [...path, key], problems)];
    if (isRequired(field)) problems.push({ path: [...path, key], message: 'is missing' });
    return [key, field.default];
  });
  return Object.fromEntries(values);
}
