import { radiativeFractionAt } from '../../core/gas/sources.kernel.ts';
import { defineModel } from '../../core/model.ts';
import { type RadiationFields, radiationFields } from './fields.ts';
import { RADIATION_QUANTITIES } from './quantities.kernel.ts';
import { Radiation } from './radiation.ts';

/** Radiation by finite volumes: see docs/radiation.md. */
export const RADIATION = defineModel({
  fields: radiationFields,
  sources: ({ gain }: RadiationFields) => ({ radiativeGain: (site) => gain.get(site) }),
  create: (_, { gas, walls }) => new Radiation(gas, walls, () => radiativeFractionAt(gas, gas.clock.end)),
  quantities: RADIATION_QUANTITIES,
});
