import { expect, test } from 'vitest';
import { GAS_CONSTANT, loadCase } from '../src/index.ts';

const DENSITY = 500;
/** K: E/R, and where each reaction is to peak at 5 K/min. */
const ACTIVATION = 20_000;
const PEAK = 600;
const HEATING_RATE = 5 / 60;

/** K: where the heat of the reaction has its given value, 1000 kJ/kg. */
function referenceOf(kinetics) {
  const text = `&HEAD CHID='test' /\n&MESH IJK=3,3,3, XB=0,1,0,1,0,1 /\n&SPEC ID='ARGON' /
    &MATL ID='A', DENSITY=${DENSITY}, CONDUCTIVITY=0.2, SPECIFIC_HEAT=2, SPEC_ID='ARGON', NU_SPEC=1, HEAT_OF_REACTION=1000,
      E=${(ACTIVATION * GAS_CONSTANT) / 1000}, ${kinetics} /
    &SURF ID='S', MATL_ID='A', THICKNESS=0.01 /\n&VENT DB='ZMIN', SURF_ID='S' /`;
  const { surfaces } = loadCase(new TextEncoder().encode(text), 'test.fds').model;
  return surfaces.find(({ id }) => id === 'S').thermal.reactive.materials[0].reactions[0].referenceTemperature;
}

// At the peak of a first-order reaction, k = beta (E/(R T^2) + m/T).
const firstOrder = (exponent) =>
  (HEATING_RATE * (ACTIVATION / PEAK ** 2 + exponent / PEAK) * Math.exp(ACTIVATION / PEAK)) / PEAK ** exponent;

test.each([
  ['first order', `A=${firstOrder(0)}`, 0.2],
  ['a power of temperature', `A=${firstOrder(1)}, N_T=1`, 0.2],
  // At the peak of any order n, about n^(1/(1-n)) of the mass is left, so that n rho^(n-1) is nearly the first density to that power.
  ['second order', `A=${firstOrder(0) / DENSITY}, N_S=2`, 2],
])('the heat of a reaction of %s is known where it peaks', (_, kinetics, within) => {
  expect(Math.abs(referenceOf(kinetics) - PEAK)).toBeLessThan(within);
});
