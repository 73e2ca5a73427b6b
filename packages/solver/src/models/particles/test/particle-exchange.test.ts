import { describe, expect, test } from 'vitest';
import { messagesOf } from '../../../../../case/test/load.ts';
import { masses } from '../../../../test/harness.ts';
import { devices, modelOf, observe } from '../../../../../instruments/test/harness.ts';

const QUIET = '&RADI RADIATION=F /\n&MISC NOISE=F, STRATIFICATION=F, GVEC=0,0,0';
const RING = `&MESH IJK=4,3,3, XB=0,1,0,1,0,1 /\n&SURF ID='slick', FREE_SLIP=T, ADIABATIC=T, DEFAULT=T /
  &VENT MB='XMIN', SURF_ID='PERIODIC' /\n&VENT MB='XMAX', SURF_ID='PERIODIC' /`;
const mean = (quantity) => `DB='WHOLE DOMAIN', QUANTITY='${quantity}', SPATIAL_STATISTIC='VOLUME MEAN', TIME_AVERAGED=F`;
const total = (values) => values.reduce((sum, value) => sum + value);

describe('the momentum of what particles give off', () => {
  test('gas from still particles without drag slows a stream, which keeps its momentum', () => {
    const { rows } = observe(`${RING}\n${QUIET} /\n&TIME T_END=1, DT=0.01 /\n&WIND U0=2 /\n&SPEC ID='NITROGEN' /
      &SURF ID='S', GEOMETRY='SPHERICAL', RADIUS=0.05, MASS_FLUX=0.3, SPEC_ID='NITROGEN', TAU_MF=0, HEAT_TRANSFER_COEFFICIENT=0 /
      &PART ID='P', SURF_ID='S', STATIC=T, DRAG_COEFFICIENT=0 /\n&INIT PART_ID='P', N_PARTICLES_PER_CELL=1, CELL_CENTERED=T /
      ${devices({ u: mean('U-VELOCITY'), density: mean('DENSITY') })}`);
    const [first, last] = [rows[0], rows.at(-1)];
    expect(last.density / first.density).toBeGreaterThan(1.25);
    expect((last.u * last.density) / (2 * first.density)).toBeCloseTo(1, 2);
  });

  test('fast drops without drag hand the gas the momentum of their vapour', () => {
    const { last, simulation } = observe(`${RING}\n${QUIET}, TMPA=300, HUMIDITY=0 /\n&TIME T_END=1, DT=0.01 /\n&SPEC ID='WATER VAPOR' /
      &PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=60, MONODISPERSE=T, DRAG_COEFFICIENT=0 /
      &INIT PART_ID='P', N_PARTICLES_PER_CELL=1, CELL_CENTERED=T, MASS_PER_VOLUME=0.02, UVW=2,0,0 /
      ${devices({ u: mean('U-VELOCITY') })}`);
    expect(masses(simulation).at(-1)).toBeCloseTo(0.02, 4);
    expect((last.u * total(masses(simulation))) / (0.02 * 2)).toBeCloseTo(1, 1);
  });
});

describe("a user's liquid", () => {
  const oil = (rest) => `&SPEC ID='OIL', MW=100, SPECIFIC_HEAT=1.5, DENSITY_LIQUID=800, SPECIFIC_HEAT_LIQUID=2,
    VAPORIZATION_TEMPERATURE=120, HEAT_OF_VAPORIZATION=400, ${rest} /
    &PART ID='P', SPEC_ID='OIL', DIAMETER=50, MONODISPERSE=T, STATIC=T, INITIAL_TEMPERATURE=20 /
    &INIT PART_ID='P', N_PARTICLES_PER_CELL=1, CELL_CENTERED=T, MASS_PER_VOLUME=0.05 /`;

  test.each([
    ['MELTING_TEMPERATURE=-80', -80],
    ['MELTING_TEMPERATURE=-80, H_V_REFERENCE_TEMPERATURE=25', 25],
    ['', 120],
  ])('with "%s" its heat of vaporization holds at %i C', (rest, reference) => {
    const { liquid } = modelOf(`${RING}\n${oil(rest)}`).particles.kinds[0].droplet;
    expect(liquid.heatOfVaporization[300] / 1000).toBeCloseTo(400 - 0.5 * (300 - 273.15 - reference), 2);
  });

  test('a sealed box keeps its internal energy as the liquid evaporates', () => {
    const { rows, simulation } = observe(`${RING}\n${QUIET}, TMPA=200 /\n&TIME T_END=3, DT=0.02 /
      &SPEC ID='GAS', MW=29, SPECIFIC_HEAT=1, BACKGROUND=T /\n${oil('MELTING_TEMPERATURE=-80')}\n${devices({ gas: mean('TEMPERATURE') })}`);
    const [gas, vapour] = masses(simulation);
    const end = rows.at(-1).gas;
    const given = gas * (1 - 8.3145 / 29) * (200 - end);
    const taken = vapour * (400 - 0.5 * (20 + 80) + 1.5 * (end - 20) - (8.3145 / 100) * (end + 273.15));
    expect([vapour, given / taken]).toEqual([expect.closeTo(0.05, 5), expect.closeTo(1, 2)]);
  });

  test.each([
    [oil('MELTING_TEMPERATURE=130'), /error: a liquid must melt below/],
    [oil('MELTING_TEMPERATURE=60'), /warning: droplets of 'OIL' do not freeze/],
    [oil('MELTING_TEMPERATURE=-80').replace('LIQUID=2', 'LIQUID=4'), /error: .*no heat of vaporization is left/],
    [
      `&SPEC ID='WATER VAPOR', H_V_REFERENCE_TEMPERATURE=90 /\n&PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=50 /
      &INIT PART_ID='P', N_PARTICLES=1 /`,
      /H_V_REF.* no effect/,
    ],
  ])('%s is told of', (text, message) => expect(messagesOf(text)).toMatch(message));
});

test('water on top of a thin plate cools its underside too', () => {
  const side = (sign) => `XYZ=0.5,0.5,0.5, IOR=${3 * sign}, QUANTITY='WALL TEMPERATURE', TIME_AVERAGED=F`;
  const { last } = observe(`&MESH IJK=3,3,4, XB=0,1,0,1,0,1 /\n${QUIET} /\n&TIME T_END=1, DT=0.02 /\n&SPEC ID='WATER VAPOR' /
    &MATL ID='M', DENSITY=8000, CONDUCTIVITY=50, SPECIFIC_HEAT=0.5 /\n&SURF ID='S', MATL_ID='M', THICKNESS=0.001, TMP_INNER=90 /
    &OBST XB=0,1,0,1,0.5,0.5, SURF_ID='S' /\n&PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=1000, MONODISPERSE=T, HORIZONTAL_VELOCITY=0 /
    &INIT PART_ID='P', XB=0,1,0,1,0.5,0.75, N_PARTICLES_PER_CELL=1, CELL_CENTERED=T, MASS_PER_VOLUME=4, UVW=0,0,-5 /
    ${devices({ top: side(1), underside: side(-1) })}`);
  expect(last.top).toBeLessThan(89);
  expect(last.underside).toBeCloseTo(last.top, 1);
});

test('a few drops take heat from a light solid by their own coefficient, however thin its cells are', () => {
  const floor = (quantity) => `XYZ=0.5,0.5,0, IOR=3, QUANTITY='${quantity}', TIME_AVERAGED=F`;
  const { last } = observe(`&MESH IJK=3,3,3, XB=0,1,0,1,0,1 /\n${QUIET}, POROUS_FLOOR=F /\n&TIME T_END=0.2, DT=0.02 /
    &MATL ID='M', DENSITY=25, CONDUCTIVITY=0.05, SPECIFIC_HEAT=1 /\n&SPEC ID='WATER VAPOR' /\n&VENT DB='ZMIN', SURF_ID='S' /
    &SURF ID='S', MATL_ID='M', THICKNESS=0.01, TMP_INNER=90, CELL_SIZE_FACTOR=0.05, HEAT_TRANSFER_COEFFICIENT=0 /
    &PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=2000, MONODISPERSE=T, HORIZONTAL_VELOCITY=0, HEAT_TRANSFER_COEFFICIENT_SOLID=300 /
    &INIT ID='one', PART_ID='P', XYZ=0.5,0.5,0.002, N_PARTICLES=1, UVW=0,0,-1 /
    ${devices({
      cooling: `${floor('CPUA')}, PART_ID='P'`,
      wall: floor('WALL TEMPERATURE'),
      drop: "INIT_ID='one', QUANTITY='PARTICLE TEMPERATURE', TIME_AVERAGED=F",
    })}`);
  const hemisphereBase = 2 ** (2 / 3) * Math.PI * 1e-3 ** 2;
  expect((1000 * last.cooling) / 9 / (300 * hemisphereBase * (last.wall - last.drop))).toBeCloseTo(1, 1);
});

test('a bed of char in a sealed box burns the oxygen that there is, and no more', () => {
  const { simulation } = observe(`${RING}\n${QUIET}, TMPA=700 /\n&TIME T_END=0.5, DT=0.02 /
    &SPEC ID='NITROGEN', BACKGROUND=T /\n&SPEC ID='OXYGEN', MASS_FRACTION_0=0.2 /\n&SPEC ID='CARBON DIOXIDE' /
    &MATL ID='M', DENSITY=300, CONDUCTIVITY=0.1, SPECIFIC_HEAT=1.5, A=5000, E=68000, N_O2=1, GAS_DIFFUSION_DEPTH=1, HEAT_OF_REACTION=0,
          SPEC_ID(1:2,1)='OXYGEN','CARBON DIOXIDE', NU_SPEC(1:2,1)=-2,3 /
    &SURF ID='S', MATL_ID='M', THICKNESS=0.0005, GEOMETRY='SPHERICAL' /\n&PART ID='P', SURF_ID='S', STATIC=T /
    &INIT PART_ID='P', N_PARTICLES_PER_CELL=3, MASS_PER_VOLUME=100 /`);
  const [nitrogen, oxygen, dioxide] = masses(simulation);
  expect(oxygen).toBeGreaterThan(-1e-9);
  expect(dioxide / (1.5 * (nitrogen / 4))).toBeCloseTo(1, 2);
});

test.each([
  ['TMPA=300', 'MAXIMUM_TEMPERATURE=30', 30, 1],
  ['TMPA=20', 'MINIMUM_TEMPERATURE=15', 15, -1],
])('in dry air with %s, droplets stop at the %s of CLIP', (air, limit, bound, sign) => {
  const temperatureWith = (clip) =>
    observe(`${RING}\n${QUIET}, ${air}, HUMIDITY=0 /\n&TIME T_END=1, DT=0.05 /\n&SPEC ID='WATER VAPOR' /\n${clip}
      &PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=200, MONODISPERSE=T, STATIC=T, INITIAL_TEMPERATURE=20 /
      &INIT ID='drop', PART_ID='P', N_PARTICLES=1, XYZ=.4,.4,.4 /
      ${devices({ drop: "INIT_ID='drop', QUANTITY='PARTICLE TEMPERATURE', TIME_AVERAGED=F" })}`).last.drop;
  expect(sign * (temperatureWith('') - bound)).toBeGreaterThan(4);
  expect(temperatureWith(`&CLIP ${limit} /`)).toBeCloseTo(bound, 1);
});
