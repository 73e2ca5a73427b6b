// The one solve of heat conduction: an implicit step along a line of nodes, by Thomas's algorithm. Each lane has a line of its own.
// SolidNode i balances  inertia_i dT_i = q_(i-1) - q_i + source_i  for its change in temperature dT_i, and q_i is the heat flow from it to
// the next. The caller walks the line, so the nodes may lie in any order in memory, and along any axis of a solid.
import type { LaneArray, LaneScratch } from '@firemesh/engine';

/** The heat (W) that enters a node from all that lies before it: explicit + implicit - admittance dT. */
export interface Inflow {
  /** At the old temperatures, and what the changes of the earlier nodes add to that. */
  readonly explicit: number;
  readonly implicit: number;
  /** W/K */
  readonly admittance: number;
}

export interface NodeBalance {
  /** W/K: the heat capacity over the step, and the fall of the source with each kelvin. */
  readonly inertia: number;
  /** W */
  readonly source: number;
}

/** From a node to the next: q = flow + conductance (dT - dT_next), in W. The conductance includes the weight of the new time level. */
export interface Link {
  readonly flow: number;
  readonly conductance: number;
}

const CARRIED = { explicit: 0, implicit: 1, admittance: 2, change: 3 };
const CARRIED_LENGTH = Object.keys(CARRIED).length;

/** The scratch values that a line of so many nodes takes. */
export const lineLength = (nodes: number): number => CARRIED_LENGTH + 2 * nodes;

/** Call `enter`, then `eliminate` on each node in turn, then `leave`, and then `substitute` on each node in the opposite order. */
export class HeatLine {
  /** What each node hands to its neighbour. */
  private readonly carried: LaneArray;
  /** Once a node has been eliminated, dT = offset + ratio dT_next. */
  private readonly offsets: LaneArray;
  private readonly ratios: LaneArray;

  constructor(scratch: LaneScratch, nodes: number) {
    this.carried = scratch(CARRIED_LENGTH);
    this.offsets = scratch(nodes);
    this.ratios = scratch(nodes);
  }

  /** Into the next node to be eliminated. After the last, it is what leaves the line, against the change of what lies beyond. */
  get inflow(): Inflow {
    const { carried } = this;
    return {
      explicit: carried.get(CARRIED.explicit),
      implicit: carried.get(CARRIED.implicit),
      admittance: carried.get(CARRIED.admittance),
    };
  }

  /** The first node gains flow - admittance dT. */
  enter(flow: number, admittance: number): void {
    this.handOn({ explicit: flow, implicit: 0, admittance });
  }

  eliminate(node: number, { inertia, source }: NodeBalance, { flow, conductance }: Link): void {
    const { explicit, implicit, admittance } = this.inflow;
    const inverse = 1 / (inertia + conductance + admittance);
    const offset = (explicit - flow + implicit + source) * inverse;
    const ratio = conductance * inverse;
    this.offsets.set(node, offset);
    this.ratios.set(node, ratio);
    this.handOn({ explicit: flow, implicit: conductance * offset, admittance: conductance * (1 - ratio) });
  }

  /** Gives the change in temperature (K) of what lies beyond the last node. */
  leave(change: number): void {
    this.carried.set(CARRIED.change, change);
  }

  /** Returns the node's change in temperature (K). */
  substitute(node: number): number {
    const change = this.offsets.get(node) + this.ratios.get(node) * this.carried.get(CARRIED.change);
    this.carried.set(CARRIED.change, change);
    return change;
  }

  private handOn({ explicit, implicit, admittance }: Inflow): void {
    this.carried.set(CARRIED.explicit, explicit);
    this.carried.set(CARRIED.implicit, implicit);
    this.carried.set(CARRIED.admittance, admittance);
  }
}
