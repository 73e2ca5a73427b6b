import { cutCase, fillVoids, reviewCase, SOLITARY } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { Simulation } from '@firemesh/solver';
import { expect, test } from 'vitest';
import { load, modelOf, observe } from './harness.ts';

/** A duct with a supply at one end: three rooms of 3, 3 and 3 cells, two doors of one cell, and then the outside. */
const DUCT = `&MESH IJK=14,1,2, XB=0,1.4,0,.1,0,.2 /\n&RADI RADIATION=F /\n&VENT MB='XMAX', SURF_ID='OPEN' /
&OBST XB=.3,.4,0,.1,0,.2, DEVC_ID='opens' /\n&OBST XB=.7,.8,0,.1,0,.2, DEVC_ID='shuts' /\n&OBST XB=1.1,1.1,0,.1,0,.2 /
&DEVC ID='opens', XYZ=0,0,0, QUANTITY='TIME', SETPOINT=.99, INITIAL_STATE=T /
&DEVC ID='shuts', XYZ=0,0,0, QUANTITY='TIME', SETPOINT=3.49 /\n`;

test('zones that merge come level at the pressure that their energy gives, and once parted they go their own ways', () => {
  const { all, last } = observe(`${DUCT}&TIME T_END=4.5, DT=.05, LOCK_TIME_STEP=T /\n&DUMP DT_HRR=.5 /\n&PRES PRESSURE_RELAX_TIME=.2 /
    &MISC STRATIFICATION=F, CONSTANT_SPECIFIC_HEAT_RATIO=T /\n&SURF ID='wall', ADIABATIC=T, DEFAULT=T /
    &INIT XB=0,.1,0,.1,0,.2, HRRPUV=1.5 /\n&ZONE ID='hall', XYZ=.9,.05,.1 /
    &DEVC ID='zone', XBP=.05,1.35,.05,.05,.05,.05, POINTS=14, TIME_HISTORY=T, QUANTITY='PRESSURE ZONE' /`);
  expect(Object.values(last).slice(1)).toEqual([2, 2, 2, 2, 3, 3, 3, 3, 1, 1, 1, 0, 0, 0]);
  const at = (time) => all('ledger').find((sample) => Math.abs(sample.time - time) < 0.01).zones;
  // dp/dt = (gamma - 1) Q/V: 600 Pa/s over the length in cells that shares the heat.
  const expectNear = (actual, expected, error) =>
    actual.forEach((value, zone) => expect(Math.abs(value - expected[zone])).toBeLessThan(error));
  expectNear(at(1), [0, 200, 0], 0.2);
  expectNear(at(3.5), Array(3).fill((600 * 3.5) / 11), 0.2);
  const [hall, first] = at(3.5);
  expectNear(at(4.5), [hall, first + 600 / 7, first + 600 / 7], 0.2);
});

test('no cut changes the numbers of the zones', () => {
  const model = modelOf(
    `&MESH IJK=8,1,4, XB=0,8,0,1,0,4 /\n&VENT MB='XMIN', SURF_ID='OPEN' /\n&RADI RADIATION=F /
    &OBST XB=1,8,0,1,0,4 /\n&HOLE XB=2,3,0,1,2,3 /\n&HOLE XB=6,7,0,1,1,2 /`,
  );
  const layout = [0, 4].map((left) => ({ mesh: 0, lower: [left, 0, 0], upper: [left + 4, 1, 4] }));
  const options = { assignment: [0, 0], team: SOLITARY, memory: createMemory(), precision: 'double', backend: 'scalar' };
  expect(new Simulation({ model: cutCase(model, layout), ...options }).zones).toMatchObject([[{ mesh: 1 }], [{ mesh: 0 }]]);
});

test.each([
  ['&ZONE XYZ=.1,.05,.1 /', undefined],
  ['&ZONE /', undefined],
  ['&ZONE XYZ=.1,.05,.1 /\n&ZONE /', /same space as that of line 10/],
  ['&ZONE XYZ=1.3,.05,.1 /', /has a way to a vent/],
  ['&ZONE XYZ=.35,.05,.1 /', /no point in the gas/],
  ['&ZONE XYZ=.1,.05,.1, .5,.05,.1 /', /2 separate spaces/],
  ['&ZONE XYZ=.1,.05,.1 /\n&ZONE XYZ=.2,.05,.1 /', /same space as that of line 10/],
])('%s', (records, message) => {
  const messages = reviewCase(modelOf(DUCT + records)).findings.map((finding) => finding.message);
  expect(messages).toEqual(message ? [expect.stringMatching(message)] : []);
});

test.each([
  ['&ZONE XYZ=.1,.05 /', /three coordinates/],
  ["&MISC RESTART=T, RESTART_CHID='../other' /", /not a plain file name/],
])('%s is refused', (record, message) => {
  expect(load(DUCT + record).diagnostics).toMatchObject([{ severity: 'error', line: 9, message: expect.stringMatching(message) }]);
});

test('MINIMUM_ZONE_VOLUME fills the small voids, across a seam too, but none that is named or has a door', () => {
  const block = `&MESH IJK=6,4,4, XB=0,6,0,4,0,4 /\n&MESH IJK=6,4,4, XB=6,12,0,4,0,4 /\n&OBST XB=1,12,0,4,0,4 /
    &HOLE XB=4,8,1,3,1,3 /\n&HOLE XB=10,11,1,2,1,2 /\n&ZONE XYZ=10.5,1.5,1.5 /
    &HOLE XB=2,3,1,2,1,2 /\n&HOLE XB=1,2,1,2,1,2, DEVC_ID='t' /\n&DEVC ID='t', XYZ=0,0,0, QUANTITY='TIME', SETPOINT=1 /`;
  const fill = (text, size) => fillVoids(modelOf(`${text}\n&MISC MINIMUM_ZONE_VOLUME=${size} /`));
  const open = `${block}\n&VENT PBX=0, SURF_ID='OPEN' /`;
  expect(fill(open, 15).model.obstructions).toHaveLength(1);
  const { model, findings } = fill(open, 17);
  expect(model.obstructions.slice(1).map(({ box }) => box)).toEqual([
    { lower: [4, 1, 1], upper: [6, 3, 3] },
    { lower: [6, 1, 1], upper: [8, 3, 3] },
  ]);
  expect(findings).toMatchObject([{ severity: 'note', message: expect.stringContaining('16 m3') }]);
  expect(fill('&MESH IJK=3,3,3, XB=0,1,0,1,0,1 /', 2).findings).toMatchObject([{ severity: 'error' }]);
});
