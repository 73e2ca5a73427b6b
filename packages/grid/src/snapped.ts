// Obstructions and vents as they lie on the grid, and when they exist.
import type { Axis, Switch, Vector } from '@firemesh/case';
import type { Areas } from './areas.ts';

/** Corners as grid lines: line 0 is the mesh's lower face. Equal ends along one axis make a sheet. */
export interface GridBox {
  readonly lower: Vector;
  readonly upper: Vector;
}

/** An obstruction on one mesh, or a piece of it that holes have left. */
export interface SnappedBlock extends GridBox {
  readonly obstruction: number;
  /** The block exists while each of these switches has the state given. */
  readonly conditions: readonly { readonly switch: Switch; readonly state: boolean }[];
  /** A sheet on the mesh's boundary whose obstruction has its middle there or beyond. */
  readonly outside: boolean;
  /** The switched hole that this block fills. */
  readonly hole?: number;
  /** For a cell of an obstruction that burns away: its number in `Snapped.lumps`, and which of its six sides lie inside the obstruction. */
  readonly lump?: number;
  readonly inner?: readonly boolean[];
}

/** A vent on one mesh, or a row of a circular one. */
export interface Patch extends GridBox {
  readonly vent: number;
  readonly axis: Axis;
}

/** An obstruction that is left out of a mesh because it lies within an earlier one, its host. */
export interface Embedding {
  readonly obstruction: number;
  readonly host: number;
  /** Whether it would have made a difference to the gas. */
  readonly isMissed: boolean;
}

export interface Snapped {
  /** By mesh. */
  readonly blocks: readonly (readonly SnappedBlock[])[];
  readonly patches: readonly (readonly Patch[])[];
  /** Six for each obstruction, in the order of its surfaces. */
  readonly obstructionAreas: readonly Areas[];
  readonly ventAreas: readonly Areas[];
  readonly embedded: readonly Embedding[];
  /** kg of fuel. */
  readonly lumps: readonly number[];
  /** Where the user's meshes are cut: the geometry on those, of which each part has its share. */
  readonly whole?: Snapped;
}

/** The states of the devices and controls that switch things, and for each lump a number that is 0 until it is gone. */
export type SwitchStates = Readonly<Record<Switch['kind'], readonly boolean[]> & { burnt?: ArrayLike<number> }>;

export const isOn = (states: SwitchStates, which?: Switch): boolean => !which || states[which.kind][which.index];

export const exists = (block: SnappedBlock, states: SwitchStates): boolean =>
  block.conditions.every((condition) => isOn(states, condition.switch) === condition.state) && !states.burnt?.[block.lump ?? -1];

export const mayVanish = ({ conditions, lump }: SnappedBlock): boolean => conditions.length > 0 || lump !== undefined;
