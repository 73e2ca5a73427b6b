// The tables of &DUMP, and of the groups that ask for output on whole meshes.
import { defineGroup, integer, list, logical, real, reference, text } from '../reading/parameters.ts';

const FRAMES = real({ unit: 's', defaultRule: 'duration / NFRAMES' });
const ON_REQUEST = real({ unit: 's', defaultRule: 'never' });
const VELO_INDEX = integer({ default: 0, min: -3, max: 3 });

export const DUMP = defineGroup(
  'DUMP',
  {
    NFRAMES: integer({ min: 1, default: 1000 }),
    DT_DEVC: FRAMES,
    DT_CTRL: FRAMES,
    DT_HRR: FRAMES,
    DT_MASS: FRAMES,
    DT_SLCF: FRAMES,
    DT_BNDF: FRAMES,
    DT_PROF: FRAMES,
    DT_SMOKE3D: FRAMES,
    DT_ISOF: FRAMES,
    DT_PART: FRAMES,
    DT_SL3D: real({ unit: 's', defaultRule: 'duration / 5' }),
    DT_PL3D: ON_REQUEST,
    DT_UVW: ON_REQUEST,
    DT_TMP: ON_REQUEST,
    DT_SPEC: ON_REQUEST,
    DT_CPU: real({ unit: 's', defaultRule: 'at the end' }),
    DT_RESTART: real({ unit: 's', defaultRule: 'by the wall clock alone' }),
    RAMP_DEVC: reference('RAMP'),
    RAMP_CTRL: reference('RAMP'),
    RAMP_HRR: reference('RAMP'),
    RAMP_MASS: reference('RAMP'),
    RAMP_SLCF: reference('RAMP'),
    RAMP_BNDF: reference('RAMP'),
    RAMP_PROF: reference('RAMP'),
    RAMP_SMOKE3D: reference('RAMP'),
    RAMP_ISOF: reference('RAMP'),
    RAMP_PART: reference('RAMP'),
    RAMP_SL3D: reference('RAMP'),
    RAMP_PL3D: reference('RAMP'),
    RAMP_UVW: reference('RAMP'),
    RAMP_TMP: reference('RAMP'),
    RAMP_SPEC: reference('RAMP'),
    RAMP_CPU: reference('RAMP'),
    RAMP_RESTART: reference('RAMP'),
    SMOKE3D: logical({ default: true }),
    PLOT3D_QUANTITY: { ...list(text(), 5), defaultRule: 'TEMPERATURE, U-, V- and W-VELOCITY, HRRPUV' },
    PLOT3D_SPEC_ID: list(reference('SPEC'), 5),
    PLOT3D_VELO_INDEX: list(integer({ min: -3, max: 3 }), 5),
    WRITE_XYZ: logical({ default: false }),
    MASS_FILE: logical({ default: false }),
    VELOCITY_ERROR_FILE: logical({ default: false }),
    CFL_FILE: logical({ default: false }),
    STATUS_FILES: logical({ default: false }),
    DIAGNOSTICS_INTERVAL: integer({ min: 1, default: 100 }),
    COLUMN_DUMP_LIMIT: logical({ default: false }),
    DEVC_COLUMN_LIMIT: integer({ min: 1, default: 254 }),
    CTRL_COLUMN_LIMIT: integer({ min: 1, default: 254 }),
    SIG_FIGS: integer({ min: 1, max: 30, default: 8 }),
    SIG_FIGS_EXP: integer({ min: 1, max: 9, default: 3 }),
    RESULTS_DIR: text({ defaultRule: "the run's folder" }),
    RENDER_FILE: text(),
    HRR_GAS_ONLY: logical({ default: false }),
    MAXIMUM_PARTICLES: integer({ min: 1, default: 1_000_000 }),
  },
  {
    harmless: `FYI DT_FLUSH DT_HVAC DT_RADF FLUSH_FILE_BUFFERS GET_CUTCELLS_VERBOSE RAMP_FLUSH RAMP_HVAC RAMP_RADF
      SUPPRESS_DIAGNOSTICS`,
    notWritten: 'CLIP_RESTART_FILES=T MMS_TIMER PLOT3D_PART_ID TURB_INIT_CLOCK',
  },
);

export const ISOF = defineGroup(
  'ISOF',
  {
    QUANTITY: text({ required: true }),
    SPEC_ID: reference('SPEC'),
    VELO_INDEX,
    VALUE: list(real(), 10),
    QUANTITY2: text(),
    SPEC_ID2: reference('SPEC'),
    VELO_INDEX2: VELO_INDEX,
    SKIP: integer({ default: 1 }),
    DELTA: real({ unit: 'm', defaultRule: 'none' }),
  },
  { harmless: 'FYI DEBUG' },
);

export const SM3D = defineGroup('SM3D', { QUANTITY: text({ required: true }), SPEC_ID: reference('SPEC') }, { harmless: 'FYI' });
