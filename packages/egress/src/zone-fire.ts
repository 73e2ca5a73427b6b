// The air at a head in a zone run: that of the layer in which the head is.
import { didYouMean, ZERO_CELSIUS } from '@firemesh/case/reading';
import { emission } from '@firemesh/formulas';
import type { Diagnostics } from '@firemesh/namelist';
import { interpolate } from '@firemesh/readers';
import { earliestOf, type FireRun, type History, remembering, type Survey } from './fire.ts';
import type { Node } from './plan.ts';

/** m by which a node may lie under the floor of its room, as on a step down. */
const STEP_DOWN = 0.5;
/** s, and a number of them: how finely a run is looked at that has every step of the solver. */
const FINEST_INTERVAL = 0.25;
const MOST_INTERVALS = 8000;
const QUANTITIES = ['T', 'OD', 'O2', 'CO2', 'CO', 'HCN'];

interface Series {
  readonly name: string;
  readonly owner?: string;
  readonly values: ArrayLike<number>;
}

export interface ZoneRecord {
  /** Those of CFAST's spreadsheet of compartments, with the time first. */
  readonly columns: readonly Series[];
  /** Whether the columns have the solver's own steps, between which nothing happens, and not the rows of a spreadsheet. */
  readonly hasSteps?: boolean;
  /** When each activated; null for never. */
  readonly detectors: readonly { readonly id: string; readonly time: number | null }[];
  /** In m. CFAST's spreadsheets do not tell them. */
  readonly rooms?: readonly { readonly id: string; readonly floor: number; readonly height: number }[];
}

/** From CFAST's spreadsheet of devices. A detector counts from the first row that shows it active. */
export const detectorsIn = (columns: readonly Series[]): ZoneRecord['detectors'] =>
  columns
    .filter(({ name }) => name.startsWith('SENSACT_'))
    .map(({ owner = '', values }) => ({ id: owner, time: columns[0].values[Array.from(values).indexOf(1)] ?? null }));

function subdivided(times: ArrayLike<number>): number[] {
  const longest = Math.max(FINEST_INTERVAL, times[times.length - 1] / MOST_INTERVALS);
  return Array.from(times).flatMap((time, row) => {
    const span = time - times[row - 1];
    const parts = Math.ceil(span / longest);
    return row === 0 ? time : Array.from({ length: parts }, (_, part) => time - (span * (parts - 1 - part)) / parts);
  });
}

/** The upper layer radiates as a black body, whatever its depth, which errs on the safe side. A shaft has that layer alone. */
const historyAt =
  (times: ArrayLike<number>, columns: ReadonlyMap<string, ArrayLike<number>>, height: number): History =>
  (time) => {
    const read = (name: string): number => (columns.has(name) ? interpolate(times, columns.get(name)!, time) : 0);
    const layer = read('HGT') > height ? 'LL' : 'UL';
    const radiation = emission(read('ULT') + ZERO_CELSIUS) / 1000;
    return {
      temperature: read(`${layer}T`),
      radiation,
      oneSidedRadiation: radiation,
      extinction: Math.LN10 * read(`${layer}OD`),
      oxygen: read(`${layer}O2`) / 100,
      carbonDioxide: read(`${layer}CO2`) / 100,
      carbonMonoxide: read(`${layer}CO`) / 100,
      hydrogenCyanide: read(`${layer}HCN`) / 100,
      hydrogenChloride: read(`${layer}HCL`) / 100,
    };
  };

/** The elevation in the plan at which the room has its floor, and why that is a guess that matters, if it is. */
function floorOf(
  room: { id: string; floor?: number; height: number },
  nodes: readonly Node[],
  headHeight: number,
  diagnostics: Diagnostics,
): { floor: number; gap?: string } {
  const { id, floor, height } = room;
  const lowest = nodes.reduce((least, { position }) => Math.min(least, position[2]), Infinity);
  const strays = floor === undefined ? [] : nodes.filter(({ position: [, , z] }) => z < floor - STEP_DOWN || z >= floor + height);
  if (floor !== undefined && strays.length === 0) return { floor };
  const guess = `the lowest node of '${id}' is taken to stand on its floor`;
  for (const { origin, position } of strays) {
    const message = `z = ${position[2]} m is outside '${id}', which is ${height} m high from z = ${floor} m, so ${guess}`;
    diagnostics.warning(origin, message, "Give XYZ as the zone model's input has it, at the level of the feet.");
  }
  // In a lower room, nobody can stand much above the floor.
  if (height < 2 * headHeight) return { floor: lowest };
  const cause = floor === undefined ? 'the results do not tell where its floor is (run the zone model again)' : 'a node lies outside it';
  return { floor: lowest, gap: `${cause}, and it is tall enough for a second storey` };
}

function survey(record: ZoneRecord, ...[room, nodes, headHeight, diagnostics]: Parameters<FireRun['survey']>): Survey | undefined {
  const refuse = (message: string, hint?: string): undefined => void diagnostics.error(nodes[0].origin, message, hint);
  const compartments = record.columns.filter(({ name }) => /^ULT_\d+$/.test(name));
  const ending = compartments.find(({ owner }) => owner === room)?.name.slice('ULT'.length);
  const ids = compartments.map(({ owner = '' }) => owner);
  if (!ending) return refuse(`the run has no compartment '${room}'`, didYouMean(room, ids));
  const own = record.columns.filter(({ name }) => name.endsWith(ending) && /^(UL|LL|HGT_)/.test(name));
  const columns = new Map(own.map(({ name, values }) => [name.slice(0, -ending.length), values]));
  const wanted = (columns.has('HGT') ? ['UL', 'LL'] : ['UL']).flatMap((layer) => QUANTITIES.map((quantity) => layer + quantity));
  const missing = wanted.find((name) => !columns.has(name));
  if (missing) return refuse(`the run has no column ${missing}${ending}`);
  const damaged = own.find(({ values }) => !Array.from(values).every(Number.isFinite));
  if (damaged) return refuse(`the run's column ${damaged.name} has a cell that is no number`);

  const times = record.columns[0].values;
  const shape = record.rooms?.find(({ id }) => id === room) ?? { id: room, height: columns.get('HGT')?.[0] ?? 0 };
  const { floor, gap } = floorOf(shape, nodes, headHeight, diagnostics);
  const historyOf = remembering((height: number) => historyAt(times, columns, height));
  return ([, , z]) => ({ history: historyOf(Math.max(z - floor, 0) + headHeight), gap: columns.has('HGT') ? gap : undefined });
}

export function zoneFire(record: ZoneRecord): FireRun {
  const times = record.columns[0].values;
  const ids = record.detectors.map(({ id }) => id);
  return {
    end: times[times.length - 1],
    times: record.hasSteps ? subdivided(times) : times,
    devices: ids,
    detectors: ids,
    alarms: earliestOf(record.detectors.flatMap(({ id, time }) => (time === null ? [] : { id, time }))),
    survey: (...given) => survey(record, ...given),
  };
}
