// Species, and the state in which the gas starts.
import type { Values } from '../input.ts';
import { ANY_SIDE, FLOOR, NoRoom } from '../places.ts';
import type { Feature, Site } from '../site.ts';

const GASES = ['HELIUM', 'ARGON', 'SULFUR HEXAFLUORIDE', 'HYDROGEN', 'SULFUR DIOXIDE', 'AMMONIA'];

/** Lets a species in through a new vent. */
function release(site: Site, SPEC_ID: string): void {
  const { dice } = site;
  const patch = site.places.patch();
  const speed = site.speed(patch);
  const growth = site.growth('TAU_MF(1)', 'RAMP_MF(1)');
  const byFlux = dice.chance(0.5);
  const flux = { MASS_FLUX: Number((0.05 * speed).toPrecision(3)), ...dice.some({ MASS_FLUX_VAR: 0.1 }, 0.1) };
  const stream = { MASS_FRACTION: dice.between(0.1, 0.9), VEL: -speed };
  site.cover(patch, { SPEC_ID, ...(byFlux ? flux : stream), ...growth, ...dice.some({ TMP_FRONT: 80 }, 0.2) }, site.switching(0.15));
  if (byFlux) site.measureOver('given', patch, 'MASS FLUX', { SPEC_ID });
  site.weigh(SPEC_ID);
}

function fill(site: Site, values: Values): void {
  site.add('INIT', { XB: site.places.roughBox(site.places.cells(2, 4)), ...values });
}

export const GASES_AND_STATES: readonly Feature[] = [
  { name: 'gas leak', drives: true, weight: 1.5, build: (site) => release(site, site.gas(site.dice.pick(GASES))) },
  {
    name: 'own gas',
    drives: true,
    build(site) {
      const { dice } = site;
      const heat = dice.chance(0.5)
        ? { SPECIFIC_HEAT: dice.between(0.6, 2) }
        : {
            RAMP_CP: site.ramp([
              [0, 1],
              [500, 1.6],
            ]),
          };
      const transport = dice.pick([
        {},
        { VISCOSITY: 2e-5, CONDUCTIVITY: 0.03, DIFFUSIVITY: 3e-5 },
        { SIGMALJ: 3.5, EPSILONKLJ: 100, PR_GAS: 0.8 },
      ]);
      const varying = (cold: number): string =>
        site.ramp([
          [0, cold],
          [500, 2 * cold],
        ]);
      const ramps = !Object.keys(transport).length &&
        dice.chance(0.5) && { RAMP_MU: varying(2e-5), RAMP_K: varying(0.03), RAMP_D: varying(2e-5) };
      const size = dice.pick([{ MW: dice.between(10, 80) }, { FORMULA: 'C2H3N' }, { C: 2, H: 5, O: 1, N: 1 }]);
      const datum = dice.pick([{}, { ENTHALPY_OF_FORMATION: -100 }, { REFERENCE_ENTHALPY: 200, REFERENCE_TEMPERATURE: 50 }]);
      const ID = site.define('SPEC', {
        ...size,
        ...heat,
        ...transport,
        ...ramps,
        ...datum,
        ...dice.some({ MASS_FRACTION_0: 0.02, RADCAL_ID: 'CARBON DIOXIDE' }),
      });
      release(site, ID);
      site.measureAll('bulk', dice.pick(['SPECIFIC HEAT', 'MOLECULAR WEIGHT']), 'MASS MEAN');
    },
  },
  {
    name: 'lumped gas',
    drives: true,
    build(site) {
      const parts = ['ETHANE', 'NITROUS OXIDE'];
      for (const ID of parts) site.add('SPEC', { ID, LUMPED_COMPONENT_ONLY: true });
      const shares = { [site.dice.pick(['MASS_FRACTION', 'VOLUME_FRACTION'])]: [site.dice.between(0.1, 2), 0.7] };
      release(site, site.define('SPEC', { SPEC_ID: parts, ...shares }));
      site.measureAll('bulk', 'VOLUME FRACTION', 'VOLUME MEAN', { SPEC_ID: parts[0] });
    },
  },
  {
    name: 'aerosol',
    build(site) {
      const { dice, places } = site;
      const particle = {
        MEAN_DIAMETER: dice.between(1e-5, 4e-5),
        DENSITY_SOLID: dice.between(1000, 2500),
        CONDUCTIVITY_SOLID: 0.5,
        THERMOPHORETIC_DIAMETER: 1e-7,
      };
      const SPEC_ID = site.define('SPEC', { MW: 29, AEROSOL: true, MASS_FRACTION_0: 0.002, ...particle });
      const off = {
        THERMOPHORETIC_DEPOSITION: false,
        TURBULENT_DEPOSITION: false,
        THERMOPHORETIC_SETTLING: false,
        GRAVITATIONAL_SETTLING: false,
        GRAVITATIONAL_DEPOSITION: false,
      };
      site.add('MISC', dice.some(off, 0.2));
      site.measureOver('local', places.patch(FLOOR), 'SURFACE DEPOSITION', { SPEC_ID });
      site.weigh(SPEC_ID);
    },
  },
  {
    name: 'hot pocket',
    drives: true,
    build(site) {
      const { dice } = site;
      fill(
        site,
        dice.pick([{ TEMPERATURE: dice.between(-60, 0) }, { TEMPERATURE: dice.between(60, 600) }, { DENSITY: dice.between(0.6, 1) }]),
      );
      if (dice.chance(0.4)) fill(site, { TEMPERATURE: dice.between(40, 200) });
      site.measureAll('local', 'TEMPERATURE', 'MASS MEAN');
    },
  },
  {
    name: 'cloud',
    drives: true,
    build(site) {
      const { dice } = site;
      const SPEC_ID = site.gas(dice.pick(GASES));
      const share = { [dice.pick(['MASS_FRACTION', 'VOLUME_FRACTION'])]: dice.between(0.05, 0.6) };
      fill(site, { SPEC_ID, ...share, ...dice.some({ TEMPERATURE: dice.between(0, 150) }) });
      site.weigh(SPEC_ID);
      site.measureAll('local', 'DENSITY', 'CENTROID Z', { SPEC_ID });
    },
  },
  {
    name: 'ambient',
    build(site) {
      const { dice, places } = site;
      const air = { TMPA: dice.between(-20, 45), P_INF: dice.between(70_000, 120_000), HUMIDITY: dice.between(0, 95), Y_CO2_INFTY: 0.002 };
      site.add('MISC', dice.some({ ...air, TAU_DEFAULT: dice.between(0.2, 0.6) }, 0.6));
      site.measure('bulk', { XYZ: places.point(), QUANTITY: 'BACKGROUND PRESSURE' });
    },
  },
  {
    name: 'stratified air',
    build(site) {
      const { dice, places } = site;
      if (site.has('WIND')) throw new NoRoom();
      const [ground, top] = places.domain.slice(4);
      const profiles = [
        () => ({ LAPSE_RATE: dice.between(1, 8), GROUND_LEVEL: ground }),
        () => ({
          RAMP_TMP0_Z: site.ramp(
            [
              [ground, 1],
              [top, 1.05],
            ],
            'Z',
          ),
          GROUND_LEVEL: ground,
        }),
        () => ({ STRATIFICATION: false }),
      ];
      site.add('WIND', dice.pick(profiles)());
      site.measureAt('bulk', places.patch(ANY_SIDE), 'WALL TEMPERATURE');
    },
  },
  {
    name: 'gravity',
    build(site) {
      const { dice, grid } = site;
      if (grid.cylindrical) throw new NoRoom();
      const GVEC = [dice.between(-4, 4), grid.flat ? 0 : dice.between(-4, 4), -dice.between(3, 10)];
      const varies = dice.chance(0.3) && !site.has('SPEC', { AEROSOL: true });
      site.add('MISC', { GVEC, ...(varies && { [dice.pick(['RAMP_GX', 'RAMP_GY', 'RAMP_GZ'])]: site.history() }) });
    },
  },
  {
    name: 'warm start',
    weight: 0.5,
    build(site) {
      site.add('INIT', { DB: 'WHOLE DOMAIN', TEMPERATURE: site.dice.between(40, 120) });
    },
  },
  {
    name: 'steam',
    drives: true,
    weight: 0.5,
    build(site) {
      const { dice, places } = site;
      if (site.has('SPEC', { ID: 'WATER VAPOR' }) || site.has('REAC')) throw new NoRoom();
      site.add('SPEC', { ID: 'WATER VAPOR', AEROSOL: true, MEAN_DIAMETER: 1e-6 });
      site.add('MISC', dice.some({ NUCLEATION_SITES: 1e8 }));
      const patch = places.patch();
      site.cover(patch, {
        SPEC_ID: 'WATER VAPOR',
        MASS_FLUX: Number((0.05 * site.speed(patch)).toPrecision(3)),
        TMP_FRONT: 110,
        TAU_T: 0,
        TAU_MF: 0.1,
      });
      site.weigh('WATER VAPOR');
    },
  },
];
