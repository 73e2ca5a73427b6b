import { expect, test } from 'vitest';
import { gasCells, run, start } from '../../../../test/harness.ts';

const input = (cells, heavy = 120.275) => `&MESH IJK=${cells},1,${cells}, XB=0,1,0,1,0,1 /
  &TIME T_END=0.3, DT=${0.2 / cells}, LOCK_TIME_STEP=T /
  &MISC SIMULATION_MODE='DNS', PERIODIC_TEST=7, NOISE=F, GVEC=0,0,0, FLUX_LIMITER='CENTRAL' /
  &RADI RADIATION=F /
  &SPEC ID='HEAVY', MW=${heavy}, VISCOSITY=0.01, DIFFUSIVITY=0.01, BACKGROUND=T /
  &SPEC ID='LIGHT', MW=24.055, VISCOSITY=0.01, DIFFUSIVITY=0.01 /
  ${['XMIN', 'XMAX', 'ZMIN', 'ZMAX'].map((side) => `&VENT DB='${side}', SURF_ID='PERIODIC' /`).join('\n')}`;

function densityError(cells) {
  const simulation = run(input(cells));
  const wave = (place) => Math.sin(2 * Math.PI * (place - 0.15));
  const exact = ([x, , z]) => 3 - 2 * wave(x) * wave(z) * Math.cos(0.6 * Math.PI);
  return Math.hypot(...gasCells(simulation).map(({ centre, read }) => read(simulation.gas.density) - exact(centre))) / cells;
}

test('the manufactured solution is reached at second order', () => {
  expect(Math.log2(densityError(16) / densityError(32))).toBeGreaterThan(1.8);
});

test('its sources are refused for other gases', () => {
  expect(() => start(input(8, 29))).toThrow(/PERIODIC_TEST=7 needs a DNS of two gases[^]*MW=120.27/);
});
