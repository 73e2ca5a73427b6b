// Each cell is a batch reactor, of which a part mixes within the step (FDS Technical Reference Guide, "Turbulent Combustion").
import type { Combustion } from '@firemesh/case';
import { cellAt, forCells, type LaneScratch, lanesWithScratch, type PieceKernel, type Site } from '@firemesh/engine';
import { ADDRESS, type Address, clamp, listOf, loop, REAL, variable, when } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { weightAt } from '../../core/gas/gravity.kernel.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { filterWidth, partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { staysAlight } from './extinction.kernel.ts';
import { burnFast, canReact, valuesOf } from './fast.kernel.ts';
import type { CombustionFields } from './fields.ts';
import { burnSlowly } from './kinetics.kernel.ts';
import { reactionHeats } from './sources.kernel.ts';

/** C_u of the advective mixing time. */
const ADVECTIVE_CONSTANT = 0.4;

/** The shortest of the times (s) of diffusion, subgrid advection and buoyant acceleration across the cell. */
export function mixingTime(gas: Gas, combustion: Combustion, site: Site): number {
  const { flow } = gas.model;
  const width = filterWidth(gas, site);
  const times = [width ** 2 / gas.mixture.transport('diffusivity', gas.temperature.get(site))[combustion.reactions[0].fuel]];
  if (flow.mode !== 'DNS') {
    // C_u width/sqrt(2k/3), with the subgrid energy k that Deardorff's model ties to the viscosity.
    const factor = ADVECTIVE_CONSTANT * flow.deardorffConstant * Math.sqrt(1.5) * width ** 2;
    times.push((factor * gas.density.get(site)) / gas.current.viscosity.get(site), Math.sqrt((2 * width) / weightAt(gas, site)));
  }
  return Math.max(combustion.shortestMixingTime, Math.min(combustion.longestMixingTime, ...times));
}

/**
 * The share of a step that the gas which is `mixed` at its end has spent so, on average: the mean of 1 - zeta exp(-t/tau) over its last
 * value. `pace` is the step over tau.
 */
function stayOf({ initialUnmixedFraction }: Combustion, mixed: number, pace: number): number {
  const mean = 1 - (mixed - (1 - initialUnmixedFraction)) / pace;
  return clamp(mean / Math.max(mixed, 1e-30), 0.5, 1);
}

export interface BurningValues {
  /** This thread's room for the matrices of finite rates. */
  readonly laneScratch: Address;
  /** s: the step, and the longest that the next can be. */
  readonly step: number;
  readonly longestNext: number;
  /** By reaction. */
  readonly radiativeFractions: readonly number[];
}

/** Sets the burning rates from the current state. `equilibria` has the address of each reverse reaction's table. */
export function burningKernel(gas: Gas, fields: CombustionFields, equilibria: readonly Address[]): PieceKernel<BurningValues> {
  const { combustion, flameRadiation } = fields;
  const { reactions } = combustion;

  function burnCell(site: Site, { step, longestNext, radiativeFractions }: BurningValues, scratch?: LaneScratch): void {
    const partials = partialDensitiesAt(gas.current, site);
    const rates = reactions.map(() => variable(0));
    const substeps = variable(0);
    when(canReact(reactions, partials), () => {
      const temperature = gas.temperature.get(site);
      const reactor = { reactions, partials: partials.map((partial) => variable(partial)), burnt: reactions.map(() => variable(0)) };
      burnFast(reactor);
      const pace = step / mixingTime(gas, combustion, site);
      const mixed = 1 - combustion.initialUnmixedFraction * Math.exp(-pace);
      if (scratch) {
        const stay = step * stayOf(combustion, mixed, pace);
        substeps.set(burnSlowly(reactor, { combustion, equilibria, temperature, step: stay }, scratch));
      }
      const burnt = valuesOf(reactor.burnt);
      const burns = gas.flags.isGas(site) && staysAlight(gas, combustion, site, { partials, temperature, burnt });
      // The rates hold throughout the next step, which must not burn more than is there even if it is longer.
      const frequency = Math.min(mixed / step, 1 / longestNext);
      rates.forEach((rate, index) => rate.set(burns ? frequency * burnt[index] : 0));
    });
    fields.burningRates.forEach((field, index) => field.set(site, rates[index].get()));
    fields.substeps?.set(site, substeps.get());
    flameRadiation?.set(site, Math.max(dot(reactionHeats(fields, site), radiativeFractions), 0));
  }

  const parameters = { laneScratch: ADDRESS, step: REAL, longestNext: REAL, radiativeFractions: listOf(reactions.length, REAL) };
  return gas.kernel(
    { name: 'combustion', byBands: true, parameters, precision: fields.substeps ? 'double' : gas.precision },
    (slab, given) => {
      if (!fields.substeps) return forCells(slab, (site) => burnCell(site, given));
      const [columns] = slab.shape.cells;
      loop(slab.first, slab.end, (k) =>
        loop(slab.rows.first, slab.rows.end, (j) =>
          lanesWithScratch(given.laneScratch, 0, columns, (i, scratch) => burnCell(cellAt(slab.shape, slab.base, i, j, k), given, scratch)),
        ),
      );
    },
  );
}
