import { expect, test } from 'vitest';
import { messagesOf } from '../../../../../case/test/load.ts';
import { masses } from '../../../../test/harness.ts';
import { devices, observe } from '../../../../../instruments/test/harness.ts';

const BOX = `&MESH IJK=4,4,5, XB=0,1,0,1,0,0.5, MULT_ID='two' /\n&MULT ID='two', DZ=0.5, K_UPPER=1 /\n&RADI RADIATION=F /
  &SPEC ID='GAS', MW=28.8, VISCOSITY=2e-5, CONDUCTIVITY=0.025, SPECIFIC_HEAT=1, DIFFUSIVITY=0, BACKGROUND=T /`;
const DUST = "&SPEC ID='DUST', MW=28.8, AEROSOL=T, DENSITY_SOLID=2000, DIFFUSIVITY=0";
const DENSITY = (101325 * 28.8) / (8314.472 * 293.15);
const over = (quantity, rest) => `QUANTITY='${quantity}', SPEC_ID='DUST', TIME_AVERAGED=F, ${rest}`;

test("dust settles through a seam at Stokes's speed, and what the gas loses lies on the floor", () => {
  const { last, simulation } = observe(`${BOX}\n${DUST}, MEAN_DIAMETER=3e-5, MASS_FRACTION_0=1e-6 /
    &TIME T_END=12, DT=0.1 /\n&MISC SIMULATION_MODE='DNS', NOISE=F, STRATIFICATION=F /
    ${devices({
      floor: over('SURFACE DEPOSITION', 'XYZ=0.4,0.4,0, IOR=3'),
      speed: over('DEPOSITION VELOCITY', 'XYZ=0.4,0.4,0, IOR=3'),
      all: over('SURFACE DEPOSITION', "DB='WHOLE DOMAIN', SPATIAL_STATISTIC='SURFACE INTEGRAL'"),
      clear: over('MASS FRACTION', 'XYZ=0.4,0.4,0.55'),
    })}`);
  const stokes = (2000 * 3e-5 ** 2 * 9.81) / (18 * 2e-5);
  expect(last.speed / stokes).toBeCloseTo(1, 2);
  expect(last.floor / (1e-6 * DENSITY * stokes * 12)).toBeCloseTo(1, 2);
  expect(last.clear).toBeLessThan(2e-8);
  expect((last.all + masses(simulation)[1]) / (1e-6 * DENSITY)).toBeCloseTo(1, 9);
});

test('soot goes to a cold wall at about half the viscosity times the gradient of ln T, and not to a hot one', () => {
  const { last } = observe(`${BOX}\n${DUST}, MEAN_DIAMETER=1e-7, MASS_FRACTION_0=1e-6 /
    &TIME T_END=0.1, DT=0.05 /\n&MISC GRAVITATIONAL_DEPOSITION=F, TURBULENT_DEPOSITION=F /
    &SURF ID='COLD', TMP_FRONT=10, TAU_T=0, HEAT_TRANSFER_COEFFICIENT=5 /\n&VENT PBX=0, SURF_ID='COLD' /
    &SURF ID='HOT', TMP_FRONT=30, TAU_T=0, HEAT_TRANSFER_COEFFICIENT=5 /\n&VENT PBX=1, SURF_ID='HOT' /
    ${devices({ cold: over('DEPOSITION VELOCITY', 'XYZ=0,0.4,0.45, IOR=1'), hot: over('SURFACE DEPOSITION', 'XYZ=1,0.4,0.45, IOR=-1') })}`);
  // Waldmann's coefficient for particles smaller than the mean free path is 0.55.
  expect(last.cold / (((2e-5 / DENSITY) * ((5 * 10) / 0.025)) / 293.15)).toBeCloseTo(0.55, 1);
  expect(last.hot).toBeCloseTo(0, 20);
});

test('colliding particles move to larger bins and keep their mass', () => {
  const input = (fraction) => `${BOX}\n${DUST}, N_BINS=3, MIN_DIAMETER=1e-6, MAX_DIAMETER=4e-6, LUMPED_COMPONENT_ONLY=T /
    &INIT SPEC_ID='DUST_1', MASS_FRACTION=${fraction} /\n&TIME T_END=1, DT=0.1 /\n&MISC DEPOSITION=F, NOISE=F, GVEC=0,0,0 /`;
  const [thin, thick] = [1e-4, 2e-4].map((fraction) => masses(observe(input(fraction)).simulation));
  expect((thin[1] + thin[2] + thin[3]) / thin[0]).toBeCloseTo(1e-4 / (1 - 1e-4), 12);
  expect(thin[2]).toBeGreaterThan(1e4 * thin[3]);
  expect(thick[2] / thin[2]).toBeCloseTo(4, 1);
});

test('an aerosol that is lumped gets a warning', () => {
  expect(messagesOf("&SPEC ID='SOOT', AEROSOL=T /", "&REAC FUEL='PROPANE', SOOT_YIELD=0.1 /")).toMatch(
    /^1 warning: .*lumped into 'PRODUCTS'/,
  );
});

test.each([
  { outside: 'as dusty', start: 'MASS_FRACTION_0=1e-6 /', clears: false },
  { outside: 'clean', start: "/\n&INIT SPEC_ID='DUST', MASS_FRACTION=1e-6 /", clears: true },
])('dust sinks through a shaft with open ends, whose air outside is $outside', ({ start, clears }) => {
  const { simulation } = observe(`${BOX}\n${DUST}, MEAN_DIAMETER=3e-5, ${start}
    &TIME T_END=4, DT=0.1 /\n&MISC SIMULATION_MODE='DNS', NOISE=F, STRATIFICATION=F /
    &VENT DB='ZMIN', SURF_ID='OPEN' /\n&VENT DB='ZMAX', SURF_ID='OPEN' /`);
  const stokes = (2000 * 3e-5 ** 2 * 9.81) / (18 * 2e-5);
  expect(masses(simulation)[1] / (1e-6 * DENSITY)).toBeCloseTo(clears ? 1 - 4 * stokes : 1, 2);
});
