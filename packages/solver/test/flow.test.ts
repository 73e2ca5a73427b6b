import { describe, expect, test } from 'vitest';
import { Instability } from '../src/index.ts';
import { flowThrough, gasCells, largest, run, start, verificationInput } from './harness.ts';

const QUIET = '&RADI RADIATION=F /';
const period = 2 * Math.PI;

describe('the exact Navier-Stokes solution (FDS Verification Guide, 3.1)', () => {
  function error(cells, viscosity) {
    const simulation = run(
      verificationInput('navier_stokes')
        .replaceAll('IJK=16,1,32', `IJK=${cells / 2},1,${cells}`)
        .replace(/DT=[\d.]+/, `DT=${1 / cells}`)
        .replace('VISCOSITY=0.1', `VISCOSITY=${viscosity}`),
    );
    const { gas, time } = simulation;
    const squares = gasCells(simulation).map(({ centre: [x, , z], read }) => {
      const decay = Math.exp((-2 * viscosity * time) / read(gas.density));
      return (read(gas.current.velocity[0]) - (1 - 2 * Math.cos(x + period / cells / 2 - time) * Math.sin(z - time) * decay)) ** 2;
    });
    return Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
  }

  test.each([0, 0.1])('converges at second order with viscosity %d', (viscosity) => {
    const errors = [16, 32, 64].map((cells) => error(cells, viscosity));
    for (const [coarse, fine] of [errors.slice(0, 2), errors.slice(1)]) expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
    expect(errors[2]).toBeLessThan(5e-3);
  });
});

test('laminar flow between plates reaches the parabola of Poiseuille', () => {
  const [cells, viscosity, pull] = [16, 0.2, 1];
  const simulation = run(`&MESH IJK=4,1,${cells}, XB=0,1,0,1,0,1 /
    &TIME T_END=8, DT=0.01 /
    &MISC SIMULATION_MODE='DNS', NOISE=F, STRATIFICATION=F, GVEC=${pull},0,0 /
    &SPEC ID='GAS', MW=29, VISCOSITY=${viscosity}, CONDUCTIVITY=0, BACKGROUND=T /
    &INIT XB=0,1,0,1,0,1, TEMPERATURE=-126.575 /
    &SURF ID='PLATE', ADIABATIC=T, DEFAULT=T /
    &VENT MB='XMIN', SURF_ID='PERIODIC' /
    &VENT MB='XMAX', SURF_ID='PERIODIC' /
    ${QUIET}`);
  // At half the ambient temperature, half the gas's weight drives it.
  for (const {
    centre: [, , z],
    read,
  } of gasCells(simulation)) {
    const force = (pull * read(simulation.gas.density)) / 2;
    expect(read(simulation.gas.current.velocity[0])).toBeCloseTo((force * z * (1 - z)) / (2 * viscosity), 2);
  }
});

test.each(['multigrid', 'fft'])('what enters a bent duct of five meshes leaves it in the same step, with %s', (preconditioner) => {
  const simulation = start(
    `&MULT ID='row', DX=4, I_UPPER=2 /
    &MULT ID='leg', DY=5, J_UPPER=1 /
    &MESH IJK=8,4,4, XB=0,4,0,2,0,2, MULT_ID='row' /
    &MESH IJK=8,20,8, XB=10,12,2,7,0,2, MULT_ID='leg' /
    &TIME T_END=1, DT=0.05 /
    &SURF ID='FAN', VEL=-2, TAU_V=0.2 /
    &VENT PBX=0, SURF_ID='FAN' /
    &VENT PBY=12, SURF_ID='OPEN' /
    ${QUIET}`,
    { preconditioner },
  );
  while (!simulation.finished) {
    const inflow = 8 * Math.tanh(simulation.advance().time / 0.2);
    expect(flowThrough(simulation, 1, 12) / inflow).toBeCloseTo(1, 3);
  }
});

test('an isothermal gas stays so on its way round a block', () => {
  const simulation = run(`&MESH IJK=16,8,8, XB=0,2,0,1,0,1 /
    &TIME T_END=1 /
    &WIND STRATIFICATION=F /
    ${QUIET}
    &SURF ID='fan', VEL=-1, TAU_V=0.1 /
    &VENT MB='XMIN', SURF_ID='fan' /
    &VENT MB='XMAX', SURF_ID='OPEN' /
    &OBST XB=0.5,0.75,0.25,0.75,0,0.5 /`);
  expect(flowThrough(simulation, 0, 1.5)).toBeCloseTo(1, 7);
  expect(largest(gasCells(simulation).map(({ read }) => read(simulation.gas.temperature) - 293.15))).toBeLessThan(1e-9);
});

test('a wall of no thickness is tight, and a hole in it opens when it is switched', () => {
  const simulation = start(`&MESH IJK=5,5,5, XB=0,1,0,1,0,1 /
    &MESH IJK=5,5,5, XB=1,2,0,1,0,1 /
    &TIME T_END=9 /
    &SURF ID='FAN', VOLUME_FLOW=-0.3, TAU_V=0 /
    &OBST XB=1,1,0,1,0,1 /
    &HOLE XB=0.9,1.1,0.2,0.8,0.2,0.8, DEVC_ID='door' /
    &VENT XB=0,0,0.2,0.8,0.2,0.8, SURF_ID='FAN' /
    &VENT XB=0.2,0.6,0.2,0.6,1,1, SURF_ID='OPEN', DEVC_ID='hatch' /
    &VENT PBX=2, SURF_ID='OPEN' /
    &DEVC ID='door', QUANTITY='TIME', XYZ=0.5,0.5,0.5, SETPOINT=99 /
    &DEVC ID='hatch', QUANTITY='TIME', XYZ=0.5,0.5,0.5, SETPOINT=99, INITIAL_STATE=T /
    ${QUIET}`);
  const flowAfter = (door, hatch) => {
    simulation.setSwitches({ device: [door, hatch], control: [] });
    for (let step = 0; step < 10; step++) simulation.advance();
    return flowThrough(simulation, 0, 1);
  };
  expect(flowAfter(false, true)).toBe(0);
  expect(flowAfter(true, false)).toBeCloseTo(0.3, 3);
  expect(flowAfter(false, true)).toBe(0);
});

test('a tall, stratified atmosphere stays at rest across a change of cell size', () => {
  const simulation = run(`&MESH IJK=8,8,8, XB=0,80,0,80,0,80 /
    &MESH IJK=4,4,8, XB=0,80,0,80,80,240 /
    &MESH IJK=4,4,4, XB=80,160,0,80,0,80 /
    &TIME T_END=100 /
    &MISC NOISE=F /
    &VENT PBZ=240, SURF_ID='OPEN' /
    &VENT PBX=160, SURF_ID='OPEN' /
    ${QUIET}`);
  const cells = gasCells(simulation);
  expect(largest(cells.flatMap(({ read }) => simulation.gas.current.velocity.map(read)))).toBeLessThan(1e-4);
  expect(largest(cells.map(({ read }) => read(simulation.gas.temperature) - 293.15))).toBeLessThan(1e-4);
});

test('a hot layer stays at rest across a change of cell size', () => {
  const simulation = run(`&MESH IJK=8,4,8, XB=0,0.8,0,0.4,0,0.8 /
    &MESH IJK=4,2,4, XB=0.8,1.6,0,0.4,0,0.8 /
    &TIME T_END=1 /
    &MISC NOISE=F /
    &SURF ID='WALL', ADIABATIC=T, DEFAULT=T /
    &INIT XB=0,1.6,0,0.4,0.4,0.8, TEMPERATURE=200 /
    ${QUIET}`);
  // The layer's own velocity scale, sqrt(g h dT/T), is 1.5 m/s.
  expect(largest(gasCells(simulation).flatMap(({ read }) => simulation.gas.current.velocity.map(read)))).toBeLessThan(0.1);
});

test('a plug of light gas stays flat between mirrors', () => {
  const simulation = run(`&MESH IJK=5,5,8, XB=0,1,0,1,0,1.6 /
    &TIME T_END=0.6, DT=0.05 /
    &MISC NOISE=F, GVEC=0,0,0 /
    &SPEC ID='HELIUM' /
    &SURF ID='INLET', VEL=-1, TAU_V=0, SPEC_ID='HELIUM', MASS_FRACTION=1 /
    &VENT PBZ=0, SURF_ID='INLET' /
    &VENT PBZ=1.6, SURF_ID='OPEN' /
    ${['XMIN', 'XMAX', 'YMIN', 'YMAX'].map((side) => `&VENT MB='${side}', SURF_ID='MIRROR' /`).join('\n')}
    ${QUIET}`);
  expect(largest(gasCells(simulation).map(({ read }) => read(simulation.gas.current.velocity[0])))).toBeLessThan(1e-8);
});

test('a mirror gives half of a symmetric flow', () => {
  const plume = (mesh) =>
    run(`${mesh}
    &TIME T_END=1, DT=0.01, LOCK_TIME_STEP=T /
    &MISC NOISE=F, SIMULATION_MODE='DNS' /
    &INIT XB=-0.2,0.2,0,1,0.1,0.4, TEMPERATURE=100 /
    &VENT PBZ=1, SURF_ID='OPEN' /
    ${QUIET}`);
  const whole = plume('&MESH IJK=20,1,10, XB=-1,1,0,1,0,1 /');
  const half = plume("&MESH IJK=10,1,10, XB=0,1,0,1,0,1 /\n&VENT PBX=0, SURF_ID='MIRROR' /");
  const temperatures = (simulation) =>
    gasCells(simulation)
      .filter(({ centre }) => centre[0] > 0)
      .map(({ read }) => read(simulation.gas.temperature));
  const expected = temperatures(whole);
  expect(largest(expected) - 293.15).toBeGreaterThan(20);
  expect(largest(temperatures(half).map((value, cell) => value - expected[cell]))).toBeLessThan(0.01);
});

test.each([0.04, 0.5])('a step of %d s is too long, and is taken again', (step) => {
  const simulation = start(`&MESH IJK=10,3,3, XB=0,1,0,0.3,0,0.3 /
    &TIME T_END=1, DT=${step} /
    &SURF ID='FAN', VEL=-4, TAU_V=0.001 /
    &VENT PBX=0, SURF_ID='FAN' /
    &VENT PBX=1, SURF_ID='OPEN' /
    ${QUIET}`);
  const { retries, courant, stepLength } = simulation.advance();
  expect(retries).toBeGreaterThan(0);
  expect(courant).toBeLessThanOrEqual(1);
  expect(stepLength).toBeGreaterThan(0.015);
  expect(flowThrough(simulation, 0, 1)).toBeCloseTo(0.36, 6);
});

test('a flow that runs away is stopped with its place and cause', () => {
  const failing = () =>
    run(`&MESH IJK=10,10,10, XB=0,1,0,1,0,1 /
    &TIME T_END=100, DT=0.5, LOCK_TIME_STEP=T /
    &INIT XB=0.6,0.8,0.6,0.8,0.2,0.4, TEMPERATURE=900 /
    &VENT PBZ=1, SURF_ID='OPEN' /
    ${QUIET}`);
  expect(failing).toThrow(Instability);
  expect(failing).toThrow(/LOCK_TIME_STEP/);
});
