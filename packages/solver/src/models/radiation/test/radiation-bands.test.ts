import { expect, test } from 'vitest';
import { shareAbove } from '../../../core/gas/planck.ts';
import { blackbody, Rig } from './radiation-rig.ts';

const CUBE = '&MESH IJK=3,4,4, XB=0,0.5,0,1,0,1 /\n&MESH IJK=3,4,4, XB=0.5,1,0,1,0,1 /';
const FIRE = "&REAC FUEL='PROPANE', SOOT_YIELD=0.02, CO_YIELD=0.01 /";
const radi = (rest) => `&RADI NUMBER_RADIATION_ANGLES=24, ANGLE_INCREMENT=1, TIME_STEP_INCREMENT=1, ${rest} /`;
const MODELS = ['WIDE_BAND_MODEL=T', 'WSGG_MODEL=T'];

test("Planck's law has its tabulated shares", () => {
  // The products of wavelength and temperature are in micrometre kelvins.
  expect([2898, 4107, 23220].map((product) => shareAbove(1e7 / product, 1000).toFixed(3))).toEqual(['0.250', '0.500', '0.990']);
  expect([shareAbove(0, 500), shareAbove(1e5, 100)]).toEqual([1, 0]);
});

test.each(MODELS)('with %s and a fixed coefficient, the bands add up to the grey field', (model) => {
  const walls =
    "&SURF ID='HOT', TMP_FRONT=700, EMISSIVITY=0.6 /\n&VENT PBX=0, SURF_ID='HOT' /\n&VENT PBX=1, SURF_ID='OPEN', TMP_EXTERIOR=300 /";
  const probes = [{ position: [0.7, 0.4, 0.4], orientation: [-1, 0, 0] }];
  const [grey, banded] = ['', model].map((spectrum) => {
    const rig = new Rig(`${CUBE}\n${walls}\n${radi(`KAPPA0=0.8, ${spectrum}`)}`, { probes });
    rig.setGas(([, , z]) => ({ temperature: 400 + 600 * z }));
    return rig.run(3);
  });
  for (const read of [(rig) => rig.gain(), (rig) => rig.heatInto('INERT'), (rig) => rig.radiation.incidentFlux(0)]) {
    expect(read(banded) / read(grey)).toBeCloseTo(1, 4);
  }
});

test.each(MODELS)('with %s, smoke loses what the walls gain', (model) => {
  const rig = new Rig(`${CUBE}\n${FIRE}\n${radi(model)}`);
  rig.setGas(([x, , z]) => (z > 0.5 ? { temperature: 700 + 500 * x, fractions: { PRODUCTS: 0.4 } } : {}));
  rig.run(12);
  expect(rig.gain()).toBeLessThan(-5000);
  expect(rig.heatInto() / -rig.gain()).toBeCloseTo(1, 4);
});

test.each(MODELS)('with %s, smoke is at rest between walls of its own temperature', (model) => {
  const rig = new Rig(`${CUBE}\n${FIRE}\n${radi(model)}\n&SURF ID='W', TMP_FRONT=726.85, DEFAULT=T /`);
  rig.setGas(() => ({ temperature: 1000, fractions: { PRODUCTS: 0.4 } }));
  for (const { intensity } of rig.run(15).cells()) expect(intensity / (4 * blackbody(1000))).toBeCloseTo(1, 4);
});

test('only the grey gases make a flame lose its radiative fraction', () => {
  const [bands, gases] = MODELS.map((model) => {
    const rig = new Rig(`${CUBE}\n${FIRE}\n${radi(model)}`);
    rig.setGas(([x, y]) => (x < 0.5 && y < 0.5 ? { temperature: 800, burningRate: 0.01, fractions: { PRODUCTS: 0.4 } } : {}));
    return rig.run(120, 0.3);
  });
  expect(bands.radiation.sourceCorrection).toBe(1);
  const released = 0.25 * 0.01 * gases.model.combustion.reactions[0].heatOfCombustion;
  expect(-gases.gain(([x, y]) => x < 0.5 && y < 0.5) / released).toBeCloseTo(0.3, 3);
});
