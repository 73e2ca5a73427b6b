// The three gases that FPEtool follows, by volume.
import { amount, result } from '../table/fields.ts';

export const CLEAN_AIR = { oxygen: 21, carbonDioxide: 0, carbonMonoxide: 0 } as const;

export const GASES = {
  oxygen: amount('%', 'Oxygen in the gas', { default: CLEAN_AIR.oxygen, max: 100 }),
  carbonDioxide: amount('%', 'Carbon dioxide in it', { default: CLEAN_AIR.carbonDioxide, max: 100 }),
  carbonMonoxide: amount('ppm', 'Carbon monoxide in it', { default: CLEAN_AIR.carbonMonoxide, max: 1e6 }),
};

export const GAS_RESULTS = {
  oxygen: result('%', 'Oxygen in the smoke'),
  carbonDioxide: result('%', 'Carbon dioxide in the smoke'),
  carbonMonoxide: result('ppm', 'Carbon monoxide in the smoke'),
};
