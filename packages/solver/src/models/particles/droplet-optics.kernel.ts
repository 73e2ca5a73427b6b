// The cross sections of droplets, from a table of Mie's efficiencies.
import type { Droplet } from '@firemesh/case';
import { type Address, reals, toInteger } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { meanEfficiencies } from '../transfers/mie.ts';

/** The table has equal steps in the fourth root of the radius, up to this one (m). A row holds the two efficiencies. */
const LARGEST = 0.004;
const ROWS = 64;

/** m2 of one droplet. */
export type CrossSections = Readonly<Record<'absorbing' | 'scattering', number>>;

/** All threads call it together. */
export function storeOptics({ workspace, model }: Gas, { refraction }: Droplet): Address {
  const rowAt = (_: unknown, row: number): number[] => {
    const radius = LARGEST * (Math.max(row, 3) / ROWS) ** 4;
    const { absorption, scattering } = meanEfficiencies(refraction, radius, model.radiation.sourceTemperature);
    return [absorption, scattering];
  };
  return workspace.prepare(() => workspace.arena.store('f64', Array.from({ length: ROWS + 1 }, rowAt).flat()));
}

export function crossSectionsOf(optics: Address, radius: number): CrossSections {
  const row = Math.min(ROWS * Math.sqrt(Math.sqrt(radius * (1 / LARGEST))), ROWS - 1e-9);
  const [absorbing, scattering] = [0, 1].map((column) => {
    const below = reals('f64', optics).get(2 * toInteger(row) + column);
    const above = reals('f64', optics).get(2 * (toInteger(row) + 1) + column);
    return Math.PI * radius ** 2 * (below + (row - Math.floor(row)) * (above - below));
  });
  return { absorbing, scattering };
}
