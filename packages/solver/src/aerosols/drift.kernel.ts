// Aerosols sink through the gas and move towards the cold. They cross between cells of one size, with the limited downwind
// values of Despres and Lagoutiere (2001), which keep the front of clear air sharp.
import type { Aerosols, Axis } from '@firemesh/case';
import { clamp } from '@firemesh/kernel';
import { gravityAt } from '../atmosphere/gravity.kernel.ts';
import { shifted, type Site } from '../fields.kernel.ts';
import type { Gas, Level, PieceKernel } from '../gas.ts';
import { sweepFaces } from '../loops.kernel.ts';
import { inverseDistance } from '../metrics.kernel.ts';
import { dot } from '../species/mixture.kernel.ts';
import { expansion } from '../species/thermodynamics.kernel.ts';
import { Stage } from '../stage.kernel.ts';
import { Carrier } from './mobility.kernel.ts';

/** The share of a cell that an aerosol may cross in a step, beside what the flow carries it. */
export const MOST_DRIFT = 0.3;

/** kg/(m2 s) of each aerosol through a cell's upper face, and last their enthalpy (W/m2). */
function fluxesAt(gas: Gas, { kinds, settling }: Aerosols, level: Level, step: number, site: Site, axis: Axis): number[] {
  const [lower, upper] = [site, shifted(site, axis)].map((cell) => new Carrier(gas, level, cell));
  const [gradient, limit] = [upper.temperature - lower.temperature, MOST_DRIFT / (step * inverseDistance(site, axis))];
  const pull = settling.gravity ? 0.5 * (gravityAt(gas, site)[axis] + gravityAt(gas, shifted(site, axis))[axis]) : 0;
  const masses = kinds.map((kind) => {
    const [before, after] = [lower, upper].map(
      (carrier) =>
        pull * carrier.relaxationTime(kind) - (settling.heat ? carrier.thermalMobility(kind) * gradient * inverseDistance(site, axis) : 0),
    );
    const velocity = clamp(0.5 * (before + after), -limit, limit);
    const [behind, below, above, beyond] = [-1, 0, 1, 2].map((steps) =>
      level.partialDensities[kind.species].get(shifted(site, axis, steps)),
    );
    const [donor, receiver] = [velocity > 0 ? below : above, velocity > 0 ? above : below];
    const [fromBelow, fromAbove] = [-1, 1].map((steps) => gas.flags.conducts(shifted(site, axis, steps), axis));
    const upstream = (velocity > 0 && fromBelow ? behind : 0) + (velocity <= 0 && fromAbove ? beyond : 0);
    // With this value the donor would go its whole share of the way to what lies upstream, and no further.
    const furthest = upstream + ((donor - upstream) * limit) / Math.max(Math.abs(velocity), 1e-6 * limit);
    return velocity * Math.max(clamp(receiver, Math.min(donor, furthest), Math.max(donor, furthest)), 0);
  });
  const enthalpies = gas.mixture.enthalpies(0.5 * (lower.temperature + upper.temperature));
  return [
    ...masses,
    dot(
      masses,
      kinds.map(({ species }) => enthalpies[species]),
    ),
  ].map((flux) => (gas.flags.conducts(site, axis) ? flux : 0));
}

/** An amount for each tracked species, from those of the aerosols. */
export const amongSpecies = ({ mixture }: Gas, { kinds }: Aerosols, amounts: readonly number[]): number[] =>
  mixture.gasConstants.map((_, species) => amounts[kinds.findIndex((kind) => kind.species === species)] ?? 0);

/** Adds the drift of the state at a level to the stage that starts from it, or else to its divergence. Takes (level, step, scratch). */
export const driftKernel = (gas: Gas, aerosols: Aerosols, use: 'transport' | 'divergence'): PieceKernel =>
  gas.kernel(`aerosol drift ${use}`, ['integer', 'real', 'integer'], (slab, number, step, scratch) => {
    const { from, to, span } = new Stage(gas, number, step);
    const update = (site: Site, outflows: number[]): void => {
      const gains = outflows.map((outflow) => -outflow);
      if (use === 'transport') aerosols.kinds.forEach(({ species }, kind) => to.partialDensities[species].add(site, span * gains[kind]));
      else
        gas.divergence.add(site, expansion(gas, from, site, amongSpecies(gas, aerosols, gains), gains.at(-1)!, gas.expansivity.get(site)));
    };
    sweepFaces(slab, {
      scratch,
      real: gas.real,
      width: aerosols.kinds.length + 1,
      face: (site, axis) => fluxesAt(gas, aerosols, from, step, site, axis),
      plane: (_, sweep) => sweep(update),
    });
  });
