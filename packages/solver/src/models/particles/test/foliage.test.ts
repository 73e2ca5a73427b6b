// A wall's layer of vegetation, against the exact answers for its heating, its shade and its drag.
import { expect, test } from 'vitest';
import { messagesOf } from '../../../../../case/test/load.ts';
import { devices, observe } from '../../../../../instruments/test/harness.ts';

const STRAW = "&MATL ID='straw', DENSITY=500, CONDUCTIVITY=0.1, SPECIFIC_HEAT=2 /";
/** Its blades have 2000 (5/500) 0.1 = 2 times the area of the ground. */
const GRASS = "&SURF ID='grass', MATL_ID='straw', THICKNESS=0.1, MASS_PER_VOLUME=5, SURFACE_VOLUME_RATIO=2000";
const onFloor = (quantity) => `XYZ=0.4,0.4,0, IOR=3, QUANTITY='${quantity}', TIME_AVERAGED=F`;

test('hot gas heats it throughout as one lump, and its convective flux adds up to that heat', () => {
  const { last } = observe(`&MESH IJK=3,3,3, XB=0,1,0,1,0,1 /\n&TIME T_END=10, DT=0.02 /\n&RADI RADIATION=F /\n&MISC SOLID_PHASE_ONLY=T /
    ${STRAW}\n${GRASS}, BACKING='INSULATED', HEAT_TRANSFER_COEFFICIENT=50, TMP_GAS_FRONT=220 /\n&VENT MB='ZMIN', SURF_ID='grass' /
    ${devices({
      deep: `${onFloor('INSIDE WALL TEMPERATURE')}, DEPTH=0.08`,
      mean: onFloor('WALL TEMPERATURE'),
      heat: "XYZ=0.4,0.4,0, IOR=3, QUANTITY='CONVECTIVE HEAT FLUX', TEMPORAL_STATISTIC='TIME INTEGRAL'",
    })}`);
  // rho c/(h sigma) is 10 s, and a square metre holds 1 kJ/K.
  const rise = 200 * (1 - Math.exp(-1));
  for (const found of [last.deep - 20, last.mean - 20, last.heat]) expect(found / rise).toBeCloseTo(1, 2);
});

test('a screen of it lets through exp(-2 kappa depth) of the radiation', () => {
  const under = (screen) =>
    observe(`&MESH IJK=3,3,4, XB=0,1,0,1,0,1 /\n&TIME T_END=0.3, DT=0.01 /\n&RADI ANGLE_INCREMENT=1, TIME_STEP_INCREMENT=1 /
      &SPEC ID='NITROGEN', BACKGROUND=T /\n${STRAW.replace('SPECIFIC_HEAT=2', 'SPECIFIC_HEAT=2000')}\n${GRASS} /\n${screen}
      ${['XMIN', 'XMAX', 'YMIN', 'YMAX'].map((side) => `&VENT MB='${side}', SURF_ID='MIRROR' /`).join('\n')}
      &SURF ID='hot', TMP_FRONT=600, TAU_T=0, EMISSIVITY=1, HEAT_TRANSFER_COEFFICIENT=0 /\n&VENT MB='ZMAX', SURF_ID='hot' /
      &SURF ID='black', EMISSIVITY=1 /\n&VENT MB='ZMIN', SURF_ID='black' /\n${devices({ flux: onFloor('RADIATIVE HEAT FLUX') })}`).last
      .flux;
  expect(under("&OBST XB=0,1,0,1,0.25,0.25, SURF_ID='grass' /") / under('')).toBeCloseTo(Math.exp(-2 * 0.25 * 2), 2);
});

test('it slows the wind in the cells over it by its drag', () => {
  const { last } = observe(`&MESH IJK=4,4,1, XB=0,1,0,1,0,0.5 /\n&TIME T_END=1, DT=0.005 /\n&RADI RADIATION=F /\n&MISC NOISE=F /
    &WIND U0=2 /\n&SURF ID='slick', FREE_SLIP=T, DEFAULT=T /\n${STRAW}\n${GRASS}, DRAG_COEFFICIENT=2 /\n&VENT MB='ZMIN', SURF_ID='grass' /
    &VENT MB='XMIN', SURF_ID='PERIODIC' /\n&VENT MB='XMAX', SURF_ID='PERIODIC' /
    ${devices({ wind: "XYZ=0.5,0.4,0.2, QUANTITY='U-VELOCITY', TIME_AVERAGED=F" })}`);
  // du/dt = -(1/2) 0.25 2 (2/0.5) u2
  expect(last.wind / (2 / (1 + 2))).toBeCloseTo(1, 1);
});

test.each([
  [`${GRASS.replace('VOLUME=5', 'VOLUME=600')} /`, /more than the density/],
  [`${GRASS.replace(', SURFACE_VOLUME_RATIO=2000', '')} /`, /needs MATL_ID, THICKNESS and SURFACE_VOLUME_RATIO/],
  [`${GRASS.replace("'straw', THICKNESS=0.1", "'straw','straw', THICKNESS=0.1,0.1")} /`, /both in the vegetation and under it/],
  [`${GRASS.replace('MATL_ID', 'MATL_ID(2,1)')} /`, /needs MATL_ID/],
  [`${GRASS}, BURN_AWAY=T /`, /BURN_AWAY/],
])('refuses %s', (surface, message) => {
  expect(messagesOf(`${STRAW}\n${surface}\n&VENT MB='ZMIN', SURF_ID='grass' /`)).toMatch(message);
});
