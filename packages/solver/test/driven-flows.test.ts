import { expect, test } from 'vitest';
import { energies, gasCells, run, start } from './harness.ts';

const box = (side, speed, rest = '') => `&MESH IJK=5,5,5, XB=-0.25,0.25,0,0.5,0,0.5 /\n&TIME T_END=0.3, DT=0.02 /\n&RADI RADIATION=F /
  &MISC NOISE=F ${rest} /\n&VENT DB='ZMAX', SURF_ID='OPEN' /
  &SURF ID='FAN', VEL=${speed}, TAU_V=0.05 /\n&VENT XB=${side},${side},0.2,0.3,0.2,0.3, SURF_ID='FAN' /`;

test.each([-0.25, 0.25])('an exhaust at x = %d limits the step by its own speed', (side) => {
  const simulation = start(box(side, 20));
  while (simulation.time < 0.2) simulation.advance();
  const courant = (simulation.advance().stepLength * 20) / 0.1;
  expect(courant).toBeGreaterThan(0.7);
  expect(courant).toBeLessThan(1.01);
});

test('air that a fan starts to drive through a box takes out the enthalpy that it brings', () => {
  // With a constant specific heat, enthalpy counts from 0 K: about 300 kJ/kg, of which 0.005 kg pass.
  const { Q_CONV } = energies(run(box(-0.25, -2, ', CONSTANT_SPECIFIC_HEAT_RATIO=T')));
  expect(Math.abs(Q_CONV)).toBeLessThan(1);
});

test('the eddies of a jet gain no energy where cells shrink tenfold', () => {
  const simulation = start(`&MESH IJK=11,6,7, XB=0,0.66,0,0.36,0,1.68, TRNX_ID='X', TRNZ_ID='Z' /
    &TRNX ID='X', CC=0.54, PC=0.202 /\n&TRNZ ID='Z', CC=1.2, PC=0.552 /\n&TIME T_END=2, DT=0.025 /\n&RADI RADIATION=F /\n&MISC NOISE=F /
    &SURF ID='JET', VEL=-0.91, TAU_V=0 /\n&VENT XB=0.66,0.66,0.12,0.3,0,0.3312, SURF_ID='JET' /
    &VENT XB=0.157,0.66,0.36,0.36,0,0.4416, SURF_ID='OPEN' /`);
  while (!simulation.finished) simulation.advance();
  const speeds = gasCells(simulation).flatMap(({ read }) => simulation.gas.current.velocity.map((field) => Math.abs(read(field))));
  expect(Math.max(...speeds)).toBeGreaterThan(0.8);
  expect(Math.max(...speeds)).toBeLessThan(1.4);
});

test('a block blows from its lower side as it does from its upper', () => {
  const motion = (side) => {
    const simulation = run(`&MESH IJK=11,1,7, XB=-0.55,0.55,0,0.1,0,0.7 /\n&TIME T_END=1, DT=0.02 /\n&RADI RADIATION=F /\n&MISC NOISE=F /
      &VENT DB='ZMAX', SURF_ID='OPEN' /\n&OBST XB=-0.05,0.05,0,0.1,0.3,0.4 /
      &SURF ID='JET', VEL=-0.5, TAU_V=0.2 /\n&VENT XB=${side},${side},0,0.1,0.3,0.4, SURF_ID='JET' /`);
    return gasCells(simulation).reduce((sum, { read }) => sum + read(simulation.gas.current.velocity[2]) ** 2, 0);
  };
  expect(motion(-0.05) / motion(0.05)).toBeCloseTo(1, 4);
});

/** A slot of 0.4 m in the middle of one end of a flat box of 1.2 m, without friction. Returns u and w by the cell's place. */
function slot(speed, end) {
  const simulation = run(`&MESH IJK=12,1,12, XB=0,1.2,0,0.1,0,1.2 /\n&TIME T_END=${end}, DT=0.01 /\n&RADI RADIATION=F /
    &MISC NOISE=F, SIMULATION_MODE='DNS' /\n&SURF ID='WALL', DEFAULT=T, FREE_SLIP=T /\n&VENT DB='XMIN', SURF_ID='OPEN' /
    &SURF ID='SLOT', VEL=${speed}, TAU_V=0, FREE_SLIP=T /\n&VENT XB=1.2,1.2,0,0.1,0.4,0.8, SURF_ID='SLOT' /`);
  const cells = gasCells(simulation);
  return [0, 2].map((axis) => (i, k) => cells[12 * k + i].read(simulation.gas.current.velocity[axis]));
}

/** m2/s round the loop through the centres of the cells in the upper half of that box. */
function circulation([u, w]) {
  let total = 0;
  for (let i = 0; i < 11; i++) total += 0.1 * (u(i, 6) - u(i, 11));
  for (let k = 6; k < 11; k++) total += 0.1 * (w(11, k) - w(0, k));
  return total;
}

test('the flow towards an extract has no circulation', () => {
  expect(Math.abs(circulation(slot(1, 1)))).toBeLessThan(1e-3);
});

test('the core of a jet keeps its speed, where a flow without vorticity would have spread to 0.4 of it', () => {
  const [u] = slot(-1, 3);
  // Four cells across the slot leave ripples of a tenth.
  expect(Math.abs(u(6, 6) + 1)).toBeLessThan(0.12);
});
