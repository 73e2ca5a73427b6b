// Droplets heat and evaporate (FDS Technical Reference Guide, "Heating and Evaporation of Liquid Droplets"). Each has its own share of
// its cell's gas, and the step is implicit in both, so it is stable however many droplets there are and in whatever order.
import type { Droplet } from '@firemesh/case';
import type { Site } from '@firemesh/engine';
import { clamp, type Kernel, reals, repeat, toInteger, variable, when } from '@firemesh/kernel';
import { STEFAN_BOLTZMANN } from '../../core/gas/constants.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { backgroundPressure, partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { excessEmissivePower } from '../radiation/emission.kernel.ts';
import { excessIntensity } from '../radiation/fields.ts';
import { wettingOf } from '../transfers/fields.ts';
import { LiquidTables } from '../transfers/liquid.kernel.ts';
import { meanEfficiencies } from '../transfers/mie.ts';
import { footprintOf, roomOf } from './gifts.kernel.ts';
import { type Breed, eachParticle, type Particle } from './home.kernel.ts';
import { scrubbed } from './scrubbing.kernel.ts';

const [PRANDTL, SCHMIDT] = [0.7, 0.6];
const MOST_SPALDING = 20;
const MOST_PASSES = 6;
/** The table of efficiencies has equal steps in the fourth root of the radius, up to this one (m). */
const OPTICS = { rows: 64, largest: 0.004 };

function opticsTable({ gas }: Breed, { refraction }: Droplet): number[] {
  return Array.from({ length: OPTICS.rows + 1 }, (_, row) => {
    const radius = OPTICS.largest * (Math.max(row, 3) / OPTICS.rows) ** 4;
    const { absorption, scattering } = meanEfficiencies(refraction, radius, gas.model.radiation.sourceTemperature);
    return [absorption, scattering];
  }).flat();
}

/** m2 that one droplet absorbs and scatters with. */
function sectionsOf(table: number, radius: number): number[] {
  const place = Math.min(OPTICS.rows * Math.sqrt(Math.sqrt(radius * (1 / OPTICS.largest))), OPTICS.rows - 1e-9);
  return [0, 1].map((column) => {
    const [below, above] = [0, 2].map((offset) => reals('f64', table).get(2 * toInteger(place) + offset + column));
    return Math.PI * radius ** 2 * (below + (place - Math.floor(place)) * (above - below));
  });
}

/**
 * For one droplet, without blowing: W/K to the gas and to its wall, and kg/s of vapour for a Spalding number of 1. As part of a film
 * it also has the W of radiation that the wall under it would have gained at the film's temperature.
 */
function conductancesOf({ gas, walls, kind }: Breed, particle: Particle, site: Site, step: number) {
  const { liquid, gasCoefficient, massTransfer, wallCoefficient } = kind.droplet!;
  const [own, ambient, clings] = [
    particle.get('temperature'),
    gas.temperature.get(site),
    kind.onWalls === 'runs' && particle.get('side') !== 0,
  ];
  const film = own + (ambient - own) * (1 / 3);
  const [viscosity, conductivity] = (['viscosity', 'conductivity'] as const).map((name) =>
    gas.mixture.mixed(name, partialDensitiesAt(gas.current, site), film),
  );
  const [density, diffusivity] = [(gas.density.get(site) * ambient) / film, gas.mixture.transport('diffusivity', film)[liquid.species]];
  const diameter = 2 * particle.get('radius');
  const perLength = (density * particle.get('slip')) / viscosity;
  const root = 0.6 * Math.sqrt(perLength * diameter);
  const [area, toWall, wallTemperature] = [variable(particle.get('area')), variable(0), variable(own)];
  const intercepted = variable(0);
  const numbers = [PRANDTL, SCHMIDT].map((number) => variable((2 + root * Math.cbrt(number)) / diameter));
  when(clings, () => {
    const [wall, { cover, resistance, lightness, absorptivity }] = [particle.home.wall(particle.get('wall')), wettingOf(gas)!];
    // A film is 1 m long in the correlations. In still gas the vapour diffuses across half the cell.
    const [forced, still] = [0.0296 * (perLength + 1e-10) ** 0.8, 2 * walls.areaPerVolume.get(wall)];
    [PRANDTL, SCHMIDT].forEach((number, which) => numbers[which].set(Math.max(forced * Math.cbrt(number), still)));
    area.set(footprintOf(particle) / Math.max(cover.get(wall), 1));
    const prandtl = (liquid.viscosity * (liquid.enthalpy[300] - liquid.enthalpy[299])) / liquid.conductivity;
    const [level, down] = kind.runSpeeds.map(
      (speed) =>
        wallCoefficient ??
        Math.max(100, 0.0296 * ((liquid.density * speed) / liquid.viscosity) ** 0.8 * Math.cbrt(prandtl) * liquid.conductivity),
    );
    const most = 1 / (resistance.get(wall) + step * lightness.get(wall) + 1e-10);
    toWall.set(area.get() * Math.min(Math.abs(particle.get('side')) === 3 ? level : down, most));
    wallTemperature.set(walls.temperature.get(wall));
    if (!gas.model.radiation.enabled) return;
    intercepted.set(area.get() * absorptivity.get(wall) * Math.max(walls.incidentRadiation.get(wall) - STEFAN_BOLTZMANN * own ** 4, 0));
  });
  return {
    ...{ clings, viscosity, area: area.get(), toWall: toWall.get(), wallTemperature: wallTemperature.get() },
    toGas: area.get() * (gasCoefficient ?? conductivity * numbers[0].get()),
    vapour: area.get() * density * (massTransfer ?? diffusivity * numbers[1].get()),
    intercepted: intercepted.get(),
    film,
  };
}

/** The factors by which blowing cuts the transfer of heat and of mass, for a Spalding number (Sazhin, 2006, models 0 to 2). */
function blowingFactors({ blowing, gasCoefficient, massTransfer }: Droplet, spalding: number, exponent: number): number[] {
  const factor = (number: number): number => {
    const logarithm = Math.log(1 + number + 1e-6) / (number + 1e-6);
    return blowing === 'filmThickness' ? (1 + number) ** -0.7 : logarithm;
  };
  if (blowing === 'none') return [1, 1 / (1 + spalding)];
  const thermal = blowing === 'mass' ? spalding : (1 + spalding) ** exponent - 1;
  return [gasCoefficient === undefined ? factor(thermal) : 1, massTransfer === undefined ? factor(spalding) : 1];
}

/** K: how cold and how hot a droplet may become in a step. The limits of &CLIP stop it, but do not move one that began beyond them. */
function limitsOf({ gas }: Breed, before: number, boiling: number): { coldest: number; hottest: number } {
  const { lowest, highest } = gas.model.bounds.solidTemperature;
  const hottest = highest === undefined ? boiling : Math.min(boiling, Math.max(highest, before));
  return { coldest: lowest === undefined ? 0 : Math.min(lowest, before, hottest), hottest };
}

function evaporate(breed: Breed, tables: LiquidTables, optics: number, particle: Particle, step: number): void {
  const [{ gas, kind }, { home }] = [breed, particle];
  const { liquid, leastDiameter, vapourYield } = kind.droplet!;
  const cell = particle.list('cell');
  const [site, weight, mass, before] = [home.site(cell), particle.get('weight'), particle.get('mass'), particle.get('temperature')];
  const [partials, ambient, density] = [partialDensitiesAt(gas.current, site), gas.temperature.get(site), gas.density.get(site)];
  const pressure = backgroundPressure(gas, gas.current, site);
  const room = roomOf(breed, particle, site);
  const vapour = tables.vapourIn(partials);
  const [humidity, gasMass] = [vapour.density / density, density * room];
  // At constant volume, rho cp - p/T, so that not even the gas of a sealed room is cooled past its droplets.
  const gasCapacity = (dot(partials, gas.mixture.specificHeats(ambient)) - pressure / ambient) * room;
  const found = conductancesOf(breed, particle, site, step);
  const [absorbing, scattering] = optics
    ? sectionsOf(optics, particle.get('radius')).map((section) => (found.clings ? 0 : section))
    : [0, 0];
  const excess = excessIntensity(gas, site) - 4 * excessEmissivePower(before, gas.model.atmosphere.temperature);
  const radiated = absorbing * excess + found.intercepted;
  const [boiling, [enthalpy]] = [tables.boilingPoint(pressure), tables.at('enthalpy', before)];
  const { coldest, hottest } = limitsOf(breed, before, boiling);
  const exponent = (gas.mixture.specificHeats(found.film)[liquid.species] * found.vapour) / (found.toGas + 1e-300);

  // Newton's method on the temperature at which the heat that arrives is what the vapour takes.
  const [temperature, toGas, change, passes] = [Math.min(before, boiling), 0, 100, 0].map((value) => variable(value));
  const heatAt = (own: number): number => step * (toGas.get() * (ambient - own) + found.toWall * (found.wallTemperature - own) + radiated);
  repeat(
    () => Math.abs(change.get()) > 1 && passes.get() < MOST_PASSES,
    () => {
      const own = temperature.get();
      const [saturated, slope] = tables.saturation(own, pressure, vapour.ratio);
      const spalding = clamp((saturated - humidity) / (1 + 1e-9 - saturated), 0, MOST_SPALDING);
      const [forHeat, forMass] = blowingFactors(kind.droplet!, spalding, exponent);
      toGas.set((found.toGas * forHeat) / (1 + (step * found.toGas * forHeat) / gasCapacity));
      const swept = step * found.vapour * forMass;
      // As in FDS, no vapour condenses on a droplet.
      const ease = (saturated > humidity ? swept : 0) / (1 + 1e-9 - saturated + (swept * Math.max(1 - humidity, 0)) / gasMass);
      const [[heat], [held, specificHeat]] = [tables.at('heatOfVaporization', own), tables.at('enthalpy', own)];
      const surplus = heatAt(own) - mass * (held - enthalpy) - heat * ease * (saturated - humidity);
      const inertia = mass * specificHeat + step * (toGas.get() + found.toWall) + heat * ease * slope * (1 + spalding);
      const next = own + surplus / inertia;
      // The rate of evaporation has a pole at the boiling point.
      temperature.set(clamp(next, Math.max(0.5 * own, coldest), passes.get() > 2 ? hottest : own + 0.8 * (hottest - own)));
      change.set(temperature.get() - own + (next > hottest ? 100 : 0));
      passes.set(passes.get() + 1);
    },
  );

  // The energy balance is then met exactly, by the mass that evaporates, or by the heat that the gas gives if that mass is out of bounds.
  const after = temperature.get();
  const [[heat], [held]] = [tables.at('heatOfVaporization', after), tables.at('enthalpy', after)];
  const [warming, offered] = [mass * (held - enthalpy), heatAt(after)];
  const wanted = Math.max((offered - warming) / heat, 0);
  const vanishes = mass - wanted < (liquid.density * Math.PI * leastDiameter ** 3) / 6 && wanted > 1e-12 * mass;
  const evaporated = vanishes ? mass : wanted;
  const needed = warming + evaporated * heat;
  const used = vanishes && offered > needed ? Math.max(needed, 0) / offered : 1;
  const conducted = used * found.toWall * (found.wallTemperature - after);
  const convected = needed / step - conducted - used * radiated;
  const radius = vanishes ? particle.get('radius') : Math.cbrt((mass - evaporated) * (0.75 / (Math.PI * liquid.density)));
  const washed = scrubbed(breed, particle, { site, partials, room, step, viscosity: found.viscosity });
  const enthalpies = gas.mixture.enthalpies(ambient);
  const carried =
    vapourYield * evaporated * (held + heat) +
    dot(
      washed,
      breed.layout.species.slice(1).map((species) => enthalpies[species]),
    );
  particle.setList(
    'gifts',
    [vapourYield * evaporated, ...washed].map((gift) => weight * gift),
  );
  particle.set({
    ...{ temperature: after, radius, area: 4 * Math.PI * radius ** 2, mass: vanishes ? mass : mass - evaporated },
    ...{ weight: vanishes ? 0 : weight, lost: particle.get('lost') + weight * evaporated, energy: weight * (carried - convected * step) },
    ...{ convected, radiated, conducted: weight * (conducted + used * found.intercepted), coefficient: toGas.get() / found.area },
    ...{ absorbing: vanishes ? 0 : weight * absorbing, scattering: vanishes ? 0 : weight * scattering },
  });
}

/** Takes the step. All threads call it together. */
export function dropletKernel(breed: Breed): Kernel {
  const [{ workspace, model }, droplet] = [breed.gas, breed.kind.droplet!];
  const tables = new LiquidTables(workspace, model, droplet.liquid);
  const optics = model.radiation.enabled ? workspace.prepare(() => workspace.arena.store('f64', opticsTable(breed, droplet))) : 0;
  return eachParticle(breed, 'evaporation', { parameters: ['real'] }, (particle, [step]) =>
    evaporate(breed, tables, optics, particle, step),
  );
}
