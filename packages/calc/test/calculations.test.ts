import { describe, expect, test } from 'vitest';
import { convert } from '../src/index.ts';
import * as calc from '../src/library.ts';

const ROOM = { length: 4, width: 3, height: 2.4, vents: [{ width: 0.8, height: 2 }] };
const WALL = { wallLayers: [{ conductivity: 0.16, density: 790, specificHeat: 0.9, thickness: 0.016 }] };
const HALL = { length: 10, width: 10, height: 8, diameter: 1 };
const FACTOR = 0.8 * 2 ** 1.5;

describe('worked examples', () => {
  test('GB/T 31593.6, C.3.2.5: filling', () => {
    const { flameTime, doorTime, temperature } = calc.smokeFilling({ ...HALL, growthConstant: 0.05, doorHeight: 2, time: 60 });
    expect([flameTime, doorTime, temperature]).toEqual([expect.closeTo(126, 0), expect.closeTo(142, 0), expect.closeTo(32.2, 1)]);
  });

  test('GB/T 31593.6, C.3.4.9 and C.3.5.9: the flame', () => {
    const steady = { ...HALL, heatReleaseRate: 300 };
    expect(calc.smokeRoofVent({ ...steady, ventArea: 2, inletArea: 4 }).flameHeight).toBeCloseTo(1.28, 2);
    expect(calc.smokeWallVent({ ...steady, ventWidth: 4, ventHeight: 5, ventSill: 1 }).flameHeight).toBeCloseTo(1.28, 2);
  });

  test('HAZARD I, A.9: fans in cfm', () => {
    expect([2000, 7000].map((cfm) => convert(cfm, 'cfm', 'm3/s'))).toEqual([expect.closeTo(0.94, 2), expect.closeTo(3.3, 1)]);
  });

  test('FPEtool 3.6.3: 37 % of the speed is 28 m/min', () => {
    expect(calc.egressTime({ people: 1, doorLeaves: 1, levelDistance: 28, mobility: 0.37 }).travelTime).toBeCloseTo(60, 0);
  });

  test('FPEtool 5.2.7: char doubles the heat of gasification of wood', () => {
    const fuel = { fuels: [{ area: 10, thickness: 0.02 }], fuelLoad: 10, heatOfGasification: 1800 };
    const { workingHeatOfGasification } = calc.fireSimulator({ ...ROOM, ...WALL, ...fuel, fire: 10, duration: 10 });
    expect(Math.abs(workingHeatOfGasification / 3600 - 1)).toBeLessThan(0.1);
  });
});

test.each([
  ['atriumTemperature', { heatReleaseRate: 1000, height: 8 }, 'temperatureRise', 220 / (1 + (39.8 * 32) / 100)],
  ['buoyantHead', { temperature: 326.85, ambientTemperature: 26.85, depth: 2 }, 'pressure', (353 / 600) * 9.81 * 2],
  ['ceilingJetTemperature', { heatReleaseRate: 2000, height: 4, radius: 8, position: 'corner' }, 'temperature', 21 + 681 / 4],
  ['ceilingPlumeTemperature', { heatReleaseRate: 1000, height: 8 }, 'temperature', 21 + 2220 / 32],
  ['flashover', ROOM, 'heatReleaseRate', 7.8 * (57.6 - 1.6) + 378 * FACTOR],
  ['ventilationLimit', { vents: ROOM.vents }, 'heatReleaseRate', 1500 * FACTOR],
  ['fireSeverity', { ...ROOM, fuelMass: 300 }, 'equivalentTime', 300 / Math.sqrt(1.6 * 56)],
  ['plumeFillingRate', { heatReleaseRate: 2000, height: 8, radiativeFraction: 0.5 }, 'volumeFlow', 2.6 + 0.605 * 32],
  ['flameSpread', { spreadParameter: 10, thermalInertia: 0.5, ignitionTemperature: 300, surfaceTemperature: 200 }, 'speed', 2],
  ['radiantIgnition', { distance: 0.14, item: 'normal' }, 'heatReleaseRate', 300],
  ['smokeFlow', { area: 0.1, temperature: 326.85, ambientTemperature: 26.85, depth: 1 }, 'volumeFlow', 0.08 * Math.sqrt(19.62)],
  ['ventFlow', { width: 1, height: 2, temperature: 2126.85, ambientTemperature: 26.85 }, 'neutralPlane', 2 / 3],
  ['doorForce', { width: 1, height: 2, windSpeed: 10, outsideTemperature: 21 }, 'latchForce', (40 * 353) / 294.15],
])('%s follows its equation', (name, input, key, expected) => expect(calc[name](input)[key] / expected).toBeCloseTo(1, 4));

test('a link in a steady jet reaches its rating at the time of its exponential', () => {
  const [rise, speed] = [(5.38 * (1000 / 2) ** (2 / 3)) / 3, (0.2 * 10 * Math.sqrt(3)) / 2 ** (5 / 6)];
  const { activationTime } = calc.detectorResponse({ fire: 1000, height: 3, radius: 2, responseTimeIndex: 100, activationTemperature: 71 });
  expect(activationTime / ((-100 / Math.sqrt(speed)) * Math.log(1 - 50 / rise))).toBeCloseTo(1, 2);
});

test('a room that loses all its heat fills as the closed form has it', () => {
  const { history } = calc.aset({ length: 10, width: 10, height: 5, fire: 100, heatLossFraction: 0.9999, duration: 120 });
  const exact = (((2 / 3) * 0.076 * Math.cbrt(65) * 120) / (100 * (353 / 294.15)) + 5 ** (-2 / 3)) ** -1.5;
  expect(history.at(-1).interfaceHeight / exact).toBeCloseTo(1, 2);
});

test('a fan takes what the plume brings', () => {
  const { massFlow, temperature, interfaceHeight } = calc.smokeExhaust({ ...HALL, heatReleaseRate: 300, volumeFlow: 4 });
  expect(massFlow).toBeCloseTo((4 * 353) / (temperature + 273.15), 5);
  expect(massFlow).toBeCloseTo(0.076 * Math.cbrt(0.667 * 300) * interfaceHeight ** (5 / 3), 5);
});

test("in the fire simulator's steady state the convected heat goes to the surfaces and out of the door", () => {
  const { temperature, ventFlow, heatLoss } = calc.fireSimulator({ ...ROOM, ...WALL, fire: 300, duration: 240 }).history.at(-1);
  expect((heatLoss + 1.005 * ventFlow * (temperature - 21)) / (0.65 * 300)).toBeCloseTo(1, 1);
});

test('bad input is refused by name, and input beyond the range gets a warning', () => {
  expect(() => calc.flashover({ ...ROOM, height: -1, colour: 2 })).toThrow(/colour is not an input; height must be above 0 m/);
  expect(calc.flashover(ROOM).warnings).toEqual([]);
  expect(calc.flashover({ ...ROOM, length: 10 }).warnings).toEqual([expect.stringContaining('16 m2')]);
});
