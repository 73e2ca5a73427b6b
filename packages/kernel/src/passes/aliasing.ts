// Which loads a store may change. Two pointers may point anywhere, since a caller may give one array as both source and target.
import type { Graph, Node } from '../graph.ts';
import { forEachBlock, forEachNode } from './walk.ts';

/** Bytes: eight lanes of f64. */
const WIDEST_ACCESS = 64;

/** Whether two accesses may touch the same element in one pass. */
export function mayOverlap(first: Node, second: Node): boolean {
  const one = first.details.access!;
  const other = second.details.access!;
  return first.operands[0] !== second.operands[0] || one.pattern === 'scattered' || Math.abs(one.offset - other.offset) < WIDEST_ACCESS;
}

/** The loads whose memory is sure to hold their value up to their last use, with no loop or branch between. */
export function lastingLoads(graph: Graph): Set<Node> {
  const lastUses = new Int32Array(graph.size);
  const positions = new Int32Array(graph.size);
  let position = 0;
  forEachNode(graph.root, (node) => {
    positions[node.id] = ++position;
    for (const operand of node.operands) lastUses[operand.id] = position;
  });
  const lasting = new Set<Node>();
  forEachBlock(graph.root, ({ nodes }) => {
    let open: Node[] = [];
    for (const node of nodes) {
      if (node.operation === 'load') {
        lasting.add(node);
        open.push(node);
      } else if (node.type === 'none' && (node.details.body || node.details.access)) {
        open = open.filter((load) => lastUses[load.id] >= positions[node.id]);
        for (const load of open) if (node.details.body || mayOverlap(load, node)) lasting.delete(load);
      }
    }
  });
  return lasting;
}
