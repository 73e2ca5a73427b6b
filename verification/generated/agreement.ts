// Whether two runs of an input agree, and the tolerances by which that is judged.
import { gives, type Grade, type Input, type Line, linesOf, settingsOf } from './input.ts';
import type { Fault, Readings, Series } from './outcome.ts';

export interface Tolerance {
  /** Of a reading's largest departure from its datum, in either run. */
  readonly share: Readonly<Record<Grade, number>>;
  /** Of the quantity's entry in NEGLIGIBLE. */
  readonly floor: number;
  /** The steps by which one run may lag the other. */
  readonly lag: number;
}

export const TOLERANCES = {
  /** The same sums in another order. Radiation is swept in single precision. */
  roundOff: { share: { given: 1e-4, bulk: 1e-4, local: 1e-4 }, floor: 0.01, lag: 0 },
  /** Another method, or other random numbers, on the same coarse grid. */
  method: { share: { given: 0.02, bulk: 0.1, local: 0.25 }, floor: 1, lag: 1.5 },
} as const satisfies Record<string, Tolerance>;

/** A difference that means nothing, in the unit of the quantity. Domains are about a metre wide, so it serves for integrals too. */
const NEGLIGIBLE: readonly (readonly [RegExp, number])[] = [
  [/TEMPERATURE|THERMOCOUPLE/, 0.1],
  [/BACKGROUND PRESSURE/, 0.5],
  [/NORMAL VELOCITY|^DUCT/, 1e-4],
  [/VELOCITY|^CELL [UVW]|MASS FLUX [XYZ]/, 0.005],
  [/HEAT FLUX|RADIOMETER|RADIATION LOSS|HRRPUV/, 0.005],
  [/ENTHALPY|STRAIN RATE/, 0.1],
  [/KINETIC ENERGY|^VISCOSITY/, 1e-4],
  [/^CONDUCTIVITY/, 0.1],
  [/./, 1e-8],
];

/** These count from their first value. The programs' data for air differ by up to this share of it. */
const FROM_FIRST_VALUE = /TEMPERATURE|THERMOCOUPLE|DENSITY|BACKGROUND PRESSURE|SPECIFIC HEAT|WEIGHT|INTENSITY|INCIDENT|THICKNESS/;
const OF_FIRST_VALUE = 1e-3;

/** Means are compared over each of this many equal parts of the run. */
const WINDOWS = 2;

/** How many times the difference between a run and its disturbed twin counts as that run's own scatter. */
const SCATTER = 2;

interface Clock {
  readonly begin: number;
  readonly end: number;
  readonly step: number;
}

/** Runs that differ from the two under comparison only by a disturbance that should not matter. */
export type Twins = readonly (readonly [Readings, Readings])[];

function clockOf(input: Input): Clock {
  const { T_BEGIN = 0, T_END, DT } = settingsOf(input, 'TIME');
  return { begin: Number(T_BEGIN), end: Number(T_END), step: Number(DT) };
}

function meanOf({ times, values }: Series, from: number, to: number): number {
  const share = (row: number): number => Math.max(0, Math.min(times[row], to) - Math.max(times[row - 1], from)) / (to - from);
  return values.reduce((sum, value, row) => (row ? sum + value * share(row) : 0), 0);
}

function rangeOf({ times, values }: Series, from: number, to: number): number {
  const within = values.filter((_, row) => (times[row + 1] ?? Infinity) >= from && (times[row - 1] ?? -Infinity) <= to);
  return Math.max(...within) - Math.min(...within);
}

function quantityOf(device: Line, input: Input): string {
  const property = input.find(({ group, values }) => group === 'PROP' && values.ID === device.values.PROP_ID);
  return String(device.values.QUANTITY ?? property?.values.QUANTITY);
}

/** Radiation is settled before the first reading, which then holds all that a hot surface gives, and is no datum. */
const startsLit = (quantity: string, input: Input): boolean =>
  /INTENSITY|INCIDENT/.test(quantity) && linesOf(input, 'SURF').some((line) => line.values.TAU_T === 0 || gives(line, 'TMP_INNER'));

/** What a reading may differ by, apart from lag and scatter. */
function allowanceOf(device: Line, input: Input, pair: readonly Series[], { share, floor }: Tolerance): number {
  const quantity = quantityOf(device, input);
  const isRelative = FROM_FIRST_VALUE.test(quantity) && !/^(SURFACE AREA|VOLUME)$/.test(String(device.values.SPATIAL_STATISTIC));
  const datum = isRelative && !startsLit(quantity, input) ? pair[0].values[0] : 0;
  const departure = Math.max(...pair.flatMap(({ values }) => values.map((value) => Math.abs(value - datum))));
  const negligible = NEGLIGIBLE.find(([pattern]) => pattern.test(isRelative || !FROM_FIRST_VALUE.test(quantity) ? quantity : '-'))![1];
  const ofDatum = quantity === 'BACKGROUND PRESSURE' ? 0 : OF_FIRST_VALUE * Math.abs(datum);
  return share[device.grade!] * departure + floor * (negligible + ofDatum);
}

const short = (value: number): string => String(Number(value.toPrecision(6)));

function compareSeries(device: Line, input: Input, runs: readonly Readings[], tolerance: Tolerance, twins: Twins): string | undefined {
  const id = String(device.values.ID);
  const pair = runs.flatMap(({ series }) => series.get(id) ?? []);
  if (pair.length < 2) return pair.length && device.values.QUANTITY !== 'TIME' ? 'only one run has this column' : undefined;
  const quantity = quantityOf(device, input);
  const allowance = allowanceOf(device, input, pair, tolerance);
  const { begin, end, step } = clockOf(input);
  const length = (end - begin) / WINDOWS;
  for (let window = 0; window < WINDOWS; window++) {
    const from = begin + window * length;
    const mean = (series: Series): number => meanOf(series, from, from + length);
    const lag = ((tolerance.lag * step) / length) * Math.max(...pair.map((series) => rangeOf(series, from, from + length)));
    const scatter = twins.map(([one, other]) => Math.abs(mean(one.series.get(id)!) - mean(other.series.get(id)!)));
    const allowed = allowance + lag + SCATTER * Math.max(0, ...scatter);
    const [first, second] = pair.map(mean);
    if (!(Math.abs(first - second) <= allowed))
      return `${quantity} from ${short(from)} s is ${short(first)} against ${short(second)}, beyond ${allowed.toPrecision(2)}`;
  }
}

/** An event needs a step to be seen and one to be passed on, and either program may take it a step sooner. */
function compareEvents(id: string, { begin, end, step }: Clock, runs: readonly Readings[], tolerance: Tolerance): string | undefined {
  const allowed = (2 * tolerance.lag + 0.01) * step;
  const [first, second] = runs.map(({ events }) => (events.get(id) ?? []).filter((time) => time > begin + allowed));
  const differs = (times: number[], others: number[]): boolean =>
    times.some((time, event) => !(Math.abs(time - (others[event] ?? end)) <= allowed));
  if (differs(first, second) || differs(second, first))
    return `changes its state at [${first.map(short).join(', ')}] s against [${second.map(short).join(', ')}] s`;
}

export type Difference = Omit<Fault, 'check'>;

export function differences(input: Input, runs: readonly [Readings, Readings], tolerance: Tolerance, twins: Twins = []): Difference[] {
  return input.flatMap((line) => {
    if (!line.grade) return [];
    const subject = String(line.values.ID);
    const detail = compareEvents(subject, clockOf(input), runs, tolerance) ?? compareSeries(line, input, runs, tolerance, twins);
    return detail ? { subject, detail } : [];
  });
}

/** The readings of the first run of which the second has not the very same bits. */
export function unequalBits(first: Readings, second: Readings): Difference[] {
  return [...first.series].flatMap(([subject, { times, values }]) => {
    const other = second.series.get(subject);
    const row = values.findIndex((value, row) => value !== other?.values[row] || times[row] !== other.times[row]);
    return row < 0 ? [] : { subject, detail: `at ${short(times[row])} s it reads ${values[row]} against ${other?.values[row]}` };
  });
}
