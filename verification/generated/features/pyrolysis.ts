// Solids and liquids that give off gas by themselves.
import { FLOOR } from '../places.ts';
import type { Feature } from '../site.ts';
import { inertLayer, thermalProperties } from './materials.ts';

export const PYROLYSIS: readonly Feature[] = [
  {
    name: 'pyrolysis',
    drives: true,
    weight: 1.5,
    build(site) {
      const { dice } = site;
      site.radiate();
      const patch = site.places.patch();
      const SPEC_ID = dice.chance(0.6) ? site.fuel() : site.gas('ARGON');
      const kinetics = dice.pick([
        { A: dice.between(1e4, 1e5), E: dice.between(50_000, 60_000), ...dice.some({ N_S: 1.5, MAX_REACTION_RATE: 20, N_T: 0.1 }) },
        { REFERENCE_TEMPERATURE: dice.between(150, 250), ...dice.some({ PYROLYSIS_RANGE: 60, HEATING_RATE: 20 }) },
        { REFERENCE_TEMPERATURE: dice.between(150, 250), REFERENCE_RATE: 0.004 },
      ]);
      const products = dice.chance(0.5) ? { NU_SPEC: 1 } : { NU_SPEC: 0.75, NU_MATL: 0.25, MATL_ID: inertLayer(site, 'light') };
      const heats = { HEAT_OF_REACTION: dice.between(300, 1500), ...(SPEC_ID !== 'ARGON' && dice.some({ HEAT_OF_COMBUSTION: 20_000 })) };
      const rest = dice.some({ ALLOW_SHRINKING: false, ALLOW_SWELLING: false, ABSORPTION_COEFFICIENT: 2000 }, 0.15);
      const MATL_ID = site.define('MATL', { ...thermalProperties(site, 'light'), SPEC_ID, ...kinetics, ...products, ...heats, ...rest });
      const cells = { STRETCH_FACTOR: 1, CELL_SIZE_FACTOR: 0.1 };
      site.cover(patch, { MATL_ID, THICKNESS: 0.003, BACKING: 'INSULATED', EXTERNAL_FLUX: dice.between(20, 40), ...cells });
      site.measureOver('bulk', patch, 'MASS FLUX', { SPEC_ID });
      site.measureAt('bulk', patch, dice.pick(['WALL TEMPERATURE', 'WALL THICKNESS', 'SURFACE DENSITY']));
    },
  },
  {
    name: 'pool',
    drives: true,
    build(site) {
      const { dice } = site;
      const SPEC_ID = site.fuel();
      site.radiate();
      const patch = site.places.patch(FLOOR);
      const liquid = { DENSITY: 750, CONDUCTIVITY: 0.15, SPECIFIC_HEAT: 2.2, BOILING_TEMPERATURE: dice.between(60, 100) };
      const vapour = {
        SPEC_ID,
        NU_SPEC: 1,
        HEAT_OF_REACTION: dice.between(400, 900),
        ...dice.some({ ABSORPTION_COEFFICIENT: 1500, MW: 60 }),
      };
      const pool = { MATL_ID: site.define('MATL', { ...liquid, ...vapour }), THICKNESS: 0.002, BACKING: 'INSULATED' };
      site.cover(patch, { ...pool, EXTERNAL_FLUX: dice.between(5, 20), ...dice.some({ MASS_TRANSFER_COEFFICIENT: 0.01 }, 0.5) });
      site.measureOver('local', patch, 'BURNING RATE');
      site.measureAt('bulk', patch, 'WALL TEMPERATURE');
    },
  },
  {
    name: 'burn away',
    drives: true,
    build(site) {
      const { dice, places } = site;
      site.fuel();
      const block = places.block();
      const top = places.face(block, 3);
      const HRRPUA = site.heat(top) / 3;
      const layer = { MATL_ID: inertLayer(site, 'light'), THICKNESS: 0.01 };
      const SURF_ID = site.define('SURF', { HRRPUA, TAU_Q: 0.05, BURN_AWAY: true, ...layer });
      const height = block.XB[5] - block.XB[4];
      const BULK_DENSITY = Number(((dice.between(0.5, 3) * HRRPUA * site.duration) / (45_000 * height)).toPrecision(3));
      site.add('OBST', { XB: block.XB, SURF_ID, BULK_DENSITY, ...dice.some({ SURF_ID_INTERIOR: SURF_ID }) });
      site.measureAll('bulk', 'BURNING RATE', 'SURFACE INTEGRAL', { SURF_ID });
    },
  },
  {
    name: 'cone data',
    drives: true,
    weight: 0.6,
    build(site) {
      const { dice } = site;
      site.fuel();
      site.radiate();
      const patch = site.places.patch();
      const RAMP_Q = site.ramp([
        [0, 0],
        [0.3, 1],
        [3, 0.5],
      ]);
      const test = { HRRPUA: site.heat(patch), RAMP_Q, REFERENCE_HEAT_FLUX: 50, IGNITION_TEMPERATURE: 60 };
      const limits = dice.some({
        REFERENCE_HEAT_FLUX_TIME_INTERVAL: 0.2,
        MINIMUM_SCALING_HEAT_FLUX: 20,
        MAXIMUM_SCALING_HEAT_FLUX: 45,
        REFERENCE_THICKNESS: 0.02,
        INERT_Q_REF: true,
      });
      site.cover(patch, { MATL_ID: inertLayer(site, 'light'), THICKNESS: 0.01, EXTERNAL_FLUX: dice.between(25, 70), ...test, ...limits });
      site.measureOver('bulk', patch, 'BURNING RATE');
    },
  },
  {
    name: 'two reactions',
    drives: true,
    build(site) {
      const { dice } = site;
      const patch = site.places.patch();
      const gases = [site.gas('ARGON'), site.gas('HELIUM')];
      const oxidation = dice.chance(0.4) && { 'N_O2(2)': 0.5, 'GAS_DIFFUSION_DEPTH(2)': 0.002 };
      const kinetics = {
        N_REACTIONS: 2,
        A: [dice.between(0.1, 0.5), dice.between(5, 20)],
        E: [0, 12_000],
        HEAT_OF_REACTION: [100, -50],
        ...oxidation,
      };
      const products = {
        'SPEC_ID(1,1:2)': gases,
        'NU_SPEC(1,1:2)': [1, 0.3],
        'MATL_ID(1,2)': inertLayer(site, 'light'),
        'NU_MATL(1,2)': 0.7,
      };
      const MATL_ID = site.define('MATL', {
        ...thermalProperties(site, 'light'),
        ...kinetics,
        ...products,
        ...dice.some({ ADJUST_H: false }),
      });
      const stack = dice.pick([
        { MATL_ID, THICKNESS: 0.0005 },
        { 'MATL_ID(1:2,1)': [MATL_ID, products['MATL_ID(1,2)']], THICKNESS: [0.0005, 0.001] },
      ]);
      site.cover(patch, { ...stack, BACKING: 'INSULATED', TMP_INNER: dice.between(60, 150) });
      for (const SPEC_ID of gases) site.measureOver('bulk', patch, 'MASS FLUX', { SPEC_ID });
      site.measureAt('bulk', patch, 'SURFACE DENSITY', { MATL_ID });
      site.measureAt('bulk', patch, 'WALL TEMPERATURE');
    },
  },
  {
    name: 'gassing sheet',
    drives: true,
    weight: 0.7,
    build(site) {
      const { dice, places } = site;
      const SPEC_ID = site.gas('ARGON');
      const reaction = { A: dice.between(0.2, 1), E: 0, SPEC_ID, NU_SPEC: 1, HEAT_OF_REACTION: 0 };
      const MATL_ID = site.define('MATL', { ...thermalProperties(site, 'light'), ...reaction });
      const SURF_ID = site.define('SURF', { MATL_ID, THICKNESS: 0.0003, ...dice.some({ LAYER_DIVIDE: 0.3 }) });
      site.add('OBST', { XB: (dice.chance(0.5) ? places.sheet(dice.pick(places.axes)) : places.block(1)).XB, SURF_ID });
      site.measureAll('bulk', 'MASS FLUX', 'SURFACE INTEGRAL', { SPEC_ID, SURF_ID });
      site.weigh(SPEC_ID);
    },
  },
  {
    name: 'grass',
    weight: 0.6,
    build(site) {
      const { dice } = site;
      site.radiate();
      const patch = site.places.patch(FLOOR, 4, 3);
      const blades = {
        'MASS_PER_VOLUME(1)': dice.between(0.5, 2),
        'SURFACE_VOLUME_RATIO(1)': 9000,
        ...dice.some({ SHAPE_FACTOR: 0.3, DRAG_COEFFICIENT: 1.5 }),
      };
      const layers = { 'MATL_ID(1:2,1)': [inertLayer(site, 'dense'), inertLayer(site, 'dense')], THICKNESS: [0.02, 0.01] };
      site.cover(patch, { ...layers, ...blades, EXTERNAL_FLUX: dice.between(5, 20) });
      site.measureAt('local', patch, 'WALL TEMPERATURE');
    },
  },
];
