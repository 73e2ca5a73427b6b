import { evaluateRamp, type Ramp, type Vector } from '@firemesh/case';
import type { GridMesh } from '@firemesh/grid';
import type { Gas } from '../../../core/gas/gas.ts';
import type { Solids } from '../../solids/solids.ts';

/** A particle to be made. It has a mass (kg) to stand for, or else a number of real particles. */
export interface NewParticle {
  readonly mesh: GridMesh;
  readonly cell: Vector;
  readonly position: Vector;
  readonly velocity: Vector;
  /** Its place among those of its source. Sizes follow from it, in an order that covers their range evenly. */
  readonly number: number;
  readonly mass?: number;
  readonly weight?: number;
  /** m, in place of a drawn one; or a factor on that. */
  readonly diameter?: number;
  readonly scale?: number;
  /** The share of the step that has passed before it starts, and the metres that it is moved at once. */
  readonly delay?: number;
  readonly jump?: number;
}

export type Spot = Pick<NewParticle, 'mesh' | 'cell'>;

/** What a source remembers, the same on every rank. */
export interface Progress {
  /** When it was last switched on; NaN while it is off. */
  since: number;
  /** Particles or batches so far, and the part of one that is due; kg that are due. */
  count: number;
  due: number;
  mass: number;
}

/** One source's turn, for the step that ends at `time`. */
export interface Release {
  readonly gas: Gas;
  readonly solids?: Solids;
  readonly progress: Progress;
  /** s on the user's clock, and of flow. */
  readonly time: number;
  readonly duration: number;
  readonly step: number;
  /** A random number from 0 to 1 for some integers. */
  random(...keys: number[]): number;
  insert(seed: NewParticle): void;
}

/** How many batches are due from a source that gives one when it is switched on, and then one in each interval. */
export function batchesDue({ progress, time }: Release, interval: number | undefined): number {
  const total = interval === undefined ? 1 : Math.floor((time - progress.since) / interval + 1e-9) + 1;
  const due = total - progress.due;
  progress.due = total;
  return due;
}

/** A ramp's factor for a source that began at a time. As in FDS, a table is read at the clock's own time if that was T_BEGIN. */
export const factorSince = ({ model, drives }: Gas, ramp: Ramp, began: number, time: number): number =>
  Math.max(evaluateRamp(ramp, ramp.kind === 'table' && began === model.timing.begin ? time : time - began, drives), 0);
