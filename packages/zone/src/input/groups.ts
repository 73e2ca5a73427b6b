// The namelists of CFAST 7 and 8 (CFAST User's Guide, "Alphabetical List of Input Parameters"), and the additions that docs/zone.md lists.
import { choice, defineFormat, list, logical, real, reference, text, vector } from '@firemesh/case/reading';
import { STANDARD_PRESSURE } from '@firemesh/formulas';
import { CHLORIDE_SURFACES } from '../model/deposition.ts';

const group = defineFormat();

const ID = text({ required: true });
const ROOM = reference('COMP', { required: true });
const LENGTH = real({ above: 0, max: 1e4 });
const SIZE = real({ above: 0, max: 1e4, required: true });
const DISTANCE = real({ min: -1e5, max: 1e5 });
const SHARE = { min: 0, max: 1 };
const CELSIUS = { above: -200, max: 3000 };
const AMOUNT = real({ min: 0, default: 0 });
const MOST_POINTS = 2000;
const CRITERION = choice(['TIME', 'TEMPERATURE', 'FLUX'], { default: 'TIME' });

export const HEAD = group('HEAD', { TITLE: text({ default: '' }) }, { harmless: 'VERSION' });

export const TIME = group(
  'TIME',
  { SIMULATION: real({ above: 0, max: 1e7, default: 900 }), SPREADSHEET: real({ default: 15 }) },
  { harmless: 'PRINT SMOKEVIEW' },
);

export const INIT = group('INIT', {
  PRESSURE: real({ min: 1e4, max: 1e7, default: STANDARD_PRESSURE }),
  RELATIVE_HUMIDITY: real({ min: 0, max: 100, default: 50 }),
  INTERIOR_TEMPERATURE: real({ ...CELSIUS, default: 20 }),
  EXTERIOR_TEMPERATURE: real({ ...CELSIUS, default: 20 }),
  INTERIOR_O2_MASS_FRACTION: real({ ...SHARE, default: 0.23 }),
  EXTERIOR_O2_MASS_FRACTION: real({ ...SHARE, default: 0.23 }),
  WIND_SPEED: real({ min: 0, max: 100, default: 0 }),
  WIND_HEIGHT: real({ above: 0, default: 10 }),
  WIND_EXPONENT: real({ ...SHARE, default: 0.16 }),
});

export const MISC = group('MISC', {
  ADIABATIC: logical({ default: false }),
  LOWER_OXYGEN_LIMIT: real({ ...SHARE, default: 0.15 }),
  MAX_ITERATION: real(),
  MAX_TIME_STEP: real({ min: 1e-4 }),
  OVERWRITE: logical({ default: true }),
  SPECIFIC_EXTINCTION: vector(real({ above: 0 }), 2, { default: [8700, 4400] }),
  HEAT_PER_OXYGEN: real({ min: 1000, max: 30000, default: 13100 }),
  TRANSPARENT_LOWER_LAYER: logical({ default: false }),
});

export const MATL = group(
  'MATL',
  {
    ID,
    CONDUCTIVITY: real({ above: 0, required: true }),
    DENSITY: real({ above: 0, required: true }),
    SPECIFIC_HEAT: real({ above: 0, required: true }),
    THICKNESS: real({ min: 0, max: 100, required: true }),
    EMISSIVITY: real({ ...SHARE, default: 0.9 }),
    HCL_SURFACE: choice(Object.keys(CHLORIDE_SURFACES)),
    HCL_COEFFICIENTS: vector(real({ above: 0 }), 7),
  },
  { harmless: 'FYI MATERIAL' },
);

const LAYERS = list(reference('MATL'), 3);
const THICKNESSES = list(real({ min: 0, max: 100 }), 3);

export const COMP = group(
  'COMP',
  {
    ...{ ID, WIDTH: SIZE, DEPTH: SIZE, HEIGHT: SIZE },
    ORIGIN: vector(DISTANCE, 3, { default: [0, 0, 0] }),
    ...{ CEILING_MATL_ID: LAYERS, WALL_MATL_ID: LAYERS, FLOOR_MATL_ID: LAYERS },
    ...{ CEILING_THICKNESS: THICKNESSES, WALL_THICKNESS: THICKNESSES, FLOOR_THICKNESS: THICKNESSES },
    CROSS_SECT_AREAS: list(real({ above: 0 }), MOST_POINTS),
    CROSS_SECT_HEIGHTS: list(real({ min: 0 }), MOST_POINTS),
    HALL: logical({ default: false }),
    SHAFT: logical({ default: false }),
    LEAK_AREA: vector(real({ min: 0 }), 2, { default: [0, 0] }),
    LEAK_AREA_RATIO: vector(real(SHARE), 2, { default: [0, 0] }),
    FLOW_COEFFICIENT: real({ above: 0, max: 1, default: 0.7 }),
    INTERFACE_HEIGHT: real({ min: 0 }),
  },
  { harmless: 'FYI GRID' },
);

export const OPENING = {
  CRITERION,
  T: list(real({ min: 0 }), MOST_POINTS),
  F: list(real(SHARE), MOST_POINTS),
  DEVC_ID: reference('DEVC'),
  SETPOINT: real(),
  PRE_FRACTION: real({ ...SHARE, default: 1 }),
  POST_FRACTION: real({ ...SHARE, default: 1 }),
};

const ORIENTATION = choice(['VERTICAL', 'HORIZONTAL'], { default: 'VERTICAL' });

export const VENT = group(
  'VENT',
  {
    ID: text({ default: '' }),
    TYPE: choice(['WALL', 'CEILING', 'FLOOR', 'MECHANICAL'], { required: true }),
    COMP_IDS: vector(reference('COMP'), 2, { required: true }),
    ...OPENING,
    ...{ BOTTOM: DISTANCE, TOP: DISTANCE, HEIGHT: real({ min: 0 }), WIDTH: real({ min: 0, max: 1e4 }) },
    FACE: choice(['FRONT', 'RIGHT', 'REAR', 'LEFT']),
    OFFSET: DISTANCE,
    FLOW_COEFFICIENT: real({ above: 0, max: 1 }),
    WIND_COEFFICIENT: real({ min: -1, max: 1, default: 0 }),
    AREA: real({ min: 0, max: 1e8 }),
    SHAPE: choice(['ROUND', 'SQUARE'], { default: 'ROUND' }),
    OFFSETS: list(DISTANCE, 2),
    AREAS: vector(real({ above: 0 }), 2),
    HEIGHTS: vector(DISTANCE, 2),
    ORIENTATIONS: vector(ORIENTATION, 2, { default: ['VERTICAL', 'VERTICAL'] }),
    FLOW: real({ min: 0, max: 1e5 }),
    MASS_FLOW: real({ min: 0, max: 1e5 }),
    CUTOFFS: vector(real({ min: 0 }), 2, { default: [200, 300] }),
    FILTER_TIME: AMOUNT,
    FILTER_EFFICIENCY: real({ min: 0, max: 100, default: 0 }),
  },
  { harmless: 'FYI' },
);

export const NODE = group(
  'NODE',
  { ID, COMP_ID: reference('COMP'), HEIGHT: real({ required: true }), AREA: real({ above: 0 }), ORIENTATION },
  { harmless: 'FYI' },
);

export const DUCT = group(
  'DUCT',
  {
    ID,
    NODE_IDS: vector(reference('NODE'), 2, { required: true }),
    DIAMETER: LENGTH,
    SIDES: vector(LENGTH, 2),
    LENGTH: SIZE,
    ROUGHNESS: real({ min: 0, max: 0.1, default: 1.5e-4 }),
    LOSS: AMOUNT,
    FAN_FLOWS: list(real(), 100),
    FAN_PRESSURES: list(real(), 100),
    FAN_COEFFICIENTS: list(real(), 5),
    FAN_RANGE: vector(real(), 2),
    ...OPENING,
  },
  { harmless: 'FYI' },
);

export const FIRE = group(
  'FIRE',
  {
    ...{ ID, COMP_ID: ROOM, FIRE_ID: reference('CHEM', { required: true }) },
    LOCATION: vector(DISTANCE, 2, { required: true }),
    IGNITION_CRITERION: CRITERION,
    DEVC_ID: reference('DEVC'),
    SETPOINT: real({ default: 0 }),
    PLUME: choice(['HESKESTAD', 'MCCAFFREY'], { default: 'HESKESTAD' }),
    HRR_FACTOR: real({ min: 0, default: 1 }),
  },
  { harmless: 'FYI' },
);

export const CHEM = group(
  'CHEM',
  {
    ID,
    ...{ CARBON: AMOUNT, HYDROGEN: AMOUNT, OXYGEN: AMOUNT, NITROGEN: AMOUNT, CHLORINE: AMOUNT },
    HEAT_OF_COMBUSTION: real({ min: 100, max: 1e6, default: 50000 }),
    RADIATIVE_FRACTION: real({ ...SHARE, default: 0 }),
    FLAMING_TRANSITION_TIME: AMOUNT,
    TABLE_ID: reference('TABL'),
    ...{ HRR: AMOUNT, AREA: AMOUNT, CO_YIELD: AMOUNT, SOOT_YIELD: AMOUNT, HCN_YIELD: AMOUNT, TRACE_YIELD: AMOUNT },
    HEAT_ONLY: logical({ default: false }),
    COMP_ID: reference('COMP'),
  },
  { harmless: 'FYI' },
);

export const TABL = group('TABL', {
  ID,
  LABELS: list(choice(['TIME', 'HRR', 'HEIGHT', 'AREA', 'CO_YIELD', 'SOOT_YIELD', 'HCN_YIELD', 'HCL_YIELD', 'TRACE_YIELD']), 9),
  DATA: list(real({ min: 0, max: 1e9 }), 9),
});

export const DEVC = group(
  'DEVC',
  {
    ID: text({ default: '' }),
    COMP_ID: ROOM,
    TYPE: choice(['PLATE', 'CYLINDER', 'SPRINKLER', 'HEAT_DETECTOR', 'SMOKE_DETECTOR'], { required: true }),
    LOCATION: vector(DISTANCE, 3, { required: true }),
    MATL_ID: reference('MATL'),
    THICKNESS: real({ min: 0, max: 100 }),
    NORMAL: vector(real(), 3, { default: [0, 0, 1] }),
    SURFACE_ORIENTATION: text(),
    SURFACE_TEMPERATURE: real(CELSIUS),
    TEMPERATURE_DEPTH: real({ min: 0 }),
    DEPTH_UNITS: choice(['FRACTION', 'M', 'DISTANCE'], { default: 'FRACTION' }),
    ADIABATIC_TARGET: logical({ default: false }),
    CONVECTION_COEFFICIENTS: vector(real({ min: 0 }), 2, { default: [0, 0] }),
    RTI: real({ above: 0, default: 50 }),
    // Users give one that nothing reaches, to read a detector that never trips.
    SETPOINT: real({ above: CELSIUS.above }),
    SETPOINTS: vector(real({ above: 0, max: 100 }), 2),
    SPRAY_DENSITY: AMOUNT,
  },
  { harmless: 'FYI' },
);

export const CONN = group(
  'CONN',
  {
    TYPE: choice(['WALL', 'CEILING', 'FLOOR'], { required: true }),
    COMP_ID: ROOM,
    COMP_IDS: list(reference('COMP'), 100),
    F: list(real(SHARE), 100),
  },
  { harmless: 'FYI' },
);

const SUBMODELS =
  'CEILING_JET CONDUCTION CONVECTION DOOR_JET_FIRE ENTRAINMENT FIRE HORIZONTAL_FLOW LAYER_MIXING MECHANICAL_FLOW RADIATION VERTICAL_FLOW';

export const DIAG = group(
  'DIAG',
  {
    T: list(real({ min: 0 }), MOST_POINTS),
    F: list(real(CELSIUS), MOST_POINTS),
    GAS_TEMPERATURE: real(CELSIUS),
    PARTIAL_PRESSURE_H2O: AMOUNT,
    PARTIAL_PRESSURE_CO2: AMOUNT,
    ADIABATIC_TARGET_VERIFICATION: choice(['ON', 'OFF'], { default: 'OFF' }),
    RADIATIVE_INCIDENT_FLUX: AMOUNT,
    VERIFICATION_FIRE_HEAT_FLUX: real({ min: 0 }),
  },
  {
    harmless: 'DASSL_DEBUG_PRINT DEBUG_PRINT KEYBOARD_INPUT RESIDUAL_DEBUG_PRINT OXYGEN_TRACKING VERIFICATION_TIME_STEP',
    notBuilt: `${SUBMODELS.replace(/\w+/g, "$&_SUB_MODEL='ON'")} GAS_ABSORBTION_SUB_MODEL='CALCULATED' MODE RAD_SOLVER UPPER_LAYER_THICKNESS
      STEADY_STATE_INITIAL_CONDITIONS='OFF'`,
  },
);

export const OUTP = group(
  'OUTP',
  { SPREADSHEET_OUTPUT: text({ default: 'CDMVW' }) },
  {
    harmless:
      'FYI ID VALIDATION_OUTPUT CRITERION FILE FIRST_DEVICE FIRST_FIELD FIRST_MEASUREMENT SECOND_DEVICE SECOND_FIELD SECOND_MEASUREMENT',
    notWritten: 'TYPE NET_HEAT_FLUX_OUTPUT=F',
  },
);

export const GROUPS = [HEAD, TIME, INIT, MISC, MATL, COMP, VENT, NODE, DUCT, FIRE, CHEM, TABL, DEVC, CONN, DIAG, OUTP];

/** They ask for pictures or for statistics over many runs, and change no result. */
export const UNWRITTEN_GROUPS = ['SLCF', 'ISOF', 'DUMP', 'MHDR', 'MRND', 'MFLD', 'MFIR', 'MSTT'];
