import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SOLITARY, Workspace } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { OwnerSort } from '../owner-sort.kernel.ts';

/** Several threads on one memory, for this one to play in turn. */
function threadsOf(planeCounts, threads) {
  const domain = { meshes: planeCounts.map((planes, index) => ({ index, rank: 0, shape: { cells: [2, 3, planes] } })) };
  const memory = createMemory();
  let prepared;
  return Array.from({ length: threads }, (_, thread) => {
    const lead = (work) => (thread === 0 ? (prepared = work()) : prepared);
    const workspace = new Workspace(domain, { ...SOLITARY, thread, threads, lead }, memory);
    return { workspace, sort: OwnerSort.forMeshes(workspace, domain.meshes)[0] };
  });
}

test('each thread gets just the particles of its own planes, in the order of the array', () => {
  const planeCounts = fc.array(fc.integer({ min: 1, max: 25 }), { minLength: 1, maxLength: 2 });
  const heights = fc.array(fc.nat(99), { maxLength: 80, size: 'max' });
  const property = fc.property(planeCounts, fc.integer({ min: 1, max: 18 }), heights, (planeCounts, count, heights) => {
    const threads = threadsOf(planeCounts, count);
    const { arena } = threads[0].workspace;
    const planes = heights.map((height) => height % planeCounts[0]);
    const address = arena.store('f64', planes);
    const list = arena.store('i32', Array(planes.length).fill(-1));
    for (const { sort } of threads) sort.sort(address, list, planes.length);
    for (const { workspace, sort } of threads) {
      const piece = workspace.pieces.find(({ mesh }) => mesh.index === 0);
      expect(sort.isOwner).toBe(piece !== undefined);
      if (!piece) continue;
      const visited = [];
      sort.forEachOwned(list, planes.length, (place) => visited.push(place));
      expect(visited).toEqual([...planes.keys()].filter((place) => planes[place] >= piece.first && planes[place] < piece.end));
    }
  });
  fc.assert(property, { seed: 8, numRuns: 30 });
});
