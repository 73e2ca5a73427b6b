// The areas of shapes that are carved from many small obstructions: their true surface, against its steps on the grid.
import type { Case, Obstruction, Vector } from '@firemesh/case';
import type { Areas } from './areas.ts';
import type { Domain } from './domain.ts';
import { areaOf } from './metrics.ts';
import { forEachCell, SIGNS } from './shape.ts';
import type { SnappedBlock } from './snapped.ts';

type Parts = NonNullable<Obstruction['trueAreas']>;

/** Gives the faces that make up one part of a shape's surface the same Areas, summed over all meshes. */
export function shareCarvedAreas(
  model: Case,
  domain: Domain,
  blocks: readonly (readonly SnappedBlock[])[],
  obstructionAreas: Areas[],
): void {
  const byShape = new Map<string, Areas[]>();
  const keyOf = ({ origin }: Obstruction): string => `${origin.file} ${origin.line} ${origin.column}`;
  const byFace = (parts: Parts): Areas[] => {
    const areas = parts.map(({ area }) => ({ given: area, snapped: 0 }));
    return Array.from({ length: 6 }, (_, face) => areas[parts.findIndex(({ faces }) => faces.includes(face))]);
  };
  model.obstructions.forEach((obstruction, index) => {
    if (!obstruction.trueAreas) return;
    const key = keyOf(obstruction);
    if (!byShape.has(key)) byShape.set(key, byFace(obstruction.trueAreas));
    byShape.get(key)!.forEach((areas, face) => void (obstructionAreas[6 * index + face] = areas));
  });
  if (byShape.size === 0) return;

  for (const { index, shape, tiles } of domain.meshes) {
    const owns = (...cell: Vector): boolean =>
      tiles?.some(({ lower, upper }) => cell.every((place, axis) => place >= lower[axis] && place < upper[axis])) ?? true;
    const members = new Map<Areas, SnappedBlock[]>();
    for (const block of blocks[index].filter(({ obstruction }) => model.obstructions[obstruction].trueAreas)) {
      const first = obstructionAreas[6 * block.obstruction];
      if (!members.has(first)) members.set(first, []);
      members.get(first)!.push(block);
    }
    for (const group of members.values()) {
      const filled = new Set<number>();
      for (const { lower, upper } of group) forEachCell(shape, lower, upper, (cell) => void filled.add(cell));
      const counted = new Set<number>();
      // A face counts on the mesh that holds the gas in front of it; there a block beyond a seam is a sheet.
      for (const { lower, upper, obstruction } of group) {
        for (const axis of shape.axes) {
          for (const sign of SIGNS) {
            const layer = sign > 0 ? upper[axis] : lower[axis] - 1;
            if (layer < 0 || layer >= shape.cells[axis]) continue;
            const face = 2 * axis + Number(sign > 0);
            const from = lower.with(axis, layer) as unknown as Vector;
            const to = upper.with(axis, layer + 1) as unknown as Vector;
            forEachCell(shape, from, to, (cell, i, j, k) => {
              if (filled.has(cell) || counted.has(6 * cell + face) || !owns(i, j, k)) return;
              counted.add(6 * cell + face);
              obstructionAreas[6 * obstruction + face].snapped += areaOf(shape, [i, j, k], axis, sign > 0 ? -1 : 1);
            });
          }
        }
      }
    }
  }
}
