import { expect, test } from 'vitest';
import { messagesOf } from '../../../../../case/test/load.ts';
import { energies, masses } from '../../../../test/harness.ts';
import { devices, observe } from '../../../../../instruments/test/harness.ts';

const ROOM = `&MESH IJK=4,4,4, XB=0,2,0,2,0,2 /\n&RADI RADIATION=F /\n&SURF ID='WALL', ADIABATIC=T, DEFAULT=T /
  &SPEC ID='A', MW=28, SPECIFIC_HEAT=1, BACKGROUND=T /\n&SPEC ID='B', MW=28, SPECIFIC_HEAT=1 /`;
const DENSITY = (101325 * 28) / (8314.472 * 293.15);
const part = (type) => (id, rest) => `&HVAC TYPE_ID='${type}', ID='${id}', ${rest} /`;
const [node, duct, fan, filter, coil] = ['NODE', 'DUCT', 'FAN', 'FILTER', 'AIRCOIL'].map(part);
const outside = (id, own, rest = '') => node(id, `DUCT_ID='${own}', AMBIENT=T, ${rest}`);
const mouth = (id, own, box) => `&VENT ID='${id}', XB=${box}, SURF_ID='HVAC' /\n${node(id, `DUCT_ID='${own}', VENT_ID='${id}'`)}`;
const reading = (name, place) => `QUANTITY='${name}', ${place}, TIME_AVERAGED=F`;
const flowIn = (id) => reading('DUCT VOLUME FLOW', `DUCT_ID='${id}'`);
const run = (seconds, records, readings) => observe([ROOM, `&TIME T_END=${seconds}, DT=0.05 /`, ...records, devices(readings)].join('\n'));

test('two fans in series meet their system curve, and a tee shares the flow by its losses until a damper shuts', () => {
  const { rows, last } = run(
    12,
    [
      outside('in', 'first'),
      node('joint', "DUCT_ID='first','second'"),
      node('tee', "DUCT_ID='second','easy','hard', LOSS(1,2)=1, LOSS(1,3)=4"),
      outside('left', 'easy'),
      outside('right', 'hard'),
      duct('first', "NODE_ID='in','joint', AREA=0.1, LENGTH=1, LOSS=2,2, FAN_ID='curve'"),
      duct('second', "NODE_ID='tee','joint', AREA=0.1, LENGTH=1, FAN_ID='table', REVERSE=T"),
      duct('easy', "NODE_ID='tee','left', AREA=0.1, LENGTH=1, DAMPER=T, DEVC_ID='timer'"),
      duct('hard', "NODE_ID='tee','right', AREA=0.1, LENGTH=1"),
      fan('curve', 'MAX_FLOW=2, MAX_PRESSURE=400, TAU_FAN=0'),
      fan('table', "RAMP_ID='flat', TAU_FAN=0"),
      "&RAMP ID='flat', T=-9, F=100 /\n&RAMP ID='flat', T=9, F=100 /",
      "&DEVC ID='timer', XYZ=1,1,1, QUANTITY='TIME', SETPOINT=8, INITIAL_STATE=T /",
    ],
    { easy: flowIn('easy'), hard: flowIn('hard') },
  );
  const total = (loss) => Math.sqrt(500 / (400 / 2 ** 2 + (0.5 * DENSITY * loss) / 0.1 ** 2));
  const open = rows.findLast(({ time }) => time < 8);
  expect(open.easy / open.hard).toBeCloseTo(2, 3);
  expect((open.easy + open.hard) / total(2 + 4 / 9)).toBeCloseTo(1, 2);
  expect([last.easy, last.hard / total(6)]).toEqual([0, expect.closeTo(1, 2)]);
});

test("friction follows Colebrook's law, and a fixed fan against a shut damper delivers nothing", () => {
  const { last } = run(
    2,
    [
      outside('in', 'fan'),
      node('joint', "DUCT_ID='fan','pipe'"),
      outside('out', 'pipe'),
      duct('fan', "NODE_ID='in','joint', AREA=1, LENGTH=1, MASS_FLOW=0.5, TAU_VF=0"),
      duct('pipe', "NODE_ID='joint','out', DIAMETER=0.2, LENGTH=20, ROUGHNESS=0.002"),
      outside('a', 'push'),
      node('b', "DUCT_ID='push','shut'"),
      outside('c', 'shut'),
      duct('push', "NODE_ID='a','b', AREA=1, LENGTH=1, VOLUME_FLOW=1"),
      duct('shut', "NODE_ID='b','c', AREA=1, LENGTH=1, DAMPER=T, DEVC_ID='never'"),
      "&DEVC ID='never', XYZ=1,1,1, QUANTITY='TIME', SETPOINT=99 /",
    ],
    { loss: reading('DUCT LOSS', "DUCT_ID='pipe'"), blocked: flowIn('push') },
  );
  // Moody's chart at a relative roughness of 0.01 and Re = 1.8e5.
  expect(last.loss / 100).toBeCloseTo(0.0383, 3);
  expect(last.blocked).toBeCloseTo(0, 9);
});

test('a filter catches its species, a coil heats the gas, and a long duct delays it', () => {
  const { last, rows, simulation } = run(
    8,
    [
      "&INIT SPEC_ID='B', MASS_FRACTION=0.1 /",
      mouth('in', 'first', '0,0,0,1,0,1'),
      node('filter', "DUCT_ID='first','second', FILTER_ID='half', XYZ=1,0.5,0.5"),
      mouth('out', 'second', '2,2,0,1,0,1'),
      duct('first', "NODE_ID='in','filter', AREA=0.1, LENGTH=4, N_CELLS=400, VOLUME_FLOW=0.1, TAU_VF=0"),
      duct('second', "NODE_ID='filter','out', AREA=0.1, LENGTH=1, AIRCOIL_ID='heater'"),
      filter('half', "SPEC_ID='B', EFFICIENCY=0.5, CLEAN_LOSS=1, LOSS=100"),
      coil('heater', 'FIXED_Q=2, TAU_AC=0'),
    ],
    {
      caught: reading('FILTER LOADING', "NODE_ID='filter', SPEC_ID='B'"),
      loss: reading('FILTER LOSS', "NODE_ID='filter'"),
      passing: reading('NODE MASS FRACTION', "NODE_ID='filter', SPEC_ID='B'"),
      before: reading('NODE TEMPERATURE', "NODE_ID='filter'"),
      after: reading('NODE TEMPERATURE', "NODE_ID='out'"),
      flow: reading('DUCT MASS FLOW', "DUCT_ID='second'"),
    },
  );
  expect(rows.find(({ passing }) => passing > 0.026).time).toBeCloseTo(4, 0.5);
  expect(last.passing).toBeCloseTo(0.05 / 0.95, 4);
  expect((last.after - last.before) * last.flow).toBeCloseTo(2, 6);
  expect(last.loss).toBeCloseTo(1 + 100 * last.caught, 9);
  const inDuct = 0.1 * 0.4 * DENSITY;
  expect((masses(simulation)[1] + last.caught + inDuct) / (0.1 * 8 * DENSITY)).toBeCloseTo(1, 2.5);
  const { Q_ENTH: gained, ...terms } = energies(simulation);
  expect(Object.values(terms).reduce((sum, term) => sum + term) / gained).toBeCloseTo(1, 2);
});

test.each([
  [
    'a zone',
    "&ZONE XYZ=1,1,1, LEAK_AREA(0)=0.02, LEAK_PRESSURE_EXPONENT(0)=0.65, DISCHARGE_COEFFICIENT(0)=0.6 /\n&SURF ID='S', LEAK_PATH=1,0 /",
  ],
  [
    'a vent',
    `&HVAC TYPE_ID='LEAK', ID='L', VENT_ID='V', VENT2_ID='AMBIENT', AREA=0.02, LEAK_PRESSURE_EXPONENT=0.65, DISCHARGE_COEFFICIENT=0.6 /
    &SURF ID='S' /`,
  ],
])('the leak of %s holds a blown room at the pressure of its law', (_, leak) => {
  const { last } = run(10, [leak, "&VENT ID='V', PBX=2, SURF_ID='S' /\n&SURF ID='FAN', VOLUME_FLOW=-0.1 /\n&VENT PBX=0, SURF_ID='FAN' /"], {
    pressure: reading('PRESSURE', 'XYZ=1,1,1'),
  });
  expect(0.6 * 0.02 * (last.pressure / 4) ** 0.15 * Math.sqrt((2 * last.pressure) / DENSITY)).toBeCloseTo(0.1, 3.5);
});

test('a warm flue draws by its buoyancy', () => {
  const { last } = run(
    10,
    [
      "&VENT PBZ=0, SURF_ID='OPEN' /\n&INIT TEMPERATURE=120 /",
      "&SURF ID='HOT', VEL=-0.1, TMP_FRONT=120, TAU_T=0 /\n&VENT PBY=0, SURF_ID='HOT' /",
      mouth('foot', 'flue', '0,2,0,2,2,2'),
      outside('top', 'flue', 'XYZ=1,1,12'),
      duct('flue', "NODE_ID='foot','top', AREA=0.01, LOSS=20,20"),
    ],
    { speed: reading('DUCT VELOCITY', "DUCT_ID='flue'") },
  );
  expect(last.speed / Math.sqrt((2 * 9.81 * 12 * (393.15 / 293.15 - 1)) / 20)).toBeCloseTo(1, 1);
});

const PIPE = [outside('a', 'd'), outside('b', 'd')];
test.each([
  [[outside('a', 'd'), node('b', "DUCT_ID='d'"), duct('d', "NODE_ID='a','b', AREA=1")], /^2 error: the node 'b' leads nowhere/],
  [[...PIPE, duct('d', "NODE_ID='a','c', AREA=1")], /^3 error: NODE_ID 'c' is not/],
  [[...PIPE, duct('d', "NODE_ID='a','b'")], /^3 error: the duct 'd' needs AREA/],
  [[...PIPE, duct('d', "NODE_ID='a','b', AREA=1"), duct('e', "NODE_ID='a','b', AREA=1")], /^4 error: the duct 'e' ends at the node 'a'/],
  [[...PIPE, duct('d', "NODE_ID='a','b', AREA=1"), "&VENT PBX=0, SURF_ID='HVAC' /"], /^4 error: this HVAC vent belongs to no node/],
  [[...PIPE, duct('d', "NODE_ID='a','b', AREA=1"), "&DEVC QUANTITY='FAN PRESSURE', DUCT_ID='d' /"], /^4 error: 'd' has no fan/],
  [
    [node('a', "DUCT_ID='d','e'"), node('b', "DUCT_ID='d','e'"), ...['d', 'e'].map((id) => duct(id, "NODE_ID='a','b', AREA=1"))],
    /^1 error: no duct leads/,
  ],
  [
    [
      node('m', "DUCT_ID='d','e'"),
      outside('a', 'd'),
      outside('b', 'e'),
      duct('d', "NODE_ID='a','m', AREA=1, VOLUME_FLOW=1"),
      duct('e', "NODE_ID='m','b', AREA=1, VOLUME_FLOW=2"),
    ],
    /^1 error: the given flows at the node 'm' do not balance/,
  ],
  [["&DEVC QUANTITY='TEMPERATURE', DUCT_ID='d' /"], /^1 error: &DEVC needs a place/],
  [['&ZONE XYZ=0.5,0.5,0.5, LEAK_AREA(0)=0.1 /'], /^1 warning: LEAK_AREA\(0\) has no effect: no surface leaks between zones 0 and 1/],
])('a network with no solution is refused by name: %#', (records, message) => {
  expect(messagesOf(...records)).toMatch(message);
});
