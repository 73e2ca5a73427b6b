// Slices at a height above the ground (AGL_SLICE). The ground is the top of the highest lasting obstruction, or else the domain's floor.
import type { Box, Case, Quantity } from '@firemesh/case';
import { coordinateOf, type GridMesh, positionOf, wholeOf } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import { ON_LINE, within } from '../placing/locate.ts';
import type { GasQuantity } from '../quantities/gas.kernel.ts';
import type { NodeValues } from '../samples.ts';
import { nodeKernel, pointKernel } from '../sampling/cell-kernels.kernel.ts';
import type { Survey } from '../sampling/survey.ts';

const GROUNDS = new WeakMap<GridMesh, Float64Array>();

/** The height (m) of the ground in each column of one of the user's meshes, x fastest. It may lie in a mesh above or below. */
function groundOf({ meshes, obstructions }: Case, mesh: GridMesh): Float64Array {
  if (GROUNDS.has(mesh)) return GROUNDS.get(mesh)!;
  const [width, depth, height] = mesh.shape.cells;
  const ground = new Float64Array(width * depth).fill(mesh.lower[2]);
  const lay = (box: Box, choose: (a: number, b: number) => number, level: number): void => {
    const [[left, right], [front, back]] = ([0, 1] as const).map((axis) =>
      [box.lower, box.upper].map((corner) => within(Math.round(positionOf(mesh, axis, corner[axis])), 0, mesh.shape.cells[axis])),
    );
    for (let j = front; j < back; j++) for (let i = left; i < right; i++) ground[i + width * j] = choose(ground[i + width * j], level);
  };
  for (const { box } of meshes) lay(box, Math.min, box.lower[2]);
  for (const { box } of obstructions.filter((obstruction) => !obstruction.switch)) {
    const line = Math.round(positionOf(mesh, 2, box.upper[2]));
    lay(box, Math.max, line >= 0 && line <= height ? coordinateOf(mesh, 2, line) : box.upper[2]);
  }
  return GROUNDS.set(mesh, ground).get(mesh)!;
}

/** The cell that holds the slice in each column; on a line, the one below. Undefined if the slice misses the mesh altogether. */
export function cellsAboveGround(model: Case, mesh: GridMesh, height: number): Int32Array | undefined {
  const top = mesh.shape.cells[2] - 1;
  const cells = Int32Array.from(groundOf(model, mesh), (ground) => {
    const position = positionOf(mesh, 2, ground + height);
    return Math.max(Math.ceil(position - ON_LINE) - 1, Math.floor(positionOf(mesh, 2, ground) + ON_LINE));
  });
  return cells.some((cell) => cell >= 0 && cell <= top) ? cells.map((cell) => within(cell, 0, top)) : undefined;
}

/** Gives the frames of one mesh: each node has the mean of the columns round it. A part of a mesh has only the cells within it. */
export function followGround(survey: Survey, mesh: GridMesh, height: number, { name, options, faceAxis }: Quantity): () => NodeValues {
  const { simulation } = survey;
  const { arena } = simulation.workspace;
  const { whole, offset } = wholeOf(mesh);
  const cells = cellsAboveGround(simulation.model, whole, height)!;
  const [width, depth, planes] = mesh.shape.cells;
  // The faces on a cut belong to the columns of the part below it.
  const hasLowerFaces = faceAxis !== undefined && offset[faceAxis] === 0;
  const points: number[] = [];
  const weights: number[] = [];
  for (let j = -1; j <= depth; j++) {
    for (let i = -1; i <= width; i++) {
      const column = within(i, 0, width - 1);
      const row = within(j, 0, depth - 1);
      const k = cells[column + offset[0] + whole.shape.cells[0] * (row + offset[1])] - offset[2];
      const hasValue =
        (i === column || (hasLowerFaces && i < 0 && faceAxis === 0)) &&
        (j === row || (hasLowerFaces && j < 0 && faceAxis === 1)) &&
        k >= 0 &&
        k < planes;
      points.push(survey.gas.descriptionOf(mesh.index), ...(hasValue ? [i, j, k] : [0, 0, 0]));
      weights.push(Number(hasValue));
    }
  }
  // The kernel of the nodes reads a second plane, which counts for nothing here.
  const [cellValues, cellWeights] = [0, 1].map(() => arena.allocate('f64', 2 * weights.length));
  const [results, totals] = [0, 1].map(() => arena.allocate('f32', weights.length));
  const table = arena.store('i32', points);
  arena.view('f64', cellWeights, weights.length).set(weights);
  const kernel = pointKernel(simulation, { name, options, faceAxis } as GasQuantity);
  const copy = (address: Address): Float32Array => new Float32Array(arena.view('f32', address, (width + 1) * (depth + 1)));
  return () => {
    kernel({ table, count: weights.length, results: cellValues, radiativeFraction: simulation.radiativeFraction });
    nodeKernel(simulation)({
      values: cellValues,
      weights: cellWeights,
      results,
      totals,
      counts: [width + 1, depth + 1, 1],
      shares: [Number(faceAxis !== 0), Number(faceAxis !== 1), 0],
    });
    return { values: copy(results), ...(mesh.cutFrom && { weights: copy(totals) }) };
  };
}
