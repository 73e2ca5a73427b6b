import { STANDARD_GRAVITY, STANDARD_PRESSURE } from '@firemesh/formulas';
import { choice, defineGroup, integer, list, logical, real, reference, text, vector } from '../reading/parameters.ts';
import { CELSIUS, FRACTION, GAS_CELSIUS } from './common.ts';
import { PARTICLE_SETTINGS } from './particles.ts';

export const HEAD = defineGroup(
  'HEAD',
  { CHID: text({ defaultRule: "the file's name" }), TITLE: text({ default: '' }) },
  { harmless: 'FYI' },
);

export const TIME = defineGroup(
  'TIME',
  {
    T_BEGIN: real({ unit: 's', default: 0 }),
    T_END: real({ unit: 's', default: 1 }),
    DT: real({ unit: 's', above: 0, defaultRule: 'cell size / (0.2 sqrt(g H))' }),
    RESTRICT_TIME_STEP: logical({ default: true }),
    LOCK_TIME_STEP: logical({ default: false }),
    LIMITING_DT_RATIO: real({ ...FRACTION, default: 0.0001 }),
    TIME_SHRINK_FACTOR: real({ above: 0, default: 1 }),
    WALL_INCREMENT: integer({ min: 1, default: 2 }),
    DT_EXTERNAL: real({ unit: 's', min: 0, default: 0 }),
  },
  { harmless: 'FYI DT_END_FILL DT_END_MINIMUM' },
);

export const MISC = defineGroup(
  'MISC',
  {
    TMPA: real({ ...GAS_CELSIUS, default: 20 }),
    P_INF: real({ unit: 'Pa', min: 1, max: 1e8, default: STANDARD_PRESSURE }),
    HUMIDITY: real({ unit: '%', min: 0, max: 100, default: 40 }),
    Y_O2_INFTY: real({ ...FRACTION, unit: 'kg/kg', default: 0.232378 }),
    Y_CO2_INFTY: real({ ...FRACTION, unit: 'kg/kg', default: 0.000595 }),
    GVEC: vector(real({ unit: 'm/s2' }), 3, { default: [0, 0, -STANDARD_GRAVITY] }),
    RAMP_GX: reference('RAMP'),
    RAMP_GY: reference('RAMP'),
    RAMP_GZ: reference('RAMP'),
    SIMULATION_MODE: choice(['VLES', 'SVLES', 'LES', 'DNS'], { default: 'VLES' }),
    TURBULENCE_MODEL: choice(['DEARDORFF', 'CONSTANT SMAGORINSKY', 'DYNAMIC SMAGORINSKY', 'VREMAN', 'WALE'], {
      defaultRule: "'DEARDORFF'",
    }),
    FLUX_LIMITER: choice(['SUPERBEE', 'CHARM', 'CENTRAL', 'GODUNOV', 'MINMOD', 'MP5'], {
      defaultRule: "'SUPERBEE'; 'CHARM' in LES and DNS",
    }),
    C_DEARDORFF: real({ min: 0, default: 0.1 }),
    C_SMAGORINSKY: real({ min: 0, default: 0.2 }),
    C_VREMAN: real({ min: 0, default: 0.07 }),
    C_WALE: real({ min: 0, default: 0.6 }),
    LES_FILTER_TYPE: choice(['MEAN', 'MAX'], { default: 'MEAN' }),
    FIXED_LES_FILTER_WIDTH: real({ unit: 'm', above: 0 }),
    PR: real({ above: 0, defaultRule: '0.5; 0.7 in DNS' }),
    SC: real({ above: 0, defaultRule: '0.5; 1 in DNS' }),
    GAMMA: real({ above: 1, default: 1.4 }),
    CONSTANT_SPECIFIC_HEAT_RATIO: logical({ defaultRule: 'F; T in SVLES' }),
    CFL_VELOCITY_NORM: integer({ min: 0, max: 3, defaultRule: '2; 3 in SVLES; 1 in LES and DNS, or for cells of 4:1' }),
    CFL_MIN: real({ min: 0, defaultRule: '0.8; 0.4 in DNS' }),
    CFL_MAX: real({ above: 0, defaultRule: '1; 0.5 in DNS' }),
    CHECK_VN: logical({ default: true }),
    VN_MIN: real({ min: 0, defaultRule: '0.8; 0.6 in LES; 0.4 in DNS' }),
    VN_MAX: real({ above: 0, defaultRule: '1; 0.8 in LES; 0.5 in DNS' }),
    CHECK_HT: logical({ default: false }),
    NOISE: logical({ default: true }),
    NOISE_VELOCITY: real({ unit: 'm/s', min: 0, default: 0.005 }),
    RND_SEED: integer({ default: 0 }),
    FREEZE_VELOCITY: logical({ default: false }),
    PERIODIC_TEST: integer({ min: 0, default: 0 }),
    UVW_FILE: text(),
    I_MAX_TEMP: integer({ unit: 'K', min: 1, default: 5000 }),
    RESTART: logical({ default: false }),
    RESTART_CHID: text({ defaultRule: 'CHID' }),
    EXTERNAL_FILENAME: text(),
    MINIMUM_ZONE_VOLUME: real({ unit: 'm3', min: 0, default: 0 }),
    NO_PRESSURE_ZONES: logical({ default: false }),
    SOLID_PHASE_ONLY: logical({ default: false }),
    TAU_DEFAULT: real({ unit: 's', default: 1 }),
    ALIGNMENT_TOLERANCE: real({ min: 0, default: 0.001 }),
    THICKEN_OBSTRUCTIONS: logical({ default: false }),
    SURF_DEFAULT: reference('SURF'),
    BNDF_DEFAULT: logical({ default: true }),
    SMOKE3D_16: logical({ default: false }),
    SMOKE_ALBEDO: real({ default: 0.3 }),
    IBLANK_SMV: logical({ default: true }),
    TEXTURE_ORIGIN: vector(real({ unit: 'm' }), 3, { default: [0, 0, 0] }),
    TERRAIN_IMAGE: list(text(), 10),
    SOOT_DENSITY: real({ unit: 'kg/m3', above: 0, default: 1800 }),
    AGGLOMERATION: logical({ default: true }),
    DEPOSITION: logical({ default: true }),
    GRAVITATIONAL_DEPOSITION: logical({ default: true }),
    THERMOPHORETIC_DEPOSITION: logical({ default: true }),
    TURBULENT_DEPOSITION: logical({ default: true }),
    GRAVITATIONAL_SETTLING: logical({ default: true }),
    THERMOPHORETIC_SETTLING: logical({ default: true }),
    ...PARTICLE_SETTINGS,
    HVAC_LOCAL_PRESSURE: logical({ default: true }),
    HVAC_QFAN: logical({ default: false }),
    HVAC_PRES_RELAX: real({ above: 0, max: 1, default: 1 }),
    HVAC_MASS_TRANSPORT_CELL_L: real({ unit: 'm' }),
    VISIBILITY_FACTOR: real({ above: 0, default: 3 }),
    MAXIMUM_VISIBILITY: real({ unit: 'm', above: 0, default: 30 }),
  },
  {
    harmless: `FYI MAX_LEAK_PATHS MAX_RAMPS MPI_TIMEOUT NEIGHBOR_SEPARATION_DISTANCE NORTH_BEARING
      ORIGIN_LAT ORIGIN_LON PARTICLE_CFL_MIN POSITIVE_ERROR_TEST PROFILING SHARED_FILE_SYSTEM VERBOSE`,
    notBuilt: `AEROSOL_AL2O3=F CC_IBM=F CCVOL_LINK H_F_REFERENCE_TEMPERATURE=25 LEVEL_SET_ELLIPSE=T LEVEL_SET_MODE=0 OVERWRITE=T
      TENSOR_DIFFUSIVITY=F`,
  },
);

export const PRES = defineGroup(
  'PRES',
  {
    SOLVER: choice(['FFT', 'MULTIGRID', 'ULMAT', 'GLMAT', 'UGLMAT'], { defaultRule: 'chosen by the geometry' }),
    VELOCITY_TOLERANCE: real({ unit: 'm/s', min: 0 }),
    PRESSURE_TOLERANCE: real({ unit: '1/s2', min: 0 }),
    MAX_PRESSURE_ITERATIONS: integer({ min: 1, default: 10 }),
    PRESSURE_RELAX_TIME: real({ unit: 's', above: 0, default: 1 }),
    BAROCLINIC: logical({ default: true }),
    FISHPAK_BC: vector(integer({ max: 0 }), 3, { default: [-1, -1, -1] }),
  },
  {
    // These tune FDS's iteration towards tight walls and matching seams, which hold here anyway.
    harmless: 'ITERATION_SUSPEND_FACTOR RELAXATION_FACTOR SUSPEND_PRESSURE_ITERATIONS TUNNEL_PRECONDITIONER',
    notWritten: 'CHECK_POISSON=F',
  },
);

export const RADI = defineGroup(
  'RADI',
  {
    RADIATION: logical({ default: true }),
    NUMBER_RADIATION_ANGLES: integer({ min: 1, max: 20000, defaultRule: '100; 60 in 2-D' }),
    TIME_STEP_INCREMENT: integer({ min: 1, defaultRule: '3; 2 in 2-D' }),
    ANGLE_INCREMENT: integer({ min: 1, defaultRule: 'one for each 15 angles, at most 5' }),
    RADIATION_ITERATIONS: integer({ min: 1, default: 1 }),
    INITIAL_RADIATION_ITERATIONS: integer({ min: 0, default: 3 }),
    KAPPA0: real({ unit: '1/m', min: 0, defaultRule: 'from the gas' }),
    OPTICALLY_THIN: logical({ default: false }),
    QR_CLIP: real({ unit: 'kW/m3', default: 10 }),
    C_MIN: real({ min: 0, default: 1 }),
    C_MAX: real({ min: 0, default: 100 }),
    PATH_LENGTH: real({ unit: 'm', max: 1e4, default: 0.1 }),
    RADTMP: real({ ...GAS_CELSIUS, default: 900 }),
    WIDE_BAND_MODEL: logical({ default: false }),
    BAND_LIMITS: list(real({ unit: 'micrometres', above: 0, defaultRule: '1, 2.63, 2.94, 4.17, 4.6, 10, 200' }), 11),
    WSGG_MODEL: logical({ default: false }),
  },
  // They size FDS's own tables of Mie's efficiencies.
  { harmless: 'MIE_MINIMUM_DIAMETER MIE_MAXIMUM_DIAMETER MIE_NDG NMIEANG' },
);

export const CLIP = defineGroup(
  'CLIP',
  {
    MINIMUM_DENSITY: real({ unit: 'kg/m3', min: 0 }),
    MAXIMUM_DENSITY: real({ unit: 'kg/m3', above: 0 }),
    MINIMUM_TEMPERATURE: real({ unit: CELSIUS.unit }),
    MAXIMUM_TEMPERATURE: real(CELSIUS),
  },
  { harmless: 'FYI CLIP_DT_RESTRICTIONS_MAX' },
);

export const CSVF = defineGroup('CSVF', { UVWFILE: text(), TMPFILE: text(), SPECFILE: text() }, { harmless: 'FYI' });

export const RAMP = defineGroup(
  'RAMP',
  {
    ID: text({ required: true }),
    T: real({ unit: 's or C' }),
    X: real({ unit: 'm' }),
    Z: real({ unit: 'm' }),
    F: real(),
    DEVC_ID: reference('DEVC'),
    CTRL_ID: reference('CTRL'),
    DEVC_ID_DEP: reference('DEVC'),
    CTRL_ID_DEP: reference('CTRL'),
    EXTERNAL_FILE: logical({ default: false }),
    INITIAL_VALUE: real(),
  },
  { harmless: 'FYI NUMBER_INTERPOLATION_POINTS' },
);
