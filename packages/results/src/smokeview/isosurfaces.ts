// Isosurface files: triangles, and in a second file the values that colour their vertices.
import type { Case } from '@firemesh/case';
import type { GridMesh } from '@firemesh/grid';
import type { VolumeFrame } from '@firemesh/instruments';
import { march } from '../contours/marching.ts';
import { thin } from '../contours/thinning.ts';
import type { Files } from '../files.ts';
import { gridLinesOf } from './meshes.ts';
import { cleanse, records, together } from './records.ts';

export const isosurfaceFile = (mesh: number, index: number, extension = 'iso'): string => `_${mesh + 1}_${index + 1}.${extension}`;

const integer = (value: number): Int32Array => Int32Array.of(value);

export function writeIsosurface(model: Case, files: Files, mesh: GridMesh, { time, index, fields, gas }: VolumeFrame): void {
  const { levels, stride, shortestSide, colouring } = model.instruments.volumes.isosurfaces[index];
  const [{ least, most }] = fields.map(({ values }) => cleanse(values));
  const lines = gridLinesOf(mesh);
  const field = { lines, values: fields[0].values, colours: fields[1]?.values, gas: gas! };
  const isOnSide = (vertex: readonly number[]): boolean => lines.some((along, axis) => [along[0], along.at(-1)].includes(vertex[axis]));

  // Vertices and levels count from 1.
  const points: number[] = [];
  const colours: number[] = [];
  const corners: number[] = [];
  const levelNumbers: number[] = [];
  levels.forEach((level, number) => {
    if (level < least || level >= most) return;
    const full = march(field, level, stride);
    const contour = shortestSide ? thin(full, shortestSide, isOnSide) : full;
    contour.corners.forEach((vertex, place) => {
      corners.push(colours.length + vertex + 1);
      if (place % 3 === 0) levelNumbers.push(number + 1);
    });
    for (const [x, y, z, colour] of contour.vertices) {
      points.push(x, y, z);
      colours.push(colour);
    }
  });

  const moment = Float32Array.of(time);
  const shapes = corners.length ? [Float32Array.from(points), Int32Array.from(corners), Int32Array.from(levelNumbers)] : [];
  files.extend(
    isosurfaceFile(mesh.index, index),
    () => records([integer(1), integer(1), integer(levels.length), Float32Array.from(levels), integer(0), Int32Array.of(0, 0)]),
    records([together(moment, integer(0)), Int32Array.of(colours.length, levelNumbers.length), ...shapes]),
  );
  if (!colouring) return;
  files.extend(
    isosurfaceFile(mesh.index, index, 'viso'),
    () => records([integer(1), integer(1)]),
    records([moment, Int32Array.of(0, 0, colours.length, 0), ...(colours.length ? [Float32Array.from(colours)] : [])]),
  );
}
