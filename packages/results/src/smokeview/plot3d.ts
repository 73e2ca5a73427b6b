// Plot3D files: five quantities on the nodes of a mesh at one moment, and the grid for programs that do not read CHID.smv.
import type { Vector } from '@firemesh/case';
import { byRows, type GridMesh, rowBlocks, type Series, type SnappedBlock, vector } from '@firemesh/grid';
import type { VolumeFrame } from '@firemesh/instruments';
import type { Files, Writing } from '../files.ts';
import { exponential, lines } from '../text.ts';
import { gridLinesOf } from './meshes.ts';
import { Extremes, recordOfSeries, records } from './records.ts';

/** Named by the time, to a hundredth of a second. */
export const plot3dFile = (mesh: number, time: number): string => `_${mesh + 1}_${time.toFixed(2).replace('.', 'p')}.q`;
export const gridFile = (mesh: number): string => `_${mesh + 1}.xyz`;

const nodeCounts = ({ shape }: GridMesh): Vector => vector((axis) => shape.cells[axis] + 1);

/** The `.bnd` file has the extremes of each quantity, and then of the speed that the second, third and fourth make. */
export function* writePlot3d(files: Files, mesh: GridMesh, { time, fields }: VolumeFrame): Writing {
  const extremes = fields.map(() => new Extremes());
  const arrays = fields.map(({ values }, field) => extremes[field].watch(values));
  const suffix = plot3dFile(mesh.index, time);
  files.put(suffix, records([Int32Array.from(nodeCounts(mesh)), new Float32Array(4)]));
  yield* files.appendPieces(suffix, recordOfSeries(...arrays));
  const speeds = new Extremes();
  yield* speeds.survey({
    length: arrays[0].length,
    slice(first, end) {
      const [u, v, w] = arrays.slice(1, 4).map((series) => series.slice(first, end));
      return u.map((along, node) => Math.sqrt(along ** 2 + v[node] ** 2 + w[node] ** 2));
    },
  });
  extremes.push(speeds);
  files.put(`${suffix}.bnd`, lines(extremes.map(({ least, most }) => exponential(least, 14, 6) + exponential(most, 14, 6))));
}

/** 0 for a node with no gas round it, else 1. */
function blanking(mesh: GridMesh, blocks: readonly SnappedBlock[]): Series<Int32Array> {
  const [columns, rows, planes] = mesh.shape.cells;
  const [width, depth, height] = nodeCounts(mesh);
  return byRows(width, depth * height, (firstRow, endRow) => {
    const open = new Int32Array(width * (endRow - firstRow));
    for (const { j: front, k, rows: count } of rowBlocks(depth, firstRow, endRow)) {
      for (let below = Math.max(k - 1, 0); below <= Math.min(k, planes - 1); below++) {
        const near = blocks.filter(({ lower, upper }) => lower[2] <= below && below < upper[2]);
        for (let j = Math.max(front - 1, 0); j < Math.min(front + count, rows); j++) {
          const solid = new Uint8Array(columns);
          for (const { lower, upper } of near) if (lower[1] <= j && j < upper[1]) solid.fill(1, lower[0], upper[0]);
          for (let line = Math.max(j, front); line < Math.min(j + 2, front + count); line++) {
            const start = width * (line + depth * k - firstRow);
            for (let i = 0; i < columns; i++) if (!solid[i]) open[start + i] = open[start + i + 1] = 1;
          }
        }
      }
    }
    return open;
  });
}

function* gridRecords(mesh: GridMesh, blocks: readonly SnappedBlock[]): Generator<Uint8Array> {
  const counts = nodeCounts(mesh);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const coordinates = gridLinesOf(mesh).map((along, axis): Series<Float32Array> => ({
    length: strides[2] * counts[2],
    slice: (first, end) => new Float32Array(end - first).map((_, node) => along[Math.floor((first + node) / strides[axis]) % counts[axis]]),
  }));
  yield records([Int32Array.from(counts)]);
  yield* recordOfSeries(...coordinates, blanking(mesh, blocks));
}

/** `blocks` are those that exist at the start. */
export function writeGrid(files: Files, mesh: GridMesh, blocks: readonly SnappedBlock[]): void {
  files.deriveInPieces(gridFile(mesh.index), gridRecords(mesh, blocks));
}
