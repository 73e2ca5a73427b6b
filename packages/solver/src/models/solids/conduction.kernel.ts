// Heat conduction into a wall, in one dimension (FDS Technical Reference Guide, "Solving the Heat Conduction Equation").
// Each wall has a tridiagonal system; the lanes run across walls. Always in double precision.
import type { Conduction, Surface } from '@firemesh/case';
import type { Place } from '@firemesh/engine';
import { clamp, integers, lanes, loop, reals, toInteger } from '@firemesh/kernel';
import { STEFAN_BOLTZMANN } from '../../core/gas/constants.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { fuelFlux } from '../../core/walls/columns.kernel.ts';
import { voidCoefficient } from '../../core/walls/convection.kernel.ts';
import type { SolidWalls } from './fields.ts';
import { NODE, NODE_WIDTH, PROPERTY_ROWS, PROPERTY_START, varies } from './slab.ts';

/** Walls that are solved together, so that their scratch stays in cache. */
export const BATCH = 32;
/** Scratch values for each node of each wall. */
export const SCRATCH_WIDTH = 4;

/** The flux into a face (W/m2) as gain - loss T, with the face's emission linear about its last temperature. */
export interface Exposure {
  readonly gain: number;
  readonly loss: number;
}

export function exposure(coefficient: number, gasTemperature: number, emissivity: number, incident: number, last: number): Exposure {
  const radiated = emissivity * STEFAN_BOLTZMANN * last ** 3;
  return { gain: coefficient * gasTemperature + emissivity * incident + 3 * radiated * last, loss: coefficient + 4 * radiated };
}

/** The same, as seen from the centre of the outermost node, which lies behind a resistance (m2 K/W). */
export function through({ gain, loss }: Exposure, resistance: number): Exposure {
  const share = 1 / (1 + loss * resistance);
  return { gain: gain * share, loss: loss * share };
}

/** The face's temperature, given its node's. */
const faceTemperature = ({ gain, loss }: Exposure, resistance: number, node: number): number => node + resistance * (gain - loss * node);

/** Of the back, where the surface fixes them: its coefficient (W/(m2 K)), and its own temperature and the void's (K). */
const BACK_VALUES = ['backEmissivity', 'backCoefficient', 'backTemperature', 'backGasTemperature'] as const;
export type BackValues = Readonly<Record<(typeof BACK_VALUES)[number], number>>;

/**
 * The run-time values of a conduction kernel, in order. The step is in s, and `implicitness` is the weight of the new time level: 1/2 is
 * Crank-Nicolson. The front's are those of `SurfaceValues`.
 */
export const CONDUCTION_VALUES = [
  'step',
  'implicitness',
  'emissivity',
  'extraRadiation',
  'heldTemperature',
  'heatOfVaporization',
  ...BACK_VALUES,
] as const;
export type ConductionValues = Readonly<Record<(typeof CONDUCTION_VALUES)[number], number>>;

export const CONDUCTION_PARAMETERS = [...Array(9).fill('integer'), ...CONDUCTION_VALUES.map(() => 'real')];

export const namedValues = (given: readonly number[]): ConductionValues =>
  Object.fromEntries(CONDUCTION_VALUES.map((key, place) => [key, given[place]])) as ConductionValues;

export const heldAt = (temperature: number): Exposure => ({ gain: 1e12 * temperature, loss: 1e12 });

/** W/m2 that films and dew have taken from a wall, or from the radiation on it, since its solid was last advanced by a duration (s). */
export function takeDebt({ wetting }: SolidWalls, kind: 'chill' | 'shade', item: Place, duration: number): number {
  const flux = wetting ? wetting[kind].get(item) / duration : 0;
  wetting?.[kind].set(item, 0);
  return flux;
}

/** W/(m2 K): a coefficient that is smaller is none to divide by. */
const LEAST_COEFFICIENT = 1e-6;

/**
 * What the back of a wall meets: the radiation on it (W/m2), its emissivity, and its exposure at a temperature and an emissivity.
 * A particle has no columns, and only the void behind it.
 */
export function backOf(columns: SolidWalls | undefined, solid: Conduction, item: Place, values: ConductionValues) {
  const [exposed = -1, beyond = 0, arriving = 0, facing = 0] = columns
    ? [columns.backCoefficient, columns.backGasTemperature, columns.backRadiation, columns.backEmissivity].map((column) => column.get(item))
    : [];
  const blend = columns?.blend;
  // Behind a coarse wall lie several fine ones. The gas is given the temperature at which it yields their mean flux to their mean surface.
  const blended =
    blend && !solid.fixedOnBack.coefficient
      ? blend.backSurfaceTemperature.get(item) + blend.backUptake.get(item) / Math.max(exposed, LEAST_COEFFICIENT)
      : beyond;
  const covered = blend?.backShare.get(item) ?? 1;
  const share = blend ? (exposed < 0 ? 1 : covered) : 1;
  const gasTemperature = exposed < 0 ? values.backGasTemperature : exposed > LEAST_COEFFICIENT ? blended : beyond;
  const incident = exposed < 0 ? STEFAN_BOLTZMANN * values.backGasTemperature ** 4 : arriving;
  const own = solid.fixedOnBack.emissivity || exposed < 0 ? values.backEmissivity : facing;
  // Each side of a plate keeps its own copy of the solid, so both must lose what a film takes from either.
  const wet = columns?.wetting?.behind;
  const chill = wet ? (exposed >= 0 && wet.lightness.get(item) > 0 ? (wet.chill.get(item) + wet.shade.get(item)) / values.step : 0) : 0;
  return {
    gasTemperature,
    incident,
    emissivity: solid.backTemperature || solid.backing === 'insulated' ? 0 : share * own,
    exposure(temperature: number, emissivity: number): Exposure {
      if (solid.backTemperature) return heldAt(values.backTemperature);
      if (solid.backing === 'insulated') return { gain: 0, loss: 0 };
      const inVoid = solid.backHeatTransferCoefficient ? values.backCoefficient : voidCoefficient(gasTemperature - temperature);
      const coefficient = solid.fixedOnBack.coefficient || exposed < 0 ? inVoid : exposed;
      const { gain, loss } = exposure(share * coefficient, gasTemperature, emissivity, incident, temperature);
      return { gain: wet ? gain - share * chill : gain, loss };
    },
  };
}

/**
 * The kernel for surfaces like this one. Takes (base and pitch of the list, first and end wall, address of the group's temperatures
 * less its first wall, walls in the group, nodes, address of their table, scratch, ConductionValues).
 */
export function conductionKernel(gas: Gas, columns: SolidWalls, surface: Surface, solid: Conduction) {
  const { lowest, highest } = gas.model.bounds.solidTemperature;
  const bounded = (value: number): number => {
    const floored = lowest === undefined ? value : Math.max(value, lowest);
    return highest === undefined ? floored : Math.min(floored, highest);
  };
  const variable = varies(solid);
  const held = solid.frontTemperature !== undefined;
  const [heated, evaporating] = [solid.layers.some(({ heatSource }) => heatSource), surface.heatOfVaporization !== undefined];
  const back = solid.backTemperature
    ? 'held'
    : solid.backing === 'insulated'
      ? 'insulated'
      : solid.backHeatTransferCoefficient
        ? 'fixed'
        : 'natural';
  const name = `conduction ${variable} ${back} ${JSON.stringify(solid.fixedOnBack)} ${held} ${heated} ${evaporating}`;
  const definition = { name, precision: 'double', parameters: CONDUCTION_PARAMETERS } as const;
  return gas.workspace.compiler.kernel(definition, (base, pitch, first, end, address, walls, nodes, table, scratchAddress, ...given) => {
    const values = namedValues(given);
    const { step, implicitness, emissivity, extraRadiation } = values;
    const [temperatures, scratch] = [reals('f64', address), reals('f64', scratchAddress)];
    const constant = (node: number, column: number): number => reals('f64', table).get(node * NODE_WIDTH + column);

    /** Conductivity (0) or heat capacity (1) of a node. */
    const property = (node: number, wall: number, column: number): number => {
      if (!variable) return constant(node, NODE.conductivity + column);
      const position = clamp(temperatures.get(node * walls + wall) - PROPERTY_START, 0, PROPERTY_ROWS - 2);
      const rows = reals('f64', integers(table).get(2 * (node * NODE_WIDTH + NODE.properties)));
      const [below, above] = [0, 2].map((offset) => rows.get(2 * toInteger(position) + offset + column));
      return below + (position - Math.floor(position)) * (above - below);
    };
    /** From a node's centre to its face (m2 K/W). */
    const resistance = (node: number, wall: number): number =>
      variable ? constant(node, NODE.halfWidth) / property(node, wall, 0) : constant(node, NODE.resistance);

    loop(
      first,
      end,
      (start) => {
        const forWalls = (body: (wall: number, at: (node: number, column: number) => number) => void): void =>
          lanes(start, Math.min(start + BATCH, end), (wall) =>
            body(wall, (node, column) => ((node + 1) * SCRATCH_WIDTH + column) * BATCH + wall - start),
          );
        // Each face between nodes has a conductance and a flux towards the back; each node has the two factors of the elimination.
        // The front face has the row -1. The row after the last node keeps the exposures until the faces need them again.
        const [CONDUCTANCE, FLUX, RATIO, OFFSET] = [0, 1, 2, 3];
        const last = nodes - 1;

        forWalls((wall, at) => {
          const item = { base, pitch, index: wall };
          const incident = columns.incidentRadiation.get(item) + extraRadiation;
          const coefficient = columns.heatTransferCoefficient.get(item);
          const bare = exposure(coefficient, columns.gasTemperature.get(item), emissivity, incident, columns.temperature.get(item));
          const shaded = { ...bare, gain: bare.gain - takeDebt(columns, 'shade', item, step) };
          const front = through(held ? heldAt(values.heldTemperature) : shaded, resistance(0, wall));
          const behind = backOf(columns, solid, item, values);
          const rear = through(behind.exposure(columns.backTemperature.get(item), behind.emissivity), resistance(last, wall));
          const area = constant(last, NODE.backArea);
          // As in FDS, the heat of vaporization comes out of the first node.
          const vapour = evaporating ? fuelFlux(gas, columns, item) : 0;
          const chill = takeDebt(columns, 'chill', item, step);
          const entries = [
            [-1, CONDUCTANCE, front.loss],
            [-1, FLUX, front.gain - front.loss * temperatures.get(wall) - vapour * values.heatOfVaporization - chill],
            [-1, RATIO, 0],
            [-1, OFFSET, 0],
            [last, CONDUCTANCE, area * rear.loss],
            [last, FLUX, area * (rear.loss * temperatures.get(last * walls + wall) - rear.gain)],
            [nodes, CONDUCTANCE, rear.loss],
            [nodes, FLUX, rear.gain],
            [nodes, RATIO, front.gain],
            [nodes, OFFSET, 0],
          ];
          for (const [node, column, value] of entries) scratch.set(at(node, column), value);
        });
        loop(0, last, (node) =>
          forWalls((wall, at) => {
            const conductance = variable
              ? constant(node, NODE.backArea) / (resistance(node, wall) + resistance(node + 1, wall))
              : constant(node, NODE.conductance);
            scratch.set(
              at(node, FLUX),
              conductance * (temperatures.get(node * walls + wall) - temperatures.get((node + 1) * walls + wall)),
            );
            scratch.set(at(node, CONDUCTANCE), conductance);
          }),
        );
        // Eliminate towards the back, for the change in temperature.
        loop(0, nodes, (node) =>
          forWalls((wall, at) => {
            const [before, after] = [node - 1, node].map((face) => implicitness * scratch.get(at(face, CONDUCTANCE)));
            const inertia = property(node, wall, 1) * constant(node, NODE.volume) * (1 / step);
            const inverse = 1 / (inertia + after + before * (1 - scratch.get(at(node - 1, RATIO))));
            const net = scratch.get(at(node - 1, FLUX)) - scratch.get(at(node, FLUX)) + before * scratch.get(at(node - 1, OFFSET));
            scratch.set(at(node, RATIO), after * inverse);
            scratch.set(at(node, OFFSET), (heated ? net + constant(node, NODE.source) : net) * inverse);
          }),
        );
        loop(
          last,
          -1,
          (node) =>
            forWalls((wall, at) => {
              const change = scratch.get(at(node, OFFSET)) + scratch.get(at(node, RATIO)) * scratch.get(at(node + 1, OFFSET));
              scratch.set(at(node, OFFSET), change);
              temperatures.set(node * walls + wall, bounded(temperatures.get(node * walls + wall) + change));
            }),
          -1,
        );
        forWalls((wall, at) => {
          const item = { base, pitch, index: wall };
          const front = { gain: scratch.get(at(nodes, RATIO)), loss: scratch.get(at(-1, CONDUCTANCE)) };
          const rear = { gain: scratch.get(at(nodes, FLUX)), loss: scratch.get(at(nodes, CONDUCTANCE)) };
          columns.temperature.set(item, bounded(faceTemperature(front, resistance(0, wall), temperatures.get(wall))));
          columns.backTemperature.set(item, bounded(faceTemperature(rear, resistance(last, wall), temperatures.get(last * walls + wall))));
        });
      },
      BATCH,
    );
  });
}
