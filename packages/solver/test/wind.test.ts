import { expect, test } from 'vitest';
import { Weather } from '../src/core/gas/weather.ts';
import { flowThrough, gasCells, largest, masses, run, start } from './harness.ts';

const vents = (id, ...sides) => sides.map((side) => `&VENT DB='${side}', SURF_ID='${id}' /`).join('\n');
const SLIPPERY = `&RADI RADIATION=F /\n&SURF ID='slip', FREE_SLIP=T, DEFAULT=T /`;
const read = (simulation, field) => gasCells(simulation).map((cell) => cell.read(field));
const velocities = (simulation, axis) => read(simulation, simulation.gas.current.velocity[axis]);

test('an atmosphere with a lapse rate rests in hydrostatic balance, walls and openings and all', () => {
  const simulation = run(`&MESH IJK=3,1,10, XB=0,300,0,100,200,1200 / \n&TIME T_END=60 /\n&MISC NOISE=F /\n&RADI RADIATION=F /
    &WIND LAPSE_RATE=-0.0065, GROUND_LEVEL=200 /\n${vents('OPEN', 'XMIN', 'ZMAX')}`);
  const { gas } = simulation;
  const constant = gas.mixture.gasConstant(gas.mixture.ambientFractions);
  for (const { centre, read } of gasCells(simulation)) {
    const temperature = 293.15 - 0.0065 * (centre[2] - 200);
    const pressure = 101325 * (temperature / 293.15) ** (9.80665 / (constant * 0.0065));
    expect(read(gas.temperature)).toBeCloseTo(temperature, 4);
    expect((read(gas.density) * constant * temperature) / pressure).toBeCloseTo(1, 6);
  }
  expect(largest(velocities(simulation, 2))).toBeLessThan(1e-5);
});

test('a wind that turns and rises takes over the domain through its open sides', () => {
  const simulation = run(`&MESH IJK=6,6,2, XB=0,60,0,60,0,20 /\n&TIME T_END=200 /\n&MISC CFL_MAX=0.4 /\n${SLIPPERY}
    &WIND SPEED=2, RAMP_DIRECTION_T='turn', RAMP_SPEED_T='rise' /\n${vents('OPEN', 'XMIN', 'XMAX', 'YMIN', 'YMAX')}
    &RAMP ID='turn', T=0, F=270 /\n&RAMP ID='turn', T=20, F=210 /\n&RAMP ID='rise', T=0, F=1 /\n&RAMP ID='rise', T=20, F=2 /`);
  expect(largest(velocities(simulation, 0).map((u) => u - 2))).toBeLessThan(0.04);
  expect(largest(velocities(simulation, 1).map((v) => v - 2 * Math.sqrt(3)))).toBeLessThan(0.04);
});

test('a Monin-Obukhov wind keeps its profile over a frictionless ground', () => {
  const simulation = run(`&MESH IJK=6,1,8, XB=0,60,0,10,10,90 /\n&TIME T_END=30 /\n${SLIPPERY}\n&MISC NOISE=F, C_DEARDORFF=0, C_WALE=0 /
    &WIND SPEED=5, Z_REF=5, L=200, Z_0=0.1, GROUND_LEVEL=10, TMP_REF=10 /\n${vents('OPEN', 'XMIN', 'XMAX')}
    &SURF ID='ground', FREE_SLIP=T, ADIABATIC=T /\n${vents('ground', 'ZMIN')}`);
  const shape = (height) => Math.log(height / 0.1) + (5 * height) / 200;
  const scale = (((0.41 * 5) / shape(5)) ** 2 * 283.15) / (9.80665 * 0.41 * 200);
  for (const { centre, read } of gasCells(simulation)) {
    const height = centre[2] - 10;
    expect(read(simulation.gas.current.velocity[0])).toBeCloseTo((5 * shape(height)) / shape(5), 2);
    const temperature = 283.15 + (scale / 0.41) * (shape(height) - shape(5)) - 0.0097 * (height - 5);
    expect(read(simulation.gas.temperature)).toBeCloseTo(temperature, 1);
  }
});

test('a force and the Coriolis force give the inertial oscillation about the geostrophic wind', () => {
  const simulation = run(`&MESH IJK=2,2,2, XB=0,2E4,0,2E4,0,2E4 /\n&TIME T_END=10800, DT=100 /\n${SLIPPERY}\n&MISC NOISE=F /
    &WIND CORIOLIS_VECTOR=0,0,1E-4, GEOSTROPHIC_WIND=10,0, STRATIFICATION=F /\n${vents('PERIODIC', 'XMIN', 'XMAX', 'YMIN', 'YMAX')}`);
  expect(velocities(simulation, 0)[0]).toBeCloseTo(10 * (1 - Math.cos(2.16)), 1);
  expect(velocities(simulation, 1)[0]).toBeCloseTo(10 * Math.sin(2.16), 1);
});

test('a dynamic pressure drives the flow of Bernoulli, with gas at the exterior temperature', () => {
  const simulation = run(`&MESH IJK=6,1,2, XB=0,3,0,1,0,1 /\n&TIME T_END=30 /\n&MISC GVEC=0,0,0, NOISE=F /\n&RADI RADIATION=F /
    &SURF ID='slip', FREE_SLIP=T, ADIABATIC=T, DEFAULT=T /\n${vents('OPEN', 'XMAX')}\n&RAMP ID='half', T=0, F=0.5 /
    &VENT DB='XMIN', SURF_ID='OPEN', DYNAMIC_PRESSURE=8, PRESSURE_RAMP='half', TMP_EXTERIOR=220, TMP_EXTERIOR_RAMP='half' /`);
  const [density] = read(simulation, simulation.gas.density);
  expect(largest(read(simulation, simulation.gas.temperature).map((value) => value - 393.15))).toBeLessThan(1e-3);
  expect(flowThrough(simulation, 0, 1.5)).toBeCloseTo(Math.sqrt((2 * 4) / density), 4);
});

test('gravity that varies along x and in time pulls on the gas where it is given', () => {
  const speed = (ramps) => {
    const simulation = run(`&MESH IJK=8,1,2, XB=0,8,0,1,0,2 /\n&TIME T_END=1, DT=0.1 /\n&RADI RADIATION=F /
      &SURF ID='slip', FREE_SLIP=T, ADIABATIC=T, DEFAULT=T /\n&MISC GVEC=2,0,0, RAMP_GX='g', NOISE=F /\n&INIT TEMPERATURE=313.15 /
      ${vents('PERIODIC', 'XMIN', 'XMAX')}\n${ramps}`);
    return velocities(simulation, 0)[3];
  };
  // The gas has half the ambient density, so its acceleration is -g, which the ring shares out evenly.
  expect(speed(`&RAMP ID='g', T=0, F=0 /\n&RAMP ID='g', T=1, F=1 /`)).toBeCloseTo(-1, 8);
  expect(speed([0, 0, 1, 0, 0].map((F, point) => `&RAMP ID='g', X=${2 * point}, F=${F} /`).join('\n'))).toBeCloseTo(-0.5, 8);
});

test("with 'PERIODIC FLOW ONLY' the flow wraps round, and what it carries out does not come back", () => {
  const simulation = start(`&MESH IJK=8,1,2, XB=0,8,0,1,0,2 /\n&TIME T_END=16 /\n&MISC GVEC=0,0,0, NOISE=F /\n${SLIPPERY}\n&WIND U0=1 /
    &SPEC ID='NITROGEN', BACKGROUND=T /\n&SPEC ID='CARBON MONOXIDE' /\n&INIT XB=2,4,0,1,0,2, SPEC_ID='CARBON MONOXIDE', MASS_FRACTION=0.5 /
    ${vents('PERIODIC FLOW ONLY', 'XMIN', 'XMAX')}`);
  const [, before] = masses(simulation);
  while (!simulation.finished) simulation.advance();
  expect(masses(simulation)[1] / before).toBeLessThan(1e-3);
  expect(flowThrough(simulation, 0, 4)).toBeCloseTo(2, 3);
});

test('a stream round a sealed ring carries a hot slug without slowing', () => {
  // With one specific heat, hot and cold gas mix without a change of volume.
  const simulation = run(`&MESH IJK=8,1,2, XB=0,8,0,1,0,2 /\n&TIME T_END=1 /\n&RADI RADIATION=F /\n&WIND U0=10 /
    &MISC GVEC=0,0,0, NOISE=F, CONSTANT_SPECIFIC_HEAT_RATIO=T /
    &SURF ID='slip', FREE_SLIP=T, ADIABATIC=T, DEFAULT=T /\n&INIT XB=2,4,0,1,0,2, TEMPERATURE=900 /\n${vents('PERIODIC', 'XMIN', 'XMAX')}`);
  expect(largest(velocities(simulation, 0).map((u) => u - 10))).toBeLessThan(1e-4);
});

test('the meander has the spread of its recurrence, and depends on the time and the seed alone', () => {
  const weather = (seed) => {
    const steering = { meander: { deviation: 10, timeScale: 2 } };
    const wind = { velocity: [3, 0, 0], inTime: { kind: 'constant' }, steering };
    return new Weather({ wind, atmosphere: {}, timing: { begin: 0 }, flow: { seed } }, []);
  };
  const long = weather(0);
  const angles = Array.from({ length: 3000 }, (_, time) => Math.asin(long.wind(0, time)[1] / 3) * (180 / Math.PI));
  expect(Math.hypot(...angles) / Math.sqrt(angles.length) / (10 * Math.SQRT1_2)).toBeCloseTo(1, 1);
  expect(long.wind(0, 7.3)).toEqual(weather(0).wind(0, 7.3));
  expect(weather(1).wind(0, 7.3)).not.toEqual(weather(0).wind(0, 7.3));
});
