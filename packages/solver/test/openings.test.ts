// How much pressure a flow loses at an edge decides what a door or window lets through. The figures are those of FDS 6.9.1 on the same
// inputs, with VELOCITY_TOLERANCE=1e-5.
import { cellAt } from '@firemesh/engine';
import { expect, test } from 'vitest';
import { kineticEnergy } from '../src/index.ts';
import { start } from './harness.ts';

const DUCT = (thickness) => `&MESH IJK=24,1,8, XB=0,2.4,0,0.1,0,0.8 /
  &TIME T_END=6 /
  &SURF ID='FAN', VEL=-1, TAU_V=0, NO_SLIP=T /
  &OBST XB=1,${1 + thickness},0,0.1,0.5,0.8 /
  &VENT PBX=2.4, SURF_ID='OPEN' /`;
const ROOM = (velocity) => `&MESH IJK=16,1,12, XB=0,1.6,0,0.1,0,1.2 /
  &TIME T_END=3 /
  &SURF ID='FAN', VEL=${velocity}, NO_SLIP=T /
  &VENT XB=1.6,1.6,0,0.1,0.3,0.7, SURF_ID='OPEN' /`;

test.each([
  ['past a thick soffit', DUCT(0.3), 3, 1.438, 0.03],
  ['past a thin soffit', DUCT(0), 3, 1.302, 0.03],
  ['out of a window', ROOM(-0.5), 2, 1.429, 0.03],
  ['in at a window', ROOM(0.5), 2, -0.389, 0.1],
])('flow %s needs the pressure that it does in FDS', (_, geometry, from, expected, tolerance) => {
  const simulation = start(`${geometry}\n&VENT PBX=0, SURF_ID='FAN' /\n&MISC NOISE=F, STRATIFICATION=F /\n&RADI RADIATION=F /`);
  const {
    gas,
    workspace: {
      compiler,
      meshes: [{ shape }],
    },
  } = simulation;
  const site = cellAt(shape, gas.block(0).base, 4, 0, 4);
  const pressure = () => gas.density.get(site) * (gas.predicted.head.get(site) - kineticEnergy(gas.current, site));
  let mean = 0;
  while (!simulation.finished) {
    const { time, stepLength } = simulation.advance();
    mean += (compiler.evaluate(pressure) * Math.max(0, Math.min(stepLength, time - from))) / (simulation.model.timing.end - from);
  }
  expect(Math.abs(mean / expected - 1)).toBeLessThan(tolerance);
});
