import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMemory } from '@firemesh/kernel';
import { bandsOf, SOLITARY, Workspace } from '../src/index.ts';

const memory = createMemory();

function workspaceOf(sizes, threads) {
  const meshes = sizes.map((cells, index) => ({ index, rank: 0, shape: { cells } }));
  return new Workspace({ meshes }, { ...SOLITARY, threads }, memory);
}

const tilesByThread = (workspace) => Array.from({ length: workspace.team.threads }, (_, thread) => workspace.tilesOf(thread));

function cellsOf({ mesh: { shape }, band, first, end }) {
  const { rows } = bandsOf(shape);
  return shape.cells[0] * Math.min(rows, shape.cells[1] - band * rows) * (end - first);
}

test.each([
  [256, 256, 16],
  [400, 300, 10],
  [1000, 120, 24],
  [333, 517, 7],
])('each of 64 threads has nearly an even share of one mesh of %i by %i by %i cells', (...cells) => {
  const workspace = workspaceOf([cells], 64);
  const even = (cells[0] * cells[1] * cells[2]) / 64;
  const shares = tilesByThread(workspace).map((tiles) => tiles.reduce((total, tile) => total + cellsOf(tile), 0) / even);
  expect(workspace.isTiled).toBe(true);
  expect(Math.min(...shares)).toBeGreaterThan(0.7);
  expect(Math.max(...shares)).toBeLessThan(1.3);
});

test('threads keep to whole planes where they have enough of them', () => {
  expect(workspaceOf([[256, 256, 16]], 4).isTiled).toBe(false);
  expect(workspaceOf(Array(64).fill([32, 32, 16]), 64).isTiled).toBe(false);
  expect(bandsOf({ cells: [4000, 1, 20] }).count).toBe(1);
});

test('every band of every plane is in one tile', () => {
  const size = fc.tuple(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 20 }));
  const property = fc.property(fc.array(size, { minLength: 1, maxLength: 3 }), fc.integer({ min: 1, max: 70 }), (sizes, threads) => {
    const tiles = tilesByThread(workspaceOf(sizes, threads)).flat();
    const strips = tiles.flatMap(({ mesh, band, first, end }) =>
      Array.from({ length: end - first }, (_, plane) => `${mesh.index} ${band} ${first + plane}`),
    );
    expect(new Set(strips).size).toBe(strips.length);
    expect(tiles.reduce((total, tile) => total + cellsOf(tile), 0)).toBe(sizes.reduce((total, [x, y, z]) => total + x * y * z, 0));
  });
  fc.assert(property, { seed: 8, numRuns: 50 });
});
