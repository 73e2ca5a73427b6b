import { expect, test } from 'vitest';
import { SOLITARY, Workspace } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { Exchange, Reduction, SharedArrays } from '../src/index.ts';

const memory = createMemory();
const { arena, compiler } = new Workspace({ meshes: [] }, SOLITARY, memory);

class NotYet extends Error {}

/** Each rank has one mesh of a ring. It takes a value from the mesh before, adds to a sum, and shares an array of its own length. */
function member(rank, ranks, queues, { arrayBytes, isClose }) {
  const queue = (from, to) => queues.get(`${from} ${to}`) ?? queues.set(`${from} ${to}`, []).get(`${from} ${to}`);
  const counts = { rounds: 0, messages: 0 };
  // A rank that must wait starts its `receive` again later, and then skips the calls that it has made.
  let made = 0;
  let call = 0;
  const once =
    (work) =>
    (...given) => {
      if (call++ < made) return;
      work(...given);
      made++;
    };
  const send = once((outgoing) => {
    for (const { rank: to, bytes } of outgoing) queue(rank, to).push(bytes.slice());
    counts.messages += outgoing.length;
  });
  const receive = once((sources, into) => {
    if (sources.some((source) => queue(source, rank).length < sources.filter((other) => other === source).length)) throw new NotYet();
    sources.forEach((source, place) => {
      expect(queue(source, rank)[0].length).toBe(into[place].length);
      into[place].set(queue(source, rank).shift());
    });
    counts.rounds++;
  });
  const meshes = Array.from({ length: ranks }, (_, index) => ({ index, rank: index, shape: { cells: [1, 1, 1] } }));
  const team = { ...SOLITARY, rank, ranks, isClose, send, receive };
  const workspace = Object.assign(new Workspace({ meshes }, team, memory), { arena, compiler });
  const values = arena.store('f64', [NaN, NaN]);
  const lists = { count: 1, arity: 1, sources: arena.store('i32', [0]), targets: arena.store('i32', [1]), weights: 0 };
  const communication = [rank, rank + ranks - 1].map((from) => ({ ...lists, sourceMesh: from % ranks, targetMesh: (from + 1) % ranks }));
  const sum = new Reduction(workspace, 'sum', ['sum']);
  const arrays = meshes.map(({ index }) => ({ address: arena.allocate('u8', arrayBytes + 16), bytes: arrayBytes + (index % 11) }));
  const arrayOf = (mesh) => arena.view('u8', arrays[mesh].address, arrays[mesh].bytes);
  const shared = new SharedArrays(workspace, 'arrays', (mesh) => arrays[mesh]);
  const exchange = new Exchange(workspace, [{ communication, element: 'f64', source: () => values }], [sum, shared]);
  return {
    counts,
    start(time) {
      arena.view('f64', values, 1)[0] = rank + time;
      sum.rows(meshes[rank])[0] = rank + time;
      arrayOf(rank).fill(rank + time);
      made = call = 0;
      exchange.start();
    },
    finishes() {
      call = 1;
      try {
        exchange.finish();
        return true;
      } catch (error) {
        if (error instanceof NotYet) return false;
        throw error;
      }
    },
    check(time) {
      expect(arena.view('f64', values, 2)[1]).toBe(((rank + ranks - 1) % ranks) + time);
      expect(sum.result[0]).toBe((ranks * (ranks - 1)) / 2 + ranks * time);
      expect(meshes.filter(({ index }) => arrayOf(index).some((byte) => byte !== index + time))).toEqual([]);
    },
  };
}

test.each([
  { name: 'straight', ranks: 2, rounds: 1, messages: 1 },
  { name: 'straight', ranks: 4, rounds: 1, messages: 3 },
  { name: 'straight through memory', ranks: 7, isClose: true, rounds: 1, messages: 6 },
  { name: 'through a hub', ranks: 16, rounds: 1, messages: 3 },
  { name: 'through three hubs', ranks: 7, arrayBytes: 25_000, rounds: 1, messages: 4 },
  { name: 'in two hops', ranks: 37, rounds: 2, messages: 12 },
])('$ranks ranks share a halo, a sum and arrays $name, each with the same load', ({ ranks, rounds, messages, arrayBytes = 0, isClose }) => {
  const queues = new Map();
  const members = Array.from({ length: ranks }, (_, rank) => member(rank, ranks, queues, { arrayBytes, isClose }));
  const calls = rounds > 1 ? 2 : ranks;
  for (let time = 1; time <= calls; time++) {
    for (const { start } of members) start(time);
    let waiting = members;
    for (let pass = 0; pass < 3; pass++) waiting = waiting.filter(({ finishes }) => !finishes());
    expect(waiting).toEqual([]);
    for (const { check } of members) check(time);
  }
  expect([...queues.values()].flat()).toEqual([]);
  for (const { counts } of members) expect(counts).toEqual({ rounds: rounds * calls, messages: members[0].counts.messages });
  expect(members[0].counts.messages / calls).toBeLessThanOrEqual(messages);
});
