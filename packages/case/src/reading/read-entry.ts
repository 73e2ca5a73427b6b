import { asLogical, asReal, positionOf } from '@firemesh/namelist';
import type { Assignment, Diagnostics, NamelistRecord, Position, Value } from '@firemesh/namelist';
import { convertValue, targetOffsets } from './convert.ts';
import { Entry } from './entry.ts';
import type { Values } from './entry.ts';
import { groupsWith, knowsName, otherNames } from './parameters.ts';
import type { Group, Parameter, Parameters, Scalar } from './parameters.ts';
import { didYouMean, MOST_SUGGESTIONS } from './suggest.ts';
import type { Places } from './usage.ts';

type Elements = (Scalar | undefined)[];

/**
 * Checks records against a table and merges them into one entry, in which later values win.
 * Gives nothing if a required parameter is missing.
 */
export function readEntry<P extends Parameters>(
  group: Group<P>,
  records: readonly NamelistRecord[],
  diagnostics: Diagnostics,
): Entry<P> | undefined {
  const errorsBefore = diagnostics.errorCount;
  const origin = positionOf(records[0] ?? { line: 1, column: 1 });
  const elements = new Map<string, Elements>();
  const places = new Map<string, Places>();
  const refused = new Set<string>();
  for (const assignment of records.flatMap((record) => record.assignments)) {
    const { name } = assignment;
    if (!Object.hasOwn(group.parameters, name)) {
      checkOtherName(group, assignment, diagnostics);
      continue;
    }
    const errors = diagnostics.errorCount;
    const stored = elements.get(name) ?? [];
    const kind = group.parameters[name].shape?.kind;
    const spots = kind === 'list' || kind === 'matrix' ? [...(places.get(name)?.elements ?? [])] : undefined;
    assign(assignment, group.parameters[name], { stored, spots }, diagnostics);
    if (diagnostics.errorCount > errors) refused.add(name);
    if (stored.length === 0) continue;
    elements.set(name, stored);
    places.set(name, { whole: positionOf(assignment), elements: spots });
  }
  for (const { stray } of records) {
    if (!stray || !knowsName(group, stray.name)) continue;
    const message = `${stray.name} has no effect: it comes after the slash that ends this &${group.name}, so it is a comment`;
    diagnostics.recurringWarning(stray, message, 'Move the slash to the end of the record, or put ! before the comment.');
  }

  const values: Record<string, unknown> = {};
  let complete = true;
  for (const name in group.parameters) {
    const parameter = group.parameters[name];
    const stored = refused.has(name) ? undefined : elements.get(name);
    values[name] = shapeValue(parameter, stored);
    if (stored && values[name] === undefined) {
      diagnostics.error(places.get(name)?.whole ?? origin, `${name} needs ${parameter.shape?.sizes[0]} values`, 'Give all of them.');
    } else if (parameter.required && !stored && !refused.has(name)) {
      diagnostics.error(origin, `&${group.name} needs ${name}`, `Add ${name}.`);
    }
    if (!stored || values[name] === undefined) places.delete(name);
    if (parameter.required && values[name] === undefined) complete = false;
  }
  const sound = diagnostics.errorCount === errorsBefore;
  return complete ? new Entry({ group, origin, values: values as Values<P>, sound, places }, diagnostics) : undefined;
}

/** The elements of a parameter so far and, for a list or matrix, where each was given. */
interface Store {
  readonly stored: Elements;
  readonly spots?: (Position | undefined)[];
}

function assign(assignment: Assignment, parameter: Parameter, { stored, spots }: Store, diagnostics: Diagnostics): void {
  const { name } = assignment;
  const offsets = targetOffsets(assignment, parameter);
  if (!offsets) {
    const bounds = parameter.shape?.sizes.map((size) => `${parameter.shape?.firstIndex}:${size - 1 + (parameter.shape?.firstIndex ?? 1)}`);
    diagnostics.error(assignment, bounds ? `the subscript does not fit ${name}(${bounds.join(',')})` : `${name} takes no subscript`);
    return;
  }
  // A doubled comma skips an element. Where the values fit only without the gaps, it was a slip.
  const given = assignment.values.filter(Boolean);
  const values = given.length === offsets.length ? given : assignment.values;
  if (given.length === 0) diagnostics.warning(assignment, `${name} has no value, so it keeps its default`);
  for (const [index, value] of values.entries()) {
    if (!value) continue;
    if (index >= offsets.length) {
      const hint =
        /^[A-Z]/i.test(value.text) && !value.quoted
          ? 'Is an = or the closing slash missing?'
          : 'Look for a stray comma; a decimal mark is a point.';
      diagnostics.error(value, `${name} takes ${offsets.length === 1 ? 'one value' : `${offsets.length} values`}, but more follow`, hint);
      return;
    }
    const converted = convertValue(name, parameter, value, diagnostics);
    if (converted === undefined) continue;
    const earlier = stored[offsets[index]];
    if (earlier !== undefined && earlier !== converted) diagnostics.warning(assignment, `${name} is given twice; this value counts`);
    stored[offsets[index]] = converted;
    if (spots) spots[offsets[index]] = value;
  }
}

function shapeValue({ shape, default: fallback }: Parameter, stored: Elements | undefined): unknown {
  if (!shape) return stored?.[0] ?? fallback;
  const [size] = shape.sizes;
  if (shape.kind === 'list') return Array.from(stored ?? []);
  if (shape.kind === 'matrix') {
    const rows: Elements[] = [];
    stored?.forEach((element, offset) => ((rows[offset % size] ??= [])[Math.floor(offset / size)] = element));
    return Array.from(rows, (row = []) => Array.from(row));
  }
  const defaults = Array.isArray(fallback) ? fallback : undefined;
  if (!stored) return defaults;
  const filled = Array.from({ length: size }, (_, index) => stored[index] ?? defaults?.[index]);
  return filled.includes(undefined) ? undefined : filled;
}

function suggestName(group: Group, name: string): string | undefined {
  const homes = name.length > 2 ? groupsWith(name, group).map((home) => `&${home}`) : [];
  const near = didYouMean(name, [...Object.keys(group.parameters), ...otherNames(group).keys()], '');
  return homes.length > 0 && homes.length <= 3 ? `It belongs on ${homes.join(' or ')}.${near ? ` ${near}` : ''}` : near;
}

function checkOtherName(group: Group, assignment: Assignment, diagnostics: Diagnostics): void {
  const { name } = assignment;
  const others = otherNames(group);
  const other = others.get(name);
  if (!other) {
    const hint = diagnostics.errorCount < MOST_SUGGESTIONS ? suggestName(group, name) : undefined;
    diagnostics.error(assignment, `&${group.name} has no parameter ${name}`, hint ?? 'Remove it, or check which record it belongs on.');
  } else if (other.status === 'harmless' || assignment.values.every((value) => !value || isNeutral(value, other.neutral))) {
    return;
  } else if (other.status === 'notWritten') {
    diagnostics.warning(assignment, `the output that ${name} on &${group.name} asks for is not written`);
  } else {
    const hint = other.neutral === undefined ? 'Remove it' : `Remove it or leave it at ${other.neutral}`;
    diagnostics.error(assignment, `${name} on &${group.name} is not supported yet`, `${hint}, if the case can do without it.`);
  }
}

export function isNeutral(value: Value, neutral: string | undefined): boolean {
  if (value.quoted) return [neutral, 'null'].includes(value.text.trimEnd());
  if (neutral === 'T' || neutral === 'F') return asLogical(value) === (neutral === 'T');
  return neutral !== undefined && asReal(value) === Number(neutral);
}
