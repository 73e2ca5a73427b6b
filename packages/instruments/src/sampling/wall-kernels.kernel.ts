// The loops over chosen walls.
import { integers, type Kernel, lanes, loop, type ParameterType, reals, reduction, sum, toInteger } from '@firemesh/kernel';
import { emissivityOf, PROPERTY_ROWS, PROPERTY_START, type Simulation } from '@firemesh/solver';
import type { Wall } from '../quantities/wall.ts';

const parameters = (integerCount: number, realCount: number): ParameterType[] => [
  ...Array(integerCount).fill('integer'),
  ...Array(realCount).fill('real'),
];

/** Takes (base and pitch of the walls; base, pitch and two strides of the mesh; i32 walls; first and end; f64 results; a SurfaceState). */
export const wallKernel = ({ gas, walls, workspace }: Simulation, purpose: unknown, read: (wall: Wall) => number): Kernel =>
  workspace.compiler.kernel(
    { name: `instrument wall ${JSON.stringify(purpose)}`, precision: 'double', parameters: parameters(10, 5) },
    (base, pitch, meshBase, meshPitch, row, plane, chosen, first, end, results, emissivity, extraRadiation, solid, conducts, roughness) => {
      const { columns } = walls;
      const shape = { ...workspace.meshes[0].shape, strides: [1, row, plane] as const };
      lanes(first, end, (entry) => {
        const item = { base, pitch, index: integers(chosen).get(entry) };
        const cell = { shape, base: meshBase, pitch: meshPitch, index: columns.cell.get(item), plane: 0 };
        reals('f64', results).set(
          entry,
          read({
            gas,
            columns,
            item,
            cell,
            emissivity: emissivityOf(columns, item, emissivity),
            extraRadiation,
            solid,
            conducts,
            roughness,
          }),
        );
      });
    },
  );

/**
 * Adds the heat in one node of some walls to their results. Takes (i32 walls; first and end; f64 results; f64 areas; f64 temperatures of
 * the node, and the wall that they start with; f64 enthalpy at each whole degree Celsius; the node's volume for each square metre).
 */
export const heatKernel = ({ workspace }: Simulation): Kernel =>
  workspace.compiler.kernel(
    { name: 'instrument wall heat', precision: 'double', parameters: parameters(8, 1) },
    (chosen, first, end, results, areas, temperatures, firstWall, table, volume) =>
      loop(first, end, (entry) => {
        const place = reals('f64', temperatures).get(integers(chosen).get(entry) - firstWall) - PROPERTY_START;
        const row = toInteger(Math.min(Math.max(place, 0), PROPERTY_ROWS - 2));
        const [below, above] = [row, row + 1].map((each) => reals('f64', table).get(each));
        reals('f64', results).add(entry, volume * reals('f64', areas).get(entry) * (below + (place - row) * (above - below)));
      }),
  );

/**
 * Writes the sums of weight times value and of weight over the values within a range, and the largest of sign times value.
 * Takes (f64 values, f64 weights, their count, three f64 results, sign, lowest, highest).
 */
export const totalKernel = ({ gas }: Simulation): Kernel =>
  gas.workspace.compiler.kernel(
    { name: 'instrument wall totals', precision: 'double', parameters: parameters(4, 3) },
    (values, weights, count, results, sign, lowest, highest) => {
      const totals = [reduction('sum'), reduction('sum'), reduction('maximum')];
      lanes(0, count, (entry) => {
        const value = reals('f64', values).get(entry);
        const weight = value >= lowest && value <= highest ? reals('f64', weights).get(entry) : 0;
        [weight * value, weight, sign * value].forEach((term, column) => totals[column].add(term));
      });
      totals.forEach((total, column) => reals('f64', results).set(column, total.result()));
    },
  );

/** The walls that meet at a node of a boundary file. */
export const NODE_WALLS = 4;

/**
 * Sets each node to `kept` times itself plus `scale` times the mean of its walls.
 * Takes (f64 values of walls, i32 entries for each node, f32 inverse count of each, the count of nodes, f64 nodes, kept, scale).
 */
export const cornerKernel = ({ gas }: Simulation): Kernel =>
  gas.workspace.compiler.kernel(
    { name: 'instrument wall corners', precision: 'double', parameters: parameters(5, 2) },
    (values, entries, shares, count, nodes, kept, scale) =>
      lanes(0, count, (node) => {
        const walls = Array.from({ length: NODE_WALLS }, (_, wall) => integers(entries).get(NODE_WALLS * node + wall));
        const total = sum(walls.map((wall) => reals('f64', values).get(wall)));
        reals('f64', nodes).set(node, kept * reals('f64', nodes).get(node) + scale * total * reals('f32', shares).get(node));
      }),
  );
