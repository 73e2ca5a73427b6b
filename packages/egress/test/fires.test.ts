import { describe, expect, test } from 'vitest';
import { devicesFor, fieldFire, zoneFire } from '../src/index.ts';
import { follow, person, planOf, ROOM } from './harness.ts';

const TIMES = Float64Array.from({ length: 46 }, (_, row) => row);
const column = (name, value, rest = {}) => ({ name, values: TIMES.map(typeof value === 'number' ? () => value : value), ...rest });
const TIME = column('Time', (time) => time);
const ALARM = '&EGRESS ALARM_TIME=10 /\n';

describe('a zone run', () => {
  /** A room whose upper layer is at 100 C. */
  const layers = (interfaceHeight) => {
    const clear = { T: 20, OD: 0, O2: 20.9, CO2: 0, CO: 0, HCN: 0 };
    const values = ['UL', 'LL'].flatMap((layer) => Object.entries(clear).map(([name, value]) => [layer + name, value]));
    const all = { ...Object.fromEntries(values), ULT: 100, HGT: interfaceHeight };
    return [TIME, ...Object.entries(all).map(([name, value]) => column(`${name}_1`, value, { owner: 'room' }))];
  };
  const stair = (rooms) => zoneFire({ columns: layers((time) => (time ? 5 : 9)), detectors: [], rooms });
  const at = (z) => ALARM + ROOM.replaceAll(',0,0', `,0,${z}`) + person();
  const ROOMS = [{ id: 'room', floor: 10, height: 9 }];

  test("has the layer at each head's height above the floor of its room", () => {
    expect([10, 13.1, 13.3].map((z) => follow(at(z), stair(ROOMS)).rooms[0].verdict)).toEqual(['safe', 'safe', 'unsafe']);
  });

  test('has it along a stair too', () => {
    const climb = at(10).replace('20,0,10', '0,6,16').replace('WIDTH', "TYPE='STAIR', LENGTH=12, WIDTH");
    const { rooms, people } = follow(climb, stair(ROOMS));
    const hotTime = (people[0].heatDose * 60 * 5e7) / 100 ** 3.4;
    expect(rooms[0].verdict).toBe('unsafe');
    expect(hotTime / (people[0].time - 15)).toBeCloseTo(2.8 / 6, 1);
  });

  test('is undecided in a tall room whose floor is not known, or that a node lies outside of', () => {
    expect(follow(at(13.3), stair()).rooms[0]).toMatchObject({ verdict: 'undecided', doubt: expect.stringMatching(/where its floor is/) });
    const { rooms, messages } = follow(at(0), stair(ROOMS));
    expect([rooms[0].verdict, messages]).toEqual(['undecided', expect.stringMatching(/2: z = 0 m is outside 'room'/)]);
    expect(follow(at(13.3), zoneFire({ columns: layers(2.4), detectors: [] })).rooms[0].verdict).toBe('safe');
  });

  test('refuses a room that it lacks, and a column with a hole', () => {
    expect(follow(ROOM.replaceAll('room', 'den'), stair()).messages).toMatch(/1: the run has no compartment 'den'/);
    const columns = layers((time) => (time === 30 ? NaN : 2));
    expect(follow(ROOM, zoneFire({ columns, detectors: [] })).messages).toMatch(/HGT_1 has a cell that is no number/);
  });
});

describe('a field run', () => {
  const CLEAR = { temperature: 20, radiation: 1.68, extinction: 0, O2: 0.209, CO2: 0, CO: 0, HCN: 0 };
  const UNITS = { temperature: 'C', radiation: 'kW/m2', extinction: '1/m' };

  /** What a run with these records would write. `air` gives departures from clear air by x and time. */
  function measure(records, air = () => ({}), { blocks = [], activations = [], others = [] } = {}) {
    const devices = records.map((record) => {
      const [, id, place] = /ID='([^']*)', XYZ=(.*?), Q/.exec(record);
      return { id, quantity: '', position: place.split(',').map(Number) };
    });
    const columns = devices.map(({ id, position }) => {
      const ending = id.split(' ').at(-1);
      return column(id, (time) => air(position[0], time)[ending] ?? CLEAR[ending], { unit: UNITS[ending] ?? 'mol/mol' });
    });
    const lines = [
      [-1, 21],
      [-1, 1],
      [0, 3],
    ].map(([low, high]) => Array.from({ length: 4 * (high - low) + 1 }, (_, i) => low + i / 4));
    const scene = { devices: [...devices, ...others], meshes: [{ lines, blocks: blocks.map((box) => ({ box })) }] };
    return { withScene: fieldFire([TIME, ...columns], activations, scene), alone: fieldFire([TIME, ...columns], activations) };
  }

  const NODES = ["&NODE ID='room', XYZ=0,0,0 /\n", "&NODE ID='end', XYZ=18,0,0, ROOM_ID='room' /\n"];
  const REST = `&NODE ID='out', XYZ=24,0,0, EXIT=T /\n&ARC NODE_IDS='room','end', TYPE='CORRIDOR', WIDTH=2 /
    &ARC NODE_IDS='end','out', TYPE='CORRIDOR', WIDTH=2 /\n${ALARM}${person()}`;
  const PLANS = [NODES, NODES.toReversed()].map((nodes) => nodes.join('') + REST);
  const recordsFor = (plan) => devicesFor(planOf(plan).plan).filter((record) => !/XYZ=2[1-9]/.test(record));
  const hotAt = (place) => (x, time) => (Math.abs(x - place) < 0.6 && time >= 8 ? { temperature: 140 } : {});

  test.each([0, 9, 18])('finds heat at x = %i m, whichever node comes first in the plan or came first in the run', (x) => {
    for (const printed of PLANS) {
      const { withScene, alone } = measure(recordsFor(printed), hotAt(x));
      for (const plan of PLANS)
        for (const fire of [withScene, alone]) expect(follow(plan, fire).rooms[0]).toMatchObject({ verdict: 'unsafe', available: 6.5 });
    }
  });

  test('is safe only where all of the way was measured, up to the edge of the domain', () => {
    const verdictOf = (plan, ...given) => follow(plan, measure(...given).withScene).rooms[0];
    const records = recordsFor(PLANS[0]);
    const undecided = { verdict: 'undecided', doubt: expect.stringMatching(/^nothing was measured at /) };
    expect(verdictOf(PLANS[0], records).verdict).toBe('safe');
    expect(verdictOf(PLANS[0].replace('ALARM_TIME', 'HEAD_HEIGHT=2.1, ALARM_TIME'), records)).toMatchObject(undecided);
    expect(verdictOf(PLANS[0], records, undefined, { blocks: [[5, 9, -1, 1, 0, 3]] })).toMatchObject(undecided);
    expect(verdictOf(PLANS[0], records, undefined, { blocks: [[5.4, 5.7, -1, 1, 0, 3]] }).verdict).toBe('safe');
  });

  test("with one station in a room is unsafe if that shows it, and otherwise undecided, in either order of the plan's lines", () => {
    const records = recordsFor(PLANS[0]).filter((record) => !record.includes(' at '));
    const verdicts = (air) =>
      PLANS.flatMap((plan) => Object.values(measure(records, air)).map((fire) => follow(plan, fire).rooms[0].verdict));
    expect(verdicts(hotAt(0))).toEqual(Array(4).fill('unsafe'));
    expect(verdicts(hotAt(18))).toEqual(Array(4).fill('undecided'));
    expect(follow(ROOM.replaceAll('room', 'den'), measure(records).alone).messages).toMatch(/1: the run has no device 'den temperature'/);
  });

  test('is undecided where radiation would harm only if it came from one side', () => {
    const roomAt = (radiation) => follow(PLANS[0], measure(recordsFor(PLANS[0]), () => ({ radiation })).withScene).rooms[0];
    expect([3, 8, 12].map((radiation) => roomAt(radiation).verdict)).toEqual(['safe', 'undecided', 'unsafe']);
  });

  test('has a heat detector as an alarm, and a thermocouple that trips earlier only if it is named', () => {
    const { withScene } = measure(recordsFor(ROOM), undefined, {
      activations: Object.entries({ glass: 10, head: 40 }).map(([id, time]) => ({ id, time, state: true })),
      others: Object.entries({ glass: 'THERMOCOUPLE', head: 'LINK TEMPERATURE' }).map(([id, quantity]) => ({ id, quantity })),
    });
    expect(['', "ALARM_IDS='glass'"].map((rest) => follow(ROOM + person(rest), withScene).people[0].warned)).toEqual([40, 10]);
  });
});
