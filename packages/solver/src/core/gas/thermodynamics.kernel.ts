import { forElementsAndSlots, LEVEL, type Level, type PieceKernel, type Site } from '@firemesh/engine';
import { GHOSTS } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import type { GasState } from './fields.ts';
import type { Gas } from './gas.ts';
import { dot } from './mixture.kernel.ts';
import { backgroundPressure, partialDensitiesAt } from './state.kernel.ts';

/** A density this near a limit is left alone, so that clipping a clipped state changes no bit. */
const CLIP_SLACK = 1e-6;

/** Scales the cell's species to bring its density within the limits of &CLIP. */
function clip({ model }: Gas, level: GasState, site: Site): void {
  const { lowest, highest } = model.bounds.density;
  const partials = partialDensitiesAt(level, site);
  const density = sum(partials);
  const raised = lowest !== undefined && density > 0 && density < lowest * (1 - CLIP_SLACK) ? lowest! / density : 1;
  const scale = highest !== undefined && density > highest * (1 + CLIP_SLACK) ? highest! / density : raised;
  level.partialDensities.forEach((field, species) => field.set(site, scale * partials[species]));
}

function setState(gas: Gas, level: GasState, site: Site): void {
  const {
    mixture,
    model: { flow },
  } = gas;
  const partials = partialDensitiesAt(level, site);
  const temperature = backgroundPressure(gas, level, site) / mixture.gasConstant(partials);
  gas.density.set(site, sum(partials));
  gas.temperature.set(site, temperature);
  if (!gas.conductivity) return;
  const specificHeat = dot(partials, mixture.specificHeats(temperature)) / sum(partials);
  const turbulent = level.eddyViscosity!.get(site) * specificHeat * (1 / flow.prandtl);
  gas.conductivity.set(site, mixture.mixed('conductivity', partials, temperature) + turbulent);
}

/** Density, and temperature from p = T sum(rho Z R). */
export const stateKernel = (gas: Gas): PieceKernel<{ level: Level }> =>
  gas.kernel({ name: 'equation of state', byBands: true, parameters: { level: LEVEL } }, (slab, given) => {
    const level = gas.at(given.level);
    const { lowest, highest } = gas.model.bounds.density;
    if ((lowest ?? highest) !== undefined) forElementsAndSlots(slab, GHOSTS, (site) => clip(gas, level, site));
    forElementsAndSlots(slab, 1, (site) => setState(gas, level, site));
  });

/**
 * The growth in volume (1/s) of a cell at constant pressure that gains these masses (kg/(m3 s)) and this energy (W/m3):
 * sum(R m) T/p + (q - sum(h m))/(rho cp T). This is the divergence constraint of the FDS Technical Reference Guide, in flux form.
 */
export function expansion(gas: Gas, level: GasState, site: Site, masses: readonly number[], energy: number, expansivity: number): number {
  const { mixture } = gas;
  const temperature = gas.temperature.get(site);
  const mixing = mixture.gasConstant(masses) / mixture.gasConstant(partialDensitiesAt(level, site));
  return mixing + (energy - dot(masses, mixture.enthalpies(temperature))) * expansivity;
}
