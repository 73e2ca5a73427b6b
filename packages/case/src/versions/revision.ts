import type { Assignment, Diagnostics, NamelistRecord, Position, Severity, Value } from '@firemesh/namelist';
import { asLogical, asReal, positionOf } from '@firemesh/namelist';
import { targetOffsets } from '../reading/convert.ts';
import { list, matrix, real, type Scalar } from '../reading/parameters.ts';
import { rowOf } from './names/index.ts';
import { describeRelease, EARLIER_RELEASES, type EarlierRelease } from './names/releases.ts';

/** The subject of a message about a parameter of another version. */
export const describeName = (group: string, name: string): string =>
  `${name} on &${group}, from ${describeRelease(rowOf(group, name)?.release ?? 'between')},`;

/** The assignment that counts: the last. */
export const find = (record: NamelistRecord, name: string): Assignment | undefined =>
  record.assignments.filter((each) => each.name === name).at(-1);

const firstValue = (record: NamelistRecord, name: string): Value | undefined => find(record, name)?.values.find(Boolean);

export const textOf = (record: NamelistRecord, name: string): string | undefined => firstValue(record, name)?.text.trimEnd();

export function numberOf(record: NamelistRecord, name: string): number | undefined {
  const assignment = find(record, name);
  return assignment && numberIn(assignment);
}

export function numberIn({ values }: Assignment): number | undefined {
  const value = values.find(Boolean);
  return value && asReal(value);
}

export function isTrue(record: NamelistRecord, name: string): boolean {
  const value = firstValue(record, name);
  return Boolean(value && asLogical(value));
}

/** Undefined unless it is six numbers. */
export function boundsOf(record: NamelistRecord): number[] | undefined {
  const bounds = find(record, 'XB')?.values.flatMap((value) => (value && asReal(value)) ?? []);
  return bounds?.length === 6 ? bounds : undefined;
}

/** No array of the older versions is longer along any index. */
export const ARRAY_LENGTH = 20;

/**
 * The elements of an array of one or two indices, from all of its assignments, by their offset in Fortran's order. A matrix has `rows`.
 * Undefined if an assignment does not fit that shape.
 */
export function elementsOf(record: NamelistRecord, name: string, rows?: number): Map<number, Value> | undefined {
  const shape = rows ? matrix(real(), rows, ARRAY_LENGTH) : list(real(), ARRAY_LENGTH);
  const elements = new Map<number, Value>();
  for (const assignment of record.assignments.filter((each) => each.name === name)) {
    const offsets = targetOffsets(assignment, shape);
    if (!offsets || assignment.values.findLastIndex(Boolean) >= offsets.length) return undefined;
    assignment.values.forEach((value, place) => value && elements.set(offsets[place], value));
  }
  return elements;
}

/** A value that the user wrote, given to an element of some array. The subscripts count from 1. */
export const element = (name: string, subscripts: number[], value: Value): Assignment => ({
  ...positionOf(value),
  name,
  subscripts,
  values: [value],
});

export const spell = (value: Scalar): string =>
  typeof value === 'boolean' ? (value ? 'T' : 'F') : typeof value === 'string' ? `'${value}'` : String(value);

/** An assignment that stands where `at` does, so that messages about it point at what the user wrote. */
export function assign(at: Position, name: string, ...values: Scalar[]): Assignment {
  const place = positionOf(at);
  const valueOf = (value: Scalar): Value => ({
    ...place,
    quoted: typeof value === 'string',
    text: typeof value === 'string' ? value : spell(value),
  });
  return { ...place, name, values: values.map(valueOf) };
}

export const without = (record: NamelistRecord, isDropped: (name: string) => boolean): NamelistRecord => ({
  ...record,
  assignments: record.assignments.filter(({ name }) => !isDropped(name)),
});

export const withoutNames = (record: NamelistRecord, ...names: string[]): NamelistRecord => without(record, (name) => names.includes(name));

/** The record with these after its own, whatever their names. */
export const extended = (record: NamelistRecord, added: readonly Assignment[]): NamelistRecord => ({
  ...record,
  assignments: [...record.assignments, ...added],
});

/** The record with these in place of any of the same name. */
export function withAssignments(record: NamelistRecord, ...added: Assignment[]): NamelistRecord {
  const kept = record.assignments.filter(({ name }) => !added.some((each) => each.name === name));
  return { ...record, assignments: [...kept, ...added] };
}

interface Remark {
  readonly severity: Severity;
  readonly at: Position;
  readonly hint?: string;
  count: number;
}

/** The records of an input while they are brought up to date, with one remark for each kind of change. */
export class Revision {
  records: NamelistRecord[];
  readonly diagnostics: Diagnostics;
  /** The latest release that the input can have been written for, if its names show that to be before 6.9.1. */
  release: EarlierRelease | undefined;
  readonly #remarks = new Map<string, Remark>();

  constructor(records: NamelistRecord[], diagnostics: Diagnostics) {
    this.records = records;
    this.diagnostics = diagnostics;
  }

  of(group: string): NamelistRecord[] {
    return this.records.filter((record) => record.group === group);
  }

  withId(group: string, id: string | undefined): NamelistRecord | undefined {
    return id === undefined ? undefined : this.records.find((record) => record.group === group && textOf(record, 'ID') === id);
  }

  /** All the records of a group of settings as one. */
  merged(group: string): NamelistRecord {
    return { group, line: 1, column: 1, assignments: this.of(group).flatMap((record) => record.assignments) };
  }

  /** Whether the input was written for this release or an earlier one. */
  isFrom(release: EarlierRelease): boolean {
    return this.release !== undefined && EARLIER_RELEASES.indexOf(this.release) <= EARLIER_RELEASES.indexOf(release);
  }

  /** Removes a parameter from a group's records, and gives the assignment that counted. */
  extract(group: string, name: string): Assignment | undefined {
    const found = find(this.merged(group), name);
    if (found) this.edit([group], (record) => withoutNames(record, name));
    return found;
  }

  /** Tells what a parameter of another version has become. */
  translated(group: string, old: Assignment, meaning: string): undefined {
    this.note(old, `${describeName(group, old.name)} is read as ${meaning}`);
  }

  refuse(group: string, old: Assignment, cause: string, hint: string): undefined {
    this.diagnostics.error(old, `${describeName(group, old.name)} is not supported ${cause}`, hint);
  }

  /** Replaces each record of some groups, or of all. One that `change` gives nothing for is removed. */
  edit(groups: readonly string[] | 'all', change: (record: NamelistRecord) => NamelistRecord | undefined): void {
    this.records = this.records.flatMap((record) => (groups === 'all' || groups.includes(record.group) ? (change(record) ?? []) : record));
  }

  add(group: string, at: Position, ...assignments: Assignment[]): void {
    this.records.push({ ...positionOf(at), group, assignments });
  }

  note(at: Position, message: string, hint?: string): undefined {
    this.#remark('note', at, message, hint);
  }

  warn(at: Position, message: string, hint?: string): undefined {
    this.#remark('warning', at, message, hint);
  }

  /** Tells each remark at its first place. */
  finish(): NamelistRecord[] {
    for (const [message, { severity, at, hint, count }] of this.#remarks) {
      this.diagnostics[severity](
        at,
        count > 1 ? `${message} (here and in ${count - 1} more ${count > 2 ? 'places' : 'place'})` : message,
        hint,
      );
    }
    return this.records;
  }

  #remark(severity: Severity, at: Position, message: string, hint?: string): void {
    const remark = this.#remarks.get(message) ?? { severity, at, hint, count: 0 };
    remark.count++;
    this.#remarks.set(message, remark);
  }
}
