import { loadCase } from '@firemesh/case';
import { expect, test } from 'vitest';
import { messagesOf } from '../../case/test/load.ts';
import { checkCaseFits, estimateMemory, reviewParticles } from '../src/index.ts';
import { particleLoads } from '../src/particle-load.ts';

const WATER = "&SPEC ID='WATER VAPOR' /\n&PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=500 /";
const HALVES = "&MESH IJK=20,20,10, XB=0,2,0,2,0,1, MULT_ID='M' /\n&MULT ID='M', DZ=1, K_UPPER=1 /";
const nozzle = (rate) => `&DEVC XYZ=1,1,1.5, PROP_ID='N', QUANTITY='TIME', SETPOINT=0 /
  &PROP ID='N', PART_ID='P', FLOW_RATE=1, PARTICLE_VELOCITY=1, PARTICLES_PER_SECOND=${rate} /`;
const wall = (count) => `&SURF ID='S', PART_ID='P', PARTICLE_SURFACE_DENSITY=1, NPPC=${count} /`;

/** The text begins on line 6. */
const modelOf = (text, meshes = HALVES) =>
  loadCase(new TextEncoder().encode(`${meshes}\n${WATER}\n&TIME T_END=1000, DT=0.1 /\n${text}`), 'test.fds').model;

test.each([
  ["&INIT PART_ID='P', N_PARTICLES_PER_CELL=3, XB=0,1,0,2,0.5,2 /", [3000, 6000]],
  ["&INIT PART_ID='P', N_PARTICLES=900, XB=0,1,0,2,0.5,2 /", [300, 600]],
  ["&INIT PART_ID='P', N_PARTICLES=10, XYZ=1,1,0.5, DT_INSERT=0.01 /", [1010, 0]],
  [nozzle(1000), [0, 1100]],
  [`${nozzle(1000)}\n&DUMP MAXIMUM_PARTICLES=200 /`, [0, 300]],
  [`${wall(2)}\n&VENT MB='XMIN', SURF_ID='S' /\n&OBST XB=1,1.5,1,1.5,0,0.5, SURF_IDS='S','INERT','INERT' /`, [450, 400]],
])('%s is counted mesh by mesh', (text, counts) => {
  const model = modelOf(text);
  expect(particleLoads(model, model.meshes, 1).map(({ count }) => Math.round(count))).toEqual(counts);
  expect(reviewParticles(model)).toEqual([]);
});

test('the estimate of memory grows with the particles', () => {
  const [few, many] = [1, 1e6].map((count) => estimateMemory(modelOf(`&INIT PART_ID='P', N_PARTICLES=${count} /`), 'double').total);
  expect((many - few) / 1e6).toBeGreaterThan(300);
});

test.each([
  ["&INIT PART_ID='P', N_PARTICLES_PER_CELL=20000 /", 'error'],
  ["&INIT PART_ID='P', N_PARTICLES=90000000 /", 'error'],
  [nozzle(100000000), 'error'],
  [`${wall(1000000)}\n&VENT MB='ZMIN', SURF_ID='S' /`, 'error'],
  [`${nozzle(100000)}\n&DUMP MAXIMUM_PARTICLES=1000000000 /`, 'warning'],
])('%s is too much, and its line gets the %s', (text, severity) => {
  expect(reviewParticles(modelOf(text))).toMatchObject([{ severity, origin: { line: 6 }, message: expect.stringMatching(/memory/) }]);
});

test('a machine that cannot hold the particles of all meshes names their line', () => {
  const model = modelOf("&INIT PART_ID='P', N_PARTICLES=4000000 /");
  expect(() => checkCaseFits(model, 'double', { memory: 2 ** 30 })).toThrow(/4,000,000 particles, such as those of line 6/);
});

test('too many particles at one point are refused before they are listed', () => {
  expect(messagesOf(`${WATER}\n&INIT PART_ID='P', N_PARTICLES=90000000, XYZ=0.5,0.5,0.5 /`)).toMatch(/^3 error: .*memory/);
});
