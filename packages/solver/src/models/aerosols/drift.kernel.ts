// Aerosols sink through the gas and move towards the cold. They cross between cells of one size with the limited downwind
// values of Despres and Lagoutiere (2001), which keep the front of clear air sharp.
import type { Aerosol, Aerosols, Axis } from '@firemesh/case';
import { inverseDistance, LEVEL, type Level, type PieceKernel, shifted, type Site, type Slab, sweepFaces } from '@firemesh/engine';
import { clamp, REAL, sum } from '@firemesh/kernel';
import type { GasState } from '../../core/gas/fields.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { gravityAt } from '../../core/gas/gravity.kernel.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import type { OpenFace, SeamFace } from '../../core/gas/source-terms.ts';
import { STAGE, type StageValues, statesOf } from '../../core/gas/stage.kernel.ts';
import { expansion } from '../../core/gas/thermodynamics.kernel.ts';
import { Carrier } from './mobility.kernel.ts';

/** The share of a cell that an aerosol may cross in a step, beside what the flow carries it. */
export const MOST_DRIFT = 0.3;

/** m/s between two cells, for the pull of gravity (m/s2) and the gradient of temperature (K/m) from the first to the second. */
const speedOf = ({ settling }: Aerosols, kind: Aerosol, carriers: readonly Carrier[], pull: number, gradient: number): number =>
  0.5 *
  sum(
    carriers.map(
      (carrier) =>
        (settling.gravity ? pull * carrier.relaxationTime(kind) : 0) - (settling.heat ? carrier.thermalMobility(kind) * gradient : 0),
    ),
  );

/** kg/(m2 s) of each aerosol through a cell's upper face, and last their enthalpy (W/m2). */
function fluxesAt(gas: Gas, aerosols: Aerosols, level: GasState, step: number, site: Site, axis: Axis): number[] {
  const { kinds } = aerosols;
  const [lower, upper] = [site, shifted(site, axis)].map((cell) => new Carrier(gas, level, cell));
  const gradient = (upper.temperature - lower.temperature) * inverseDistance(site, axis);
  const limit = MOST_DRIFT / (step * inverseDistance(site, axis));
  const pull = 0.5 * (gravityAt(gas, site)[axis] + gravityAt(gas, shifted(site, axis))[axis]);
  const masses = kinds.map((kind) => {
    const velocity = clamp(speedOf(aerosols, kind, [lower, upper], pull, gradient), -limit, limit);
    const [behind, below, above, beyond] = [-1, 0, 1, 2].map((steps) =>
      level.partialDensities[kind.species].get(shifted(site, axis, steps)),
    );
    const donor = velocity > 0 ? below : above;
    const receiver = velocity > 0 ? above : below;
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
  ].map((flux) => gas.flags.aperture(site, axis).times(flux));
}

/** An amount for each tracked species, from those of the aerosols. */
export const amongSpecies = ({ mixture }: Gas, { kinds }: Aerosols, amounts: readonly number[]): number[] =>
  mixture.gasConstants.map((_, species) => amounts[kinds.findIndex((kind) => kind.species === species)] ?? 0);

/** kg/(m2 s) of each tracked species that drift out of a cell through a face where the cell size changes, with the upwind value. */
export function driftAcross(gas: Gas, aerosols: Aerosols, level: GasState, face: SeamFace, step?: number): number[] {
  const { gases, atmosphere } = gas.model;
  if (!aerosols.settling.gravity && !aerosols.settling.heat) return gases.tracked.map(() => 0);
  const [own, other] = face.cells.map((cell) => new Carrier(gas, level, cell));
  // Both sides must find the same flux, and their centres differ in x: so what varies along x counts at its strongest.
  const gravity = gravityAt(gas, face.cells[0]).map((pull, axis) =>
    atmosphere.varyingGravity?.[axis].alongX ? atmosphere.gravity[axis] : pull,
  );
  const gradient = (other.temperature - own.temperature) * face.inverseDistance;
  const fluxes = aerosols.kinds.map((kind) => {
    const free = speedOf(aerosols, kind, [own, other], face.along(gravity), gradient);
    const limit = step === undefined ? 1e30 : MOST_DRIFT / (step * face.inverseDistance);
    return clamp(free, -limit, limit) * (free > 0 ? own.partialDensities[kind.species] : other.partialDensities[kind.species]);
  });
  return amongSpecies(gas, aerosols, fluxes);
}

/** m/s at which each tracked species sinks into a cell through an opening. No heat is conducted there, so none drifts towards the cold. */
export function settlingInto(gas: Gas, aerosols: Aerosols, level: GasState, face: OpenFace, step: number): number[] {
  const carrier = new Carrier(gas, level, face.site);
  const pull = face.inward(gravityAt(gas, face.site));
  const limit = MOST_DRIFT / (step * face.areaPerVolume);
  const speeds = aerosols.kinds.map((kind) => clamp(pull * carrier.relaxationTime(kind), -limit, limit));
  return amongSpecies(gas, aerosols, speeds);
}

/** Gives `use` what each cell gains by the drift of a state: kg/(m3 s) of each aerosol, and last W/m3. */
function forDrifts(
  gas: Gas,
  aerosols: Aerosols,
  slab: Slab,
  state: GasState,
  step: number,
  use: (site: Site, gains: number[]) => void,
): void {
  sweepFaces(slab, {
    real: gas.real,
    width: aerosols.kinds.length + 1,
    face: (site, axis) => fluxesAt(gas, aerosols, state, step, site, axis),
    plane: (_, sweep) =>
      sweep((site, outflows) =>
        use(
          site,
          outflows.map((outflow) => -outflow),
        ),
      ),
  });
}

export const driftKernel = (gas: Gas, aerosols: Aerosols): PieceKernel<{ stage: StageValues }> =>
  gas.kernel({ name: 'aerosol drift', byBands: true, parameters: { stage: STAGE } }, (slab, { stage }) => {
    const { from, to, span, step } = statesOf(gas, stage);
    forDrifts(gas, aerosols, slab, from, step, (site, gains) =>
      aerosols.kinds.forEach(({ species }, kind) => to.partialDensities[species].add(site, span * gains[kind])),
    );
  });

/** Adds the drift of the state at a level to its divergence. */
export const driftExpansionKernel = (gas: Gas, aerosols: Aerosols): PieceKernel<{ level: Level; step: number }> =>
  gas.kernel({ name: 'divergence of aerosol drift', byBands: true, parameters: { level: LEVEL, step: REAL } }, (slab, { level, step }) => {
    const state = gas.at(level);
    forDrifts(gas, aerosols, slab, state, step, (site, gains) =>
      gas.divergence.add(site, expansion(gas, state, site, amongSpecies(gas, aerosols, gains), gains.at(-1)!, gas.expansivity.get(site))),
    );
  });
