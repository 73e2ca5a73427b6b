// How fast a droplet exchanges heat and vapour with the gas and its wall (FDS Technical Reference Guide, "Heating and Evaporation of
// Liquid Droplets").
import type { Droplet, ParticleKind } from '@firemesh/case';
import type { Site } from '@firemesh/engine';
import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { variable, when } from '@firemesh/kernel';
import { partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { wettingOf } from '../transfers/fields.ts';
import type { ParticleClass } from './particle-class.ts';
import type { Particle } from './particle.kernel.ts';
import { footprintOf } from './source-terms.kernel.ts';

const PRANDTL = 0.7;
const SCHMIDT = 0.6;
/** Of a turbulent boundary layer on a plate: Nu = PLATE Re^0.8 Pr^(1/3). A film on a wall is taken to be 1 m long. */
const PLATE = 0.0296;
/** W/(m2 K) between a film and its wall. */
const LEAST_WALL_COEFFICIENT = 100;

/** For one droplet, without blowing. */
export interface Conductances {
  /** Whether it is part of a film on a wall. */
  readonly clings: boolean;
  /** m2 that it shows to the gas. */
  readonly area: number;
  /** h A (W/K) to the gas and to its wall, and that wall's temperature. */
  readonly toGas: number;
  readonly toWall: number;
  readonly wallTemperature: number;
  /** h_m rho A: kg/s of vapour for a Spalding number of 1. */
  readonly vapour: number;
  /** W of radiation that the wall under it would have gained at the droplet's temperature. */
  readonly intercepted: number;
  /** Of the gas a third of the way through the boundary layer: K and kg/(m s). */
  readonly filmTemperature: number;
  readonly viscosity: number;
}

/** W/(m2 K) between a wall and a film that runs along it at a speed (m/s). */
function wallCoefficientOf({ droplet }: ParticleKind, speed: number): number {
  const { liquid, wallCoefficient } = droplet!;
  const specificHeat = liquid.enthalpy[300] - liquid.enthalpy[299];
  const prandtl = (liquid.viscosity * specificHeat) / liquid.conductivity;
  const reynolds = (liquid.density * speed) / liquid.viscosity;
  return wallCoefficient ?? Math.max(LEAST_WALL_COEFFICIENT, PLATE * reynolds ** 0.8 * Math.cbrt(prandtl) * liquid.conductivity);
}

export function conductancesOf({ gas, walls, kind }: ParticleClass, particle: Particle, site: Site, step: number): Conductances {
  const { liquid, gasCoefficient, massTransfer } = kind.droplet!;
  const temperature = particle.get('temperature');
  const diameter = 2 * particle.get('radius');
  const clings = kind.onWalls === 'runs' && particle.get('side') !== 0;

  const gasTemperature = gas.temperature.get(site);
  const partialDensities = partialDensitiesAt(gas.current, site);
  const filmTemperature = temperature + (gasTemperature - temperature) * (1 / 3);
  const viscosity = gas.mixture.mixed('viscosity', partialDensities, filmTemperature);
  const conductivity = gas.mixture.mixed('conductivity', partialDensities, filmTemperature);
  const diffusivity = gas.mixture.transport('diffusivity', filmTemperature)[liquid.species];
  const density = (gas.density.get(site) * gasTemperature) / filmTemperature;
  const reynoldsPerLength = (density * particle.get('slip')) / viscosity;

  // In flight, Nu = 2 + 0.6 Re^(1/2) Pr^(1/3), and Sh is the same with Sc (Ranz and Marshall, 1952).
  const forced = 0.6 * Math.sqrt(reynoldsPerLength * diameter);
  const nusseltPerLength = variable((2 + forced * Math.cbrt(PRANDTL)) / diameter);
  const sherwoodPerLength = variable((2 + forced * Math.cbrt(SCHMIDT)) / diameter);
  const area = variable(particle.get('area'));
  const toWall = variable(0);
  const wallTemperature = variable(temperature);
  const intercepted = variable(0);

  when(clings, () => {
    const wall = particle.mesh.wall(particle.get('wall'));
    const { cover, resistance, lightness, absorptivity } = wettingOf(gas)!;
    // In still gas, heat and vapour diffuse across half the cell.
    const still = 2 * walls.areaPerVolume.get(wall);
    const alongPlate = PLATE * (reynoldsPerLength + 1e-10) ** 0.8;
    nusseltPerLength.set(Math.max(alongPlate * Math.cbrt(PRANDTL), still));
    sherwoodPerLength.set(Math.max(alongPlate * Math.cbrt(SCHMIDT), still));
    area.set(footprintOf(particle) / Math.max(cover.get(wall), 1));
    const [onLevel, onUpright] = kind.runSpeeds.map((speed) => wallCoefficientOf(kind, speed));
    const isLevel = Math.abs(particle.get('side')) === 3;
    // The wall's outermost node must not be cooled past the film. All of it gives the heat that the wet share takes.
    const mostCoefficient = 1 / (Math.min(cover.get(wall), 1) * (resistance.get(wall) + step * lightness.get(wall)) + 1e-10);
    toWall.set(area.get() * Math.min(isLevel ? onLevel : onUpright, mostCoefficient));
    wallTemperature.set(walls.temperature.get(wall));
    if (!gas.model.radiation.enabled) return;
    const netFlux = Math.max(walls.incidentRadiation.get(wall) - STEFAN_BOLTZMANN * temperature ** 4, 0);
    intercepted.set(area.get() * absorptivity.get(wall) * netFlux);
  });

  return {
    clings,
    area: area.get(),
    toGas: area.get() * (gasCoefficient ?? conductivity * nusseltPerLength.get()),
    toWall: toWall.get(),
    wallTemperature: wallTemperature.get(),
    vapour: area.get() * density * (massTransfer ?? diffusivity * sherwoodPerLength.get()),
    intercepted: intercepted.get(),
    filmTemperature,
    viscosity,
  };
}

/**
 * The factors by which blowing cuts the transfer of heat and of mass, for a Spalding number B (Sazhin, 2006, models 0 to 2).
 * That of heat has the number B_T = (1 + B)^exponent - 1.
 */
export function blowingFactors(droplet: Droplet, spalding: number, exponent: number): Record<'heat' | 'mass', number> {
  const { blowing, gasCoefficient, massTransfer } = droplet;
  if (blowing === 'none') return { heat: 1, mass: 1 / (1 + spalding) };
  const factor = (number: number): number =>
    blowing === 'filmThickness' ? (1 + number) ** -0.7 : Math.log(1 + number + 1e-6) / (number + 1e-6);
  const thermal = blowing === 'mass' ? spalding : (1 + spalding) ** exponent - 1;
  return { heat: gasCoefficient === undefined ? factor(thermal) : 1, mass: massTransfer === undefined ? factor(spalding) : 1 };
}
