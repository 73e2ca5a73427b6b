// What the grid is too coarse to hold, and what lies outside it.
import type { Box, Finding, Origin } from '@firemesh/case';
import { BoxTree } from '../box-tree.ts';
import type { Domain } from '../domain.ts';
import { positionOf, widthOf } from '../metrics.ts';
import { vector } from '../shape.ts';
import type { Scene } from './scene.ts';

type Thing = { readonly id: string; readonly origin: Origin; readonly box: Box };

export const nameOf = (group: string, { id }: Pick<Thing, 'id'>): string => (id ? `&${group} '${id}'` : `this &${group}`);

/** m: snapping moves nothing further than this. */
export function widestCell({ meshes }: Domain): number {
  const widths = meshes.flatMap(({ shape }) =>
    shape.axes.flatMap((axis) => Array.from({ length: shape.cells[axis] }, (_, cell) => widthOf(shape, axis, cell))),
  );
  return widths.reduce((widest, width) => Math.max(widest, width));
}

/** One warning for each record: `problem` tells what is wrong with one of its copies, if anything. */
function byRecord<T extends Thing>(
  group: string,
  things: readonly T[],
  problem: (thing: T, index: number) => readonly string[] | undefined,
): Finding[] {
  const records = new Map<Origin, { copies: number; lost: number; first?: T; text?: readonly string[] }>();
  things.forEach((thing, index) => {
    const record = records.get(thing.origin) ?? { copies: 0, lost: 0 };
    records.set(thing.origin, record);
    const text = problem(thing, index);
    record.copies++;
    if (text && record.lost++ === 0) {
      record.first = thing;
      record.text = text;
    }
  });
  return [...records].flatMap(([origin, { copies, lost, first, text }]) => {
    if (!first || !text) return [];
    const subject =
      copies > 1 ? `of the ${copies} copies of this &${group}, ${lost === 1 ? 'one' : `each of ${lost}`}` : nameOf(group, first);
    return { severity: 'warning', origin, message: `${subject} ${text[0]}`, hint: text[1] };
  });
}

export function findLosses({ model, domain, snapped }: Scene): Finding[] {
  const meshes = new BoxTree(model.meshes.map(({ box }) => box));
  const holes = new BoxTree(model.holes.map(({ box }) => box));
  const placed = new Set(snapped.blocks.flatMap((blocks) => blocks.map(({ obstruction }) => obstruction)));
  const patched = new Set(snapped.patches.flatMap((patches) => patches.map(({ vent }) => vent)));
  const isInside = (box: Box): boolean => meshes.touching(box).length > 0;
  /** Whether it is no more than a line on every mesh. */
  const collapses = (box: Box): boolean =>
    meshes.touching(box).every((index) => {
      const mesh = domain.meshes[index];
      const line = (corner: Box['lower'], axis: 0 | 1 | 2): number => Math.round(positionOf(mesh, axis, corner[axis]));
      return mesh.shape.axes.filter((axis) => line(box.lower, axis) === line(box.upper, axis)).length > 1;
    });
  const embedded = new Set(snapped.embedded.map(({ obstruction }) => obstruction));
  const hosts = new Map(snapped.embedded.filter(({ isMissed }) => isMissed).map(({ obstruction, host }) => [obstruction, host]));
  // Copies often run on beyond the meshes by design.
  const inside = new Set(model.obstructions.flatMap(({ origin, box }, index) => (placed.has(index) || isInside(box) ? origin : [])));
  const cuttable = model.holes.length ? model.obstructions.filter(({ permitHole }) => permitHole) : [];
  const solids = new BoxTree(cuttable.map(({ box }) => box));
  // A hole and a solid that lie apart may still meet once they are on the grid.
  const reach = widestCell(domain);
  const widened = ({ lower, upper }: Box): Box => ({
    lower: vector((axis) => lower[axis] - reach),
    upper: vector((axis) => upper[axis] + reach),
  });
  const cutting = new Set(model.holes.flatMap(({ box, origin }) => (solids.touching(widened(box)).length > 0 ? origin : [])));

  return [
    ...byRecord('OBST', model.obstructions, ({ box, origin, permitHole }, index) => {
      const host = model.obstructions[hosts.get(index) ?? -1];
      if (host) {
        const text = `lies within the &OBST of line ${host.origin.line} on the grid, so it is left out with its surfaces, as in FDS`;
        return [text, 'To keep it, set REMOVABLE=F.'];
      }
      if (placed.has(index) || embedded.has(index)) return undefined;
      if (!isInside(box)) return inside.has(origin) ? undefined : ['lies outside every mesh', 'Check its coordinates.'];
      if (permitHole && holes.touching(box).length > 0 && !collapses(box)) return undefined;
      return ['vanishes on the grid: within the meshes it is too thin in two directions', 'Set THICKEN=T, or use smaller cells.'];
    }),
    ...byRecord('HOLE', model.holes, ({ box, origin }) => {
      if (!isInside(box)) return undefined;
      if (collapses(box)) return ['vanishes on the grid: it is too narrow to open a cell', 'Widen it, or use smaller cells.'];
      const isFlat = domain.meshes[0].shape.axes.some((axis) => box.lower[axis] === box.upper[axis]);
      if (isFlat) return ['is flat, so as in FDS it cuts nothing', 'Let it reach past both faces of the obstruction.'];
      return cutting.has(origin)
        ? undefined
        : ['has no effect: it meets no &OBST that permits holes', "To open the edge of the domain, use a &VENT with SURF_ID='OPEN'."];
    }),
    ...byRecord('VENT', model.vents, (_, index) =>
      !patched.has(index) && snapped.ventAreas[index].given > 0
        ? ['vanishes on the grid: it is too narrow to cover the face of a cell', 'Widen it, or use smaller cells.']
        : undefined,
    ),
  ];
}
