// Droplets, solid particles and tracers.
import type { Values } from '../input.ts';
import { ANY_SIDE, CEILING, NoRoom } from '../places.ts';
import type { Feature, Site } from '../site.ts';
import { inertLayer, thermalProperties } from './materials.ts';

export function droplets(site: Site, values: Values = {}): string {
  const { dice } = site;
  const sizes = dice.pick([
    { MONODISPERSE: true },
    {},
    { MINIMUM_DIAMETER: 30, MAXIMUM_DIAMETER: 1500, SIGMA_D: 0.4 },
    { GAMMA_D: 3, DISTRIBUTION: dice.pick(['ROSIN-RAMMLER', 'LOGNORMAL']) },
  ]);
  const onWalls = { HORIZONTAL_VELOCITY: 0.4, VERTICAL_VELOCITY: 0.2, HEAT_TRANSFER_COEFFICIENT_SOLID: 500 };
  const rest = dice.some({ INITIAL_TEMPERATURE: dice.between(10, 60), AGE: 0.47 * site.duration, ...onWalls }, 0.15);
  const PART_ID = site.define('PART', {
    SPEC_ID: site.gas('WATER VAPOR'),
    DIAMETER: dice.between(400, 1200),
    ...sizes,
    ...rest,
    ...values,
  });
  site.measureAll('local', 'MPUV', 'VOLUME INTEGRAL', { PART_ID });
  return PART_ID;
}

export function needDepth({ grid }: Site): void {
  if (grid.flat) throw new NoRoom();
}

export const PARTICLES: readonly Feature[] = [
  {
    name: 'nozzle',
    drives: true,
    weight: 1.5,
    build(site) {
      const { dice, places } = site;
      needDepth(site);
      const PART_ID = droplets(site);
      const litres = Number((places.volume * dice.between(0.5, 2)).toPrecision(3));
      const flow = dice.pick([{ FLOW_RATE: litres }, { MASS_FLOW_RATE: litres / 50 }, { K_FACTOR: litres, OPERATING_PRESSURE: 1.5 }]);
      const pattern = { SPRAY_ANGLE: [dice.pick([0, 20]), dice.between(30, 70)], ...dice.some({ SPRAY_PATTERN_SHAPE: 'UNIFORM' }) };
      const jet = { PARTICLE_VELOCITY: dice.between(1, 3), OFFSET: 0.005, PARTICLES_PER_SECOND: 1500, ...pattern };
      const PROP_ID = site.define('PROP', { PART_ID, ...flow, ...jet, ...site.growth('FLOW_TAU', 'FLOW_RAMP') });
      const ORIENTATION = dice.pick([undefined, undefined, [1, 0, 0], [0, -1, 0], [-1, 1, -1]]);
      site.define('DEVC', { XYZ: places.point(1), PROP_ID, ORIENTATION, QUANTITY: 'TIME', SETPOINT: site.time(0.02, 0.3) }, 'given');
      site.measureAll('bulk', 'AMPUA', 'SURFACE INTEGRAL', { PART_ID });
    },
  },
  {
    name: 'fog',
    build(site) {
      const { dice, places } = site;
      const rates = dice.some(
        { HEAT_TRANSFER_COEFFICIENT_GAS: 300, EVAP_MODEL: 'RANZ-MARSHALL NO B-NUMBER', MASS_TRANSFER_COEFFICIENT: 0.2 },
        0.2,
      );
      const PART_ID = droplets(site, { DIAMETER: dice.between(50, 200), STATIC: true, AGE: undefined, ...rates });
      const count = dice.pick([{ N_PARTICLES: 400 }, { N_PARTICLES_PER_CELL: 10 }]);
      site.add('INIT', { PART_ID, XB: places.box(places.cells(2, 3)), MASS_PER_VOLUME: dice.between(0.02, 0.2), ...count });
    },
  },
  {
    name: 'rain',
    drives: true,
    build(site) {
      const { dice, places } = site;
      const PART_ID = droplets(site, dice.some({ DRAG_COEFFICIENT: 1 }, 0.2));
      if (dice.chance(0.5)) {
        const flux = { PARTICLE_MASS_FLUX: dice.between(0.01, 0.1), NPPC: 2, DT_INSERT: 0.02, VEL_PART: -dice.between(0.2, 1) };
        site.cover(places.patch(CEILING, 3, 2), { PART_ID, ...flux, ...site.growth('TAU_PART', 'RAMP_PART') });
      } else {
        const stream = { MASS_PER_TIME: 0.01 * places.volume, N_PARTICLES: 20, DT_INSERT: 0.02, UVW: [dice.between(-1, 1), 0, 0] };
        site.add('INIT', { PART_ID, XB: places.box(places.cells(2, 3)), ...stream, ...site.switching() });
      }
      site.add(
        'MISC',
        dice.some({ POROUS_FLOOR: false, ALLOW_SURFACE_PARTICLES: false, ALLOW_UNDERSIDE_PARTICLES: true, CNF_CUTOFF: 0.02 }, 0.25),
      );
    },
  },
  {
    name: 'thicket',
    build(site) {
      const { dice, places } = site;
      const GEOMETRY = dice.pick(['CYLINDRICAL', 'SPHERICAL']);
      const twig = {
        MATL_ID: inertLayer(site, 'dense'),
        GEOMETRY,
        THICKNESS: 0.0005,
        LENGTH: GEOMETRY === 'CYLINDRICAL' ? 0.05 : undefined,
      };
      const SURF_ID = site.define('SURF', { ...twig, ...dice.some({ TMP_INNER: 200, HEAT_TRANSFER_COEFFICIENT: 40 }, 0.5) });
      const drag = dice.pick([{ DRAG_LAW: GEOMETRY === 'CYLINDRICAL' ? 'CYLINDER' : 'SPHERE' }, { DRAG_COEFFICIENT: 2 }]);
      const PART_ID = site.define('PART', { SURF_ID, STATIC: true, ...drag });
      const bed = {
        XB: places.box(places.cells(2, 3)),
        N_PARTICLES_PER_CELL: 1,
        CELL_CENTERED: true,
        MASS_PER_VOLUME: dice.between(0.5, 3),
      };
      site.add('INIT', { PART_ID, ...bed });
      site.measureAll('given', 'MPUV', 'VOLUME INTEGRAL', { PART_ID });
    },
  },
  {
    name: 'gassing bed',
    drives: true,
    build(site) {
      const { dice, places } = site;
      const SPEC_ID = site.gas('ARGON');
      const reaction = dice.chance(0.3) && { A: dice.between(0.1, 0.6), E: 0, SPEC_ID, NU_SPEC: 1, HEAT_OF_REACTION: 0 };
      const MATL_ID = site.define('MATL', { ...thermalProperties(site, 'dense'), ...reaction });
      const flux = !reaction && { SPEC_ID, MASS_FLUX: dice.between(0.02, 0.1), TAU_MF: 0.1 };
      const PART_ID = site.define('PART', {
        SURF_ID: site.define('SURF', { MATL_ID, GEOMETRY: 'SPHERICAL', THICKNESS: 0.001, ...flux }),
        STATIC: true,
      });
      site.add('INIT', { PART_ID, XB: places.box(places.cells(2, 3)), N_PARTICLES_PER_CELL: 1, CELL_CENTERED: true, MASS_PER_VOLUME: 0.5 });
      site.measureAll('bulk', 'MPUV', 'VOLUME INTEGRAL', { PART_ID });
      site.weigh(SPEC_ID);
    },
  },
  {
    name: 'cable',
    build(site) {
      const { dice, places } = site;
      const cable = { MATL_ID: inertLayer(site, 'light'), GEOMETRY: 'CYLINDRICAL', THICKNESS: 0.002, LENGTH: 0.05 };
      const SURF_ID = site.define('SURF', { ...cable, ...dice.some({ TMP_INNER: 150 }, 0.6) });
      const PART_ID = site.define('PART', { SURF_ID, STATIC: true });
      const INIT_ID = site.define('INIT', { PART_ID, XYZ: places.point(), N_PARTICLES: 1 });
      site.measure('local', { INIT_ID, QUANTITY: 'WALL TEMPERATURE' });
    },
  },
  {
    name: 'thrown ball',
    build(site) {
      const { dice, grid, places } = site;
      const SURF_ID = site.define('SURF', { MATL_ID: inertLayer(site, 'dense'), GEOMETRY: 'SPHERICAL', THICKNESS: 0.001 });
      const PART_ID = site.define('PART', { SURF_ID });
      const UVW = [dice.between(-0.3, 0.3), grid.flat ? 0 : dice.between(-0.3, 0.3), dice.between(0, 1)];
      site.add('INIT', { PART_ID, XYZ: places.point(1), N_PARTICLES: 1, UVW });
      site.measureAll('local', 'MPUV', 'VOLUME INTEGRAL', { PART_ID });
    },
  },
  {
    name: 'tracers',
    weight: 0.5,
    build(site) {
      const PART_ID = site.define('PART', { MASSLESS: true, ...site.dice.some({ TURBULENT_DISPERSION: true, SAMPLING_FACTOR: 2 }) });
      const patch = site.places.patch(ANY_SIDE);
      site.cover(patch, { PART_ID, VEL: -site.speed(patch), DT_INSERT: 0.1 });
    },
  },
  {
    name: 'screen',
    weight: 0.7,
    build(site) {
      const { dice, places } = site;
      needDepth(site);
      const axis = dice.pick(places.axes);
      const wire = { MATL_ID: inertLayer(site, 'dense'), GEOMETRY: 'CYLINDRICAL', THICKNESS: 0.0002, LENGTH: 0.05 };
      const mesh = { DRAG_LAW: 'SCREEN', FREE_AREA_FRACTION: dice.between(0.3, 0.7), ORIENTATION: [0, 0, 0].with(axis, 1) };
      const foam = {
        DRAG_LAW: 'POROUS MEDIA',
        POROUS_VOLUME_FRACTION: 0.12,
        PERMEABILITY: [1e-6, 3e-6, 1e-5],
        DRAG_COEFFICIENT: [0.02, 0.02, 0.02],
      };
      const PART_ID = site.define('PART', { SURF_ID: site.define('SURF', wire), STATIC: true, ...dice.pick([mesh, foam]) });
      const span = places.cells(3, 5);
      const XB = places.box({ ...span, upper: span.upper.with(axis, span.lower[axis] + 1) });
      site.add('INIT', { PART_ID, XB, N_PARTICLES_PER_CELL: 1, CELL_CENTERED: true });
    },
  },
  {
    name: 'moving heater',
    weight: 0.5,
    drives: true,
    build(site) {
      const { places } = site;
      needDepth(site);
      const XB = places.box(places.cells(3, 4));
      const path = (axis: number): string =>
        site.ramp([
          [site.time(0), 0.9 * XB[2 * axis] + 0.1 * XB[2 * axis + 1]],
          [site.time(1), 0.1 * XB[2 * axis] + 0.9 * XB[2 * axis + 1]],
        ]);
      const SURF_ID = site.define('SURF', { GEOMETRY: 'SPHERICAL', RADIUS: 0.01, TMP_FRONT: 400, TAU_T: 0, HEAT_TRANSFER_COEFFICIENT: 30 });
      const PART_ID = site.define('PART', { SURF_ID });
      const INIT_ID = site.define('INIT', { PART_ID, N_PARTICLES: 1, PATH_RAMP: [0, 1, 2].map(path), PARTICLE_WEIGHT_FACTOR: 3 });
      site.measure('given', { INIT_ID, QUANTITY: 'PARTICLE Z' });
    },
  },
];
