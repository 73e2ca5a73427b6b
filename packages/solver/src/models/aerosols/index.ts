import { defineModel, type Model } from '../../core/model.ts';
import { SCRUBBING } from '../particles/scrubbing.ts';
import { TRANSFER_NEEDS } from '../transfers/fields.ts';
import { driftAcross, settlingInto } from './drift.kernel.ts';
import { type AerosolFields, aerosolFields } from './fields.ts';
import { motionOf } from './motion.ts';
import { phaseChangesOf } from './phase-change.ts';
import { AEROSOL_QUANTITIES } from './quantities.kernel.ts';
import { scrubbingOf } from './scrubbing.kernel.ts';
import { transferNeedsOf } from './transfers.ts';

/** Species that are small particles or droplets: see docs/particles.md. */
export const AEROSOLS = defineModel({
  fields: aerosolFields,
  offers: [TRANSFER_NEEDS.offer(transferNeedsOf), SCRUBBING.offer(scrubbingOf)],
  sources: ({ aerosols }, gas) => ({
    seamFluxes: (state, face, step) => driftAcross(gas, aerosols, state, face, step),
    openingDrift: aerosols.settling.gravity ? (state, face, step) => settlingInto(gas, aerosols, state, face, step) : undefined,
  }),
  create: (fields: AerosolFields, core): Model => ({ ...motionOf(fields, core), ...phaseChangesOf(fields, core) }),
  quantities: AEROSOL_QUANTITIES,
});
