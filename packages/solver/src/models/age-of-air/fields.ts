import type { Declarations } from '../../core/gas/declarations.ts';
import { declareScalar, type PassiveScalar } from '../../core/gas/scalars.ts';
import { isAskedFor } from '../../core/quantities.kernel.ts';

/** The mean time (s) since the gas in a cell came in from outside. It is 0 in what enters, and grows by a second each second. */
export const ageOfAir = (declare: Declarations): PassiveScalar | undefined =>
  isAskedFor(declare.model, 'AGE OF AIR') ? declareScalar(declare, 'ageOfAir', { outside: 0, source: () => 1 }) : undefined;
