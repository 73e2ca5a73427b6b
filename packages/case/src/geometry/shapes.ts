// Spheres, cylinders, cones and turned boxes, carved from the copies of an OBST (FDS User's Guide, "Using MULT to make shapes").
import type { OBST } from '../groups/geometry.ts';
import type { Box, Obstruction, Vector } from '../model/index.ts';
import { extent, vectorOf } from '../reading/index.ts';
import type { EntryOf } from '../reading/index.ts';

type ObstructionEntry = EntryOf<typeof OBST>;

export interface Carving {
  /** Whether the copy in this box is a part of the shape. */
  keeps(box: Box): boolean;
  readonly trueAreas: Obstruction['trueAreas'];
}

const NEEDS = {
  SPHERE: ['RADIUS'],
  CYLINDER: ['RADIUS', 'HEIGHT'],
  CONE: ['RADIUS', 'HEIGHT'],
  BOX: ['LENGTH', 'WIDTH', 'HEIGHT'],
} as const;

/** The share of its size by which round-off may move a shape. As in FDS, a copy that just touches it belongs to all but a sphere. */
const TOUCH = 1e-9;
/** A copy is searched for a point of the shape on a lattice with this many intervals along each edge. */
const LATTICE = 4;

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The shape's own x, y and z: tilted by the least rotation that brings z to `up`, and then turned about the domain's z. */
function frameOf(up: Vector, turn: number): Vector[] {
  const [x, y, z] = up.map((component) => component / Math.hypot(...up));
  const bend = z > -1 ? 1 / (1 + z) : 0;
  const tilted: Vector[] = [
    [1 - bend * x * x, -bend * x * y, -x],
    [-bend * x * y, 1 - bend * y * y, -y],
    [x, y, z],
  ];
  const cosine = Math.cos(turn);
  const sine = Math.sin(turn);
  return tilted.map(([a, b, c]) => [cosine * a - sine * b, sine * a + cosine * b, c]);
}

/** Whether a box holds a point of a convex shape that lies within `reach` (m) of `centre`. */
function meets(box: Box, centre: Vector, reach: number, holds: (point: Vector) => boolean): boolean {
  const nearest = vectorOf((axis) => Math.min(Math.max(centre[axis], box.lower[axis]), box.upper[axis]));
  if (Math.hypot(...nearest.map((value, axis) => value - centre[axis])) > reach) return false;
  if (holds(nearest)) return true;
  for (let point = 0; point < (LATTICE + 1) ** 3; point++) {
    const share = (axis: number): number => (Math.floor(point / (LATTICE + 1) ** axis) % (LATTICE + 1)) / LATTICE;
    if (holds(vectorOf((axis) => box.lower[axis] + share(axis) * extent(box, axis)))) return true;
  }
  return false;
}

function checkSizes(entry: ObstructionEntry): boolean {
  const { SHAPE, MULT_ID, ORIENTATION } = entry.values;
  const needed: readonly string[] = SHAPE ? NEEDS[SHAPE] : [];
  const used = SHAPE ? [...needed, 'XYZ', ...(SHAPE === 'SPHERE' ? [] : ['ORIENTATION']), ...(SHAPE === 'BOX' ? ['THETA'] : [])] : [];
  for (const name of entry.given('XYZ', 'RADIUS', 'HEIGHT', 'LENGTH', 'WIDTH', 'ORIENTATION', 'THETA')) {
    if (!used.includes(name) && entry.sound) entry.warning(name, `${name} has no effect ${SHAPE ? `on a ${SHAPE}` : 'without SHAPE'}`);
  }
  if (!SHAPE) return false;
  const missing = NEEDS[SHAPE].filter((name) => entry.values[name] === undefined);
  if (missing.length > 0 && entry.sound) entry.error('SHAPE', `SHAPE='${SHAPE}' needs ${missing.join(' and ')}`);
  if (!ORIENTATION.some(Boolean)) entry.error('ORIENTATION', 'ORIENTATION must not be 0,0,0');
  if (MULT_ID === undefined) entry.warning('SHAPE', 'without MULT_ID, SHAPE keeps or drops XB whole', 'Fill the space with small copies.');
  return missing.length === 0 && ORIENTATION.some(Boolean);
}

/** As in FDS, a cylinder takes the copies whose centres it holds, and the other shapes all that they touch. */
export function readCarving(entry: ObstructionEntry): Carving | undefined {
  if (!checkSizes(entry)) return undefined;
  const { SHAPE, XYZ, ORIENTATION, THETA, RADIUS: radius = 0, HEIGHT: height = 0, LENGTH: length = 0, WIDTH: width = 0 } = entry.values;
  const centre = vectorOf((axis) => XYZ[axis]);
  const up = vectorOf((axis) => ORIENTATION[axis]);
  const frame = frameOf(up, SHAPE === 'BOX' ? (THETA * Math.PI) / 180 : 0);
  const size = Math.hypot(radius, height, length, width);
  const slack = TOUCH * size;
  const holds = (point: Vector): boolean => {
    const offset = vectorOf((axis) => point[axis] - centre[axis]);
    const x = dot(frame[0], offset);
    const y = dot(frame[1], offset);
    const z = dot(frame[2], offset);
    if (SHAPE === 'SPHERE') return Math.hypot(x, y, z) < radius - slack;
    if (SHAPE === 'BOX') return Math.max(Math.abs(x) - length / 2, Math.abs(y) - width / 2, Math.abs(z) - height / 2) <= slack;
    return z >= -slack && z <= height + slack && Math.hypot(x, y) <= radius * (SHAPE === 'CONE' ? 1 - z / height : 1) + slack;
  };

  const disc = Math.PI * radius ** 2;
  const sides = [0, 1, 2, 3];
  const bottom = [4];
  const top = [5];
  const parts = {
    SPHERE: [{ faces: [...sides, ...bottom, ...top], area: 4 * disc }],
    CYLINDER: [{ faces: sides, area: 2 * Math.PI * radius * height }, ...[bottom, top].map((faces) => ({ faces, area: disc }))],
    CONE: [
      { faces: [...sides, ...top], area: Math.PI * radius * Math.hypot(radius, height) },
      { faces: bottom, area: disc },
    ],
    BOX: [{ faces: sides, area: 2 * (length + width) * height }, ...[bottom, top].map((faces) => ({ faces, area: length * width }))],
  };
  const upright = SHAPE === 'SPHERE' || (up[0] === 0 && up[1] === 0 && up[2] > 0);
  return {
    keeps: (box) =>
      SHAPE === 'CYLINDER' ? holds(vectorOf((axis) => (box.lower[axis] + box.upper[axis]) / 2)) : meets(box, centre, size + slack, holds),
    trueAreas: upright ? parts[SHAPE!] : undefined,
  };
}
