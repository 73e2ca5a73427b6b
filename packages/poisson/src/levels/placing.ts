// Finds room for the lattices of all meshes in one, so that meshes which touch do so there as well.
import type { Axis, Box, Vector } from '@firemesh/case';
import { AXES, vector } from '@firemesh/grid';

/** The most sites that the whole may have for each that a mesh fills. */
const MOST_ROOM = 3;

export interface Block {
  readonly box: Box;
  readonly cells: Vector;
}

export interface Placing {
  readonly cells: Vector;
  /** Of each block's first site. */
  readonly corners: readonly Vector[];
  /** m, the mean over the sites. */
  readonly spacing: Vector;
}

const sitesOf = ([columns, rows, planes]: Vector): number => columns * rows * planes;
const spacingOf = ({ box, cells }: Block, axis: Axis): number => (box.upper[axis] - box.lower[axis]) / cells[axis];

/** Each side of a block stands where the coarsest block would have it, or further on if the blocks before it need the room. */
function placeAlong(blocks: readonly Block[], axis: Axis): { firsts: number[]; count: number } {
  const coarsest = blocks.reduce((most, block) => Math.max(most, spacingOf(block, axis)), 0);
  const sides = blocks
    .flatMap(({ box }, block) => [
      { block, isUpper: true, at: box.upper[axis] },
      { block, isUpper: false, at: box.lower[axis] },
    ])
    // An upper side comes before a lower one that it touches, whatever the round-off.
    .map((side) => ({ ...side, order: side.at - (side.isUpper ? 1e-3 * spacingOf(blocks[side.block], axis) : 0) }))
    .sort((one, other) => one.order - other.order);
  const firsts: number[] = [];
  let count = 0;
  for (const { block, isUpper, at } of sides) {
    if (isUpper) count = Math.max(count, firsts[block] + blocks[block].cells[axis]);
    else firsts[block] = count = Math.max(count, Math.round((at - sides[0].at) / coarsest));
  }
  return { firsts, count };
}

function overlap(blocks: readonly Block[], corners: readonly Vector[], [columns, rows, planes]: Vector): boolean {
  const isTaken = new Uint8Array(columns * rows * planes);
  return blocks.some(({ cells }, block) => {
    const [i, j, k] = corners[block];
    for (let line = 0; line < cells[1] * cells[2]; line++) {
      const start = i + columns * (j + (line % cells[1]) + rows * (k + Math.floor(line / cells[1])));
      if (isTaken.subarray(start, start + cells[0]).includes(1)) return true;
      isTaken.fill(1, start, start + cells[0]);
    }
    return false;
  });
}

/** Nothing, if the blocks overlap or lie too far apart. */
export function placeBlocks(blocks: readonly Block[]): Placing | undefined {
  const along = AXES.map((axis) => placeAlong(blocks, axis));
  const cells = vector((axis) => along[axis].count);
  const corners = blocks.map((_, block) => vector((axis) => along[axis].firsts[block]));
  const filled = blocks.reduce((total, block) => total + sitesOf(block.cells), 0);
  if (sitesOf(cells) > MOST_ROOM * filled || overlap(blocks, corners, cells)) return undefined;
  const spacing = vector((axis) => blocks.reduce((total, block) => total + sitesOf(block.cells) * spacingOf(block, axis), 0) / filled);
  return { cells, corners, spacing };
}
