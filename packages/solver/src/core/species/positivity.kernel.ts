// A cell that has sent out or burnt more of a species than it held takes the deficit back from the cells beside it, in proportion to what
// they hold. It pays with as many moles of its own gas, so every species is conserved and no temperature changes.
// The state is at the current level. The predicted one, whose estimate has been used, carries each cell's claims to its neighbours.
import { forCells, forPlane, type PieceKernel, type Reduction, shifted, type Site, volumeAt, volumeWeight } from '@firemesh/engine';
import { loop, sum, when } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { partialDensitiesAt } from '../gas/state.kernel.ts';

/** kg/m3. A partial density that is negative by less is left, as rounding. */
export const NEGLIGIBLE_DEFICIT = 1e-10;
/** kg/m3 that every cell is taken to hold, so that a deficit with no donor beside it moves on until it meets one. */
const LEAST_HOLDING = 1e-14;

const holding = (partialDensity: number): number => Math.max(partialDensity, 0) + LEAST_HOLDING;

const neighboursOf = ({ flags }: Gas, site: Site): { cell: Site; isJoined: boolean }[] =>
  site.shape.axes.flatMap((axis) => {
    const below = shifted(site, axis, -1);
    return [
      { cell: below, isJoined: flags.conducts(below, axis) },
      { cell: shifted(site, axis), isJoined: flags.conducts(site, axis) },
    ];
  });

/** Sums the kg that the gas cells lack. */
export const deficitKernel = (gas: Gas, deficits: Reduction): PieceKernel<object> =>
  gas.kernel({ name: 'species deficit', byBands: true }, (slab) => {
    loop(slab.first, slab.end, (k) =>
      deficits.accumulate(slab, k, 'replace', (accumulate, strip) =>
        forPlane(strip, k, (site) => {
          const lowest = Math.min(...partialDensitiesAt(gas.current, site));
          when(lowest < -NEGLIGIBLE_DEFICIT, () => accumulate(0, gas.flags.volumeFraction(site).times(-lowest * volumeAt(site))));
        }),
      ),
    );
  });

/**
 * Writes each cell's claims. For a species that it lacks, that is the share of their holding that its neighbours must give, as a negative
 * number. For any other it is the mass that it pays for each unit of p/T that it receives.
 */
export const claimingKernel = (gas: Gas): PieceKernel<object> =>
  gas.kernel({ name: 'species claims', byBands: true }, (slab) => {
    const state = gas.current;
    const claims = gas.predicted.partialDensities;
    forCells(slab, (site) => {
      const partials = partialDensitiesAt(state, site);
      const held = partials.map((partial) => Math.max(partial, 0));
      const perMole = 1 / gas.mixture.gasConstant(held);
      partials.forEach((partial, species) => {
        const field = state.partialDensities[species];
        const within = sum(
          neighboursOf(gas, site).map(({ cell, isJoined }) => (isJoined ? holding(field.get(cell)) * volumeWeight(cell) : 0)),
        );
        const lacks = partial < -NEGLIGIBLE_DEFICIT && within > 0;
        const claim = lacks ? (partial * volumeWeight(site)) / within : held[species] * perMole;
        when(gas.flags.isGas(site), () => claims[species].set(site, claim));
      });
    });
  });

/** Meets the claims. A cell reads no state but its own, so the order of the cells does not matter. */
export const repayingKernel = (gas: Gas): PieceKernel<object> =>
  gas.kernel({ name: 'species repayment', byBands: true }, (slab) => {
    const { mixture } = gas;
    const state = gas.current;
    forCells(slab, (site) => {
      const partials = partialDensitiesAt(state, site);
      // What changes hands for a cell's claims: the masses that it receives, less those that it pays.
      const trade = (claims: readonly number[], received: readonly number[]): number[] =>
        received.map((mass, species) => mass - Math.max(claims[species], 0) * mixture.gasConstant(received));
      const ownClaims = partialDensitiesAt(gas.predicted, site);
      const gained = trade(
        ownClaims,
        partials.map((partial, species) => (ownClaims[species] < 0 ? -partial : 0)),
      );
      const lost = neighboursOf(gas, site).map(({ cell, isJoined }) => {
        const claims = partialDensitiesAt(gas.predicted, cell).map((claim) => (isJoined ? claim : 0));
        return trade(
          claims,
          partials.map((partial, species) => Math.max(-claims[species], 0) * holding(partial)),
        );
      });
      when(gas.flags.isGas(site), () =>
        state.partialDensities.forEach((field, species) =>
          field.set(site, partials[species] + gained[species] - sum(lost.map((masses) => masses[species]))),
        ),
      );
    });
  });
