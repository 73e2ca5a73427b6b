// The way out. As in EXITT (Levin, NBSIR 87-3591), it is the shortest that avoids the smoke that a person knows of.
import type { Arc, Plan } from './plan.ts';

type Graph = Pick<Plan, 'nodes' | 'arcs'>;

/** m: a node that is known to be in smoke is as bad as a detour of this length, so it is taken only as a last resort. */
const DETOUR = 1e6;

export const otherEnd = ({ nodes }: Arc, node: number): number => nodes[0] + nodes[1] - node;

const costOf = (arc: Arc, to: number, shunned: ReadonlySet<number>): number => arc.length / arc.pace + (shunned.has(to) ? DETOUR : 0);

/** From each node, at 1 m/s on the level, by Bellman and Ford's method. */
export function timesToSafety({ nodes, arcs }: Graph, shunned: ReadonlySet<number>): number[] {
  const times = nodes.map(({ isExit }) => (isExit ? 0 : Infinity));
  for (let changed = true; changed;) {
    changed = false;
    for (const arc of arcs) {
      for (const from of arc.nodes) {
        const time = costOf(arc, otherEnd(arc, from), shunned) + times[otherEnd(arc, from)];
        if (time < times[from]) [times[from], changed] = [time, true];
      }
    }
  }
  return times;
}

export class Router {
  readonly #graph: Graph;
  readonly #arcsAt: readonly (readonly Arc[])[];
  readonly #known = new Map<string, number[]>();

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#arcsAt = graph.nodes.map((_, node) => graph.arcs.filter(({ nodes }) => nodes.includes(node)));
  }

  /** The first arc of the best route. */
  next(node: number, shunned: ReadonlySet<number>): Arc {
    const key = [...shunned].sort((a, b) => a - b).join();
    const times = this.#known.get(key) ?? timesToSafety(this.#graph, shunned);
    this.#known.set(key, times);
    const total = (arc: Arc): number => costOf(arc, otherEnd(arc, node), shunned) + times[otherEnd(arc, node)];
    return this.#arcsAt[node].reduce((best, arc) => (total(arc) < total(best) ? arc : best));
  }
}
