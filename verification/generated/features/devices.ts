// Devices that read what the other features do.
import { LETTERS } from '../grid.ts';
import type { Values } from '../input.ts';
import type { Feature, Site } from '../site.ts';

const OF_THE_GAS = [
  'TEMPERATURE',
  'DENSITY',
  'VELOCITY',
  'KINETIC ENERGY',
  'SPECIFIC HEAT',
  'SENSIBLE ENTHALPY',
  'SPECIFIC SENSIBLE ENTHALPY',
  'MOLECULAR VISCOSITY',
  'VISCOSITY',
  'CONDUCTIVITY',
  'STRAIN RATE',
  'SUBGRID KINETIC ENERGY',
  'POTENTIAL TEMPERATURE',
];
const OF_WALLS = [
  'WALL TEMPERATURE',
  'GAS TEMPERATURE',
  'GAS DENSITY',
  'CONVECTIVE HEAT FLUX',
  'HEAT TRANSFER COEFFICIENT',
  'FRICTION VELOCITY',
];
const INTERVALS = ['DT_PL3D', 'DT_HRR', 'DT_MASS', 'DT_PART', 'DT_SMOKE3D', 'DT_UVW', 'DT_TMP', 'DT_SPEC'];
const MEANS = ['MEAN', 'VOLUME MEAN', 'MASS MEAN', 'VOLUME INTEGRAL', 'MASS INTEGRAL'];

/** A line through the domain along an axis, a little short of its ends. */
function lineAlong({ places }: Site, axis: number): number[] {
  const { domain, extents } = places;
  const ends = [domain[2 * axis] + 0.001 * extents[axis], domain[2 * axis + 1] - 0.001 * extents[axis]];
  return places.point().flatMap((position, other) => (other === axis ? ends : [position, position]));
}

/** Fills the domain with smoky air, so that a detector has something to see wherever it is. */
function haze(site: Site): Values {
  const SPEC_ID = site.define('SPEC', { MW: 29, MASS_FRACTION_0: site.dice.between(2e-5, 1e-4), MASS_EXTINCTION_COEFFICIENT: 7000 });
  return { SPEC_ID };
}

export const DEVICES: readonly Feature[] = [
  {
    name: 'statistics in space',
    weight: 1.5,
    build(site) {
      const { dice, places } = site;
      for (const QUANTITY of dice.shuffle(OF_THE_GAS).slice(0, 3))
        site.measure('local', { XB: places.roughBox(places.cells(3, 6)), QUANTITY, SPATIAL_STATISTIC: dice.pick(MEANS) });
      site.measureAll('local', dice.pick(OF_WALLS), dice.pick(['MEAN', 'SURFACE INTEGRAL']));
    },
  },
  {
    name: 'flow meter',
    build(site) {
      const { dice, places } = site;
      const axis = dice.pick(places.axes);
      const line = dice.integer(1, places.counts[axis] - 1);
      const { lower, upper } = places.whole;
      const XB = places.box({ lower: lower.with(axis, line), upper: upper.with(axis, line) });
      const letter = LETTERS[axis];
      for (const QUANTITY of dice.shuffle([`${'UVW'[axis]}-VELOCITY`, `MASS FLUX ${letter}`, `ENTHALPY FLUX ${letter}`]).slice(0, 2))
        site.measure('local', { XB, QUANTITY, SPATIAL_STATISTIC: 'AREA INTEGRAL' });
    },
  },
  {
    name: 'heat detectors',
    build(site) {
      const { dice, places } = site;
      const INITIAL_TEMPERATURE = dice.between(150, 300);
      const link = { RTI: dice.between(0.5, 3), ACTIVATION_TEMPERATURE: 900, INITIAL_TEMPERATURE };
      const bead = {
        DIAMETER: dice.between(0.0002, 0.0006),
        ...dice.some({ EMISSIVITY: 0.5, DENSITY: 6000, SPECIFIC_HEAT: 0.6, HEAT_TRANSFER_COEFFICIENT: 200 }),
      };
      site.measure('local', { XYZ: places.point(), PROP_ID: site.define('PROP', { QUANTITY: 'LINK TEMPERATURE', ...link }) });
      site.measure('local', {
        XYZ: places.point(),
        QUANTITY: 'THERMOCOUPLE',
        PROP_ID: site.define('PROP', { ...bead, INITIAL_TEMPERATURE }),
      });
    },
  },
  {
    name: 'smoke detectors',
    build(site) {
      const { dice, places } = site;
      // FDS refuses a smoke detector in an input without soot.
      site.fuel();
      const smoke = haze(site);
      const lag = dice.pick([{ LENGTH: 0.1 }, { ALPHA_E: 0.05, BETA_E: -0.8, ALPHA_C: 0.1, BETA_C: -0.9 }]);
      const chamber = { QUANTITY: 'CHAMBER OBSCURATION', ACTIVATION_OBSCURATION: 99, ...lag, ...smoke };
      site.measure('local', { XYZ: places.point(), PROP_ID: site.define('PROP', chamber) });
      site.measure('bulk', { XB: lineAlong(site, dice.pick(places.axes)), QUANTITY: 'PATH OBSCURATION', ...smoke });
      site.measureAll('bulk', dice.pick(['VISIBILITY', 'OPTICAL DENSITY', 'EXTINCTION COEFFICIENT']), 'VOLUME MEAN', smoke);
      site.add('MISC', dice.some({ VISIBILITY_FACTOR: 8, MAXIMUM_VISIBILITY: 10 }));
    },
  },
  {
    name: 'tenability',
    build(site) {
      const { dice, places } = site;
      site.fuel();
      site.measureAll('local', 'VOLUME FRACTION', 'VOLUME MEAN', { SPEC_ID: 'CARBON DIOXIDE', ...dice.some({ DRY: true }) });
      // A stated reaction makes no soot.
      const hasSoot = !site.has('SPEC', { BACKGROUND: true });
      site.measureAll('local', dice.chance(0.5) && hasSoot ? 'OPTICAL DENSITY' : 'RELATIVE HUMIDITY', 'VOLUME MEAN');
      site.measure('local', { XYZ: places.point(), QUANTITY: 'FED', PROP_ID: site.define('PROP', { FED_ACTIVITY: dice.integer(1, 3) }) });
    },
  },
  {
    name: 'files',
    weight: 0.7,
    build(site) {
      const { dice, places } = site;
      const axis = dice.pick(places.axes);
      const point = places.point();
      site.add('SLCF', {
        [`PB${LETTERS[axis]}`]: point[axis],
        QUANTITY: dice.pick(OF_THE_GAS),
        ...dice.some({ VECTOR: true, CELL_CENTERED: true }),
      });
      site.add('BNDF', { QUANTITY: dice.pick(OF_WALLS), ...dice.some({ CELL_CENTERED: true }) });
      site.add('ISOF', { QUANTITY: 'TEMPERATURE', VALUE: [30, 60], ...dice.some({ QUANTITY2: 'DENSITY', SKIP: 2 }) });
      site.define('DEVC', { XBP: lineAlong(site, axis), POINTS: 5, QUANTITY: 'TEMPERATURE', ...dice.some({ HIDE_COORDINATES: true }) });
      const interval = site.duration / 3;
      site.add('DUMP', {
        DT_SLCF: interval,
        DT_BNDF: interval,
        DT_ISOF: interval,
        ...dice.some({ MASS_FILE: true, WRITE_XYZ: true, SMOKE3D: false, SIG_FIGS: 10, CFL_FILE: true }),
      });
      site.add('DUMP', dice.some(Object.fromEntries(INTERVALS.map((name) => [name, interval]))));
    },
  },
  {
    name: 'aspiration',
    weight: 0.5,
    build(site) {
      const { dice, places } = site;
      const smoke = haze(site);
      const DEVC_ID = site.newId();
      for (const DELAY of [0.2, dice.between(0.3, 0.6)])
        site.define('DEVC', { XYZ: places.point(), QUANTITY: 'DENSITY', DEVC_ID, FLOWRATE: dice.between(0.1, 0.5), DELAY, ...smoke });
      // FDS wants the detector after its inputs.
      site.measure('bulk', { ID: DEVC_ID, XYZ: places.point(), QUANTITY: 'ASPIRATION', BYPASS_FLOWRATE: 0.2, ...smoke });
    },
  },
  {
    name: 'warm volume',
    weight: 0.7,
    build(site) {
      const { dice } = site;
      site.measure('local', {
        DB: 'WHOLE DOMAIN',
        QUANTITY: 'TEMPERATURE',
        SPATIAL_STATISTIC: dice.pick(['VOLUME', 'MASS']),
        QUANTITY_RANGE: [-100, 77],
      });
      site.measure('local', { DB: 'WHOLE DOMAIN', QUANTITY: 'WALL TEMPERATURE', SPATIAL_STATISTIC: 'MAX' });
    },
  },
];
