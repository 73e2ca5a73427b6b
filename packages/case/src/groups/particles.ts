// The tables of &PART and &TABL, and the parameters of other groups that release particles.
import { choice, defineGroup, integer, list, logical, matrix, real, reference, text, vector } from '../reading/parameters.ts';
import { CELSIUS, COLOURING, FRACTION, SWITCHING } from './common.ts';

const MICRONS = real({ unit: 'micrometres', above: 0 });
/** A value that is not positive is FDS's way to give none. */
const MICRONS_OR_NONE = real({ unit: 'micrometres' });
const DISTRIBUTION = text({ default: 'ROSIN-RAMMLER-LOGNORMAL' });
const COEFFICIENT = real({ unit: 'W/(m2 K)', defaultRule: 'computed; so is a negative one' });

export const PART = defineGroup(
  'PART',
  {
    ID: text({ required: true }),
    MASSLESS: logical({ default: false }),
    SPEC_ID: reference('SPEC'),
    SURF_ID: reference('SURF'),
    STATIC: logical({ default: false }),
    AGE: real({ unit: 's', above: 0, defaultRule: 'for ever' }),
    ...SWITCHING,
    DIAMETER: MICRONS_OR_NONE,
    MONODISPERSE: logical({ defaultRule: 'F for droplets, T for solids' }),
    DISTRIBUTION,
    GAMMA_D: real({ above: 0, default: 2.4 }),
    SIGMA_D: real({ above: 0, defaultRule: '1.15 / GAMMA_D' }),
    CNF_RAMP_ID: reference('RAMP'),
    MINIMUM_DIAMETER: { ...MICRONS, defaultRule: '0.005 DIAMETER' },
    MAXIMUM_DIAMETER: MICRONS,
    KILL_DIAMETER: { ...MICRONS, defaultRule: 'that of 0.5 % of the least mass' },

    CHECK_DISTRIBUTION: logical({ default: false }),
    INITIAL_TEMPERATURE: real({ ...CELSIUS, defaultRule: 'TMPA' }),
    HEAT_OF_COMBUSTION: real({ unit: 'kJ/kg', defaultRule: "that of the fuel's &REAC" }),
    EVAP_MODEL: choice(
      ['RANZ-MARSHALL NO B-NUMBER', 'RANZ-MARSHALL B-NUMBER', 'RANZ-MARSHALL LEWIS B-NUMBER', 'RANZ-MARSHALL FLUX-LIMITED LEWIS B-NUMBER'],
      { default: 'RANZ-MARSHALL B-NUMBER' },
    ),
    HEAT_TRANSFER_COEFFICIENT_GAS: COEFFICIENT,
    HEAT_TRANSFER_COEFFICIENT_SOLID: COEFFICIENT,
    MASS_TRANSFER_COEFFICIENT: real({ unit: 'm/s', defaultRule: 'computed; so is a negative one' }),
    REAL_REFRACTIVE_INDEX: real({ above: 0, defaultRule: 'by species, or 1.33' }),
    COMPLEX_REFRACTIVE_INDEX: real({ min: 0, defaultRule: 'by species, or 0.01' }),
    RADIATIVE_PROPERTY_TABLE: reference('TABL'),
    DRAG_LAW: choice(['SPHERE', 'CYLINDER', 'DISK', 'SCREEN', 'POROUS MEDIA'], { default: 'SPHERE' }),
    DRAG_COEFFICIENT: list(real({ min: 0 }), 3),
    SHAPE_FACTOR: real({ min: 0, default: 0.25 }),
    FREE_AREA_FRACTION: real({ above: 0, max: 0.9999 }),
    POROUS_VOLUME_FRACTION: real({ above: 0, max: 1 }),
    PERMEABILITY: vector(real({ unit: 'm2', above: 0 }), 3),
    DENSE_VOLUME_FRACTION: real({ min: 0, default: 1e-5 }),
    TURBULENT_DISPERSION: logical({ default: false }),
    PRIMARY_BREAKUP_LENGTH: real({ unit: 'm' }),
    PRIMARY_BREAKUP_DRAG_REDUCTION_FACTOR: real({ min: 0, default: 1 }),
    BREAKUP: logical({ default: false }),
    SURFACE_TENSION: real({ unit: 'N/m', above: 0, default: 0.0728 }),
    BREAKUP_RATIO: real({ above: 0, max: 1, defaultRule: '3/7' }),
    BREAKUP_DISTRIBUTION: DISTRIBUTION,
    BREAKUP_GAMMA_D: real({ above: 0, default: 2.4 }),
    BREAKUP_SIGMA_D: real({ above: 0, defaultRule: '1.15 / BREAKUP_GAMMA_D' }),
    ADHERE_TO_SOLID: integer({ min: -1, max: 1, default: 0 }),
    HORIZONTAL_VELOCITY: real({ unit: 'm/s', min: 0, default: 0.2 }),
    VERTICAL_VELOCITY: real({ unit: 'm/s', min: 0, default: 0.5 }),
    SURFACE_DIAMETER: MICRONS_OR_NONE,
    ORIENTATION: vector(real(), 3),
    TARGET_ONLY: logical({ default: false }),
    EMBER_PARTICLE: logical({ default: false }),
    EMBER_DENSITY_THRESHOLD: real({ unit: 'kg/m3', min: 0, default: 0 }),
    EMBER_VELOCITY_THRESHOLD: real({ unit: 'm/s', min: 0, default: 1000 }),
    TRACK_EMBERS: logical({ default: true }),
    SAMPLING_FACTOR: integer({ min: 1, defaultRule: '10; 1 for tracers' }),
    QUANTITIES: list(text(), 10),
    QUANTITIES_SPEC_ID: list(reference('SPEC'), 10),
    PROP_ID: reference('PROP'),
    COLOR: COLOURING.COLOR,
    RGB: COLOURING.RGB,
  },
  {
    // They tune how FDS draws sizes, and how it smooths its fields in time.
    harmless: 'FYI DEBUG NEW_PARTICLE_INCREMENT N_STRATA',
    notWritten: 'RUNNING_AVERAGE_FACTOR=0 RUNNING_AVERAGE_FACTOR_WALL=0',
    notBuilt: 'BREAKUP_CNF_RAMP_ID SECOND_ORDER_PARTICLE_TRANSPORT=F',
  },
);

export const TABL = defineGroup('TABL', { ID: text({ required: true }), TABLE_DATA: list(real(), 9) }, { harmless: 'FYI' });

const STEP = real({ unit: 'm', default: 0 });

/** Of INIT. */
export const CLOUD = {
  PART_ID: reference('PART'),
  N_PARTICLES: integer({ min: 0, max: 1e8, default: 0 }),
  N_PARTICLES_PER_CELL: integer({ min: 0, max: 1e6, default: 0 }),
  CELL_CENTERED: logical({ default: false }),
  UNIFORM: logical({ default: false }),
  DX: STEP,
  DY: STEP,
  DZ: STEP,
  MASS_PER_VOLUME: real({ unit: 'kg/m3', min: 0 }),
  MASS_PER_TIME: real({ unit: 'kg/s', min: 0 }),
  PARTICLE_WEIGHT_FACTOR: real({ above: 0, default: 1 }),
  RAMP_PART: reference('RAMP'),
  DRY: logical({ default: false }),
  DT_INSERT: real({ unit: 's', min: 1e-6, defaultRule: 'once' }),
  UVW: vector(real({ unit: 'm/s', min: -1e4, max: 1e4 }), 3, { default: [0, 0, 0] }),
  DIAMETER: MICRONS,
  PATH_RAMP: list(reference('RAMP'), 3),
  ORIENTATION_RAMP: vector(reference('RAMP'), 3),
  CROWN_BASE_WIDTH: real({ unit: 'm', above: 0 }),
  CROWN_BASE_HEIGHT: real({ unit: 'm', min: 0, default: 0 }),
  TREE_HEIGHT: real({ unit: 'm', above: 0 }),
};

/** Of SURF. */
export const SHEDDING = {
  PART_ID: reference('PART'),
  NPPC: integer({ min: 1, max: 1e6, default: 1 }),
  DT_INSERT: real({ unit: 's', min: 1e-6, default: 0.01 }),
  PARTICLE_MASS_FLUX: real({ unit: 'kg/(m2 s)', min: 0, default: 0 }),
  PARTICLE_SURFACE_DENSITY: real({ unit: 'kg/m2' }),
  TAU_PART: real({ unit: 's', default: 1 }),
  RAMP_PART: reference('RAMP'),
  VEL_PART: real({ unit: 'm/s', min: -1e4, max: 0 }),
  EMBER_GENERATION_HEIGHT: list(real({ unit: 'm', min: 0 }), 2),
  PARTICLE_EXTRACTION_VELOCITY: real({ unit: 'm/s', min: 0 }),
  E_COEFFICIENT: real({ unit: 'm2/(kg s)', min: 0, default: 0 }),
  LENGTH: real({ unit: 'm' }),
  WIDTH: real({ unit: 'm' }),
  SURFACE_VOLUME_RATIO: list(real({ unit: '1/m', above: 0 }), 1),
  MASS_PER_VOLUME: list(real({ unit: 'kg/m3', above: 0 }), 1),
  SHAPE_FACTOR: real({ above: 0, max: 1, default: 0.25 }),
  DRAG_COEFFICIENT: real({ min: 0, default: 2.8 }),
  MOISTURE_FRACTION: list(real({ ...FRACTION, max: 10 }), 1),
};

/** Of PROP. */
export const SPRAY = {
  PART_ID: reference('PART'),
  FLOW_RATE: real({ unit: 'L/min', min: 0 }),
  MASS_FLOW_RATE: real({ unit: 'kg/s', min: 0 }),
  K_FACTOR: real({ unit: 'L/(min bar^0.5)', above: 0 }),
  OPERATING_PRESSURE: real({ unit: 'bar', above: 0 }),
  PRESSURE_RAMP: reference('RAMP'),
  FLOW_RAMP: reference('RAMP'),
  FLOW_TAU: real({ unit: 's', default: 0 }),
  PARTICLE_VELOCITY: real({ unit: 'm/s', min: 0, max: 1e4 }),
  ORIFICE_DIAMETER: real({ unit: 'm', min: 0, default: 0 }),
  OFFSET: real({ unit: 'm', min: 0, default: 0.05 }),
  PARTICLES_PER_SECOND: integer({ min: 1, max: 1e8, default: 5000 }),
  SPRAY_ANGLE: { ...matrix(real({ unit: 'deg', min: 0, max: 180 }), 2, 2), defaultRule: '60, 75' },
  SPRAY_PATTERN_SHAPE: choice(['GAUSSIAN', 'UNIFORM'], { default: 'GAUSSIAN' }),
  SPRAY_PATTERN_MU: real({ unit: 'deg', defaultRule: '0; midway in a hollow cone' }),
  SPRAY_PATTERN_BETA: real({ min: 0, default: 5 }),
  SPRAY_PATTERN_TABLE: reference('TABL'),
  PDPA_RADIUS: real({ unit: 'm', min: 0, default: 0 }),
  PDPA_M: integer({ default: 0 }),
  PDPA_N: integer({ default: 0 }),
  PDPA_START: real({ unit: 's', defaultRule: 'T_BEGIN' }),
  PDPA_END: real({ unit: 's', defaultRule: 'T_END' }),
  PDPA_INTEGRATE: logical({ default: true }),
  PDPA_NORMALIZE: logical({ default: true }),
};

/** Of MISC. */
export const PARTICLE_SETTINGS = {
  POROUS_FLOOR: logical({ default: true }),
  ALLOW_SURFACE_PARTICLES: logical({ default: true }),
  ALLOW_UNDERSIDE_PARTICLES: logical({ default: false }),
  CNF_CUTOFF: real({ min: 0, max: 0.4, default: 0.005 }),
  PARTICLE_CFL: logical({ default: false }),
  PARTICLE_CFL_MAX: real({ above: 0, default: 1 }),
  AEROSOL_SCRUBBING: logical({ default: false }),
  NUCLEATION_SITES: real({ unit: '1/m3', min: 0, default: 1e7 }),
  SOOT_OXIDATION: logical({ default: false }),
};

/** Of SPEC. */
export const LIQUID = {
  DENSITY_LIQUID: real({ unit: 'kg/m3', defaultRule: 'by species' }),
  SPECIFIC_HEAT_LIQUID: real({ unit: 'kJ/(kg K)', defaultRule: 'by species' }),
  RAMP_CP_L: reference('RAMP'),
  VAPORIZATION_TEMPERATURE: real({ unit: 'C', defaultRule: 'by species' }),
  MELTING_TEMPERATURE: real({ unit: 'C', defaultRule: 'by species' }),
  HEAT_OF_VAPORIZATION: real({ unit: 'kJ/kg', defaultRule: 'by species' }),
  H_V_REFERENCE_TEMPERATURE: real({ unit: 'C', defaultRule: 'MELTING_TEMPERATURE if that is given, or else the boiling point' }),
  VISCOSITY_LIQUID: real({ unit: 'kg/(m s)', defaultRule: 'by species, or that of water' }),
  CONDUCTIVITY_LIQUID: real({ unit: 'W/(m K)', defaultRule: 'by species, or that of water' }),
  MASS_FRACTION_COND_0: real({ ...FRACTION, default: 0 }),
};
