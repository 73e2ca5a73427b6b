// How much memory a case takes. `check`, the refusal of a run and the sharing out of meshes all go by this.
import type { Case, Vector } from '@firemesh/case';
import { AXES, GHOSTS } from '@firemesh/grid';
import { declaredBytes, type SimulationOptions } from '@firemesh/solver';
import { particleLoads } from './particle-load.ts';

export type Precision = SimulationOptions['precision'];

type DeclaredBytes = ReturnType<typeof declaredBytes>;

const GIB = 2 ** 30;

/** All that WebAssembly can address. */
export const KERNEL_MEMORY = 4 * GIB;
/** What a plan may count on. Tests lower it, to see a small case spread over processes. */
export const MEMORY_OF_A_RANK = Number(process.env.FIREMESH_TEST_RANK_BYTES) || 0.9 * KERNEL_MEMORY;

/** s for which a particle that moves is taken to stay: about the flight of a sprinkler's drop. */
export const USUAL_STAY = 1;

/** What is taken beside the declared fields. */
const BYTES = {
  /** For each cell and ghost: the levels of the pressure solve. */
  pressure: 64,
  /** For each wall: its nodes and intensities, and the lists that it stands in. */
  wall: 160,
  /** For each cell, outside the kernels' memory: what set-up and output work with. */
  planning: 60,
} as const;

/** A partition asks for thousands of blocks of one case. */
const declared = { double: new WeakMap<Case, DeclaredBytes>(), single: new WeakMap<Case, DeclaredBytes>() };

function fieldBytes(model: Case, precision: Precision): DeclaredBytes {
  if (!declared[precision].has(model)) declared[precision].set(model, declaredBytes(model, precision));
  return declared[precision].get(model)!;
}

const product = ([x, y, z]: Vector): number => x * y * z;

export const countCells = (meshes: Case['meshes']): number => meshes.reduce((total, { cells }) => total + product(cells), 0);

/** The bytes of kernel memory for a block of cells with a number of wall faces. */
export function kernelBytes(model: Case, cells: Vector, walls: number, precision: Precision): number {
  const { twoDimensional } = model;
  const fields = fieldBytes(model, precision);
  const padded = AXES.reduce((count: number, axis) => count * (cells[axis] + (twoDimensional && axis === 1 ? 0 : 2 * GHOSTS)), 1);
  return padded * (fields.cell + BYTES.pressure) + walls * (fields.wall + BYTES.wall);
}

export interface Memory {
  /** The bytes that must fit into the 4 GiB of processes. It counts no walls, so a case that fails by it cannot run. */
  readonly leastInKernels: number;
  /** All bytes, beyond those of the program itself. The sides of the meshes stand in for the walls, which are not known yet. */
  readonly total: number;
}

export function estimateMemory(model: Case, precision: Precision, meshes = model.meshes): Memory {
  let leastInKernels = 0;
  let total = 0;
  for (const { cells } of meshes) {
    const sides = AXES.reduce(
      (count: number, axis) => count + (model.twoDimensional && axis === 1 ? 0 : (2 * product(cells)) / cells[axis]),
      0,
    );
    leastInKernels += kernelBytes(model, cells, 0, precision);
    total += kernelBytes(model, cells, sides, precision) + BYTES.planning * product(cells);
  }
  const particles = Math.round(particleLoads(model, meshes, USUAL_STAY).reduce((sum, { bytes }) => sum + bytes, 0));
  return { leastInKernels: leastInKernels + particles, total: total + particles };
}

export const fewestProcesses = ({ leastInKernels }: Memory): number => Math.ceil(leastInKernels / KERNEL_MEMORY);

export const formatMemory = (bytes: number): string =>
  bytes < GIB ? `${Math.ceil(bytes / 2 ** 20)} MiB` : `${(bytes / GIB).toFixed(bytes < 100 * GIB ? 1 : 0)} GiB`;
