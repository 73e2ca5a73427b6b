import { expect, test } from 'vitest';
import { CLEAR_AIR } from '../src/fire.ts';
import { evacuate, fieldFire, loadPlan, zoneFire } from '../src/index.ts';

/** `rooms` has each room's departures from clear air, as a function of time. */
const fireOf = (rooms = {}, end = 400) => ({
  ...{ end, devices: ['bell'], detectors: ['bell'], alarms: new Map([['bell', 10]]) },
  airIn: (room) => (time) => ({ ...CLEAR_AIR, ...rooms[room]?.(time) }),
});

function follow(text, fire = fireOf()) {
  const { plan, diagnostics } = loadPlan(new TextEncoder().encode(text), 'plan');
  const evacuation = diagnostics.errorCount ? undefined : evacuate(plan, fire, diagnostics);
  return {
    ...evacuation,
    messages: diagnostics
      .list()
      .map(({ line, message }) => `${line}: ${message}`)
      .join('\n'),
  };
}

const ROOM = "&NODE ID='room', XYZ=0,0,0 /\n&NODE ID='out', XYZ=20,0,0, EXIT=T /\n&ARC NODE_IDS='room','out', WIDTH=1.3 /\n";
const person = (rest = '') => `&PERSON ID='p', NODE_ID='room', SPEED=1, DELAY=5 ${rest} /`;

const column = (name, first, last, rest) => ({ name, values: Float64Array.of(first, last), ...rest });

test('one person needs the alarm, the delay and the walk to the door', () => {
  const { people, rooms } = follow(ROOM + person());
  expect(people[0]).toMatchObject({ outcome: 'escaped', warned: 10, time: expect.closeTo(25, 9), queued: 0 });
  expect(rooms).toEqual([{ id: 'room', available: null, limit: null, needed: expect.closeTo(25, 9), verdict: 'safe' }]);
});

test("a crowd passes a door, and a stair, at the handbook's flows for each metre of effective width", () => {
  const flow = (plan) => {
    const times = follow(plan + person('COUNT=201')).people.map(({ time }) => time);
    return 200 / (Math.max(...times) - Math.min(...times));
  };
  expect(flow(ROOM)).toBeCloseTo(1.316, 3);
  expect(flow(ROOM.replace('WIDTH', "TYPE='STAIR', WIDTH"))).toBeCloseTo(1.01, 1.5);
});

test('smoke warns one who is awake, and slows the walk', () => {
  const fire = fireOf({ room: () => ({ extinction: 4 }) });
  const walk = 10 / (1 - (4 * 0.057) / 0.706);
  expect(follow(ROOM + person(), fire).people[0].time).toBeCloseTo(5 + walk, 6);
  expect(follow(ROOM + person('ASLEEP=T'), fire).people[0].time).toBeCloseTo(15 + walk, 6);
});

test('a person turns from thick smoke to a longer way, and goes through it if there is none', () => {
  const through = "&NODE ID='room', XYZ=0,0,0 /\n&NODE ID='hall', XYZ=5,0,0 /\n&NODE ID='front', XYZ=10,0,0, EXIT=T /\n";
  const plan = `${through}&ARC NODE_IDS='room','hall', WIDTH=1 /\n&ARC NODE_IDS='hall','front', WIDTH=1 /\n${person()}`;
  const back = "\n&NODE ID='back', XYZ=-40,0,0, EXIT=T /\n&ARC NODE_IDS='room','back', WIDTH=1 /";
  const path = (text, from) =>
    follow(text, fireOf({ hall: (time) => ({ extinction: time > from ? 2 : 0 }) })).people[0].path.map(({ node }) => node);
  expect(path(plan + back, 100)).toEqual(['room', 'hall', 'front']);
  expect(path(plan + back, 0)).toEqual(['room', 'back']);
  expect(path(plan + back, 16)).toEqual(['room', 'back']);
  expect(path(plan, 0)).toEqual(['room', 'hall', 'front']);
});

test("heat overcomes a person at Purser's time, and the room fails at once", () => {
  const { people, rooms } = follow(ROOM + person('SPEED=0').replace('SPEED=1,', ''), fireOf({ room: () => ({ temperature: 150 }) }));
  expect(people[0]).toMatchObject({ outcome: 'incapacitated', cause: 'heat', time: expect.closeTo(60 * 5e7 * 150 ** -3.4, 0) });
  expect(rooms[0]).toMatchObject({ available: 0, limit: 'temperature', needed: null, verdict: 'unsafe' });
});

test('carbon monoxide overcomes a sleeper, who stays and dies at the N-gas dose', () => {
  const fire = { ...fireOf({ room: () => ({ carbonMonoxide: 0.0213 }) }), alarms: new Map() };
  const { people, rooms } = follow(ROOM + person('ASLEEP=T'), fire);
  expect(people[0]).toMatchObject({ outcome: 'dead', cause: 'gas', warned: null, time: expect.closeTo(240, 0) });
  expect(rooms[0].available).toBeCloseTo((0.3 * 60) / (2.7641667e-5 * 21300 ** 1.036), 0);
});

test('a zone run and a field run with the same air give the same outcome', () => {
  const layers = Object.entries({ T: [20, 120], OD: [0, 1], O2: [20.9, 19], CO2: [0, 1], CO: [0, 0.1], HCN: [0, 0] });
  const zone = zoneFire([column('Time', 0, 100), ...layers.map(([name, ends]) => column(`UL${name}_1`, ...ends, { owner: 'room' }))], []);
  const gases = Object.entries({ O2: [0.209, 0.19], CO2: [0, 0.01], CO: [0, 0.001] }).map(([name, ends]) => [name, ...ends, 'mol/mol']);
  const devices = [['temperature', 20, 120, 'C'], ['radiation', 1.7, 5.4, 'kW/m2'], ['extinction', 0, Math.LN10, '1/m'], ...gases];
  const field = fieldFire(
    [column('Time', 0, 100), ...devices.map(([name, first, last, unit]) => column(`room ${name}`, first, last, { unit }))],
    [],
  );
  const [first, second] = [zone, field].map((fire) => follow(ROOM + person(), fire));
  expect(first.rooms[0].available).toBeCloseTo(30 / Math.LN10, 0);
  expect(second.people[0].time).toBeCloseTo(first.people[0].time, 9);
  expect(second.people[0].gasDose).toBeCloseTo(first.people[0].gasDose, 12);
  expect(follow(ROOM.replaceAll('room', 'den'), field).messages).toMatch(/1: the run has no device 'den temperature'/);
  expect(follow(ROOM.replaceAll('room', 'den'), zone).messages).toMatch(/1: the run has no compartment 'den'/);
});

test('in a field run a heat detector is an alarm, and a thermocouple that trips earlier is one only if it is named', () => {
  const gases = ['O2', 'CO2', 'CO'].map((name) => [name, name === 'O2' ? 0.209 : 0, 'mol/mol']);
  const air = [['temperature', 20, 'C'], ['radiation', 1.7, 'kW/m2'], ['extinction', 0, '1/m'], ...gases];
  const fire = fieldFire(
    [column('Time', 0, 100), ...air.map(([name, value, unit]) => column(`room ${name}`, value, value, { unit }))],
    Object.entries({ glass: 10, head: 40 }).map(([id, time]) => ({ id, time, state: true })),
    Object.entries({ glass: 'THERMOCOUPLE', head: 'LINK TEMPERATURE' }).map(([id, quantity]) => ({ id, quantity })),
  );
  const plan = ROOM.replace(/ALARM_TIME=\w+/, '');
  expect(['', "ALARM_IDS='glass'"].map((rest) => follow(plan + person(rest), fire).people[0].warned)).toEqual([40, 10]);
});

test.each([
  [ROOM.replace(', EXIT=T', '') + person(), /4: no arcs lead from 'room'/],
  [ROOM + person("ALARM_IDS='gong'"), /4: the run has no detector 'gong'/],
  [ROOM.replace("'room','out'", "'room','away'"), /3: NODE_IDS 'away'/],
])('refuses a faulty plan %#', (text, message) => expect(follow(text).messages).toMatch(message));
