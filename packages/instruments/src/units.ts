export { KILO, ZERO_CELSIUS } from '@firemesh/case';

/** m */
export const MICRON = 1e-6;
