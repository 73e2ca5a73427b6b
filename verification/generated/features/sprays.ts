// Nozzles and sprinklers, and what their droplets do.
import type { Values } from '../input.ts';
import { FLOOR } from '../places.ts';
import type { Feature, Site } from '../site.ts';
import { droplets, needDepth } from './particles.ts';

/** A nozzle that sprays from early in the run. `litres` is its flow in L/min for each m3 of the domain. */
function spray(site: Site, PART_ID: string, litres: number, pattern: Values, XYZ = site.places.point(1)): void {
  const FLOW_RATE = Number((litres * site.places.volume).toPrecision(3));
  const PROP_ID = site.define('PROP', { PART_ID, FLOW_RATE, OFFSET: 0.005, PARTICLES_PER_SECOND: 1500, ...pattern });
  site.define('DEVC', { XYZ, PROP_ID, QUANTITY: 'TIME', SETPOINT: site.time(0.02, 0.2) }, 'given');
}

const CONE = { PARTICLE_VELOCITY: 1.5, SPRAY_ANGLE: [0, 30] };

export const SPRAYS: readonly Feature[] = [
  {
    name: 'sprinkler',
    drives: true,
    build(site) {
      const { dice, places } = site;
      needDepth(site);
      const PART_ID = droplets(site);
      const link = {
        QUANTITY: 'SPRINKLER LINK TEMPERATURE',
        ACTIVATION_TEMPERATURE: 74,
        INITIAL_TEMPERATURE: 90,
        RTI: dice.between(20, 100),
        ...dice.some({ C_FACTOR: 0.7 }),
      };
      const K_FACTOR = Number((places.volume * dice.between(0.5, 1.5)).toPrecision(3));
      const pressure = dice.chance(0.5)
        ? { OPERATING_PRESSURE: 1 }
        : {
            OPERATING_PRESSURE: 1,
            PRESSURE_RAMP: site.ramp([
              [1, 1.2],
              [2, 0.6],
            ]),
          };
      const jet = { OFFSET: 0.005, PARTICLES_PER_SECOND: 1000, ...CONE, ...dice.some({ SPRAY_PATTERN_BETA: 2, SPRAY_PATTERN_MU: 15 }) };
      const PROP_ID = site.define('PROP', { PART_ID, ...link, K_FACTOR, ...pressure, ...jet });
      for (const PIPE_INDEX of [1, dice.integer(1, 2)]) site.define('DEVC', { XYZ: places.point(1), PROP_ID, PIPE_INDEX });
      site.measureAll('bulk', 'AMPUA', 'SURFACE INTEGRAL', { PART_ID });
    },
  },
  {
    name: 'spray table',
    drives: true,
    weight: 0.6,
    build(site) {
      needDepth(site);
      const PART_ID = droplets(site);
      const ID = site.newId();
      site.add('TABL', { ID, TABLE_DATA: [10, 40, 0, 360, 2, 0.7] });
      site.add('TABL', { ID, TABLE_DATA: [60, 80, 0, 360, 1, 0.3] });
      spray(site, PART_ID, 1, { SPRAY_PATTERN_TABLE: ID });
      site.measureAll('bulk', 'AMPUA', 'SURFACE INTEGRAL', { PART_ID });
    },
  },
  {
    name: 'fuel spray',
    drives: true,
    weight: 0.7,
    build(site) {
      const { dice } = site;
      needDepth(site);
      const SPEC_ID = site.has('REAC') ? site.gas('N-HEXANE') : 'N-HEPTANE';
      if (SPEC_ID === 'N-HEPTANE') site.share('REAC', { FUEL: SPEC_ID });
      const heat = SPEC_ID === 'N-HEPTANE' && dice.some({ HEAT_OF_COMBUSTION: 30_000 });
      const PART_ID = site.define('PART', { SPEC_ID, DIAMETER: dice.between(100, 200), MONODISPERSE: true, ...heat });
      spray(site, PART_ID, 0.03, CONE);
      site.measureAll('local', 'MPUV', 'VOLUME INTEGRAL', { PART_ID });
    },
  },
  {
    name: 'own liquid',
    weight: 0.6,
    build(site) {
      const { dice, places } = site;
      const liquid = {
        DENSITY_LIQUID: 800,
        SPECIFIC_HEAT_LIQUID: 2.2,
        VAPORIZATION_TEMPERATURE: dice.between(60, 120),
        MELTING_TEMPERATURE: -50,
      };
      const latent = { HEAT_OF_VAPORIZATION: dice.between(300, 900), ...dice.some({ H_V_REFERENCE_TEMPERATURE: 25 }, 0.5) };
      const film = { VISCOSITY_LIQUID: 0.001, CONDUCTIVITY_LIQUID: 0.2, BETA_LIQUID: 0.001 };
      const SPEC_ID = site.define('SPEC', { MW: 60, SPECIFIC_HEAT: 1.5, ...liquid, ...latent, ...film });
      const PART_ID = site.define('PART', { SPEC_ID, DIAMETER: dice.between(100, 300), MONODISPERSE: true, STATIC: true });
      site.add('INIT', { PART_ID, XB: places.box(places.cells(2, 3)), MASS_PER_VOLUME: 0.1, N_PARTICLES_PER_CELL: 1, CELL_CENTERED: true });
      site.weigh(SPEC_ID, 'local');
    },
  },
  {
    name: 'suppression',
    drives: true,
    weight: 0.7,
    build(site) {
      const { dice, places } = site;
      site.fuel();
      const patch = places.patch(FLOOR, 3, 2);
      site.cover(patch, { HRRPUA: site.heat(patch) / 4, TAU_Q: 0.1, E_COEFFICIENT: dice.between(5, 20) });
      const PART_ID = droplets(site, { DIAMETER: 1500, AGE: undefined });
      const XB = patch.around.with(4, patch.around[5]).with(5, 2 * patch.around[5] - patch.XB[5]);
      site.add('INIT', { PART_ID, XB, MASS_PER_TIME: Number((0.1 * patch.area).toPrecision(3)), N_PARTICLES: 30, DT_INSERT: 0.02 });
      site.measureOver('local', patch, 'BURNING RATE');
    },
  },
];
