import { expect, test } from 'vitest';
import { mieEfficiencies } from '../mie.ts';

test("a small sphere absorbs and scatters by Rayleigh's law", () => {
  const [size, n, k] = [0.02, 1.33, 0.1];
  const [real, imaginary] = [n * n - k * k, 2 * n * k];
  const below = (real + 2) ** 2 + imaginary ** 2;
  const { absorption, scattering } = mieEfficiencies(size, [n, k]);
  expect(absorption / ((12 * size * imaginary) / below)).toBeCloseTo(1, 2);
  expect(scattering / (((8 / 3) * size ** 4 * ((real - 1) ** 2 + imaginary ** 2)) / below)).toBeCloseTo(1, 2);
});

test('a large opaque sphere of water absorbs what its surface does not reflect, and a clear one nothing', () => {
  // Fresnel's reflectance of a sphere with an index of 1.33 is 0.066.
  expect(mieEfficiencies(5000, [1.33, 0.01]).absorption).toBeCloseTo(0.934, 1.5);
  expect(mieEfficiencies(20, [1.33, 0]).absorption).toBeCloseTo(0, 10);
});
