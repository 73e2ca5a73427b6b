// A column of gas in a duct is pushed from one end. The pressure at any place is the mass beyond it times the acceleration.
import { expect, test } from 'vitest';
import { gasCells, start } from './harness.ts';

const LENGTH = 40;
/** m/s2 */
const ACCELERATION = 2;

const duct = (settings, [from, to]) => `
&MESH IJK=80,2,2, XB=0,20,0,0.5,0,0.5 /
&MESH IJK=80,2,2, XB=20,${LENGTH},0,0.5,0,0.5 /
&TIME T_END=1, DT=0.001, LOCK_TIME_STEP=T /
&MISC GVEC=0,0,0, NOISE=F, STRATIFICATION=F /
&RADI RADIATION=F /
&PRES ${settings} /
&SPEC ID='HELIUM' /
&INIT XB=${from},${to},0,0.5,0,0.5, SPEC_ID='HELIUM', MASS_FRACTION=1 /
&SURF ID='slip', FREE_SLIP=T, ADIABATIC=T, DEFAULT=T /
&SURF ID='piston', VEL=${-ACCELERATION}, RAMP_V='rise', FREE_SLIP=T /
&RAMP ID='rise', T=0, F=0 /
&RAMP ID='rise', T=1, F=1 /
&VENT MB='XMIN', SURF_ID='piston' /
&VENT MB='XMAX', SURF_ID='OPEN' /`;

/** The largest error in the pressure after the first step, over the pressure at the piston. */
function errorOf(settings, helium = [1, 2]) {
  const simulation = start(duct(settings, helium));
  simulation.advance();
  const { density, current } = simulation.gas;
  const cells = gasCells(simulation).filter(({ centre }) => centre[1] < 0.25 && centre[2] < 0.25);
  const exactAt = (x) =>
    cells.reduce((sum, { centre, read }) => sum + ACCELERATION * 0.25 * read(density) * (centre[0] > x ? 1 : centre[0] === x ? 0.5 : 0), 0);
  const errors = cells.map(({ centre, read }) => Math.abs(read(density) * read(current.head) - exactAt(centre[0])));
  return Math.max(...errors) / exactAt(0);
}

test('one renewal of the baroclinic term finds the pressure in light gas at the far end of a long duct', () => {
  expect(errorOf('PRESSURE_TOLERANCE=1e-3, MAX_PRESSURE_ITERATIONS=1')).toBeGreaterThan(0.5);
  expect(errorOf('PRESSURE_TOLERANCE=1e-3, MAX_PRESSURE_ITERATIONS=2')).toBeLessThan(0.03);
});

// The exact value leaves out the helium's diffusion, which is worth a few parts in ten thousand.
test('further renewals converge on it', () => {
  expect(errorOf('PRESSURE_TOLERANCE=1e-3, MAX_PRESSURE_ITERATIONS=40')).toBeLessThan(1e-3);
});

test.each([
  ['at the opening', [1, LENGTH]],
  ['all the way to just short of the opening', [1, LENGTH - 1]],
])('they converge with light gas %s too', (_, helium) => {
  expect(errorOf('PRESSURE_TOLERANCE=1e-3, MAX_PRESSURE_ITERATIONS=40', helium)).toBeLessThan(5e-3);
});
