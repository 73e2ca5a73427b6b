// What earlier releases said on &DUMP and &CSVF in ways that take more than a new name.
import { assign, elementsOf, find, isTrue, numberIn, numberOf, type Revision, textOf, withAssignments } from './revision.ts';

function moveSmoke(revision: Revision): void {
  const [quantity, species] = ['QUANTITY', 'SPEC_ID'].map((name) => {
    const assignment = revision.extract('DUMP', `SMOKE3D_${name}`);
    if (assignment) revision.translated('DUMP', assignment, `${name} on &SM3D`);
    return assignment && { ...assignment, name };
  });
  const at = quantity ?? species;
  if (!at) return;
  // Smoke was drawn from a mass fraction, where FDS 6.9.1 draws it from a density.
  const isSmoke = !quantity || quantity.values[0]?.text.trim() === 'MASS FRACTION';
  revision.add(
    'SM3D',
    at,
    isSmoke ? assign(at, 'QUANTITY', 'DENSITY') : quantity,
    ...(species ? [species] : isSmoke ? [assign(at, 'SPEC_ID', 'SOOT')] : []),
  );
}

/** Line devices were averaged over the time DT_DEVC_LINE before T_DEVC_LINE_END: by default, over the second half of the run. */
function moveLinePeriod(revision: Revision): void {
  const given = ['DT_DEVC_LINE', 'T_DEVC_LINE_END'].map((name) => revision.extract('DUMP', name));
  const at = given.find(Boolean);
  if (!at) return;
  const clock = revision.merged('TIME');
  const finish = numberOf(clock, 'T_END') ?? numberOf(clock, 'TWFIN') ?? 1;
  const length = given[0] ? numberIn(given[0]) : (finish - (numberOf(clock, 'T_BEGIN') ?? 0)) / 2;
  const end = given[1] ? numberIn(given[1]) : finish;
  if (length === undefined || end === undefined) return revision.diagnostics.error(at, 'DT_DEVC_LINE and T_DEVC_LINE_END take numbers');
  const period = [assign(at, 'STATISTICS_START', end - length), ...(given[1] ? [assign(at, 'STATISTICS_END', end)] : [])];
  revision.translated('DUMP', at, `a mean from ${end - length} to ${end} s on line devices`);
  revision.edit(['DEVC'], (record) =>
    find(record, 'POINTS') && !find(record, 'STATISTICS_START') ? withAssignments(record, ...period) : record,
  );
}

/** A timer listed the times of an output, as a ramp does. */
function moveTimers(revision: Revision): void {
  for (const output of ['SLCF', 'SL3D', 'BNDF', 'UVW']) {
    const id = `${output}_TIMER`;
    const times = elementsOf(revision.merged('DUMP'), id);
    const at = times?.size ? revision.extract('DUMP', id) : undefined;
    if (!times || !at) continue;
    revision.translated('DUMP', at, `RAMP_${output}`);
    revision.add('DUMP', at, assign(at, `RAMP_${output}`, id));
    for (const [, time] of [...times].sort(([a], [b]) => a - b)) {
      revision.add('RAMP', time, assign(time, 'ID', id), { ...assign(time, 'T'), values: [time] });
    }
  }
}

/**
 * With PER_MESH=T, UVWFILE was the stem of names that end in the mesh's number, of three digits. Without it each mesh had a &CSVF
 * of its own. Either way the first name stands for the series.
 */
function nameFirstField(revision: Revision): void {
  const isStem = isTrue(revision.merged('CSVF'), 'PER_MESH');
  const at = revision.extract('CSVF', 'PER_MESH');
  if (at) revision.translated('CSVF', at, 'a series of files with the numbers of the meshes');
  const records = revision.of('CSVF').filter((record) => find(record, 'UVWFILE'));
  const [first, ...others] = records.map((record) => textOf(record, 'UVWFILE') ?? '');
  if (first === undefined) return;
  const numbered = (mesh: number): string => first.replace(/\d+(?=\.csv$)/i, (digits) => String(mesh).padStart(digits.length, '0'));
  const isSeries = others.length > 0 && numbered(2) !== first && [first, ...others].every((name, index) => name === numbered(index + 1));
  if (isSeries)
    revision.note(records[1], 'a &CSVF for each mesh, from FDS 6.7.9 or earlier, is read as the first alone, which names the series');
  else if (others.length > 0 && revision.of('MESH').length > 1) {
    revision.diagnostics.error(
      records[1],
      'several meshes need one UVWFILE, whose name ends in 1.csv',
      'Number the files by their meshes.',
    );
  }
  if (!isStem && !isSeries) return;
  revision.extract('CSVF', 'UVWFILE');
  revision.add('CSVF', records[0], assign(find(records[0], 'UVWFILE')!, 'UVWFILE', isStem ? `${first}001.csv` : first));
}

export function translateOutputs(revision: Revision): void {
  moveSmoke(revision);
  moveLinePeriod(revision);
  moveTimers(revision);
  nameFirstField(revision);
}
