import type { PassiveScalar } from '../../core/gas/scalars.ts';
import type { Quantities } from '../../core/quantities.kernel.ts';

/** A case that asks for the age has the model. */
export const AGE_QUANTITIES: Quantities<PassiveScalar> = {
  cells: { 'AGE OF AIR': { read: ({ site }, age) => age!.value.get(site), spansSeams: true } },
};
