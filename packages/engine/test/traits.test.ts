import { expect, test } from 'vitest';
import { Traits } from '../src/fields/traits.ts';

const subject = Object.freeze({ id: 'a', flow: Object.freeze({ kind: 'closed', rate: 1 }), layers: Object.freeze([{ depth: 1 }]) });

test.each([
  ['a value', ({ flow }) => flow.kind, { flow: { kind: 'closed', rate: 2 } }, { flow: { kind: 'open', rate: 1 } }],
  ['whether there is a record', ({ flow }) => Boolean(flow), { flow: {} }, { flow: undefined }],
  ['what is absent', ({ spread }) => spread, { flow: undefined }, { spread: {} }],
  ['whether there is a key', ({ flow }) => 'density' in flow, { flow: {} }, { flow: { density: undefined } }],
  ['all keys', ({ flow }) => ({ ...flow }), { layers: [] }, { flow: { kind: 'closed', rate: 1, more: 0 } }],
  [
    'the items of an array',
    ({ layers }) => layers.map(({ depth }) => depth),
    { layers: [{ depth: 1, id: 2 }] },
    { layers: [{ depth: 2 }] },
  ],
  ['the length of an array', ({ layers }) => [...layers].length, { layers: [{ depth: 2 }] }, { layers: [{ depth: 1 }, { depth: 1 }] }],
])('code that reads %s is told apart by that alone', (_, read, harmless, telling) => {
  const traits = new Traits(subject);
  expect(read(traits.watched)).toEqual(read(subject));
  expect(traits.fit({ ...subject, id: 'b', ...harmless })).toBe(true);
  expect(traits.fit({ ...subject, ...telling })).toBe(false);
});
