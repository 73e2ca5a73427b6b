// What particles add to their cells and walls.
import type { Place, Site } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { type Kernel, sum, when } from '@firemesh/kernel';
import { centredVelocity } from '../../core/gas/state.kernel.ts';
import { excessEmissivePower } from '../radiation/emission.kernel.ts';
import { transfersOf, wettingOf } from '../transfers/fields.ts';
import { type Breed, intoCells, type Particle } from './home.kernel.ts';

/** W/(m2 K): a typical coefficient between a film and the gas. */
const FILM_COEFFICIENT = 20;
/** A solid that exchanges no heat still needs a share of its cell's gas to react with. */
const LEAST_COEFFICIENT = 1e-6;

/** m2: a droplet on a wall is a hemisphere. */
export const footprintOf = (particle: Particle): number => 2 ** (2 / 3) * Math.PI * particle.get('radius') ** 2;

/**
 * About the conductance (W/K) between the gas and all that a particle stands for. The particles of a cell share its gas in this ratio,
 * so that together they cannot take more than it has.
 */
function reachOf({ kind }: Breed, particle: Particle): number {
  const [weight, radius] = [particle.get('weight'), particle.get('radius')];
  if (kind.body) return weight * particle.get('area') * Math.max(particle.get('coefficient'), LEAST_COEFFICIENT);
  const airborne = 0.2 * radius * (2 + 200 * Math.sqrt(radius * particle.get('slip')));
  return weight * (particle.get('side') === 0 ? airborne : FILM_COEFFICIENT * footprintOf(particle));
}

/** m3 of its cell's gas that each real particle has to itself. */
export function roomOf(breed: Breed, particle: Particle, site: Site): number {
  const share = Math.min(reachOf(breed, particle) / (transfersOf(breed.gas)!.reach.get(site) + 1e-300), 1);
  return share / (particle.home.inverseVolume(particle.list('cell')) * (particle.get('weight') + 1e-300)) + 1e-300;
}

/** Runs the body if the particle clings to a wall, with 1 over that wall's area. */
function onWall({ kind, walls }: Breed, particle: Particle, inverseVolume: number, body: (wall: Place, inverseArea: number) => void): void {
  if (kind.onWalls !== 'runs') return;
  when(particle.get('side') !== 0, () => {
    const wall = particle.home.wall(particle.get('wall'));
    body(wall, inverseVolume / walls.areaPerVolume.get(wall));
  });
}

export const pushKernel = (breed: Breed): Kernel =>
  intoCells(breed, 'push', 'pushed', (particle, site, inverseVolume) => {
    const { force, grip } = transfersOf(breed.gas)!;
    AXES.forEach((axis) => force[axis].add(site, particle.list('push')[axis] * inverseVolume));
    grip.add(site, particle.get('grip') * inverseVolume);
  });

export const presenceKernel = (breed: Breed): Kernel =>
  intoCells(breed, 'presence', 'cell', (particle, site, inverseVolume) => {
    const [{ reach, liquid }, { droplet }] = [transfersOf(breed.gas)!, breed.kind];
    const [weight, mass] = [particle.get('weight'), particle.get('weight') * particle.get('mass')];
    reach.add(site, reachOf(breed, particle));
    if (droplet) liquid.add(site, particle.get('side') === 0 ? mass * inverseVolume * (1 / droplet.liquid.density) : 0);
    onWall(breed, particle, inverseVolume, (wall, inverseArea) => {
      const { kinds, cover } = wettingOf(breed.gas)!;
      kinds[breed.kindIndex]?.mass.add(wall, mass * inverseArea);
      if (droplet) cover.add(wall, weight * footprintOf(particle) * inverseArea);
    });
  });

/**
 * Mass that particles give off (kg/(m3 s)) comes with their velocity, and so pushes the gas with m (u_p - u) (FDS Technical Reference
 * Guide, "Particle Transport in the Gas Phase"). What they take from the gas leaves with the gas's own velocity, and pushes nothing.
 */
function pushByMass({ gas }: Breed, particle: Particle, site: Site, rate: number): void {
  const { force, grip } = transfersOf(gas)!;
  for (const axis of site.shape.axes)
    force[axis].add(site, rate * (particle.list('velocity')[axis] - centredVelocity(gas.predicted, site, axis)));
  grip.add(site, rate);
}

/** Its factor is the step, which may be 0. */
export const giftKernel = (breed: Breed): Kernel =>
  intoCells(breed, 'gifts', 'cell', (particle, site, inverseVolume, step) => {
    const { gas, layout, kind } = breed;
    const { masses, energy, absorption, scattering, emission } = transfersOf(gas)!;
    const scale = step > 0 && gas.flags.isGas(site) ? inverseVolume / step : 0;
    particle.list('gifts').forEach((gift, entry) => masses[layout.species[entry]]!.rate.add(site, gift * scale));
    if (layout.species.length) pushByMass(breed, particle, site, scale * sum(particle.list('gifts').map((gift) => Math.max(gift, 0))));
    energy.rate.add(site, particle.get('energy') * scale);
    if (gas.model.radiation.enabled) {
      const absorbing = particle.get('absorbing') * inverseVolume;
      absorption.add(site, absorbing);
      emission.add(site, 4 * absorbing * excessEmissivePower(particle.get('temperature'), gas.model.atmosphere.temperature));
      if (kind.droplet) scattering.add(site, particle.get('scattering') * inverseVolume);
    }
    if (!kind.droplet) return;
    onWall(breed, particle, inverseVolume, (wall, inverseArea) => {
      const flux = particle.get('conducted') * inverseArea;
      wettingOf(gas)!.kinds[breed.kindIndex]!.cooling.add(wall, flux);
      const intercepted = particle.get('weight') * particle.get('radiated') * inverseArea;
      wettingOf(gas)!.filmHeatSink.add(wall, (flux - intercepted) * step);
      wettingOf(gas)!.interceptedRadiation.add(wall, intercepted * step);
    });
  });
