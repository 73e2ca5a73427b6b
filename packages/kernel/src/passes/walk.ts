import type { Block, Graph, Node } from '../graph.ts';

/** Visits the nodes of a block and of those inside it, in program order. */
export function forEachNode(block: Block, visit: (node: Node) => void): void {
  const { nodes } = block;
  for (let position = 0; position < nodes.length; position++) {
    const node = nodes[position];
    visit(node);
    if (node.details.body) forEachNode(node.details.body, visit);
  }
}

/** Visits a block, and then those inside it. */
export function forEachBlock(block: Block, visit: (block: Block) => void): void {
  visit(block);
  block.nodes.forEach(({ details }) => details.body && forEachBlock(details.body, visit));
}

/** Whether it is a statement that changes its first operand. */
export const changesVariable = ({ operation }: Node): boolean =>
  operation === 'assign' || operation === 'sumAdd' || operation === 'maximumAdd';

/** The nodes that statements change: variables and totals. */
export function variablesOf({ root }: Graph): Set<Node> {
  const variables = new Set<Node>();
  forEachNode(root, (node) => changesVariable(node) && variables.add(node.operands[0]));
  return variables;
}
