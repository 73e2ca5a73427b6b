import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SOLITARY, Workspace } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { Handover } from '../src/index.ts';
import { plan } from '../src/schedule/plan.ts';

const MESHES = 5;
const memory = createMemory();

/** A row of meshes, each of which touches the next. */
const rowOn = (ranks) => ({
  meshes: ranks.map((rank, index) => ({
    index,
    rank,
    shape: { cells: [1, 1, 1] },
    contacts: [index - 1, index + 1].filter((mesh) => mesh >= 0 && mesh < ranks.length).map((mesh) => ({ mesh })),
  })),
});

/** Plays the ranks in turn, once to post their messages and once to read them. Returns what each mesh gets, and the messages. */
function deliver(ranks, range, records) {
  const count = Math.max(...ranks) + 1;
  const post = new Map();
  let received;
  for (const isPosted of [false, true]) {
    received = ranks.map(() => []);
    for (let rank = 0; rank < count; rank++) {
      const exchange = (outgoing, sources) => {
        // A message arrives at an odd address.
        for (const { rank: to, bytes } of outgoing) post.set(`${rank} ${to}`, Uint8Array.of(0, ...bytes).subarray(1));
        return isPosted ? sources.map((source) => post.get(`${source} ${rank}`)) : [];
      };
      const handover = new Handover(new Workspace(rowOn(ranks), { ...SOLITARY, rank, ranks: count, exchange }, memory), 'letters', range);
      for (const record of records) if (ranks[record.from] === rank) handover.send(record);
      handover.pass({ writes: [], receive: (record) => received[record.to].push({ ...record, values: [...record.values] }) }).work();
    }
  }
  return { received, messages: [...post.keys()].sort() };
}

test('each mesh gets its records once and in the same order, however the meshes are dealt to ranks', () => {
  const mesh = fc.nat(MESHES - 1);
  const record = fc.record({ from: mesh, to: mesh, label: fc.nat(9), values: fc.array(fc.double({ noNaN: true }), { maxLength: 4 }) });
  const ranks = fc.array(fc.nat(3), { minLength: MESHES, maxLength: MESHES });
  const property = fc.property(ranks, fc.array(record, { maxLength: 30 }), fc.boolean(), (ranks, all, goesFar) => {
    const records = all.filter(({ from, to }) => goesFar || Math.abs(from - to) <= 1);
    const expected = ranks.map((_, to) => ranks.flatMap((_, from) => records.filter((each) => each.from === from && each.to === to)));
    expect(deliver(ranks, goesFar ? 'anywhere' : 'neighbours', records).received).toEqual(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test('a hand-over between neighbours has no other messages, and refuses a record for a distant rank', () => {
  expect(deliver([0, 1, 2], 'neighbours', []).messages).toEqual(['0 1', '1 0', '1 2', '2 1']);
  expect(() => deliver([0, 1, 2], 'neighbours', [{ from: 0, to: 2, label: 0, values: [] }])).toThrow(/mesh 2, which is no neighbour/);
});

test('no exchange is under way during a hand-over', () => {
  const { survey, ...pass } = new Handover(new Workspace(rowOn([0]), SOLITARY, memory), 'letters', 'neighbours').pass({ writes: [] });
  const handover = { ...pass, accesses: survey(), needs: [] };
  const read = { resource: 'field', mode: 'read', hasGhosts: true, crossesThreads: true };
  const reader = { name: 'reader', division: 'planes', accesses: [read], needs: [] };
  const exchange = { name: 'exchange', division: 'planes', accesses: [], needs: [], isExchange: true };
  const setting = { haloed: ['field'], reduced: [], prepared: [], patched: [], isDistributed: true };
  const { actions } = plan([exchange, handover, reader], setting, { stale: ['field'], unreduced: [], uses: [] });
  const kinds = actions.map(({ kind }) => kind).filter((kind) => ['send', 'receive', 'run'].includes(kind));
  expect(kinds).toEqual(['run', 'send', 'receive', 'run']);
});
