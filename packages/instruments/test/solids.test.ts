import { expect, test } from 'vitest';
import { devices, observe, paint } from './harness.ts';

const FLOOR = 'XYZ=.6,.1,0, IOR=3';

test('a layered wall shows its make-up and its heat', () => {
  const inside = (name, rest = '') => `${FLOOR}, DEPTH=.002, QUANTITY='${name}' ${rest}`;
  const { last, all } = observe(
    `&MESH IJK=2,2,2, XB=0,1,0,1,0,1 /\n&MISC SOLID_PHASE_ONLY=T /\n&RADI RADIATION=F /
    &MATL ID='a', CONDUCTIVITY=1, SPECIFIC_HEAT_RAMP='c', DENSITY=1000 /\n&RAMP ID='c', T=20, F=1 /\n&RAMP ID='c', T=120, F=2 /
    &MATL ID='b', CONDUCTIVITY=.2, SPECIFIC_HEAT=3, DENSITY=250 /\n&VENT MB='ZMIN', SURF_ID='s' /
    &SURF ID='s', MATL_ID(1,1:2)='a','b', MATL_MASS_FRACTION(1,1:2)=.5,.5, MATL_ID(2,1)='b', THICKNESS=.004,.01, TMP_INNER=60 /
    &PROF ${FLOOR}, QUANTITY='SOLID DENSITY', MATL_ID='b', CELL_CENTERED=T /\n&PROF ${FLOOR}, QUANTITY='DENSITY' /
    ${devices({
      density: inside('SOLID DENSITY'),
      conductivity: inside('SOLID CONDUCTIVITY'),
      specificHeat: inside('SOLID SPECIFIC HEAT'),
      fraction: inside('SOLID MASS FRACTION', ", MATL_ID='a'"),
      enthalpy: inside('SOLID ENTHALPY', ", MATL_ID='a'"),
      thickness: `${FLOOR}, QUANTITY='WALL THICKNESS'`,
      mass: `${FLOOR}, QUANTITY='SURFACE DENSITY', MATL_ID='b'`,
      heat: "DB='WHOLE DOMAIN', QUANTITY='WALL ENTHALPY', SPATIAL_STATISTIC='SUM'",
    })}`,
    { steps: 0 },
  );
  const [ofA, ofB] = [333.15 + (0.4 * 40) / 2, 3 * 333.15];
  const expected = { density: 400, conductivity: 0.36, specificHeat: 2.2, fraction: 0.5, enthalpy: 200 * ofA, thickness: 0.014, mass: 3.3 };
  for (const [id, value] of Object.entries({ ...expected, heat: 0.8 * ofA + 3.3 * ofB })) expect(last[id], id).toBeCloseTo(value, 6);
  expect([...new Set(all('profile')[0].values.map(Math.round))]).toEqual([200, 250]);
  const { depths, values } = all('profile')[1];
  const seam = depths.findIndex((depth) => Math.abs(depth - 0.004) < 1e-9);
  const share = (depths[seam] - depths[seam - 1]) / (depths[seam + 1] - depths[seam - 1]);
  expect([values[0], values[seam], values.at(-1)]).toEqual([400, 400 - 150 * share, 250].map((value) => expect.closeTo(value, 3)));
});

test('the shear at a wall is that of the viscous layer, and a wavelet tells a step from a line', () => {
  const wavelet = (subject) => `XYZ=.6,.1,.6, QUANTITY='WAVELET ERROR', QUANTITY2='${subject}'`;
  const { last } = observe(
    `&MESH IJK=4,1,4, XB=0,1,0,.25,0,1 /\n&MISC SIMULATION_MODE='DNS', NOISE=F, STRATIFICATION=F /\n&RADI RADIATION=F /\n&WIND U0=2 /
    &SPEC ID='gas', VISCOSITY=.01, BACKGROUND=T /\n&VENT PBX=0, SURF_ID='PERIODIC' /\n&VENT PBX=1, SURF_ID='PERIODIC' /
    ${devices({
      density: "XYZ=.6,.1,.1, QUANTITY='DENSITY'",
      friction: `${FLOOR}, QUANTITY='FRICTION VELOCITY'`,
      units: `${FLOOR}, QUANTITY='VISCOUS WALL UNITS'`,
      against: `${FLOOR}, QUANTITY='VISCOUS STRESS WALL', FORCE_DIRECTION=-2,0,0`,
      regime: `${FLOOR}, QUANTITY='CONVECTIVE HEAT TRANSFER REGIME'`,
      leak: `${FLOOR}, QUANTITY='MAXIMUM VELOCITY ERROR'`,
      step: wavelet('TEMPERATURE'),
      line: wavelet('CELL INDEX K'),
    })}`,
    { steps: 0, prepare: (simulation) => paint(simulation, simulation.gas.temperature, (x, y, z) => (z > 0.5 ? 400 : 300)) },
  );
  const stress = (0.01 * 2) / 0.125;
  expect(last.against).toBeCloseTo(-stress, 9);
  expect(last.friction).toBeCloseTo(Math.sqrt(stress / last.density), 9);
  expect(last.units).toBeCloseTo((0.125 * last.friction * last.density) / 0.01, 9);
  expect(last).toMatchObject({ regime: 4, leak: 0, step: 1, line: expect.closeTo(0, 12) });
});
