// The one solve of heat conduction: an implicit step along a line of nodes, by Thomas's algorithm. Each lane has a line of its own.
// SolidNode i balances  inertia_i dT_i = q_(i-1) - q_i + source_i  for its change in temperature dT_i, and q_i is the heat flow from it to
// the next. The caller walks the line, so the nodes may lie in any order in memory, and along any axis of a solid.
import type { LaneArray, LaneScratch } from '@firemesh/engine';
import { variable } from '@firemesh/kernel';

/** The heat (W) that enters a node from all that lies before it: explicit + implicit - admittance dT. */
export interface Inflow {
  /** A conductor's flow at the old temperatures, and the rest. They are kept apart so that two nearly equal flows cancel first. */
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
export interface Conductor {
  readonly flow: number;
  readonly conductance: number;
}

/** The same for a link that may have no resistance (K/W), as between nodes that have burnt away: resistance q = drop + dT - dT_next. */
export interface Resistor {
  /** K: the node's temperature less that of the next. */
  readonly drop: number;
  readonly resistance: number;
}

export type Link = Conductor | Resistor;

/** Either kind as  weight q = drive + coupling (dT - dT_next). The factors of 1 cost nothing in a kernel. */
function equationOf(link: Link): Readonly<Record<'weight' | 'drive' | 'coupling', number>> {
  if ('resistance' in link) return { weight: link.resistance, drive: link.drop, coupling: 1 };
  return { weight: 1, drive: link.flow, coupling: link.conductance };
}

const CARRIED = { explicit: 0, implicit: 1, admittance: 2, change: 3 };
const CARRIED_LENGTH = Object.keys(CARRIED).length;

/** The scratch values that a line of so many nodes takes. */
export const lineLength = (nodes: number): number => CARRIED_LENGTH + 2 * nodes;

/** Arrays in a kernel's variables. Their lengths and indices must be known when it is built. */
export const inVariables: LaneScratch = (length) => {
  const values = Array.from({ length }, () => variable(0));
  return { get: (index) => values[index].get(), set: (index, value) => values[index].set(value) };
};

/** Call `enter`, then `eliminate` on each node in turn, then `leave`, and then `substitute` on each node in the opposite order. */
export class HeatLine {
  /** What each node hands to its neighbour. */
  private readonly carried: LaneArray;
  /** Once a node has been eliminated, dT = offset + ratio dT_next. */
  private readonly offsets: LaneArray;
  private readonly ratios: LaneArray;

  /** A line that is solved within one loop over the lanes is faster with `inVariables` for its `carry`. */
  constructor(scratch: LaneScratch, nodes: number, carry: LaneScratch = scratch) {
    this.carried = carry(CARRIED_LENGTH);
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

  /** Puts the link's equation into the node's balance. A node may have no inertia. */
  eliminate(node: number, { inertia, source }: NodeBalance, link: Link): void {
    const { explicit, implicit, admittance } = this.inflow;
    const { weight, drive, coupling } = equationOf(link);
    const inverse = 1 / (weight * inertia + coupling + weight * admittance);
    const offset = (weight * explicit - drive + weight * implicit + weight * source) * inverse;
    const ratio = coupling * inverse;
    this.offsets.set(node, offset);
    this.ratios.set(node, ratio);
    if ('resistance' in link) {
      // The link's own equation would give q as 0/0, so it comes from the balance.
      const total = inertia + admittance;
      this.handOn({ explicit: 0, implicit: (explicit + implicit + source + total * drive) * ratio, admittance: total * ratio });
    } else {
      this.handOn({ explicit: drive, implicit: coupling * offset, admittance: coupling * (1 - ratio) });
    }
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
