import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { differences, TOLERANCES, unequalBits } from '../generated/agreement.ts';
import { checkAgainst } from '../generated/checks.ts';
import { coverageOf } from '../generated/coverage.ts';
import { avoidDepartures, explain } from '../generated/explain.ts';
import { FEATURES } from '../generated/features/index.ts';
import { featuresOf, generate } from '../generated/generate.ts';
import { gives, linesOf, textOf } from '../generated/input.ts';
import { move, STILL } from '../generated/motions.ts';
import { peerOf } from '../generated/peer.ts';
import { run } from '../generated/run.ts';
import { shrink } from '../generated/shrink.ts';

const INPUTS = Array.from({ length: 600 }, (_, seed) => generate(seed));
const line = (group, values, grade) => ({ group, values, feature: 'frame', grade });

const FAN = [
  line('MESH', { IJK: [4, 1, 4], XB: [0, 1, 0, 1, 0, 1] }),
  line('TIME', { T_END: 1, DT: 0.02 }),
  line('RADI', { RADIATION: false }),
  line('SURF', { ID: 'fan', VEL: -0.5, TAU_V: 0 }),
  line('VENT', { DB: 'XMIN', SURF_ID: 'fan' }),
  line('VENT', { DB: 'XMAX', SURF_ID: 'OPEN' }),
  line('DEVC', { ID: 'speed', XYZ: [0, 0.5, 0.6], IOR: 1, QUANTITY: 'NORMAL VELOCITY' }, 'given'),
];

function readings(valueAt, events = []) {
  const times = Array.from({ length: 51 }, (_, step) => step / 50);
  return { status: 'ran', series: new Map([['speed', { times, values: times.map(valueAt) }]]), events: new Map([['speed', events]]) };
}

const differing = (first, second, twins) => differences(FAN, [first, second], TOLERANCES.method, twins).map(({ subject }) => subject);

test('a seed gives one input, of three to six features', () => {
  expect(textOf(generate(7))).toBe(textOf(INPUTS[7]));
  expect(new Set(INPUTS.map(textOf)).size).toBe(INPUTS.length);
  expect(new Set(INPUTS.map((input) => featuresOf(input).length))).toEqual(new Set([3, 4, 5, 6]));
});

test('every feature is drawn, and the coverage tells what is set from what is not', () => {
  expect(new Set(INPUTS.flatMap(featuresOf)).size).toBe(FEATURES.length);
  const surfaces = coverageOf([FAN]).find(({ group }) => group === 'SURF');
  expect(surfaces.set).toEqual(['ID', 'VEL', 'TAU_V']);
  expect(surfaces.unset).toContain('HRRPUA');
});

test('a mirror turns boxes, sides and orientations round', () => {
  const text = textOf(move(FAN, { ...STILL, signs: [-1, 1, 1] }));
  for (const part of ['XB=-1,0,0,1,0,1', "DB='XMAX', SURF_ID='fan'", 'IOR=-1']) expect(text).toContain(part);
});

test('readings differ beyond their tolerance, a lag of a step and the scatter of a twin', () => {
  const steady = (value) => readings(() => value);
  expect(differing(steady(1), steady(1.015))).toEqual([]);
  expect(differing(steady(1), steady(1.03))).toEqual(['speed']);
  expect(differing(steady(1), steady(NaN))).toEqual(['speed']);
  expect(differing(steady(1), steady(1.03), [[steady(1.03), steady(1.02)]])).toEqual([]);
  const from = (start) => readings((time) => Number(time > start));
  expect(differing(from(0.21), from(0.23))).toEqual([]);
  expect(differing(from(0.21), from(0.27))).toEqual(['speed']);
  expect(unequalBits(steady(1), steady(1 + Number.EPSILON))).toHaveLength(1);
});

test('events differ in their times or their number', () => {
  const at = (...times) => readings(() => 1, times);
  expect(differing(at(0.4), at(0.44))).toEqual([]);
  expect(differing(at(0.4), at(0.5))).toEqual(['speed']);
  expect(differing(at(0.4), at(0.4, 0.7))).toEqual(['speed']);
});

test('an input shrinks to what its fault needs', () => {
  const hasRamp = (input) => linesOf(input, 'SURF').some((surface) => gives(surface, 'RAMP_Q'));
  const fault = { check: 'test', subject: 'ramp', detail: '' };
  const given = INPUTS.find((input) => hasRamp(input) && linesOf(input, 'MESH').length > 1 && input.length > 40);
  const { input } = shrink(given, fault, (smaller) => (hasRamp(smaller) ? [fault] : []), 200);
  expect(hasRamp(input)).toBe(true);
  expect(['MESH', 'SURF', 'DEVC'].map((group) => linesOf(input, group).length)).toEqual([1, 1, 0]);
});

test('a deliberate difference is known by its cause', () => {
  const louvred = FAN.with(3, line('SURF', { ...FAN[3].values, VEL_T: [0, 1] }));
  expect(avoidDepartures(FAN).departures).toEqual([]);
  expect(avoidDepartures(louvred)).toEqual({ input: FAN, departures: ['Louvres'] });
});

test('a broad departure explains only a reading that it can move, and a failure of the peer explains none', () => {
  const input = [...FAN, line('DEVC', { ID: 'mean', DB: 'WHOLE DOMAIN', QUANTITY: 'VELOCITY' }, 'bulk')];
  const isBrisk = (lines) => linesOf(lines, 'SURF')[0].values.VEL === -0.5;
  const explained = (subject, gently = []) => {
    const check = (lines) => (isBrisk(lines) ? [{ check: 'FDS', subject }] : gently);
    const { removals, faults } = explain(input, check, check);
    return [removals.flatMap(({ departures }) => departures), faults.map((fault) => fault.subject)];
  };
  expect(explained('mean')).toEqual([['Jets'], []]);
  expect(explained('speed')).toEqual([[], ['speed']]);
  expect(explained('mean', [{ check: 'no peer', subject: 'crash' }])).toEqual([[], ['mean']]);
});

test('a peer that reads otherwise is a fault, and one that refuses is no peer', () => {
  const folder = mkdtempSync(join(tmpdir(), 'peer-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const checks = (name, script) => {
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`);
    chmodSync(join(folder, name), 0o755);
    return checkAgainst(peerOf(join(folder, name), folder))(FAN).map(({ check }) => check);
  };
  const reading = (speed) => `printf 's,m/s\\nTime,speed\\n0,${speed}\\n1,${speed}\\n' > generated_devc.csv; echo completed successfully`;
  expect(checks('same', reading(-0.5))).toEqual([]);
  expect(checks('slower', reading(-0.45))).toEqual(['FDS']);
  expect(checks('refusing', "echo 'ERROR(101): no such thing'")).toEqual(['no peer']);
  expect(run(FAN.slice(1)).status).toBe('refused');
});
