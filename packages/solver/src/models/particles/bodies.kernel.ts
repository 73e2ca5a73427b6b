// Solid particles exchange heat and gases as walls do, and the walls' own solver advances their insides.
import { reacts, type Surface } from '@firemesh/case';
import type { LaneArray, LaneScratch, PassKernel, Site } from '@firemesh/engine';
import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { type Arguments, named, REAL, reals, sum, variable } from '@firemesh/kernel';
import { weightAt } from '../../core/gas/gravity.kernel.ts';
import { dot, oxygenFraction } from '../../core/gas/mixture.kernel.ts';
import { backgroundPressure, partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { balancedTemperature } from '../../core/walls/boundary.kernel.ts';
import { heatTransferCoefficient } from '../../core/walls/convection.kernel.ts';
import { integratedIntensity } from '../radiation/emission.kernel.ts';
import { backOf, CONDUCTION, exposure, heldAt } from '../solids/exposure.kernel.ts';
import { advanceSample } from '../solids/pyrolysis.kernel.ts';
import { emptyYield } from '../solids/reactions.kernel.ts';
import type { ReactiveSolid } from '../solids/reactive-solid.ts';
import { forNodes, geometryOf, NOTHING } from '../solids/sample.kernel.ts';
import { transfersOf } from '../transfers/fields.ts';
import { oxygenWithin } from './breathing.kernel.ts';
import { gasVolumeOf } from './source-terms.kernel.ts';
import type { ParticleArray } from './particle-array.ts';
import type { ParticleClass } from './particle-class.ts';
import { eachParticle, type Particle } from './particle.kernel.ts';

/** A particle with less than this share of its first mass has burnt away. */
const BURNT = 1e-5;

/** Conduction's step is on the user's clock, and `flowStep` on the flow's. The rest are what the surface prescribes. */
const BODY = { ...CONDUCTION, ...named(['flowStep', 'thermal', 'gasTemperature', 'coefficient'], REAL) };
export type BodyValues = Arguments<typeof BODY>;

/** A particle and what it meets: K, W/(m2 K) and W/m2. */
interface Exposed {
  readonly particleClass: ParticleClass;
  readonly particle: Particle;
  readonly site: Site;
  readonly values: BodyValues;
  readonly partials: readonly number[];
  readonly gasTemperature: number;
  readonly coefficient: number;
  readonly incident: number;
  /** m3 of gas that each real particle has to itself. */
  readonly gasVolume: number;
}

/** For one particle in a second: the heat from the gas (W), and the kg of each species that it gives off at a temperature. */
interface SurfaceState {
  readonly temperature: number;
  readonly emissivity: number;
  readonly convected: number;
  readonly gases?: { readonly rates: readonly number[]; readonly temperature: number };
}

function ofSkin({ particle, values, gasTemperature, coefficient, incident }: Exposed, { thermal }: Surface): SurfaceState {
  const { emissivity } = values;
  const last = particle.get('temperature');
  const area = particle.get('area');
  if (thermal.kind === 'convectiveFlux') {
    const temperature = thermal.frontTemperature ? values.heldTemperature : gasTemperature + values.thermal / (coefficient + 1e-10);
    return { temperature: Math.max(temperature, 1), emissivity, convected: -values.thermal * area };
  }
  const gained = values.thermal + emissivity * incident;
  const temperature =
    thermal.kind === 'netFlux' ? balancedTemperature(coefficient, gasTemperature, emissivity, gained, last) : values.thermal;
  return { temperature, emissivity, convected: coefficient * area * (gasTemperature - temperature) };
}

function ofSolid(exposed: Exposed, { rows, shares, curveOf }: ReactiveSolid, scratch: LaneScratch): SurfaceState {
  const { particleClass, particle, site, values, partials, gasTemperature, coefficient, incident, gasVolume } = exposed;
  const { gas, layout } = particleClass;
  const body = particleClass.kind.body!;
  const { solid } = rows;
  const { base, pitch, index } = particle.place;
  const element = (row: number): number => (layout.indices.rows[0] + row) * pitch + index;
  const state: LaneArray = {
    get: (row) => reals('f64', base).get(element(row)),
    set: (row, value) => reals('f64', base).set(element(row), value),
  };
  const front = variable(particle.get('temperature'));
  const back = variable(particle.get('backTemperature'));
  const heat = variable(0);
  const made = emptyYield(partials.length, rows.materials.length);
  const sample = { rows, state, curveOf };
  const supplies = partials.map((partial) => (partial * gasVolume) / body.area);
  const around = oxygenFraction(gas, partials);
  const oxygen = body.isTarget ? around : oxygenWithin(sample, around, supplies, values.step);
  const surroundings = {
    mixture: gas.mixture,
    temperature: gasTemperature,
    speed: particle.get('slip'),
    oxygen,
    pressure: backgroundPressure(gas, gas.current, site),
    fractions: partials.map((partial) => partial / sum(partials)),
    length: lengthOf(particleClass, particle),
  };
  const { emissivity } = advanceSample(
    {
      sample,
      gas: surroundings,
      front: {
        incident,
        temperature: front,
        exposure: (own, grey) =>
          solid.frontTemperature ? heldAt(values.heldTemperature) : exposure(coefficient, gasTemperature, grey, incident, own),
      },
      back: { ...backOf(undefined, solid, particle.place, values), temperature: back },
      emissivityOf: (found) => (solid.reactive!.fixedEmissivity || values.emissivity === 0 ? values.emissivity : found),
      shareOf: (node) => reals('f64', shares).get(3 * node),
      frontShareOf: () => 1,
      passed: (length, area) => heat.set(heat.get() + length * area * coefficient * (gasTemperature - front.get())),
    },
    values.step,
    made,
    scratch,
  );
  const volume = variable(0);
  const held = variable(0);
  forNodes(sample, 1, (node) => {
    volume.set(volume.get() + node.volume);
    held.set(held.get() + sum(node.masses));
  });
  const { depth, area } = geometryOf(rows)(volume.get());
  const mass = held.get() * body.area;
  const weight = particle.get('weight');
  const isBurnt = mass < BURNT * body.mass;
  const lost = made.lost.get();
  particle.set({ lost: particle.get('lost') + weight * (particle.get('mass') - mass), backTemperature: back.get() });
  particle.set({ radius: solid.innerRadius + depth + NOTHING, area: area * body.area, mass: mass + NOTHING, weight: isBurnt ? 0 : weight });
  const rates = made.gases.map((total) => (total.get() * body.area) / values.flowStep);
  const exit = lost > NOTHING ? made.warmth.get() / lost : front.get();
  const outcome = { temperature: front.get(), emissivity, convected: (heat.get() * body.area) / values.step };
  return reacts(solid) ? { ...outcome, gases: { rates, temperature: exit } } : outcome;
}

/** m, in the correlations. */
function lengthOf({ gas, kind: { body } }: ParticleClass, particle: Particle): number {
  const { length } = gas.model.surfaces[body!.surface].convection;
  return body!.dimensions > 1 ? particle.get('radius') * (length / body!.radius) : length;
}

function expose(particleClass: ParticleClass, particle: Particle, values: BodyValues): Exposed {
  const { gas } = particleClass;
  const body = particleClass.kind.body!;
  const cell = particle.list('cell');
  const surface = gas.model.surfaces[body.surface];
  const site = particle.mesh.site(cell);
  const partials = partialDensitiesAt(gas.current, site).map((partial) => Math.max(partial, 0));
  const gasTemperature = surface.gasTemperature ? values.gasTemperature : gas.temperature.get(site);
  const { shape, nusselt } = surface.convection;
  const film = {
    partialDensities: partials,
    gasTemperature,
    wallTemperature: particle.get('temperature'),
    nusselt,
    speed: particle.get('slip'),
    facing: 0,
    gravity: weightAt(gas, site),
    length: lengthOf(particleClass, particle),
  };
  const free = surface.convection.coefficient ? values.coefficient : heatTransferCoefficient(gas, shape, film);
  // Together, the particles of a cell bring its gas at most to their own temperature in a step.
  const conductance = Math.max(transfersOf(gas)!.conductance.get(site), particle.get('weight') * particle.get('area') * free);
  const load =
    (values.flowStep * conductance * particle.mesh.inverseVolume(cell)) / dot(partials, gas.mixture.specificHeats(gasTemperature));
  const coefficient = body.isTarget || surface.gasTemperature ? free : free / Math.max(load, 1);
  const field = gas.model.radiation.enabled
    ? 0.25 * integratedIntensity(gas, site)
    : STEFAN_BOLTZMANN * gas.model.atmosphere.temperature ** 4;
  const incident = (body.orientation && gas.model.radiation.enabled ? particle.get('incident') : field) + values.extraRadiation;
  const gasVolume = gasVolumeOf(particleClass, particle, site);
  particle.set({ coefficient: free, gasTemperature, incident });
  return { particleClass, particle, site, values, partials, gasTemperature, coefficient, incident, gasVolume };
}

export function bodyKernel(particleClass: ParticleClass): PassKernel<ParticleArray, BodyValues> {
  const { gas, layout, solid } = particleClass;
  const surface = gas.model.surfaces[particleClass.kind.body!.surface];
  // One that faces a way is a gauge, and must not lie in its own shadow.
  const shading = particleClass.kind.body!.orientation ? 0 : 0.25;
  const definition = { name: 'solid particles', parameters: BODY, scratch: solid?.scratch };
  return eachParticle(particleClass, definition, (particle, values, scratch) => {
    const weight = particle.get('weight');
    const exposed = expose(particleClass, particle, values);
    const { temperature, emissivity, convected, gases } = solid ? ofSolid(exposed, solid, scratch!) : ofSkin(exposed, surface);
    const area = particle.get('area');
    const amount = weight * values.flowStep;
    const rates = layout.species.map((species, entry) => gases?.rates[species] ?? particle.list('fluxes')[entry] * area);
    const enthalpies = gas.mixture.enthalpies(gases?.temperature ?? temperature);
    const carried = dot(
      rates,
      layout.species.map((species) => enthalpies[species]),
    );
    particle.setList(
      'massSources',
      rates.map((rate) => rate * amount),
    );
    particle.set({
      temperature,
      emissivity,
      convected,
      absorbing: shading * particle.get('weight') * emissivity * area,
      radiated: emissivity * area * (exposed.incident - STEFAN_BOLTZMANN * temperature ** 4),
      energy: amount * (carried - (surface.gasTemperature ? 0 : convected)),
    });
  });
}
