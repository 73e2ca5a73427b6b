import { expect, test } from 'vitest';
import { absorptionTerms } from '../absorption.ts';
import { Rig } from './radiation-rig.ts';

function absorptionOf(input, temperature, fractions) {
  const rig = new Rig(`&MESH IJK=3,3,3, XB=0,1,0,1,0,1 /\n${input}`);
  rig.setGas(() => ({ temperature, fractions }));
  return { value: rig.cells()[0].absorption, model: rig.model };
}

const NITROGEN = `&SPEC ID='NITROGEN', BACKGROUND=T /`;
const FIRE = `&REAC FUEL='PROPANE', SOOT_YIELD=0.02, CO_YIELD=0.01 /`;

// The last column is FDS 6.9.1's ABSORPTION COEFFICIENT (1/m) in a cell with that state.
test.each([
  ['', 293.15, {}, 0.1087],
  [FIRE, 400, { PRODUCTS: 0.03 }, 0.1848],
  [FIRE, 800, { PRODUCTS: 0.3 }, 0.6189],
  [FIRE, 1600, { PRODUCTS: 0.95 }, 0.8607],
  [FIRE, 1100, { PRODUCTS: 0.6, PROPANE: 0.1 }, 1.131],
  [`&REAC FUEL='METHANE' /`, 700, { PRODUCTS: 0.4, METHANE: 0.05 }, 0.8775],
  [`&REAC FUEL='METHANE' /`, 1250, { PRODUCTS: 0.5 }, 0.5535],
  [`&REAC FUEL='N-HEPTANE', SOOT_YIELD=0.1 /\n&MISC P_INF=60000. /`, 900, { PRODUCTS: 0.5 }, 1.187],
  [`&SPEC ID='WATER VAPOR' /`, 350, { 'WATER VAPOR': 0.1 }, 0.6029],
  [`&SPEC ID='HELIUM', BACKGROUND=T /\n&SPEC ID='CARBON DIOXIDE' /`, 600, { 'CARBON DIOXIDE': 0.2 }, 0.2095],
  [`&REAC FUEL='METHANE' /\n&SPEC ID='WATER VAPOR' /`, 500, { PRODUCTS: 0.2, 'WATER VAPOR': 0.03 }, 0.6068],
])('absorption follows FDS: %s at %f K with %o', (input, temperature, fractions, expected) => {
  expect(Math.abs(absorptionOf(input, temperature, fractions).value / expected - 1)).toBeLessThan(0.04);
});

test.each([1e-4, 0.003, 0.04, 0.37, 1])('the table follows the fits at a mass fraction of %f', (fraction) => {
  const { value, model } = absorptionOf(FIRE, 1045, { PRODUCTS: fraction });
  const products = model.gases.tracked.findIndex(({ id }) => id === 'PRODUCTS');
  const terms = absorptionTerms(model);
  const exact = terms.reduce((total, { curves, weights }) => total + curves(1045)(fraction * weights[products]), 0);
  expect(terms).toHaveLength(2);
  expect(value / exact).toBeCloseTo(1, 2);
});

test('a transparent gas absorbs nothing, and KAPPA0 overrides the gas', () => {
  expect(absorptionOf(`${NITROGEN}\n&SPEC ID='HELIUM' /`, 500, { HELIUM: 0.5 }).value).toBe(0);
  expect(absorptionOf(`${FIRE}\n&RADI KAPPA0=2.5 /`, 500, { PRODUCTS: 0.5 }).value).toBe(2.5);
});

test('states beyond the table take its edge', () => {
  const at = (temperature, fraction) => absorptionOf(FIRE, temperature, { PRODUCTS: fraction }).value;
  expect(at(100, -0.01)).toBe(at(280, 0));
  expect(at(4000, 1.01)).toBe(at(2480, 1));
});
