import type { Case } from '@firemesh/case';
import type { Wall } from '@firemesh/grid';

/** Tells the node that a wall is an outlet of, if any. `zoneAt` gives the zone of a cell. */
export function outletFinder({ ventilation, surfaces }: Case): (wall: Wall, zoneAt: (cell: number) => number) => number | undefined {
  const nodes = new Map<number | string, number>();
  ventilation?.nodes.forEach(({ outlet }, node) => {
    for (const key of !outlet ? [] : 'vents' in outlet ? outlet.vents : [`${outlet.zone} ${outlet.other}`]) nodes.set(key, node);
  });
  return ({ vent, surface, cell }, zoneAt) => {
    const path = surfaces[surface].leakPath;
    if (!path) return nodes.get(vent);
    const side = path.indexOf(zoneAt(cell));
    return side < 0 ? undefined : nodes.get(`${path[side]} ${path[1 - side]}`);
  };
}
