// Fission: a long body is cut into stages, each of which runs over a strip of vectors before the next begins. A processor cannot look
// far enough ahead to overlap the passes of a long body, and so waits for its chains of operations; those of a short one it overlaps.
import type { Block, Node } from '../graph.ts';
import { changesVariable, forEachNode } from '../passes/walk.ts';

/** Vectors in a strip. */
export const STRIP = 8;
/** The scratch has a column of one strip for each vector that passes from stage to stage. */
export const MOST_COLUMNS = 256;

/** The operations that a stage should have. */
const STAGE_WORK = 65;
/** How far a cut may lie from its even place, in stages, and what one stage of distance, squared, costs in vectors that cross it. */
const LEEWAY = 0.45;
const COST_OF_DISTANCE = 20;

type Nodes = Block['nodes'];

export interface Stage {
  readonly nodes: Nodes;
  /** Nodes of earlier stages that it computes again, and those that it reads from the scratch. */
  readonly remade: Nodes;
  readonly received: Nodes;
}

export interface Fission {
  readonly stages: readonly Stage[];
  readonly columns: ReadonlyMap<Node, number>;
}

interface Entry {
  readonly position: number;
  /** The operations before it. */
  readonly work: number;
  /** The positions of the nodes that use it, or that hold a block which does. */
  readonly users: number[];
  /** How it reaches a later stage. Variables and other integers cannot. */
  passage: 'remade' | 'scratch' | 'none';
}

/** A load in place is an operand, and a gather takes several instructions. */
function workOf({ type, details: { access } }: Node): number {
  if (type === 'integer' || (type !== 'none' && access?.pattern === 'contiguous')) return 0;
  return access?.pattern === 'scattered' ? 3 : 1;
}

function survey(nodes: Nodes, isLasting: (load: Node) => boolean): { entries: Map<Node, Entry>; work: number } {
  const entries = new Map<Node, Entry>();
  let work = 0;
  let position = 0;
  const note = (node: Node): void => {
    for (const operand of node.operands) entries.get(operand)?.users.push(position);
    const variable = changesVariable(node) && entries.get(node.operands[0]);
    if (variable) variable.passage = 'none';
    work += workOf(node);
  };
  for (; position < nodes.length; position++) {
    const node = nodes[position];
    const { type, operation, operands, details } = node;
    const isCheap = operation === 'counter' || operation === 'lane' || operation === 'sum' || isLasting(node);
    const isRemade = isCheap && operands.every((operand) => (entries.get(operand)?.passage ?? 'remade') === 'remade');
    entries.set(node, {
      position,
      work,
      users: [],
      passage: isRemade ? 'remade' : type === 'real' || type === 'mask' ? 'scratch' : 'none',
    });
    note(node);
    if (details.body) forEachNode(details.body, note);
  }
  return { entries, work };
}

/** For a cut before each node: the vectors that would cross it, or infinity if it would part what must stay together. */
function costsOfCuts(entries: Map<Node, Entry>): Float64Array {
  const costs = new Float64Array(entries.size);
  const add = (first: number, last: number, cost: number): void => {
    for (let cut = first + 1; cut <= last; cut++) costs[cut] += cost;
  };
  const latestAdditions = new Map<Node, number>();
  for (const [{ operation, operands, details }, { position, users, passage }] of entries) {
    if (passage !== 'remade') add(position, users.at(-1) ?? position, passage === 'scratch' ? 1 : Infinity);
    if (details.partner) add(position, entries.get(details.partner)!.position, Infinity);
    if (operation !== 'sumAdd' && operation !== 'maximumAdd') continue;
    add(latestAdditions.get(operands[0]) ?? position, position, Infinity);
    latestAdditions.set(operands[0], position);
  }
  return costs;
}

/** The stages of a body, unless it is best left whole. A load that is lasting may be made again at any of its uses. */
export function split({ nodes }: Block, isLasting: (load: Node) => boolean): Fission | undefined {
  if (nodes.length < STAGE_WORK) return undefined;
  const { entries, work } = survey(nodes, isLasting);
  const count = Math.round(work / STAGE_WORK);
  const costs = costsOfCuts(entries);
  const cuts = Array.from({ length: count }, () => ({ position: 0, cost: Infinity }));
  for (const { position, work: before } of entries.values()) {
    const place = (before * count) / work;
    const stage = Math.round(place);
    const cost = costs[position] + COST_OF_DISTANCE * (place - stage) ** 2;
    if (stage > 0 && stage < count && Math.abs(place - stage) < LEEWAY && cost < cuts[stage].cost) cuts[stage] = { position, cost };
  }
  const starts = [...new Set(cuts.map(({ position }) => position))];
  if (starts.length < 2) return undefined;

  const columns = new Map<Node, number>();
  const stages = starts.map((start, index): Stage => {
    const end = starts[index + 1] ?? nodes.length;
    const isInStage = (position: number): boolean => position >= start && position < end;
    const stage: Stage = { nodes: nodes.slice(start, end), remade: [], received: [] };
    for (let position = 0; position < start; position++) {
      const node = nodes[position];
      const { users, passage } = entries.get(node)!;
      if (passage === 'remade' && (node.type === 'integer' || users.some(isInStage))) stage.remade.push(node);
      if (passage !== 'scratch' || !users.some(isInStage)) continue;
      stage.received.push(node);
      if (!columns.has(node)) columns.set(node, columns.size);
    }
    return stage;
  });
  return columns.size <= MOST_COLUMNS ? { stages, columns } : undefined;
}
