// Whether a run of one input may go on as a run of another. Both texts are read by this release, so no form of a Case is stored.
import { describeLine, type Diagnostic, Diagnostics } from '@firemesh/namelist';
import { diagnosticsFor } from './findings.ts';
import { SETTING_GROUPS } from './groups/kinds.ts';
import { DUMP } from './groups/dump.ts';
import { GROUPS } from './groups/index.ts';
import { TIME } from './groups/settings.ts';
import type { Case, OutputIntervals, SideFile } from './model/index.ts';
import type { Entry, Input } from './reading/index.ts';
import type { Group } from './reading/parameters.ts';
import { sourceOf } from './reading/side-files.ts';
import { readRecords } from './records.ts';
import { CLOCK_NAMES } from './settings/outputs.ts';

/** Groups whose records are found by ID, so that their order means nothing. */
const NAMED = ['SURF', 'MATL', 'PROP', 'RAMP', 'MULT'];

/** Parameters that may change, since neither the state nor the columns of a file depend on them. */
const FREE = new Set([
  'CHID',
  'TITLE',
  'T_END',
  'RESTART',
  'RESTART_CHID',
  'NFRAMES',
  ...Object.values(CLOCK_NAMES).flatMap((name) => [`DT_${name}`, `RAMP_${name}`]),
  'DIAGNOSTICS_INTERVAL',
  'STATUS_FILES',
  'WRITE_XYZ',
  'MPI_PROCESS',
  'OTHER_FILES',
  'COLOR',
  'RGB',
  'TRANSPARENCY',
  'OUTLINE',
  'SMOKEVIEW_ID',
  'SMOKEVIEW_PARAMETERS',
  'SMOKE_ALBEDO',
  'IBLANK_SMV',
  'RENDER_FILE',
  'TERRAIN_IMAGE',
  'TEXTURE_MAP',
  'TEXTURE_WIDTH',
  'TEXTURE_HEIGHT',
  'TEXTURE_ORIGIN',
]);
/** A run that branches off under a new CHID may also change when things switch. The state has the same form whatever these are. */
const FREE_IN_BRANCH = /^(DEVC SETPOINT|PROP ACTIVATION_.*|CTRL (SETPOINT|DELAY|CONSTANT|TARGET_VALUE|.*_GAIN))$/;
const HINT = 'Undo the change, or run from the start. A restart may alter T_END, the intervals of output, the title and colours.';
/** After so many in one group, more differences would tell nothing new. */
const MOST_TOLD = 5;

export interface EarlierRun {
  readonly source: string;
  readonly included?: readonly SideFile[];
  readonly intervals: OutputIntervals;
  /** s: where it has got to. */
  readonly time: number;
}

function inputOf({ source, included = [] }: Pick<EarlierRun, 'source' | 'included'>): Input {
  return readRecords(source, new Diagnostics(''), sourceOf(included)).input;
}

const idOf = (entry: Entry): string => String(entry.values.ID ?? '');
const nameOf = (entry: Entry): string => `&${entry.group}${idOf(entry) && ` '${idOf(entry)}'`}`;
const keyOf = (entry: Entry, names: readonly string[]): string => JSON.stringify(names.map((name) => entry.values[name]));

function spell(value: unknown): string {
  if (Array.isArray(value)) return value.length ? value.flat().map(spell).join(',') : 'not given';
  return typeof value === 'boolean' ? (value ? 'T' : 'F') : typeof value === 'string' ? `'${value}'` : String(value ?? 'not given');
}

function entriesOf(input: Input, group: Group): Entry[] {
  if (SETTING_GROUPS.includes(group.name)) return [input.merged(group)];
  const entries = input.all(group);
  return NAMED.includes(group.name) ? entries.sort((a, b) => Number(idOf(a) > idOf(b)) - Number(idOf(a) < idOf(b))) : entries;
}

/** Those of the entries that have no equal among the others. */
function unmatched(entries: readonly Entry[], others: readonly Entry[], names: readonly string[]): Entry[] {
  const counts = new Map<string, number>();
  for (const key of others.map((other) => keyOf(other, names))) counts.set(key, (counts.get(key) ?? 0) + 1);
  return entries.filter((entry) => {
    const key = keyOf(entry, names);
    return counts.set(key, (counts.get(key) ?? 0) - 1).get(key)! < 0;
  });
}

/** `names` are those that must not change. */
function compareGroup(before: readonly Entry[], after: readonly Entry[], names: readonly string[], diagnostics: Diagnostics): void {
  const refuse = (entry: Entry | undefined, name: string | undefined, change: string): void =>
    diagnostics.error(entry?.at(name) ?? { line: 1, column: 1 }, `cannot restart: ${change}`, HINT);
  const gone = unmatched(before, after, names);
  const added = unmatched(after, before, names);
  if (gone.length + added.length === 0) {
    const moved = after.find((entry, index) => keyOf(entry, names) !== keyOf(before[index], names));
    if (moved) refuse(moved, undefined, `${nameOf(moved)} has changed places with another &${moved.group}, and their order counts`);
    return;
  }
  for (const entry of added.slice(0, MOST_TOLD)) {
    const match = gone.findIndex((other) => idOf(other) === idOf(entry));
    const [old] = match < 0 ? [] : gone.splice(match, 1);
    if (!old) refuse(entry, undefined, `${nameOf(entry)} is new since the checkpoint`);
    for (const name of old ? names : []) {
      const [was, is] = [old, entry].map(({ values }) => spell(values[name]));
      if (was !== is) refuse(entry, name, `${name} on ${nameOf(entry)} is ${is}, but was ${was} at the checkpoint`);
    }
  }
  for (const entry of added.length > MOST_TOLD ? [] : gone.slice(0, MOST_TOLD)) {
    refuse(undefined, undefined, `the ${nameOf(entry)} on ${describeLine(entry.origin)} of the earlier input is gone`);
  }
}

/**
 * The case as it goes on from an earlier run, or else errors that name what has changed. As in FDS, an interval of output that the
 * input leaves open stays as it was, whatever T_END is now; a new NFRAMES sets those intervals anew.
 */
export function resumeCase(model: Case, earlier: EarlierRun, isBranch = false): { model?: Case; diagnostics: readonly Diagnostic[] } {
  const [before, after] = [earlier, model].map(inputOf);
  const diagnostics = diagnosticsFor(model);
  for (const group of GROUPS) {
    const isFixed = (name: string): boolean => !FREE.has(name) && !(isBranch && FREE_IN_BRANCH.test(`${group.name} ${name}`));
    compareGroup(entriesOf(before, group), entriesOf(after, group), Object.keys(group.parameters).filter(isFixed), diagnostics);
  }
  if (model.timing.end < earlier.time) {
    const message = `cannot restart: T_END, ${model.timing.end} s, comes before the checkpoint at ${Number(earlier.time.toPrecision(6))} s`;
    diagnostics.error(after.merged(TIME).at('T_END'), message, 'Raise T_END.');
  }
  const [was, is] = [before, after].map((input) => input.merged(DUMP));
  const intervals = { ...model.outputs.intervals };
  for (const output of Object.keys(intervals) as (keyof OutputIntervals)[]) {
    if (is.has(`DT_${CLOCK_NAMES[output]}`) || is.values.NFRAMES !== was.values.NFRAMES) continue;
    intervals[output] = earlier.intervals[output] ?? intervals[output]!;
  }
  const resumed = { ...model, outputs: { ...model.outputs, intervals } };
  return { model: diagnostics.errorCount ? undefined : resumed, diagnostics: diagnostics.list() };
}
