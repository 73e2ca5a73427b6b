import { expect, test } from 'vitest';
import { findSilent } from '../../zone/test/in-turn.ts';
import { GROUPS } from '../src/load.ts';
import { planOf } from './harness.ts';

const RECORDS = [
  ['EGRESS', {}],
  ['NODE', { ID: 'room', XYZ: [1, 1, 3] }],
  ['NODE', { ID: 'hall', XYZ: [5, 1, 3] }],
  ['NODE', { ID: 'out', XYZ: [9, 1, 1], EXIT: true }],
  ['ARC', { NODE_IDS: ['room', 'hall'], WIDTH: 1 }],
  ['ARC', { NODE_IDS: ['hall', 'out'], WIDTH: 1, TYPE: 'STAIR' }],
  ['PERSON', { ID: 'one', NODE_ID: 'room', DELAY: 5 }],
  ['PERSON', { ID: 'some', NODE_ID: 'hall', COUNT: 3, DELAY: [5, 9], ALARM_IDS: 'bell' }],
];

test('each parameter on each kind of record changes the plan, or gets a message', () => {
  const outcome = findSilent(GROUPS, RECORDS, (text) => {
    const { plan, diagnostics } = planOf(text);
    const withoutPlaces = JSON.stringify(plan, (key, value) => (key === 'origin' ? undefined : value));
    return { plan: withoutPlaces, messages: diagnostics.list().map(({ message }) => message) };
  });
  expect(outcome).toEqual({ messages: [], silent: [], untried: [] });
});
