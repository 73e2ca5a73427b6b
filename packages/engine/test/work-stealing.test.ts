import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SOLITARY, Workspace } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { WorkStealing } from '../src/schedule/work-stealing.ts';

/** The queues of several threads on one memory, for this one thread to play in turn. */
function queuesOf(sizes, threads) {
  const domain = { meshes: sizes.map((cells, index) => ({ index, rank: 0, shape: { cells } })) };
  const memory = createMemory();
  let allocated;
  return Array.from({ length: threads }, (_, thread) => {
    const lead = (work) => (thread === 0 ? (allocated = work()) : allocated);
    return new WorkStealing(new Workspace(domain, { ...SOLITARY, thread, threads, lead }, memory));
  });
}

/** Each thread stalls in one of its chunks while the next does all that it can. Returns the chunks of each. */
function play(queues, stalls) {
  const chunks = queues.map(() => []);
  const run = (thread) => {
    let isDue = thread + 1 < queues.length;
    const letNextRun = () => {
      if (!isDue) return;
      isDue = false;
      run(thread + 1);
    };
    queues[thread].run((chunk) => {
      if (chunks[thread].push(chunk) > stalls[thread]) letNextRun();
    });
    letNextRun();
  };
  run(0);
  return chunks;
}

const planesOf = (chunks) =>
  chunks.flatMap(({ mesh, first, end }) => Array.from({ length: end - first }, (_, plane) => `${mesh.index} ${first + plane}`));

test('every plane is done once, and a chunk continues only the one before it on its thread', () => {
  const size = fc.tuple(fc.integer({ min: 1, max: 60 }), fc.integer({ min: 1, max: 60 }), fc.integer({ min: 1, max: 700 }));
  const stalls = fc.array(fc.nat(30), { minLength: 1, maxLength: 5 });
  const property = fc.property(fc.array(size, { minLength: 1, maxLength: 4 }), stalls, (sizes, stalled) => {
    const queues = queuesOf(sizes, stalled.length);
    const all = planesOf(sizes.map((cells, index) => ({ mesh: { index }, first: 0, end: cells[2] })));
    for (const chunks of [play(queues, stalled), play(queues, stalled.toReversed())]) {
      expect(planesOf(chunks.flat()).sort()).toEqual(all.toSorted());
      const follows = (chunk, before) => before?.mesh === chunk.mesh && before.end === chunk.first;
      expect(chunks.flatMap((own) => own.filter((chunk, number) => chunk.continues && !follows(chunk, own[number - 1])))).toEqual([]);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 30 });
});

test('a thread that stalls keeps only the plane that it has begun', () => {
  const chunks = play(queuesOf([[40, 40, 20]], 2), [0, 0]);
  expect(chunks.map((own) => planesOf(own).length)).toEqual([1, 19]);
});
