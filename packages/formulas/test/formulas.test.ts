import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  adiabaticSurfaceTemperature,
  beadCoefficient,
  beadDiameter,
  doseRate,
  emission,
  obscuration,
  relax,
  saturationFraction,
  twoLayers,
  visibility,
} from '../src/index.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const holds = (...property) => fc.assert(fc.property(...property), { seed: 7 });
const CLEAN = { oxygen: 0.209, carbonDioxide: 0, carbonMonoxide: 0, hydrogenCyanide: 0, nitrogenOxides: 0, irritantRate: 0 };

test('the adiabatic surface temperature balances radiation and convection', () => {
  holds(between(0.01, 1), between(100, 5e5), between(0, 500), between(250, 2500), (emissivity, incident, coefficient, gas) => {
    const temperature = adiabaticSurfaceTemperature(emissivity, incident, coefficient, gas);
    const imbalance = emissivity * (incident - emission(temperature)) + coefficient * (gas - temperature);
    expect(Math.abs(imbalance)).toBeLessThan(1e-9 * (incident + coefficient * gas));
  });
  expect(adiabaticSurfaceTemperature(0, 1e4, 0, 400)).toBeCloseTo(400, 3);
});

test('a column of two layers gives them back', () => {
  const cells = fc.integer({ min: 1, max: 20 });
  holds(cells, cells, between(270, 400), between(1, 900), (below, above, lower, rise) => {
    const temperatures = [...Array(below).fill(lower), ...Array(above).fill(lower + rise)];
    const layers = twoLayers(
      temperatures.map(() => 0.1),
      temperatures,
    );
    expect(layers.height).toBeCloseTo(0.1 * below, 9);
    expect(layers.upperTemperature).toBeCloseTo(lower + rise, 6);
  });
});

test("the layer height is the guide's formula, and a uniform column is all lower layer", () => {
  const temperatures = [293, 295, 330, 420, 500];
  const [first, second] = [1, -1].map((power) => temperatures.reduce((sum, value) => sum + 0.2 * value ** power, 0));
  const expected = (293 * (first * second - 1)) / (first + second * 293 ** 2 - 2 * 293);
  expect(twoLayers(Array(5).fill(0.2), temperatures).height).toBeCloseTo(expected, 10);
  expect(twoLayers([1, 1], [300, 300])).toEqual({ height: 2, upperTemperature: 300, lowerTemperature: 300 });
});

test("doses follow Purser's equations", () => {
  const perMinute = (air, activity) => 60 * doseRate({ ...CLEAN, ...air }, activity);
  expect(perMinute({})).toBe(0);
  expect(perMinute({ carbonMonoxide: 1e-3 }) / (2.764e-5 * 1000 ** 1.036)).toBeCloseTo(1, 3);
  expect(perMinute({ carbonMonoxide: 1e-3 }, 3) / perMinute({ carbonMonoxide: 1e-3 })).toBeCloseTo(3, 4);
  expect(perMinute({ oxygen: 0.1 })).toBeCloseTo(1 / Math.exp(8.13 - 0.54 * 10.9), 12);
  expect(perMinute({ hydrogenCyanide: 150e-6, nitrogenOxides: 21e-6 })).toBeCloseTo((Math.E ** 3 - 1) / 220 + 21 / 1500, 12);
  expect(perMinute({ irritantRate: 0.01, carbonDioxide: 0.05 })).toBeCloseTo((0.01 * Math.exp(0.1903 * 5 + 2.0004)) / 7.1, 12);
});

test('relaxation does not depend on how the time is cut', () => {
  holds(between(0, 50), between(0, 50), between(1e-3, 100), (first, second, timeConstant) => {
    const inTwo = relax(relax(20, 300, timeConstant, first), 300, timeConstant, second);
    expect(inTwo).toBeCloseTo(300 - 280 * Math.exp(-(first + second) / timeConstant), 9);
  });
  expect(relax(20, 300, Infinity, 1)).toBe(20);
});

test('a bead of the found diameter has its rated time constant at 20 m/s', () => {
  const air = { density: 1.2, viscosity: 1.8e-5, conductivity: 0.026 };
  holds(between(0.01, 100), (timeConstant) => {
    const diameter = beadDiameter({ timeConstant, heatCapacity: 4e6 }, air);
    expect((4e6 * diameter) / 6 / beadCoefficient(air, diameter, 20) / timeConstant).toBeCloseTo(1, 9);
  });
});

test('light and vapour', () => {
  expect([0, 0.05, 1.5].map((extinction) => visibility(extinction, 3, 30))).toEqual([30, 30, 2]);
  expect(obscuration(Math.LN2)).toBeCloseTo(50, 10);
  // The steam tables give 2339 Pa at 20 C.
  expect((saturationFraction(293.15, 101325) * 101325) / 2339).toBeCloseTo(1, 1);
  expect(saturationFraction(400, 101325)).toBe(1);
});
