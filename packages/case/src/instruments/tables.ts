import { choice, defineGroup, integer, list, logical, real, SIDES, text, vector } from '../reading/index.ts';

const metres = real({ unit: 'm' });
const celsius = { unit: 'C', above: -273.15 } as const;
const orientation = integer({ min: -3, max: 3 });

const spatialStatistic = choice([
  'INTERPOLATION', 'MIN', 'MAX', 'MEAN', 'VOLUME MEAN', 'MASS MEAN', 'VOLUME INTEGRAL', 'MASS INTEGRAL', 'AREA INTEGRAL',
  'SURFACE INTEGRAL', 'VOLUME', 'MASS', 'AREA', 'SURFACE AREA', 'SUM', 'MINLOC X', 'MINLOC Y', 'MINLOC Z', 'MAXLOC X', 'MAXLOC Y',
  'MAXLOC Z', 'CENTROID X', 'CENTROID Y', 'CENTROID Z',
]);

const TEMPORAL_STATISTICS = [
  'TIME AVERAGE', 'INSTANT VALUE', 'SMOOTHED', 'RUNNING AVERAGE', 'TIME INTEGRAL', 'MIN', 'MAX', 'MIN TIME', 'MAX TIME', 'RMS',
] as const;

export const MOST_POINTS = 100_000;

export const DEVC = defineGroup('DEVC', {
  ID: text({ defaultRule: 'the quantity' }),
  QUANTITY: text(),
  SPEC_ID: text(),
  REAC_ID: text(),
  PROP_ID: text(),
  SURF_ID: text(),
  CTRL_ID: text(),
  DRY: logical({ default: false }),
  VELO_INDEX: integer({ default: 0, min: 0, max: 3 }),
  DEPTH: real({ unit: 'm', default: 0 }),
  XYZ: vector(metres, 3),
  XB: vector(metres, 6),
  DB: choice(['WHOLE DOMAIN', ...SIDES]),
  IOR: orientation,
  ORIENTATION: vector(real(), 3, { default: [0, 0, -1] }),
  SPATIAL_STATISTIC: spatialStatistic,
  STATISTICS: choice([...spatialStatistic.choices ?? [], 'TIME INTEGRAL', 'RMS']),
  QUANTITY_RANGE: vector(real(), 2, { default: [-1e50, 1e50] }),
  TEMPORAL_STATISTIC: choice(TEMPORAL_STATISTICS, {
    defaultRule: 'TIME AVERAGE; RUNNING AVERAGE on a line', unbuiltChoices: ['FAVRE AVERAGE', 'FAVRE RMS', 'COV', 'CORRCOEF'],
  }),
  TIME_AVERAGED: logical(),
  STATISTICS_START: real({ unit: 's', defaultRule: 'T_BEGIN; halfway through the run on a line' }),
  STATISTICS_END: real({ unit: 's', defaultRule: 'T_END' }),
  RELATIVE: logical({ default: false }),
  ABSOLUTE_VALUE: logical({ default: false }),
  CONVERSION_FACTOR: real({ default: 1 }),
  CONVERSION_ADDEND: real({ default: 0 }),
  UNITS: text(),
  OUTPUT: logical({ default: true }),
  SETPOINT: real(),
  TRIP_DIRECTION: integer({ default: 1 }),
  LATCH: logical({ default: true }),
  INITIAL_STATE: logical({ default: false }),
  SMOOTHING_FACTOR: real({ default: 0, min: 0, max: 1 }),
  DELAY: real({ unit: 's', default: 0 }),
  NO_UPDATE_DEVC_ID: text(),
  NO_UPDATE_CTRL_ID: text(),
  POINTS: integer({ default: 1, min: 1, max: MOST_POINTS }),
  XBP: vector(metres, 6),
  POINTS_ARRAY_X: list(metres, 100),
  POINTS_ARRAY_Y: list(metres, 100),
  POINTS_ARRAY_Z: list(metres, 100),
  DX: real({ unit: 'm', default: 0, min: 0 }),
  DY: real({ unit: 'm', default: 0, min: 0 }),
  DZ: real({ unit: 'm', default: 0, min: 0 }),
  TIME_HISTORY: logical({ default: false }),
  HIDE_COORDINATES: logical({ default: false }),
  X_ID: text({ defaultRule: 'ID-x' }),
  Y_ID: text({ defaultRule: 'ID-y' }),
  Z_ID: text({ defaultRule: 'ID-z' }),
  R_ID: text(),
  D_ID: text(),
  COORD_FACTOR: real({ default: 1 }),
  XYZ_UNITS: text({ default: 'm' }),
}, {
  harmless: 'FYI ROTATION',
  notBuilt: `BYPASS_FLOWRATE=0 CELL_L DEVC_ID DUCT_ID FLOWRATE=0 FORCE_DIRECTION INIT_ID MATL_ID MOVE_ID N_INTERVALS=10 NODE_ID PART_ID
    PIPE_INDEX=1 QUANTITY2 TIME_PERIOD`,
});

export const PROP = defineGroup('PROP', {
  ID: text({ required: true }),
  QUANTITY: text(),
  SPEC_ID: text(),
  ACTIVATION_TEMPERATURE: real({ ...celsius, default: 74 }),
  INITIAL_TEMPERATURE: real({ ...celsius, defaultRule: 'TMPA' }),
  RTI: real({ unit: '(m s)^0.5', default: 100, above: 0 }),
  ACTIVATION_OBSCURATION: real({ unit: '%/m', default: 3.24, min: 0 }),
  LENGTH: real({ unit: 'm', above: 0, defaultRule: 'ALPHA_C' }),
  ALPHA_C: real({ default: 1.8, above: 0 }),
  BETA_C: real({ default: -1 }),
  ALPHA_E: real({ default: 0, min: 0 }),
  BETA_E: real({ default: -1 }),
  DIAMETER: real({ unit: 'm', default: 0.001, above: 0 }),
  TIME_CONSTANT: real({ unit: 's', above: 0 }),
  DENSITY: real({ unit: 'kg/m3', default: 8908, above: 0 }),
  SPECIFIC_HEAT: real({ unit: 'kJ/(kg K)', default: 0.44, above: 0 }),
  EMISSIVITY: real({ default: 0.85, min: 0, max: 1 }),
  HEAT_TRANSFER_COEFFICIENT: real({ unit: 'W/(m2 K)', defaultRule: 'computed; so is a negative one' }),
  GAUGE_TEMPERATURE: real({ ...celsius, defaultRule: 'TMPA' }),
  GAUGE_EMISSIVITY: real({ default: 1, min: 0, max: 1 }),
  FED_ACTIVITY: integer({ default: 2, min: 1, max: 3 }),
  SMOKEVIEW_ID: list(text(), 20),
}, {
  harmless: 'FYI SMOKEVIEW_PARAMETERS CHARACTERISTIC_VELOCITY',
  notBuilt: `C_FACTOR=0 FLOW_RAMP FLOW_RATE FLOW_TAU=0 HISTOGRAM=F HISTOGRAM_CUMULATIVE=F HISTOGRAM_LIMITS HISTOGRAM_NBINS=10
    HISTOGRAM_NORMALIZE=T K_FACTOR MASS_FLOW_RATE OFFSET=0.05 OPERATING_PRESSURE ORIFICE_DIAMETER=0 P0=0 PARTICLES_PER_SECOND=5000
    PARTICLE_VELOCITY=0 PART_ID PDPA_END PDPA_INTEGRATE=T PDPA_M=0 PDPA_N=0 PDPA_NORMALIZE=T PDPA_RADIUS=0 PDPA_START=0 PRESSURE_RAMP PX=0
    PXX=0 SPARK=F SPRAY_ANGLE SPRAY_PATTERN_BETA SPRAY_PATTERN_MU SPRAY_PATTERN_SHAPE='GAUSSIAN' SPRAY_PATTERN_TABLE VELOCITY_COMPONENT
    VIEW_ANGLE=180`,
});

export const CTRL = defineGroup('CTRL', {
  ID: text({ required: true }),
  FUNCTION_TYPE: choice([
    'ANY', 'ALL', 'ONLY', 'AT_LEAST', 'TIME_DELAY', 'CUSTOM', 'DEADBAND', 'KILL', 'PID', 'SUM', 'SUBTRACT', 'MULTIPLY', 'DIVIDE', 'POWER',
    'ABS', 'EXP', 'LOG', 'COS', 'SIN', 'ACOS', 'ASIN', 'ATAN', 'MIN', 'MAX',
  ], { required: true, unbuiltChoices: ['RESTART', 'PERCENTILE', 'EXTERNAL'] }),
  INPUT_ID: list(text(), 1000),
  CONSTANT: real(),
  N: integer({ default: 1, min: 0 }),
  DELAY: real({ unit: 's', default: 0, min: 0 }),
  RAMP_ID: text(),
  SETPOINT: list(real(), 2),
  ON_BOUND: choice(['LOWER', 'UPPER'], { default: 'LOWER' }),
  TRIP_DIRECTION: integer({ default: 1 }),
  TARGET_VALUE: real({ default: 0 }),
  PROPORTIONAL_GAIN: real({ default: 1 }),
  INTEGRAL_GAIN: real({ default: 0 }),
  DIFFERENTIAL_GAIN: real({ default: 0 }),
  LATCH: logical({ default: true }),
  INITIAL_STATE: logical({ default: false }),
}, { harmless: 'FYI', notBuilt: 'CONTROL_FORCE=F PERCENTILE' });

export const SLCF = defineGroup('SLCF', {
  ID: text(),
  QUANTITY: text({ required: true }),
  SPEC_ID: text(),
  REAC_ID: text(),
  VELO_INDEX: integer({ default: 0, min: 0, max: 3 }),
  XB: vector(metres, 6, { defaultRule: 'the whole domain' }),
  PBX: metres,
  PBY: metres,
  PBZ: metres,
  DB: choice(['XMID', 'YMID', 'ZMID', 'WHOLE DOMAIN', ...SIDES]),
  MESH_NUMBER: integer({ min: 1 }),
  VECTOR: logical({ default: false }),
  CELL_CENTERED: logical({ default: false }),
  AGL_SLICE: real({ unit: 'm', defaultRule: 'none; a slice that has it is not written' }),
}, {
  harmless: 'FYI DEBUG MAXIMUM_VALUE MINIMUM_VALUE RLE_MIN RLE_MAX PROP_ID',
  notWritten: "PART_ID QUANTITY2 SLICETYPE='STRUCTURED'",
});

export const BNDF = defineGroup('BNDF', {
  QUANTITY: text({ required: true }),
  SPEC_ID: text(),
  PROP_ID: text(),
  MATL_ID: text({ defaultRule: 'none; a boundary file that has it is not written' }),
  CELL_CENTERED: logical({ default: false }),
  TEMPORAL_STATISTIC: choice(['TIME INTEGRAL']),
}, { harmless: 'FYI DEBUG', notWritten: 'PART_ID' });

export const PROF = defineGroup('PROF', {
  ID: text(),
  QUANTITY: text({ required: true }),
  XYZ: vector(metres, 3, { required: true }),
  IOR: integer({ min: -3, max: 3, required: true }),
  CELL_CENTERED: logical({ default: false }),
  FORMAT_INDEX: integer({ default: 1, min: 1, max: 2 }),
}, { harmless: 'FYI', notBuilt: 'INIT_ID MATL_ID' });
