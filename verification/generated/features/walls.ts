// The heat and drag of walls, and conduction within them.
import type { Values } from '../input.ts';
import { ANY_SIDE, type Patch } from '../places.ts';
import type { Feature, Site } from '../site.ts';
import { inertLayer } from './materials.ts';

function convection(site: Site): Values {
  const { dice } = site;
  const laws = [
    () => ({}),
    () => ({}),
    () => ({ HEAT_TRANSFER_COEFFICIENT: dice.between(5, 50) }),
    () => ({ HEAT_TRANSFER_COEFFICIENT: dice.between(5, 50), RAMP_HEAT_TRANSFER_COEFFICIENT: site.history() }),
    () => ({ CONVECTION_LENGTH_SCALE: dice.between(0.05, 0.5) }),
    () => ({ HEAT_TRANSFER_MODEL: dice.pick(['LOGLAW', 'IMPINGING JET']) }),
    () => ({ NUSSELT_C0: 2, NUSSELT_C1: 0.6, NUSSELT_C2: 0, NUSSELT_M: 0.5 }),
  ];
  return dice.pick(laws)();
}

/** A front that gains heat whatever the gas does. */
function heating(site: Site): Values {
  const { dice } = site;
  if (dice.chance(0.4)) return { 'INTERNAL_HEAT_SOURCE(1)': dice.between(2000, 8000) };
  if (dice.chance(0.3)) {
    const RAMP_TMP_GAS_FRONT = dice.chance(0.4) ? site.history() : undefined;
    return { TMP_GAS_FRONT: dice.between(300, 900), RAMP_TMP_GAS_FRONT, HEAT_TRANSFER_COEFFICIENT: dice.between(20, 80) };
  }
  site.radiate();
  return {
    EXTERNAL_FLUX: dice.between(10, 50),
    ...dice.pick([() => ({}), () => ({ RAMP_EF: site.history() }), () => ({ TAU_EF: 0.3 })])(),
  };
}

function measureSolid(site: Site, patch: Patch): void {
  site.measureAt('bulk', patch, 'WALL TEMPERATURE');
  site.measureAt('bulk', patch, 'BACK WALL TEMPERATURE');
}

export const WALLS_AND_SOLIDS: readonly Feature[] = [
  {
    name: 'hot wall',
    drives: true,
    build(site) {
      const { dice } = site;
      const patch = site.places.patch(ANY_SIDE, 4, 2);
      const surface = { TMP_FRONT: dice.between(80, 600), ...site.growth('TAU_T', 'RAMP_T'), ...convection(site) };
      site.cover(patch, { ...surface, ...dice.some({ EMISSIVITY: dice.between(0.2, 1) }) }, site.switching(0.2));
      site.measureAt('given', patch, 'WALL TEMPERATURE');
      site.measureOver('bulk', patch, dice.pick(['CONVECTIVE HEAT FLUX', 'TOTAL HEAT FLUX']));
    },
  },
  {
    name: 'heater',
    drives: true,
    build(site) {
      const { dice } = site;
      const patch = site.places.patch(ANY_SIDE, 4, 2);
      const flux = { [dice.pick(['NET_HEAT_FLUX', 'CONVECTIVE_HEAT_FLUX'])]: dice.between(0.5, 4) };
      site.cover(patch, { ...flux, ...site.growth('TAU_Q', 'RAMP_Q'), ...dice.some({ HEAT_TRANSFER_COEFFICIENT: 30, EMISSIVITY: 0.5 }) });
      site.measureOver('bulk', patch, 'TOTAL HEAT FLUX');
      site.measureAt('local', patch, 'WALL TEMPERATURE');
    },
  },
  {
    name: 'lining',
    build(site) {
      const { dice } = site;
      const kinds = [
        () => ({ ADIABATIC: true }),
        () => ({ MATL_ID: inertLayer(site, 'light'), THICKNESS: 0.01 }),
        () => ({ TMP_FRONT: 5 }),
      ];
      const drag = dice.pick([{}, { FREE_SLIP: true }, { NO_SLIP: true }, { ROUGHNESS: 0.002 }, { Z_0: 0.0002 }]);
      const eddies = dice.pick([{}, {}, { NEAR_WALL_TURBULENCE_MODEL: 'VAN DRIEST' }, { NEAR_WALL_EDDY_VISCOSITY: 0.001 }]);
      site.define('SURF', { DEFAULT: true, ...dice.pick(kinds)(), ...drag, ...eddies });
      site.measureAt('local', site.places.patch(), 'WALL TEMPERATURE');
    },
  },
  {
    name: 'layers',
    weight: 1.5,
    build(site) {
      const { dice } = site;
      const patch = site.places.patch();
      const materials = [inertLayer(site, 'light'), inertLayer(site, 'dense')];
      const thickness = dice.between(0.0005, 0.003);
      const stacks = [
        { MATL_ID: materials[0], THICKNESS: thickness },
        { 'MATL_ID(1:2,1)': dice.shuffle(materials), THICKNESS: [thickness, 0.001] },
        { 'MATL_ID(1,1:2)': materials, 'MATL_MASS_FRACTION(1,1:2)': [0.7, 0.3], THICKNESS: thickness },
      ];
      const backs = [
        {},
        { BACKING: 'INSULATED' },
        { BACKING: 'VOID', TMP_GAS_BACK: 200, HEAT_TRANSFER_COEFFICIENT_BACK: 25, EMISSIVITY_BACK: 0.5 },
        { BACKING: 'VOID', TMP_BACK: 150 },
      ];
      const starts = [
        () => ({}),
        () => ({ TMP_INNER: dice.between(40, 150) }),
        () => ({
          RAMP_T_I: site.ramp([
            [0, 150],
            [thickness, 30],
          ]),
        }),
      ];
      const cells = { 'STRETCH_FACTOR(1)': 1, 'CELL_SIZE_FACTOR(1)': 0.5, 'N_LAYER_CELLS_MAX(1)': 20, 'CELL_SIZE(1)': 0.0002 };
      site.cover(patch, { ...dice.pick(stacks), ...dice.pick(backs), ...heating(site), ...dice.pick(starts)(), ...dice.some(cells, 0.2) });
      site.add('TIME', dice.some({ WALL_INCREMENT: 1 }));
      site.measureAt('local', patch, 'INSIDE WALL TEMPERATURE', { DEPTH: 0.45 * thickness });
      measureSolid(site, patch);
    },
  },
  {
    name: 'curved solid',
    build(site) {
      const { dice } = site;
      const patch = site.places.patch();
      const size = dice.pick([{ RADIUS: 0.002 }, { THICKNESS: 0.002 }, { THICKNESS: 0.001, INNER_RADIUS: 0.002 }]);
      site.cover(patch, {
        MATL_ID: inertLayer(site, 'light'),
        GEOMETRY: dice.pick(['CYLINDRICAL', 'SPHERICAL']),
        ...size,
        ...heating(site),
      });
      measureSolid(site, patch);
    },
  },
  {
    name: 'foil',
    weight: 1.5,
    build(site) {
      const { dice, places } = site;
      const axis = dice.pick(places.axes);
      const sheet = places.sheet(axis);
      const layer = { MATL_ID: inertLayer(site, 'dense'), THICKNESS: 0.0001, BACKING: 'EXPOSED' };
      const source = dice.pick([{ TMP_INNER: 300 }, { INTERNAL_HEAT_SOURCE: 50_000 }, {}]);
      site.add('OBST', { XB: sheet.XB, SURF_ID: site.define('SURF', { ...layer, ...source }) });
      for (const way of [1, -1]) site.measureAt('local', places.face(sheet, way * (axis + 1)), 'WALL TEMPERATURE');
    },
  },
  {
    name: 'radiant panel',
    build(site) {
      const { dice, places } = site;
      site.radiate();
      site.cover(places.patch(ANY_SIDE, 4, 3), { TMP_FRONT: dice.between(400, 900), TAU_T: 0, EMISSIVITY: dice.between(0.5, 1) });
      const quantity = dice.pick([
        'INCIDENT HEAT FLUX',
        'GAUGE HEAT FLUX',
        'RADIOMETER',
        'RADIATIVE HEAT FLUX',
        'ADIABATIC SURFACE TEMPERATURE',
      ]);
      const gauge = dice.chance(0.4) ? site.define('PROP', { GAUGE_TEMPERATURE: 60, GAUGE_EMISSIVITY: 0.8 }) : undefined;
      site.measureAt('local', places.patch(), quantity, { PROP_ID: gauge });
      const ORIENTATION = [0, 0, 0].with(dice.pick(places.axes), dice.pick([1, -1]));
      site.measure('local', { XYZ: places.point(1), ORIENTATION, QUANTITY: dice.pick(['RADIATIVE HEAT FLUX GAS', 'GAUGE HEAT FLUX GAS']) });
      site.measureAll('bulk', 'INTEGRATED INTENSITY', 'VOLUME MEAN');
    },
  },
  {
    name: 'slab',
    build(site) {
      const { dice, places } = site;
      const block = places.block(1);
      const axis = dice.pick(places.axes.slice(0, -1));
      const layer = { MATL_ID: inertLayer(site, 'dense'), THICKNESS: 0.0002 };
      const faces = [site.define('SURF', { ...layer, INTERNAL_HEAT_SOURCE: 100_000 }), site.define('SURF', layer)];
      site.add('OBST', {
        XB: block.XB,
        SURF_ID6: Array.from({ length: 6 }, (_, side) => faces[side - 2 * axis] ?? 'INERT'),
        ...site.switching(0.2),
      });
      for (const SURF_ID of faces) site.measureAll('bulk', 'CONVECTIVE HEAT FLUX', 'SURFACE INTEGRAL', { SURF_ID });
    },
  },
  {
    name: 'shrunk time',
    weight: 0.5,
    build(site) {
      const patch = site.places.patch();
      site.add('TIME', { TIME_SHRINK_FACTOR: 2 });
      site.cover(patch, { MATL_ID: inertLayer(site, 'light'), THICKNESS: 0.002, TMP_INNER: 200 });
      measureSolid(site, patch);
    },
  },
];
