// Droplets heat and evaporate (FDS Technical Reference Guide, "Heating and Evaporation of Liquid Droplets"). Over a step dt, a droplet
// of mass m goes from the temperature T0 to T, and gives off the mass dm:
//
//   m (h_l(T) - h_l(T0)) + dm h_v(T) = dt (h A (T_g - T) + h_w A (T_w - T) + q_r)     energy
//   dm = dt h_m rho A B,  B = (Y_s(T) - Y_g) / (1 - Y_s(T))                            mass
//
// Each droplet has its own share of its cell's gas, whose T_g and Y_g are those at the end of the step too. So the step is stable
// however many droplets there are, and in whatever order they come.
import type { Droplet } from '@firemesh/case';
import type { PassKernel, Site } from '@firemesh/engine';
import { type Address, clamp, REAL, repeat, variable } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { backgroundPressure, partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { excessEmissivePower } from '../radiation/emission.kernel.ts';
import { excessIntensity } from '../radiation/fields.ts';
import { LiquidTables } from '../transfers/liquid.kernel.ts';
import { type CrossSections, crossSectionsOf, storeOptics } from './droplet-optics.kernel.ts';
import { blowingFactors, type Conductances, conductancesOf } from './droplet-transfer.kernel.ts';
import type { ParticleArray } from './particle-array.ts';
import type { ParticleClass } from './particle-class.ts';
import { eachParticle, type Particle } from './particle.kernel.ts';
import { gasVolumeOf } from './source-terms.kernel.ts';

const MOST_SPALDING = 20;
const MOST_ITERATIONS = 6;
/** K: Newton's method ends with a smaller change. */
const TOLERANCE = 1;
/** K: a change that keeps it going. */
const UNSETTLED = 100;

/** The gas that one droplet has to itself, at the start of the step. */
interface GasShare {
  /** kg/m3, K and Pa */
  readonly partialDensities: readonly number[];
  readonly density: number;
  readonly temperature: number;
  readonly pressure: number;
  /** m3, kg and J/K */
  readonly volume: number;
  readonly mass: number;
  readonly heatCapacity: number;
  /** Y_g, and the molar mass of the rest of the gas over the vapour's. */
  readonly vapourFraction: number;
  readonly molarMassRatio: number;
}

/** What is known of the two equations for one droplet. */
interface Balance {
  readonly droplet: Droplet;
  readonly tables: LiquidTables;
  readonly share: GasShare;
  readonly conductances: Conductances;
  /** dt (s), m (kg), T0 (K) and q_r (W) */
  readonly step: number;
  readonly mass: number;
  readonly startTemperature: number;
  readonly radiated: number;
}

/** T (K), and the h A (W/K) that gives the heat from the gas at that temperature, with T_g from the start of the step. */
interface Estimate {
  readonly temperature: number;
  readonly toGas: number;
}

function gasShareOf(particleClass: ParticleClass, tables: LiquidTables, particle: Particle, site: Site): GasShare {
  const { gas } = particleClass;
  const partialDensities = partialDensitiesAt(gas.current, site);
  const density = gas.density.get(site);
  const temperature = gas.temperature.get(site);
  const pressure = backgroundPressure(gas, gas.current, site);
  const volume = gasVolumeOf(particleClass, particle, site);
  const vapour = tables.vapourIn(partialDensities);
  return {
    partialDensities,
    density,
    temperature,
    pressure,
    volume,
    mass: density * volume,
    // At constant volume, rho cp - p/T, so that not even the gas of a sealed room is cooled past its droplets.
    heatCapacity: (dot(partialDensities, gas.mixture.specificHeats(temperature)) - pressure / temperature) * volume,
    vapourFraction: vapour.density / density,
    molarMassRatio: vapour.ratio,
  };
}

/** J: the right side of the energy equation. */
function heatSupplied({ share, conductances, step, radiated }: Balance, { temperature, toGas }: Estimate): number {
  const { toWall, wallTemperature } = conductances;
  return step * (toGas * (share.temperature - temperature) + toWall * (wallTemperature - temperature) + radiated);
}

/** J: m (h_l(T) - h_l(T0)). */
function heatStored({ tables, mass, startTemperature }: Balance, temperature: number): number {
  const [enthalpy] = tables.at('enthalpy', temperature);
  const [startEnthalpy] = tables.at('enthalpy', startTemperature);
  return mass * (enthalpy - startEnthalpy);
}

/** One step of Newton's method on the energy equation, with dm from the mass equation. */
function newtonStep(balance: Balance, blowingExponent: number, temperature: number): Estimate {
  const { droplet, tables, share, conductances, step, mass } = balance;
  const [surfaceFraction, fractionPerKelvin] = tables.saturation(temperature, share.pressure, share.molarMassRatio);
  const [latentHeat] = tables.at('heatOfVaporization', temperature);
  const [, specificHeat] = tables.at('enthalpy', temperature);
  const excessFraction = surfaceFraction - share.vapourFraction;
  const dryFraction = 1 + 1e-9 - surfaceFraction;
  const spalding = clamp(excessFraction / dryFraction, 0, MOST_SPALDING);
  const blowing = blowingFactors(droplet, spalding, blowingExponent);

  // The gas cools as it gives heat, which divides h A by 1 + dt h A / C_g.
  const toGas = (conductances.toGas * blowing.heat) / (1 + (step * conductances.toGas * blowing.heat) / share.heatCapacity);

  // It also grows more humid, by dm (1 - Y_g) / m_g. As in FDS, no vapour condenses on a droplet.
  const massPerSpalding = step * conductances.vapour * blowing.mass;
  const humidifying = (massPerSpalding * Math.max(1 - share.vapourFraction, 0)) / share.mass;
  const massPerFraction = (surfaceFraction > share.vapourFraction ? massPerSpalding : 0) / (dryFraction + humidifying);

  const latentPerFraction = latentHeat * massPerFraction;
  const residual = heatSupplied(balance, { temperature, toGas }) - heatStored(balance, temperature) - latentPerFraction * excessFraction;
  const fallPerKelvin = mass * specificHeat + step * (toGas + conductances.toWall) + latentPerFraction * fractionPerKelvin * (1 + spalding);
  return { temperature: temperature + residual / fallPerKelvin, toGas };
}

/** K: how cold and how hot a droplet may become in a step. The limits of &CLIP stop it, but do not move one that began beyond them. */
function limitsOf({ model }: Gas, start: number, boiling: number): Record<'coldest' | 'hottest', number> {
  const { lowest, highest } = model.bounds.solidTemperature;
  const hottest = highest === undefined ? boiling : Math.min(boiling, Math.max(highest, start));
  return { coldest: lowest === undefined ? 0 : Math.min(lowest, start, hottest), hottest };
}

/** The temperature at which the heat that arrives is what the liquid and its vapour take. */
function solveTemperature(gas: Gas, balance: Balance): Estimate {
  const { droplet, tables, share, conductances, startTemperature } = balance;
  const boiling = tables.boilingPoint(share.pressure);
  const { coldest, hottest } = limitsOf(gas, startTemperature, boiling);
  const vapourSpecificHeat = gas.mixture.specificHeats(conductances.filmTemperature)[droplet.liquid.species];
  const blowingExponent = (vapourSpecificHeat * conductances.vapour) / (conductances.toGas + 1e-300);
  const temperature = variable(Math.min(startTemperature, boiling));
  const toGas = variable(0);
  const change = variable(UNSETTLED);
  const iterations = variable(0);
  repeat(
    () => Math.abs(change.get()) > TOLERANCE && iterations.get() < MOST_ITERATIONS,
    () => {
      const last = temperature.get();
      const next = newtonStep(balance, blowingExponent, last);
      // B has a pole at the boiling point, so the first three iterations stop short of it.
      const ceiling = iterations.get() > 2 ? hottest : last + 0.8 * (hottest - last);
      temperature.set(clamp(next.temperature, Math.max(0.5 * last, coldest), ceiling));
      toGas.set(next.toGas);
      change.set(temperature.get() - last + (next.temperature > hottest ? UNSETTLED : 0));
      iterations.set(iterations.get() + 1);
    },
  );
  return { temperature: temperature.get(), toGas: toGas.get() };
}

/**
 * Meets the energy equation exactly at the temperature found: by dm or, where that is below 0 or the whole droplet, by the heat that the
 * gas gives. Masses are in kg, the vapour's enthalpy in J/kg, and the heat flows into the droplet in W.
 */
function closeBalance(balance: Balance, estimate: Estimate) {
  const { droplet, tables, conductances, step, mass, radiated } = balance;
  const { temperature } = estimate;
  const [latentHeat] = tables.at('heatOfVaporization', temperature);
  const [liquidEnthalpy] = tables.at('enthalpy', temperature);
  const stored = heatStored(balance, temperature);
  const supplied = heatSupplied(balance, estimate);

  const evaporable = Math.max((supplied - stored) / latentHeat, 0);
  const leastMass = (droplet.liquid.density * Math.PI * droplet.leastDiameter ** 3) / 6;
  const vanishes = mass - evaporable < leastMass && evaporable > 1e-12 * mass;
  const evaporated = vanishes ? mass : evaporable;

  // A droplet that vanishes takes heat only for the share of the step that it lasts.
  const needed = stored + evaporated * latentHeat;
  const lasted = vanishes && supplied > needed ? Math.max(needed, 0) / supplied : 1;
  const conducted = lasted * conductances.toWall * (conductances.wallTemperature - temperature);
  return {
    vanishes,
    evaporated,
    vapourEnthalpy: liquidEnthalpy + latentHeat,
    fromGas: needed / step - conducted - lasted * radiated,
    fromWall: conducted + lasted * conductances.intercepted,
  };
}

/** A droplet on a wall has no part in the radiation of its cell. */
function airborneSections(optics: Address | undefined, radius: number, clings: boolean): CrossSections {
  if (optics === undefined) return { absorbing: 0, scattering: 0 };
  const { absorbing, scattering } = crossSectionsOf(optics, radius);
  return { absorbing: clings ? 0 : absorbing, scattering: clings ? 0 : scattering };
}

/** The kg of each species that one droplet gives the gas by scrubbing it, and the J that go with them. */
function scrub({ gas, layout, scrubbings }: ParticleClass, particle: Particle, { share, conductances, step }: Balance) {
  const sweep = {
    partialDensities: share.partialDensities,
    density: share.density,
    viscosity: conductances.viscosity,
    gasVolume: share.volume,
    radius: particle.get('radius'),
    slip: particle.get('side') === 0 ? particle.get('slip') : 0,
    step,
  };
  const masses = scrubbings.flatMap((scrubbing) => scrubbing.massSources(sweep));
  const enthalpies = layout.species.slice(1).map((species) => gas.mixture.enthalpies(share.temperature)[species]);
  return { masses, enthalpy: dot(masses, enthalpies) };
}

function evaporate(
  particleClass: ParticleClass,
  tables: LiquidTables,
  optics: Address | undefined,
  particle: Particle,
  step: number,
): void {
  const { gas } = particleClass;
  const droplet = particleClass.kind.droplet!;
  const site = particle.mesh.site(particle.list('cell'));
  const weight = particle.get('weight');
  const mass = particle.get('mass');
  const startRadius = particle.get('radius');
  const startTemperature = particle.get('temperature');

  const share = gasShareOf(particleClass, tables, particle, site);
  const conductances = conductancesOf(particleClass, particle, site, step);
  // q_r = C_abs (U - 4 sigma T0^4), with both terms counted from the ambient's.
  const sections = airborneSections(optics, startRadius, conductances.clings);
  const netIntensity = excessIntensity(gas, site) - 4 * excessEmissivePower(startTemperature, gas.model.atmosphere.temperature);
  const radiated = sections.absorbing * netIntensity + conductances.intercepted;

  const balance = { droplet, tables, share, conductances, step, mass, startTemperature, radiated };
  const estimate = solveTemperature(gas, balance);
  const { vanishes, evaporated, vapourEnthalpy, fromGas, fromWall } = closeBalance(balance, estimate);
  const scrubbed = scrub(particleClass, particle, balance);

  const vapour = droplet.vapourYield * evaporated;
  const massSources = [vapour, ...scrubbed.masses].map((each) => weight * each);
  const radius = vanishes ? startRadius : Math.cbrt((mass - evaporated) * (0.75 / (Math.PI * droplet.liquid.density)));
  particle.setList('massSources', massSources);
  particle.set({
    temperature: estimate.temperature,
    radius,
    area: 4 * Math.PI * radius ** 2,
    mass: vanishes ? mass : mass - evaporated,
    weight: vanishes ? 0 : weight,
    lost: particle.get('lost') + weight * evaporated,
    energy: weight * (vapour * vapourEnthalpy + scrubbed.enthalpy - fromGas * step),
    convected: fromGas,
    radiated,
    conducted: weight * fromWall,
    coefficient: estimate.toGas / conductances.area,
    absorbing: vanishes ? 0 : weight * sections.absorbing,
    scattering: vanishes ? 0 : weight * sections.scattering,
  });
}

/** All threads call it together. */
export function dropletKernel(particleClass: ParticleClass): PassKernel<ParticleArray, { step: number }> {
  const { gas } = particleClass;
  const droplet = particleClass.kind.droplet!;
  const tables = new LiquidTables(gas.workspace, gas.model, droplet.liquid);
  const optics = gas.model.radiation.enabled ? storeOptics(gas, droplet) : undefined;
  return eachParticle(particleClass, { name: 'evaporation', parameters: { step: REAL } }, (particle, { step }) =>
    evaporate(particleClass, tables, optics, particle, step),
  );
}
