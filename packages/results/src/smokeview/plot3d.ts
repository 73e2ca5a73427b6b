// Plot3D files: five quantities on the nodes of a mesh at one moment, and the grid for programs that do not read CHID.smv.
import type { Vector } from '@firemesh/case';
import { type GridMesh, type SnappedBlock, vector } from '@firemesh/grid';
import type { VolumeFrame } from '@firemesh/instruments';
import ndarray from 'ndarray';
import type { Files } from '../files.ts';
import { exponential, lines } from '../text.ts';
import { gridLinesOf } from './meshes.ts';
import { cleanse, records, together } from './records.ts';

/** Named by the time, to a hundredth of a second. */
export const plot3dFile = (mesh: number, time: number): string => `_${mesh + 1}_${time.toFixed(2).replace('.', 'p')}.q`;
export const gridFile = (mesh: number): string => `_${mesh + 1}.xyz`;

const nodeCounts = ({ shape }: GridMesh): Vector => vector((axis) => shape.cells[axis] + 1);

/** The `.bnd` file has the extremes of each quantity, and then of the speed that the second, third and fourth make. */
export function writePlot3d(files: Files, mesh: GridMesh, { time, fields }: VolumeFrame): void {
  const arrays = fields.map(({ values }) => values);
  const extremes = arrays.map(cleanse);
  const [, u, v, w] = arrays;
  extremes.push(cleanse(u.map((along, node) => Math.sqrt(along ** 2 + v[node] ** 2 + w[node] ** 2))));
  const suffix = plot3dFile(mesh.index, time);
  files.put(suffix, records([Int32Array.from(nodeCounts(mesh)), new Float32Array(4), together(...arrays)]));
  files.put(`${suffix}.bnd`, lines(extremes.map(({ least, most }) => exponential(least, 14, 6) + exponential(most, 14, 6))));
}

/** 0 for a node with no gas round it, else 1. */
function blanking(mesh: GridMesh, blocks: readonly SnappedBlock[]): Int32Array {
  const { cells } = mesh.shape;
  const layOut = <T extends Uint8Array | Int32Array>(data: T, [width, depth, height]: Vector) =>
    ndarray(data, [width, depth, height], [1, width, width * depth]);
  const solid = layOut(new Uint8Array(cells[0] * cells[1] * cells[2]), cells);
  for (const { lower, upper } of blocks) {
    for (let k = lower[2]; k < upper[2]; k++) {
      for (let j = lower[1]; j < upper[1]; j++) solid.data.fill(1, solid.index(lower[0], j, k), solid.index(upper[0], j, k));
    }
  }
  const counts = nodeCounts(mesh);
  const open = layOut(new Int32Array(counts[0] * counts[1] * counts[2]), counts);
  for (let k = 0; k < cells[2]; k++) {
    for (let j = 0; j < cells[1]; j++) {
      for (let i = 0; i < cells[0]; i++) {
        if (solid.get(i, j, k)) continue;
        for (let corner = 0; corner < 8; corner++) open.set(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2), 1);
      }
    }
  }
  return open.data;
}

/** `blocks` are those that exist at the start. */
export function writeGrid(files: Files, mesh: GridMesh, blocks: readonly SnappedBlock[]): void {
  const counts = nodeCounts(mesh);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const coordinates = gridLinesOf(mesh).map((along, axis) =>
    new Float32Array(strides[2] * counts[2]).map((_, node) => along[Math.floor(node / strides[axis]) % counts[axis]]),
  );
  files.derive(gridFile(mesh.index), records([Int32Array.from(counts), together(...coordinates, blanking(mesh, blocks))]));
}
