// The parameters of SURF and VENT that shape the flow through a boundary.
import { choice, integer, logical, matrix, real, reference, vector } from '../reading/parameters.ts';

export const SURFACE_INFLOW = {
  PROFILE: choice(['PARABOLIC', 'BOUNDARY LAYER', 'ATMOSPHERIC', 'RAMP']),
  PLE: real({ min: -10, max: 10, default: 0.3 }),
  Z0: real({ unit: 'm', above: 0, default: 10 }),
  VEL_BULK: real({ unit: 'm/s' }),
  RAMP_V_X: reference('RAMP'),
  RAMP_V_Y: reference('RAMP'),
  RAMP_V_Z: reference('RAMP'),
  VEL_GRAD: real({ unit: '1/s' }),
  CONVERT_VOLUME_TO_MASS: logical({ default: false }),
  MASS_FLUX_VAR: real({ min: 0, default: 0 }),
  NEAR_WALL_TURBULENCE_MODEL: choice(['WALE', 'VAN DRIEST', 'CONSTANT SMAGORINSKY'], { default: 'WALE' }),
  NEAR_WALL_EDDY_VISCOSITY: real({ unit: 'm2/s', min: 0 }),
};

const EDDY_SIZE = real({ unit: 'm', min: 0 });

export const VENT_INFLOW = {
  TMP_EXTERIOR_RAMP: reference('RAMP'),
  DYNAMIC_PRESSURE: real({ unit: 'Pa', default: 0 }),
  PRESSURE_RAMP: reference('RAMP'),
  UVW: vector(real(), 3),
  N_EDDY: integer({ min: 0, max: 1e6, default: 0 }),
  L_EDDY: EDDY_SIZE,
  L_EDDY_IJ: matrix(EDDY_SIZE, 3, 3),
  VEL_RMS: real({ unit: 'm/s', min: 0 }),
  REYNOLDS_STRESS: matrix(real({ unit: 'm2/s2' }), 3, 3),
};
