import { expect, test } from 'vitest';
import { GROUPS } from '../src/input/groups.ts';
import { load } from './harness.ts';
import { findSilent } from './in-turn.ts';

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
