// Joins a reactive solid to its wall.
import type { Surface } from '@firemesh/case';
import {
  forItems,
  type LaneArray,
  lanesWithScratch,
  LEVEL,
  type Level,
  LIST,
  type PieceKernel,
  type Place,
  type PlaneList,
} from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { type Kernel, loop, reals, sum, variable } from '@firemesh/kernel';
import { STEFAN_BOLTZMANN } from '../../core/gas/constants.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { oxygenFraction } from '../../core/gas/mixture.kernel.ts';
import { backgroundPressure, centredVelocity, partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { CONDUCTION_PARAMETERS, namedValues } from './conduction.kernel.ts';
import { backOf, type ConductionValues, exposure, heldAt, takeDebt } from './exposure.kernel.ts';
import { foliageOf, type SolidWalls } from './fields.ts';
import { advanceSample, type Setting } from './pyrolysis.kernel.ts';
import type { Yield } from './reactions.kernel.ts';
import type { ReactiveSolid } from './reactive-solid.ts';
import { NOTHING, type Sample } from './sample.kernel.ts';
import { bladeArea } from './wall-terms.kernel.ts';

/** m: a solid that is thinner, and has less than a thousandth of its first thickness, has burnt through. */
const GONE = 1e-7;

/** Tells each wall of a list about the gas of its cell, with the velocity at a level. */
export const surroundingsKernel = (gas: Gas, columns: SolidWalls): PieceKernel<{ list: PlaneList; moving: Level }> =>
  gas.kernel({ name: 'wall surroundings', parameters: { list: LIST, moving: LEVEL } }, (slab, { list, moving }) =>
    forItems(slab, list, columns.cell, (item, site) => {
      const own = columns.reactive!;
      const partials = partialDensitiesAt(gas.current, site).map((partial) => Math.max(partial, 0));
      own.speed.set(item, Math.hypot(...AXES.map((axis) => centredVelocity(gas.at(moving), site, axis))));
      own.pressure.set(item, backgroundPressure(gas, gas.current, site));
      own.oxygen.set(item, oxygenFraction(gas, partials));
      own.fractions.forEach((column, species) => column.set(item, partials[species] / sum(partials)));
    }),
  );

interface Wall {
  readonly gas: Gas;
  readonly columns: SolidWalls;
  readonly surface: Surface;
  readonly item: Place;
  readonly values: ConductionValues;
}

function settingOf({ gas, columns, surface, item, values }: Wall, { rows, shares, curveOf }: ReactiveSolid, state: LaneArray): Setting {
  const [own, { solid }] = [columns.reactive!, rows];
  const [gasTemperature, incident] = [columns.gasTemperature.get(item), columns.incidentRadiation.get(item) + values.extraRadiation];
  const [behind, foliage] = [backOf(columns, solid, item, values), foliageOf(surface)];
  const chill = takeDebt(columns, 'chill', item, values.step) + takeDebt(columns, 'shade', item, values.step);
  const coefficient = columns.heatTransferCoefficient.get(item);
  const [live, hasTwoFaces] = [1 - own.spent.get(item), solid.backing === 'exposed' && columns.backCoefficient.get(item) >= 0];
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
      temperature: variable(columns.temperature.get(item)),
      exposure(temperature, emissivity) {
        if (solid.frontTemperature) return heldAt(values.heldTemperature);
        const { gain, loss } = exposure(foliage ? 0 : coefficient, gasTemperature, emissivity, incident, temperature);
        // A solid that has burnt through shows the temperature of the gas behind it.
        const isGone = own.exhausted.get(item) > 0;
        const bared = heldAt(behind.gasTemperature);
        return { gain: isGone ? bared.gain : gain - chill, loss: isGone ? bared.loss : loss };
      },
    },
    back: { ...behind, temperature: variable(columns.backTemperature.get(item)) },
    ventilation: foliage && (coefficient * foliage.areaPerVolume) / bladeArea(columns, item, foliage.area),
    emissivityOf: (found) => (solid.reactive!.fixedEmissivity || values.emissivity === 0 ? values.emissivity : found),
    shareOf: (node) => share(node, 0),
    frontShareOf: (node) => live * (hasTwoFaces ? share(node, 2) : share(node, 1)),
  };
}

/**
 * The gas gets what has been made during the next advance. Should that be shorter or longer, the rest is settled in the one after. The
 * time allowed for it falls slowly, or a short advance, as at the end of a run, would show as a burst.
 */
function settle({ gas, columns, item, values: { step } }: Wall, { rows }: ReactiveSolid, state: LaneArray, made: Yield): void {
  const own = columns.reactive!;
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
  const [fuel, trueFuel] = [made.gases, made.trueGases].map((list) =>
    sum(list.map((total, species) => (gas.model.combustion?.fuelHeats[species] ? total.get() : 0))),
  );
  own.fuelShift.set(item, fuel > NOTHING ? trueFuel / fuel - 1 : own.fuelShift.get(item));
  const lost = made.lost.get();
  own.lost.set(item, lost);
  own.exitTemperature.set(item, lost > NOTHING ? made.warmth.get() / lost : columns.temperature.get(item));
}

/** The gas meets vegetation at the mean temperature of its blades, and gets the radiation (W/m2) that leaves it from all depths. */
function showFoliage({ columns, surface, item }: Wall, { rows, state }: Sample, leaving: number): void {
  const [foliage, { areaShift, radiantShift }] = [foliageOf(surface)!, columns.reactive!.foliage!];
  const [depth, warmth] = [variable(NOTHING), variable(NOTHING * state.get(0))];
  loop(0, rows.layers[0].end, (node) => {
    depth.set(depth.get() + state.get(rows.volumes + node));
    warmth.set(warmth.get() + state.get(rows.volumes + node) * state.get(node));
  });
  const mean = warmth.get() / depth.get();
  columns.temperature.set(item, mean);
  areaShift.set(item, foliage.areaPerVolume * depth.get() - foliage.area);
  radiantShift.set(item, Math.sqrt(Math.sqrt(Math.max(leaving, 0) * (1 / STEFAN_BOLTZMANN))) - mean);
}

/** The kernel of one surface. It takes what `conductionKernel` does, with its workbench for scratch. */
export function reactiveKernel(gas: Gas, columns: SolidWalls, index: number, solid: ReactiveSolid): Kernel {
  const definition = { name: `reactive solid ${index}`, precision: 'double', parameters: CONDUCTION_PARAMETERS } as const;
  return gas.workspace.compiler.kernel(definition, (base, pitch, first, end, address, walls, _nodes, _table, workbench, ...given) => {
    const [memory, own] = [reals('f64', address), columns.reactive!];
    const firstThickness = sum(solid.rows.solid.layers.map(({ thickness }) => thickness));
    lanesWithScratch(workbench, first, end, (position, shelf) => {
      const item = { base, pitch, index: position };
      const wall = { gas, columns, surface: gas.model.surfaces[index], item, values: namedValues(given) };
      const state: LaneArray = {
        get: (row) => memory.get(row * walls + position),
        set: (row, value) => memory.set(row * walls + position, value),
      };
      const [gases, trueGases, losses] = [own.gases, own.gases, solid.rows.materials].map((list) => list.map(() => variable(0)));
      const [made, setting] = [{ gases, trueGases, losses, lost: variable(0), warmth: variable(0) }, settingOf(wall, solid, state)];
      const { emissivity, thickness, leaving } = advanceSample(setting, wall.values.step, made, shelf);
      columns.temperature.set(item, setting.front.temperature.get());
      if (foliageOf(wall.surface)) showFoliage(wall, setting.sample, leaving);
      columns.backTemperature.set(item, setting.back.temperature.get());
      own.emissivityShift.set(item, emissivity - wall.values.emissivity);
      own.exhausted.set(item, thickness < Math.min(GONE, 1e-3 * firstThickness) ? 1 : 0);
      settle(wall, solid, state, made);
    });
  });
}
