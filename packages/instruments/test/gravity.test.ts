import { describe, expect, test } from 'vitest';
import { devices, observe } from './harness.ts';

const QUIET = '&RADI RADIATION=F /\n&MISC NOISE=F, STRATIFICATION=F';
const ramp = (id, variable, points) => points.map(([at, factor]) => `&RAMP ID='${id}', ${variable}=${at}, F=${factor} /`).join('\n');
const now = (quantity, rest) => `QUANTITY='${quantity}', TIME_AVERAGED=F, ${rest}`;
const BALL = `&MATL ID='M', DENSITY=1000, CONDUCTIVITY=1, SPECIFIC_HEAT=1 /
  &SURF ID='S', MATL_ID='M', THICKNESS=0.001, GEOMETRY='SPHERICAL' /\n&PART ID='P', SURF_ID='S', DRAG_COEFFICIENT=0 /`;

describe('a particle under ramps of gravity', () => {
  test('swings across a seam in a valley along x', () => {
    const { last } = observe(`&MESH IJK=4,3,3, XB=-2,0,0,1,0,1 /\n&MESH IJK=4,3,3, XB=0,2,0,1,0,1 /\n&TIME T_END=1.5708, DT=0.005 /
      ${QUIET}, GVEC=1,0,0, RAMP_GX='g' /\n${ramp('g', 'X', [
        [-2, 8],
        [2, -8],
      ])}\n${BALL}
      &INIT ID='one', PART_ID='P', XYZ=1.1,0.5,0.5, N_PARTICLES=1 /
      ${devices({ x: now('PARTICLE X', "INIT_ID='one'"), pull: now('PARTICLE ACCEL X', "INIT_ID='one'") })}`);
    expect([last.x, last.pull]).toEqual([expect.closeTo(-1.1, 1), expect.closeTo(4.4, 0)]);
  });

  test('falls by the third power of time as gravity grows', () => {
    const { last } = observe(`&MESH IJK=3,3,3, XB=0,1,0,1,0,3 /\n&TIME T_END=1, DT=0.05 /
      ${QUIET}, GVEC=0,0,1, RAMP_GZ='g' /\n${ramp('g', 'T', [
        [0, 0],
        [2, -12],
      ])}\n${BALL}
      &INIT ID='one', PART_ID='P', XYZ=0.5,0.5,2.5, N_PARTICLES=1 /\n${devices({ z: now('PARTICLE Z', "INIT_ID='one'") })}`);
    expect(last.z).toBeCloseTo(1.5, 2);
  });
});

test('dust settles in each part of a tunnel as its own gravity has it', () => {
  const floor = (x) => now('SURFACE DEPOSITION', `SPEC_ID='DUST', XYZ=${x},0.5,0, IOR=3`);
  const { last } = observe(`&MESH IJK=6,3,3, XB=0,6,0,1,0,1 /\n&TIME T_END=1, DT=0.1 /
    ${QUIET}, GVEC=0,0,1, RAMP_GZ='g', TURBULENT_DEPOSITION=F /\n${ramp('g', 'X', [
      [2.9, -9.81],
      [3.1, -4.905],
    ])}
    &SPEC ID='DUST', MW=29, AEROSOL=T, DENSITY_SOLID=2000, MEAN_DIAMETER=2E-5, MASS_FRACTION_0=1E-5 /
    ${devices({ west: floor(0.5), east: floor(5.5) })}`);
  // Stokes: 2000 x 9.81 x (2e-5)^2/(18 x 1.8e-5) = 0.024 m/s, from gas of 1.2 kg/m3.
  expect(last.west / (0.024 * 1.2e-5)).toBeCloseTo(1, 1);
  expect(last.east / last.west).toBeCloseTo(0.5, 2);
});

test('a chimney draws only once gravity has come', () => {
  const { rows } = observe(`&MESH IJK=3,3,3, XB=0,3,0,3,0,3 /\n&TIME T_END=2, DT=0.05 /\n&DUMP DT_DEVC=1 /
    ${QUIET}, GVEC=0,0,-9.81, RAMP_GZ='g' /\n${ramp('g', 'T', [
      [1.1, 0],
      [1.2, 1],
    ])}
    &INIT XB=0,3,0,3,0,3, TEMPERATURE=300 /\n&SURF ID='A', ADIABATIC=T, DEFAULT=T /\n&VENT MB='ZMIN', SURF_ID='OPEN' /
    &VENT ID='V', XB=1,2,1,2,3,3, SURF_ID='HVAC' /\n&HVAC ID='in', TYPE_ID='NODE', VENT_ID='V', DUCT_ID='D' /
    &HVAC ID='out', TYPE_ID='NODE', AMBIENT=T, XYZ=1.5,1.5,13, DUCT_ID='D' /
    &HVAC ID='D', TYPE_ID='DUCT', NODE_ID='in','out', AREA=0.01, LENGTH=10, LOSS=1,1 /
    ${devices({ speed: now('DUCT VELOCITY', "DUCT_ID='D'") })}`);
  expect(Math.abs(rows[1].speed)).toBeLessThan(0.05);
  expect(rows[2].speed).toBeGreaterThan(2);
});

test.each([2, 3])('dust settles through a seam where the cells shrink by %i to 1, and all of it is kept', (ratio) => {
  const held = (box) => now('DENSITY', `SPEC_ID='DUST', XB=0,1,0,1,${box}, SPATIAL_STATISTIC='VOLUME INTEGRAL'`);
  const floor = now('SURFACE DEPOSITION', "SPEC_ID='DUST', XB=0,1,0,1,0,0, SPATIAL_STATISTIC='SURFACE INTEGRAL'");
  const { rows } = observe(`&MESH IJK=2,2,3, XB=0,1,0,1,1,2 /\n&MESH IJK=${2 * ratio},${2 * ratio},6, XB=0,1,0,1,0,1 /
    &TIME T_END=4, DT=0.1 /\n${QUIET}, TURBULENT_DEPOSITION=F, THERMOPHORETIC_DEPOSITION=F /
    &SPEC ID='DUST', MW=29, AEROSOL=T, DENSITY_SOLID=2000, MEAN_DIAMETER=4E-5, MASS_FRACTION_0=1E-5 /
    ${devices({ upper: held('1,2'), lower: held('0,1'), floor })}`);
  const [first, last] = [rows[0], rows.at(-1)];
  expect(last.lower / first.lower).toBeCloseTo(1, 2);
  expect(last.floor / first.upper).toBeGreaterThan(0.3);
  expect((last.upper + last.lower + last.floor) / (first.upper + first.lower)).toBeCloseTo(1, 6);
});
