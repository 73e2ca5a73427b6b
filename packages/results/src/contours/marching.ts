import { trianglesOf } from './cubes.ts';

/** Values on the nodes of a mesh, x fastest. */
export interface NodeField {
  /** The coordinates (m) of the nodes along each axis. */
  readonly lines: readonly (readonly number[])[];
  readonly values: Float32Array;
  /** A second quantity, which is carried to the vertices. */
  readonly colours?: Float32Array;
  /** 1 for each cell of gas. */
  readonly gas: Uint8Array;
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

/** The surface in the gas on which the field has the level, through every `stride`th node. Triangles share their vertices. */
export function march({ lines, values, colours, gas }: NodeField, level: number, stride: number): Contour {
  const [width, depth] = lines.map(({ length }) => length);
  const steps = [1, width, width * depth];
  const picks = lines.map(({ length }) => thinned(length, stride));
  const [columns, rows, planes] = picks;
  const vertices: number[][] = [];
  const corners: number[] = [];
  const vertexOfEdge = new Map<number, number>();

  function vertexOn(cube: readonly number[], edge: number): number {
    const corner = Math.floor(edge / 3);
    const axis = edge % 3;
    const node = cube.map((place, along) => picks[along][place + ((corner >> along) & 1)]);
    const from = node[0] + node[1] * steps[1] + node[2] * steps[2];
    const found = vertexOfEdge.get(3 * from + axis);
    if (found !== undefined) return found;
    const line = picks[axis][cube[axis] + 1];
    const to = from + (line - node[axis]) * steps[axis];
    const share = (level - values[from]) / (values[to] - values[from]);
    const colour = colours ? colours[from] + share * (colours[to] - colours[from]) : 0;
    const vertex = [lines[0][node[0]], lines[1][node[1]], lines[2][node[2]], colour];
    vertex[axis] += share * (lines[axis][line] - vertex[axis]);
    vertexOfEdge.set(3 * from + axis, vertices.length);
    return vertices.push(vertex) - 1;
  }

  function addCube(cube: readonly number[], above: number): void {
    const [i, j, k] = cube.map((place, axis) => (picks[axis][place] + picks[axis][place + 1] - 1) >> 1);
    if (!gas[i + (width - 1) * (j + (depth - 1) * k)]) return;
    for (const edge of trianglesOf(above)) corners.push(vertexOn(cube, edge));
  }

  for (let k = 0; k + 1 < planes.length; k++) {
    for (let j = 0; j + 1 < rows.length; j++) {
      const first = rows[j] * steps[1] + planes[k] * steps[2];
      const back = (rows[j + 1] - rows[j]) * steps[1];
      const up = (planes[k + 1] - planes[k]) * steps[2];
      for (let i = 0, left = 0; i < columns.length; i++) {
        const node = first + columns[i];
        const bottom = +(values[node] > level) | (+(values[node + back] > level) << 2);
        const right = bottom | (+(values[node + up] > level) << 4) | (+(values[node + back + up] > level) << 6);
        const above = left | (right << 1);
        if (i > 0 && above !== 0 && above !== 255) addCube([i - 1, j, k], above);
        left = right;
      }
    }
  }
  return { vertices, corners };
}
