import { loadCase } from '@firemesh/case';
import { coordinateOf, copyOf, createDomain, cutCase, SOLITARY, uncutLayout } from '@firemesh/grid';
import { Instruments, replaceSeries } from '@firemesh/instruments';
import { createMemory } from '@firemesh/kernel';
import { Simulation } from '@firemesh/solver';
import { beforeAll, expect, test } from 'vitest';
import { createJoiner } from '../src/partition/joiner.ts';

// The first mesh is hot and has the hot floor. It covers the west of the second, and the two cover all of the third.
const user = loadCase(
  Buffer.from(`&HEAD CHID='overlaps' /
&TIME T_END=0 /
&RADI RADIATION=F /
&DUMP MASS_FILE=T /
&MESH IJK=8,1,8, XB=0,1,0,0.1,0,1 /
&MESH IJK=6,1,4, XB=0.5,2,0,0.1,0,1 /
&MESH IJK=4,1,2, XB=0.6,1.4,0,0.1,0,0.6 /
&SURF ID='hot', TMP_FRONT=400, TAU_T=0 /
&VENT XB=0,1,0,0.1,0,0, SURF_ID='hot' /
&INIT XB=0,1,0,0.1,0,1, TEMPERATURE=100 /
&SLCF PBY=0.05, QUANTITY='TEMPERATURE' /
&SLCF PBX=0.8, QUANTITY='TEMPERATURE', CELL_CENTERED=T /
&BNDF QUANTITY='WALL TEMPERATURE' /
&DEVC XYZ=0.9,0.05,0.3, QUANTITY='TEMPERATURE' /
&DEVC XB=0,2,0,0.1,0,1, QUANTITY='TEMPERATURE', SPATIAL_STATISTIC='VOLUME MEAN' /`),
  'overlaps.fds',
).model;
const { meshes } = createDomain(user);
const ofKind = (wanted) => samples.filter(({ kind }) => kind === wanted);
let joined;
let samples;

beforeAll(() => {
  const layout = uncutLayout(user);
  const model = cutCase(user, layout);
  const simulation = new Simulation({ model, assignment: [0, 0], team: SOLITARY, memory: createMemory(), precision: 'double' });
  joined = new Instruments(simulation).observe(true).flatMap(createJoiner(user, { model, layout }).join);
  samples = joined.map((sample) => replaceSeries(sample, copyOf));
});

/** The values of a frame to the west and to the east of x = 1. */
function halves(mesh, { lower, upper }, values) {
  const xs = Array.from(values, (_, entry) => coordinateOf(meshes[mesh], 0, lower[0] + (entry % (upper[0] - lower[0] + 1))));
  return [(x) => x < 0.99, (x) => x > 1.01].map((side) => [...new Set(values.filter((_, entry) => side(xs[entry])).map(Math.round))]);
}

test('devices and masses count an overlap once', () => {
  expect(ofKind('devices')[0].values.map(Math.round)).toEqual([100, 60]);
  const masses = ofKind('masses').map((sample) => sample.masses[0]);
  expect(masses[0] / masses[1]).toBeCloseTo(293.15 / 373.15, 9);
  expect(masses[2]).toBe(0);
  expect(ofKind('ledger').map(({ mesh }) => mesh)).toEqual([0, 1, 2]);
});

test('covered nodes and cells of slices show the mesh that computes them', () => {
  const [planes, columns] = [0, 1].map((slice) => ofKind('slice').filter(({ part }) => part.slice === slice));
  expect(planes.map(({ part, values }) => halves(part.mesh, part, values))).toEqual([
    [[100], []],
    [[100], [20]],
    [[100], [20]],
  ]);
  expect(columns.map(({ values }) => Math.round(values.at(-1)))).toEqual([100, 100, 100]);
});

test('so do those of boundary files', () => {
  const floors = ofKind('boundary').map(({ mesh, patches, values }) => {
    const floor = patches.findIndex(({ orientation }) => orientation === 3);
    return halves(mesh, patches[floor], values[floor]);
  });
  expect(floors).toEqual([
    [[400], []],
    [[400], [20]],
    [[400], [20]],
  ]);
});

test('they have the same bits when they are read a value at a time', () => {
  const singly = (series) => copyOf(series).map((_, entry) => series.slice(entry, entry + 1)[0]);
  expect(joined.map((sample) => replaceSeries(sample, singly))).toEqual(samples);
});
