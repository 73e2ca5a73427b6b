import { describe, expect, test } from 'vitest';
import { devices, observe, paint } from './harness.ts';

const STILL = '&TIME T_END=1 /\n&MISC NOISE=F, STRATIFICATION=F /\n&RADI RADIATION=F /\n';
const LAYOUTS = {
  'one mesh': '&MESH IJK=10,5,5, XB=0,1,0,.5,0,.5 /\n',
  'three meshes': `&MESH IJK=5,5,5, XB=0,.5,0,.5,0,.5 /
    &MESH IJK=5,5,2, XB=.5,1,0,.5,0,.2 /\n&MESH IJK=5,5,3, XB=.5,1,0,.5,.2,.5 /\n`,
};
const celsius = (x, y, z) => 100 * x + 10 * y + z;

/** A temperature that is linear in space, a density of 1 + x, and u = x and w = z on the faces. */
function prepare(simulation) {
  const { gas } = simulation;
  paint(simulation, gas.temperature, (...centre) => 273.15 + celsius(...centre));
  paint(simulation, gas.density, (x) => 1 + x);
  paint(simulation, gas.current.velocity[0], (x) => x + 0.05);
  paint(simulation, gas.current.velocity[2], (x, y, z) => z + 0.05);
}

const over = (xb, statistic, quantity = 'TEMPERATURE') => `XB=${xb}, QUANTITY='${quantity}', SPATIAL_STATISTIC='${statistic}'`;
const ALL = '0,1,0,.5,0,.5';

/** Each device, and its exact reading. */
const READINGS = {
  'a point takes its cell': ["XYZ=.33,.12,.48, QUANTITY='TEMPERATURE'", celsius(0.35, 0.15, 0.45)],
  'a point on a grid line takes the upper cell': ["XYZ=.3,.1,.4, QUANTITY='TEMPERATURE'", celsius(0.35, 0.15, 0.45)],
  'a component takes the nearest face': ["XYZ=.23,.1,.1, QUANTITY='U-VELOCITY'", 0.2],
  'a component on the boundary': ["XYZ=0,.1,.1, QUANTITY='U-VELOCITY'", 0],
  'speed is at the centre': ["XYZ=.35,.1,.45, QUANTITY='VELOCITY'", Math.hypot(0.35, 0.45)],
  divergence: ["XYZ=.35,.1,.45, QUANTITY='DIVERGENCE'", 2],
  'interpolation across a seam': ["XYZ=.51,.22,.19, QUANTITY='TEMPERATURE', SPATIAL_STATISTIC='INTERPOLATION'", celsius(0.51, 0.22, 0.19)],
  'interpolation between faces': ["XYZ=.47,.02,.31, QUANTITY='U-VELOCITY', SPATIAL_STATISTIC='INTERPOLATION'", 0.47],
  mean: [over(ALL, 'VOLUME MEAN'), celsius(0.5, 0.25, 0.25)],
  'a region has every cell that it reaches into': [over('.36,.61,0,.1,0,.1', 'MEAN'), celsius(0.5, 0.05, 0.05)],
  minimum: [over(ALL, 'MIN'), celsius(0.05, 0.05, 0.05)],
  maximum: [over(ALL, 'MAX'), celsius(0.95, 0.45, 0.45)],
  'place of the maximum': [over('0,.8,0,.3,0,.4', 'MAXLOC Y'), 0.25],
  'place of the minimum': [over('.2,.8,0,.3,0,.4', 'MINLOC X'), 0.25],
  mass: [over(ALL, 'MASS'), 0.25 * 1.5],
  'mass mean': [over(ALL, 'MASS MEAN'), celsius((0.5 + 0.3325) / 1.5, 0.25, 0.25)],
  centroid: [over(ALL, 'CENTROID X', 'DENSITY'), (0.5 + 0.3325) / 1.5],
  'volume within a range': [`${over(ALL, 'VOLUME')}, QUANTITY_RANGE=30,70`, 0.1],
  'a plane on a seam counts once': [over('.5,.5,0,.5,0,.5', 'AREA INTEGRAL', 'U-VELOCITY'), 0.125],
  'a plane that is partly on a seam': [over('0,1,0,.5,.2,.2', 'AREA INTEGRAL', 'W-VELOCITY'), 0.1],
  'a plane on the floor': [over('0,1,0,.5,0,0', 'AREA', 'W-VELOCITY'), 0.5],
  'a range splits a flow': [`${over('.5,.5,0,.5,0,.5', 'AREA INTEGRAL', 'U-VELOCITY')}, QUANTITY_RANGE(2)=0`, 0],
};

describe.each(Object.entries(LAYOUTS))('on %s', (layout, meshes) => {
  const records = devices(Object.fromEntries(Object.entries(READINGS).map(([id, [record]]) => [id, record])));
  const text = `${meshes}${STILL}${records}\n&SLCF PBY=.2, QUANTITY='TEMPERATURE', VECTOR=T /
    &SLCF PBX=.72, QUANTITY='TEMPERATURE', CELL_CENTERED=T /`;
  const { last, all, simulation } = observe(text, { steps: 0, prepare, backend: layout === 'one mesh' ? 'scalar' : 'wasm' });

  test.each(Object.entries(READINGS))('%s', (id, [, expected]) => expect(last[id]).toBeCloseTo(expected, 10));

  test('slices have the mean of the gas at each node, and show no seams', () => {
    const inside = (line, most) => Math.min(Math.max(line, 0.05), most - 0.05);
    const expected = {
      0: (x, y, z) => celsius(inside(x, 1), y, inside(z, 0.5)),
      1: (x) => x,
      3: (x, y, z) => z,
      4: (x, y, z) => celsius(0.75, inside(y - 0.05, 0.5), z - 0.05),
    };
    const frames = all('slice').filter(({ part }) => part.slice in expected);
    expect(frames).toHaveLength(layout === 'one mesh' ? 4 : 11);
    for (const {
      part: { slice, mesh, lower, upper },
      values,
    } of frames) {
      const counts = upper.map((line, axis) => line - lower[axis] + 1);
      expect(values).toHaveLength(counts[0] * counts[1] * counts[2]);
      values.forEach((value, entry) => {
        const node = [entry % counts[0], Math.floor(entry / counts[0]) % counts[1], Math.floor(entry / counts[0] / counts[1])];
        const position = node.map((line, axis) => simulation.model.meshes[mesh].box.lower[axis] + 0.1 * (line + lower[axis]));
        if (slice !== 4 || position[2] > 0.05) expect(value).toBeCloseTo(expected[slice](...position), 4);
      });
    }
  });
});

test('statistics leave out solids, and a layer device finds the interface', () => {
  const { last } = observe(
    `${LAYOUTS['three meshes']}${STILL}&OBST XB=.6,.8,0,.5,0,.1 /\n&INIT XB=0,1,0,.5,.3,.5, TEMPERATURE=200 /
    ${devices({
      volume: over(ALL, 'VOLUME'),
      height: "XB=.95,.95,.25,.25,0,.5, QUANTITY='LAYER HEIGHT'",
      aboveSolid: "XB=.65,.65,.25,.25,0,.5, QUANTITY='LAYER HEIGHT'",
      upper: "XB=.95,.95,.25,.25,0,.5, QUANTITY='UPPER TEMPERATURE'",
    })}`,
    { steps: 0 },
  );
  expect(last.volume).toBeCloseTo(0.24, 12);
  expect(last.height).toBeCloseTo(0.3, 9);
  expect(last.aboveSolid).toBeCloseTo(0.2, 9);
  expect(last.upper).toBeCloseTo(200, 6);
});

test.each([
  [20.9, 0.5],
  [21.1, 0.2],
])('under a layer at %d C, in air at 20 C, the layer height is %d m', (temperature, height) => {
  const { last } = observe(
    `${LAYOUTS['one mesh']}${STILL}&INIT XB=0,1,0,.5,.2,.5, TEMPERATURE=${temperature} /
    ${devices({ height: "XB=.95,.95,.25,.25,0,.5, QUANTITY='LAYER HEIGHT'" })}`,
    { steps: 0 },
  );
  expect(last.height).toBeCloseTo(height, 6);
});

test('a negative partial density is shown at a point, and integrals keep it', () => {
  const species = "SPEC_ID='HELIUM'";
  const { last } = observe(
    `${LAYOUTS['one mesh']}${STILL}&SPEC ID='HELIUM' /\n${devices({
      shown: `${over(ALL, 'MIN', 'MASS FRACTION')}, ${species}`,
      sum: over(ALL, 'MAX', 'SUM LUMPED MASS FRACTIONS'),
      kept: `${over(ALL, 'VOLUME INTEGRAL', 'DENSITY')}, ${species}`,
    })}`,
    { steps: 0, prepare: (simulation) => paint(simulation, simulation.gas.current.partialDensities[1], () => -1e-3) },
  );
  expect([last.shown, last.sum]).toEqual([expect.closeTo(-1e-3 / 1.194, 5), expect.closeTo(1, 12)]);
  expect(last.kept).toBeCloseTo(-0.25e-3, 15);
});

test('detectors in a steady stream of hot smoke follow their equations', () => {
  const at = 'XYZ=.25,.25,.25';
  const { rows, last, all } = observe(`&MESH IJK=4,4,4, XB=0,2,0,2,0,2 /\n&TIME T_END=4, DT=.05, LOCK_TIME_STEP=T /\n&DUMP DT_DEVC=1 /
    &MISC NOISE=F, STRATIFICATION=F, GVEC=0,0,0 /\n&RADI RADIATION=F /\n&WIND U0=4 /
    &SPEC ID='SMOKE', MW=29, MASS_EXTINCTION_COEFFICIENT=8000 /\n&SPEC ID='CARBON MONOXIDE' /
    &SURF ID='SLIP', ADIABATIC=T, FREE_SLIP=T, DEFAULT=T /
    &VENT DB='XMIN', SURF_ID='PERIODIC' /\n&VENT DB='XMAX', SURF_ID='PERIODIC' /
    &INIT XB=0,2,0,2,0,2, TEMPERATURE=120, SPEC_ID='SMOKE','CARBON MONOXIDE', MASS_FRACTION=1e-5,2e-3 /
    &PROP ID='bulb', QUANTITY='LINK TEMPERATURE', RTI=8, ACTIVATION_TEMPERATURE=60 /
    &PROP ID='Heskestad', QUANTITY='CHAMBER OBSCURATION', SPEC_ID='SMOKE', LENGTH=6 /
    &PROP ID='Cleary', QUANTITY='CHAMBER OBSCURATION', SPEC_ID='SMOKE', ALPHA_E=6, BETA_E=-1, ALPHA_C=4, BETA_C=-.5 /
    &PROP ID='bead', HEAT_TRANSFER_COEFFICIENT=100, TIME_CONSTANT=2, EMISSIVITY=0 /
    ${devices({
      link: `${at}, PROP_ID='bulb', TIME_AVERAGED=F`,
      heskestad: `${at}, PROP_ID='Heskestad', TIME_AVERAGED=F`,
      cleary: `${at}, PROP_ID='Cleary', TIME_AVERAGED=F`,
      bead: `${at}, QUANTITY='THERMOCOUPLE', PROP_ID='bead', TIME_AVERAGED=F`,
      density: `${at}, QUANTITY='DENSITY'`,
      monoxide: `${at}, QUANTITY='VOLUME FRACTION', SPEC_ID='CARBON MONOXIDE'`,
      dioxide: `${at}, QUANTITY='VOLUME FRACTION', SPEC_ID='CARBON DIOXIDE'`,
      dose: `${at}, QUANTITY='FED'`,
      visibility: `${at}, QUANTITY='VISIBILITY', SPEC_ID='SMOKE'`,
      beam: "XB=.1,1.3,1.9,.3,.2,.2, QUANTITY='PATH OBSCURATION', SPEC_ID='SMOKE'",
    })}`);
  const extinction = 8000 * 1e-5 * last.density;
  const chamber = (time, lag) => 100 * (1 - Math.exp(-extinction * (1 - Math.exp(-Math.max(time, 0) / lag))));
  expect(rows).toHaveLength(5);
  for (const { time, link, heskestad, cleary, bead } of rows) {
    expect(link).toBeCloseTo(120 - 100 * Math.exp(-time / 4), 4);
    expect(bead).toBeCloseTo(120 - 100 * Math.exp(-time / 2), 4);
    expect(heskestad).toBeCloseTo(chamber(time, 1.5), 4);
    expect(cleary).toBeCloseTo(chamber(time - 1.5, 2), 1);
  }
  expect(all('stateChange').find(({ source }) => source.index === 0).time).toBeCloseTo(Math.ceil(-80 * Math.log(0.6)) / 20, 9);
  const rate = (2.7641667e-5 * (1e6 * last.monoxide) ** 1.036 * Math.exp(19.03 * last.dioxide + 2.0004)) / 7.1;
  expect(last.dose).toBeCloseTo((rate * 4) / 60, 9);
  expect(last.visibility).toBeCloseTo(Math.min(30, 3 / extinction), 6);
  expect(last.beam).toBeCloseTo(100 * (1 - Math.exp(-2 * extinction)), 6);
});
