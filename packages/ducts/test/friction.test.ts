import { expect, test } from 'vitest';
import { frictionFactor } from '../src/index.ts';

function colebrook(reynolds, roughness) {
  let inverseRoot = 7;
  for (let iteration = 0; iteration < 50; iteration++) inverseRoot = -2 * Math.log10(roughness / 3.7 + (2.51 * inverseRoot) / reynolds);
  return inverseRoot ** -2;
}

test.each([1, 499, 501, 1500])('laminar flow at Re = %d has 64/Re, however rough the duct', (reynolds) => {
  for (const roughness of [0, 0.05]) expect((frictionFactor(reynolds, roughness) * reynolds) / 64).toBeCloseTo(1, 4);
});

test.each([0, 1e-5, 1e-3, 0.05])("turbulent flow at a relative roughness of %d is within 3 % of Colebrook's law", (roughness) => {
  for (const reynolds of [1e4, 1e5, 1e6, 1e8]) {
    expect(Math.abs(frictionFactor(reynolds, roughness) / colebrook(reynolds, roughness) - 1)).toBeLessThan(0.03);
  }
});

test.each([0, 0.05])('the loss f Re^2 rises with no jump through the transition, at a relative roughness of %d', (roughness) => {
  const lossAt = (reynolds) => frictionFactor(reynolds, roughness) * reynolds ** 2;
  for (let reynolds = 100; reynolds < 1e5; reynolds *= 1.02) {
    const growth = lossAt(1.02 * reynolds) / lossAt(reynolds);
    expect(growth).toBeGreaterThan(1.019);
    expect(growth).toBeLessThan(1.15);
  }
});
