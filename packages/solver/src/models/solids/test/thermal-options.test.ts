import { expect, test } from 'vitest';
import { friction, roughFriction } from '../../../core/walls/wall-law.kernel.ts';
import { energies, run, start, wallValues } from '../../../../test/harness.ts';

const celsius = (simulation, id, column = 'temperature') => wallValues(simulation, id, column)[0] - 273.15;

/** Each surface lies on one cell of a floor. */
const samples = (surfaces) =>
  Object.entries(surfaces)
    .map(([id, surface], cell) => `&SURF ID='${id}', ${surface} /\n&VENT XB=${cell / 4},${(cell + 1) / 4},0.25,0.5,0,0, SURF_ID='${id}' /`)
    .join('\n');
const FLOOR = '&MESH IJK=12,3,3, XB=0,3,0,0.75,0,0.75 /';
const solids = (seconds, text) =>
  run(`${FLOOR}\n&TIME T_END=${seconds}, DT=${seconds / 200}, WALL_INCREMENT=1 /\n&MISC SOLID_PHASE_ONLY=T /\n&RADI RADIATION=F /
    &MATL ID='M', DENSITY=100, SPECIFIC_HEAT=1, CONDUCTIVITY=1 /\n&RAMP ID='half', T=0, F=0 /\n&RAMP ID='half', T=1, F=0.5 /\n${text}`);

test('steady conduction with held faces, ramps, a heat source and a bore has its exact temperatures', () => {
  const slab = "MATL_ID='M', THICKNESS=0.01, CELL_SIZE=0.0005";
  const simulation = solids(
    400,
    samples({
      held: `${slab}, TMP_FRONT=420, RAMP_T='half', HEAT_TRANSFER_COEFFICIENT_BACK=200, RAMP_HEAT_TRANSFER_COEFFICIENT_BACK='half'`,
      back: `${slab}, TMP_BACK=420, RAMP_TMP_BACK='half', HEAT_TRANSFER_COEFFICIENT=200, RAMP_HEAT_TRANSFER_COEFFICIENT='half'`,
      void: `${slab}, TMP_GAS_BACK=620, RAMP_TMP_GAS_BACK='half', HEAT_TRANSFER_COEFFICIENT=100`,
      wire: `${slab}, GEOMETRY='CYLINDRICAL', INTERNAL_HEAT_SOURCE=1000, HEAT_TRANSFER_COEFFICIENT=100`,
      bore: `${slab}, GEOMETRY='INNER CYLINDRICAL', INNER_RADIUS=0.01, TMP_BACK=120, HEAT_TRANSFER_COEFFICIENT=100`,
    }),
  );
  expect(celsius(simulation, 'held')).toBeCloseTo(220, 5);
  expect(celsius(simulation, 'held', 'backTemperature')).toBeCloseTo(120, 3);
  expect(celsius(simulation, 'back')).toBeCloseTo(120, 3);
  expect(celsius(simulation, 'void')).toBeCloseTo(120, 3);
  expect(celsius(simulation, 'wire')).toBeCloseTo(20 + (1e6 * 0.005) / 100, 3);
  expect(celsius(simulation, 'bore')).toBeCloseTo(20 + 100 / (1 + 100 * 0.01 * Math.LN2), 1);
});

test('a void takes 1.31 dT^(4/3) from any back, and gas that is not solved for only conducts', () => {
  const held = "MATL_ID='M', THICKNESS=0.01, TMP_FRONT=145, TAU_T=0";
  const shell = `${held}, GEOMETRY='CYLINDRICAL', INNER_RADIUS=100`;
  const simulation = solids(400, samples({ held, shell, warm: 'TMP_FRONT=34, TAU_T=0' }));
  for (const id of ['held', 'shell']) {
    const back = celsius(simulation, id, 'backTemperature');
    expect((145 - back) / 0.01 / (back - 20) ** (4 / 3)).toBeCloseTo(1.31, 3);
  }
  // Air at 300 K conducts 0.026 W/(m K), across half a cell.
  expect(wallValues(simulation, 'warm', 'heatTransferCoefficient')[0] * 0.125).toBeCloseTo(0.026, 2);
});

test('an initial profile levels out to its mean', () => {
  const profile = "&RAMP ID='p', T=0, F=100 /\n&RAMP ID='p', T=0.02, F=500 /";
  const sample = "MATL_ID='M', THICKNESS=0.01, RAMP_T_I='p', BACKING='INSULATED', HEAT_TRANSFER_COEFFICIENT=0";
  expect(celsius(solids(100, `${profile}\n${samples({ sample })}`), 'sample')).toBeCloseTo(200, 6);
});

test('both sides of a sheet feel the external flux on one of them', () => {
  const sheet = "MATL_ID='M', THICKNESS=0.01, HEAT_TRANSFER_COEFFICIENT=100, EMISSIVITY=1e-6";
  const simulation = solids(
    400,
    `&SURF ID='lit', ${sheet}, EXTERNAL_FLUX=1.5e7 /\n&SURF ID='dark', ${sheet} /
    &OBST XB=0,0.25,0,0.25,0.25,0.25, SURF_IDS='lit','INERT','dark' /`,
  );
  expect(celsius(simulation, 'lit')).toBeCloseTo(120, 2);
  expect(celsius(simulation, 'dark')).toBeCloseTo(70, 2);
});

test('the gas takes heat from the true area of a surface', () => {
  const hot = 'TMP_FRONT=120, TAU_T=0, HEAT_TRANSFER_COEFFICIENT=10';
  const power = (surface) => energies(solids(1, `&SURF ID='S', ${surface} /\n&VENT XB=0.1,0.4,0.1,0.4,0,0, SURF_ID='S' /`)).Q_COND;
  expect(power(hot)).toBeCloseTo(90, 8);
  expect(power(`${hot}, AREA_MULTIPLIER=2`)).toBeCloseTo(180, 8);
  expect(power('TMP_FRONT=120, CONVECTIVE_HEAT_FLUX=2, TAU_Q=0')).toBeCloseTo(180, 8);
});

test('the models of convection follow FDS in a stream of 5 m/s', () => {
  // The surface, and FDS 6.9.1's HEAT TRANSFER COEFFICIENT on it at 60 C.
  const cases = {
    plate: ['ROUGHNESS=0.01', 17.83],
    logLaw: ["HEAT_TRANSFER_MODEL='LOGLAW'", 20.06],
    own: ['NUSSELT_C0=5, NUSSELT_C1=0.037, NUSSELT_C2=100, NUSSELT_M=0.8', 20.0],
    blown: ["BLOWING=T, SPEC_ID='AIR', MASS_FLUX=0.01, TAU_MF=0, HEAT_TRANSFER_COEFFICIENT=10", 5.761],
    pipe: ["GEOMETRY='CYLINDRICAL', RADIUS=0.05", 28.03],
  };
  const surfaces = Object.fromEntries(Object.entries(cases).map(([id, [surface]]) => [id, `TMP_FRONT=60, TAU_T=0, ${surface}`]));
  const simulation = run(`${FLOOR}\n&TIME T_END=0.002, DT=0.001, LOCK_TIME_STEP=T /\n&WIND U0=5 /\n&MISC NOISE=F /\n&RADI RADIATION=F /
    &VENT MB='XMIN', SURF_ID='PERIODIC' /\n&VENT MB='XMAX', SURF_ID='PERIODIC' /\n${samples(surfaces)}`);
  for (const [id, [, expected]] of Object.entries(cases)) {
    expect(Math.abs(wallValues(simulation, id, 'heatTransferCoefficient')[0] / expected - 1), id).toBeLessThan(0.015);
  }
  // The drag is u_tau^2 over the speed and the cell's height.
  expect(Math.sqrt(wallValues(simulation, 'plate', 'drag')[0] * 5 * 0.25)).toBeCloseTo(5 / (Math.log(12.5) / 0.41 + 8.5), 2);
});

test('a cylinder in still air is upright unless it is HORIZONTAL', () => {
  const pipe = "TMP_FRONT=100, TMP_FRONT_INITIAL=100, TAU_T=0, GEOMETRY='CYLINDRICAL', RADIUS=0.05";
  const simulation = start(`${FLOOR}\n&MISC NOISE=F /\n&RADI RADIATION=F /\n${samples({ upright: pipe, lying: `${pipe}, HORIZONTAL=T` })}`);
  // FDS 6.9.1 has 7.62 and 6.85.
  expect(wallValues(simulation, 'upright', 'heatTransferCoefficient')[0]).toBeCloseTo(7.62, 1);
  expect(wallValues(simulation, 'lying', 'heatTransferCoefficient')[0]).toBeCloseTo(6.85, 1);
});

test('the rough law passes from the smooth one to the fully rough, and stays finite among the grains', () => {
  const frictionVelocity = (roughness) => Math.sqrt(5 * roughFriction(5, 0.125, 1.5e-5, roughness));
  expect(roughFriction(5, 0.125, 1.5e-5, 1e-4)).toBe(friction(5, 0.125, 1.5e-5));
  // FDS 6.9.1's FRICTION VELOCITY.
  for (const [roughness, expected] of [
    [5e-4, 0.2177],
    [1e-3, 0.235],
    [0.1, 0.5528],
    [0.25, 0.7343],
  ]) {
    expect(frictionVelocity(roughness)).toBeCloseTo(expected, 2);
  }
  expect(frictionVelocity(0.125 * Math.exp(8.5 * 0.41))).toBeCloseTo(5 * 0.41, 10);
});
