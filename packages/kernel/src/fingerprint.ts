// Tells whether two graphs compile to the same code.
import { createHash } from 'node:crypto';
import { type Block, type Graph, liveNodes } from './graph.ts';

/**
 * A digest of all that the emitter reads: the precision, the parameters, and the live nodes in their order. Nodes are numbered afresh,
 * so values that nothing uses leave no mark.
 */
export function fingerprint(graph: Graph): string {
  const live = liveNodes(graph);
  const positions = new Int32Array(graph.size);
  let count = 0;
  const words: string[] = [graph.precision, graph.parameters.join()];
  const numbers: number[] = [];
  const record = (block: Block): void => {
    for (const node of block.nodes) {
      if (!live[node.id]) continue;
      const { value = 0, factors, access, body } = node.details;
      positions[node.id] = count++;
      words.push(node.type, node.operation);
      numbers.push(value, Number(node.varies), node.operands.length);
      node.operands.forEach(({ id }) => numbers.push(positions[id]));
      if (factors) numbers.push(...factors);
      if (access) {
        words.push(access.element, access.pattern);
        numbers.push(access.offset);
      }
      if (body) record(body);
    }
    words.push('end');
  };
  record(graph.root);
  return createHash('sha256')
    .update(`${words.join(' ')};`)
    .update(Float64Array.from(numbers))
    .digest('base64');
}
