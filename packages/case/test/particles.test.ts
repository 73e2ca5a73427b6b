import { expect, test } from 'vitest';
import { messagesOf, modelOf } from './load.ts';

const kind = (rest = '') => `&SPEC ID='WATER VAPOR' /\n&PART ID='w', SPEC_ID='WATER VAPOR', DIAMETER=500 ${rest} /`;
const cloud = (rest, ofKind = '') => `${kind(ofKind)}\n&INIT PART_ID='w', N_PARTICLES=5, XB=0,1,0,1,0,1 ${rest} /`;
const water = (rest) => cloud('', rest);
const nozzle = (rest) => `${kind()}\n&PROP ID='n', PART_ID='w', FLOW_RATE=1, PARTICLE_VELOCITY=5, ${rest} /
  &DEVC XYZ=0.5,0.5,0.9, PROP_ID='n', QUANTITY='TIME', SETPOINT=0 /\n&TABL ID='t', TABLE_DATA=0,30,0,360,5,1 /`;

test.each([
  [water('BREAKUP_RATIO=0.5'), /^2 warning: BREAKUP_RATIO has no effect without BREAKUP=T/],
  [water('PRIMARY_BREAKUP_DRAG_REDUCTION_FACTOR=0.5'), /^2 warning: .* without PRIMARY_BREAKUP_LENGTH/],
  [water('EMBER_VELOCITY_THRESHOLD=1'), /^2 warning: .* without EMBER_PARTICLE=T/],
  [water('FREE_AREA_FRACTION=0.5'), /^2 warning: .* without DRAG_LAW='SCREEN'/],
  [water('POROUS_VOLUME_FRACTION=0.5'), /^2 warning: .* without DRAG_LAW='POROUS MEDIA'/],
  [water('MONODISPERSE=T, GAMMA_D=3'), /^2 warning: GAMMA_D has no effect with MONODISPERSE=T/],
  [`${water("CNF_RAMP_ID='r', GAMMA_D=3")}\n&RAMP ID='r', T=10, F=0 /\n&RAMP ID='r', T=900, F=1 /`, /^2 warning: GAMMA_D .* CNF_RAMP_ID/],
  [cloud('MASS_PER_VOLUME=1, PARTICLE_WEIGHT_FACTOR=2'), /^3 warning: PARTICLE_WEIGHT_FACTOR has no effect/],
  [cloud('UNIFORM=T'), /^3 warning: UNIFORM has no effect/],
  [cloud('TREE_HEIGHT=1'), /^3 warning: TREE_HEIGHT has no effect on a BLOCK/],
  [nozzle("SPRAY_PATTERN_TABLE='t'"), /^3 warning: PARTICLE_VELOCITY has no effect where SPRAY_PATTERN_TABLE/],
  [nozzle("SPRAY_PATTERN_SHAPE='UNIFORM', SPRAY_PATTERN_BETA=2"), /^3 warning: SPRAY_PATTERN_BETA has no effect/],
])('%s is told of', (text, message) => {
  expect(messagesOf(text)).toMatch(message);
});

test.each([water('BREAKUP=T, BREAKUP_RATIO=0.5, GAMMA_D=3'), cloud('PARTICLE_WEIGHT_FACTOR=2'), nozzle('SPRAY_PATTERN_BETA=2')])(
  '%s has an effect',
  (text) => expect(messagesOf(text)).not.toMatch(/no effect|error/),
);

test('the order of the rows of a spray table changes nothing', () => {
  const rows = ["&TABL ID='t', TABLE_DATA=10,40,0,360,2,0.7 /", "&TABL ID='t', TABLE_DATA=60,80,0,360,1,0.3 /"];
  const head = `&SPEC ID='WATER VAPOR' /\n&PART ID='p', SPEC_ID='WATER VAPOR', DIAMETER=500 /
    &PROP ID='h', PART_ID='p', FLOW_RATE=1, SPRAY_PATTERN_TABLE='t' /\n&DEVC XYZ=0.5,0.5,0.5, PROP_ID='h', QUANTITY='TIME', SETPOINT=0 /`;
  const [first, second] = [rows, rows.toReversed()].map((lines) => modelOf(head, ...lines).particles);
  expect(JSON.stringify(first)).toContain('sectors');
  expect(second).toEqual(first);
});
