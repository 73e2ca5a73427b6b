import type { Series } from '@firemesh/grid';
import { trianglesOf } from './cubes.ts';

/** Values on the nodes of a mesh, x fastest. */
export interface NodeField {
  /** The coordinates (m) of the nodes along each axis. */
  readonly lines: readonly (readonly number[])[];
  readonly values: Series<Float32Array>;
  /** A second quantity, which is carried to the vertices. */
  readonly colours?: Series<Float32Array>;
  /** 1 for each cell of gas. */
  readonly gas: Series<Uint8Array>;
}

export interface Contour {
  /** x, y, z and the second quantity. */
  readonly vertices: readonly (readonly number[])[];
  /** Three indices into the vertices for each triangle. */
  readonly corners: readonly number[];
}

/** Every nth line, and the last. */
const thinned = (count: number, stride: number): number[] =>
  Array.from({ length: Math.ceil((count - 1) / stride) + 1 }, (_, place) => Math.min(place * stride, count - 1));

/** A plane of nodes, with the vertices that have been found on the edges that start in it. */
interface Plane {
  readonly values: Float32Array;
  readonly colours?: Float32Array;
  readonly vertexOfEdge: Map<number, number>;
}

/**
 * The surface in the gas on which the field has the level, through every `stride`th node, for one layer of cubes after the other.
 * Triangles share their vertices, so the corners count those of the earlier layers too.
 */
export function* marchLayers({ lines, values, colours, gas }: NodeField, level: number, stride: number): Generator<Contour> {
  const [width, depth] = lines.map(({ length }) => length);
  const steps = [1, width, 0];
  const picks = lines.map(({ length }) => thinned(length, stride));
  const [columns, rows, planes] = picks;
  const take = <T extends Float32Array | Uint8Array>(series: Series<T>, k: number, count: number): T =>
    series.slice(k * count, (k + 1) * count);
  const planeAt = (k: number): Plane => ({
    values: take(values, planes[k], width * depth),
    colours: colours && take(colours, planes[k], width * depth),
    vertexOfEdge: new Map(),
  });
  let lower: Plane;
  let upper = planeAt(0);
  let cells: Uint8Array | undefined;
  let vertices: number[][];
  let corners: number[];
  let count = 0;

  function vertexOn(cube: readonly number[], edge: number): number {
    const corner = Math.floor(edge / 3);
    const axis = edge % 3;
    const node = cube.map((place, along) => picks[along][place + ((corner >> along) & 1)]);
    const start = corner >> 2 ? upper : lower;
    const end = axis === 2 ? upper : start;
    const from = node[0] + node[1] * width;
    const found = start.vertexOfEdge.get(3 * from + axis);
    if (found !== undefined) return found;
    const line = picks[axis][cube[axis] + 1];
    const to = from + (line - node[axis]) * steps[axis];
    const share = (level - start.values[from]) / (end.values[to] - start.values[from]);
    const colour = start.colours ? start.colours[from] + share * (end.colours![to] - start.colours[from]) : 0;
    const vertex = [lines[0][node[0]], lines[1][node[1]], lines[2][node[2]], colour];
    vertex[axis] += share * (lines[axis][line] - vertex[axis]);
    start.vertexOfEdge.set(3 * from + axis, count);
    vertices.push(vertex);
    return count++;
  }

  function addCube(cube: readonly number[], above: number): void {
    const [i, j, k] = cube.map((place, axis) => (picks[axis][place] + picks[axis][place + 1] - 1) >> 1);
    cells ??= take(gas, k, (width - 1) * (depth - 1));
    if (!cells[i + (width - 1) * j]) return;
    for (const edge of trianglesOf(above)) corners.push(vertexOn(cube, edge));
  }

  function addLayer(k: number, floor: Float32Array, roof: Float32Array): void {
    for (let j = 0; j + 1 < rows.length; j++) {
      const first = rows[j] * width;
      const back = (rows[j + 1] - rows[j]) * width;
      for (let i = 0, left = 0; i < columns.length; i++) {
        const node = first + columns[i];
        const bottom = +(floor[node] > level) | (+(floor[node + back] > level) << 2);
        const right = bottom | (+(roof[node] > level) << 4) | (+(roof[node + back] > level) << 6);
        const above = left | (right << 1);
        if (i > 0 && above !== 0 && above !== 255) addCube([i - 1, j, k], above);
        left = right;
      }
    }
  }

  for (let k = 0; k + 1 < planes.length; k++) {
    lower = upper;
    upper = planeAt(k + 1);
    cells = undefined;
    vertices = [];
    corners = [];
    addLayer(k, lower.values, upper.values);
    yield { vertices, corners };
  }
}

/** All the layers together. */
export function march(field: NodeField, level: number, stride: number): Contour {
  const layers = [...marchLayers(field, level, stride)];
  return { vertices: layers.flatMap(({ vertices }) => vertices), corners: layers.flatMap(({ corners }) => corners) };
}
