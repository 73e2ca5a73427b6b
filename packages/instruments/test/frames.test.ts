import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Clock } from '../src/clock.ts';
import { decodeRuns, encodePlanes } from '../src/frames/runs.ts';
import { layOutSlices } from '../src/index.ts';
import { modelOf, observe, paint } from './harness.ts';

test('the run-length code is that of the guide, is never longer than its values, and gives them back', () => {
  expect([...encodePlanes(Float32Array.of(7, 7, 7, 7, 7, 7, 8, 8, 8, 9), 1)]).toEqual([255, 7, 6, 8, 8, 8, 9]);
  const runs = fc.array(fc.tuple(fc.constantFrom(0, 1, 254), fc.constantFrom(1, 3, 4, 253, 254, 255, 257, 258, 509)), { minLength: 1 });
  fc.assert(
    fc.property(runs, (list) => {
      const values = Float32Array.from(list.flatMap(([value, count]) => Array(count).fill(value)));
      const code = encodePlanes(values, 1);
      return code.length <= values.length && decodeRuns(code, values.length).every((value, index) => value === values[index]);
    }),
    { seed: 2 },
  );
});

test('a list of times strikes once for each step that reaches one, and not at the end', () => {
  const clock = new Clock(0, 0.1, [1, 1.1, 3]);
  expect([0, 0.9, 1.2, 2, 3, 4].filter((time) => clock.strikes(time, time === 4))).toEqual([1.2, 3]);
});

test('a slice through the centres of cells takes the line that FDS takes', () => {
  const model = modelOf("&MESH IJK=2,2,12, XB=0,1,0,1,0,2.4 /\n&SLCF PBZ=1.9, QUANTITY='TEMPERATURE' /");
  expect(layOutSlices(model)[0].lower).toEqual([0, 0, 10]);
});

describe('a warm gradient, and fog behind a wall on a seam', () => {
  const warmth = (x, y, z) => 20 + 400 * x + 200 * y + 800 * z;
  const { all } = observe(
    `&MESH IJK=5,3,4, XB=0,0.5,0,0.3,0,0.4 /
    &MESH IJK=2,3,4, XB=0.5,0.7,0,0.3,0,0.4 /
    &RADI RADIATION=F /
    &SPEC ID='FOG', MW=29, MASS_EXTINCTION_COEFFICIENT=500 /
    &INIT XB=0,0.5,0,0.3,0,0.4, SPEC_ID='FOG', MASS_FRACTION=0.01 /
    &OBST XB=0.5,0.5,0,0.3,0,0.2 /
    &OBST XB=0,0.2,0,0.3,0,0.1 /
    &DUMP RAMP_TMP='start', RAMP_SPEC='start', RAMP_PL3D='start' /
    &RAMP ID='start', T=0 /
    &SM3D QUANTITY='DENSITY', SPEC_ID='FOG' /
    &SM3D QUANTITY='TEMPERATURE' /
    &SLCF AGL_SLICE=0.15, QUANTITY='TEMPERATURE', MESH_NUMBER=1 /`,
    {
      steps: 0,
      prepare(simulation) {
        paint(simulation, simulation.gas.temperature, (...place) => 273.15 + warmth(...place));
        const [air, fog] = simulation.gas.current.partialDensities;
        paint(simulation, air, (x) => (x < 0.5 ? 1.188 : 1.2));
        paint(simulation, fog, (x) => (x < 0.5 ? 0.012 : 0));
      },
    },
  );
  const levels = (smoke, mesh) => {
    const width = [6, 3][mesh];
    const values = decodeRuns(all('smoke').find((frame) => frame.smoke === smoke && frame.mesh === mesh).code, width * 4 * 5);
    return (i, j, k) => values[i + width * (j + 4 * k)];
  };
  const opacity = (density) => Math.round(254 * (1 - Math.exp(-500 * 0.1 * density)));

  test("smoke has the opacity of one cell's path, none in a solid, and crosses a seam only where it is open", () => {
    const [near, far] = [levels(0, 0), levels(0, 1)];
    expect([near(3, 1, 2), near(0, 0, 4), near(5, 1, 1), near(5, 1, 3)]).toEqual([0.012, 0.012, 0.012, 0.006].map(opacity));
    expect([near(1, 1, 0), far(0, 1, 1), far(0, 1, 3), far(1, 1, 3)]).toEqual([0, 0, opacity(0.006), 0]);
  });

  test('temperature is scaled from ambient to 2000 C', () => {
    expect(levels(1, 0)(3, 2, 2)).toBe(Math.floor((254 * (warmth(0.3, 0.2, 0.2) - 20)) / 1980));
  });

  test('Plot3D has the nodes, and the dumps have the cells', () => {
    expect(all('volume')[0].fields[0].values[3 + 6 * (2 + 4 * 2)]).toBeCloseTo(warmth(0.3, 0.2, 0.2), 3);
    const [temperatures, species] = ['temperatures', 'species'].map((field) => all('dump').find((dump) => dump.field === field));
    expect(temperatures).toMatchObject({ number: 0, mesh: 0, bounds: { lower: [1, 1, 1], upper: [5, 3, 4] } });
    expect(temperatures.columns[0][3 + 5 * (1 + 3 * 2)]).toBeCloseTo(273.15 + warmth(0.35, 0.15, 0.25), 9);
    expect(species.columns.map((column) => column.at(-1))).toEqual([0.99, 0.01].map((share) => expect.closeTo(share, 12)));
  });

  test('a slice above the ground rises over an obstruction', () => {
    const row = [...all('slice')[0].values.subarray(6, 12)];
    const expected = [warmth(0.05, 0.1, 0.25), warmth(0.1, 0.1, 0.25), warmth(0.2, 0.1, 0.2), warmth(0.3, 0.1, 0.15)];
    expect(row.slice(0, 4)).toEqual(expected.map((value) => expect.closeTo(value, 3)));
  });
});

test('the peak of the Courant number is in the narrowest part of a duct', () => {
  const { all } = observe(
    `&MESH IJK=8,2,2, XB=0,0.8,0,0.2,0,0.2 /
    &TIME T_END=0.03, DT=0.01 /
    &RADI RADIATION=F /
    &MISC CFL_VELOCITY_NORM=0 /
    &DUMP CFL_FILE=T, VELOCITY_ERROR_FILE=T /
    &SURF ID='fan', VEL=-1, TAU_V=0.001 /
    &VENT MB='XMIN', SURF_ID='fan' /
    &VENT MB='XMAX', SURF_ID='OPEN' /
    &OBST XB=0.3,0.6,0,0.1,0,0.2 /
    &OBST XB=0.3,0.6,0,0.2,0,0.1 /`,
  );
  const { step, limits, residual } = all('peaks').at(-1);
  expect([step, limits.courant.mesh, ...limits.courant.cell.slice(1)]).toEqual([3, 0, 2, 2]);
  expect(limits.courant.value).toBeCloseTo(0.4, 2);
  expect(Math.max(...limits.courant.details.slice(0, 2))).toBeCloseTo(4, 2);
  expect(residual.value * 0.01 ** 2).toBeLessThan(1e-3);
});

test.each(['MIRROR', 'smooth', 'rough'])('a slice on a %s side of the mesh shows the gas beside it', (surface) => {
  const { all } = observe(
    `&MESH IJK=3,3,3, XB=0,1,0,1,0,1 /
    &RADI RADIATION=F /
    &SURF ID='smooth', FREE_SLIP=T, ADIABATIC=T /
    &SURF ID='rough', ADIABATIC=T /
    &VENT MB='XMIN', SURF_ID='${surface}' /
    &INIT XB=0,1,0,1,0,1, TEMPERATURE=220 /
    &SLCF PBX=0, QUANTITY='TEMPERATURE' /`,
    { steps: 1 },
  );
  for (const value of all('slice')[0].values) expect(value).toBeCloseTo(220, 1);
});
