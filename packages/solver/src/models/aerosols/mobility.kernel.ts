// How a small particle moves through the gas of a cell (FDS Technical Reference Guide, "Aerosol Deposition").
import type { Aerosol } from '@firemesh/case';
import type { Site } from '@firemesh/engine';
import { BOLTZMANN } from '@firemesh/formulas';
import { sum } from '@firemesh/kernel';
import type { GasState } from '../../core/gas/fields.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { partialDensitiesAt } from '../../core/gas/state.kernel.ts';

export const massOf = ({ diameter, density }: Aerosol): number => (Math.PI / 6) * density * diameter ** 3;

/** The gas that carries the particles, with its molecular properties. */
export class Carrier {
  readonly partialDensities: readonly number[];
  readonly density: number;
  readonly temperature: number;
  readonly viscosity: number;
  readonly conductivity: number;
  /** m, by Jennings. The Knudsen number is this over the diameter, as in FDS and its verification; its technical guide has the radius. */
  private readonly freePath: number;

  constructor({ mixture, temperature }: Gas, level: GasState, site: Site) {
    this.partialDensities = partialDensitiesAt(level, site).map((partial) => Math.max(partial, 0));
    this.density = sum(this.partialDensities);
    this.temperature = temperature.get(site);
    this.viscosity = Math.max(mixture.mixed('viscosity', this.partialDensities, this.temperature), 1e-10);
    this.conductivity = Math.max(mixture.mixed('conductivity', this.partialDensities, this.temperature), 1e-10);
    this.freePath =
      this.viscosity * Math.sqrt(Math.PI / (2 * mixture.gasConstant(this.partialDensities) * this.temperature * this.density));
  }

  /** m/s for each newton, by Stokes with Cunningham's slip. */
  mobility({ diameter }: Aerosol): number {
    return this.slip(diameter) / (3 * Math.PI * diameter * this.viscosity);
  }

  /** s: its speed of settling over gravity. */
  relaxationTime(kind: Aerosol): number {
    return massOf(kind) * this.mobility(kind);
  }

  /** m/s for each K/m, towards the cold, by Brock. */
  thermalMobility({ thermalDiameter, conductivity }: Aerosol): number {
    const knudsen = this.freePath / thermalDiameter;
    const ratio = this.conductivity / conductivity;
    const brock =
      (2 * 1.17 * (ratio + 2.2 * knudsen) * this.slip(thermalDiameter)) / ((1 + 3 * 1.146 * knudsen) * (1 + 2 * ratio + 4.4 * knudsen));
    return (brock * this.viscosity) / (this.density * this.temperature);
  }

  /** m/s to a wall with a friction velocity, by diffusion, impaction or inertia (McCoy and Hanratty). */
  turbulentDeposition(kind: Aerosol, friction: number): number {
    const stopping = (kind.density * kind.diameter ** 2 * friction ** 2 * this.density) / (18 * this.viscosity ** 2);
    const schmidt = this.viscosity / (this.density * BOLTZMANN * this.temperature * this.mobility(kind));
    return friction * (stopping < 0.2 ? 0.086 * schmidt ** -0.7 : stopping < 22.9 ? 3.5e-4 * stopping ** 2 : 0.17);
  }

  private slip(diameter: number): number {
    const knudsen = this.freePath / diameter;
    return 1 + knudsen * (1.257 + 0.4 * Math.exp(-1.1 / knudsen));
  }
}
