import { expect, test } from 'vitest';
import { GROUPS } from '../src/input/groups.ts';
import { load } from './harness.ts';
import { changesOf, findSilent, textOf } from './in-turn.ts';

const SOLID = { CONDUCTIVITY: 0.2, DENSITY: 800, SPECIFIC_HEAT: 1, THICKNESS: 0.02 };
const ROOM = { WIDTH: 4, DEPTH: 4, HEIGHT: 2.5 };
const LINED = { CEILING_MATL_ID: 'board', WALL_MATL_ID: 'board', FLOOR_MATL_ID: 'board' };
const DOOR = { TYPE: 'WALL', COMP_IDS: ['A', 'OUTSIDE'], WIDTH: 1, TOP: 2 };
const DEVICE = { COMP_ID: 'A', LOCATION: [1, 1, 2] };
const FIRE = { COMP_ID: 'A', LOCATION: [2, 2] };

/** A record of each kind. */
const RECORDS = [
  ...['HEAD', 'TIME', 'INIT', 'MISC', 'DIAG', 'OUTP'].map((group) => [group, {}]),
  ['MATL', { ID: 'board', ...SOLID }],
  ['MATL', { ID: 'steel', ...SOLID, DENSITY: 7800 }],
  ['COMP', { ID: 'A', ...ROOM, ...LINED, LEAK_AREA: [0.01, 0.01] }],
  ['COMP', { ID: 'B', ...ROOM, ...LINED, ORIGIN: [0, 0, 2.5] }],
  ['COMP', { ID: 'C', ...ROOM, ORIGIN: [4, 0, 0], SHAFT: true }],
  ['VENT', DOOR],
  ['VENT', { ...DOOR, COMP_IDS: ['A', 'C'], T: [1, 2], F: [0.5, 1] }],
  ['VENT', { ...DOOR, CRITERION: 'FLUX', DEVC_ID: 'plate', SETPOINT: 5, PRE_FRACTION: 0.5 }],
  ['VENT', { TYPE: 'CEILING', COMP_IDS: ['B', 'A'], AREA: 1 }],
  ['VENT', { TYPE: 'MECHANICAL', COMP_IDS: ['A', 'OUTSIDE'], AREAS: [1, 1], HEIGHTS: [1, 1], FLOW: 1 }],
  ['NODE', { ID: 'in', COMP_ID: 'A', HEIGHT: 2, AREA: 0.1 }],
  ['NODE', { ID: 'bend', HEIGHT: 3 }],
  ['NODE', { ID: 'out', COMP_ID: 'OUTSIDE', HEIGHT: 4 }],
  ['DUCT', { ID: 'd', NODE_IDS: ['in', 'bend'], LENGTH: 2, DIAMETER: 0.2 }],
  ['DUCT', { ID: 'e', NODE_IDS: ['bend', 'out'], LENGTH: 2, SIDES: [0.2, 0.3], FAN_FLOWS: [0.1, 1], FAN_PRESSURES: [100, 10] }],
  ['FIRE', { ID: 'f', ...FIRE, FIRE_ID: 'gas' }],
  ['FIRE', { ID: 'g', ...FIRE, FIRE_ID: 'heat', IGNITION_CRITERION: 'TEMPERATURE', DEVC_ID: 'plate', SETPOINT: 200 }],
  ['CHEM', { ID: 'gas', CARBON: 1, HYDROGEN: 4 }],
  ['CHEM', { ID: 'heat', HEAT_ONLY: true, HRR: 10 }],
  ['TABL', { ID: 'gas', LABELS: ['TIME', 'HRR', 'SOOT_YIELD'] }],
  ['TABL', { ID: 'gas', DATA: [1, 50, 0.1] }],
  ['DEVC', { ID: 'plate', ...DEVICE, TYPE: 'PLATE', MATL_ID: 'steel', NORMAL: [1, 1, 1] }],
  ['DEVC', { ...DEVICE, TYPE: 'CYLINDER', MATL_ID: 'board', ADIABATIC_TARGET: true, SURFACE_ORIENTATION: 'FLOOR' }],
  ['DEVC', { ...DEVICE, TYPE: 'SPRINKLER', SPRAY_DENSITY: 1e-4 }],
  ['DEVC', { ...DEVICE, TYPE: 'HEAT_DETECTOR' }],
  ['DEVC', { ...DEVICE, TYPE: 'SMOKE_DETECTOR', SETPOINT: 10 }],
  ['CONN', { TYPE: 'WALL', COMP_ID: 'A', COMP_IDS: 'C', F: 0.2 }],
  ['CONN', { TYPE: 'FLOOR', COMP_ID: 'B', COMP_IDS: 'A' }],
];

test('each parameter on each kind of record changes the scenario, or gets a message', () => {
  const outcome = findSilent(GROUPS, RECORDS, (text) => {
    const { scenario, diagnostics } = load(text);
    return { scenario, messages: diagnostics.map(({ message }) => message) };
  });
  // CEILING and FLOOR are two names for one type.
  const silent = ['line 15: &VENT TYPE=FLOOR', 'line 34: &CONN TYPE=CEILING'];
  expect(outcome).toEqual({ messages: [], silent, untried: [] });
});

test('each parameter that a sweep varies acts as it does in the input, with the same messages', () => {
  const outcomeOf = ({ scenario, diagnostics }) => JSON.stringify([scenario, diagnostics.map(({ message }) => message).sort()]);
  const spell = (value) => (typeof value === 'boolean' ? 'FT'[Number(value)] : String(value));
  const twinsOf = (group, id) => RECORDS.filter(([other, { ID }]) => other === group && (id === undefined || ID === id));
  const changes = changesOf(GROUPS, RECORDS).filter(
    ({ index, group, name }) => name !== 'ID' && twinsOf(group, RECORDS[index][1].ID).length === 1,
  );
  const differing = changes.filter(({ index, group, name, value, changed }) => {
    const target = { group, name, id: RECORDS[index][1].ID };
    const overrides = Array.isArray(value)
      ? value.map((each, place) => ({ ...target, element: place + 1, value: spell(each) }))
      : [{ ...target, value: spell(value) }];
    return outcomeOf(load(textOf(RECORDS), {}, overrides)) !== outcomeOf(load(textOf(changed)));
  });
  expect(changes.length).toBeGreaterThan(250);
  expect(differing.map(({ group, name, value }) => `${group}.${name}=${value}`)).toEqual([]);
});

const COMMAS = `VERSN,6,Three rooms
TIMES,120,60,20,10,30
EAMB,283.15,101325,0
TAMB,293.15,101325,0,50
LIMO2,15
WIND,3,10,0.16
STPMAX,1
MATL,G,0.16,900,790,0.016,0.9,Board
COMPA,A,4,4,2.5,0,0,0,G,G,G,50,50,50
COMPA,B,4,4,2.5,0,0,2.5,G,G,G
COMPA,C,9,2,2.5,4,0,0,G,G,G
ROOMA,2,2,16,12
ROOMH,2,2,0,2.5
HALL,3,-1,-1,-1
INTER,1,2
HVENT,1,4,1,1,2,0.1,0.5,0.4,0.3,1,0.8
HVENT,1,3,1,1,2,0.1,0,0.4,0.3,2,0.8
VVENT,2,1,1,0.5,2,0.8
MVENT,1,4,1,V,1,0.2,H,2,0.2,0.5,200,300,0.8
EVENT,H,1,4,1,60,0.5,10
EVENT,F,1,4,1,60,0.5,1
VHEAT,2,1
HHEAT,1,1,3,0.2
DETECT,2,1,341.15,3,3,2.4,50,1,1e-4
DETECT,2,1,341.15,3,3,2.4,50,0,0
TARGET,3,3,1,1,-1,0,0,G,IMPLICIT,PDE,0.005
HEATF,2,1,1,0.2,1,5000
FIRE,1,2,2,0.2,1,1,10,0,0,1,timed
CHEMI,1,4,0,0,0,0.3,5E+07,G
TIME,0,100
HRR,1000,2000
SOOT,0.1,0.1
AREA,0.2,0.2
FIRE,1,1,1,0.2,2,2,500,0,0,1,lit
CHEMI,1,4,0,0,0,0.3,5E+07,G
TIME,0,100
HRR,1000,2000`;

test("each number of CFAST 6's lines changes the scenario, or gets a message", () => {
  const rows = COMMAS.split('\n').map((line) => line.split(','));
  const outcomeOf = (given) => {
    const { scenario, diagnostics } = load(given.join('\n'));
    return JSON.stringify([scenario, diagnostics.map(({ message }) => message)]);
  };
  const plain = outcomeOf(rows);
  const silent = rows.flatMap((row, line) =>
    row.flatMap((cell, place) => {
      const others = [Number(cell) + 1, Number(cell) - 1].filter(Number.isFinite);
      const isSilent = others.length > 0 && others.every((other) => outcomeOf(rows.with(line, row.with(place, other))) === plain);
      return isSilent ? `line ${line + 1}: ${row[0]} ${place}` : [];
    }),
  );
  expect(load(COMMAS).diagnostics.map(({ line, message }) => `${line} ${message}`)).toEqual([]);
  // The version; what is printed or drawn; and numbers that all mean "none" or "upward".
  const harmless = { 1: 'VERSN 1', 2: 'TIMES 2 3 4', 9: 'COMPA 11 12 13', 14: 'HALL 2 3 4', 16: 'HVENT 9', 17: 'HVENT 9', 28: 'FIRE 10' };
  expect(silent).toEqual(
    Object.entries(harmless).flatMap(([line, words]) => {
      const [keyword, ...places] = words.split(' ');
      return places.map((place) => `line ${line}: ${keyword} ${place}`);
    }),
  );
});
