import { loadCase } from '@firemesh/case';
import { expect, test } from 'vitest';
import { heatSourceFields } from '../src/models/heat-sources/fields.ts';
import { energies, gasCells, largest, run, start, wallValues } from './harness.ts';

const OPEN_TOP = `&RADI RADIATION=F /\n&VENT DB='ZMAX', SURF_ID='OPEN' /`;

function withFiles(text, files) {
  const source = (name) => ({ path: name, bytes: new TextEncoder().encode(files[name]) });
  const { model } = loadCase(new TextEncoder().encode(text), 'test.fds', source);
  return start(text.replace(/&CSVF.*/, ''), { model });
}

test('the first of two regions wins, but only for what it gives', () => {
  const simulation = start(`&MESH IJK=3,1,2, XB=0,3,0,1,0,2 /\n${OPEN_TOP}\n&SPEC ID='ARGON' /
    &INIT XB=0,2,0,1,0,1, TEMPERATURE=100 /\n&INIT XB=1,3,0,1,0,1, TEMPERATURE=50, SPEC_ID='ARGON', MASS_FRACTION=0.25 /`);
  const { gas } = simulation;
  const states = gasCells(simulation).map(({ read }) => [read(gas.temperature), read(gas.current.partialDensities[1]) / read(gas.density)]);
  const expected = [373.15, 0, 373.15, 0.25, 323.15, 0.25, 293.15, 0];
  expect(states.slice(0, 4).flat()).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});

test('a hollow cone releases the heat of its volume, from when its device trips', () => {
  const simulation = start(`&MESH IJK=8,8,4, XB=-1,1,-1,1,0,1 /\n${OPEN_TOP}\n&TIME T_END=1, DT=0.1 /
    &DEVC ID='clock', XYZ=0,0,0.5, QUANTITY='TIME', SETPOINT=0.5 /
    &INIT SHAPE='CONE', XYZ=0,0,0, RADIUS=1, INNER_RADIUS=0.5, HEIGHT=1, HRRPUV=2, DEVC_ID='clock' /`);
  while (!simulation.finished) {
    simulation.setSwitches({ device: [simulation.steps >= 5], control: [] });
    simulation.advance();
  }
  expect(energies(simulation).HRR).toBeCloseTo(0.5 * 2000 * (Math.PI / 3) * 0.75, 6);
  const heated = gasCells(simulation).filter(({ read }) => read(simulation.gas.fieldsOf(heatSourceFields).heat) > 0);
  const shares = heated.map(({ centre: [x, y, z] }) => Math.hypot(x, y) / (1 - z));
  expect([Math.min(...shares) >= 0.5, Math.max(...shares) <= 1]).toEqual([true, true]);
});

test('CSVF fills each mesh from its own files, and a frozen velocity stays', () => {
  const faces = (speed) => ['0,2,0,1,0,1', ...Array.from({ length: 12 }, (_, row) => `${speed + (row % 3)},0,0`)].join('\n');
  const simulation = withFiles(
    `&MESH IJK=2,1,1, XB=0,2,0,1,0,1 /\n&MESH IJK=2,1,1, XB=2,4,0,1,0,1 /\n&RADI RADIATION=F /\n&MISC FREEZE_VELOCITY=T /
    &SPEC ID='ARGON' /\n&VENT DB='XMIN', SURF_ID='OPEN' /\n&VENT DB='XMAX', SURF_ID='OPEN' /
    &CSVF UVWFILE='u1.csv', TMPFILE='t1.csv', SPECFILE='s1.csv' /`,
    {
      'u1.csv': faces(1),
      'u2.csv': faces(3),
      't1.csv': '1,2,1,1,1,1\n300\n3.1D2\n',
      't2.csv': '2,2,1,1,1,1\r\n330',
      's1.csv': '1,1,1,1,1,1\n0.5,0.5',
      's2.csv': '1,2,1,1,1,1\n1,0\n0,1',
    },
  );
  const { gas } = simulation;
  const all = (field) => gasCells(simulation).map(({ read }) => read(field));
  expect(all(gas.temperature)).toEqual([300, 310, 293.15, 330].map((value) => expect.closeTo(value, 9)));
  expect(all(gas.current.partialDensities[1]).map((value, cell) => value / all(gas.density)[cell])).toEqual([0.5, 0, 0, 1]);
  simulation.advance();
  expect(all(gas.current.velocity[0])).toEqual([2, 3, 4, 5]);
});

test('the pulsating flow compresses the gas as the continuity equation has it, with MP5 to second order', () => {
  const error = (cells) => {
    const simulation = run(`&MESH IJK=${cells},1,${cells}, XB=0,6.283185307,0,1,0,6.283185307 /\n&TIME T_END=1, DT=${0.8 / cells} /
      &MISC PERIODIC_TEST=4, GVEC=0,0,0, FLUX_LIMITER='MP5' /\n&RADI RADIATION=F /\n&INIT DENSITY=1 /
      ${['XMIN', 'XMAX', 'ZMIN', 'ZMAX'].map((side) => `&VENT DB='${side}', SURF_ID='PERIODIC' /`).join('\n')}`);
    const along = (x) => 1 / (Math.cosh(Math.sin(1)) + Math.sinh(Math.sin(1)) * Math.cos(x));
    const errors = gasCells(simulation).map(({ centre: [x, , z], read }) => read(simulation.gas.density) / (along(x) * along(z)) - 1);
    return Math.hypot(...errors) / cells;
  };
  const [coarse, fine] = [24, 48].map(error);
  expect(fine).toBeLessThan(0.005);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
});

test('the limits of CLIP hold the density of the gas and the temperature of a solid', () => {
  const simulation = run(`&MESH IJK=3,1,3, XB=0,1,0,1,0,1 /\n&VENT DB='ZMAX', SURF_ID='OPEN' /\n&TIME T_END=3 /\n&RADI RADIATION=F /
    &CLIP MINIMUM_DENSITY=0.9, MAXIMUM_DENSITY=1.5, MAXIMUM_TEMPERATURE=150 /\n&INIT HRRPUV=200 /\n&INIT TEMPERATURE=-150 /
    &MATL ID='foil', DENSITY=1000, CONDUCTIVITY=1, SPECIFIC_HEAT=1 /
    &SURF ID='wall', MATL_ID='foil', THICKNESS=1E-4, EXTERNAL_FLUX=50, DEFAULT=T /`);
  const densities = gasCells(simulation).map(({ read }) => read(simulation.gas.density));
  expect(Math.min(...densities)).toBeCloseTo(0.9, 5);
  expect(largest(wallValues(simulation, 'wall', 'temperature'))).toBe(423.15);
});
