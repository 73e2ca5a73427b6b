import { describe, expect, test } from 'vitest';
import { energies, gasCells, largest, masses, released, run, start, verificationInput } from './harness.ts';

const FIRE = `&REAC FUEL='PROPANE', SOOT_YIELD=0.03, CO_YIELD=0.01 /
  &MATL ID='BOARD', CONDUCTIVITY=0.17, SPECIFIC_HEAT=1.09, DENSITY=930 /
  &SURF ID='LINING', DEFAULT=T, MATL_ID='BOARD', THICKNESS=0.013 /
  &SURF ID='BURNER', HRRPUA=400, TAU_Q=0.2 /
  &VENT XB=0.37,0.63,0.37,0.63,0,0, SURF_ID='BURNER' /`;
const POWER = 400e3 * 0.26 ** 2;
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe.each([
  ['VLES', 'double'],
  ['VLES', 'single'],
  ['LES', 'double'],
])('a fire in %s mode and %s precision', (mode, precision) => {
  test.each([
    ['sealed', ''],
    ['open', "&VENT PBX=1.7, SURF_ID='OPEN' /"],
  ])('closes its budgets in a room that is %s', (kind, vent) => {
    const simulation = start(`${verificationInput('budgets')}\n${vent}\n&MISC SIMULATION_MODE='${mode}' /`, { precision });
    const before = masses(simulation);
    while (!simulation.finished) simulation.advance();
    const { Q_ENTH: gained, ...terms } = energies(simulation);
    expect(Math.abs(sum(Object.values(terms)) - gained) / terms.HRR).toBeLessThan(0.01);

    // The burner keeps the area that the user gave it, and all but the fuel in flight has burnt.
    const { heatOfCombustion, fuel } = simulation.model.combustion.reactions[0];
    const supplied = released(simulation)[fuel];
    expect((supplied * heatOfCombustion) / (POWER * 0.2 * Math.log(Math.cosh(4 / 0.2)))).toBeCloseTo(1, 2);
    expect(terms.HRR / heatOfCombustion / supplied).toBeGreaterThan(0.9);
    if (kind !== 'sealed') return;
    const digits = precision === 'double' ? 11 : 4;
    expect((sum(masses(simulation)) - supplied) / sum(before)).toBeCloseTo(1, digits);
    expect((masses(simulation)[fuel] + terms.HRR / heatOfCombustion) / supplied).toBeCloseTo(1, digits);
  });
});

test('the SIMD kernels of a whole step give what their scalar source gives', () => {
  const [wasm, scalar] = ['wasm', 'scalar'].map((backend) => {
    const simulation = start(`&MESH IJK=5,3,4, XB=0,1,0.2,0.8,0,0.8 /\n${FIRE}\n&TIME T_END=1 /\n&VENT PBZ=0.8, SURF_ID='OPEN' /`, {
      backend,
    });
    for (let step = 0; step < 3; step++) simulation.advance();
    return gasCells(simulation).map(({ read }) => read(simulation.gas.temperature));
  });
  expect(largest(wasm)).toBeGreaterThan(300);
  expect(largest(wasm.map((value, cell) => value / scalar[cell] - 1))).toBeLessThan(1e-5);
});

test('heat raises the pressure of each sealed room as (gamma - 1) Q/V, and a door levels them', () => {
  const simulation = start(`&MESH IJK=6,4,4, XB=0,1.5,0,1,0,1 /
    &MESH IJK=6,4,4, XB=1.5,3,0,1,0,1 /
    &TIME T_END=20, DT=0.05 /
    &MISC CONSTANT_SPECIFIC_HEAT_RATIO=T, STRATIFICATION=F /
    &RADI RADIATION=F /
    &SURF ID='WALL', ADIABATIC=T, DEFAULT=T /
    &OBST XB=2,2,0,1,0,1, DEVC_ID='door' /
    &DEVC ID='door', QUANTITY='TIME', XYZ=1,0.5,0.5, SETPOINT=99, INITIAL_STATE=T /
    &INIT XB=0.2,0.9,0.25,0.75,0,0.25, HRRPUV=8 /`);
  const pressures = (inRoom) =>
    gasCells(simulation)
      .filter(({ centre }) => inRoom(centre[0]))
      .map(({ read }) => read(simulation.gas.current.overpressure));
  const rise = (volume) => (0.4 * 8000 * 0.7 * 0.5 * 0.25 * simulation.time) / volume;
  while (simulation.time < 5) simulation.advance();
  expect(largest(pressures((x) => x < 2).map((value) => value / rise(2) - 1))).toBeLessThan(1e-4);
  expect(largest(pressures((x) => x > 2))).toBeLessThan(1e-6);
  simulation.setSwitches({ device: [false], control: [] });
  while (!simulation.finished) simulation.advance();
  expect(largest(pressures(() => true).map((value) => value / rise(3) - 1))).toBeLessThan(2e-3);
});

test.each(['VLES', 'DNS'])('three gases at one temperature mix to that temperature in %s mode', (mode) => {
  const simulation = run(`&MESH IJK=12,1,16, XB=0,1.2,0,0.1,0,1.6 /
    &TIME T_END=2 /
    &MISC SIMULATION_MODE='${mode}', STRATIFICATION=F /
    &RADI RADIATION=F /
    &SPEC ID='HELIUM' /
    &SPEC ID='CARBON DIOXIDE' /
    &SURF ID='JET', SPEC_ID='HELIUM', MASS_FLUX=0.1 /
    &VENT XB=0.4,0.7,0,0.1,0,0, SURF_ID='JET' /
    &INIT XB=0.2,0.9,0,0.1,0.5,0.9, SPEC_ID='CARBON DIOXIDE', MASS_FRACTION=0.8 /
    &VENT PBZ=1.6, SURF_ID='OPEN' /`);
  expect(largest(gasCells(simulation).map(({ read }) => read(simulation.gas.temperature) - 293.15))).toBeLessThan(1e-5);
});

test.each([
  ['EXTINCTION 1', 0.2, true],
  ['EXTINCTION 1', 0.55, false],
  ['EXTINCTION 2', 0.2, true],
  ['EXTINCTION 2', 0.55, false],
])('with %s, a burner in air with %d of nitrogen added burns: %s', (model, dilution, burns) => {
  const simulation = run(`&MESH IJK=5,5,6, XB=0,1,0,1,0,1.2 /
      &TIME T_END=2 /
      &RADI RADIATION=F /
      &COMB EXTINCTION_MODEL='${model}' /
      &SPEC ID='NITROGEN' /
      &INIT XB=0,1,0,1,0,1.2, SPEC_ID='NITROGEN', MASS_FRACTION=${dilution} /
      ${FIRE}`);
  expect(energies(simulation).HRR > 0).toBe(burns);
});
