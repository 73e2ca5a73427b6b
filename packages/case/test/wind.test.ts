import { expect, test } from 'vitest';
import { ambientTemperature, heightFactor, loadCase } from '../src/index.ts';
import { MESH, messagesOf, modelOf } from './load.ts';

const FAN = "&SURF ID='fan', VEL=-1 /\n&VENT DB='XMIN', SURF_ID='fan',";

test.each([
  ['&WIND LAPSE_RATE=-650 /', /^1 error: LAPSE_RATE gives the air -356.\d K at z = 1 m/],
  ['&WIND L=100 /', /^1 error: .*need a wind/],
  ['&WIND L=100, SPEED=2, Z_0=3 /', /^1 error: the profile has no wind at Z_REF/],
  ['&WIND GEOSTROPHIC_WIND=5,0 /', /^1 error: .*needs a Coriolis force/],
  ['&WIND SPEED=2, Z_0=0.1 /', /^1 warning: Z_0 has no effect without/],
  ['&WIND LAPSE_RATE=-0.01, STRATIFICATION=F /', /^1 warning: LAPSE_RATE has no effect/],
  ["&MISC RAMP_GX='g' /\n&RAMP ID='g', X=0, F=1 /", /^1 warning: RAMP_GX has no effect/],
  ["&RAMP ID='g', Z=1, F=1 /\n&RAMP ID='g', Z=0, F=1 /", /^2 error: Z goes back/],
  ['&CLIP MINIMUM_DENSITY=2, MAXIMUM_DENSITY=1 /', /^1 error: MINIMUM_DENSITY must be below/],
  ["&SURF ID='a', VEL=-1, RAMP_V_Z='r' /", /^1 warning: RAMP_V_Z has no effect without PROFILE='RAMP'/],
  ["&SURF ID='a', VEL=-9, VEL_BULK=-1, PROFILE='BOUNDARY LAYER' /", /^1 error: .*between half of it and all/],
  ["&SURF ID='a', VEL=-9, VEL_BULK=-8, PROFILE='BOUNDARY LAYER' /\n&VENT DB='XMIN', SURF_ID='a' /", /^2 error: .*circular vent/],
  [`${FAN} UVW=0,1,0 /`, /^2 error: UVW lies in the plane/],
  [`${FAN} DYNAMIC_PRESSURE=1 /`, /^2 warning: DYNAMIC_PRESSURE has no effect/],
  [`${FAN} N_EDDY=10, VEL_RMS=1 /`, /^2 error: the eddies have no size/],
  [`${FAN} N_EDDY=10, L_EDDY=1, REYNOLDS_STRESS=1,2,0,2,1,0,0,0,1 /`, /^2 error: no turbulence has this/],
  ["&VENT DB='XMIN', SURF_ID='OPEN', N_EDDY=10, L_EDDY=1, VEL_RMS=1 /", /^1 error: N_EDDY on an OPEN vent is not supported without a wind/],
  ["&INIT SHAPE='CONE', XYZ=0,0,0, TEMPERATURE=50 /", /^1 error: .*needs XYZ, RADIUS and HEIGHT/],
  [
    `${MESH}\n&MESH IJK=5,5,5, XB=1,2,0,1,0,1 /\n&VENT DB='XMIN', SURF_ID='PERIODIC FLOW ONLY' /\n&VENT DB='XMAX', SURF_ID='PERIODIC' /`,
    /^3 error: .*cells of one size/,
  ],
])('%s is told of', (text, message) => {
  expect(messagesOf(text)).toMatch(message);
});

test.each([-100, 350, 1e6])('a surface layer with L = %d passes through what was measured, and has that Obukhov length', (length) => {
  const { wind, atmosphere } = modelOf(`&WIND SPEED=5, L=${length}, Z_0=0.1, Z_REF=10, TMP_REF=30, GROUND_LEVEL=-4 /`);
  expect(heightFactor(wind, atmosphere, 6)).toBeCloseTo(5, 12);
  expect(heightFactor(wind, atmosphere, -4)).toBe(0);
  expect(ambientTemperature(atmosphere, 6)).toBeCloseTo(303.15, 12);
  const { frictionVelocity, temperatureScale } = wind.layer;
  const implied = (frictionVelocity ** 2 * ambientTemperature(atmosphere, -4)) / (9.80665 * 0.41 * temperatureScale);
  expect(implied / length).toBeCloseTo(1, 2);
});

test('of SPEED and INITIAL_SPEED the higher is held', () => {
  expect(modelOf('&WIND SPEED=2, INITIAL_SPEED=5 /').wind).toMatchObject({ velocity: [5, 0, 0], role: 'held' });
  expect(modelOf('&WIND SPEED=2, INITIAL_SPEED=5, L=-100 /').wind.velocity[0]).toBe(2.5);
  expect(messagesOf('&WIND SPEED=5, INITIAL_SPEED=2 /')).toMatch(/^1 warning: INITIAL_SPEED has no effect/);
});

test('a wind from the north blows against y, and so does its force', () => {
  const { wind, forcing } = modelOf('&WIND INITIAL_SPEED=3, DIRECTION=0, PRESSURE_GRADIENT_FORCE=0.5, LATITUDE=30 /');
  expect([wind.velocity, wind.role, forcing.force]).toEqual([[0, -3, 0], 'initial', [0, -0.5, 0]]);
  expect(forcing.rotation[2]).toBeCloseTo(Math.PI / 86400, 15);
});

test.each([
  ['1,11,1,12,1,1', /^t.csv:1 this is no range/],
  ['1,2,1,1,1,1\n300', /^t.csv:1 this range has 2 cells, but 1 rows follow/],
  ['1,2,1,1,1,1\n300\n-20', /^t.csv:3 this row must hold a temperature/],
  ['1,2,1,1,1,1\nwarm\n300', /^t.csv:2 this row must hold a temperature/],
  ['1,2,1,1,1,1\n300\n1,200', /^t.csv:3 .* the comma in 1,200 parts two cells/],
  ['1;2;1;1;1;1\n300\n1,200', /^t.csv:3 .* the comma in '1,200' may mark decimals or thousands/],
])('a fault in a file of CSVF is shown at its line: %j', (text, message) => {
  const bytesOf = (string) => new TextEncoder().encode(string);
  const { diagnostics } = loadCase(bytesOf(`${MESH}\n&CSVF TMPFILE='t.csv' /`), 'case.fds', (path) => ({ path, bytes: bytesOf(text) }));
  expect(diagnostics.map((each) => `${each.fileName}:${each.line} ${each.message}`).join('\n')).toMatch(message);
});

test.each([
  '1 2 1 1 1 1\n 3.005D2\n 310',
  '"1","2","1","1","1","1"\n"300.5",,\n"310",,\n,,',
  '1;2;1;1;1;1\n300,5\n\n310',
  '1\t2\t1\t1\t1\t1\n300.5\n310',
])('a file of CSVF may be saved by a spreadsheet: %j', (text) => {
  const bytesOf = (string) => new TextEncoder().encode(string);
  const { model } = loadCase(bytesOf(`${MESH}\n&CSVF TMPFILE='t.csv' /`), 'case.fds', (path) => ({ path, bytes: bytesOf(text) }));
  expect(model.initialFields[0].temperature.values).toEqual([300.5, 310]);
});
