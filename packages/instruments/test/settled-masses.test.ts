import { expect, test } from 'vitest';
import { devices, observe } from './harness.ts';

const WHOLE = "DB='WHOLE DOMAIN', TIME_AVERAGED=F";

test('water on a table is in MPUA, and no longer in MPUV', () => {
  const { rows, last } = observe(`&MESH IJK=5,5,4, XB=0,1,0,1,0,0.8 /\n&TIME T_END=0.4, DT=0.02 /\n&RADI RADIATION=F /\n&MISC HUMIDITY=100 /
    &SPEC ID='WATER VAPOR' /\n&PART ID='w', SPEC_ID='WATER VAPOR', DIAMETER=2000, MONODISPERSE=T, HORIZONTAL_VELOCITY=0.01 /
    &OBST XB=0.2,0.8,0.2,0.8,0,0.2 /\n&INIT PART_ID='w', XB=0.4,0.6,0.4,0.6,0.2,0.4, N_PARTICLES=20, MASS_PER_VOLUME=1 /
    ${devices({
      airborne: `${WHOLE}, QUANTITY='MPUV', PART_ID='w', SPATIAL_STATISTIC='VOLUME INTEGRAL'`,
      lying: `${WHOLE}, QUANTITY='MPUA', PART_ID='w', SPATIAL_STATISTIC='SURFACE INTEGRAL'`,
    })}`);
  expect(last.airborne).toBe(0);
  for (const { airborne, lying } of rows.slice(1)) expect((airborne + lying) / 0.008).toBeCloseTo(1, 2);
});

test.each([1.02, 1.003])('a solid that gasifies steadily shows no burst in the short last advance of a run of %d s', (end) => {
  const { last } = observe(`&MESH IJK=3,3,3, XB=0,3,0,3,0,3 /\n&TIME T_END=${end}, DT=0.02 /\n&RADI RADIATION=F /\n&SPEC ID='ARGON' /
    &MATL ID='A', DENSITY=500, CONDUCTIVITY=0.2, SPECIFIC_HEAT=1, A=0.001, E=0, SPEC_ID='ARGON', NU_SPEC=1 /
    &SURF ID='S', MATL_ID='A', THICKNESS=0.01 /\n&VENT DB='ZMIN', SURF_ID='S' /\n&VENT DB='ZMAX', SURF_ID='OPEN' /
    ${devices({ flux: "XYZ=1.5,1.5,0, IOR=3, TIME_AVERAGED=F, QUANTITY='MASS FLUX', SPEC_ID='ARGON'" })}`);
  expect(last.flux / (0.001 * 500 * 0.01)).toBeGreaterThan(0.99);
  expect(last.flux / (0.001 * 500 * 0.01)).toBeLessThan(1.06);
});
