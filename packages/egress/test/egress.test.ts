import { expect, test } from 'vitest';
import { fireOf, follow, person, ROOM } from './harness.ts';

test('one person needs the alarm, the delay and the walk to the door', () => {
  const { people, rooms } = follow(ROOM + person());
  expect(people[0]).toMatchObject({ outcome: 'escaped', warned: 10, time: expect.closeTo(25, 9), queued: 0 });
  expect(rooms).toEqual([{ id: 'room', available: null, limit: null, needed: expect.closeTo(25, 9), verdict: 'safe' }]);
});

test("a crowd passes a door, and a stair, at the handbook's flows for each metre of effective width", () => {
  const flow = (plan) => {
    const times = follow(plan + person('COUNT=201'), fireOf({}, 400)).people.map(({ time }) => time);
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
  const { people, rooms } = follow(ROOM + person('SPEED=0').replace('SPEED=1,', ''), fireOf({ room: () => ({ temperature: 150 }) }, 150));
  expect(people[0]).toMatchObject({ outcome: 'incapacitated', cause: 'heat', time: expect.closeTo(60 * 5e7 * 150 ** -3.4, 0) });
  expect(rooms[0]).toMatchObject({ available: 0, limit: 'temperature', needed: null, verdict: 'unsafe' });
});

test('carbon monoxide overcomes a sleeper, who stays and dies at the N-gas dose', () => {
  const fire = { ...fireOf({ room: () => ({ carbonMonoxide: 0.0213 }) }, 250), alarms: new Map() };
  const { people, rooms } = follow(ROOM + person('ASLEEP=T'), fire);
  expect(people[0]).toMatchObject({ outcome: 'dead', cause: 'gas', warned: null, time: expect.closeTo(240, 0) });
  expect(rooms[0].available).toBeCloseTo((0.3 * 60) / (2.7641667e-5 * 21300 ** 1.036), 0);
});

test('a corridor or a stair to an exit is walked to its end, in the air of its room', () => {
  const { people, rooms } = follow(ROOM.replace('WIDTH', "TYPE='CORRIDOR', WIDTH") + person());
  expect([people[0].time, rooms[0].needed]).toEqual([expect.closeTo(35, 9), expect.closeTo(35, 9)]);
});

test('a room fails with the first of its nodes and arcs, and a person breathes the air of each in turn', () => {
  const hotBetween = (from, to) => fireOf({ room: (time, [x]) => ({ temperature: x > from && x < to && time > 12 ? 150 : 20 }) });
  const { people, rooms } = follow(ROOM + person(), hotBetween(4, 6));
  expect(rooms[0]).toMatchObject({ available: 12, limit: 'temperature', verdict: 'unsafe' });
  expect(people[0].heatDose).toBeCloseTo((2 * 150 ** 3.4 + 23 * 20 ** 3.4) / 5e7 / 60, 9);
});

const node = (id, x, y = 0, rest = '') => `&NODE ID='${id}', XYZ=${x},${y},0 ${rest} /\n`;
const arc = (from, to, width = 1) => `&ARC NODE_IDS='${from}','${to}', WIDTH=${width} /\n`;
const verdictsOf = ({ rooms }) => Object.fromEntries(rooms.map(({ id, verdict }) => [id, verdict]));
const CHAIN = node('room', 0) + node('hall', 10) + node('out', 20, 0, 'EXIT=T') + arc('room', 'hall') + arc('hall', 'out');

test('an arc between two rooms counts against a room only if somebody passes it once it has failed', () => {
  const smokyFrom = (start) => fireOf({ hall: (time, [x]) => ({ extinction: x < 6 && time > start ? 0.5 : 0 }) });
  expect(follow(CHAIN + person(), smokyFrom(18)).rooms[1]).toMatchObject({ available: 18, verdict: 'unsafe' });
  expect(follow(CHAIN + person(), smokyFrom(24)).rooms[1]).toMatchObject({ available: null, verdict: 'safe' });
});

test('rooms that somebody may yet come through are undecided, by either way out, and a dead end is not', () => {
  const others = node('lobby', 0, 30) + arc('room', 'lobby') + arc('lobby', 'out') + node('store', 10, 5) + arc('hall', 'store');
  const wing = node('wing', 40) + node('gate', 50, 0, 'EXIT=T') + arc('out', 'wing') + arc('wing', 'gate');
  const outcome = follow(CHAIN + others + wing + person() + "\n&PERSON ID='late', NODE_ID='room', DELAY=900 /");
  expect(verdictsOf(outcome)).toEqual({ room: 'undecided', hall: 'undecided', lobby: 'undecided', store: 'unused', wing: 'unused' });
  expect(outcome.rooms[1]).toMatchObject({ needed: null, doubt: expect.stringMatching(/may yet use it/) });
});

test('a dose that is gathered over several rooms fails the room in which it passes the limit', () => {
  // Each room gives 0.2 of the dose, against a limit of 0.3.
  const carbonMonoxide = 1e-6 * ((0.2 * 60) / 5 / 2.7641667e-5) ** (1 / 1.036);
  const during = (from) => (time) => ({ carbonMonoxide: time > from && time <= from + 5 ? carbonMonoxide : 0 });
  const { rooms } = follow(CHAIN + person(), fireOf({ room: during(0), hall: during(20) }));
  expect(rooms[0].verdict).toBe('safe');
  expect(rooms[1]).toMatchObject({ verdict: 'unsafe', limit: 'gas', available: expect.closeTo(22.4, 0) });
});

test('hydrogen chloride fails a room by its concentration', () => {
  const fire = fireOf({ room: (time) => ({ hydrogenChloride: 20e-6 * time }) });
  expect(follow(ROOM + person(), fire).rooms[0]).toMatchObject({ verdict: 'unsafe', limit: 'gas', available: expect.closeTo(13.4, 0) });
});

test('between two results a limit comes at the earlier, and smoke is noticed at the later', () => {
  const fire = (rate) => ({ ...fireOf({ room: (time) => ({ extinction: rate * time }) }), times: [0, 8, 16, 24, 32, 100] });
  expect(follow(ROOM + person(), fire(0.015)).people[0].warned).toBe(8);
  expect(follow(ROOM + person(), fire(0.015)).rooms[0]).toMatchObject({ available: 16, verdict: 'unsafe' });
  expect(follow(ROOM + person(), fire(0.01)).rooms[0]).toMatchObject({ available: 24, verdict: 'undecided' });
  expect(follow(ROOM + person(), fire(0.009)).rooms[0]).toMatchObject({ available: 32, verdict: 'safe' });
  expect(follow(ROOM + person(), fire(0)).messages).toMatch(/up to 68 s apart/);
});

test('the order of the lines, and of the nodes of an arc, changes nothing', () => {
  const nodes = [node('room', 0), node('north', 5, 5), node('south', 5, -5), node('out', 10, 0, 'EXIT=T')];
  const ends = ['north', 'south'].flatMap((id) => ['room', 'out'].map((other) => [id, other]));
  const people = ['a', 'b'].map((id, index) => `&PERSON ID='${id}', NODE_ID='room', COUNT=5, DELAY=3, SPEED=${1 + index / 100} /\n`);
  const fire = fireOf({ south: (time) => ({ temperature: 20 + 3 * time }) });
  const byId = (items) => Object.fromEntries(items.map((item) => [item.id, item]));
  const [first, second] = [
    [...nodes, ...ends.map((pair) => arc(...pair)), ...people],
    [...nodes, ...ends.map((pair) => arc(...pair.toReversed())), ...people].toReversed(),
  ].map((lines) => follow(lines.join(''), fire));
  expect([byId(second.rooms), byId(second.people)]).toEqual([byId(first.rooms), byId(first.people)]);
});

test.each([
  [ROOM.replace(', EXIT=T', '') + person(), /4: no arcs lead from 'room'/],
  [ROOM.replace('WIDTH', 'RISER=0.2, WIDTH'), /3: RISER has no effect without TYPE='STAIR'/],
  [ROOM.replace('WIDTH', 'LENGTH=2, WIDTH'), /3: this is shorter than the 20.0 m between its nodes/],
  [ROOM + "&NODE ID='back', XYZ=5,5,0, EXIT=T /", /4: this exit has no effect/],
  [ROOM + person().replace('DELAY=5', 'DELAY=9,5'), /4: the shorter DELAY has no effect/],
  [ROOM + person("ALARM_IDS='gong'"), /4: the run has no detector 'gong'/],
  [ROOM.replace("'room','out'", "'room','away'"), /3: NODE_IDS 'away'/],
])('refuses a faulty plan %#', (text, message) => expect(follow(text).messages).toMatch(message));
