// MOVE records (FDS User's Guide, "Scaling, Rotation and Translation").
import type { Vector } from '../model/index.ts';
import { type EntryOf, type Input, vectorOf } from '../reading/index.ts';
import { MOVE } from './tables.ts';

export type Move = (point: Vector) => Vector;

/** It scales and then turns about (X0, Y0, Z0), by Rodrigues' formula, and then shifts. T34 replaces all that. */
function moveOf(entry: EntryOf<typeof MOVE>): Move {
  const { T34, X0, Y0, Z0, SCALE, SCALEX, SCALEY, SCALEZ, AXIS, ROTATION_ANGLE, DX, DY, DZ } = entry.values;
  if (T34)
    return (point) => vectorOf((axis) => point.reduce((total, along, column) => total + along * T34[3 * column + axis], T34[9 + axis]));
  const length = Math.hypot(...AXIS);
  if (length === 0 && ROTATION_ANGLE !== 0) entry.error('AXIS', 'AXIS cannot be zero');
  const pole = AXIS.map((component) => component / (length || 1));
  const pivot = [X0, Y0, Z0];
  const shift = [DX, DY, DZ];
  const scales = SCALE === 1 ? [SCALEX, SCALEY, SCALEZ] : [SCALE, SCALE, SCALE];
  const [cosine, sine] = [Math.cos, Math.sin].map((ratio) => ratio((ROTATION_ANGLE * Math.PI) / 180));
  return (point) => {
    const arm = vectorOf((axis) => (point[axis] - pivot[axis]) * scales[axis]);
    const along = arm.reduce((total, component, axis) => total + component * pole[axis], 0);
    return vectorOf((axis) => {
      const next = (axis + 1) % 3;
      const last = (axis + 2) % 3;
      const turned = arm[axis] * cosine + (pole[next] * arm[last] - pole[last] * arm[next]) * sine + pole[axis] * along * (1 - cosine);
      // Round-off in a quarter turn must not make a line look slanted.
      return Number((pivot[axis] + turned + shift[axis]).toFixed(10));
    });
  };
}

/** What a move makes of a unit vector. */
export function turn(move: Move, direction: Vector): Vector {
  const tail = move([0, 0, 0]);
  const tip = move(direction);
  const length = Math.hypot(...vectorOf((axis) => tip[axis] - tail[axis]));
  return length > 0 ? vectorOf((axis) => (tip[axis] - tail[axis]) / length) : direction;
}

/** By ID; the first of each counts. */
export const readMoves = (input: Input): ReadonlyMap<string, Move> =>
  new Map(
    input
      .all(MOVE)
      .map((entry) => [entry.values.ID, moveOf(entry)] as const)
      .reverse(),
  );
