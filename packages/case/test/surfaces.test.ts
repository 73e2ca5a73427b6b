import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellWidths } from '../src/surfaces/layers.ts';
import { messagesOf, modelOf } from './load.ts';

const OTHERS = [
  "&REAC FUEL='METHANE', HEAT_OF_COMBUSTION=50000 /",
  "&SPEC ID='ARGON' /",
  "&RAMP ID='r', T=0, F=1 /\n&RAMP ID='r', T=100, F=3 /",
  "&MATL ID='GYPSUM', CONDUCTIVITY=0.17, SPECIFIC_HEAT=1.09, DENSITY=930 /",
  "&MATL ID='HEAVY', CONDUCTIVITY_RAMP='r', SPECIFIC_HEAT=2, DENSITY=2790, EMISSIVITY=0.5 /",
];
const surfaceOf = (rest) => modelOf(`&SURF ID='A', ${rest} /`, ...OTHERS).surfaces[1];
const TANH = { kind: 'tanh', timeConstant: 1 };

test.each([
  ['TMP_FRONT=100', { thermal: { kind: 'temperature', temperature: { value: 373.15, ramp: TANH } }, emissivity: 0.9 }],
  ['ADIABATIC=T', { thermal: { kind: 'netFlux', flux: { value: 0 } }, emissivity: 1 }],
  ['CONVECTIVE_HEAT_FLUX=5, TAU_Q=0', { thermal: { kind: 'convectiveFlux', flux: { value: 5000, ramp: { kind: 'constant' } } } }],
  ['HRRPUA=500, TAU_Q=-90', { flow: { fluxes: [{ value: 0 }, { value: 0.01, ramp: { kind: 'square', timeConstant: 90 } }, {}, {}] } }],
  [
    "MLRPUA=1, SPEC_ID='ARGON','METHANE', MASS_FRACTION=.75,.25",
    { flow: { fluxes: [{}, { value: 0.25 }, { value: 0 }, { value: 0.75 }] } },
  ],
  ['MLRPUA=1, MASS_FRACTION=.25', { flow: { fluxes: [{ value: 0.75 }, { value: 0.25 }, { value: 0 }, { value: 0 }] } }],
  ['HRRPUA=500, MASS_FRACTION=.5', { flow: { fluxes: [{ value: 0.01 }, { value: 0.01 }, { value: 0 }, { value: 0 }] } }],
  ["SPEC_ID='ARGON', MASS_FLUX=2, RAMP_MF='r'", { flow: { fluxes: [{ value: 0 }, {}, {}, { value: 2, ramp: { kind: 'table' } }] } }],
  ["VEL=-1, SPEC_ID='ARGON', MASS_FRACTION=.25", { flow: { kind: 'velocity', massFractions: [{ value: 0.75 }, {}, {}, { value: 0.25 }] } }],
  ['VOLUME_FLOW=2, VEL_T(2)=3', { flow: { kind: 'volumeFlow', rate: { value: 2, ramp: TANH } }, tangentialVelocity: { value: [0, 3] } }],
  ["FREE_SLIP=T, COLOR='BLUE', TRANSPARENCY=0.5", { slip: 'free', colour: [0, 0, 1, 0.5] }],
  [
    "MATL_ID='GYPSUM', RADIUS=0.1, GEOMETRY='SPHERICAL'",
    { thermal: { shape: 'sphere', backing: 'insulated' }, convection: { length: 0.2 } },
  ],
  ["MATL_ID='GYPSUM','HEAVY', THICKNESS=2*0.1", { emissivity: 0.9, thermal: { backEmissivity: 0.5 } }],
  ["MATL_ID='HEAVY', THICKNESS=1, HEAT_TRANSFER_COEFFICIENT=7", { thermal: { backHeatTransferCoefficient: { value: 7 } } }],
])('%s', (rest, expected) => expect(surfaceOf(rest)).toMatchObject(expected));

test('the materials of a layer mix by volume', () => {
  const { thermal, emissivity } = surfaceOf("MATL_ID(1,1:2)='GYPSUM','HEAVY', MATL_MASS_FRACTION(1,1:2)=0.25,0.75, THICKNESS=0.1");
  const [{ conductivity, heatCapacity }] = thermal.layers;
  expect(emissivity).toBeCloseTo(0.7, 12);
  expect(conductivity).toEqual({ arguments: [273.15, 373.15], values: [expect.closeTo(0.585, 12), expect.closeTo(1.585, 12)] });
  expect(heatCapacity.values[0]).toBeCloseTo((930 * 1090 + 2790 * 2000) / 2, 6);
});

test('13 mm of gypsum gets the nine cells that FDS gives it', () => {
  const widths = surfaceOf("MATL_ID='GYPSUM', THICKNESS=0.013").thermal.layers[0].cellWidths;
  expect(widths).toEqual([1, 2, 4, 8, 16, 8, 4, 2, 1].map((share) => expect.closeTo((0.013 * share) / 46, 12)));
});

test('solid cells fill their layer, symmetrically, and start no wider than asked', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(1e-4, 1), between(2e-3, 1), between(1, 2), (thickness, first, stretch) => {
    const widths = cellWidths(thickness, first, stretch, 1000);
    expect(widths.reduce((sum, width) => sum + width) / thickness).toBeCloseTo(1, 10);
    expect(widths).toEqual(widths.toReversed());
    expect(widths[0]).toBeLessThanOrEqual(first * (1 + 1e-9));
  });
  fc.assert(property, { seed: 4 });
});

test('INERT may be redefined, once', () => {
  const { surfaces, defaultSurface } = modelOf("&SURF ID='INERT', TMP_FRONT=50 /");
  expect(surfaces[defaultSurface].thermal.temperature.value).toBe(323.15);
  expect(messagesOf("&SURF ID='INERT' /\n&SURF ID='INERT' /")).toMatch(/^2 error: .*already defined on line 1/);
});

test.each([
  ['Z_0=0.1, ROUGHNESS=1', /error: ROUGHNESS and Z_0 cannot both/],
  ['NUSSELT_C1=0.03', /error: .*must be given together/],
  ["GEOMETRY='SPHERICAL'", /error: .*needs RADIUS or THICKNESS/],
  ["GEOMETRY='INNER CYLINDRICAL', MATL_ID='GYPSUM', THICKNESS=0.01", /error: .*INNER_RADIUS/],
  ["RAMP_T_I='r'", /error: RAMP_T_I needs a solid/],
  ['HRRPUA=100, IGNITION_TEMPERATURE=300', /warning: without MATL_ID/],
  ['HRRPUA=100, MLRPUA=0.1', /warning: MLRPUA has no effect where HRRPUA/],
  ['VEL=-1, BURN_DURATION=5', /warning: BURN_DURATION has no effect/],
  ["MATL_ID='GYPSUM', THICKNESS=0.01, TMP_FRONT=100, TMP_INNER=50", /warning: TMP_INNER overrules TMP_FRONT/],
])('a surface with %s is told so', (rest, message) => {
  expect(messagesOf(`&SURF ID='A', ${rest} /`, ...OTHERS)).toMatch(message);
});
