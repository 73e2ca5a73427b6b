import { expect, test } from 'vitest';
import { observe } from './harness.ts';

test('in stratified air, TMP_FRONT rises from the temperature of the air at its height', () => {
  const { last } = observe(`&MESH IJK=3,1,4, XB=0,3,0,1,0,4 /\n&TIME T_END=0.1, DT=0.05 /\n&RADI RADIATION=F /\n&WIND LAPSE_RATE=10 /
    &RAMP ID='quarter', T=0, F=0.25 /\n&RAMP ID='quarter', T=1, F=0.25 /
    &SURF ID='panel', TMP_FRONT=135, RAMP_T='quarter' /\n&VENT DB='XMIN', SURF_ID='panel' /
    &DEVC ID='low', XYZ=0,0.5,0.5, IOR=1, QUANTITY='WALL TEMPERATURE' /
    &DEVC ID='high', XYZ=0,0.5,3.5, IOR=1, QUANTITY='WALL TEMPERATURE' /`);
  expect(last.low).toBeCloseTo(25 + 0.25 * (135 - 25), 3);
  expect(last.high).toBeCloseTo(55 + 0.25 * (135 - 55), 3);
});
