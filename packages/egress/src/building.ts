// The places of a plan, each with its air in one fire.
import type { Diagnostics } from '@firemesh/namelist';
import { ALWAYS_CLEAR, type FireRun, remembering, type Sample, type Survey } from './fire.ts';
import { stretchesOf } from './places.ts';
import type { Arc, Plan } from './plan.ts';
import { otherEnd } from './routes.ts';

/** A node, or a stretch of an arc. */
export interface Spot extends Sample {
  /** m that are walked on it. */
  readonly length: number;
  /** It is on an arc between two rooms. The plan does not say just where their border is, so it may well lie in the other. */
  readonly isBetweenRooms: boolean;
  /** The last time at which somebody was on it. */
  lastUsed: number;
}

export class Building {
  /** By node. */
  readonly nodes: readonly Spot[];
  /** All spots, by room, in the order in which the plan first names the rooms. */
  readonly rooms = new Map<string, Spot[]>();
  readonly #sides = new Map<Arc, Spot[][]>();

  /** What the run lacks goes to `diagnostics`. */
  constructor(plan: Plan, fire: FireRun, diagnostics: Diagnostics) {
    const { nodes, arcs, rules } = plan;
    const surveyOf = remembering((room: string): Survey | undefined => {
      const own = nodes.filter((node) => node.room === room);
      return fire.survey(room, own, rules.headHeight, diagnostics);
    });
    const spotAt = (room: string | undefined, feet: readonly number[], length: number, beyond: string | undefined): Spot => {
      const sample = room === undefined ? undefined : surveyOf(room)?.(feet, beyond === undefined);
      const isBetweenRooms = beyond !== undefined && beyond !== room;
      const spot = { history: ALWAYS_CLEAR, ...sample, length, isBetweenRooms, lastUsed: -Infinity };
      if (room !== undefined) (this.rooms.get(room) ?? this.rooms.set(room, []).get(room)!).push(spot);
      return spot;
    };
    this.nodes = nodes.map(({ room, position }) => spotAt(room, position, 0, room));
    for (const arc of arcs) {
      const sides = arc.nodes.map((end) =>
        stretchesOf(plan, arc, end).map(({ feet, length }) => spotAt(nodes[end].room, feet, length, nodes[otherEnd(arc, end)].room)),
      );
      this.#sides.set(arc, sides);
    }
  }

  /** The spots of an arc from one of its nodes to its door. */
  sideOf(arc: Arc, node: number): readonly Spot[] {
    return this.#sides.get(arc)![arc.nodes.indexOf(node)];
  }
}
