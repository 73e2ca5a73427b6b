// For kernels in which each lane works on arrays of its own: the species of a cell, or the nodes of a solid.
import type { Workspace } from '@firemesh/grid';
import { type Address, lanes, loop, reals } from '@firemesh/kernel';

/** The lanes that have room at one time. */
const BATCH = 2;

/** An array of f64 values, by an index that all lanes share. */
export interface LaneArray {
  get(index: number): number;
  set(index: number, value: number): void;
}

/** Hands out a lane's arrays. Their lengths may be run-time values. */
export type LaneScratch = (length: number) => LaneArray;

/** The address of so many f64 values that are this thread's alone. All threads call it together. */
export function allocateForEachThread(workspace: Workspace, length: number): Address {
  const { arena, team } = workspace;
  return workspace.prepare(() => Array.from({ length: team.threads }, () => arena.allocate('f64', length)))[team.thread];
}

/** The same with room for the arrays of all lanes, given their total length for one. */
export const allocateLaneScratch = (workspace: Workspace, length: number): Address => allocateForEachThread(workspace, BATCH * length);

type LaneBody = (index: number, scratch: LaneScratch) => void;

/**
 * Takes the indices in batches of a size, in a kernel of double precision. `forLanes` runs over one batch as `lanes` does. Each lane that
 * asks for the same arrays again finds them as it left them, so a batch can go through several loops together.
 */
export function inBatches(
  address: Address,
  from: number,
  to: number,
  size: number,
  work: (forLanes: (body: LaneBody) => void) => void,
): void {
  const room = reals('f64', address);
  const scratchOf = (lane: number): LaneScratch => {
    let taken = 0;
    return (length) => {
      const first = taken;
      taken += length;
      const at = (slot: number): number => (first + slot) * size + lane;
      return { get: (slot) => room.get(at(slot)), set: (slot, value) => room.set(at(slot), value) };
    };
  };
  const runBatch = (start: number): void =>
    work((body) => lanes(start, Math.min(start + size, to), (index) => body(index, scratchOf(index - start))));
  loop(from, to, runBatch, size);
}

/** As `lanes`, in a kernel of double precision. */
export function lanesWithScratch(address: Address, from: number, to: number, body: LaneBody): void {
  inBatches(address, from, to, BATCH, (forLanes) => forLanes(body));
}
