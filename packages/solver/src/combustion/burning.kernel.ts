// Each cell is a batch reactor, of which a part mixes within the step (FDS Technical Reference Guide, "Turbulent Combustion").
import type { Combustion } from '@firemesh/case';
import { loop, variable, when } from '@firemesh/kernel';
import { weightAt } from '../atmosphere/gravity.kernel.ts';
import { cellAt, type Site } from '../fields.kernel.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { forCells } from '../loops.kernel.ts';
import { dot } from '../species/mixture.kernel.ts';
import { filterWidth, partialDensitiesAt, reactionHeats } from '../state.kernel.ts';
import { lanesWithShelf, type Shelf } from '../workbench.kernel.ts';
import { staysAlight } from './extinction.kernel.ts';
import { burnFast, canReact, madeBy, valuesOf } from './fast.kernel.ts';
import { burnSlowly } from './kinetics.kernel.ts';

/** C_u of the advective mixing time. */
const ADVECTIVE_CONSTANT = 0.4;

/** kg/(m3 s) of each species. */
export const productionRates = ({ model, burningRates, mixture }: Gas, site: Site): number[] =>
  madeBy(
    model.combustion?.reactions ?? [],
    burningRates.map((field) => field.get(site)),
    mixture.count,
  );

/** The shortest of the times (s) of diffusion, subgrid advection and buoyant acceleration across the cell. */
export function mixingTime(gas: Gas, combustion: Combustion, site: Site): number {
  const { flow } = gas.model;
  const width = filterWidth(gas, site);
  const times = [width ** 2 / gas.mixture.transport('diffusivity', gas.temperature.get(site))[combustion.reactions[0].fuel]];
  if (flow.mode !== 'DNS') {
    // C_u width/sqrt(2k/3), with the subgrid energy k that Deardorff's model ties to the viscosity.
    const factor = ADVECTIVE_CONSTANT * flow.deardorffConstant * Math.sqrt(1.5) * width ** 2;
    times.push((factor * gas.density.get(site)) / gas.level(0).viscosity.get(site), Math.sqrt((2 * width) / weightAt(gas, site)));
  }
  return Math.max(combustion.shortestMixingTime, Math.min(combustion.longestMixingTime, ...times));
}

/**
 * Sets the burning rates from level 0. Takes (workbench, step, the longest that the next can be, the radiative fraction of each reaction).
 * `equilibria` has the address of each reverse reaction's table.
 */
export function burningKernel(gas: Gas, combustion: Combustion, equilibria: readonly number[]): PieceKernel {
  const { reactions } = combustion;
  const { chemistrySubsteps, flameRadiation } = gas;

  function burnCell(site: Site, [step, longestNext]: readonly number[], fractions: readonly number[], shelf?: Shelf): void {
    const partials = partialDensitiesAt(gas.level(0), site);
    const [rates, substeps] = [reactions.map(() => variable(0)), variable(0)];
    when(canReact(reactions, partials), () => {
      const temperature = gas.temperature.get(site);
      const reactor = { reactions, partials: partials.map((partial) => variable(partial)), burnt: reactions.map(() => variable(0)) };
      burnFast(reactor);
      if (shelf) substeps.set(burnSlowly(reactor, { combustion, equilibria, temperature, step }, shelf));
      const burnt = valuesOf(reactor.burnt);
      const mixed = 1 - combustion.initialUnmixedFraction * Math.exp(-step / mixingTime(gas, combustion, site));
      const burns = gas.flags.isGas(site) && staysAlight(gas, combustion, site, { partials, temperature, burnt });
      // The rates hold throughout the next step, which must not burn more than is there even if it is longer.
      const frequency = Math.min(mixed / step, 1 / longestNext);
      rates.forEach((rate, index) => rate.set(burns ? frequency * burnt[index] : 0));
    });
    gas.burningRates.forEach((field, index) => field.set(site, rates[index].get()));
    chemistrySubsteps?.set(site, substeps.get());
    flameRadiation?.set(site, Math.max(dot(reactionHeats(gas, site), fractions), 0));
  }

  return gas.kernel(
    'combustion',
    ['integer', 'real', 'real', ...reactions.map(() => 'real' as const)],
    (slab, workbench, step, longestNext, ...fractions) => {
      const steps = [step, longestNext];
      if (!chemistrySubsteps) return forCells(slab, (site) => burnCell(site, steps, fractions));
      const [columns, rows] = slab.shape.cells;
      loop(slab.first, slab.end, (k) =>
        loop(0, rows, (j) =>
          lanesWithShelf(workbench, 0, columns, (i, shelf) => burnCell(cellAt(slab.shape, slab.base, i, j, k), steps, fractions, shelf)),
        ),
      );
    },
    chemistrySubsteps ? 'double' : gas.precision,
  );
}
