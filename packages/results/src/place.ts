import type { Case, Vector } from '@firemesh/case';
import { oneLine } from './text.ts';

/** A point, with the user's mesh that it lies in and that mesh's line. */
export function describePlace({ fileName, meshes }: Case, mesh: number, position: Vector): string {
  const point = position.map((coordinate, axis) => `${'xyz'[axis]} = ${Number(coordinate.toFixed(4))}`).join(', ');
  return `${point} m, in mesh ${(meshes[mesh].cutFrom?.index ?? mesh) + 1} (${oneLine(fileName)}:${meshes[mesh].origin.line})`;
}
