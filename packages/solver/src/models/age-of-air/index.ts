import { defineModel } from '../../core/model.ts';
import { ageOfAir } from './fields.ts';
import { AGE_QUANTITIES } from './quantities.kernel.ts';

/** The local mean age of air: see docs/ventilation.md. The core carries its scalar, so it has no passes of its own. */
export const AGE_OF_AIR = defineModel({ fields: ageOfAir, create: () => ({}), quantities: AGE_QUANTITIES });
