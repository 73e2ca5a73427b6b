// The wall faces of a mesh are columns, sorted by group and then by plane.
import type { Surface, Switch } from '@firemesh/case';
import type { Block, ListPiece } from '@firemesh/engine';
import type { Address } from '@firemesh/kernel';

/** The walls of one mesh that share a surface and come into being together. */
export interface WallGroup {
  readonly surface: number;
  readonly switch?: Switch;
  /** s: when they came to face the gas, if not at the start. */
  readonly exposedAt?: number;
  /** For open boundaries: the temperature of the gas that enters (K), if not ambient. */
  readonly exteriorTemperature?: number;
  /** The one vent that they all lie on, if it adds something to their flow. */
  readonly vent?: number;
  /** The node of the ducts that they are the outlet of. */
  readonly node?: number;
  /** Whether a spreading fire reaches its walls one by one. */
  readonly spreads: boolean;
  readonly first: number;
  readonly end: number;
  /** The address of the group's first wall in each plane, and of its end: planes + 1 integers. */
  readonly starts: Address;
}

/** The element at `count` is no wall: it has no drag, and stands for the ambient void. Any after it are walls beyond seams. */
export interface WallList extends Block {
  readonly count: number;
  readonly groups: readonly WallGroup[];
}

/** The walls of one group within one of a thread's pieces. */
export interface WallPiece extends ListPiece {
  readonly group: WallGroup;
  readonly surface: Surface;
}
