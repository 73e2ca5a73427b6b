// Lists the cells of volumes as runs along x. The leader does it, inside `prepare`.
import { allocateList, fillColumn, type PlaneList, type Segment, storeStarts } from '@firemesh/engine';
import { coordinatesOf, forEachCell, type GridMesh, meanVolume, type Shape, volumeBetween } from '@firemesh/grid';
import { type Arena, sum } from '@firemesh/kernel';
import { RUN, RUN_BYTES } from './background.kernel.ts';

/** The runs of one volume on one mesh, and their size (m3). Its key is the volume's number. */
export interface VolumePart extends Segment {
  readonly size: number;
}

interface Run {
  readonly first: number;
  end: number;
  readonly volume: number;
}

function findRuns(shape: Shape, labels: Int32Array, isWanted: readonly boolean[]): Run[] {
  const runs: Run[] = [];
  forEachCell(shape, [0, 0, 0], isWanted.includes(true) ? shape.cells : [0, 0, 0], (cell) => {
    const volume = labels[cell];
    if (volume < 0 || !isWanted[volume]) return;
    if (labels[cell - 1] === volume) runs.at(-1)!.end++;
    else runs.push({ first: cell, end: cell + 1, volume });
  });
  return runs;
}

function sizeOf(shape: Shape, { first, end }: Run): number {
  const [i, j, k] = coordinatesOf(shape, first);
  return volumeBetween(shape, [i, j, k], [i + end - first, j + 1, k + 1]);
}

/** Adds the mesh's parts to those of the meshes before it. Each run has a row of sums, and those of a part lie together. */
export function planRuns(
  arena: Arena,
  { index, shape }: GridMesh,
  labels: Int32Array,
  isWanted: readonly boolean[],
  parts: VolumePart[],
): PlaneList {
  const runs = findRuns(shape, labels, isWanted);
  const byVolume = new Map<number, Run[]>();
  for (const run of runs) if (!byVolume.get(run.volume)?.push(run)) byVolume.set(run.volume, [run]);
  const rows = new Map<Run, number>();
  const firstRow = parts.reduce((count, part) => count + part.rows, 0);
  for (const [volume, own] of byVolume) {
    for (const run of own) rows.set(run, firstRow + rows.size);
    parts.push({ mesh: index, key: volume, rows: own.length, scale: meanVolume(shape), size: sum(own.map((run) => sizeOf(shape, run))) });
  }
  const list = allocateList(arena, RUN_BYTES, runs.length);
  for (const column of ['first', 'end', 'volume'] as const) fillColumn(arena, list, RUN[column], runs, (run) => run[column]);
  fillColumn(arena, list, RUN.row, runs, (run) => rows.get(run)!);
  return {
    ...list,
    starts: storeStarts(
      arena,
      shape,
      runs.map(({ first }) => first),
    ),
  };
}
