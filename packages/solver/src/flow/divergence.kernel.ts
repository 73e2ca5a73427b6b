// The energy equation, as the divergence that it asks of the velocity.
import { loop, sum } from '@firemesh/kernel';
import { BUDGET, budgetKinds, laterColumns } from '../budget.ts';
import { productionRates } from '../combustion/burning.kernel.ts';
import type { Site } from '../fields.kernel.ts';
import type { Gas, Level, PieceKernel } from '../gas.ts';
import { forPlane, sweepFaces, tallied, type Tally } from '../loops.kernel.ts';
import { volumeWeight } from '../metrics.kernel.ts';
import { energyFlux, limitedFace, speciesFluxes } from '../species/fluxes.kernel.ts';
import { dot } from '../species/mixture.kernel.ts';
import { expansion } from '../species/thermodynamics.kernel.ts';
import { centredVelocity, heatRelease, partialDensitiesAt, profileOf, radiativeGain, transferredMasses } from '../state.kernel.ts';

/** u . grad p of the stratified background (W/m3): gas that rises expands and cools. */
function liftingWork(gas: Gas, moving: Level, site: Site): number {
  const { stratified, gravity } = gas.model.atmosphere;
  return stratified ? centredVelocity(moving, site, 2) * profileOf(gas.ambientDensity, site) * gravity[2] : 0;
}

/**
 * The divergence of the state at one level, carried by the velocity of another, without walls and at constant background pressure.
 * It is the flow through the cell's faces plus the expansion from all that crosses them or is released.
 * Takes (level of the state, level of the velocity, radiative fraction, scratch, budget).
 */
export function divergenceKernel(gas: Gas): PieceKernel {
  const { mixture, flags } = gas;
  const columns = laterColumns(gas);
  const parameters = ['integer', 'integer', 'real', 'integer', 'integer'] as const;
  return gas.kernel('divergence', parameters, (slab, stateLevel, velocityLevel, radiativeFraction, scratch, budget) => {
    const [state, moving] = [gas.level(stateLevel), gas.level(velocityLevel)];
    const constrain =
      (tally: Tally) =>
      (site: Site, [swept, energyOutflow, ...outflows]: number[]): void => {
        const partials = partialDensitiesAt(state, site);
        const temperature = gas.temperature.get(site);
        const expansivity = 1 / (dot(partials, mixture.specificHeats(temperature)) * temperature);
        const sources = [heatRelease(gas, site), radiativeGain(gas, site, radiativeFraction), liftingWork(gas, moving, site)];
        const [given, gift] = [transferredMasses(gas, site), gas.transfers?.energy.rate.get(site) ?? 0];
        const masses = productionRates(gas, site).map((rate, species) => rate + given[species] - outflows[species]);
        const divergence = swept + expansion(gas, state, site, masses, sum(sources) + gift - energyOutflow, expansivity);
        const weight = volumeWeight(site);
        const inGas = (value: number): number => (flags.isGas(site) ? value : 0);
        [BUDGET.heatRelease, BUDGET.radiation, BUDGET.pressureWork].forEach((column, term) => tally(column, inGas(sources[term] * weight)));
        given.forEach((rate, species) => gas.transfers?.masses[species] && tally(BUDGET.released + species, inGas(rate * weight)));
        if (gas.transfers) tally(columns.particles, inGas(gift * weight));
        gas.burningRates.forEach((field, reaction) => tally(columns.burnt + reaction, inGas(field.get(site) * weight)));
        tally(BUDGET.enthalpy, inGas(dot(partials, mixture.enthalpies(temperature)) * weight));
        gas.divergence.set(site, inGas(divergence));
        gas.expansivity.set(site, expansivity);
      };
    sweepFaces(slab, {
      scratch,
      real: gas.real,
      width: mixture.count + 2,
      face(site, axis) {
        const face = limitedFace(gas, state, moving.velocity[axis], site, axis);
        const fluxes = speciesFluxes(gas, state, face);
        return [face.velocity, energyFlux(gas, state, face, fluxes), ...fluxes].map((flux) => (flags.conducts(site, axis) ? flux : 0));
      },
      plane: (k, sweep) => tallied(budget, budgetKinds(gas), k, (tally) => sweep(constrain(tally))),
    });
  });
}

/** The sum of each partial density over the gas cells of each plane. Takes the address of the rows. */
export const massKernel = (gas: Gas): PieceKernel =>
  gas.kernel('mass', ['integer'], (slab, rows) => {
    loop(slab.first, slab.end, (k) =>
      tallied(rows, Array(gas.mixture.count).fill('sum'), k, (tally) =>
        forPlane(slab, k, (site) => {
          partialDensitiesAt(gas.level(0), site).forEach((value, species) =>
            tally(species, gas.flags.isGas(site) ? value * volumeWeight(site) : 0),
          );
        }),
      ),
    );
  });
