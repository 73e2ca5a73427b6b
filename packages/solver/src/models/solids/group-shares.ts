// How the threads divide the solids. They cost the same in any plane, so each thread takes an equal share of every group of walls.
import type { Surface } from '@firemesh/case';
import type { Division } from '@firemesh/engine';
import { type Address, offsetAddress } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallGroup, WallList } from '../../core/walls/lists.ts';
import type { WallRange } from './wall-range.kernel.ts';

export const SHARES_OF_GROUPS: Division = 'shares of groups';

/** This thread's walls of one group. */
export interface GroupShare {
  readonly mesh: number;
  readonly group: WallGroup;
  readonly surface: Surface;
  readonly walls: WallRange;
}

/** Without those that are empty. `addressOf` gives the address of the rows of a group's solids. */
export function sharesOfGroups(
  { model, workspace }: Gas,
  lists: readonly WallList[],
  addressOf: (group: WallGroup) => Address,
): GroupShare[] {
  return workspace.meshes.flatMap(({ index: mesh }) => {
    const { base, pitch, groups } = lists[mesh];
    return groups.flatMap((group) => {
      const count = group.end - group.first;
      const [first, end] = workspace.share(count).map((offset) => group.first + offset);
      const rows = { base: offsetAddress(addressOf(group), 'f64', -group.first), pitch: count };
      const walls = { list: { base, pitch }, first, end, rows };
      return first < end ? { mesh, group, surface: model.surfaces[group.surface], walls } : [];
    });
  });
}
