import { expect, test } from 'vitest';
import { LIMITERS } from '../src/core/species/limiters.kernel.ts';
import { gasCells, largest, run, start } from './harness.ts';

const PERIODIC = ['XMIN', 'XMAX', 'ZMIN', 'ZMAX'].map((side) => `&VENT DB='${side}', SURF_ID='PERIODIC' /`).join('\n');
const WIDTH = Math.PI / 8;

/** The eddy viscosity (m2/s) of each cell in the vortices of PERIODIC_TEST=1, with their stretching and spin (1/s) as the grid has them. */
function inVortices(settings, meshes = `&MESH IJK=16,1,16, XB=0,${2 * Math.PI},0,1,0,${2 * Math.PI} /`) {
  const simulation = start(`${meshes}\n${PERIODIC}\n&RADI RADIATION=F /
    &MISC PERIODIC_TEST=1, NOISE=F, GVEC=0,0,0, SIMULATION_MODE='LES', ${settings} /`);
  const { gas } = simulation;
  return gasCells(simulation).map(({ centre: [x, , z], read }) => ({
    place: `${x.toFixed(3)} ${z.toFixed(3)}`,
    viscosity: read(gas.current.eddyViscosity) / read(gas.density),
    stretching: (2 * Math.sin(x) * Math.sin(z) * Math.sin(WIDTH / 2)) / (WIDTH / 2),
    spin: (2 * Math.cos(x) * Math.cos(z) * Math.cos(WIDTH / 2) * Math.sin(WIDTH)) / WIDTH,
  }));
}

test.each([
  [`'CONSTANT SMAGORINSKY', C_SMAGORINSKY=0.1, FIXED_LES_FILTER_WIDTH=3`, (a) => 0.09 * 2 * Math.abs(a)],
  [`'VREMAN'`, (a, b) => (0.07 * WIDTH ** 2 * Math.abs(a * a - b * b)) / Math.sqrt(2 * (a * a + b * b))],
  [
    `'WALE', LES_FILTER_TYPE='MAX'`,
    (a, b, invariant = (2 / 3) * (a * a - b * b) ** 2) =>
      ((0.6 * WIDTH) ** 2 * invariant ** 1.5) / ((2 * a * a) ** 2.5 + invariant ** 1.25),
  ],
])('TURBULENCE_MODEL=%s has its formula', (settings, formula) => {
  const cells = inVortices(`TURBULENCE_MODEL=${settings}`);
  expect(largest(cells.map(({ viscosity, stretching, spin }) => viscosity - formula(stretching, spin)))).toBeLessThan(1e-8);
});

test('the dynamic coefficient is small in a resolved flow, and the same across a seam', () => {
  const settings = `TURBULENCE_MODEL='DYNAMIC SMAGORINSKY'`;
  const whole = inVortices(settings);
  const halves = inVortices(
    settings,
    [0, 1].map((half) => `&MESH IJK=8,1,16, XB=${half * Math.PI},${(half + 1) * Math.PI},0,1,0,${2 * Math.PI} /`).join('\n'),
  );
  const byPlace = new Map(whole.map(({ place, viscosity }) => [place, viscosity]));
  expect(largest(halves.map(({ place, viscosity }) => viscosity - byPlace.get(place)))).toBeLessThan(1e-12);
  const strongest = largest([...byPlace.values()]);
  expect(strongest).toBeGreaterThan(1e-4);
  expect(strongest).toBeLessThan((0.2 * WIDTH) ** 2 * 4);
});

test('each wall has its own near-wall viscosity, and its heat flux may limit the step', () => {
  const simulation =
    run(`&MESH IJK=3,1,4, XB=0,3,0,1,0,4 /\n&RADI RADIATION=F /\n&MISC SIMULATION_MODE='LES', NOISE=F, CHECK_HT=T, GVEC=0,0,0 /
    &TIME T_END=0.1 /\n&WIND U0=2 /\n&VENT DB='XMIN', SURF_ID='PERIODIC' /\n&VENT DB='XMAX', SURF_ID='PERIODIC' /
    &SURF ID='given', NEAR_WALL_EDDY_VISCOSITY=0.03, CONVECTIVE_HEAT_FLUX=10, TAU_Q=0 /\n&VENT DB='ZMIN', SURF_ID='given' /
    &SURF ID='damped', NEAR_WALL_TURBULENCE_MODEL='VAN DRIEST' /\n&VENT DB='ZMAX', SURF_ID='damped' /`);
  const { gas } = simulation;
  const viscosities = gasCells(simulation).map(({ read }) => read(gas.current.eddyViscosity) / read(gas.density));
  expect(viscosities[0]).toBeCloseTo(0.03, 4);
  // Far above the viscous layer the damping is gone, and the shear is half that of the log law at the cell's centre.
  const frictionVelocity = 2 / 25.3;
  expect(viscosities.at(-1) / (0.2 ** 2 * (frictionVelocity / (0.41 * 0.5)) * 0.5)).toBeCloseTo(1, 0);
  expect(simulation.steps).toBeGreaterThanOrEqual(Math.ceil(0.1 / (0.5 / Math.cbrt(1e4 / 1.2))));
});

test("a species' own turbulent Schmidt number divides its diffusion", () => {
  // Two traces start in the lower of two cells, each of which lies at a wall that gives it an eddy viscosity of 0.1 m2/s.
  const simulation = run(`&MESH IJK=1,1,2, XB=0,1,0,1,0,2 /\n&RADI RADIATION=F /\n&TIME T_END=1, DT=0.05 /\n&WIND STRATIFICATION=F /
    &MISC SIMULATION_MODE='LES', NOISE=F, GVEC=0,0,0 /\n&SURF ID='wall', NEAR_WALL_EDDY_VISCOSITY=0.1, DEFAULT=T /
    &SPEC ID='quick', MW=29, DIFFUSIVITY=0 /\n&SPEC ID='slow', MW=29, DIFFUSIVITY=0, TURBULENT_SCHMIDT_NUMBER=4 /
    &INIT XB=0,1,0,1,0,1, SPEC_ID='quick','slow', MASS_FRACTION=1E-4,1E-4 /`);
  const [lower, upper] = gasCells(simulation);
  const [, ...traces] = simulation.gas.current.partialDensities;
  const left = traces.map((field) => (lower.read(field) - upper.read(field)) / (lower.read(field) + upper.read(field)));
  [0.5, 4].forEach((schmidt, trace) => expect(left[trace]).toBeCloseTo(Math.exp((-2 * 0.1) / schmidt), 3));
});

test('MP5 keeps a straight line, a step and a smooth crest', () => {
  expect(LIMITERS.mp5(1, 1, 1)).toBe(1);
  expect(LIMITERS.mp5(1, 0, 0)).toBe(0);
  expect(LIMITERS.mp5(0, 1, 0)).toBe(0);
  // Between two equal cells on a parabola the face lies above both, where a limiter of three points cuts it off.
  expect(LIMITERS.mp5(0, 2, -2)).toBeCloseTo(0.8, 12);
});
