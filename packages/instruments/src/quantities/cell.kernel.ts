// What a quantity of the gas is a function of, and the terms that many of them share. Values are in SI units.
import type { Axis, Bead, QuantityOptions } from '@firemesh/case';
import { AXES } from '@firemesh/grid';
import { centredVelocity, dot, partialDensitiesAt, type SampledCell, type Simulation } from '@firemesh/solver';
import type { Spot } from '../sampling/notes.kernel.ts';
import { Composition } from './composition.kernel.ts';

export interface GasOptions extends QuantityOptions {
  readonly bead?: Bead;
  /** A flux reads 0 on the faces of solids, whose walls know what crosses there. */
  readonly skipsWalls?: boolean;
}

export interface Cell extends SampledCell, GasOptions {
  readonly simulation: Simulation;
  readonly site: Spot;
}

export type Reader = (cell: Cell) => number;

export const density: Reader = ({ gas, site }) => gas.density.get(site);
export const temperature: Reader = ({ gas, site }) => gas.temperature.get(site);
export const viscosity: Reader = ({ gas, site }) => gas.current.viscosity.get(site);
export const centred = ({ gas, site }: Cell): number[] => AXES.map((axis) => centredVelocity(gas.current, site, axis));

export const composition = ({ gas, site }: Cell): Composition => new Composition(gas.model.gases, partialDensitiesAt(gas.current, site));

export const specificHeat: Reader = (cell) => dot(composition(cell).fractions, cell.gas.mixture.specificHeats(temperature(cell)));

export const molecular =
  (property: 'viscosity' | 'conductivity'): Reader =>
  (cell) =>
    cell.gas.mixture.mixed(property, composition(cell).fractions, temperature(cell));

/** VLES keeps only the sum of the two viscosities. */
export const eddyViscosity: Reader = (cell) =>
  cell.gas.model.flow.mode === 'VLES'
    ? Math.max(viscosity(cell) - molecular('viscosity')(cell), 0)
    : cell.gas.current.eddyViscosity!.get(cell.site);

export function alongAxes<Stem extends string>(stem: Stem, reader: (axis: Axis) => Reader): Record<`${Stem}${'X' | 'Y' | 'Z'}`, Reader> {
  return Object.fromEntries(AXES.map((axis) => [`${stem}${'XYZ'[axis]}`, reader(axis)])) as ReturnType<typeof alongAxes<Stem>>;
}
