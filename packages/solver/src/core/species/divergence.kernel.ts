// The energy equation, as the divergence that it asks of the velocity.
import { type Accumulate, type PieceKernel, type Site, sweepFaces, volumeWeight } from '@firemesh/engine';
import { REAL, sum } from '@firemesh/kernel';
import { BUDGET, type Budget } from '../budget/budget.ts';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { dot } from '../gas/mixture.kernel.ts';
import { burningRates, energyGain, heatRelease, productionRates, radiativeGain, releaseRates } from '../gas/sources.kernel.ts';
import { LEVEL_PAIR, type LevelPair } from '../gas/stage.kernel.ts';
import { centredVelocity, partialDensitiesAt, profileOf } from '../gas/state.kernel.ts';
import { expansion } from '../gas/thermodynamics.kernel.ts';
import { energyFlux, limitedFace, speciesFluxes } from './fluxes.kernel.ts';

/** u . grad p of the stratified background (W/m3): gas that rises expands and cools. */
function liftingWork(gas: Gas, moving: GasState, site: Site): number {
  const { stratified, gravity } = gas.model.atmosphere;
  return stratified ? centredVelocity(moving, site, 2) * profileOf(gas.ambientDensity, site) * gravity[2] : 0;
}

/**
 * The divergence of the state at one level, carried by the velocity of another, without walls and at constant background pressure.
 * It is the flow through the cell's faces plus the expansion from all that crosses them or is released.
 */
export function divergenceKernel(gas: Gas, budget: Budget): PieceKernel<{ levels: LevelPair; radiativeFraction: number }> {
  const { mixture, flags } = gas;
  return gas.kernel(
    { name: 'divergence', byBands: true, parameters: { levels: LEVEL_PAIR, radiativeFraction: REAL } },
    (slab, { levels, radiativeFraction }) => {
      const state = gas.at(levels.state);
      const moving = gas.at(levels.moving);

      function constrain(site: Site, [swept, energyOutflow, ...outflows]: number[], accumulate: Accumulate): void {
        const partials = partialDensitiesAt(state, site);
        const temperature = gas.temperature.get(site);
        const expansivity = 1 / (dot(partials, mixture.specificHeats(temperature)) * temperature);
        const heats = [heatRelease(gas, site), radiativeGain(gas, site, radiativeFraction), liftingWork(gas, moving, site)];
        const released = releaseRates(gas, site);
        const gained = energyGain(gas, site);
        const masses = productionRates(gas, site).map((produced, species) => produced + released[species] - outflows[species]);
        const divergence = swept + expansion(gas, state, site, masses, sum(heats) + gained - energyOutflow, expansivity);

        const volumeFraction = flags.volumeFraction(site);
        const book = (column: number, rate: number): void => {
          if (!Object.is(rate, 0)) accumulate(column, volumeFraction.times(rate * volumeWeight(site)));
        };
        [BUDGET.heatRelease, BUDGET.radiation, BUDGET.pressureWork].forEach((column, term) => book(column, heats[term]));
        released.forEach((rate, species) => book(BUDGET.released + species, rate));
        book(budget.columns.particles, gained);
        burningRates(gas, site).forEach((rate, reaction) => book(budget.columns.burnt + reaction, rate));
        book(BUDGET.enthalpy, dot(partials, mixture.enthalpies(temperature)));
        gas.divergence.set(site, volumeFraction.times(divergence));
        gas.expansivity.set(site, expansivity);
      }

      sweepFaces(slab, {
        real: gas.real,
        width: mixture.count + 2,
        face(site, axis) {
          const face = limitedFace(gas, state, moving.velocity[axis], site, axis);
          const fluxes = speciesFluxes(gas, state, face);
          return [face.velocity, energyFlux(gas, state, face, fluxes), ...fluxes].map((flux) => flags.aperture(site, axis).times(flux));
        },
        plane: (k, sweep) =>
          budget.rates.accumulate(slab, k, 'replace', (accumulate, strip) =>
            sweep((site, outflows) => constrain(site, outflows, accumulate), strip),
          ),
      });
    },
  );
}
