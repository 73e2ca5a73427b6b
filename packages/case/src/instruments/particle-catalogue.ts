// The output quantities of particles, with FDS's units and short names.
import type { Listing } from './listing.ts';

type Rows = Record<string, readonly [unit: string, shortName: string]>;

const listed = <Names extends Rows>(rows: Names, species?: Listing['species']): Record<keyof Names, Listing> =>
  Object.fromEntries(Object.entries(rows).map(([name, [unit, shortName]]) => [name, { unit, shortName, species }])) as never;

/** Each also goes by its name with _Z, for all the droplets of a species. */
const withSpecies = <Names extends Rows>(rows: Names): Record<keyof Names | `${keyof Names & string}_Z`, Listing> =>
  ({ ...listed(rows), ...listed(Object.fromEntries(Object.entries(rows).map(([name, row]) => [`${name}_Z`, row])), 'required') }) as never;

/** Sums and means over the particles of a cell. */
export const MAP_QUANTITIES = {
  ...withSpecies({
    MPUV: ['kg/m3', 'mpuv'],
    ADA: ['m2/m3', 'ada'],
    ADD: ['mu-m', 'add'],
    ADT: ['C', 'adt'],
    QABS: ['', 'qabs'],
    QSCA: ['', 'qsca'],
  }),
  ...listed({
    'DROPLET VOLUME FRACTION': ['', 'dvf'],
    'PARTICLE RADIATION LOSS': ['kW/m3', 'ploss'],
    'PARTICLE FLUX X': ['kg/s/m2', 'flux_x'],
    'PARTICLE FLUX Y': ['kg/s/m2', 'flux_y'],
    'PARTICLE FLUX Z': ['kg/s/m2', 'flux_z'],
    'PARTICLE DRAG FORCE X': ['N', 'drag_x'],
    'PARTICLE DRAG FORCE Y': ['N', 'drag_y'],
    'PARTICLE DRAG FORCE Z': ['N', 'drag_z'],
  }),
};

export const WETTING_QUANTITIES = withSpecies({ MPUA: ['kg/m2', 'mpua'], AMPUA: ['kg/m2', 'ampua'], CPUA: ['kW/m2', 'cpua'] });

/** Of one particle. */
export const PARTICLE_QUANTITIES = listed({
  'PARTICLE X': ['m', 'x'],
  'PARTICLE Y': ['m', 'y'],
  'PARTICLE Z': ['m', 'z'],
  'PARTICLE U': ['m/s', 'u'],
  'PARTICLE V': ['m/s', 'v'],
  'PARTICLE W': ['m/s', 'w'],
  'PARTICLE VELOCITY': ['m/s', 'vel'],
  'PARTICLE ACCEL X': ['m/s2', 'a_x'],
  'PARTICLE ACCEL Y': ['m/s2', 'a_y'],
  'PARTICLE ACCEL Z': ['m/s2', 'a_z'],
  'PARTICLE AGE': ['s', 'age'],
  'PARTICLE DIAMETER': ['mu-m', 'diam'],
  'PARTICLE TEMPERATURE': ['C', 'temp'],
  'PARTICLE MASS': ['kg', 'mass'],
  'PARTICLE PHASE': ['', 'ior'],
  'PARTICLE WEIGHTING FACTOR': ['', 'pwt'],
  'PARTICLE BULK DENSITY': ['kg/m3', 'rho_b'],
  'PARTICLE DRAG COEFFICIENT': ['', 'c_d'],
  'PARTICLE HEAT TRANSFER COEFFICIENT': ['W/m2/K', 'h'],
  'PARTICLE RADIATIVE HEAT FLUX': ['kW/m2', 'rad'],
  'PARTICLE CONVECTIVE HEAT FLUX': ['kW/m2', 'con'],
  'PARTICLE TOTAL HEAT FLUX': ['kW/m2', 'net'],
});

/** Those of walls that a particle has too. */
export const OF_PARTICLE_SURFACES =
  /^((BACK )?WALL TEMPERATURE|GAS TEMPERATURE|ADIABATIC SURFACE TEMPERATURE|(TOTAL|CONVECTIVE|RADIATIVE|INCIDENT|GAUGE) HEAT FLUX|RADIOMETER|(EFFECTIVE )?HEAT TRANSFER COEFFICIENT|EMISSIVITY|MASS FLUX|BURNING RATE|HRRPUA|WALL THICKNESS|SURFACE DENSITY|WALL ENTHALPY|INSIDE WALL .*|SOLID .*|PARTICLE DRAG FORCE .)$/;

export const SPRAY_QUANTITIES = listed({ PDPA: ['', 'pdpa'], 'OPEN NOZZLES': ['', 'nozzles'], 'NUMBER OF PARTICLES': ['', 'N_p'] });

/** What an analyser measures: its unit, and whether it is a weighted mean or a sum. */
export const ANALYSER_QUANTITIES = {
  DIAMETER: { unit: 'mu-m', form: 'mean' },
  'U-VELOCITY': { unit: 'm/s', form: 'mean' },
  'V-VELOCITY': { unit: 'm/s', form: 'mean' },
  'W-VELOCITY': { unit: 'm/s', form: 'mean' },
  VELOCITY: { unit: 'm/s', form: 'mean' },
  TEMPERATURE: { unit: 'C', form: 'mean' },
  ENTHALPY: { unit: 'kJ/m3', form: 'sum' },
  'PARTICLE FLUX X': { unit: 'kg/m2/s', form: 'sum' },
  'PARTICLE FLUX Y': { unit: 'kg/m2/s', form: 'sum' },
  'PARTICLE FLUX Z': { unit: 'kg/m2/s', form: 'sum' },
  'MASS CONCENTRATION': { unit: 'kg/m3', form: 'sum' },
  'NUMBER CONCENTRATION': { unit: '1/m3', form: 'sum' },
} as const;
