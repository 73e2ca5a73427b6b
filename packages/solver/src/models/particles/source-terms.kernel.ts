// What particles add to their cells and walls.
import type { PassKernel, Place, Site } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { REAL, sum, when } from '@firemesh/kernel';
import { centredVelocity } from '../../core/gas/state.kernel.ts';
import { excessEmissivePower } from '../radiation/emission.kernel.ts';
import { transfersOf, wettingOf } from '../transfers/fields.ts';
import type { ParticleClass } from './particle-class.ts';
import { intoCells, type OwnedParticles, type Particle } from './particle.kernel.ts';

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
function conductanceOf({ kind }: ParticleClass, particle: Particle): number {
  const weight = particle.get('weight');
  if (kind.body) return weight * particle.get('area') * Math.max(particle.get('coefficient'), LEAST_COEFFICIENT);
  // 2 pi k r Nu, with Ranz and Marshall's Nusselt number and round figures for air.
  const radius = particle.get('radius');
  const airborne = 0.2 * radius * (2 + 200 * Math.sqrt(radius * particle.get('slip')));
  return weight * (particle.get('side') === 0 ? airborne : FILM_COEFFICIENT * footprintOf(particle));
}

/** m3 of its cell's gas that each real particle has to itself. */
export function gasVolumeOf(particleClass: ParticleClass, particle: Particle, site: Site): number {
  const ofCell = transfersOf(particleClass.gas)!.conductance.get(site);
  const share = Math.min(conductanceOf(particleClass, particle) / (ofCell + 1e-300), 1);
  return share / (particle.mesh.inverseVolume(particle.list('cell')) * (particle.get('weight') + 1e-300)) + 1e-300;
}

/** Runs the body if the particle clings to a wall, with 1 over that wall's area. */
function onWall(
  { kind, walls }: ParticleClass,
  particle: Particle,
  inverseVolume: number,
  body: (wall: Place, inverseArea: number) => void,
): void {
  if (kind.onWalls !== 'runs') return;
  when(particle.get('side') !== 0, () => {
    const wall = particle.mesh.wall(particle.get('wall'));
    body(wall, inverseVolume / walls.areaPerVolume.get(wall));
  });
}

/** The opposite of the drag that particles have met in their flight. */
export const momentumSourceKernel = (particleClass: ParticleClass): PassKernel<OwnedParticles, object> =>
  intoCells(particleClass, { name: 'momentum of particles', parameters: {}, cells: 'sourceCell' }, (particle, site, inverseVolume) => {
    const { force, linearDrag } = transfersOf(particleClass.gas)!;
    AXES.forEach((axis) => force[axis].add(site, particle.list('momentumSource')[axis] * inverseVolume));
    linearDrag.add(site, particle.get('linearDrag') * inverseVolume);
  });

/** What each particle must know of the others in its cell and on its wall, before it exchanges heat and mass. */
export const loadingKernel = (particleClass: ParticleClass): PassKernel<OwnedParticles, object> =>
  intoCells(particleClass, { name: 'particle loading', parameters: {}, cells: 'cell' }, (particle, site, inverseVolume) => {
    const { gas, kind, kindIndex } = particleClass;
    const { conductance, liquid } = transfersOf(gas)!;
    const weight = particle.get('weight');
    const mass = weight * particle.get('mass');
    conductance.add(site, conductanceOf(particleClass, particle));
    if (kind.droplet) liquid.add(site, particle.get('side') === 0 ? mass * inverseVolume * (1 / kind.droplet.liquid.density) : 0);
    onWall(particleClass, particle, inverseVolume, (wall, inverseArea) => {
      const { kinds, cover } = wettingOf(gas)!;
      kinds[kindIndex]?.mass.add(wall, mass * inverseArea);
      if (kind.droplet) cover.add(wall, weight * footprintOf(particle) * inverseArea);
    });
  });

/**
 * Mass that particles give off (kg/(m3 s)) comes with their velocity, and so pushes the gas with m (u_p - u) (FDS Technical Reference
 * Guide, "Particle Transport in the Gas Phase"). What they take from the gas leaves with the gas's own velocity, and pushes nothing.
 */
function addMomentumOfMass({ gas }: ParticleClass, particle: Particle, site: Site, rate: number): void {
  const { force, linearDrag } = transfersOf(gas)!;
  for (const axis of site.shape.axes)
    force[axis].add(site, rate * (particle.list('velocity')[axis] - centredVelocity(gas.predicted, site, axis)));
  linearDrag.add(site, rate);
}

function addRadiation({ gas, kind }: ParticleClass, particle: Particle, site: Site, inverseVolume: number): void {
  const { absorption, scattering, emission } = transfersOf(gas)!;
  const absorbing = particle.get('absorbing') * inverseVolume;
  absorption.add(site, absorbing);
  emission.add(site, 4 * absorbing * excessEmissivePower(particle.get('temperature'), gas.model.atmosphere.temperature));
  if (kind.droplet) scattering.add(site, particle.get('scattering') * inverseVolume);
}

/** What a wall loses to a droplet is in part conducted, and in part radiation that never reaches it. */
function addFilmCooling({ gas, kindIndex }: ParticleClass, particle: Particle, wall: Place, inverseArea: number, step: number): void {
  const { kinds, filmHeatSink, interceptedRadiation } = wettingOf(gas)!;
  const flux = particle.get('conducted') * inverseArea;
  const intercepted = particle.get('weight') * particle.get('radiated') * inverseArea;
  kinds[kindIndex]!.cooling.add(wall, flux);
  filmHeatSink.add(wall, (flux - intercepted) * step);
  interceptedRadiation.add(wall, intercepted * step);
}

/** The mass and heat that particles have given in a step (s), which may have no length, and their part in radiation. */
export const sourceTermKernel = (particleClass: ParticleClass): PassKernel<OwnedParticles, { step: number }> =>
  intoCells(
    particleClass,
    { name: 'source terms of particles', parameters: { step: REAL }, cells: 'cell' },
    (particle, site, inverseVolume, { step }) => {
      const { gas, layout, kind } = particleClass;
      const { masses, energy } = transfersOf(gas)!;
      const toRate = step > 0 && gas.flags.isGas(site) ? inverseVolume / step : 0;
      const massSources = particle.list('massSources');
      massSources.forEach((mass, entry) => masses[layout.species[entry]]!.rate.add(site, mass * toRate));
      if (massSources.length) addMomentumOfMass(particleClass, particle, site, toRate * sum(massSources.map((mass) => Math.max(mass, 0))));
      energy.rate.add(site, particle.get('energy') * toRate);
      if (gas.model.radiation.enabled) addRadiation(particleClass, particle, site, inverseVolume);
      if (!kind.droplet) return;
      onWall(particleClass, particle, inverseVolume, (wall, inverseArea) =>
        addFilmCooling(particleClass, particle, wall, inverseArea, step),
      );
    },
  );
