import { expect, test } from 'vitest';
import { load, messagesOf } from './load.ts';

const SOLID = 'DENSITY=30, CONDUCTIVITY=0.04, SPECIFIC_HEAT=1.2';

test.each([
  ["&SURF ID='jet' / VEL=-2 /", /^1 warning: VEL has no effect: it comes after the slash/],
  ["&SURF ID='jet'/, vel = -2", /^1 warning: VEL has no effect: it comes after the slash/],
  ["&SURF ID='jet' / the supply\n      VEL=-2 /", /^2 warning: VEL has no effect: it comes after the slash/],
  ["&SURF ID='jet', VEL=-1, SPEC_ID(1)='AIR', MASS_FRACTION=1 /\n SPEC_ID(2)='AIR' /", /^2 warning: SPEC_ID has no effect: it comes after/],
  ['&TIME T_END=1/3 /', /^1 warning: the slash of the fraction 1\/3 ends the record, so T_END is 1 and/],
  ['&TIME T_END=1./3.', /fraction 1\.\/3\. ends/],
  ['&TIME T_END = 600 / 60, DT=0.1 /', /fraction 600\/60 ends/],
  ['&TIME T_END = 600 / 60 /', /fraction 600\/60 ends/],
  ['&TIME T_END=60-1 /', /^1 warning: 60-1 is read as 6: /],
  ['&BNDF /', /^1 warning: this &BNDF has no effect: it has no QUANTITY/],
  ["&OBST SURF_ID='INERT' /", /^1 warning: this &OBST has no effect: it has no XB/],
  ['&RAMP T=1, F=2 /', /^1 warning: this &RAMP has no effect: it has no ID/],
])('%s runs with a warning', (text, message) => {
  expect(load(text).model).toBeDefined();
  expect(messagesOf(text)).toMatch(message);
});

test('the warning points at the stray name', () => {
  expect(load("&SURF ID='a' / VEL=1\n&SURF ID='b' /\n  VEL=1").diagnostics).toMatchObject([
    { line: 1, column: 16 },
    { line: 3, column: 3 },
  ]);
});

test.each([
  '&TIME T_END=10 / T_END=600',
  '&TIME T_END=10 / ! DT=0.1',
  '&TIME T_END=600 / 10 minutes',
  '&TIME T_END=600/ 10 min/run',
  '&TIME T_END=10 / Q=500 kW',
  "&TIME T_END=10 /\nSURF ID='off',\n  DT=1 /",
  '&TIME T_END=1E-1 /\n\nDT=0.1 was too long',
])('%s is a comment', (text) => {
  expect(messagesOf(text)).toBe('');
});

test.each([
  [`&MATL ID='foam', ${SOLID}, HEAT_OF_REACTION=900 /`, /^1 error: .*could never react Give REFERENCE_TEMPERATURE/],
  ['&OBST XD=0,1,0,1,0,1 /', /error: &OBST has no parameter XD/],
])('%s is refused', (text, message) => {
  expect(messagesOf(text)).toMatch(message);
});
