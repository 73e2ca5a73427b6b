// Where people are on an arc. It is taken as straight, in short stretches that each have their own air.
import type { Arc, Plan } from './plan.ts';
import { otherEnd } from './routes.ts';

/** m: the longest that a stretch is. */
export const SPACING = 1;
const MOST_STRETCHES = 2000;

export interface Stretch {
  /** The floor at its middle. */
  readonly feet: readonly number[];
  /** m that are walked on it. */
  readonly length: number;
}

export const distance = (from: readonly number[], to: readonly number[]): number => Math.hypot(...from.map((at, axis) => to[axis] - at));

export const headOf = ([x, y, z]: readonly number[], headHeight: number): number[] => [x, y, z + headHeight];

/**
 * The part of an arc that belongs to the room of one of its nodes, from that node on. It ends at the door or the narrowest part, which
 * is halfway. A corridor or a stair that leads to the open air is indoors all the way.
 */
export function stretchesOf({ nodes }: Pick<Plan, 'nodes'>, arc: Arc, end: number): Stretch[] {
  const near = nodes[end];
  const far = nodes[otherEnd(arc, end)];
  const isHalved = arc.isDoor || (near.room === undefined) === (far.room === undefined);
  if (!isHalved && near.room === undefined) return [];
  const share = isHalved ? 0.5 : 1;
  const count = Math.min(Math.ceil((share * distance(near.position, far.position)) / SPACING), MOST_STRETCHES) || 1;
  return Array.from({ length: count }, (_, stretch) => ({
    feet: near.position.map((at, axis) => at + ((far.position[axis] - at) * share * (stretch + 0.5)) / count),
    length: (share * arc.length) / count,
  }));
}
