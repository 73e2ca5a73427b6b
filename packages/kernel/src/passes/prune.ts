import { type Graph, liveNodes } from '../graph.ts';
import { forEachBlock } from './walk.ts';

/** Drops the values that no statement needs. */
export function prune(graph: Graph): void {
  const live = liveNodes(graph);
  forEachBlock(graph.root, (block) => (block.nodes = block.nodes.filter(({ id }) => live[id])));
}
