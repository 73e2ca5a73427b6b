import type { Axis, Box } from '@firemesh/case';
import { AXES, vector } from './shape.ts';

const LEAF_SIZE = 4;

interface Branch extends Box {
  readonly members?: readonly number[];
  readonly halves?: readonly Branch[];
}

const touch = (a: Box, b: Box): boolean => AXES.every((axis) => a.lower[axis] <= b.upper[axis] && b.lower[axis] <= a.upper[axis]);

function grow(boxes: readonly Box[], members: number[]): Branch {
  const lower = vector((axis) => members.reduce((least, member) => Math.min(least, boxes[member].lower[axis]), Infinity));
  const upper = vector((axis) => members.reduce((most, member) => Math.max(most, boxes[member].upper[axis]), -Infinity));
  if (members.length <= LEAF_SIZE) return { lower, upper, members };
  const middle = (member: number, axis: Axis): number => boxes[member].lower[axis] + boxes[member].upper[axis];
  const spreads = vector(
    (axis) =>
      members.reduce((most, member) => Math.max(most, middle(member, axis)), -Infinity) -
      members.reduce((least, member) => Math.min(least, middle(member, axis)), Infinity),
  );
  const widest = Math.max(spreads.indexOf(Math.max(...spreads)), 0) as Axis;
  members.sort((a, b) => middle(a, widest) - middle(b, widest));
  const half = members.length >> 1;
  return { lower, upper, halves: [grow(boxes, members.slice(0, half)), grow(boxes, members.slice(half))] };
}

/** Finds the boxes near a place without looking at all of them, which keeps set-up linear in the number of meshes. */
export class BoxTree {
  private readonly boxes: readonly Box[];
  private readonly root: Branch;

  constructor(boxes: readonly Box[]) {
    this.boxes = boxes;
    this.root = grow(boxes, [...boxes.keys()]);
  }

  /** The indices, ascending, of the boxes that overlap or touch the given one. */
  touching(box: Box): number[] {
    const found: number[] = [];
    const visit = (branch: Branch): void => {
      if (!touch(branch, box)) return;
      branch.halves?.forEach(visit);
      for (const member of branch.members ?? []) if (touch(this.boxes[member], box)) found.push(member);
    };
    visit(this.root);
    return found.sort((a, b) => a - b);
  }
}
