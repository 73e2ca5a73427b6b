import { expect, test } from 'vitest';
import { gasCells, released, run } from './harness.ts';

test('hydrogen that diffuses from a supply vent adds little to what the vent blows', () => {
  const [speed, area, end, density] = [0.3, 0.09, 1.5, 0.0838];
  const simulation = run(`&MESH IJK=7,7,8, XB=0,0.7,0,0.7,0,0.8 /
    &TIME T_END=${end} /
    &RADI RADIATION=F /
    &SPEC ID='HYDROGEN' /
    &SURF ID='JET', VEL=${-speed}, TAU_V=0, SPEC_ID='HYDROGEN', MASS_FRACTION=1, TAU_MF=0 /
    &VENT XB=0.2,0.5,0.2,0.5,0,0, SURF_ID='JET' /
    &VENT DB='ZMAX', SURF_ID='OPEN' /`);
  // Diffusion adds the share 2 D/(u dx), and D stays under 0.005 m2/s.
  const excess = released(simulation)[1] / (density * speed * area * end) - 1;
  expect(excess).toBeGreaterThan(0);
  expect(excess).toBeLessThan((2 * 0.005) / (speed * 0.1));
});

test.each(['DNS', 'LES'])('in %s a trace of helium diffuses from a wall as fast as it does between cells', (mode) => {
  const simulation = run(`
    &MESH IJK=2,2,6, XB=0,0.002,0,0.002,0,0.003 /
    &TIME T_END=0.25 /
    &MISC SIMULATION_MODE='${mode}', GVEC=0,0,0, STRATIFICATION=F, NOISE=F /
    &RADI RADIATION=F /
    &SPEC ID='HELIUM' /
    &SURF ID='rich', SPEC_ID='HELIUM', MASS_FRACTION=1E-4, TAU_MF=0.001, VEL=-1E-7 /
    &SURF ID='lean', SPEC_ID='HELIUM', MASS_FRACTION=2E-5, TAU_MF=0.001, VEL=-1E-7 /
    &VENT MB='ZMIN', SURF_ID='rich' /
    &VENT MB='ZMAX', SURF_ID='lean' /`);
  const { current, density } = simulation.gas;
  for (const { centre, read } of gasCells(simulation)) {
    const steady = 1e-4 - (8e-5 * centre[2]) / 0.003;
    expect(read(current.partialDensities[1]) / read(density) / steady).toBeCloseTo(1, 2);
  }
});
