// Fusion: two operations become one that gives the same bits. A product and a sum never do, since that would round once for twice.
import { type Block, ELEMENT_SIZE, type Graph, type Node } from '../graph.ts';
import type { Operation } from '../operations.ts';
import { forEachBlock, forEachNode } from './walk.ts';

function rewrite(node: Node, operation: Operation, ...operands: Node[]): void {
  node.operation = operation;
  node.operands = operands;
}

function fuseOperands(node: Node): void {
  const { type, operation } = node;
  const [first, second] = node.operands;
  if (type === 'real' && (operation === 'add' || operation === 'sub')) {
    if (second.operation === 'neg') rewrite(node, operation === 'add' ? 'sub' : 'add', first, second.operands[0]);
    else if (operation === 'add' && first.operation === 'neg') rewrite(node, 'sub', second, first.operands[0]);
  } else if (type === 'mask' && operation === 'and') {
    if (first.operation === 'not') {
      rewrite(node, 'andNot', second, first.operands[0]);
    } else if (first.operation === 'has' && second.operation === 'has' && first.operands[0] === second.operands[0]) {
      rewrite(node, 'has', first.operands[0]);
      node.details = { value: first.details.value! | second.details.value! };
    }
  }
}

const isGather = ({ type, operation, details }: Node): boolean =>
  type === 'real' && operation === 'load' && details.access!.pattern === 'scattered';

/** Gathers of neighbouring elements, such as two columns of a table, become partners, so that one load for each lane serves both. */
function pairGathers(block: Block): void {
  const followers = new Map<Node, Node[]>();
  const moved = new Set<Node>();
  let alone: Node[] = [];
  for (const node of block.nodes) {
    if (node.type === 'none' && (node.details.access || node.details.body)) alone = [];
    if (!isGather(node)) continue;
    const { element, offset } = node.details.access!;
    const index = alone.findIndex(({ operands, details: { access } }) => {
      return operands[0] === node.operands[0] && access!.element === element && Math.abs(access!.offset - offset) === ELEMENT_SIZE[element];
    });
    if (index < 0) {
      alone.push(node);
      continue;
    }
    const [earlier] = alone.splice(index, 1);
    const pair = earlier.details.access!.offset < offset ? [earlier, node] : [node, earlier];
    pair[0].details = { ...pair[0].details, partner: pair[1] };
    followers.set(earlier, pair);
    moved.add(node);
  }
  if (moved.size > 0) block.nodes = block.nodes.flatMap((node) => (moved.has(node) ? [] : (followers.get(node) ?? node))) as Block['nodes'];
}

/** The graph must hold only values that are needed. Some may be left unneeded. */
export function fuse(graph: Graph): void {
  forEachNode(graph.root, fuseOperands);
  forEachBlock(graph.root, pairGathers);
}
