// Heat conduction into a wall, in one dimension (FDS Technical Reference Guide, "Solving the Heat Conduction Equation").
// Each wall has a tridiagonal system; the lanes run across walls. Always in double precision.
import type { Conduction, Surface } from '@firemesh/case';
import { clamp, integers, lanes, loop, reals, toInteger } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { fuelFlux } from '../../core/walls/columns.kernel.ts';
import {
  backOf,
  CONDUCTION_VALUES,
  type ConductionValues,
  exposure,
  faceTemperature,
  heldAt,
  takeDebt,
  through,
} from './exposure.kernel.ts';
import type { SolidWalls } from './fields.ts';
import { NODE, NODE_WIDTH, PROPERTY_ROWS, PROPERTY_START, varies } from './slab.ts';

/** Walls that are solved together, so that their scratch stays in cache. */
export const BATCH = 32;
/** Scratch values for each node of each wall. */
export const SCRATCH_WIDTH = 4;

export { backOf, CONDUCTION_VALUES, type ConductionValues, exposure, heldAt };

export const CONDUCTION_PARAMETERS = [...Array(9).fill('integer'), ...CONDUCTION_VALUES.map(() => 'real')];

export const namedValues = (given: readonly number[]): ConductionValues =>
  Object.fromEntries(CONDUCTION_VALUES.map((key, place) => [key, given[place]])) as ConductionValues;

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
