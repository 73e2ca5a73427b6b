// A ramp counts from the moment at which its wall comes to face the gas.
import { SOLITARY } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { Simulation } from '@firemesh/solver';
import { expect, test } from 'vitest';
import { Instruments } from '../src/index.ts';
import { devices, modelOf, observe } from './harness.ts';

const clock = (setpoint, state = 'F') => `XYZ=.1,.1,.9, QUANTITY='TIME', SETPOINT=${setpoint}, INITIAL_STATE=${state}`;
const TOP = "SURF_IDS='fan','INERT','INERT'";

/** Each has a bay of its own: its records, the height of its fan, and when that last started. */
const SOURCES = {
  'vent on a late obstruction': [(at) => [`OBST ${at(0, 0.25)}, DEVC_ID='on1'`, `VENT ${at(0.25, 0.25)}, SURF_ID='fan'`], 0.25, 1],
  'later vent': [(at) => [`OBST ${at(0, 0.25)}, DEVC_ID='on1'`, `VENT ${at(0.25, 0.25)}, SURF_ID='fan', DEVC_ID='on2'`], 0.25, 2],
  'earlier vent': [(at) => [`OBST ${at(0, 0.25)}, DEVC_ID='on2'`, `VENT ${at(0.25, 0.25)}, SURF_ID='fan', DEVC_ID='on1'`], 0.25, 2],
  'hole that closes': [(at) => [`OBST ${at(0, 0.25)}, ${TOP}`, `HOLE ${at(-0.1, 0.3)}, DEVC_ID='off1'`], 0.25, 1],
  'uncovered vent': [(at) => [`OBST ${at(0, 0.25)}, DEVC_ID='off1'`, `VENT ${at(0, 0)}, SURF_ID='fan'`], 0, 1],
  'vent covered for a while': [(at) => [`OBST ${at(0, 0.25)}, CTRL_ID='between'`, `VENT ${at(0, 0)}, SURF_ID='fan'`], 0, 2],
  'untouched vent': [(at) => [`VENT ${at(0, 0)}, SURF_ID='fan'`], 0, 0],
};

const bays = Object.entries(SOURCES).flatMap(([id, [records, height]], bay) => {
  const at = (bottom, top) => `XB=${bay / 2},${bay / 2 + 0.25},.25,.5,${bottom},${top}`;
  const meter = `DEVC ID='${id}', ${at(height, height)}, QUANTITY='NORMAL VELOCITY', SPATIAL_STATISTIC='MEAN', TIME_AVERAGED=F`;
  return [...records(at), meter].map((record) => `&${record} /`);
});

const hall = (ramp) => `&MESH IJK=7,3,3, XB=0,1.75,0,.75,0,.75 /\n&MESH IJK=7,3,3, XB=1.75,3.5,0,.75,0,.75 /
&TIME T_END=3, DT=.25, LOCK_TIME_STEP=T /\n&RADI RADIATION=F /\n&VENT DB='ZMAX', SURF_ID='OPEN' /
&SURF ID='fan', VEL=.1, ${ramp} /
${devices({ on1: clock(0.9), on2: clock(1.9), off1: clock(0.9, 'T') })}
&CTRL ID='between', FUNCTION_TYPE='ONLY', INPUT_ID='on1','on2', LATCH=F /
${bays.join('\n')}`;

const TABLE = "RAMP_V='r' /\n&RAMP ID='r', T=0, F=0 /\n&RAMP ID='r', T=10, F=1";

test.each([
  [TABLE, (share) => share],
  ['TAU_V=-10', (share) => share ** 2],
])('a fan with %s starts when it meets the gas', (ramp, factor) => {
  const { last } = observe(hall(ramp));
  for (const [id, [, , start]] of Object.entries(SOURCES)) expect(last[id], id).toBeCloseTo(0.1 * factor((3 - start) / 10), 9);
});

test('a restart keeps those times', () => {
  const model = modelOf(hall(TABLE));
  const start = (saved) => {
    const simulation = new Simulation({ model, assignment: [0, 0], team: SOLITARY, memory: createMemory(), precision: 'double', saved });
    return [simulation, new Instruments(simulation, saved)];
  };
  const runUntil = (time, [simulation, instruments]) => {
    while (simulation.time < time) {
      instruments.observe(false);
      simulation.advance();
    }
    return new Map([...simulation.state(), ...instruments.state()].map((item) => [`${item.name} ${item.mesh}`, item.save()]));
  };
  const unbroken = start();
  const saved = runUntil(1.5, unbroken);
  expect(saved.get('walls.exposedAt 1').length).toBeGreaterThan(0);
  const resumed = start((name, mesh) => saved.get(`${name} ${mesh}`));
  expect(runUntil(3, resumed)).toEqual(runUntil(3, unbroken));
});
