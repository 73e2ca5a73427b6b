import { type Entry, KILO, type Parameters, ZERO_CELSIUS } from '@firemesh/case/reading';
import { constant } from '../curves.ts';
import { type Compartment, type Curve, type Opening, OUTSIDE, type Target, type Trigger } from '../scenario.ts';
import type { OPENING } from './groups.ts';

/** s that a vent takes to move once it has tripped. */
const SWING_TIME = 1;
const UNMOVED = 'while PRE_FRACTION and POST_FRACTION are the same';

/** What records refer to. An ID that is listed without its item belongs to a record that was refused. */
export interface Known<Item> {
  readonly items: readonly Item[];
  readonly declared: readonly string[];
  readonly group: string;
}

export interface Context {
  readonly rooms: Known<Compartment>;
  readonly targets: Known<Target>;
}

type Name<P> = keyof P & string;

/** The index of an item. A record that was itself refused earns no second error. */
export function find<P extends Parameters>(entry: Entry<P>, name: Name<P>, id: string, known: Known<{ id: string }>): number | undefined {
  const ids = known.items.map((item) => item.id);
  return !ids.includes(id) && known.declared.includes(id) ? undefined : entry.lookUp(name, id, known.group, ids);
}

export const findSpace = <P extends Parameters>(
  entry: Entry<P>,
  name: Name<P>,
  id: string,
  rooms: Known<Compartment>,
): number | undefined => (id.toUpperCase() === 'OUTSIDE' ? OUTSIDE : find(entry, name, id, rooms));

export function refuseTwins<P extends Parameters>(entries: readonly Entry<P>[]): void {
  const seen = new Set<unknown>();
  for (const entry of entries) {
    if (seen.has(entry.values.ID))
      entry.error('ID', `another &${entry.group} has the ID '${String(entry.values.ID)}'`, 'Rename one of them.');
    seen.add(entry.values.ID);
  }
}

/** Whether all are given. */
export function demand<P extends Parameters>(entry: Entry<P>, what: string, ...names: Name<P>[]): boolean {
  const missing = names.filter((name) => !entry.has(name));
  if (missing.length && entry.sound) entry.error(undefined, `${what} needs ${missing.join(' and ')}`);
  return missing.length === 0;
}

/** From two lists of a record. */
export function readCurve<P extends Parameters>(entry: Entry<P>, along: Name<P>, of: Name<P>): Curve | undefined {
  const [times, values] = [along, of].map((name) => [...(entry.values[name] as number[])]);
  if (times.length + values.length === 0 || !entry.sound) return undefined;
  if (times.length !== values.length || [...times, ...values].some((value) => value === undefined))
    return entry.error(entry.has(of) ? of : along, `${along} and ${of} need the same number of values`);
  if (times.some((time, index) => time < times[index - 1])) return entry.error(along, `the values of ${along} must not fall`);
  return { times, values };
}

export function readTrigger<P extends Parameters>(
  entry: Entry<P>,
  criterion: 'TEMPERATURE' | 'FLUX',
  { targets }: Context,
): Trigger | undefined {
  if (!demand(entry, `the criterion '${criterion}'`, 'DEVC_ID', 'SETPOINT')) return undefined;
  const { DEVC_ID, SETPOINT } = entry.values as unknown as { DEVC_ID: string; SETPOINT: number };
  const target = find(entry, 'DEVC_ID', DEVC_ID, targets);
  if (target === undefined) return undefined;
  if (targets.items.findLastIndex(({ id }) => id === DEVC_ID) > target)
    entry.warning('DEVC_ID', `several targets have the ID '${DEVC_ID}', and the first is taken`, 'Rename the others.');
  return criterion === 'FLUX'
    ? { target, quantity: 'flux', value: KILO * SETPOINT }
    : { target, quantity: 'temperature', value: SETPOINT + ZERO_CELSIUS };
}

export function readOpening<P extends typeof OPENING>(given: Entry<P>, context: Context): Opening {
  const entry = given as unknown as Entry<typeof OPENING>;
  const { CRITERION, PRE_FRACTION, POST_FRACTION } = entry.values;
  const moves = PRE_FRACTION !== POST_FRACTION;
  const swing = (start: number): Curve => ({ times: [start, start + SWING_TIME], values: [PRE_FRACTION, POST_FRACTION] });
  if (CRITERION !== 'TIME') {
    if (entry.has('T')) entry.error('T', `a schedule cannot go with the criterion '${CRITERION}'`, 'Give PRE_FRACTION and POST_FRACTION.');
    if (!moves) entry.warnOfIdle(['CRITERION'], UNMOVED);
    return { curve: swing(0), trigger: readTrigger(entry, CRITERION, context) };
  }
  entry.warnOfIdle(['DEVC_ID'], "without CRITERION='TEMPERATURE' or 'FLUX'");
  if (entry.has('T')) entry.warnOfIdle(['PRE_FRACTION', 'POST_FRACTION', 'SETPOINT'], 'where T and F give a schedule');
  const schedule = readCurve(entry, 'T', 'F');
  if (schedule) return { curve: schedule };
  if (!moves) entry.warnOfIdle(['SETPOINT'], UNMOVED);
  return { curve: moves ? swing(Math.max(entry.values.SETPOINT ?? 0, 0)) : constant(PRE_FRACTION) };
}

/** CFAST's editor writes a negative coordinate for the default place. */
export function placeIn<P extends Parameters>(entry: Entry<P>, room: Compartment, defaultHeight: number): number[] {
  const place = (entry.values.LOCATION as number[]).map((at, axis) => (at === -1 ? (axis < 2 ? room.size[axis] / 2 : defaultHeight) : at));
  if (place.some((at, axis) => at < 0 || at > room.size[axis] + 1e-6))
    entry.error(
      'LOCATION',
      `this place is outside '${room.id}', which is ${room.size.join(' by ')} m`,
      "It counts from the room's own corner.",
    );
  return place.map((at, axis) => Math.min(at, room.size[axis]));
}
