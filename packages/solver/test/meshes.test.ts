import { coordinateOf, positionOf } from '@firemesh/grid';
import { describe, expect, test } from 'vitest';
import { energies, gasCells, largest, masses, released, run, start, verificationInput } from './harness.ts';
import { AMBIENT, blackbody, Rig } from '../src/models/radiation/test/radiation-rig.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const order = ([coarse, fine]) => Math.log2(coarse / fine);
const upperFace = ({ mesh, centre }, axis) => coordinateOf(mesh, axis, Math.ceil(positionOf(mesh, axis, centre[axis])));
const PERIODIC_Z = "&VENT DB='ZMIN', SURF_ID='PERIODIC' /\n&VENT DB='ZMAX', SURF_ID='PERIODIC' /";
const LAMINAR = `&RADI RADIATION=F /\n&SPEC ID='GAS', MW=29, VISCOSITY=0.5, CONDUCTIVITY=0, BACKGROUND=T /`;
const DNS = "&MISC SIMULATION_MODE='DNS', NOISE=F /\n&WIND STRATIFICATION=F /";

test('vortices converge at second order on a grid that is stretched along both axes, and across its seams', () => {
  const errors = [16, 32].map((cells) => {
    // The cells are narrowest at the periodic ends, and at the seam between the two meshes.
    const slopes = (name, ends, mesh) => ends.map((end) => `&${name} IDERIV=1, CC=${end}, PC=0.6, MESH_NUMBER=${mesh} /`);
    const stretching = [slopes('TRNX', [0, Math.PI], 1), slopes('TRNX', [Math.PI, 2 * Math.PI], 2), slopes('TRNZ', [0, 2 * Math.PI], 0)];
    const simulation = run(
      verificationInput('navier_stokes')
        .replaceAll(/IJK=16,1,32/g, `IJK=${cells / 2},1,${cells}`)
        .replace(/T_END=2, DT=[\d.]+/, `T_END=1, DT=${0.5 / cells}`) + stretching.flat().join('\n'),
    );
    const { gas, time, workspace } = simulation;
    expect(workspace.domain.meshes.flatMap(({ contacts }) => contacts).every(({ sameSize }) => sameSize)).toBe(true);
    return largest(
      gasCells(simulation).map((cell) => {
        const decay = Math.exp((-0.2 * time) / cell.read(gas.density));
        return cell.read(gas.current.velocity[0]) - (1 - 2 * Math.cos(upperFace(cell, 0) - time) * Math.sin(cell.centre[2] - time) * decay);
      }),
    );
  });
  expect(order(errors)).toBeGreaterThan(1.85);
  expect(errors[1]).toBeLessThan(0.03);
});

describe('on a cylindrical mesh', () => {
  test('laminar flow in a pipe converges to the parabola of Hagen and Poiseuille', () => {
    const errors = [6, 12].map((cells) => {
      const simulation = run(`&MESH IJK=${cells},1,3, XB=0,1,0,0.1,0,1, CYLINDRICAL=T /\n&TIME T_END=5 /\n${DNS}\n${LAMINAR}
        ${PERIODIC_Z}\n&WIND FORCE_VECTOR=0,0,2 /`);
      const [, , rising] = simulation.gas.current.velocity;
      return largest(gasCells(simulation).map(({ centre: [radius], read }) => read(rising) - (1 - radius ** 2)));
    });
    expect(order(errors)).toBeCloseTo(2, 1);
    expect(errors[1]).toBeLessThan(2e-3);
  });

  test('a viscous flow out from the axis slows as 1/r, and its stresses cancel', () => {
    const errors = [8, 16].map((cells) => {
      const simulation = run(`&MESH IJK=${cells},1,3, XB=1,2,0,0.1,0,1, CYLINDRICAL=T /\n&TIME T_END=0.2 /\n${DNS}\n${LAMINAR}
        ${PERIODIC_Z}\n&SURF ID='IN', VEL=-1, TAU_V=0.001 /\n&VENT MB='XMIN', SURF_ID='IN' /\n&VENT MB='XMAX', SURF_ID='OPEN' /`);
      const { velocity, head } = simulation.gas.current;
      const all = gasCells(simulation);
      expect(largest(all.map((cell) => cell.read(velocity[0]) * upperFace(cell, 0) - 1))).toBeLessThan(1e-6);
      // Without the hoop stress, the head would fall by a fifth of a metre squared per second squared.
      const heads = all.map(({ read }) => read(head));
      return Math.max(...heads) - Math.min(...heads);
    });
    expect(order(errors)).toBeGreaterThan(1.6);
    expect(errors[1]).toBeLessThan(5e-3);
  });

  test('a long column of grey gas gives its wall the exact flux, and loses just that', () => {
    const rig = new Rig(`&MESH IJK=20,1,3, XB=0,0.5,0,0.1,0,0.3, CYLINDRICAL=T /\n&MESH IJK=20,1,3, XB=0.5,1,0,0.1,0,0.3 /
      &SURF ID='BLACK', EMISSIVITY=1, DEFAULT=T /\n&VENT DB='ZMIN', SURF_ID='MIRROR' /\n&VENT DB='ZMAX', SURF_ID='MIRROR' /
      &RADI KAPPA0=0.5, TIME_STEP_INCREMENT=1, ANGLE_INCREMENT=1, NUMBER_RADIATION_ANGLES=300 /`);
    rig.setGas(() => ({ temperature: 1000 }));
    rig.run(150);
    // A ray from the wall crosses 2 R cos(phi)/sin(theta) of gas.
    let emissivity = 0;
    const angles = Array.from({ length: 200 }, (_, index) => ((index + 0.5) * Math.PI) / 400);
    for (const theta of angles) {
      for (const phi of angles) {
        emissivity += (1 - Math.exp(-Math.cos(phi) / Math.sin(theta))) * Math.sin(theta) ** 2 * Math.cos(phi) * (Math.PI / 200 ** 2);
      }
    }
    const heat = emissivity * (blackbody(1000) - blackbody(AMBIENT)) * 0.1 * 0.3;
    expect(Math.abs(rig.heatInto('BLACK') / heat - 1)).toBeLessThan(0.02);
    expect(rig.gain() / rig.heatInto('BLACK')).toBeCloseTo(-1, 3);
  });
});

const BURNER = `&REAC FUEL='PROPANE', SOOT_YIELD=0.03 /\n&SURF ID='BURNER', HRRPUA=100, TAU_Q=0.01 /\n&TIME T_END=1.5, DT=0.02 /
  &VENT XB=0,0.47,0,0.2,0,0, SURF_ID='BURNER' /\n&OBST XB=0.63,0.88,0,0.2,0.42,0.61 /`;

test.each([
  [
    'stretched meshes of two sizes',
    0.47 * 0.2,
    1.2 * 0.2,
    `&MESH IJK=6,1,12, XB=0,0.6,0,0.2,0,1 /\n&MESH IJK=4,1,6, XB=0.6,1.2,0,0.2,0,1 /
    &TRNZ CC=0.5, PC=0.35, MESH_NUMBER=0 /\n&TRNX CC=0.3, PC=0.2 /`,
  ],
  ['a cylinder', 0.1 * 0.47 ** 2, 0.1 * 1.2 ** 2, '&MESH IJK=12,1,10, XB=0,1.2,0,0.2,0,1, CYLINDRICAL=T /'],
  [
    'a mesh embedded off the lines of another',
    0.47 * 0.2,
    1.2 * 0.2,
    '&MESH IJK=7,1,9, XB=0.27,0.74,0,0.2,0,0.55 /\n&MESH IJK=9,1,7, XB=0,1.2,0,0.2,0,1 /',
  ],
])('a fire in a sealed room of %s closes its budgets', (_, burnerArea, volume, meshes) => {
  const simulation = start(`${meshes}\n${BURNER}`);
  const before = sum(masses(simulation));
  expect(before / 1.195 / volume).toBeGreaterThan(0.93);
  expect(before / 1.195 / volume).toBeLessThan(0.98);
  while (!simulation.finished) simulation.advance();
  const { heatOfCombustion, fuel } = simulation.model.combustion.reactions[0];
  const supplied = released(simulation)[fuel];
  expect((supplied * heatOfCombustion) / (100e3 * burnerArea * 1.5)).toBeCloseTo(1, 1);
  expect((sum(masses(simulation)) - supplied) / before).toBeCloseTo(1, 11);
  const { Q_ENTH: gained, ...terms } = energies(simulation);
  expect(Math.abs(sum(Object.values(terms)) - gained) / terms.HRR).toBeLessThan(0.01);
});

describe('across a seam whose grids do not nest', () => {
  const MESHES = `&MISC ALIGNMENT_TOLERANCE=1, NOISE=F /\n&WIND STRATIFICATION=F /\n&RADI RADIATION=F /
    &MESH IJK=5,1,10, XB=0,0.5,0,0.1,0,1 /\n&MESH IJK=4,1,7, XB=0.5,1,0,0.1,0,1 /`;

  test('a uniform flow stays uniform', () => {
    const simulation = run(`${MESHES}\n&TIME T_END=1 /\n&SURF ID='IN', VEL=-1, TAU_V=0.01 /\n&SURF ID='SLIP', FREE_SLIP=T, DEFAULT=T /
      &VENT DB='XMIN', SURF_ID='IN' /\n&VENT DB='XMAX', SURF_ID='OPEN' /`);
    const [along, , up] = simulation.gas.current.velocity;
    expect(simulation.workspace.domain.nested).toBe(false);
    expect(largest(gasCells(simulation).flatMap(({ read }) => [read(along) - 1, read(up)]))).toBeLessThan(1e-3);
  });

  test('a light gas at rest stays so, though its head varies along the seam', () => {
    const simulation = run(
      `${MESHES}\n&TIME T_END=2, DT=0.002 /\n&SURF ID='WALL', ADIABATIC=T, DEFAULT=T /\n&INIT XB=0,1,0,0.1,0,1, TEMPERATURE=300 /`,
    );
    const [along, , up] = simulation.gas.current.velocity;
    expect(largest(gasCells(simulation).flatMap(({ read }) => [read(along), read(up)]))).toBeLessThan(5e-3);
  });
});

test('a step that is cut short after a restart has the same bits, on grids that do not nest', () => {
  const text = `
    &MESH IJK=4,3,4, XB=0,1,0,1,0,1, TRNZ_ID='low' /
    &MESH IJK=4,6,8, XB=1,2,0,1,0,1, TRNZ_ID='low' /
    &TRNZ ID='low', CC=0.5, PC=0.35 /
    &TIME T_END=10 /
    &RADI RADIATION=F /
    &RAMP ID='gust', T=0, F=0.2 /
    &RAMP ID='gust', T=0.5, F=0.2 /
    &RAMP ID='gust', T=0.6, F=0.35 /
    &SURF ID='jet', VEL=-10, RAMP_V='gust' /
    &VENT XB=0,0,0,0.67,0,0.5, SURF_ID='jet' /
    &VENT DB='XMAX', SURF_ID='OPEN' /`;
  const stateOf = (simulation) => new Map([...simulation.state()].map((item) => [`${item.name} ${item.mesh}`, item.save()]));
  const whole = start(text);
  expect(whole.workspace.domain.nested).toBe(false);
  while (whole.time < 0.4) whole.advance();
  let before = stateOf(whole);
  while (whole.advance().retries === 0) before = stateOf(whole);
  const resumed = start(text, { saved: (name, mesh) => before.get(`${name} ${mesh}`) });
  resumed.advance();
  expect(stateOf(resumed)).toEqual(stateOf(whole));
});

describe('a seam between like cells', () => {
  const FLOOR = `&TIME T_END=0.5, DT=0.02 /\n&MISC NOISE=F /\n&RADI RADIATION=F /\n&PRES SOLVER='UGLMAT' /
    &SURF ID='wind', VEL=-1, TAU_V=0.05 /\n&VENT DB='XMIN', SURF_ID='wind' /\n&VENT DB='XMAX', SURF_ID='OPEN' /
    &SURF ID='jet', VEL=-1, VEL_T=0.5,0.2, TAU_V=0.05 /\n&SURF ID='rough', ROUGHNESS=0.03 /
    &VENT XB=0.4,0.6,0,0.1,0,0, SURF_ID='jet' /\n&VENT XB=0.2,0.4,0.1,0.2,0,0, SURF_ID='rough' /
    &VENT XB=0.4,0.6,0,0,0.1,0.3, SURF_ID='OPEN' /\n&VENT XB=0.2,0.4,0.3,0.3,0,0.2, SURF_ID='OPEN' /
    &OBST XB=0.4,0.6,0.1,0.3,0.3,0.4, SURF_ID='rough' /`;
  const SPLIT = `&MESH IJK=4,3,4, XB=0,0.4,0,0.3,0,0.4 /\n&MESH IJK=3,3,4, XB=0.4,0.7,0,0.3,0,0.4 /\n${FLOOR}`;

  test('changes nothing where vents, openings and a block end at it', () => {
    const [whole, split] = [`&MESH IJK=7,3,4, XB=0,0.7,0,0.3,0,0.4 /\n${FLOOR}`, SPLIT].map((text) => {
      const simulation = run(text);
      const along = ({ centre, read }) => [centre.map((at) => at.toFixed(2)).join(), read(simulation.gas.current.velocity[0])];
      return new Map(gasCells(simulation).map(along));
    });
    expect(largest([...whole].map(([place, velocity]) => velocity - split.get(place)))).toBeLessThan(1e-5);
  });

  test('has the shear of both sides after a restart', () => {
    const stateOf = (simulation) => new Map([...simulation.state()].map((item) => [`${item.name} ${item.mesh}`, item.save()]));
    const whole = start(SPLIT);
    while (whole.time < 0.1) whole.advance();
    const before = stateOf(whole);
    const resumed = start(SPLIT, { saved: (name, mesh) => before.get(`${name} ${mesh}`) });
    for (const simulation of [whole, resumed]) simulation.advance();
    expect(stateOf(resumed)).toEqual(stateOf(whole));
  });
});
