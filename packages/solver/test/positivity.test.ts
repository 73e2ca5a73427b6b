import { describe, expect, test } from 'vitest';
import { energies, gasCells, masses, released, run, start } from './harness.ts';

/** Runs a case, and gives the lowest partial density and temperature of any cell after any step. */
function lowestOf(text) {
  const simulation = start(text);
  const { gas } = simulation;
  const lowest = { partial: Infinity, temperature: Infinity };
  const cells = gasCells(simulation);
  while (!simulation.finished) {
    simulation.advance();
    for (const { read } of cells) {
      lowest.partial = Math.min(lowest.partial, ...gas.current.partialDensities.map(read));
      lowest.temperature = Math.min(lowest.temperature, read(gas.temperature));
    }
  }
  return { simulation, ...lowest };
}

const FIRE = `&TIME T_END=4 /
  &RADI RADIATION=F /
  &REAC FUEL='PROPANE' /
  &SURF ID='fire', HRRPUA=900, TAU_Q=0.2 /
  &VENT XB=2,3,2,3,0,0, SURF_ID='fire' /
  &VENT DB='XMIN', SURF_ID='OPEN' /`;

test.each([
  ['cells of 10:1', '&MESH IJK=5,5,15, XB=0,5,0,5,0,1.5 /'],
  ['cells of 10:1 and a seam in the flame', '&MESH IJK=5,5,4, XB=0,5,0,5,0,0.4 /\n&MESH IJK=5,5,11, XB=0,5,0,5,0.4,1.5 /'],
  ['a stretched grid', '&MESH IJK=5,5,8, XB=0,5,0,5,0,2 /\n&TRNZ CC=1, PC=0.3 /'],
])('a fire on %s keeps its species positive, and releases no more than its fuel holds', (_, grid) => {
  const { simulation, partial, temperature } = lowestOf(`${grid}\n${FIRE}`);
  const [{ fuel, heatOfCombustion }] = simulation.model.combustion.reactions;
  expect(partial).toBeGreaterThan(-1e-10);
  expect(temperature).toBeGreaterThan(293.15 - 0.2);
  const burnt = released(simulation)[fuel] - masses(simulation)[fuel];
  expect(energies(simulation).HRR).toBeLessThan(burnt * heatOfCombustion * (1 + 1e-9));
  expect(energies(simulation).HRR).toBeGreaterThan(0.9 * burnt * heatOfCombustion);
});

describe('a block of tracer that central differences carry round a periodic box', () => {
  const ring = (meshes) => `${meshes}
    &TIME T_END=0.3, DT=0.02, LOCK_TIME_STEP=T /
    &MISC FLUX_LIMITER='CENTRAL', SIMULATION_MODE='DNS', NOISE=F, STRATIFICATION=F, GVEC=0,0,0, FREEZE_VELOCITY=T /
    &WIND U0=1, W0=0.5 /
    &RADI RADIATION=F /
    &SPEC ID='NITROGEN', BACKGROUND=T /
    &SPEC ID='TRACER', MW=28.0134 /
    &INIT XB=0.2,0.5,0,1,0.2,0.5, SPEC_ID='TRACER', MASS_FRACTION=0.5 /
    ${['XMIN', 'XMAX', 'ZMIN', 'ZMAX'].map((side) => `&VENT DB='${side}', SURF_ID='PERIODIC' /`).join('\n')}`;
  const tracer = (simulation) =>
    gasCells(simulation)
      .sort((a, b) => a.centre[0] - b.centre[0] || a.centre[2] - b.centre[2])
      .map(({ read }) => read(simulation.gas.current.partialDensities[1]));

  test('is conserved and all but positive, the same with a seam as without', () => {
    const text = ring('&MESH IJK=10,1,10, XB=0,1,0,1,0,1 /');
    const whole = run(text);
    const cut = run(ring('&MESH IJK=10,1,4, XB=0,1,0,1,0,0.4 /\n&MESH IJK=10,1,6, XB=0,1,0,1,0.4,1 /'));
    expect(masses(whole)[1]).toBeCloseTo(masses(start(text))[1], 13);
    // Central differences leave ripples behind the block, which would go below zero.
    expect(Math.min(...tracer(whole))).toBeGreaterThan(-1e-6);
    expect(Math.max(...tracer(whole))).toBeGreaterThan(0.3);
    const other = tracer(cut);
    tracer(whole).forEach((value, cell) => expect(other[cell]).toBeCloseTo(value, 9));
  });
});

test('a mixture that burns at once, while the step grows, burns no more fuel than it has', () => {
  const { partial, simulation } = lowestOf(`&MESH IJK=3,3,3, XB=0,1,0,1,0,1 /
    &TIME T_END=0.05, DT=0.005, RESTRICT_TIME_STEP=F /
    &RADI RADIATION=F /
    &COMB INITIAL_UNMIXED_FRACTION=0, SUPPRESSION=F /
    &REAC FUEL='METHANE' /
    &INIT XB=0,1,0,1,0,1, SPEC_ID='METHANE', MASS_FRACTION=0.002 /`);
  expect(partial).toBeGreaterThan(-1e-10);
  expect(masses(simulation)[simulation.model.combustion.reactions[0].fuel]).toBeLessThan(1e-6);
});

test('cold gas beside a thin flame stays at the ambient temperature', () => {
  const { temperature } = lowestOf(`&MESH IJK=20,1,30, XB=-0.1,0.1,-0.1,0.1,0,0.3 /
    &TIME T_END=0.6 /
    &RADI RADIATION=F /
    &REAC FUEL='METHANE' /
    &SURF ID='port', HRRPUA=2000, TAU_Q=0.05 /
    &VENT XB=-0.03,0.03,-0.1,0.1,0,0, SURF_ID='port' /
    ${['XMIN', 'XMAX', 'ZMAX'].map((side) => `&VENT MB='${side}', SURF_ID='OPEN' /`).join('\n')}`);
  expect(temperature).toBeGreaterThan(293.15 - 0.2);
});

test.each([
  [270, '&MESH IJK=10,10,4, XB=0,20,0,20,0,8 /'],
  [135, '&MESH IJK=10,10,4, XB=0,20,0,20,0,8 /'],
  [30, '&MESH IJK=5,10,4, XB=0,10,0,20,0,8 /\n&MESH IJK=5,10,4, XB=10,20,0,20,0,8 /'],
])('an even wind from %i degrees stays even at the default step', (direction, meshes) => {
  const simulation = run(`${meshes}
    &TIME T_END=30 /
    &RADI RADIATION=F /
    &WIND SPEED=6, DIRECTION=${direction} /
    &SURF ID='ice', FREE_SLIP=T, DEFAULT=T /
    ${['XMIN', 'XMAX', 'YMIN', 'YMAX', 'ZMAX'].map((side) => `&VENT DB='${side}', SURF_ID='OPEN' /`).join('\n')}`);
  const speeds = gasCells(simulation).map(({ read }) => Math.hypot(...simulation.gas.current.velocity.map(read)));
  expect(Math.max(...speeds.map((speed) => Math.abs(speed - 6)))).toBeLessThan(0.02);
});
