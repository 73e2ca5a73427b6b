import { defineGroup, logical, real, reference, vector } from '../reading/parameters.ts';
import { COORDINATE, GAS_CELSIUS } from './common.ts';

const VELOCITY = real({ unit: 'm/s', min: -1e4, max: 1e4, default: 0 });
const SPEED = real({ unit: 'm/s', min: 0, max: 1e4, default: 0 });

export const WIND = defineGroup(
  'WIND',
  {
    SPEED,
    DIRECTION: real({ unit: 'degrees', default: 270 }),
    INITIAL_SPEED: SPEED,
    U0: VELOCITY,
    V0: VELOCITY,
    W0: VELOCITY,
    RAMP_SPEED_T: reference('RAMP'),
    RAMP_SPEED_Z: reference('RAMP'),
    RAMP_DIRECTION_T: reference('RAMP'),
    RAMP_DIRECTION_Z: reference('RAMP'),
    SIGMA_THETA: real({ unit: 'degrees', min: 0, default: 0 }),
    TAU_THETA: real({ unit: 's', min: 1e-3, default: 300 }),

    L: real({ unit: 'm', default: 0 }),
    Z_0: real({ unit: 'm', above: 0, default: 0.03 }),
    Z_REF: real({ unit: 'm', above: 0, default: 2 }),
    TMP_REF: real({ ...GAS_CELSIUS, defaultRule: 'TMPA' }),
    U_STAR: real({ unit: 'm/s', min: 0, defaultRule: 'from SPEED' }),
    THETA_STAR: real({ unit: 'K', defaultRule: 'from L' }),

    STRATIFICATION: logical({ default: true }),
    GROUND_LEVEL: real({ ...COORDINATE, default: 0 }),
    LAPSE_RATE: real({ unit: 'C/m', default: 0 }),
    RAMP_TMP0_Z: reference('RAMP'),

    PRESSURE_GRADIENT_FORCE: real({ unit: 'Pa/m', min: 0 }),
    FORCE_VECTOR: vector(real({ unit: 'Pa/m' }), 3, { default: [0, 0, 0] }),
    RAMP_PGF_T: reference('RAMP'),
    RAMP_FVX_T: reference('RAMP'),
    RAMP_FVY_T: reference('RAMP'),
    RAMP_FVZ_T: reference('RAMP'),
    CORIOLIS_VECTOR: vector(real({ unit: 'rad/s' }), 3, { default: [0, 0, 0] }),
    LATITUDE: real({ unit: 'degrees', min: -90, max: 90 }),
    GEOSTROPHIC_WIND: vector(real({ unit: 'm/s' }), 2, { default: [0, 0] }),
  },
  // FDS's interpolation mends the heat flux at a change of cell size, which both sides here compute alike.
  { harmless: 'FYI USE_ATMOSPHERIC_INTERPOLATION' },
);
