// What crosses a face between two cells of gas. Transport and the divergence both use these fluxes, which is what conserves energy.
import type { Axis } from '@firemesh/case';
import { type Field, inverseDistance, shifted, type Site } from '@firemesh/engine';
import { clamp, sum } from '@firemesh/kernel';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { dot } from '../gas/mixture.kernel.ts';
import { backgroundPressure, partialDensitiesAt } from '../gas/state.kernel.ts';
import { LIMITERS, MONOTONE_LIMITERS } from './limiters.kernel.ts';

/** Two cells, and the velocity (m/s) from the first to the second. */
export interface Face {
  readonly cells: readonly [Site, Site];
  readonly inverseDistance: number;
  readonly velocity: number;
  /** The partial densities that the flow carries through. */
  readonly carried: readonly number[];
  /** K, of what it carries. */
  temperature(): number;
}

const meanOver = ({ cells }: Face, field: Field): number => 0.5 * (field.get(cells[0]) + field.get(cells[1]));

/**
 * Keeps a face's p/T from making a cell colder than the gas round it: what enters the downwind cell is no colder than both cells, and what
 * leaves the upwind cell is warmer than that cell by no more than the gas behind it is colder (the bounds of Sweby, 1984, on one side).
 * The jumps are counted along the axis, and `direction` is the sign of the flow.
 */
const withoutUndershoot = (value: number, [centre, local, upwind]: readonly number[], direction: number): number =>
  centre + clamp(value - centre, Math.min(direction * upwind, 0), Math.max(direction * local, 0));

/**
 * The upper face of a cell, with each species limited by itself, as in FDS. Three species at one temperature would then mix to another,
 * so they are scaled to keep their moles in all, p/T, near the limited value of that sum. The leeway grows with the square of the
 * jumps in temperature: it leaves a flame as FDS has it, and lets no small error feed on itself.
 */
export function limitedFace(gas: Gas, level: GasState, velocityField: Field, site: Site, axis: Axis): Face {
  const { flags, mixture } = gas;
  const limiter = LIMITERS[gas.model.flow.limiter];
  const line = [-1, 0, 1, 2].map((steps) => shifted(site, axis, steps));
  const velocity = velocityField.get(site);
  const forward = velocity > 0;
  const half = forward ? 0.5 : -0.5;
  // Behind a wall there is no upwind jump.
  const fromBelow = forward && flags.conducts(line[0], axis);
  const fromAbove = flags.conducts(line[2], axis) && !forward;
  const stencils = level.partialDensities.map((field) => {
    const [behind, lower, upper, beyond] = line.map((cell) => field.get(cell));
    const upwind = (fromBelow ? lower - behind : 0) + (fromAbove ? beyond - upper : 0);
    const stencil = [forward ? lower : upper, upper - lower, upwind];
    if (gas.model.flow.limiter !== 'mp5') return stencil;
    const toAbove = forward && flags.conducts(line[2], axis);
    const toBelow = flags.conducts(line[0], axis) && !forward;
    return [...stencil, (toAbove ? beyond - upper : 0) + (toBelow ? lower - behind : 0)];
  });
  const limited = ([centre, local, upwind, downwind]: number[]): number => centre + half * limiter(local, upwind, downwind);
  const separate = stencils.map(limited);
  const unbounded = mixture.gasConstant(separate);
  const moles = stencils[0].map((_, part) => mixture.gasConstant(stencils.map((stencil) => stencil[part])));
  // Two species need no leeway, since at one temperature each is a linear function of the other.
  const { pressure, temperature } = gas.model.atmosphere;
  const leeway = (moles[1] ** 2 + moles[2] ** 2) * (temperature / pressure);
  const even = mixture.count > 2 ? clamp(unbounded, limited(moles) - leeway, limited(moles) + leeway) : unbounded;
  const isBounded = mixture.count > 1 && MONOTONE_LIMITERS.includes(gas.model.flow.limiter);
  const pressurePerKelvin = isBounded ? withoutUndershoot(even, moles, half + half) : even;
  const scale = isBounded || mixture.count > 2 ? pressurePerKelvin / unbounded : 1;
  return {
    cells: [line[1], line[2]],
    inverseDistance: inverseDistance(site, axis),
    velocity,
    carried: separate.map((value) => value * scale),
    temperature: () => (0.5 * (backgroundPressure(gas, level, line[1]) + backgroundPressure(gas, level, line[2]))) / pressurePerKelvin,
  };
}

/** A face that carries the upwind cell's state, for seams where the cell size changes. */
export function upwindFace(gas: Gas, level: GasState, cells: readonly [Site, Site], inverseDistance: number, velocity: number): Face {
  const upwind = (field: Field): number => (velocity > 0 ? field.get(cells[0]) : field.get(cells[1]));
  return { cells, inverseDistance, velocity, carried: level.partialDensities.map(upwind), temperature: () => upwind(gas.temperature) };
}

/** -rho D grad Z for each species (kg/(m2 s)). They sum to zero. */
function diffusion(gas: Gas, level: GasState, face: Face): number[] {
  const { mode, schmidt } = gas.model.flow;
  if (gas.mixture.count === 1) return [0];
  const [lower, upper] = face.cells.map((cell) => partialDensitiesAt(level, cell));
  const [lowerDensity, upperDensity] = face.cells.map((cell) => gas.density.get(cell));
  // The jump in mass fraction, times both densities.
  const jumps = lower.map((value, species) => value * upperDensity - upper[species] * lowerDensity);
  if (mode === 'VLES') {
    const viscosities = level.viscosity.get(face.cells[0]) + level.viscosity.get(face.cells[1]);
    const factor = (viscosities * ((0.5 / schmidt) * face.inverseDistance)) / (lowerDensity * upperDensity);
    return jumps.map((jump) => factor * jump);
  }
  const turbulent = gas.model.gases.tracked.map((species) => meanOver(face, level.eddyViscosity!) * (1 / (species.schmidt ?? schmidt)));
  const factor = face.inverseDistance / (lowerDensity * upperDensity);
  const fluxes = gas.mixture
    .transport('diffusivity', meanOver(face, gas.temperature))
    .map((diffusivity, species) => (meanOver(face, gas.density) * diffusivity + turbulent[species]) * factor * jumps[species]);
  // Unequal diffusivities leave a net flux, which a correction velocity takes back.
  const correction = sum(fluxes) / (lowerDensity + upperDensity);
  return fluxes.map((flux, species) => flux - correction * (lower[species] + upper[species]));
}

/** kg/(m2 s) of each species, by advection and diffusion. */
export const speciesFluxes = (gas: Gas, level: GasState, face: Face): number[] =>
  diffusion(gas, level, face).map((flux, species) => flux + face.velocity * face.carried[species]);

/** In VLES mode the conductivity is the viscosity times a constant specific heat over the Prandtl number. */
export function conductivityPerViscosity({ model: { flow }, mixture }: Gas): number {
  return (mixture.gasConstant(mixture.ambientFractions) * flow.gamma) / (flow.gamma - 1) / flow.prandtl;
}

/** W/m2: the sensible enthalpy of the species that cross, and conduction. */
export function energyFlux(gas: Gas, level: GasState, face: Face, fluxes: readonly number[]): number {
  const [field, factor] = gas.model.flow.mode === 'VLES' ? [level.viscosity, conductivityPerViscosity(gas)] : [gas.conductivity!, 1];
  const [lower, upper] = face.cells;
  const conductance = (field.get(lower) + field.get(upper)) * (0.5 * factor * face.inverseDistance);
  return dot(fluxes, gas.mixture.enthalpies(face.temperature())) + conductance * (gas.temperature.get(lower) - gas.temperature.get(upper));
}
