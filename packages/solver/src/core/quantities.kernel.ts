// How a model gives its output quantities: see docs/adding-a-model.md. Each is in the unit that FDS prints.
import type { Case, Gases, QuantityOptions, SpeciesChoice } from '@firemesh/case';
import type { Place, Site } from '@firemesh/engine';
import type { GridMesh } from '@firemesh/grid';
import { type Address, sum } from '@firemesh/kernel';
import type { Gas } from './gas/gas.ts';
import type { WallColumns } from './walls/columns.kernel.ts';
import type { WallGroup, WallList } from './walls/lists.ts';

/** A cell of gas, with the options of the quantity that is read in it. */
export interface SampledCell extends QuantityOptions {
  readonly gas: Gas;
  readonly site: Site;
  /** s of flow time: the step that has led to this moment. */
  readonly step: number;
  /** The reaction's, at this moment. */
  readonly radiativeFraction: number;
}

/** What all walls of a surface have in common at one moment. */
export interface SurfaceState {
  readonly emissivity: number;
  /** W/m2 that fall on it beside the radiation field's. */
  readonly extraRadiation: number;
  /** 1 on a solid; 0 on an opening or a mirror, where the "wall" is the gas itself. */
  readonly solid: number;
  /** 1 if it conducts, else 0. */
  readonly conducts: number;
  /** m */
  readonly roughness: number;
}

/** A wall, with the options of the quantity that is read on it. */
export interface SampledWall extends QuantityOptions, SurfaceState {
  readonly gas: Gas;
  readonly columns: WallColumns;
  readonly item: Place;
  /** The cell of gas in front of it. Only the axes and strides of its shape are true. */
  readonly cell: Site;
}

/** Chosen walls of one group: the entries from `first` up to `end` of a table of i32 walls, and of their f64 values. */
export interface WallRun {
  readonly mesh: GridMesh;
  readonly list: WallList;
  readonly group: WallGroup;
  readonly walls: Address;
  readonly values: Address;
  readonly first: number;
  readonly end: number;
  /** The address of their f64 areas (m2). */
  areas(): Address;
}

/** For a leader: writes the values of a run. */
export type WallFiller = (run: WallRun) => void;

/** A quantity of walls that an output asks for, and the means to find it. */
export interface WallRequest {
  readonly gas: Gas;
  readonly options: QuantityOptions;
  /** Runs kernel code on each wall. */
  byFace(read: (wall: SampledWall) => number): WallFiller;
  /** Another quantity, with the same options. */
  fillerOf(name: string): WallFiller;
}

/** `Own` is what it is given of its model. */
export interface CellQuantity<Own extends unknown[]> {
  /** Kernel code. */
  read(cell: SampledCell & { readonly note: number }, ...own: Own): number;
  /** Whether it can be read in ghost cells: it needs only the cell itself, and only fields with halos. Slices are then smooth at seams. */
  readonly spansSeams?: boolean;
  /** For a leader: a number from outside the fields that changes from step to step. `read` gets it as the cell's `note`. */
  note?(...own: Own): number;
}

/** Kernel code for one face; or, for what is no function of the face alone, a `plan` that is made once for each set of options. */
export type WallQuantity<Own extends unknown[]> =
  { read(wall: SampledWall, ...own: Own): number } | { plan(request: WallRequest, ...own: Own): WallFiller };

/** By their names in the case's catalogue. A case may ask for them without having the model: its fields and it are then undefined. */
export interface Quantities<Fields, Instance = unknown> {
  readonly cells?: Readonly<Record<string, CellQuantity<[fields: Fields | undefined, model: Instance | undefined]>>>;
  readonly walls?: Readonly<Record<string, WallQuantity<[fields: Fields | undefined, model: Instance | undefined]>>>;
}

/** The mass fraction of a species in each tracked species; without a choice, of all gas. */
export const sharesOf = ({ tracked }: Gases, species?: SpeciesChoice): number[] =>
  tracked.map(({ composition }, index) =>
    !species ? 1 : species.kind === 'primitive' ? composition[species.index] : Number(index === species.index),
  );

/** Of the tracked species, from their partial densities. */
export function massFractionsOf(partialDensities: readonly number[]): number[] {
  const total = sum(partialDensities);
  return partialDensities.length === 1 ? [1] : partialDensities.map((amount) => amount / total);
}

/** K. That of an opening or a mirror is its cell's. */
export const wallTemperature = ({ gas, columns, item, cell, solid }: SampledWall): number =>
  solid > 0 ? columns.temperature.get(item) : gas.temperature.get(cell);

/** Whether a device, a slice or an output of whole meshes reads a quantity of cells. */
export function isAskedFor({ instruments: { devices, slices, volumes } }: Case, name: string): boolean {
  const quantities = [
    ...devices.flatMap(({ quantity, partner }) => [quantity, partner?.quantity]),
    ...[...slices, ...volumes.smoke].map(({ quantity }) => quantity),
    ...volumes.isosurfaces.flatMap(({ quantity, colouring }) => [quantity, colouring]),
    ...volumes.plot3d,
  ];
  return quantities.some((quantity) => quantity?.name === name || quantity?.options.subject?.name === name);
}
