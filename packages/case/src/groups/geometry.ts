import { SIDES } from '../reading/boxes.ts';
import { choice, defineGroup, integer, list, logical, matrix, real, reference, text, vector } from '../reading/parameters.ts';
import { COLOURING, COORDINATE, FRACTION, GAS_CELSIUS, LIST_LENGTH, SWITCHING } from './common.ts';
import { CLOUD } from './particles.ts';
import { VENT_INFLOW } from './inflow.ts';

const TEXTURE_ORIGIN = vector(COORDINATE, 3, { defaultRule: 'that of &MISC' });

export const MESH = defineGroup(
  'MESH',
  {
    ID: text(),
    IJK: vector(integer({ min: 1 }), 3, { default: [10, 10, 10] }),
    XB: vector(COORDINATE, 6, { default: [0, 1, 0, 1, 0, 1] }),
    MULT_ID: reference('MULT'),
    MPI_PROCESS: integer({ min: -1 }),
    CYLINDRICAL: logical({ defaultRule: 'as on the &MESH before, or F' }),
    TRNX_ID: reference('TRNX'),
    TRNY_ID: reference('TRNY'),
    TRNZ_ID: reference('TRNZ'),
  },
  { harmless: 'FYI CHECK_MESH_ALIGNMENT COLOR RGB' },
);

const SHIFT = real({ unit: 'm', min: -1e9, max: 1e9, default: 0 });
const BOUND = integer({ default: 0 });

export const MULT = defineGroup(
  'MULT',
  {
    ID: text({ required: true }),
    DX: SHIFT,
    DY: SHIFT,
    DZ: SHIFT,
    DX0: SHIFT,
    DY0: SHIFT,
    DZ0: SHIFT,
    DXB: vector(COORDINATE, 6, { default: [0, 0, 0, 0, 0, 0] }),
    I_LOWER: BOUND,
    I_UPPER: BOUND,
    J_LOWER: BOUND,
    J_UPPER: BOUND,
    K_LOWER: BOUND,
    K_UPPER: BOUND,
    N_LOWER: BOUND,
    N_UPPER: BOUND,
    I_LOWER_SKIP: integer(),
    I_UPPER_SKIP: integer(),
    J_LOWER_SKIP: integer(),
    J_UPPER_SKIP: integer(),
    K_LOWER_SKIP: integer(),
    K_UPPER_SKIP: integer(),
    N_LOWER_SKIP: integer(),
    N_UPPER_SKIP: integer(),
  },
  { harmless: 'FYI' },
);

const SIZE = real({ unit: 'm', above: 0, max: 1e9 });

export const OBST = defineGroup(
  'OBST',
  {
    ID: text(),
    XB: vector(COORDINATE, 6, { required: true }),
    MULT_ID: reference('MULT'),
    SURF_ID: reference('SURF', { defaultRule: 'the default surface' }),
    SURF_IDS: list(reference('SURF'), 3),
    SURF_ID6: list(reference('SURF'), 6),
    SURF_ID_INTERIOR: reference('SURF', { defaultRule: 'that of the face before it' }),
    BULK_DENSITY: real({ unit: 'kg/m3', min: 0 }),
    THICKEN: logical({ defaultRule: 'THICKEN_OBSTRUCTIONS' }),
    PERMIT_HOLE: logical({ default: true }),
    ALLOW_VENT: logical({ default: true }),
    OVERLAY: logical({ default: true }),
    REMOVABLE: logical({ default: true }),
    SHAPE: choice(['SPHERE', 'CYLINDER', 'CONE', 'BOX']),
    XYZ: vector(COORDINATE, 3, { default: [0, 0, 0] }),
    RADIUS: SIZE,
    HEIGHT: SIZE,
    LENGTH: SIZE,
    WIDTH: SIZE,
    ORIENTATION: vector(real(), 3, { default: [0, 0, 1] }),
    THETA: real({ unit: 'deg', default: 0 }),
    ...SWITCHING,
    ...COLOURING,
    TEXTURE_ORIGIN,
    OUTLINE: logical({ default: false }),
    BNDF_OBST: logical({ defaultRule: 'BNDF_DEFAULT' }),
    BNDF_FACE: list(logical({ defaultRule: 'BNDF_OBST' }), 7, -3),
  },
  {
    harmless: 'FYI',
    notBuilt: 'CELL_SIZE CELL_SIZE_FACTOR INTERNAL_HEAT_SOURCE=0 MATL_ID MATL_MASS_FRACTION N_LAYER_CELLS_MAX STRETCH_FACTOR',
  },
);

export const HOLE = defineGroup(
  'HOLE',
  { ID: text(), XB: vector(COORDINATE, 6, { required: true }), MULT_ID: reference('MULT'), ...SWITCHING, ...COLOURING },
  { harmless: 'FYI' },
);

export const VENT = defineGroup(
  'VENT',
  {
    ID: text(),
    XB: vector(COORDINATE, 6),
    PBX: COORDINATE,
    PBY: COORDINATE,
    PBZ: COORDINATE,
    MB: choice(SIDES),
    DB: choice(SIDES),
    MULT_ID: reference('MULT'),
    SURF_ID: reference('SURF', { defaultRule: 'the default surface' }),
    IOR: integer({ min: -3, max: 3, default: 0 }),
    XYZ: vector(COORDINATE, 3, { defaultRule: 'the centre of the vent' }),
    RADIUS: real({ unit: 'm', max: 1e9 }),
    SPREAD_RATE: real({ unit: 'm/s' }),
    TMP_EXTERIOR: real({ ...GAS_CELSIUS, defaultRule: 'TMPA' }),
    ...VENT_INFLOW,
    ...SWITCHING,
    OBST_ID: reference('OBST'),
    ...COLOURING,
    TEXTURE_ORIGIN,
    OUTLINE: logical({ default: false }),
  },
  { harmless: 'FYI', notBuilt: 'GEOM=F' },
);

export const INIT = defineGroup(
  'INIT',
  {
    XB: vector(COORDINATE, 6, { defaultRule: 'the whole domain' }),
    DB: choice(['WHOLE DOMAIN']),
    MULT_ID: reference('MULT'),
    NODE_ID: reference('HVAC node'),
    TEMPERATURE: real(GAS_CELSIUS),
    DENSITY: real({ unit: 'kg/m3', above: 0 }),
    SPEC_ID: list(reference('SPEC'), LIST_LENGTH),
    MASS_FRACTION: list(real(FRACTION), LIST_LENGTH),
    VOLUME_FRACTION: list(real(FRACTION), LIST_LENGTH),
    HRRPUV: real({ unit: 'kW/m3' }),
    RAMP_Q: reference('RAMP'),
    RADIATIVE_FRACTION: real({ ...FRACTION, default: 0 }),
    ...SWITCHING,
    ID: text(),
    ...CLOUD,
    SHAPE: choice(['BLOCK', 'CYLINDER', 'CONE', 'LINE', 'RING'], { default: 'BLOCK' }),
    XYZ: vector(COORDINATE, 3),
    RADIUS: real({ unit: 'm', above: 0 }),
    INNER_RADIUS: real({ unit: 'm', min: 0, default: 0 }),
    HEIGHT: real({ unit: 'm', above: 0 }),
  },
  { notBuilt: 'BULK_DENSITY_FACTOR=1 BULK_DENSITY_FILE' },
);

const MOST_LEAKS = 2001;

export const ZONE = defineGroup(
  'ZONE',
  {
    ID: text({ defaultRule: 'ZONE_N' }),
    XYZ: matrix(COORDINATE, 3, 100),
    LEAK_AREA: list(real({ unit: 'm2', min: 0 }), MOST_LEAKS, 0),
    LEAK_PRESSURE_EXPONENT: list(real({ min: 0.25, max: 1, defaultRule: '0.5' }), MOST_LEAKS, 0),
    LEAK_REFERENCE_PRESSURE: list(real({ unit: 'Pa', above: 0, defaultRule: '4' }), MOST_LEAKS, 0),
    DISCHARGE_COEFFICIENT: list(real({ above: 0, defaultRule: '1' }), MOST_LEAKS, 0),
  },
  { harmless: 'FYI' },
);
