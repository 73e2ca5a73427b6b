import { expect, test } from 'vitest';
import { modelOf } from '../../case/test/load.ts';
import { reviewCase } from '../src/index.ts';

const BOX = 'XB=0.2,0.6,0.2,0.6,0,0';
const GRILLE = [
  `&VENT ID='grille', ${BOX}, SURF_ID='HVAC' /`,
  "&HVAC TYPE_ID='NODE', ID='room', DUCT_ID='duct', VENT_ID='grille' /",
  "&HVAC TYPE_ID='NODE', ID='roof', DUCT_ID='duct', AMBIENT=T /",
  "&HVAC TYPE_ID='DUCT', ID='duct', NODE_ID='room','roof', AREA=0.1, LENGTH=2, VOLUME_FLOW=0.1 /",
];
const FAN = [`&VENT ${BOX}, SURF_ID='fan' /`, "&SURF ID='fan', VOLUME_FLOW=-1 /"];
const CRACK = [`&VENT ID='gap', ${BOX} /`, "&HVAC TYPE_ID='LEAK', ID='leak', VENT_ID='gap', VENT2_ID='AMBIENT', AREA=0.01 /"];
const HATCH = [`&VENT ${BOX}, SURF_ID='OPEN' /`];
const CRATE = '&OBST XB=0.1,0.7,0.1,0.7,0,0.3 /';
const TIMER = "&DEVC ID='timer', XYZ=0,0,0.9, QUANTITY='TIME', SETPOINT=1 /";

const findingsOf = (...lines) =>
  reviewCase(modelOf(...lines)).findings.map(({ origin, severity, message }) => `${origin.line} ${severity}: ${message}`);

test('a hole that meets no obstruction that permits it is told', () => {
  const hole = '&HOLE XB=0.2,0.4,0.2,0.4,0.1,0.2 /';
  const told = [expect.stringMatching(/^1 warning: this &HOLE has no effect/)];
  expect(findingsOf(hole)).toEqual(told);
  expect(findingsOf(hole, CRATE.replace('/', 'PERMIT_HOLE=F /'))).toEqual(told);
  expect(findingsOf(hole, CRATE)).toEqual([]);
});

test.each([
  [GRILLE, CRATE, /^1 error: &VENT 'grille' meets no gas/],
  [[GRILLE[0].replace('0,0,', '0.5,0.5,'), ...GRILLE.slice(1)], '', /^1 error: .* meets no gas/],
  [[GRILLE[0].replace('0,0,', '5,5,'), ...GRILLE.slice(1)], '', /^1 error: .* meets no gas/],
  [FAN, CRATE, /^1 warning: this &VENT meets no gas, so nothing passes/],
  [FAN, '&OBST XB=0.2,0.3,0,1,0,0.3 /', /^1 warning: only 75 % of this &VENT meets the gas/],
  [CRACK, CRATE, /^1 warning: &VENT 'gap' meets no gas/],
  [HATCH, CRATE, /^1 warning: this &VENT meets no gas/],
])('%j with %s is told', (vent, cover, message) => {
  expect(findingsOf(...vent, cover)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['in the open', ['']],
  ['half covered', ['&OBST XB=0.2,0.4,0,1,0,0.3 /']],
  ['under a crate that goes', [CRATE.replace('/', ", DEVC_ID='timer' /"), TIMER]],
  ['under a crate with a hatch', [CRATE, "&HOLE XB=0.2,0.6,0.2,0.6,-1,1, DEVC_ID='timer' /", TIMER]],
])('a grille %s is accepted', (_, lines) => {
  expect(findingsOf(...GRILLE, ...lines)).toEqual([]);
});

test('a grille on a door is accepted, although the door may be gone', () => {
  const onDoor = [GRILLE[0].replace('0,0,', '0.3,0.3,'), ...GRILLE.slice(1)];
  expect(findingsOf(...onDoor, CRATE.replace('/', ", DEVC_ID='timer' /"), TIMER)).toEqual([]);
});
