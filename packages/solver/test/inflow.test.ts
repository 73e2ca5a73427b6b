import { expect, test } from 'vitest';
import { flowThrough, gasCells, released, run, start, wallValues } from './harness.ts';

const duct = (cells, rest) => `&MESH IJK=${cells}, XB=0,1,0,2,0,2 /\n&RADI RADIATION=F /\n&VENT DB='XMAX', SURF_ID='OPEN' /\n${rest}`;
const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

test('each profile gives the faces of its vent their velocities', () => {
  const simulation = start(
    duct(
      '2,20,20',
      `&WIND GROUND_LEVEL=-1 /
      &SURF ID='parabola', VOLUME_FLOW=-0.3, TAU_V=0, PROFILE='PARABOLIC' /\n&VENT XB=0,0,0,0.4,0,0.3, SURF_ID='parabola' /
      &SURF ID='power', VEL=-2, TAU_V=0, PROFILE='ATMOSPHERIC', Z0=2, PLE=0.5 /\n&VENT XB=0,0,0,0.1,1,1.2, SURF_ID='power' /
      &SURF ID='table', VEL=-2, TAU_V=0, PROFILE='RAMP', RAMP_V_Y='line', RAMP_V_X='line' /\n&VENT XB=0,0,0.2,0.4,1,1.1, SURF_ID='table' /
      &RAMP ID='line', T=0, F=0 /\n&RAMP ID='line', T=1, F=1 /
      &SURF ID='jet', VEL=-4, VEL_BULK=-3, TAU_V=0, PROFILE='BOUNDARY LAYER' /
      &VENT XB=0,0,0.6,2,0.6,2, XYZ=0,1.3,1.3, RADIUS=0.7, SURF_ID='jet' /`,
    ),
  );
  const speeds = (id) => wallValues(simulation, id, 'inflowVelocity');
  const close = (values) => values.map((value) => expect.closeTo(value, 10));
  expect(mean(speeds('parabola')) * 0.12).toBeCloseTo(0.3, 12);
  expect(speeds('parabola')[0] / speeds('parabola')[1]).toBeCloseTo((0.125 * 0.875) / (0.375 * 0.625), 12);
  expect(speeds('power')).toEqual(close([2 * Math.sqrt(2.05 / 2), 2 * Math.sqrt(2.15 / 2)]));
  expect(speeds('table')).toEqual(close([0.5, 0.7]));
  expect(Math.max(...speeds('jet'))).toBe(4);
  expect((mean(speeds('jet')) * speeds('jet').length * 0.01) / (Math.PI * 0.49) / 3).toBeCloseTo(1, 1);
});

test('synthetic eddies have the Reynolds stress that was asked for, and leave the flow as it was', () => {
  const simulation = start(
    duct(
      '2,12,12',
      `&TIME T_END=100, DT=0.04 /\n&SURF ID='fan', VEL=-2, TAU_V=0 /
      &VENT DB='XMIN', SURF_ID='fan', N_EDDY=300, L_EDDY=0.15, REYNOLDS_STRESS(1,1)=0.04, REYNOLDS_STRESS(2,2)=0.09,
        REYNOLDS_STRESS(3,3)=0.01, REYNOLDS_STRESS(2,1)=-0.03 /`,
    ),
  );
  const products = [];
  for (let step = 0; step < 150; step++) {
    simulation.advance();
    const [speeds, drags] = ['inflowVelocity', 'drag'].map((name) => wallValues(simulation, 'fan', name));
    const walls = { columns: simulation.walls.columns.pull, lists: simulation.walls.lists };
    const [v, w] = [1, 2].map((axis) => wallValues({ ...simulation, walls }, 'fan', axis).map((pull, wall) => pull / drags[wall]));
    speeds.forEach((u, wall) => products.push([(u - 2) ** 2, v[wall] ** 2, w[wall] ** 2, (u - 2) * v[wall]]));
    expect(mean(speeds)).toBeCloseTo(2, 12);
  }
  [0.04, 0.09, 0.01, -0.03].forEach((stress, term) => expect(mean(products.map((row) => row[term])) / stress).toBeCloseTo(1, 1));
});

test('UVW turns the gas that enters, and VEL_GRAD=0 lets it leave as it arrives', () => {
  const simulation = run(`&MESH IJK=4,1,3, XB=0,1,0,1,0,1 /\n&TIME T_END=6 /\n&RADI RADIATION=F /\n&MISC GVEC=0,0,0, NOISE=F /
    &SURF ID='fan', VEL=-2, TAU_V=0 /\n&VENT DB='XMIN', SURF_ID='fan', UVW=2,0,1 /
    &SURF ID='outlet', VEL_GRAD=0, FREE_SLIP=T /\n&VENT DB='XMAX', SURF_ID='outlet' /\n&WIND U0=2 /
    &VENT DB='ZMIN', SURF_ID='PERIODIC' /\n&VENT DB='ZMAX', SURF_ID='PERIODIC' /`);
  for (const { read } of gasCells(simulation)) expect(read(simulation.gas.current.velocity[2])).toBeCloseTo(1, 2);
  expect(flowThrough(simulation, 0, 1)).toBeCloseTo(2, 3);
});

test('a volume flow converted to mass is met exactly, and a varied flux on average', () => {
  const simulation = run(
    duct(
      '2,10,10',
      `&TIME T_END=1, DT=0.02 /\n&SPEC ID='ARGON' /\n&SPEC ID='HELIUM' /
      &SURF ID='slow', VOLUME_FLOW=-0.001, SPEC_ID='ARGON', MASS_FRACTION=1, TAU_V=0, TAU_MF=0, CONVERT_VOLUME_TO_MASS=T /
      &SURF ID='noisy', SPEC_ID='HELIUM', MASS_FLUX=0.001, TAU_MF=0, MASS_FLUX_VAR=0.2 /
      &VENT XB=0,1,0,2,0,0, SURF_ID='slow' /\n&VENT DB='XMIN', SURF_ID='noisy' /`,
    ),
  );
  const [, argon, helium] = released(simulation);
  expect(argon / ((0.001 * 101325) / (simulation.gas.mixture.gasConstants[1] * 293.15))).toBeCloseTo(1, 10);
  expect(helium / 0.004).toBeCloseTo(1, 1);
  const fluxes = wallValues(simulation, 'noisy', 'enthalpyFlux');
  expect(Math.sqrt(mean(fluxes.map((flux) => (flux / mean(fluxes) - 1) ** 2)))).toBeCloseTo(0.2, 1);
});

test('round-off in the step does not change the random numbers of a varied flux', () => {
  const massAt = (step) =>
    released(
      run(`&MESH IJK=4,1,4, XB=0,1,0,1,0,1 /\n&TIME T_END=0.1, DT=${step} /\n&RADI RADIATION=F /\n&SPEC ID='ARGON' /
        &SURF ID='LEAK', SPEC_ID='ARGON', MASS_FLUX=0.01, MASS_FLUX_VAR=0.3, TAU_MF=0 /
        &VENT DB='ZMIN', SURF_ID='LEAK' /\n&VENT DB='ZMAX', SURF_ID='OPEN' /`),
    )[1];
  expect(massAt(0.015 + 1e-14) / massAt(0.015)).toBeCloseTo(1, 9);
});
