import { type Block, fillColumn, pitchFor } from '@firemesh/engine';
import { coordinatesOf, flare, type GridMesh, isUniform, type Shape, type Side, widthOf } from '@firemesh/grid';
import type { Arena } from '@firemesh/kernel';
import type { SideColumns } from './columns.kernel.ts';

export function fillSides(
  arena: Arena,
  { shape }: GridMesh,
  list: Block,
  columns: SideColumns,
  sides: readonly (Side & { fraction: number })[],
): void {
  fillColumn(arena, list, columns.cell, sides, ({ cell }) => cell);
  fillColumn(arena, list, columns.axis, sides, ({ axis }) => axis);
  fillColumn(arena, list, columns.face, sides, (side) => faceElement(shape, side));
  fillColumn(arena, list, columns.outward, sides, ({ sign }) => sign);
  fillColumn(arena, list, columns.areaPerVolume, sides, ({ cell, axis, sign, fraction }) => {
    if (isUniform(shape)) return fraction / shape.spacing[axis];
    const coordinates = coordinatesOf(shape, cell);
    return (fraction * flare(shape, coordinates, axis, sign)) / widthOf(shape, axis, coordinates[axis]);
  });
}

/** The element of a side's velocity, counted from the start of the x component. */
export const faceElement = (shape: Shape, { cell, axis, sign }: Side): number =>
  axis * pitchFor(shape.length) + (sign > 0 ? cell : cell - shape.strides[axis]);
