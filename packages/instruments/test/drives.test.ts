import { expect, test } from 'vitest';
import { devices, load, observe } from './harness.ts';

const DUCT = `&MESH IJK=4,1,4, XB=0,1,0,.25,0,1 /\n&TIME T_END=1, DT=.1, DT_EXTERNAL=.5, LOCK_TIME_STEP=T /\n&RADI RADIATION=F /
  &VENT MB='XMAX', SURF_ID='OPEN' /\n&SURF ID='fan', VEL=-1, RAMP_V='r' /
  ${devices({ u: "XYZ=0,.1,.5, IOR=1, QUANTITY='NORMAL VELOCITY', CONVERSION_FACTOR=-1, TIME_AVERAGED=F" })}`;
const FAN = `${DUCT}\n&VENT MB='XMIN', SURF_ID='fan' /`;
const clock = (id, rest = '') => `&DEVC ID='${id}', XYZ=0,0,0, QUANTITY='TIME' ${rest} /`;
const speeds = ({ rows }) => rows.map(({ u }) => Number(u.toFixed(6)));

test('a ramp follows a device with a lag of one step, and stands still once that is frozen', () => {
  const run = observe(`${FAN}\n${clock('stop', 'SETPOINT=.45')}\n${clock('t', "NO_UPDATE_DEVC_ID='stop'")}
    &RAMP ID='r', T=0, F=.5 /\n&RAMP ID='r', T=1, F=1.5, DEVC_ID='t' /`);
  expect(speeds(run).slice(1)).toEqual([0.5, 0.6, 0.7, 0.8, 0.9, 1, 1, 1, 1, 1]);
});

test('the value of a control is the factor itself', () => {
  const run = observe(`${FAN}\n${clock('t')}\n&CTRL ID='sine', FUNCTION_TYPE='SIN', INPUT_ID='t' /\n&RAMP ID='r', CTRL_ID_DEP='sine' /`);
  expect(run.last.u).toBeCloseTo(Math.sin(0.9), 6);
});

test('an external file sets ramps and controls at its intervals, and its bad lines are told of once', () => {
  const texts = ['\uFEFFramp, r ,2D0\r\nCTRL,"the, fan",1\nRAMP,"other",1', 'CTRL,"the, fan" , -1\n\nRAMP,"other",1'];
  const run = observe(
    `${DUCT}\n&MISC EXTERNAL_FILENAME='orders.csv' /\n&VENT MB='XMIN', SURF_ID='fan', CTRL_ID='the, fan' /
    &CTRL ID='the, fan', FUNCTION_TYPE='EXTERNAL', INITIAL_STATE=T /\n&RAMP ID='r', EXTERNAL_FILE=T, INITIAL_VALUE=.25 /`,
    { readExternal: (name) => (name === 'orders.csv' ? texts.shift() : undefined) },
  );
  expect(speeds(run)).toEqual([...Array(6).fill(0.25), ...Array(5).fill(2)]);
  expect(run.all('stateChange')).toMatchObject([{ time: 1, state: false }]);
  expect(run.all('notice')).toMatchObject([{ message: expect.stringContaining('line 3 names no external ramp') }]);
});

test('a KILL that fires with a RESTART leaves one step for the checkpoint', () => {
  const kill = `${FAN}\n&RAMP ID='r', T=0, F=0 /\n${clock('t', 'SETPOINT=.25')}\n&CTRL ID='k', FUNCTION_TYPE='KILL', INPUT_ID='t' /`;
  expect(observe(kill).simulation.steps).toBe(3);
  expect(observe(`${kill}\n&CTRL ID='s', FUNCTION_TYPE='RESTART', INPUT_ID='t' /`).simulation.steps).toBe(4);
});

test('a percentile cuts the integral along a line', () => {
  const { last } = observe(
    `&MESH IJK=4,1,4, XB=0,1,0,.25,0,1 /\n&INIT XB=0,1,0,1,.25,.75, HRRPUV=1 /
    &DEVC ID='q', XBP=.1,.1,.1,.1,.125,.875, POINTS=4, QUANTITY='HRRPUV' /
    &CTRL ID='p', FUNCTION_TYPE='PERCENTILE', INPUT_ID='q', PERCENTILE=.9 /
    &DEVC ID='height', XYZ=0,0,0, QUANTITY='CONTROL VALUE', CTRL_ID='p' /`,
    { steps: 0 },
  );
  expect(last.height).toBeCloseTo(0.7, 12);
});

test.each([
  ["&RAMP ID='r', T=0, F=1, DEVC_ID='none' /", /not the ID of any &DEVC/],
  ["&RAMP ID='r', DEVC_ID_DEP='u', CTRL_ID='c' /", /only one thing/],
  ["&RAMP ID='r', CTRL_ID_DEP='c' /", /has only a state/],
  ["&RAMP ID='r', EXTERNAL_FILE=T, INITIAL_VALUE=1 /", /needs a file/],
  ["&RAMP ID='r', DEVC_ID_DEP='u' /\n&MATL ID='m', DENSITY=1, SPECIFIC_HEAT=1, CONDUCTIVITY_RAMP='r' /", /no function of time/],
  ["&RAMP ID='r', T=0, F=1 /\n&CTRL ID='p', FUNCTION_TYPE='PERCENTILE', PERCENTILE=.5, INPUT_ID='u' /", /reads a line/],
])('refuses %s', (records, message) => {
  const { model, diagnostics } = load(`${FAN}\n&CTRL ID='c', FUNCTION_TYPE='ANY', INPUT_ID='u' /\n${records}`);
  expect(model).toBeUndefined();
  expect(diagnostics.map((each) => each.message).join()).toMatch(message);
});

test('CONTROL_FORCE takes the value of its control from the force in each step', () => {
  const { last } = observe(`&MESH IJK=3,1,3, XB=0,3,0,1,0,3 /\n&TIME T_END=1, DT=.1, LOCK_TIME_STEP=T /
    &MISC NOISE=F, STRATIFICATION=F /\n&RADI RADIATION=F /
    &SURF ID='smooth', FREE_SLIP=T, DEFAULT=T /\n&VENT PBX=0, SURF_ID='PERIODIC' /\n&VENT PBX=3, SURF_ID='PERIODIC' /
    &DEVC ID='u', XYZ=1,.5,1.5, QUANTITY='U-VELOCITY', TIME_AVERAGED=F /\n&DEVC ID='density', XYZ=1,.5,1.5, QUANTITY='DENSITY' /
    &CTRL ID='pid', FUNCTION_TYPE='PID', INPUT_ID='u', TARGET_VALUE=1, PROPORTIONAL_GAIN=.1, CONTROL_FORCE(1)=T /`);
  let [speed, force] = [0, 0];
  for (let step = 0; step < 10; step++) force -= 0.1 * ((speed += (0.1 * force) / last.density) - 1);
  expect(last.u).toBeCloseTo(speed, 10);
});
