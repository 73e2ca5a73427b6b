// The fuel that obstructions which burn away hold, from their boxes as the user gave them: no grid has a say in it.
import { type Box, type Case, type Obstruction, without } from '@firemesh/case';
import { BoxTree } from './box-tree.ts';
import { AXES } from './shape.ts';

const volumeOf = ({ lower, upper }: Box): number => (upper[0] - lower[0]) * (upper[1] - lower[1]) * (upper[2] - lower[2]);

const totalVolume = (boxes: readonly Box[]): number => boxes.reduce((total, box) => total + volumeOf(box), 0);

const less = (boxes: readonly Box[], others: readonly Box[]): readonly Box[] =>
  others.reduce((rest, other) => rest.flatMap((box) => without(box, other, AXES)), boxes);

/** Whether two boxes have more in common than round-off. */
export const sharesVolume = (a: Box, b: Box): boolean =>
  AXES.every((axis) => Math.min(a.upper[axis], b.upper[axis]) - Math.max(a.lower[axis], b.lower[axis]) > 1e-9);

/** Whether the surfaces of one obstruction cover those of another: the later does, unless it has OVERLAY=F. */
export const covers = ({ obstructions }: Case, one: number, other: number): boolean =>
  one > other ? obstructions[one].overlay : one < other && !obstructions[other].overlay;

/** Whether an obstruction is there at every moment at which another is. */
export const outlasts = ({ switch: own }: Obstruction, { switch: other }: Obstruction): boolean =>
  !own || (own.kind === other?.kind && own.index === other.index);

/**
 * Gives the m3 of an obstruction that lie in the meshes, outside the holes that are always open, and outside the obstructions that
 * `takesOver` says hold the common part.
 */
export function volumeFinder(model: Case, takesOver: (one: number, other: number) => boolean): (obstruction: number) => number {
  const meshes = model.meshes.map(({ box }) => box);
  const holes = model.holes.filter((hole) => !hole.switch).map(({ box }) => box);
  const solids = model.obstructions.map(({ box }) => box);
  const [meshTree, holeTree, solidTree] = [meshes, holes, solids].map((boxes) => new BoxTree(boxes));
  return (index) => {
    const { box, permitHole } = model.obstructions[index];
    const covering = solidTree.touching(box).filter((other) => takesOver(other, index));
    const piercing = permitHole ? holeTree.touching(box) : [];
    const own = less([box], [...covering.map((other) => solids[other]), ...piercing.map((hole) => holes[hole])]);
    const around = meshTree.touching(box).map((mesh) => meshes[mesh]);
    return totalVolume(own) - totalVolume(less(own, around));
  };
}
