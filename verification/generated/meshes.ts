// The same domain on other meshes.
import type { Dice } from './dice.ts';
import { AXES, LETTERS } from './grid.ts';
import { type Input, type Line, linesOf, numbersOf, withValues } from './input.ts';

/** m: the mean width of a mesh's cells. */
export function spacingOf(mesh: Line, axis: number): number {
  const box = numbersOf(mesh, 'XB');
  return (box[2 * axis + 1] - box[2 * axis]) / numbersOf(mesh, 'IJK')[axis];
}

/** The sides of the box round all meshes. */
export function domainOf(input: Input): number[] {
  const boxes = linesOf(input, 'MESH').map((mesh) => numbersOf(mesh, 'XB'));
  return boxes[0].map((_, side) => (side % 2 ? Math.max : Math.min)(...boxes.map((box) => box[side])));
}

export const isFlat = (input: Input): boolean => numbersOf(linesOf(input, 'MESH')[0], 'IJK')[1] === 1;

/** Whether the cells of two meshes differ in size. */
export function isRefined(input: Input): boolean {
  const [first, ...others] = linesOf(input, 'MESH');
  return others.some((mesh) => Math.abs(spacingOf(mesh, 0) / spacingOf(first, 0) - 1) > 0.01);
}

/** One mesh of the coarsest cells in place of all. */
export function joinMeshes(input: Input): Input {
  const meshes = linesOf(input, 'MESH');
  const XB = domainOf(input);
  const IJK = AXES.map((axis) => Math.round((XB[2 * axis + 1] - XB[2 * axis]) / Math.max(...meshes.map((mesh) => spacingOf(mesh, axis)))));
  return [withValues(meshes[0], { IJK, XB }), ...input.filter(({ group }) => group !== 'MESH')];
}

/** Cuts the first of the coarsest meshes in two, along an axis that is not stretched. Nothing comes of it if there is no such axis. */
export function splitMesh(input: Input, dice: Dice): Input | undefined {
  const [mesh] = linesOf(input, 'MESH').toSorted(
    (a, b) => Math.round(spacingOf(b, 0) / spacingOf(a, 0)) - Math.round(spacingOf(a, 0) / spacingOf(b, 0)),
  );
  const counts = numbersOf(mesh, 'IJK');
  const axis = dice.shuffle(AXES).find((axis) => counts[axis] >= 4 && !mesh.values[`TRN${LETTERS[axis]}_ID`]);
  if (axis === undefined) return undefined;
  const box = numbersOf(mesh, 'XB');
  const line = dice.integer(2, counts[axis] - 2);
  const seam = box[2 * axis] + line * spacingOf(mesh, axis);
  const parts = [
    withValues(mesh, { IJK: counts.with(axis, line), XB: box.with(2 * axis + 1, seam) }),
    withValues(mesh, { IJK: counts.with(axis, counts[axis] - line), XB: box.with(2 * axis, seam) }),
  ];
  return input.flatMap((other) => (other === mesh ? parts : other));
}
