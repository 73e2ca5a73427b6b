import { parseNamelists } from '@firemesh/namelist';
import type { Diagnostics, NamelistRecord, Position } from '@firemesh/namelist';
import { GROUPS, UNBUILT_GROUPS, UNWRITTEN_GROUPS } from './groups/index.ts';
import { includeFiles } from './inclusion.ts';
import type { SideFile } from './model/index.ts';
import { editDistance, Input, otherNames } from './reading/index.ts';
import { type FileSource, SideFiles } from './reading/side-files.ts';
import { EVACUATION_GROUPS } from './versions/evacuation.ts';
import { bringUpToDate, TRANSLATED_GROUPS } from './versions/index.ts';

const READ_GROUPS = new Set([...GROUPS.map(({ name }) => name), 'TAIL', ...TRANSLATED_GROUPS]);
const KNOWN_GROUPS = new Set([...READ_GROUPS, ...UNBUILT_GROUPS.keys(), ...UNWRITTEN_GROUPS.keys()]);

/** Groups of FDS 4 and of side branches, which FDS 6.9.1 passes over in silence although they place things in the fire. */
const RETIRED_GROUPS = new Map([
  ['GRID', '&MESH'],
  ['PDIM', '&MESH'],
  ['THCP', '&DEVC'],
  ['HEAT', '&DEVC and &PROP'],
  ['SMOD', '&DEVC and &PROP'],
  ['SPRK', '&DEVC and &PROP'],
  ['PL3D', '&DUMP'],
  ['TREE', '&INIT and &PART'],
]);

/** By group, what FDS lets a record lack although it can then do nothing: it has no place, nothing to write, or no name to be called by. */
const ESSENTIALS = new Map([
  ['OBST', 'XB'],
  ['HOLE', 'XB'],
  ['BNDF', 'QUANTITY'],
  ...['MATL', 'RAMP', 'PROP', 'MULT', 'MOVE', 'TABL'].map((group) => [group, 'ID'] as const),
]);

/** One with a name that is refused is kept for its error: that name may be the missing one misspelt. */
function isVoid({ group, assignments }: NamelistRecord): boolean {
  const essential = ESSENTIALS.get(group);
  if (!essential || assignments.some(({ name }) => name === essential)) return false;
  const table = GROUPS.find(({ name }) => name === group)!;
  return assignments.every(({ name }) => Object.hasOwn(table.parameters, name) || otherNames(table).get(name)?.status === 'harmless');
}

function dropVoid(records: readonly NamelistRecord[], diagnostics: Diagnostics): NamelistRecord[] {
  return records.filter((record) => {
    if (!isVoid(record)) return true;
    const essential = ESSENTIALS.get(record.group);
    diagnostics.recurringWarning(record, `this &${record.group} has no effect: it has no ${essential}`, `Add ${essential}, or remove it.`);
    return false;
  });
}

/** The records of an input and of the files that it includes, with the names of other versions brought up to date. */
export function readRecords(text: string, diagnostics: Diagnostics, source?: FileSource): { input: Input; included: SideFile[] } {
  const files = new SideFiles(diagnostics, source);
  const { records, included } = includeFiles(text, (part, file) => readText(part, diagnostics, file), files, diagnostics);
  records.forEach((record, index) => {
    const tail = records[index - 1];
    if (tail?.group !== 'TAIL' || record.group === 'TAIL') return;
    diagnostics.warning(
      record,
      `records after the &TAIL on line ${tail.line} are still read, as in FDS`,
      'To switch one off, remove its &.',
    );
  });
  const current = dropVoid(bringUpToDate(records, diagnostics), diagnostics);
  for (const record of current) reportUnbuilt(record.group, record, diagnostics);
  return { input: new Input(current, diagnostics, files), included };
}

function reportUnbuilt(group: string, at: Position, diagnostics: Diagnostics): void {
  if (UNBUILT_GROUPS.has(group)) {
    diagnostics.error(at, `&${group} (${UNBUILT_GROUPS.get(group)}) is not supported yet`, 'Remove it, if the case can do without it.');
  } else if (UNWRITTEN_GROUPS.has(group)) {
    diagnostics.warning(at, `&${group} has no effect: ${UNWRITTEN_GROUPS.get(group)} are not written`);
  }
}

/** The records of the groups that are read. Every other record gets its diagnostic. */
function readText(text: string, diagnostics: Diagnostics, file?: string): NamelistRecord[] {
  const told = new Set<string>();
  const warnOnce = (topic: string, at: Position, message: string, hint: string): false => {
    if (!told.has(topic)) diagnostics.warning(at, message, hint);
    told.add(topic);
    return false;
  };
  const accept = (written: string, at: Position): boolean => {
    const group = written.toUpperCase();
    if (EVACUATION_GROUPS.includes(group)) {
      return warnOnce(group, at, `the &${group} records for FDS+Evac are set aside`, 'The fire runs without them.');
    }
    if (RETIRED_GROUPS.has(written)) {
      return warnOnce(
        group,
        at,
        `the &${group} records, from an early FDS, are comments, as in FDS 6`,
        `Use ${RETIRED_GROUPS.get(group)}.`,
      );
    }
    if (!KNOWN_GROUPS.has(group)) return rejectUnknown(written, at, diagnostics);
    if (written !== group)
      warnOnce('case', at, `&${written} is read here, but FDS passes over groups that are not in capitals`, `Write &${group}.`);
    if (!READ_GROUPS.has(group)) reportUnbuilt(group, at, diagnostics);
    return READ_GROUPS.has(group);
  };
  return parseNamelists(text, diagnostics, accept, file);
}

/** FDS passes over unknown groups, and users switch records off that way, as in &xOBST. But a slip would lose a record. */
function rejectUnknown(written: string, at: Position, diagnostics: Diagnostics): false {
  const isNear = (group: string): boolean =>
    written.length > 4 ? written.startsWith(group) : editDistance(group, written.toUpperCase()) === 1;
  const meant = [...KNOWN_GROUPS].find(isNear);
  if (meant) diagnostics.error(at, `there is no group &${written}`, `Did you mean &${meant}? To switch a record off, remove its &.`);
  else diagnostics.warning(at, `there is no group &${written}, so this record is a comment`);
  return false;
}
