import { afterEach, expect, test, vi } from 'vitest';
import { Budget } from '../src/core/budget/budget.ts';
import { Crossings } from '../src/core/budget/crossings.ts';
import { Positivity } from '../src/core/species/positivity.ts';
import { holds, measureOf } from '../src/index.ts';
import { StepControl } from '../src/step/step-control.ts';
import { energies, released, run, start } from './harness.ts';

afterEach(() => vi.restoreAllMocks());

const reportOf = (simulation) => simulation.audit.reportAt(simulation.time, true);
const broken = ({ checks, breaches }) => breaches.map(({ check }) => checks[check].name ?? checks[check].kind);

const flat = (end) => `&MESH IJK=6,6,16, XB=0,6,0,6,0,1.6 /
  &TIME T_END=${end} /
  &RADI RADIATION=F /
  &REAC FUEL='PROPANE', SOOT_YIELD=0.02 /
  &SURF ID='fire', HRRPUA=1100 /
  &VENT XB=2,3,2,3,0,0, SURF_ID='fire' /
  &VENT MB='YMAX', SURF_ID='OPEN' /`;

test('a sound fire in flat cells passes, with its elements closed to rounding', () => {
  const simulation = run(flat(5));
  const report = reportOf(simulation);
  expect(report.breaches).toEqual([]);
  expect(report.checks.flatMap(({ name }) => name ?? []).sort()).toEqual(['C', 'H', 'N', 'O']);
  for (const check of report.checks.filter(({ kind }) => kind === 'element' || kind === 'fuel'))
    expect(Math.abs(measureOf(check))).toBeLessThan(1e-10);
  expect(report.checks.find(({ kind }) => kind === 'fuel').found / energies(simulation).HRR).toBeCloseTo(1, 10);
});

test('with the joint limit on the step and the repayment of deficits taken out, the same fire fails, with time and place', () => {
  vi.spyOn(Positivity.prototype, 'restore').mockImplementation(() => {});
  vi.spyOn(StepControl.prototype, 'limitingRate').mockImplementation(({ crossingRate }) => crossingRate);
  // The forecast shortens steps too, and so hides a part of the fault.
  vi.spyOn(StepControl.prototype, 'forecast').mockImplementation(() => {});
  const report = reportOf(run(flat(10)));
  expect(broken(report)).toEqual(expect.arrayContaining(['leastFraction', 'fuel']));
  const { time, position, value } = report.breaches.find(({ check }) => report.checks[check].kind === 'leastFraction');
  expect(time).toBeLessThan(5);
  expect(value).toBeLessThan(0);
  expect(Math.hypot(position[0] - 2.5, position[1] - 2.5)).toBeLessThan(1.5);
});

test('mass that leaves uncounted, and heat that is counted twice, are each found', () => {
  vi.spyOn(Crossings.prototype, 'integrate').mockImplementation(() => {});
  expect(broken(reportOf(run(flat(2))))).toEqual(expect.arrayContaining(['N', 'O']));
  vi.restoreAllMocks();
  const { heatsIn } = Budget.prototype;
  vi.spyOn(Budget.prototype, 'heatsIn').mockImplementation(function (row) {
    return heatsIn.call(this, row).map((heat, term) => (term === 0 ? 2 * heat : heat));
  });
  expect(broken(reportOf(run(flat(2))))).toEqual(['energy']);
});

test.each([
  [90, []],
  [130, ['fastest']],
])('air at %i m/s is held to a Mach number of 0.3', (speed, kinds) => {
  const report = reportOf(
    run(`&MESH IJK=8,3,3, XB=0,8,0,3,0,3 /
      &TIME T_END=0.2 /
      &RADI RADIATION=F /
      &MISC NOISE=F /
      &SURF ID='slip', FREE_SLIP=T, DEFAULT=T /
      &SURF ID='fan', VEL=${-speed}, TAU_V=0.02 /
      &VENT MB='XMIN', SURF_ID='fan' /
      &VENT MB='XMAX', SURF_ID='OPEN' /`),
  );
  expect(broken(report)).toEqual(kinds);
  // Sound travels at 344 m/s in this air.
  expect(report.checks.find(({ kind }) => kind === 'fastest').value).toBeCloseTo(speed / 344, 2);
});

test('cells that open and close, deposits, two reactions and a cold supply break nothing', () => {
  const simulation = start(`&MESH IJK=6,4,4, XB=0,1.5,0,1,0,1 /
    &MESH IJK=3,2,2, XB=1.5,3,0,1,0,1 /
    &TIME T_END=3 /
    &RADI RADIATION=F /
    &SPEC ID='SOOT', AEROSOL=T, MEAN_DIAMETER=2E-5 /
    &REAC FUEL='PROPANE', SOOT_YIELD=0.1, N_SIMPLE_CHEMISTRY_REACTIONS=2 /
    &SURF ID='fire', HRRPUA=300, TAU_Q=0.1 /
    &SURF ID='cold', VEL=-1, TMP_FRONT=-40, TAU_T=0.1, TAU_V=0.1 /
    &VENT XB=0.75,1.25,0.25,0.75,0,0, SURF_ID='fire' /
    &VENT XB=0,0,0,1,0,0.5, SURF_ID='cold' /
    &VENT DB='XMAX', SURF_ID='OPEN' /
    &DEVC ID='clock', QUANTITY='TIME', XYZ=0.1,0.1,0.1, SETPOINT=1 /
    &OBST XB=1,1.5,0,1,0.75,1, DEVC_ID='clock' /`);
  while (!simulation.finished) {
    simulation.advance();
    simulation.setSwitches({ device: [simulation.time > 1 && simulation.time < 2], control: [] });
  }
  const { checks } = reportOf(simulation);
  expect(simulation.geometryVersion).toBe(3);
  expect(checks.filter((check) => !holds(check))).toEqual([]);
  expect(checks.find(({ kind }) => kind === 'coldest').value).toBeLessThan(273);
  for (const check of checks.filter(({ kind }) => kind === 'element')) expect(Math.abs(measureOf(check))).toBeLessThan(1e-10);
});

test('a hot wall that gives off a gas does so partly by diffusion, and Q_CONV and Q_DIFF share its enthalpy', () => {
  const simulation = run(`&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /
    &TIME T_END=1 /
    &RADI RADIATION=F /
    &SPEC ID='HELIUM' /
    &SURF ID='warm', SPEC_ID='HELIUM', MASS_FLUX=0.001, TMP_FRONT=225, TAU_T=1E-6, HEAT_TRANSFER_COEFFICIENT=0 /
    &VENT MB='ZMAX', SURF_ID='warm' /`);
  const { Q_CONV, Q_DIFF } = energies(simulation);
  const { enthalpy } = simulation.model.gases.tracked[1];
  expect((Q_CONV + Q_DIFF) / (released(simulation)[1] * (enthalpy[498] + 0.15 * (enthalpy[499] - enthalpy[498])))).toBeCloseTo(1, 4);
  expect(Q_DIFF / (Q_CONV + Q_DIFF)).toBeGreaterThan(0.01);
});

test('a light gas diffuses from a wall with the density of the mixture there', () => {
  const simulation = run(`&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /
    &TIME T_END=0.002, DT=0.0001 /
    &MISC SIMULATION_MODE='DNS', NOISE=F, GVEC=0,0,0 /
    &RADI RADIATION=F /
    &SPEC ID='HEAVY', MW=30, VISCOSITY=1E-4, DIFFUSIVITY=8.02E-5, SPECIFIC_HEAT=1, BACKGROUND=T /
    &SPEC ID='LIGHT', MW=10, VISCOSITY=1E-4, DIFFUSIVITY=8.02E-5, SPECIFIC_HEAT=3 /
    &SURF ID='source', SPEC_ID='LIGHT', MASS_FLUX=0.0004, TAU_MF=1E-9 /
    &VENT MB='ZMIN', SURF_ID='source' /`);
  // With the cell's density, rho D over half a cell is 8e-4 kg/(m2 s). At a wall that is half light gas by mass it is half of that,
  // which is the flux: so diffusion and advection do share the flux equally, and the mixture is that one.
  const [heavy, light] = simulation.model.gases.tracked.map(({ enthalpy }) => enthalpy[293] + 0.15 * (enthalpy[294] - enthalpy[293]));
  const diffused = energies(simulation).Q_DIFF / (light - heavy);
  expect(diffused / released(simulation)[1]).toBeCloseTo(0.5, 2);
});
