import { expect, test } from 'vitest';
import { Clock } from '../src/clock.ts';
import { Panel } from '../src/devices/panel.ts';
import { modelOf, observe } from './harness.ts';

const BOX = '&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n';
const device = (id, rest = '') => `&DEVC ID='${id}', XYZ=.1,.1,.1, QUANTITY='TEMPERATURE', ${rest} /\n`;

/** Gives every device the readings in turn, one a second from 0. */
function play(records, readings) {
  const model = modelOf(`${BOX}&TIME T_END=100 /\n${records}`);
  let reading;
  const panel = new Panel(
    model,
    model.instruments.devices.map(() => ({ own: () => reading })),
  );
  const moments = readings.map((value, time) => {
    reading = value;
    panel.update(time, Math.min(time, 1));
    return structuredClone(panel.signals);
  });
  return { panel, last: (kind, property) => moments.map((signals) => signals[kind].at(-1)[property]) };
}

const pattern = (states) => states.map(Number).join('');
const HUMP = [0, 1, 2, 3, 4, 3, 2, 1, 0];

test.each([
  ['SETPOINT=2', '000111111'],
  ['SETPOINT=2, LATCH=F', '000111000'],
  ['SETPOINT=2, LATCH=F, INITIAL_STATE=T', '111000111'],
  ['SETPOINT=2, LATCH=F, TRIP_DIRECTION=-1', '110000011'],
  ['SETPOINT=7, LATCH=F, CONVERSION_FACTOR=2', '000010000'],
  ['SETPOINT=2.5, LATCH=F, SMOOTHING_FACTOR=.5', '000011100'],
  ['SETPOINT=2.5, LATCH=F, SMOOTHING_TIME=2', '000011100'],
  ["SETPOINT=9, TEMPORAL_STATISTIC='TIME INTEGRAL'", '000011111'],
  ["SETPOINT=2.2, LATCH=F, TEMPORAL_STATISTIC='RUNNING AVERAGE'", '000011110'],
  ["SETPOINT=2.5, LATCH=F, TEMPORAL_STATISTIC='MAX'", '000111111'],
  ['SETPOINT=.5, STATISTICS_START=3', '000111111'],
  ['SETPOINT=1.5, TRIP_DIRECTION=-1, STATISTICS_START=3', '000000011'],
  ['SETPOINT=2.5, LATCH=F, STATISTICS_END=4', '000111111'],
])('a device with %s', (rest, expected) => expect(pattern(play(device('d', rest), HUMP).last('device', 'state'))).toBe(expected));

test.each([
  ["'ANY', INPUT_ID='low','high', LATCH=F", '011111110'],
  ["'ALL', INPUT_ID='low','high', LATCH=F", '000111000'],
  ["'ALL', INPUT_ID='low','high', INITIAL_STATE=T", '111000000'],
  ["'ONLY', N=1, INPUT_ID='low','high', LATCH=F", '011000110'],
  ["'AT_LEAST', N=2, INPUT_ID='low','high', LATCH=F", '000111000'],
  ["'TIME_DELAY', DELAY=2, INPUT_ID='high'", '000001111'],
  ["'TIME_DELAY', DELAY=1, INPUT_ID='high', LATCH=F", '000011100'],
  ["'TIME_DELAY', DELAY=4, INPUT_ID='high'", '000000000'],
  ["'DEADBAND', SETPOINT=.5,3.5, INPUT_ID='low', LATCH=F", '111100001'],
  ["'DEADBAND', SETPOINT=.5,3.5, ON_BOUND='UPPER', INPUT_ID='low', LATCH=F", '000011110'],
  ["'CUSTOM', RAMP_ID='r', INPUT_ID='low'", '001111100'],
  ["'MULTIPLY', INPUT_ID='low','high', SETPOINT=10, LATCH=F", '000010000'],
])('a control of type %s', (rest, expected) => {
  const inputs = `${device('low', 'SETPOINT=.5, LATCH=F')}${device('high', 'SETPOINT=2.5, LATCH=F')}`;
  const { last } = play(`${inputs}&RAMP ID='r', T=1, F=-1 /\n&RAMP ID='r', T=2, F=1 /\n&CTRL ID='c', FUNCTION_TYPE=${rest} /`, HUMP);
  expect(pattern(last('control', 'state'))).toBe(expected);
});

test('controls read later ones in the same moment, and a division by zero keeps the last value', () => {
  const { last } = play(
    `${device('d')}&CTRL ID='outer', FUNCTION_TYPE='DIVIDE', INPUT_ID='CONSTANT','inner', CONSTANT=6 /
    &CTRL ID='inner', FUNCTION_TYPE='SUBTRACT', INPUT_ID='d','CONSTANT', CONSTANT=2 /
    &DEVC ID='shown', XYZ=.1,.1,.1, QUANTITY='CONTROL VALUE', CTRL_ID='outer' /`,
    [0, 1, 2, 5],
  );
  expect(last('device', 'value')).toEqual([-3, -6, -6, 2]);
});

test.each([
  ['', '000000111111111'],
  [', LATCH=F', '000000111111000'],
])('a timer that two pulses start turns its control over each time that it runs out%s', (rest, expected) => {
  const records = `${device('on', 'SETPOINT=.5, LATCH=F')}&CTRL ID='c', FUNCTION_TYPE='TIME_DELAY', INPUT_ID='on', DELAY=3${rest} /`;
  expect(pattern(play(records, [0, 1, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0]).last('control', 'state'))).toBe(expected);
});

test('a latched control keeps the value at which it tripped', () => {
  const { last } = play(`${device('d')}&CTRL ID='c', FUNCTION_TYPE='SUM', INPUT_ID='d','d', SETPOINT=5 /`, HUMP);
  expect(last('control', 'value')).toEqual([0, 2, 4, 6, 6, 6, 6, 6, 6]);
});

test('a device freezes at the reading that trips its trigger, in either order of the lines', () => {
  const lines = [device('trigger', 'SETPOINT=2.5'), device('d', "NO_UPDATE_DEVC_ID='trigger'")];
  expect(play(lines.join(''), HUMP).panel.signals.device[1].value).toBe(3);
  expect(play(lines.toReversed().join(''), HUMP).panel.signals.device[0].value).toBe(3);
});

test('a control sees the ramp that a later one computes in the same moment, and a loop through a ramp lags by a step', () => {
  const reader = `${device('d')}&CTRL ID='reader', FUNCTION_TYPE='CUSTOM', INPUT_ID='d', RAMP_ID='r' /\n&RAMP ID='r', CTRL_ID_DEP='sum' /
    &DEVC ID='shown', XYZ=.1,.1,.1, QUANTITY='CONTROL VALUE', CTRL_ID='reader' /\n&CTRL ID='sum', FUNCTION_TYPE='SUM', INPUT_ID='d',`;
  expect(play(`${reader}'d' /`, [1, 2, 3]).last('device', 'value')).toEqual([2, 4, 6]);
  expect(play(`${reader}'reader' /`, [1, 2, 3]).last('device', 'value')).toEqual([0, 1, 3]);
});

test('a PID control sums its three terms', () => {
  const gains = 'PROPORTIONAL_GAIN=1, INTEGRAL_GAIN=10, DIFFERENTIAL_GAIN=100';
  const { last } = play(`${device('d')}&CTRL ID='c', FUNCTION_TYPE='PID', INPUT_ID='d', TARGET_VALUE=1, ${gains} /`, [1, 2, 4]);
  expect(last('control', 'value')).toEqual([0, 111, 243]);
});

test.each([
  ["TEMPORAL_STATISTIC='RUNNING AVERAGE'", 4],
  ["TEMPORAL_STATISTIC='TIME INTEGRAL'", 16],
  ["TEMPORAL_STATISTIC='TIME INTEGRAL', STATISTICS_START=1.5, STATISTICS_END=3.25", 0.5 * 8 + 2 + 0.25 * 4],
  ["TEMPORAL_STATISTIC='RMS'", Math.sqrt(6)],
  ["TEMPORAL_STATISTIC='MIN'", 1],
  ["TEMPORAL_STATISTIC='MIN', STATISTICS_START=1.5", 2],
  ["TEMPORAL_STATISTIC='MAX TIME'", 2],
  ["TEMPORAL_STATISTIC='MAX', STATISTICS_START=50", 0],
  ['TIME_AVERAGED=F, RELATIVE=T, CONVERSION_FACTOR=-2, CONVERSION_ADDEND=9, ABSOLUTE_VALUE=T', -6],
  ["TEMPORAL_STATISTIC='TIME INTEGRAL', NO_UPDATE_DEVC_ID='trigger'", 10],
  ["TEMPORAL_STATISTIC='RUNNING AVERAGE', NO_UPDATE_DEVC_ID='trigger'", 5],
  ["TEMPORAL_STATISTIC='MAX', TIME_AVERAGED=F", 4],
  ['TIME_AVERAGED=F, STATISTICS_END=3', 2],
  ['TIME_AVERAGED=F, STATISTICS_START=50', 0],
  ["TIME_AVERAGED=F, NO_UPDATE_DEVC_ID='trigger'", 8],
])('the report of %s', (rest, expected) => {
  const { panel } = play(device('d', rest) + device('trigger', 'SETPOINT=5'), [1, 2, 8, 2, 4]);
  expect(panel.recorders[0].report()).toBeCloseTo(expected, 12);
});

test('output is due at the start, after each mark, and at the end', () => {
  const clock = new Clock(10, 0.3);
  const times = [10, 10.1, 10.3, 10.5, 11.3, 11.4, 11.5, 11.6];
  expect(times.filter((time) => clock.strikes(time, time === 11.6))).toEqual([10, 10.3, 11.3, 11.5, 11.6]);
});

test('rows are means since the row before, lines are means over their window, and KILL ends the run with a last row', () => {
  const { rows, all, simulation } = observe(`${BOX}&TIME T_END=10, DT=.25 /\n&MISC SOLID_PHASE_ONLY=T /\n&RADI RADIATION=F /
    &DUMP DT_DEVC=1 /\n&DEVC ID='step', XYZ=.1,.1,.1, QUANTITY='ITERATION', SETPOINT=9.5 /
    &DEVC ID='line', XBP=0,1,.5,.5,.5,.5, POINTS=3, QUANTITY='ITERATION', STATISTICS_START=1 /
    &CTRL ID='stop', FUNCTION_TYPE='KILL', INPUT_ID='step' /`);
  expect(rows).toEqual([
    { time: 0, step: 0 },
    { time: 1, step: 2.5 },
    { time: 2, step: 6.5 },
    { time: 2.5, step: 9.5 },
  ]);
  expect(all('lines').at(-1).columns).toEqual([
    [0, 0.5, 1],
    [7.5, 7.5, 7.5],
  ]);
  expect([simulation.time, all('ledger').at(-1).time]).toEqual([2.5, 2.5]);
});
