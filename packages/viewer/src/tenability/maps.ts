// The plan of a place, coloured by the time until a limit fails.
import { rowAt, type Scene } from '@firemesh/readers';
import { NEVER, NO_VALUE, type Picture, TOP_LEVEL, UNDECIDED } from '../messages.ts';
import { isLasting } from './places.ts';
import type { Finding } from './sources.ts';
import { SAME_PLACE } from './space.ts';

/** Along one side: more than a printed figure can show. */
const MOST_CELLS = 800;
/** m within which heads are on one level, although some duck under a lintel. */
const LEVEL = 0.3;

function edgesOf(findings: readonly Finding[], axis: number): number[] {
  const lines = new Set<number>();
  for (const { spot } of findings) lines.add(spot.box[2 * axis]).add(spot.box[2 * axis + 1]);
  const edges = [...lines].sort((a, b) => a - b).filter((line, index, all) => !(line - all[index - 1] < SAME_PLACE));
  const step = (edges.at(-1)! - edges[0]) / MOST_CELLS;
  return edges.length > MOST_CELLS ? Array.from({ length: MOST_CELLS + 1 }, (_, line) => edges[0] + line * step) : edges;
}

/** Where spots share a cell, the worst shows. `holds` tells of a finding without a failure whether that can be trusted. */
export function mapOf(scene: Scene, findings: readonly Finding[], range: readonly number[], holds: (finding: Finding) => boolean): Picture {
  const edges = [0, 1].map((axis) => edgesOf(findings, axis));
  const width = edges[0].length - 1;
  const levels = new Uint8Array(width * (edges[1].length - 1)).fill(NO_VALUE);
  for (const finding of findings) {
    const share = Math.min(Math.max((finding.earliest - range[0]) / (range[1] - range[0] || 1), 0), 1);
    const level = finding.earliest < Infinity ? Math.floor(TOP_LEVEL * share) : holds(finding) ? NEVER : UNDECIDED;
    const [left, right, front, back] = [0, 1, 2, 3].map((end) =>
      rowAt(edges[end >> 1], finding.spot.box[end] + (end & 1 ? -SAME_PLACE : SAME_PLACE)),
    );
    for (let j = front; j <= back; j++) for (let i = left; i <= right; i++) levels[j * width + i] = Math.min(levels[j * width + i], level);
  }
  const isLevel = findings.every(({ spot }) => Math.abs(spot.head - findings[0].spot.head) < LEVEL);
  const head = findings.reduce((lowest, { spot }) => Math.min(lowest, spot.head), Infinity);
  const cut = scene.meshes.flatMap(({ blocks }) =>
    blocks.filter((block) => isLevel && isLasting(block) && block.box[4] < head && head < block.box[5]),
  );
  return {
    kind: 'picture',
    axes: ['x', 'y'],
    edges,
    levels: Buffer.from(levels).toString('base64'),
    solids: cut.map(({ box }) => box.slice(0, 4)),
    scale: { label: 'Time until then (s)', range, isReversed: true },
  };
}
