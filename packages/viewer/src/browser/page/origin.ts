// Graphics cards hold places in 32 bits, which at map coordinates would move them by decimetres. The page counts from a near origin.
import type { Box, Scene } from '@firemesh/readers/scene';

/** m. The origin is a multiple of this, so that for most scenes it is the input's own. */
const ORIGIN_STEP = 1000;

export const originOf = ({ meshes }: Scene): number[] =>
  [0, 1, 2].map((axis) => ORIGIN_STEP * Math.trunc((meshes[0]?.lines[axis][0] ?? 0) / ORIGIN_STEP));

export function moveLines<Grid extends { readonly lines: readonly (readonly number[])[] }>(grid: Grid, origin: readonly number[]): Grid {
  return { ...grid, lines: grid.lines.map((along, axis) => along.map((line) => line - origin[axis])) };
}

export function moveScene(scene: Scene, origin: readonly number[]): Scene {
  const move = <Item extends { readonly box: Box }>(item: Item): Item => ({
    ...item,
    box: item.box.map((at, end) => at - origin[end >> 1]),
  });
  return {
    ...scene,
    meshes: scene.meshes.map((mesh) => ({
      ...moveLines(mesh, origin),
      blocks: mesh.blocks.map(move),
      vents: mesh.vents.map(move),
      circles: mesh.circles.map(move),
    })),
    devices: scene.devices.map((device) => ({ ...device, position: device.position.map((at, axis) => at - origin[axis]) })),
    rooms: scene.rooms.map(move),
  };
}
