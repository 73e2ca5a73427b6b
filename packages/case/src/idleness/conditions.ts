// What a parameter needs in order to act. This only words the warning: whether one is due follows from what the readers have read.
import type { Conditions } from '../reading/index.ts';

/** By group, and then by the names that share a condition. Each text follows "it acts only". */
const CONDITIONS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  SURF: {
    'RAMP_V TAU_V': 'with VEL, VOLUME_FLOW, MASS_FLUX_TOTAL or VEL_T',
    'RAMP_Q TAU_Q': 'with HRRPUA, MLRPUA, NET_HEAT_FLUX or CONVECTIVE_HEAT_FLUX',
  },
  VENT: { 'L_EDDY L_EDDY_IJ VEL_RMS REYNOLDS_STRESS': 'with N_EDDY' },
};

export const conditionOf: Conditions = (group, name) =>
  Object.entries(CONDITIONS[group] ?? {}).find(([names]) => names.split(/\s+/).includes(name))?.[1];
