import type { Vector } from '@firemesh/grid';

/** Thrown on every thread of every rank at once, before the bad state reaches any output. */
export class Instability extends Error {
  readonly time: number;
  readonly mesh: number;
  readonly position: Vector;

  constructor(message: string, time: number, mesh: number, position: Vector) {
    super(message);
    this.time = time;
    this.mesh = mesh;
    this.position = position;
  }
}
