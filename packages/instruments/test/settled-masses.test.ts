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

test('a warm pool evaporates through a film whose mixture lies a third of the way from its surface to the gas', () => {
  const { rows } = observe(`&MESH IJK=3,3,3, XB=0,3,0,3,0,3 /\n&TIME T_END=0.04, DT=0.01, WALL_INCREMENT=1 /\n&RADI RADIATION=F /
    &MISC SOLID_PHASE_ONLY=T, TMPA=50 /\n&SPEC ID='A', MW=29, BACKGROUND=T /\n&SPEC ID='V', MW=100 /
    &MATL ID='L', DENSITY=1000, CONDUCTIVITY=1000, SPECIFIC_HEAT=4, BOILING_TEMPERATURE=70, HEAT_OF_REACTION=300, ADJUST_H=F,
      SPEC_ID='V', NU_SPEC=1 /
    &SURF ID='S', MATL_ID='L', THICKNESS=0.05, MASS_TRANSFER_COEFFICIENT=0.001 /\n&VENT DB='ZMIN', SURF_ID='S' /
    ${devices({ flux: "XYZ=1.5,1.5,0, IOR=3, TIME_AVERAGED=F, QUANTITY='MASS FLUX', SPEC_ID='V'" })}`);
  const byVolume = Math.exp(((300e3 * 100) / 8314.472) * (1 / 343.15 - 1 / 323.15));
  const byMass = (100 * byVolume) / (100 * byVolume + 29 * (1 - byVolume));
  const inFilm = (2 / 3) * byMass;
  const density = 101325 / (8314.472 * 323.15 * (inFilm / 100 + (1 - inFilm) / 29));
  expect(rows.at(-1).flux / (-0.001 * density * Math.log(1 - byMass))).toBeCloseTo(1, 2);
});

test.each([1.02, 1.003])('a solid that gasifies steadily shows no burst in the short last advance of a run of %d s', (end) => {
  const { last } = observe(`&MESH IJK=3,3,3, XB=0,3,0,3,0,3 /\n&TIME T_END=${end}, DT=0.02 /\n&RADI RADIATION=F /\n&SPEC ID='ARGON' /
    &MATL ID='A', DENSITY=500, CONDUCTIVITY=0.2, SPECIFIC_HEAT=1, A=0.001, E=0, SPEC_ID='ARGON', NU_SPEC=1 /
    &SURF ID='S', MATL_ID='A', THICKNESS=0.01 /\n&VENT DB='ZMIN', SURF_ID='S' /\n&VENT DB='ZMAX', SURF_ID='OPEN' /
    ${devices({ flux: "XYZ=1.5,1.5,0, IOR=3, TIME_AVERAGED=F, QUANTITY='MASS FLUX', SPEC_ID='ARGON'" })}`);
  expect(last.flux / (0.001 * 500 * 0.01)).toBeGreaterThan(0.99);
  expect(last.flux / (0.001 * 500 * 0.01)).toBeLessThan(1.06);
});
