// The passes that both targets share. None changes a bit of any number.
import type { Graph } from '../graph.ts';
import { fuse } from './fuse.ts';
import { hoist } from './hoist.ts';
import { prune } from './prune.ts';
import { schedule } from './schedule.ts';

const PASSES = [prune, fuse, prune, hoist, schedule];

export function optimise(graph: Graph): Graph {
  for (const pass of PASSES) pass(graph);
  return graph;
}
