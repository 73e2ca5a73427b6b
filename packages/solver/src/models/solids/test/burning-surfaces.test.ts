import { expect, test } from 'vitest';
import { released, run, start, wallValues } from '../../../../test/harness.ts';

const HELIUM = "SPEC_ID='HELIUM', MASS_FLUX=0.01";
const frozen = (seconds, step, text) => `&TIME T_END=${seconds}, DT=${step}, WALL_INCREMENT=1 /
  &MISC SOLID_PHASE_ONLY=T /\n&RADI RADIATION=F /\n&SPEC ID='HELIUM' /\n${text}`;
const FLOOR = '&MESH IJK=10,10,4, XB=0,1,0,1,0,0.4 /';
const HALVES = '&MESH IJK=5,10,4, XB=0,0.5,0,1,0,0.4 /\n&MESH IJK=5,10,4, XB=0.5,1,0,1,0,0.4 /';

/** kg/(m2 s) of a species from each wall of a surface. */
function fluxes({ walls, workspace, model }, id, species) {
  const column = walls.columns.massFluxes[model.gases.tracked.findIndex((each) => each.id === species)];
  return wallValues({ walls: { lists: walls.lists, columns: { column } }, workspace, model }, id, 'column');
}
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const heliumRate = (simulation, id = 'S') => 0.01 * total(fluxes(simulation, id, 'HELIUM'));

test.each([
  ['a disc', 'XB=0,1,0,1,0,0, XYZ=0.47,0.52,0, RADIUS=0.33', Math.PI * 0.33 ** 2],
  ['a half disc', 'XB=0,1,0.5,1,0,0, XYZ=0.5,0.5,0, RADIUS=0.4', (Math.PI * 0.16) / 2],
  ['a disc round the centre of its box', 'XB=0.2,0.8,0.2,0.8,0,0, RADIUS=0.21', Math.PI * 0.21 ** 2],
  ['a square within its circle', 'XB=0.33,0.71,0.3,0.6,0,0, RADIUS=5', 0.38 * 0.3],
  ['a quarter disc at the corner of the domain', 'XB=-1,1,-1,1,0,0, RADIUS=0.62', (Math.PI * 0.62 ** 2) / 4],
])('%s gives off the flux of its true area, across a seam', (_, vent, area) => {
  const simulation = start(frozen(1, 1, `${HALVES}\n&SURF ID='S', ${HELIUM}, TAU_MF=0 /\n&VENT ${vent}, SURF_ID='S' /`));
  expect(heliumRate(simulation) / (0.01 * area)).toBeCloseTo(1, 10);
});

test.each([
  ["SHAPE='SPHERE', RADIUS=0.3, XYZ=0.5,0.5,0.5", 4 * Math.PI * 0.09],
  ["SHAPE='CYLINDER', RADIUS=0.3, HEIGHT=0.42, XYZ=0.5,0.5,0.2", 2 * Math.PI * 0.3 * (0.42 + 0.3)],
  ["SHAPE='CONE', RADIUS=0.3, HEIGHT=0.4, XYZ=0.5,0.5,0.2", Math.PI * 0.3 * (0.5 + 0.3)],
  ["SHAPE='BOX', LENGTH=0.5, WIDTH=0.2, HEIGHT=0.4, THETA=30, XYZ=0.5,0.5,0.5", 2 * (0.1 + 0.2 + 0.08)],
  // Lying down, it keeps the area of its steps: two ends of 32 cells, and four rings of 24.
  ["SHAPE='CYLINDER', RADIUS=0.3, HEIGHT=0.42, XYZ=0.2,0.5,0.5, ORIENTATION=2,0,0", 1.6],
])('%s gives off the flux of its area, across a seam', (shape, area) => {
  const simulation = start(
    frozen(
      1,
      1,
      `&MESH IJK=5,10,10, XB=0,0.5,0,1,0,1 /\n&MESH IJK=5,10,10, XB=0.5,1,0,1,0,1 /
      &MULT ID='m', DX=0.1, DY=0.1, DZ=0.1, I_UPPER=9, J_UPPER=9, K_UPPER=9 /\n&SURF ID='S', ${HELIUM}, TAU_MF=0 /
      &OBST XB=0,0.1,0,0.1,0,0.1, MULT_ID='m', SURF_ID='S', ${shape} /`,
    ),
  );
  expect(heliumRate(simulation) / (0.01 * area)).toBeCloseTo(1, 10);
});

test('an obstruction with OVERLAY=F leaves an earlier one its surface', () => {
  const count = (overlay) => {
    const blocks = `&OBST XB=0,0.2,0,0.2,0,0.1 /\n&OBST XB=0,0.3,0,0.2,0,0.1, SURF_IDS='S','INERT','INERT', OVERLAY=${overlay} /`;
    return wallValues(start(frozen(1, 1, `${FLOOR}\n&SURF ID='S' /\n${blocks}`)), 'S', 'temperature').length;
  };
  expect([count('T'), count('F')]).toEqual([6, 2]);
});

const TRIANGLE = "&RAMP ID='r', T=0, F=0 /\n&RAMP ID='r', T=1, F=1 /\n&RAMP ID='r', T=1, F=0.8 /\n&RAMP ID='r', T=3, F=0.2 /";
const triangle = (time) => (time < 1 ? time : Math.max(0.8 - 0.3 * (time - 1), 0.2));

test.each([
  ["RAMP_MF='r'", 'SPREAD_RATE=0.1, XYZ=0.2,0.3,0', triangle],
  ['TAU_MF=2, SPREAD_RATE=0.1, XYZ=0.2,0.3,0', 'IOR=3', (time) => Math.tanh(time / 2)],
  ['TAU_MF=-2, BURN_DURATION=3, SPREAD_RATE=5', 'SPREAD_RATE=0.1, XYZ=0.2,0.3,0', (time) => (time > 3 ? 0 : Math.min(1, time ** 2 / 4))],
])('each face starts %s when the fire arrives', (surface, vent, ramp) => {
  const simulation = run(
    frozen(4.5, 0.5, `${FLOOR}\n${TRIANGLE}\n&SURF ID='S', ${HELIUM}, ${surface} /\n&VENT PBZ=0, SURF_ID='S', ${vent} /`),
  );
  const values = fluxes(simulation, 'S', 'HELIUM');
  expect(values).toHaveLength(100);
  values.forEach((flux, cell) => {
    const elapsed = 4.5 - Math.hypot((cell % 10) / 10 - 0.15, Math.floor(cell / 10) / 10 - 0.25) / 0.1;
    expect(flux).toBeCloseTo(elapsed < 0 ? 0 : 0.01 * ramp(elapsed), 12);
  });
});

/** A sheet of 1000 J/(m2 K) that 10 kW/m2 heat by 10 K each second: its emission, at an emissivity of 1e-6, is nothing. */
const sheet = (seconds, surface) => `&MESH IJK=3,3,3, XB=0,0.3,0,0.3,0,0.3 /\n&REAC FUEL='METHANE', HEAT_OF_COMBUSTION=50000 /
  &TIME T_END=${seconds}, DT=0.125, WALL_INCREMENT=1 /\n&MISC SOLID_PHASE_ONLY=T /\n&RADI RADIATION=F /
  &MATL ID='M', DENSITY=1000, SPECIFIC_HEAT=1, CONDUCTIVITY=1e5, EMISSIVITY=1e-6 /\n&RAMP ID='r', T=0, F=0 /\n&RAMP ID='r', T=10, F=1 /
  &SURF ID='S', MATL_ID='M', THICKNESS=0.001, BACKING='INSULATED', HEAT_TRANSFER_COEFFICIENT=0, EXTERNAL_FLUX=1e7,
    HRRPUA=500, IGNITION_TEMPERATURE=49.9, ${surface} /\n&VENT XB=0,0.1,0,0.1,0,0, SURF_ID='S' /`;

test('a surface burns along its ramp from the moment that it reaches its ignition temperature, and so across a restart', () => {
  const text = sheet(7, "RAMP_Q='r', AREA_MULTIPLIER=3");
  const simulation = start(text);
  while (simulation.time < 2.9) {
    expect(fluxes(simulation, 'S', 'METHANE')).toEqual([0]);
    simulation.advance();
  }
  while (simulation.time < 5) simulation.advance();
  const saved = new Map([...simulation.state()].map(({ name, save }) => [name, save()]));
  const resumed = run(text, { saved: (name) => saved.get(name) });
  expect(fluxes(resumed, 'S', 'METHANE')[0]).toBeCloseTo(3 * 0.01 * 0.4, 12);
});

test('vaporization takes its heat from the solid', () => {
  const simulation = run(sheet(7, 'TAU_Q=0, HEAT_OF_VAPORIZATION=400'));
  expect(wallValues(simulation, 'S', 'temperature')[0] - 273.15).toBeCloseTo(20 + 70 - 4 * 4, 2);
});

test('a surface that cools goes out, and lights again', () => {
  // Burning, it loses 30 K each second: from 50 C it is below 36 C after 0.5 s, and back at 50 C after 1.5 s more.
  const simulation = start(sheet(8, 'TAU_Q=0, HEAT_OF_VAPORIZATION=4000, EXTINCTION_TEMPERATURE=36'));
  const burning = [];
  while (!simulation.finished) if (simulation.advance() && fluxes(simulation, 'S', 'METHANE')[0] > 0) burning.push(simulation.time);
  expect(burning).toEqual([3, 5, 7].flatMap((lit) => [0, 0.125, 0.25, 0.375].map((since) => lit + since)));
});

test('a burner gives off other gases beside its fuel, and the gas receives what a spreading fire releases', () => {
  const simulation = run(`&MESH IJK=6,1,4, XB=0,0.6,0,0.1,0,0.4 /\n&TIME T_END=0.2, DT=0.02, LOCK_TIME_STEP=T /\n&RADI RADIATION=F /
    &REAC FUEL='METHANE', HEAT_OF_COMBUSTION=50000 /\n&SPEC ID='HELIUM' /\n&VENT MB='ZMAX', SURF_ID='OPEN' /
    &SURF ID='S', HRRPUA=50, TAU_Q=0, SPEC_ID='METHANE','HELIUM', MASS_FLUX(2)=0.004, TAU_MF(2)=0 /
    &VENT MB='ZMIN', SURF_ID='S', SPREAD_RATE=1, XYZ=0,0,0 /`);
  const [methane, helium] = ['METHANE', 'HELIUM'].map((id) => simulation.model.gases.tracked.findIndex((each) => each.id === id));
  // Two faces burn, from 0.05 s and from 0.15 s.
  expect(released(simulation)[helium]).toBeCloseTo(0.004 * 0.01 * (0.15 + 0.05), 12);
  expect(released(simulation)[methane] / released(simulation)[helium]).toBeCloseTo(0.25, 10);
});
