import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LinearSystem } from '../src/index.ts';

function systemOf(rows) {
  const system = new LinearSystem(rows.length);
  system.matrix.set(rows.flat());
  return system;
}

const product = (rows, vector) => Float64Array.from(rows, (row) => row.reduce((sum, entry, column) => sum + entry * vector[column], 0));

test('a system with zeros on its diagonal is solved, for one right-hand side after another', () => {
  const system = systemOf([
    [0, 2, 0],
    [0, 0, 4],
    [1, 1, 0],
  ]);
  expect(system.factor()).toBe(true);
  const values = Float64Array.of(4, 12, 3);
  system.solve(values);
  expect([...values]).toEqual([1, 2, 3]);
  system.solve(values);
  expect([...values]).toEqual([2.5, 0.5, 0.5]);
});

test('sparse systems are solved whatever the order of their rows', () => {
  const entry = fc.oneof({ arbitrary: fc.constant(0), weight: 3 }, { arbitrary: fc.integer({ min: -9, max: 9 }), weight: 1 });
  const problem = fc.integer({ min: 1, max: 12 }).chain((size) => {
    const listOf = (item) => fc.array(item, { minLength: size, maxLength: size });
    const order = fc.shuffledSubarray([...Array(size).keys()], { minLength: size });
    return fc.tuple(listOf(listOf(entry)), order, listOf(fc.integer({ min: -99, max: 99 })));
  });
  const property = fc.property(problem, ([entries, order, exact]) => {
    // A diagonal that outweighs the rest of its row keeps the matrix regular.
    const dominant = entries.map((row, diagonal) => row.with(diagonal, 1 + row.reduce((sum, each) => sum + Math.abs(each), 0)));
    const rows = order.map((row) => dominant[row]);
    const system = systemOf(rows);
    const values = product(rows, exact);
    expect(system.factor()).toBe(true);
    system.solve(values);
    expect(Math.max(...exact.map((value, row) => Math.abs(values[row] - value)))).toBeLessThan(1e-10);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ['equal rows', [1, 2, 1, 2]],
  ['an empty row', [1, 2, 0, 0]],
  ['an empty column', [0, 2, 0, 1]],
  ['NaN on the diagonal', [NaN, 1, 1, 1]],
  ['NaN below the diagonal', [1, 0, NaN, 1]],
  ['NaN above the diagonal', [1, NaN, 0, 1]],
  ['an infinite pivot', [Infinity, 0, 0, 1]],
])('a matrix with %s is refused', (_, entries) => {
  expect(systemOf([entries.slice(0, 2), entries.slice(2)]).factor()).toBe(false);
});
