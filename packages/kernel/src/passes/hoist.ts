// Hoisting: what a loop does not change is computed before it.
import type { Block, Graph, Node, NodeOf } from '../graph.ts';
import type { Operation, ValueType } from '../operations.ts';
import { variablesOf } from './walk.ts';

/** These read memory or a variable, belong to their loop, or may trap. */
const PINNED = new Set<Operation>(['load', 'flags', 'copy', 'counter', 'lane', 'remainder', 'sumResult', 'maximumResult']);

const isLoop = ({ kind }: Block): boolean => kind === 'loop' || kind === 'lanes';
const loopsAround = (block: Block | undefined): number => (block ? Number(isLoop(block)) + loopsAround(block.parent) : 0);

/** The greater it is, the more often a term changes. */
const rankOf = (term: Node): number => 2 * loopsAround(term.block) + Number(term.varies);

/** The block before the outermost loop that computes none of the operands. */
function homeOf(operands: readonly Node[], block: Block): Block {
  let home = block;
  for (let inner = block; inner.parent && !operands.some((operand) => operand.block === inner); inner = inner.parent) {
    if (isLoop(inner)) home = inner.parent;
  }
  return home;
}

/** Moves each value out of the loops that do not change it. Of a sum of integers, such as an address, it moves the terms that it can. */
export function hoist(graph: Graph): void {
  const variables = variablesOf(graph);
  const partialSums = new Map<string, Node>();

  function place(node: Node, block: Block): void {
    if (node.operation === 'sum') splitSum(node, block);
    const isPinned = node.type === 'none' || PINNED.has(node.operation) || node.operands.some((operand) => variables.has(operand));
    node.block = isPinned ? block : homeOf(node.operands, block);
    node.block.nodes.push(node as NodeOf<ValueType>);
  }

  function splitSum(node: Node, block: Block): void {
    const ranks = node.operands.map(rankOf);
    const highest = Math.max(...ranks);
    const slow = <Item>(items: readonly Item[]): Item[] => items.filter((_, position) => ranks[position] < highest);
    const fast = <Item>(items: readonly Item[]): Item[] => items.filter((_, position) => ranks[position] === highest);
    const terms = slow(node.operands);
    const factors = slow(node.details.factors!);
    if (terms.length === 0 || (terms.length === 1 && factors[0] === 1)) return;
    const key = `${terms.map(({ id }) => id)} ${factors}`;
    let partial = partialSums.get(key);
    if (!partial?.block.open) {
      partial = graph.create('integer', 'sum', terms, { value: 0, factors }, block);
      place(partial, block);
      partialSums.set(key, partial);
    }
    node.operands = [partial, ...fast(node.operands)];
    node.details = { value: node.details.value, factors: [1, ...fast(node.details.factors!)] };
  }

  function visit(block: Block): void {
    block.open = true;
    for (const node of block.nodes.splice(0)) {
      if (node.details.body) visit(node.details.body);
      place(node, block);
    }
    block.open = false;
  }

  visit(graph.root);
}
