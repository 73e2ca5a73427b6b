// An obstruction that lies wholly within an earlier one is left out, surfaces and all (FDS User's Guide, on REMOVABLE).
import type { Case } from '@firemesh/case';
import { BoxTree } from './box-tree.ts';
import { AXES } from './shape.ts';
import type { Embedding, GridBox } from './snapped.ts';

/** An obstruction on the lines of one mesh, which run on beyond its sides so that a seam cannot change what holds what. */
export interface Extent extends GridBox {
  readonly obstruction: number;
}

const holds = (outer: GridBox, inner: GridBox): boolean =>
  AXES.every((axis) => outer.lower[axis] <= inner.lower[axis] && inner.upper[axis] <= outer.upper[axis]);

/** Whether the gas could have told the guest from its host: by a surface that lies flush, or when one of them goes. */
function isMissed({ obstructions }: Case, guest: Extent, host: Extent): boolean {
  const own = obstructions[guest.obstruction];
  const other = obstructions[host.obstruction];
  if (other.switch || other.burnsAway) return true;
  const differs = (face: number): boolean => own.overlay && own.surfaces[face] !== other.surfaces[face];
  return AXES.some(
    (axis) =>
      (guest.lower[axis] === host.lower[axis] && differs(2 * axis)) || (guest.upper[axis] === host.upper[axis] && differs(2 * axis + 1)),
  );
}

/** `extents` are in the order of the input. */
export function findEmbedded(model: Case, extents: readonly Extent[]): Embedding[] {
  const tree = new BoxTree(extents);
  return extents.flatMap((guest, place) => {
    if (!model.obstructions[guest.obstruction].removable) return [];
    const hosts = tree.touching({ lower: guest.lower, upper: guest.lower });
    const host = extents[hosts.find((other) => other < place && holds(extents[other], guest)) ?? -1];
    return host ? { obstruction: guest.obstruction, host: host.obstruction, isMissed: isMissed(model, guest, host) } : [];
  });
}
