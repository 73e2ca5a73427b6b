// Walls that each keep their own time: those that a spreading fire reaches, that ignite as they heat up, or that burn out
// (FDS User's Guide, "A Radially-Spreading Fire" and "Thermally-Thick Solids that Burn at a Specified Rate").
import type { Ramp, Surface, Table } from '@firemesh/case';
import { forItems, LEVEL, type Level, LIST, type PieceKernel, type Place, type PlaneList } from '@firemesh/engine';
import { type Address, listOf, REAL, reals, sum, toInteger } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { partialDensitiesAt } from '../gas/state.kernel.ts';
import { NOT_IGNITED, type ScheduleColumns, type WallColumns } from './columns.kernel.ts';

/** s: the time of ignition of a wall that has gone out, which no spreading fire lights again. */
const GONE_OUT = 2 * NOT_IGNITED;

/** Whether a ramp counts from a wall's own start. A driven one follows its device. */
export const isTimed = ({ kind }: Ramp): boolean => kind === 'tanh' || kind === 'square' || kind === 'table';

/** The ramps of the values that `SurfaceValues` calls thermal, rate and amounts. */
export function rampsOf({ thermal, flow }: Surface): { thermal?: Ramp; rate?: Ramp; amounts: readonly Ramp[] } {
  const amounts = flow.kind === 'speciesFlux' ? flow.fluxes : 'rate' in flow ? flow.massFractions : undefined;
  return {
    thermal: thermal.kind === 'conduction' ? undefined : thermal.kind === 'temperature' ? thermal.temperature.ramp : thermal.flux.ramp,
    rate: 'rate' in flow ? flow.rate.ramp : undefined,
    amounts: amounts?.map(({ ramp }) => ramp) ?? [],
  };
}

/** For each point of a table: its argument, its value and the slope that follows. The rows are a power of two. */
export function packTable({ arguments: points, values }: Table): Float64Array {
  const rows = new Float64Array(3 * 2 ** Math.ceil(Math.log2(points.length))).fill(Number.MAX_VALUE);
  points.forEach((point, row) => {
    const width = points[row + 1] - point;
    rows.set([point, values[row], width > 0 ? (values[row + 1] - values[row]) / width : 0], 3 * row);
  });
  return rows;
}

/** By bisection, in a packed table. */
function lookUp({ arguments: points }: Table, address: Address, argument: number): number {
  const entry = (row: number, column: number): number => reals('f64', address).get(3 * toInteger(row) + column);
  let row = 0;
  for (let stride = 2 ** Math.ceil(Math.log2(points.length)) / 2; stride >= 1; stride /= 2) {
    row = entry(row + stride, 0) <= argument ? row + stride : row;
  }
  return entry(row, 1) + entry(row, 2) * Math.max(argument - entry(row, 0), 0);
}

/** When the wall's flow began or will begin (s), after it has been lit or put out by its temperature. */
function startOf(columns: WallColumns, own: ScheduleColumns, { ignition }: Surface, item: Place, time: number, arrival: number): number {
  if (!ignition) return arrival;
  const temperature = columns.temperature.get(item);
  const ignited = own.ignitionTime.get(item);
  const earlier = (lit: number): number => (lit > NOT_IGNITED ? lit : Math.min(lit, arrival));
  const burning = earlier(ignited) <= time;
  const lights = !burning && temperature >= ignition.temperature;
  const updated = lights ? time : burning && temperature < ignition.extinctionTemperature ? GONE_OUT : ignited;
  own.ignitionTime.set(item, updated);
  return earlier(updated);
}

/** A surface's thermal value, rate and amounts, with every ramp that its walls time for themselves at 1. */
export interface FullValues {
  readonly fullThermal: number;
  readonly fullRate: number;
  readonly fullAmounts: readonly number[];
}

/** `begin` is when the group came into being. */
export type ScheduleKernel = PieceKernel<FullValues & { list: PlaneList; level: Level; time: number; begin: number }>;

/** Writes each wall's own thermal value, rate and amounts. `addressOf` gives a table as `packTable` has it. */
export function scheduleKernel(
  gas: Gas,
  columns: WallColumns,
  surface: Surface,
  spreads: boolean,
  addressOf: (table: Table) => Address,
): ScheduleKernel {
  const { thermal, flow, ignition, burnDuration } = surface;
  const own = columns.schedule!;
  const ramps = rampsOf(surface);
  const full = { fullThermal: REAL, fullRate: REAL, fullAmounts: listOf(gas.mixture.count, REAL) };
  return gas.kernel(
    { name: 'wall schedule', parameters: { list: LIST, level: LEVEL, time: REAL, begin: REAL, ...full }, precision: 'double' },
    (slab, { list, level, time, begin, fullThermal, fullRate, fullAmounts }) =>
      forItems(slab, list, columns.cell, (item, site) => {
        const arrival = spreads ? begin + own.delay.get(item) : ignition ? NOT_IGNITED : begin;
        const elapsed = time - startOf(columns, own, surface, item, time, arrival);
        const active = elapsed >= 0 && (burnDuration === undefined || elapsed <= burnDuration);
        const factor = (ramp: Ramp | undefined, since: number): number => {
          if (!ramp || !(spreads || ignition)) return 1;
          if (ramp.kind === 'table') return lookUp(ramp.table, addressOf(ramp.table), since);
          if (ramp.kind === 'square') return Math.min(1, (Math.max(since, 0) / ramp.timeConstant) ** 2);
          return ramp.kind === 'tanh' ? 1 - 2 / (Math.exp((2 * Math.max(since, 0)) / ramp.timeConstant) + 1) : 1;
        };

        // A surface heats up before it ignites, but not before a spreading fire reaches it.
        const idle = thermal.kind === 'temperature' ? gas.model.atmosphere.temperature : 0;
        const heating = spreads ? (time >= arrival ? factor(ramps.thermal, time - arrival) : 0) : 1;
        own.thermal.set(item, idle + heating * (fullThermal - idle));
        own.rate.set(item, active ? fullRate * factor(ramps.rate, elapsed) : 0);
        if (flow.kind === 'speciesFlux') {
          fullAmounts.forEach((flux, species) =>
            own.amounts[species].set(item, active ? flux * factor(ramps.amounts[species], elapsed) : 0),
          );
        } else if (flow.kind !== 'closed') {
          const [, ...others] = gas.mixture.ambientFractions.map(
            (ambient, species) => ambient + factor(ramps.amounts[species], elapsed) * (fullAmounts[species] - ambient),
          );
          // Until it starts, the wall has the gas of its cell, so that nothing diffuses from it.
          const partials = partialDensitiesAt(gas.at(level), site);
          [1 - sum(others), ...others].forEach((fraction, species) =>
            own.amounts[species].set(item, active ? fraction : partials[species] / sum(partials)),
          );
        }
      }),
  );
}
