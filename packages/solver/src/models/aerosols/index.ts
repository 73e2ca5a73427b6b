import { defineModel, type Model } from '../../core/model.ts';
import { driftAcross } from './drift.kernel.ts';
import { type AerosolFields, aerosolFields } from './fields.ts';
import { motionOf } from './motion.ts';
import { phaseChangesOf } from './phase-change.ts';
import { AEROSOL_QUANTITIES } from './quantities.kernel.ts';

/** Species that are small particles or droplets: see docs/particles.md. */
export const AEROSOLS = defineModel({
  fields: aerosolFields,
  sources: ({ aerosols }, gas) => ({ seamFluxes: (state, face, step) => driftAcross(gas, aerosols, state, face, step) }),
  create: (fields: AerosolFields, core): Model => ({ ...motionOf(fields, core), ...phaseChangesOf(fields, core) }),
  quantities: AEROSOL_QUANTITIES,
});
