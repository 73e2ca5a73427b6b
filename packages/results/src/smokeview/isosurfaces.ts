// Isosurface files: triangles, and in a second file the values that colour their vertices.
import type { Case } from '@firemesh/case';
import type { GridMesh } from '@firemesh/grid';
import type { VolumeFrame } from '@firemesh/instruments';
import { march, marchLayers, type NodeField } from '../contours/marching.ts';
import { thin } from '../contours/thinning.ts';
import type { Files, Writing } from '../files.ts';
import { gridLinesOf } from './meshes.ts';
import { Extremes, recordOf, records, together } from './records.ts';

/** The vertices of a surface that is kept while it is written. A larger one is found again for each of its records. */
const MOST_KEPT = 100_000;

/** Part of a surface, as the files hold it. Vertices and levels count from 1. */
interface Strip {
  readonly points: Float32Array;
  readonly colours: Float32Array;
  readonly corners: Int32Array;
  readonly levels: Int32Array;
}

type Isosurface = Case['instruments']['volumes']['isosurfaces'][number];

export const isosurfaceFile = (mesh: number, index: number, extension = 'iso'): string => `_${mesh + 1}_${index + 1}.${extension}`;

const integer = (value: number): Int32Array => Int32Array.of(value);

/** Thinning needs all of one level's surface at once. */
function* stripsOf({ levels, stride, shortestSide }: Isosurface, field: NodeField, { least, most }: Extremes): Generator<Strip> {
  const isOnSide = (vertex: readonly number[]): boolean =>
    field.lines.some((along, axis) => [along[0], along.at(-1)].includes(vertex[axis]));
  let count = 0;
  for (const [number, level] of levels.entries()) {
    if (level < least || level >= most) continue;
    const earlier = count;
    const layers = shortestSide ? [thin(march(field, level, stride), shortestSide, isOnSide)] : marchLayers(field, level, stride);
    for (const { vertices, corners } of layers) {
      count += vertices.length;
      const points = new Float32Array(3 * vertices.length);
      vertices.forEach((vertex, place) => points.set(vertex.slice(0, 3), 3 * place));
      yield {
        points,
        colours: Float32Array.from(vertices, (vertex) => vertex[3]),
        corners: Int32Array.from(corners, (vertex) => earlier + vertex + 1),
        levels: new Int32Array(corners.length / 3).fill(number + 1),
      };
    }
  }
}

export function* writeIsosurface(model: Case, files: Files, mesh: GridMesh, { time, index, fields, gas }: VolumeFrame): Writing {
  const isosurface = model.instruments.volumes.isosurfaces[index];
  const { levels, colouring } = isosurface;
  const extremes = new Extremes();
  const values = yield* extremes.survey(fields[0].values);
  const field = { lines: gridLinesOf(mesh), values, colours: fields[1] && new Extremes().watch(fields[1].values), gas: gas! };

  let kept: Strip[] | undefined = [];
  let vertices = 0;
  let triangles = 0;
  for (const strip of stripsOf(isosurface, field, extremes)) {
    vertices += strip.colours.length;
    triangles += strip.levels.length;
    if (vertices > MOST_KEPT) kept = undefined;
    kept?.push(strip);
    yield;
  }
  function* column(name: keyof Strip): Generator<ArrayBufferView> {
    for (const strip of kept ?? stripsOf(isosurface, field, extremes)) yield strip[name];
  }

  const moment = Float32Array.of(time);
  const shapes = isosurfaceFile(mesh.index, index);
  files.extend(
    shapes,
    () => records([integer(1), integer(1), integer(levels.length), Float32Array.from(levels), integer(0), Int32Array.of(0, 0)]),
    records([together(moment, integer(0)), Int32Array.of(vertices, triangles)]),
  );
  if (triangles) {
    yield* files.appendPieces(shapes, recordOf(12 * vertices, column('points')));
    yield* files.appendPieces(shapes, recordOf(12 * triangles, column('corners')));
    yield* files.appendPieces(shapes, recordOf(4 * triangles, column('levels')));
  }
  if (!colouring) return;
  const colours = isosurfaceFile(mesh.index, index, 'viso');
  files.extend(colours, () => records([integer(1), integer(1)]), records([moment, Int32Array.of(0, 0, vertices, 0)]));
  if (vertices) yield* files.appendPieces(colours, recordOf(4 * vertices, column('colours')));
}
