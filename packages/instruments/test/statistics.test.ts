import { expect, test } from 'vitest';
import { devices, modelOf, observe, paint } from './harness.ts';

const STILL = '&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n&MISC SOLID_PHASE_ONLY=T, NOISE=F, STRATIFICATION=F /\n&RADI RADIATION=F /';
const AT = 'XYZ=.4,.4,.4';

test('gradients of a linear flow are exact, beside a wall too', () => {
  const gradients = [
    [1, 2, 3],
    [4, -3, 5],
    [7, 6, 2],
  ];
  const prepare = (simulation) =>
    gradients.forEach((row, component) =>
      paint(simulation, simulation.gas.current.velocity[component], (...centre) =>
        row.reduce((total, slope, axis) => total + slope * (centre[axis] + (axis === component ? 0.125 : 0)), 0),
      ),
    );
  const names = ['VORTICITY X', 'VORTICITY Y', 'VORTICITY Z', 'STRAIN RATE X', 'STRAIN RATE', 'Q CRITERION', 'CELL INDEX J'];
  const records = (prefix, place) => devices(Object.fromEntries(names.map((name) => [prefix + name, `${place}, QUANTITY='${name}'`])));
  const { last } = observe(`${STILL}\n${records('', AT)}\n${records('wall ', 'XYZ=.1,.4,.9')}`, { steps: 0, prepare });
  const expected = [1, -4, 2, 11, Math.sqrt(2 * 14 + 11 ** 2 + 10 ** 2 + 6 ** 2), -7 - (8 + 21 + 30), 2];
  for (const prefix of ['', 'wall '])
    expect(names.map((name) => last[prefix + name])).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});

test('statistics of the clock have their closed forms', () => {
  const clock = `${AT}, QUANTITY='TIME'`;
  const { simulation, last, all } = observe(`${STILL}\n&TIME T_END=2, DT=.1 /
    &PROP ID='pdf', HISTOGRAM=T, HISTOGRAM_NBINS=2, HISTOGRAM_LIMITS=.05,1.05 /
    ${devices({
      covariance: `${AT}, QUANTITY='ITERATION', QUANTITY2='TIME', TEMPORAL_STATISTIC='COV'`,
      correlation: `${AT}, QUANTITY='ITERATION', QUANTITY2='TIME', TEMPORAL_STATISTIC='CORRCOEF', CONVERSION_FACTOR=-1`,
      favre: `${AT}, QUANTITY='ITERATION', TEMPORAL_STATISTIC='FAVRE RMS'`,
      longest: `${AT}, QUANTITY='ITERATION', TEMPORAL_STATISTIC='MAX', TIME_PERIOD=100, N_INTERVALS=2`,
      counted: `${clock}, PROP_ID='pdf'`,
    })}`);
  const variance = (20 ** 2 - 1) / 12;
  const variate = (exceeding) => Math.log(-Math.log(exceeding));
  expect(last.covariance).toBeCloseTo(variance / 10, 9);
  expect(last.correlation).toBeCloseTo(-1, 12);
  expect(last.favre).toBeCloseTo(Math.sqrt(variance), 9);
  expect(last.longest).toBeCloseTo(10 + (10 * (variate(0.01) - variate(2 / 3))) / (variate(1 / 3) - variate(2 / 3)), 9);
  expect(simulation.model.instruments.histogramColumns.map(({ name, unit }) => [name, unit])).toEqual([
    ['TIME', 's'],
    ['PDF_counted', '1/s'],
  ]);
  expect(all('histograms').at(-1).columns[1]).toEqual([0.5, 1.5]);
});

test('an aspiration detector mixes its ports after their delays, and a sprinkler loses heat to its mount', () => {
  const port = (rest) => `${AT}, QUANTITY='DENSITY', SPEC_ID='SOOT', DEVC_ID='system', ${rest}`;
  const prepare = (simulation) => paint(simulation, simulation.gas.current.velocity[0], () => 4);
  const { rows, last } = observe(
    `${STILL}\n&TIME T_END=3, DT=.1 /\n&SPEC ID='SOOT' /\n&INIT TEMPERATURE=120, SPEC_ID='SOOT', MASS_FRACTION=1E-4 /
    &PROP ID='head', QUANTITY='SPRINKLER LINK TEMPERATURE', RTI=9, C_FACTOR=1, ACTIVATION_TEMPERATURE=50 /
    ${devices({
      near: port('FLOWRATE=1, DELAY=.5'),
      far: port('FLOWRATE=2, DELAY=2'),
      system: `${AT}, QUANTITY='ASPIRATION', BYPASS_FLOWRATE=1, TIME_AVERAGED=F`,
      head: `${AT}, PROP_ID='head', TIME_AVERAGED=F`,
      count: `${AT}, QUANTITY='ACTUATED SPRINKLERS'`,
    })}`,
    { prepare },
  );
  const seen = [4, 15, 30].map((row) => -Math.log(1 - rows[row].system / 100) / (8700 * last.near));
  expect(seen).toEqual([0, 0.25, 0.75].map((share) => expect.closeTo(share, 9)));
  expect(last.head).toBeCloseTo(20 + ((100 * 2) / 3) * (1 - Math.exp(-1)), 6);
  expect([rows[17].count, rows[18].count]).toEqual([0, 1]);
});

test('an aspiration detector reads the same bits in whatever order its ports come', () => {
  const ports = [0.1, 0.2, 0.7].map(
    (flow) => `&DEVC ID='${flow}', ${AT}, QUANTITY='DENSITY', SPEC_ID='SOOT', DEVC_ID='system', FLOWRATE=${flow} /`,
  );
  const readingOf = (lines) =>
    observe(`${STILL}\n&TIME T_END=.2, DT=.1 /\n&SPEC ID='SOOT' /\n&INIT SPEC_ID='SOOT', MASS_FRACTION=1E-4 /\n${lines.join('\n')}
      ${devices({ system: `${AT}, QUANTITY='ASPIRATION', BYPASS_FLOWRATE=0.3, TIME_AVERAGED=F` })}`).last.system;
  expect(readingOf(ports.toReversed())).toBe(readingOf(ports));
});

test('a move scales, turns and then shifts', () => {
  const positions = modelOf(`${STILL}
    &MOVE ID='turn', X0=.5, SCALE=2, ROTATION_ANGLE=90, DZ=.25 /\n&MOVE ID='matrix', T34=0,1,0, -1,0,0, 0,0,1, 1,0,0 /
    &DEVC XBP=.5,.75,0,0,0,.25, POINTS=2, MOVE_ID='turn', QUANTITY='TEMPERATURE' /
    &DEVC XYZ=.5,.25,.75, MOVE_ID='matrix', QUANTITY='TEMPERATURE' /`).instruments.devices.map(({ position }) => position);
  expect(positions).toEqual([
    [0.5, 0, 0.25],
    [0.5, 0.5, 0.75],
    [0.75, 0.5, 0.75],
  ]);
});
