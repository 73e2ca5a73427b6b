// Applies the tables of names.
import { asLogical, asReal } from '@firemesh/namelist';
import type { Assignment, NamelistRecord } from '@firemesh/namelist';
import { SETTING_GROUPS } from '../groups/kinds.ts';
import { isNeutral } from '../reading/read-entry.ts';
import type { Row } from './names/fates.ts';
import { rowOf } from './names/index.ts';
import { assign, describeName, find, type Revision, spell } from './revision.ts';

/** `T`, `F` or a number, however it was written. */
function plainValue({ values }: Assignment): string | undefined {
  const value = values.find(Boolean);
  const plain = value && (asLogical(value) ?? asReal(value));
  return plain === undefined ? undefined : spell(plain);
}

type Move = readonly [group: string, assignment: Assignment, old: string];

function translate({ group }: NamelistRecord, assignment: Assignment, row: Row, revision: Revision, moves: Move[]): Assignment[] {
  const old = describeName(group, assignment.name);
  const send = (to: string, present: Assignment, text: string): Assignment[] => {
    if (to === group) revision.note(assignment, `${old} is read as ${text}`);
    else moves.push([to, present, old]);
    return to === group ? [present] : [];
  };
  if (row.kind === 'moved') return send(row.to, { ...assignment, name: row.newName }, row.newName);
  if (row.kind === 'respelt') {
    const written = plainValue(assignment);
    if (written === undefined) revision.diagnostics.error(assignment, `cannot read the value of ${assignment.name}`);
    const [name, value, to = group] = row.meanings[written ?? ''] ?? [];
    if (name) return send(to, assign(assignment, name, value), `${name}=${spell(value)}`);
    revision.note(assignment, `${old} is set aside: at this value the present default applies`);
  } else if (row.kind === 'aside') {
    revision.note(assignment, `${old} is set aside: ${row.reason}`);
  } else if (row.kind === 'rewritten') {
    revision.diagnostics.error(assignment, `${old} cannot be read as it stands here`, 'Check its value, and what else the record needs.');
  } else if (assignment.values.every((value) => !value || isNeutral(value, row.neutral))) {
    revision.note(assignment, `${old} is set aside: it has its default value`);
  } else if (row.kind === 'missed') {
    revision.warn(assignment, `${old} has no effect`, row.hint);
  } else {
    revision.diagnostics.error(assignment, `${old} is not supported`, row.hint);
  }
  return [];
}

/** A setting gets a record of its own. What was once set for all surfaces or reactions goes to each that does not set it itself. */
function deliver([group, assignment, old]: Move, revision: Revision): void {
  if (SETTING_GROUPS.includes(group)) {
    revision.add(group, assignment, assignment);
    return revision.note(assignment, `${old} is read as ${assignment.name} on &${group}`);
  }
  if (revision.of(group).length === 0) return revision.note(assignment, `${old} is set aside: there is no &${group} for it to act on`);
  revision.edit([group], (record) =>
    find(record, assignment.name) ? record : { ...record, assignments: [...record.assignments, assignment] },
  );
  revision.note(assignment, `${old} is read as ${assignment.name} on every &${group}`);
}

export function translateParameters(revision: Revision): void {
  const moves: Move[] = [];
  revision.edit('all', (record) => {
    if (!record.assignments.some(({ name }) => rowOf(record.group, name))) return record;
    const assignments = record.assignments.flatMap((assignment) => {
      const row = rowOf(record.group, assignment.name);
      return row ? translate(record, assignment, row, revision, moves) : assignment;
    });
    return { ...record, assignments };
  });
  // Of repeats the last counts, and one delivery each keeps the work linear.
  for (const move of new Map(moves.map((each) => [`${each[0]} ${each[1].name} ${JSON.stringify(each[1].subscripts)}`, each])).values()) {
    deliver(move, revision);
  }
}
