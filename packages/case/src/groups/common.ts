import { ZERO_CELSIUS } from '@firemesh/formulas';
import { integer, real, reference, text, vector } from '../reading/parameters.ts';

/** The length of FDS's arrays of species, layers and materials. */
export const LIST_LENGTH = 20;

export const CELSIUS = { unit: 'C', above: -ZERO_CELSIUS } as const;

/** Gas properties are tabulated up to 5000 K. */
export const GAS_CELSIUS = { ...CELSIUS, max: 4700 } as const;

/** A surface at absolute zero radiates nothing, which is of use in checks. */
export const SOLID_CELSIUS = { unit: 'C', min: -ZERO_CELSIUS, max: GAS_CELSIUS.max } as const;

export const FRACTION = { min: 0, max: 1 } as const;

export const COORDINATE = real({ unit: 'm', min: -1e9, max: 1e9 });

export const COLOURING = { COLOR: text(), RGB: vector(integer({ unit: '0 to 255' }), 3), TRANSPARENCY: real({ unit: '0 to 1' }) };

export const SWITCHING = { DEVC_ID: reference('DEVC'), CTRL_ID: reference('CTRL') };
