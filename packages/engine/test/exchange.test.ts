import { expect, test } from 'vitest';
import { SOLITARY, Workspace } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { Exchange, Reduction, SharedArrays } from '../src/index.ts';

const memory = createMemory();
const { arena, compiler } = new Workspace({ meshes: [] }, SOLITARY, memory);

/** Each rank has one mesh of a ring. It takes a value from the mesh before, adds to a sum, and shares an array of its own length. */
function member(rank, ranks, post) {
  const team = {
    ...SOLITARY,
    rank,
    ranks,
    rounds: 0,
    send(outgoing) {
      for (const { rank: to, bytes } of outgoing) post.set(`${team.rounds} ${rank} ${to}`, bytes.slice());
      expect(new Set(outgoing.map((message) => message.rank)).size).toBe(outgoing.length);
    },
    receive(sources, into) {
      sources.forEach((source, place) => into[place].set(post.get(`${team.rounds} ${source} ${rank}`) ?? []));
      team.rounds++;
    },
    exchange(outgoing, sources, into) {
      team.send(outgoing);
      team.receive(sources, into);
    },
  };
  const meshes = Array.from({ length: ranks }, (_, index) => ({ index, rank: index, shape: { cells: [1, 1, 1] } }));
  const workspace = Object.assign(new Workspace({ meshes }, team, memory), { arena, compiler });
  const values = arena.store('f64', [rank + 0.5, NaN]);
  const lists = { count: 1, arity: 1, sources: arena.store('i32', [0]), targets: arena.store('i32', [1]), weights: 0 };
  const communication = [rank, rank + ranks - 1].map((from) => ({ ...lists, sourceMesh: from % ranks, targetMesh: (from + 1) % ranks }));
  const sum = new Reduction(workspace, 'sum', ['sum']);
  sum.rows(meshes[rank])[0] = rank + 1;
  const arrays = meshes.map(({ index }) => ({ address: arena.allocate('u8', 16), bytes: index % 11 }));
  const arrayOf = (mesh) => arena.view('u8', arrays[mesh].address, arrays[mesh].bytes);
  arrayOf(rank).fill(rank);
  const shared = new SharedArrays(workspace, 'arrays', (mesh) => arrays[mesh]);
  const exchange = new Exchange(workspace, [{ communication, element: 'f64', source: () => values }], [sum, shared]);
  return () => {
    team.rounds = 0;
    exchange.run();
    const copies = meshes.map(({ index }) => [...arrayOf(index)]);
    return { rounds: team.rounds, ghost: arena.view('f64', values, 2)[1], sum: sum.result[0], copies };
  };
}

test.each([
  [2, 1],
  [16, 1],
  [37, 2],
])('among %i ranks, a halo, a sum and shared arrays take %i round with one message to a rank in each', (ranks, rounds) => {
  const post = new Map();
  const members = Array.from({ length: ranks }, (_, rank) => member(rank, ranks, post));
  // Each pass over the ranks gets all of them one round further.
  for (let round = 0; round < rounds; round++) for (const play of members) play();
  const copies = members.map((_, mesh) => Array(mesh % 11).fill(mesh));
  members.forEach((play, rank) =>
    expect(play()).toEqual({ rounds, ghost: ((rank + ranks - 1) % ranks) + 0.5, sum: (ranks * (ranks + 1)) / 2, copies }),
  );
});
