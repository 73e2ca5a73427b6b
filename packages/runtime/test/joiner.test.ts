import { loadCase } from '@firemesh/case';
import { copyOf, cutCase, SOLITARY, uncutLayout } from '@firemesh/grid';
import { decodeRuns, Instruments, replaceSeries } from '@firemesh/instruments';
import { createMemory } from '@firemesh/kernel';
import { Simulation } from '@firemesh/solver';
import { expect, test } from 'vitest';
import { createJoiner } from '../src/partition/joiner.ts';

// Edges and devices lie on the cuts (x = 0.9, z = 0.9) and half a cell from grid lines. The pressure is solved to round-off.
const INPUT = `
&HEAD CHID='joined' /
&TIME T_END=0.1, DT=0.02 /
&RADI RADIATION=.FALSE. /
&PRES SOLVER='UGLMAT' /
&DUMP MASS_FILE=.TRUE., NFRAMES=2, DT_PL3D=0.1, DT_UVW=0.1, DT_TMP=0.1 /
&SM3D QUANTITY='TEMPERATURE' /
&ISOF QUANTITY='TEMPERATURE', VALUE=50, QUANTITY2='DIVERGENCE' /
&SLCF AGL_SLICE=0.3, QUANTITY='TEMPERATURE', VECTOR=.TRUE. /
&MESH IJK=8,4,8, XB=0.1,1.7,0.1,0.9,0.1,1.7 /
&SURF ID='hot', TMP_FRONT=400, VOLUME_FLOW=-0.05, TAU_V=0.01, TAU_T=0.01 /
&SURF ID='warm', TMP_FRONT=90, TAU_T=0.01 /
&VENT XB=0.6,1.2,0.2,0.8,0.1,0.1, SURF_ID='hot' /
&VENT MB='ZMAX', SURF_ID='OPEN' /
&VENT XB=1.7,1.7,0.1,0.9,0.9,1.7, SURF_ID='OPEN' /
&OBST XB=0.4,1.4,0.1,0.5,0.9,1.2, SURF_ID='warm' /
&OBST XB=0.9,0.9,0.5,0.9,0.5,1.3 /
&INIT XB=0.6,1.4,0.1,0.9,0.4,1.0, TEMPERATURE=150 /
&SLCF PBY=0.7, QUANTITY='TEMPERATURE', VECTOR=.TRUE. /
&SLCF PBX=0.9, QUANTITY='TEMPERATURE', CELL_CENTERED=.TRUE. /
&SLCF PBZ=0.9, QUANTITY='DIVERGENCE' /
&SLCF XB=0.4,0.9,0.1,0.9,0.6,1.1, QUANTITY='DIVERGENCE', MESH_NUMBER=1 /
&BNDF QUANTITY='CONVECTIVE HEAT FLUX' /
&BNDF QUANTITY='WALL TEMPERATURE', CELL_CENTERED=.TRUE. /
&DEVC XYZ=0.9,0.7,0.9, QUANTITY='TEMPERATURE' /
&DEVC XYZ=0.9,0.3,0.5, QUANTITY='U-VELOCITY' /
&DEVC XYZ=0.92,0.12,0.3, QUANTITY='TEMPERATURE', SPATIAL_STATISTIC='INTERPOLATION' /
&DEVC XYZ=0.9,0.3,0.9, IOR=-3, QUANTITY='CONVECTIVE HEAT FLUX' /
&DEVC XB=0.1,1.7,0.1,0.9,0.9,0.9, QUANTITY='W-VELOCITY', SPATIAL_STATISTIC='AREA INTEGRAL' /
&DEVC XB=0.9,0.9,0.1,0.9,0.1,1.7, QUANTITY='TEMPERATURE', SPATIAL_STATISTIC='MEAN' /
`;
const user = loadCase(Buffer.from(INPUT), 'joined.fds').model;
const layout = [
  { mesh: 0, lower: [0, 0, 0], upper: [8, 4, 4] },
  { mesh: 0, lower: [0, 0, 4], upper: [4, 4, 8] },
  { mesh: 0, lower: [4, 0, 4], upper: [8, 4, 8] },
];

function samplesOf(parts, keep) {
  const model = cutCase(user, parts);
  const simulation = new Simulation({ model, assignment: parts.map(() => 0), team: SOLITARY, memory: createMemory(), precision: 'double' });
  const instruments = new Instruments(simulation);
  const samples = instruments.observe(false, keep);
  while (!simulation.finished) {
    simulation.advance();
    samples.push(...instruments.observe(simulation.finished, keep));
  }
  return samples;
}

const joinLazily = (samples) => samples.flatMap(createJoiner(user, { model: cutCase(user, layout), layout }).join);
const join = (samples) => joinLazily(samples).map((sample) => replaceSeries(sample, copyOf));
const sorted = (samples) => {
  const keyOf = ({ kind, part, boundary, output, field }) => `${kind} ${part?.slice} ${boundary} ${output} ${field}`;
  return samples.toSorted((a, b) => keyOf(a).localeCompare(keyOf(b)));
};
const nodesOf = ({ fields, gas = [] }) => fields && [...fields.map(({ values }) => values), [...gas].map((isGas) => 1000 * isGas)];
const numbersOf = ({ values, masses, ledger, columns, code, time, ...rest }) =>
  [values ?? masses ?? ledger?.energy ?? columns ?? nodesOf(rest) ?? (code ? decodeRuns(code, 9 * 5 * 9) : time)]
    .flat()
    .flatMap((entry) => (typeof entry === 'number' ? entry : [...entry]));
const layoutOf = ({ kind, mesh, part, boundary, patches, bounds }) => ({ kind, mesh, part, boundary, patches, bounds });

let cut;

test('a cut mesh gives the samples of the whole one', () => {
  cut = samplesOf(layout);
  const [expected, actual] = [samplesOf(uncutLayout(user)), join(cut)].map(sorted);
  expect(actual.map(layoutOf)).toEqual(expected.map(layoutOf));
  expect(new Set(expected.map(({ kind }) => kind))).toEqual(
    new Set('audit boundary devices dump ledger masses slice smoke snapshot volume'.split(' ')),
  );
  expected.forEach((sample, index) => {
    const [wanted, found] = [sample, actual[index]].map(numbersOf);
    const scale = Math.max(...wanted.map(Math.abs), 1);
    const errors = wanted.map(
      (value, entry) => Math.abs(found[entry] - value) / (sample.kind === 'devices' ? Math.abs(value) + 0.1 : scale),
    );
    expect(found).toHaveLength(wanted.length);
    expect(Math.max(...errors), JSON.stringify([sample.time, sample.kind, sample.part?.slice, sample.boundary])).toBeLessThan(1e-4);
  });
});

test('the bits are the same when one rank runs far ahead of the others', () => {
  const partOf = ({ part, mesh = 0 }) => part?.mesh ?? mesh;
  expect(sorted(join(cut.toSorted((a, b) => partOf(b) - partOf(a))))).toEqual(sorted(join(cut)));
});

test('frames have the same bits when they are taken and joined a few values at a time', () => {
  const inScraps = (series) => {
    const values = new (series.slice(0, 0).constructor)(series.length);
    for (let first = 0, size = 1; first < series.length; first += size, size = (7 * size + 3) % 101) {
      values.set(series.slice(first, Math.min(first + size, series.length)), first);
    }
    return values;
  };
  expect(samplesOf(layout, inScraps)).toEqual(cut);
  expect(joinLazily(cut).map((sample) => replaceSeries(sample, inScraps))).toEqual(join(cut));
});
