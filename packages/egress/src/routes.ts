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

/**
 * The nodes on any way from one of `starts` to an exit that passes no node twice: all that smoke could send a person through. With the
 * starts joined to a source, the exits made one sink, and an edge between those two, they are the biconnected block of that edge
 * (Hopcroft and Tarjan).
 */
export function nodesOnWaysOut({ nodes, arcs }: Graph, starts: ReadonlySet<number>): number[] {
  const sink = nodes.length;
  const source = sink + 1;
  const neighbours: number[][] = [...nodes.map(() => []), [], []];
  const edges = [...arcs.map((arc) => arc.nodes), ...[...starts].map((start) => [start, source])];
  for (const [first, second] of edges.map((ends) => ends.map((end) => (nodes[end]?.isExit ? sink : end)))) {
    neighbours[first].push(second);
    neighbours[second].push(first);
  }
  // The search has come to the source from the sink. A node stays in the block if it or one below it leads above its parent.
  const depths = new Map([[sink, 0]]).set(source, 1);
  const lowest = new Map([[source, 1]]);
  const block: number[] = [];
  for (const trail = [source]; trail.length > 0;) {
    const node = trail.at(-1)!;
    const next = neighbours[node].pop();
    if (next === undefined) {
      trail.pop();
      const parent = trail.at(-1);
      if (parent === undefined) break;
      if (lowest.get(node)! >= depths.get(parent)!) block.length = block.lastIndexOf(node);
      else lowest.set(parent, Math.min(lowest.get(parent)!, lowest.get(node)!));
    } else if (depths.has(next)) lowest.set(node, Math.min(lowest.get(node)!, depths.get(next)!));
    else {
      depths.set(next, trail.push(next));
      lowest.set(next, trail.length);
      block.push(next);
    }
  }
  return block;
}

export class Router {
  readonly #graph: Graph;
  readonly #arcsAt: readonly (readonly Arc[])[];
  readonly #known = new Map<string, number[]>();

  constructor(graph: Graph) {
    this.#graph = graph;
    // Of ways that are equally short the first is taken: the widest, and then by the name of its next node.
    this.#arcsAt = graph.nodes.map((_, node) => {
      const beyond = (arc: Arc): string => graph.nodes[otherEnd(arc, node)].id;
      const byName = (a: Arc, b: Arc): number => Number(beyond(a) > beyond(b)) - Number(beyond(a) < beyond(b));
      const own = graph.arcs.filter(({ nodes }) => nodes.includes(node));
      return own.sort((a, b) => b.capacity - a.capacity || byName(a, b) || a.length - b.length || Number(a.isDoor) - Number(b.isDoor));
    });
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
