// Where the limits on the step and the residual of the pressure are largest. Only the diagnostic files ask, for it costs a pass each.
import { AXES, copyOf, gatherBytes, type GridMesh, PIECE, vector, wholeOf } from '@firemesh/grid';
import type { Simulation } from '@firemesh/solver';
import { moved } from '../placing/locate.ts';
import type { Peak, Peaks } from '../samples.ts';
import { cellsOf, gasCells } from './cells.ts';
import type { Shown, Slicer } from './slices.ts';

const shown = (name: string): Shown => ({ name, options: {} });
const [RESIDUAL, COURANT, VON_NEUMANN] = ['PRESSURE POISSON RESIDUAL', 'CFL', 'VN'].map(shown);
const VELOCITIES = AXES.map((faceAxis) => ({ ...shown(`${'UVW'[faceAxis]}-VELOCITY`), faceAxis }));
const CIRCUMSTANCES = ['DIVERGENCE', 'VISCOSITY', 'HRRPUV', 'MIXING TIME'].map(shown);

/** Of equal values the first counts, in the order of the parts. */
const highest = (candidates: readonly (readonly number[])[]): readonly number[] =>
  candidates.reduce((best, other) => (other[0] > best[0] || (other[0] === best[0] && other[1] < best[1]) ? other : best));

/** For the leaders of all ranks together, after a step of this length (s). */
export function findPeaks(simulation: Simulation, slicer: Slicer, stepLength: number): Peaks {
  const { model, workspace, time, steps } = simulation;

  /** The value, the part, the user's mesh, the cell in it, and for the Courant number what goes on there. */
  function onMesh(quantity: Shown, mesh: GridMesh): number[] {
    const { values } = slicer.nodes(mesh, cellsOf(mesh), quantity, true);
    const cells = gasCells(simulation, mesh);
    let best = 0;
    let largest = 0;
    for (let first = 0; first < values.length; first += PIECE) {
      const end = Math.min(first + PIECE, values.length);
      const piece = values.slice(first, end);
      const gas = cells.slice(first, end);
      for (let entry = 0; entry < piece.length; entry++) {
        if (!gas[entry] || !(piece[entry] > largest)) continue;
        best = first + entry;
        largest = piece[entry];
      }
    }
    const [width, depth] = mesh.shape.cells;
    const cell = vector((axis) => 1 + [best % width, Math.floor(best / width) % depth, Math.floor(best / (width * depth))][axis]);
    const read = (each: Shown): number[] => {
      const lower = each.faceAxis === undefined ? cell : moved(cell, each.faceAxis, -1);
      return [...copyOf(slicer.nodes(mesh, { lower, upper: cell }, each, true).values)];
    };
    const { whole, offset } = wholeOf(mesh);
    const details = quantity === COURANT ? [...VELOCITIES, ...CIRCUMSTANCES].flatMap(read) : [];
    return [largest, mesh.index, whole.index, ...cell.map((index, axis) => index + offset[axis]), ...details];
  }

  function find(quantity: Shown): Peak {
    const own = Float64Array.from(highest(workspace.meshes.map((mesh) => onMesh(quantity, mesh))));
    const all = gatherBytes(workspace.team, new Uint8Array(own.buffer)).map((bytes) => [...new Float64Array(new Uint8Array(bytes).buffer)]);
    const [value, , mesh, i, j, k, ...details] = highest(all);
    return { value, mesh, cell: [i, j, k], details };
  }

  const { pressureFile, courantFile } = model.outputs;
  const limits = courantFile ? { courant: find(COURANT), vonNeumann: find(VON_NEUMANN) } : undefined;
  return { kind: 'peaks', time, step: steps, stepLength, residual: pressureFile ? find(RESIDUAL) : undefined, limits };
}
