// Joins a reactive solid to its wall.
import type { Surface } from '@firemesh/case';
import {
  forItems,
  type LaneArray,
  lanesWithScratch,
  LEVEL,
  type Level,
  LIST,
  type PassKernel,
  type PieceKernel,
  type Place,
  type PlaneList,
} from '@firemesh/engine';
import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { AXES } from '@firemesh/grid';
import { ADDRESS, type Arguments, loop, reals, sum, type Variable, variable } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { oxygenFraction } from '../../core/gas/mixture.kernel.ts';
import { backgroundPressure, centredVelocity, partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { backOf, CONDUCTION, type ConductionValues, exposure, heldAt, takeFilmFlux } from './exposure.kernel.ts';
import { type ConductionColumns, foliageOf } from './fields.ts';
import { advanceSample, type Setting } from './pyrolysis.kernel.ts';
import { emptyYield, type Yield } from './reactions.kernel.ts';
import type { ReactiveSolid } from './reactive-solid.ts';
import { NOTHING, type Sample } from './sample.kernel.ts';
import { stateOf, WALL_RANGE } from './wall-range.kernel.ts';
import { bladeArea } from './wall-terms.kernel.ts';

/** m: a solid that is thinner, and has less than a thousandth of its first thickness, has burnt through. */
const GONE = 1e-7;

/** Tells each wall of a list about the gas of its cell, with the velocity at a level. */
export const surroundingsKernel = (gas: Gas, columns: ConductionColumns): PieceKernel<{ list: PlaneList; moving: Level }> =>
  gas.kernel({ name: 'wall surroundings', parameters: { list: LIST, moving: LEVEL } }, (slab, { list, moving }) =>
    forItems(slab, list, columns.walls.cell, (item, site) => {
      const own = columns.solids.reactive!;
      const partials = partialDensitiesAt(gas.current, site).map((partial) => Math.max(partial, 0));
      own.speed.set(item, Math.hypot(...AXES.map((axis) => centredVelocity(gas.at(moving), site, axis))));
      own.pressure.set(item, backgroundPressure(gas, gas.current, site));
      own.oxygen.set(item, oxygenFraction(gas, partials));
      own.fractions.forEach((column, species) => column.set(item, partials[species] / sum(partials)));
    }),
  );

interface ReactiveWall {
  readonly gas: Gas;
  readonly columns: ConductionColumns;
  readonly surface: Surface;
  readonly item: Place;
  readonly values: ConductionValues;
}

function settingOf(
  { gas, columns, surface, item, values }: ReactiveWall,
  { rows, shares, curveOf }: ReactiveSolid,
  state: LaneArray,
): Setting {
  const { solid } = rows;
  const own = columns.solids.reactive!;
  const foliage = foliageOf(surface);
  const gasTemperature = columns.walls.gasTemperature.get(item);
  const incident = columns.walls.incidentRadiation.get(item) + values.extraRadiation;
  const behind = backOf(columns, solid, item, values);
  const filmFlux =
    takeFilmFlux(columns, 'filmHeatSink', item, values.step) + takeFilmFlux(columns, 'interceptedRadiation', item, values.step);
  const coefficient = columns.walls.heatTransferCoefficient.get(item);
  const live = 1 - own.spent.get(item);
  const hasTwoFaces = solid.backing === 'exposed' && columns.solids.backCoefficient.get(item) >= 0;
  const share = (node: number, column: number): number => reals('f64', shares).get(3 * node + column);
  return {
    sample: { rows, state, curveOf },
    gas: {
      mixture: gas.mixture,
      temperature: gasTemperature,
      pressure: own.pressure.get(item),
      speed: own.speed.get(item),
      oxygen: own.oxygen.get(item),
      fractions: own.fractions.map((column) => column.get(item)),
      length: surface.convection.length,
    },
    front: {
      incident,
      temperature: variable(columns.walls.temperature.get(item)),
      exposure(temperature, emissivity) {
        if (solid.frontTemperature) return heldAt(values.heldTemperature);
        const { gain, loss } = exposure(foliage ? 0 : coefficient, gasTemperature, emissivity, incident, temperature);
        // A solid that has burnt through shows the temperature of the gas behind it.
        const isGone = own.exhausted.get(item) > 0;
        const bared = heldAt(behind.gasTemperature);
        return { gain: isGone ? bared.gain : gain - filmFlux, loss: isGone ? bared.loss : loss };
      },
    },
    back: { ...behind, temperature: variable(columns.solids.backTemperature.get(item)) },
    ventilation: foliage && (coefficient * foliage.areaPerVolume) / bladeArea(columns.solids, item, foliage.area),
    emissivityOf: (found) => (solid.reactive!.fixedEmissivity || values.emissivity === 0 ? values.emissivity : found),
    shareOf: (node) => share(node, 0),
    frontShareOf: (node) => live * (hasTwoFaces ? share(node, 2) : share(node, 1)),
  };
}

/**
 * The gas gets what has been made during the next advance. Should that be shorter or longer, the remainder goes in the one after. The
 * time allowed for it falls slowly, or a short advance, as at the end of a run, would show as a burst.
 */
function releaseGases(
  { gas, columns, item, values: { step } }: ReactiveWall,
  { rows }: ReactiveSolid,
  state: LaneArray,
  made: Yield,
): void {
  const own = columns.solids.reactive!;
  own.gases.forEach((column, species) => {
    const shares = rows.materials.flatMap(({ reactions }) => reactions.map(({ gases }) => gases[species]));
    if (shares.every((share) => share === 0)) return;
    const earlier = state.get(rows.owed + species);
    const flux = column.get(item);
    const allowed = Math.max(step, (Math.abs(flux) > 0 ? earlier / flux : 0) - 0.1 * step);
    const owed = earlier + made.gases[species].get() - step * flux;
    state.set(rows.owed + species, owed);
    column.set(item, (shares.some((share) => share < 0) ? owed : Math.max(owed, 0)) / allowed + NOTHING - NOTHING);
  });
  made.losses.forEach((loss, place) => state.set(rows.losses + place, loss.get() / step));
  const fuelIn = (totals: readonly Variable[]): number =>
    sum(totals.map((total, species) => (gas.model.combustion?.fuelHeats[species] ? total.get() : 0)));
  const fuel = fuelIn(made.gases);
  own.fuelShift.set(item, fuel > NOTHING ? fuelIn(made.trueGases) / fuel - 1 : own.fuelShift.get(item));
  const lost = made.lost.get();
  own.lost.set(item, lost);
  own.exitTemperature.set(item, lost > NOTHING ? made.warmth.get() / lost : columns.walls.temperature.get(item));
}

/** The gas meets vegetation at the mean temperature of its blades, and gets the radiation (W/m2) that leaves it from all depths. */
function showFoliage({ columns, surface, item }: ReactiveWall, { rows, state }: Sample, leaving: number): void {
  const foliage = foliageOf(surface)!;
  const { areaShift, radiantShift } = columns.solids.reactive!.foliage!;
  const depth = variable(NOTHING);
  const warmth = variable(NOTHING * state.get(0));
  loop(0, rows.layers[0].end, (node) => {
    depth.set(depth.get() + state.get(rows.volumes + node));
    warmth.set(warmth.get() + state.get(rows.volumes + node) * state.get(node));
  });
  const mean = warmth.get() / depth.get();
  columns.walls.temperature.set(item, mean);
  areaShift.set(item, foliage.areaPerVolume * depth.get() - foliage.area);
  radiantShift.set(item, Math.sqrt(Math.sqrt(Math.max(leaving, 0) * (1 / STEFAN_BOLTZMANN))) - mean);
}

const PARAMETERS = { walls: WALL_RANGE, scratch: ADDRESS, values: CONDUCTION };
export type ReactiveKernel = PassKernel<unknown, Arguments<typeof PARAMETERS>>;

/** Advances walls of one surface by `values.step`. */
export const reactiveKernel = (gas: Gas, columns: ConductionColumns, surface: Surface, solid: ReactiveSolid): ReactiveKernel =>
  gas.store.freeKernel({ name: 'pyrolysis', precision: 'double', parameters: PARAMETERS }, (given) => {
    const { walls, values } = given;
    const own = columns.solids.reactive!;
    const firstThickness = sum(solid.rows.solid.layers.map(({ thickness }) => thickness));
    lanesWithScratch(given.scratch, walls.first, walls.end, (index, scratch) => {
      const item = { ...walls.list, index };
      const wall = { gas, columns, surface, item, values };
      const state = stateOf(walls.rows, index);
      const made = emptyYield(own.gases.length, solid.rows.materials.length);
      const setting = settingOf(wall, solid, state);
      const { emissivity, thickness, leaving } = advanceSample(setting, values.step, made, scratch);
      columns.walls.temperature.set(item, setting.front.temperature.get());
      if (foliageOf(surface)) showFoliage(wall, setting.sample, leaving);
      columns.solids.backTemperature.set(item, setting.back.temperature.get());
      own.emissivityShift.set(item, emissivity - values.emissivity);
      own.exhausted.set(item, thickness < Math.min(GONE, 1e-3 * firstThickness) ? 1 : 0);
      releaseGases(wall, solid, state, made);
    });
  });
