import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Pipeline } from '../src/index.ts';

const clean = (masses) => new Pipeline(masses.map((mass) => ({ mass, amounts: [0] })));
const contents = (pipeline) => pipeline.masses.reduce((total, mass, cell) => total + mass * pipeline.at(cell)[0], 0);

test('whole cells of gas move on unmixed, either way, and each amount apart', () => {
  const pipeline = new Pipeline([1, 2, 3, 4].map((amount) => ({ mass: 0.5, amounts: [amount, 10 * amount] })));
  pipeline.push(1, [7, 70]);
  expect([...pipeline.amounts]).toEqual([7, 70, 7, 70, 1, 10, 2, 20]);
  pipeline.push(-0.5, [9, 90]);
  expect([...pipeline.amounts]).toEqual([7, 70, 1, 10, 2, 20, 9, 90]);
  pipeline.push(0, [5, 50]);
  expect(pipeline.at(3)).toEqual([9, 90]);
});

test('in small pushes the cells fill as stirred tanks in series do', () => {
  const pipeline = clean([1, 1, 1]);
  for (let push = 0; push < 2000; push++) pipeline.push(0.001, [1]);
  [1, 3, 5].forEach((series, cell) => expect(pipeline.at(cell)[0]).toBeCloseTo(1 - series * Math.exp(-2), 3));
});

test('a push of any size flushes it', () => {
  const pipeline = clean([1, 3, 2, 5]);
  pipeline.push(-1e12, [1]);
  for (const amount of pipeline.amounts) expect(amount).toBeCloseTo(1, 6);
});

test('it holds what has entered less what has left, and no amount leaves its bounds', () => {
  const share = fc.nat(100).map((percent) => percent / 100);
  const masses = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 8 });
  const pushes = fc.array(fc.tuple(fc.integer({ min: -300, max: 300 }), share), { maxLength: 12 });
  const property = fc.property(masses, pushes, (cells, list) => {
    const pipeline = clean(cells);
    for (const [percent, entering] of list) {
      const mass = percent / 100;
      const expected = contents(pipeline) + Math.abs(mass) * (entering - pipeline.at(mass > 0 ? cells.length - 1 : 0)[0]);
      pipeline.push(mass, [entering]);
      // What leaves is known only while the last cell is not emptied.
      if (Math.abs(mass) <= Math.min(...cells)) expect(contents(pipeline)).toBeCloseTo(expected, 12);
      expect(pipeline.amounts.every((amount) => amount > -1e-15 && amount < 1 + 1e-15)).toBe(true);
    }
  });
  fc.assert(property, { seed: 2 });
});
