import { expect, test } from 'vitest';
import { evaluateRamp, interpolate } from '../src/index.ts';
import { modelOf } from './load.ts';

test("a bare mesh takes FDS's defaults", () => {
  const model = modelOf('&TIME T_END=50 /');
  expect(model).toMatchObject({
    chid: 'case',
    atmosphere: { temperature: 293.15, pressure: 101325, stratified: true },
    flow: { mode: 'VLES', limiter: 'superbee', velocityNorm: 2, courant: [0.8, 1], noise: 0.005 },
    radiation: { angles: 100, stepIncrement: 3, angleIncrement: 5, flameThreshold: 10000 },
    outputs: { intervals: { devices: 0.05 } },
  });
  expect(model.timing.firstStep).toBeCloseTo(0.1 / (0.2 * Math.sqrt(9.80665)), 12);
  expect(structuredClone(model)).toEqual(model);
});

test.each([
  ["&MISC SIMULATION_MODE='DNS' /", { flow: { limiter: 'charm', velocityNorm: 1, courant: [0.4, 0.5], prandtl: 0.7, schmidt: 1 } }],
  ["&MISC SIMULATION_MODE='LES' /", { flow: { vonNeumann: [0.6, 0.8] } }],
  ["&MISC SIMULATION_MODE='LES' /\n&REAC FUEL='METHANE' /", { combustion: { extinction: 'flameTemperature' } }],
  ["&MISC SIMULATION_MODE='SVLES' /", { flow: { mode: 'VLES', velocityNorm: 3 } }],
  ['&MISC CFL_MAX=0.5, GVEC(1)=1 /', { flow: { courant: [0.4, 0.5] }, atmosphere: { gravity: [1, 0, -9.80665] } }],
  ['&MESH IJK=8,1,8 /', { twoDimensional: true, flow: { velocityNorm: 1 }, radiation: { angles: 60, stepIncrement: 2 } }],
  ["&PRES SOLVER='UGLMAT' /", { pressure: { toRoundOff: true, preconditioner: undefined } }],
  ['&MISC TMPA=10 /\n&MISC P_INF=9e4 /', { atmosphere: { temperature: 283.15, pressure: 9e4 } }],
  ['&TIME TWFIN=4 /\n&MISC RADIATION=F /', { timing: { end: 4 }, radiation: { enabled: false } }],
])('%s', (text, expected) => expect(modelOf(text)).toMatchObject(expected));

test('ramps follow their formulas, and tables are constant beyond their ends', () => {
  const table = { arguments: [0, 10, 10, 20], values: [0, 1, 3, 2] };
  expect([-5, 2.5, 10, 15, 99].map((x) => interpolate(table, x))).toEqual([0, 0.25, 3, 2.5, 2]);
  expect([-1, 5, 20].map((time) => evaluateRamp({ kind: 'square', timeConstant: 10 }, time))).toEqual([0, 0.25, 1]);
  expect(evaluateRamp({ kind: 'tanh', timeConstant: 2 }, 1)).toBe(Math.tanh(0.5));
});
