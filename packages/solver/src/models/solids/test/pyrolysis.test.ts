import { expect, test } from 'vitest';
import { messagesOf } from '../../../../../case/test/load.ts';
import { analyse } from '../../../index.ts';
import { energies, masses, released } from '../../../../test/harness.ts';
import { devices, modelOf, observe } from '../../../../../instruments/test/harness.ts';

const READINGS = { mass: 'SURFACE DENSITY', depth: 'WALL THICKNESS', front: 'WALL TEMPERATURE', loss: 'NORMALIZED MASS LOSS RATE' };
const PLACE = 'XYZ=1.5,1.5,0, IOR=3, TIME_AVERAGED=F';
const PLAIN = 'DENSITY=500, CONDUCTIVITY=0.2, SPECIFIC_HEAT=1';
const sample = (seconds, surface, materials) => `&MESH IJK=3,3,3, XB=0,3,0,3,0,3 /
  &TIME T_END=${seconds}, DT=${seconds / 500}, WALL_INCREMENT=1 /\n&MISC SOLID_PHASE_ONLY=T /\n&RADI RADIATION=F /\n&SPEC ID='METHANE' /
  ${materials}
  &SURF ID='SAMPLE', BACKING='INSULATED', ${surface} /\n&VENT XB=0.8,2.3,1,2,0,0, SURF_ID='SAMPLE' /
  ${devices(Object.fromEntries(Object.entries(READINGS).map(([id, name]) => [id, `${PLACE}, QUANTITY='${name}'`])))}`;

test.each([
  ['shrinks', 400, (0.01 * (0.4 * 500)) / 400],
  ['swells', 100, (0.01 * (0.4 * 500)) / 100],
])('a solid that leaves a residue %s to that volume, and the gas gets the rest of its mass', (_, density, depth) => {
  const { last, simulation } = observe(
    sample(
      100,
      "MATL_ID='A', THICKNESS=0.01",
      `&MATL ID='A', ${PLAIN}, A=0.2, E=0, MATL_ID='B', NU_MATL=0.4, SPEC_ID='METHANE', NU_SPEC=0.6 /
      &MATL ID='B', DENSITY=${density}, CONDUCTIVITY=0.2, SPECIFIC_HEAT=1 /`,
    ),
  );
  expect(last.depth / depth).toBeCloseTo(1, 4);
  expect(last.mass).toBeCloseTo(2, 6);
  expect(released(simulation).at(-1)).toBeCloseTo(3 * 1.5, 3);
});

test.each([
  ['VOID', 1],
  ['EXPOSED', 1],
  ['INSULATED', 0.3],
])('with LAYER_DIVIDE=0.3 and no wall behind, a solid whose back is %s gives the share %f of its gas', (backing, share) => {
  const material = `&MATL ID='A', ${PLAIN}, A=0.2, E=0, MATL_ID='B', NU_MATL=0.4, SPEC_ID='METHANE', NU_SPEC=0.6 /
    &MATL ID='B', DENSITY=200, CONDUCTIVITY=0.2, SPECIFIC_HEAT=1 /`;
  const { simulation } = observe(sample(100, "MATL_ID='A', THICKNESS=0.01, LAYER_DIVIDE=0.3", material).replace('INSULATED', backing));
  expect(released(simulation).at(-1)).toBeCloseTo(share * 3 * 1.5, 3);
});

const GASIFYING = `${PLAIN}, REFERENCE_TEMPERATURE=300, HEAT_OF_REACTION=1500, SPEC_ID='METHANE', NU_SPEC=1`;

test.each([
  ['MINIMUM_LAYER_THICKNESS=0.0006,', 0.3],
  ['', 0.05],
])('a layer with "%s" gives off its last %f kg/m2 at once', (least, last) => {
  const { rows, simulation } = observe(
    sample(80, `MATL_ID='A', THICKNESS=0.002, ${least} EXTERNAL_FLUX=50`, `&MATL ID='A', ${GASIFYING} /`),
  );
  const end = rows.findIndex(({ mass }) => mass < last);
  expect(rows[end - 1].mass / last).toBeCloseTo(1, 0);
  expect(rows.find(({ time }) => time > rows[end].time + 1).mass).toBeLessThan(1e-4);
  expect(released(simulation).at(-1)).toBeCloseTo(1.5, 5);
});

test.each(['', 'MINIMUM_LAYER_THICKNESS=0,'])('a solid with "%s" that burns through is left as warm as the void behind it', (least) => {
  const surface = `MATL_ID='A', THICKNESS=0.002, ${least} EXTERNAL_FLUX=50, TMP_GAS_BACK=45, HEAT_TRANSFER_COEFFICIENT=10`;
  const { rows, last } = observe(sample(100, surface, `&MATL ID='A', ${GASIFYING} /`).replace('INSULATED', 'VOID'));
  expect(Math.max(...rows.map(({ front }) => front))).toBeLessThan(700);
  expect(last.front).toBeCloseTo(45, 3);
});

test.each([
  ['melts', 'NU_MATL=1'],
  ['chars', "NU_MATL=0.6, SPEC_ID='METHANE', NU_SPEC=0.4"],
  ['also has A and E', 'NU_MATL=1, A=1, E=1000'],
])('a material that %s reacts fastest at its reference temperature, over its whole range', (_, products) => {
  const materials = `&MATL ID='A', ${PLAIN}, REFERENCE_TEMPERATURE=160, PYROLYSIS_RANGE=10, MATL_ID='B', ${products} /
    &MATL ID='B', ${PLAIN} /`;
  const model = modelOf(sample(1, "MATL_ID='A', THICKNESS=0.01, TGA_ANALYSIS=T, TGA_FINAL_TEMPERATURE=200", materials));
  const { thermal, analysis } = model.surfaces.find(({ id }) => id === 'SAMPLE');
  const peak = [...analyse(model, thermal, analysis)].reduce((best, row) => (row.losses[0] > best.losses[0] ? row : best));
  expect(peak.temperature).toBeCloseTo(433.15, 0);
  expect(peak.losses[0] / ((2 * 5) / 60 / 10)).toBeCloseTo(1, 1);
});

test('CLIP bounds the temperature of a solid that reacts', () => {
  const materials = `&MATL ID='A', ${GASIFYING} /\n&CLIP MAXIMUM_TEMPERATURE=150 /`;
  const { last } = observe(sample(20, "MATL_ID='A', THICKNESS=0.002, EXTERNAL_FLUX=50", materials));
  expect(last.front).toBeCloseTo(150, 6);
  expect(last.mass).toBeCloseTo(1, 3);
});

test('a solid that CLIP holds at its limit reacts at the rate of that temperature', () => {
  const materials = `&MATL ID='A', DENSITY=500, CONDUCTIVITY=50, SPECIFIC_HEAT=1, A=1e10, E=1e5, HEAT_OF_REACTION=500,
    SPEC_ID='METHANE', NU_SPEC=1 /\n&CLIP MAXIMUM_TEMPERATURE=150 /`;
  const { last } = observe(sample(50, "MATL_ID='A', THICKNESS=0.002, TMP_INNER=150, EXTERNAL_FLUX=50", materials));
  const rate = 1e10 * Math.exp(-1e5 / (8.3145 * 423.15));
  expect(-Math.log(last.mass) / (50 * rate)).toBeCloseTo(1, 2);
});

test('CLIP keeps a solid that does not react from cooling below its limit', () => {
  const materials = `&MATL ID='A', ${PLAIN} /\n&CLIP MINIMUM_TEMPERATURE=10 /`;
  const { last } = observe(sample(20, "MATL_ID='A', THICKNESS=0.002, INTERNAL_HEAT_SOURCE=-1000, HEAT_TRANSFER_COEFFICIENT=0", materials));
  expect(last.front).toBeCloseTo(10, 6);
});

test('a foam under a steady flux burns without pulses as its cells are divided anew', () => {
  const foam = `&MATL ID='A', DENSITY=20, CONDUCTIVITY=0.05, SPECIFIC_HEAT=1.2, REFERENCE_TEMPERATURE=250, HEAT_OF_REACTION=600,
    SPEC_ID='METHANE', NU_SPEC=1 /`;
  const { rows } = observe(sample(20, "MATL_ID='A', THICKNESS=0.1, EXTERNAL_FLUX=30, HEAT_TRANSFER_COEFFICIENT=10", foam));
  const rates = rows.filter(({ time }) => time > 16).map(({ loss }) => loss);
  expect(Math.max(...rates) / Math.min(...rates)).toBeLessThan(1.2);
});

test('a later material of a layer that has no mass fraction is absent at the start, with a warning', () => {
  const materials = `&MATL ID='A', ${PLAIN} /\n&MATL ID='B', DENSITY=50, CONDUCTIVITY=1, SPECIFIC_HEAT=1 /`;
  const text = sample(1, "MATL_ID(1,1:2)='A','B', THICKNESS=0.01", materials);
  expect(messagesOf(text)).toMatch(/warning: 'B' has no MATL_MASS_FRACTION/);
  expect(observe(text, { steps: 1 }).last.mass).toBeCloseTo(5, 9);
});

test('a first-order reaction decays exponentially, per true area, and its heat cools the solid', () => {
  const materials = `&MATL ID='A', ${PLAIN}, A=0.01, E=0, MATL_ID='B', NU_MATL=1, HEAT_OF_REACTION=50, ADJUST_H=F /
    &MATL ID='B', ${PLAIN} /`;
  const cooled = observe(sample(100, "MATL_ID='A', THICKNESS=0.01, HEAT_TRANSFER_COEFFICIENT=0", materials));
  expect(cooled.last.front).toBeCloseTo(20 - 50 * (1 - Math.exp(-1)), 2);
  const { last } = observe(
    sample(100, "MATL_ID='A', THICKNESS=0.01", `&MATL ID='A', ${PLAIN}, A=0.01, E=0, SPEC_ID='METHANE', NU_SPEC=1 /`),
  );
  expect(last.mass).toBeCloseTo(5 * Math.exp(-1), 6);
  expect(last.loss).toBeCloseTo(0.01 * Math.exp(-1), 4);
});

test("a material's own heat of combustion sets the heat release, and the burning rate stays its loss", () => {
  const material = `&MATL ID='A', ${PLAIN}, A=0.01, E=0, SPEC_ID='METHANE', NU_SPEC=1, HEAT_OF_COMBUSTION=20000 /\n&REAC FUEL='METHANE' /
    ${devices({ heat: `${PLACE}, QUANTITY='HRRPUA'`, rate: `${PLACE}, QUANTITY='BURNING RATE'` })}`;
  const { last } = observe(sample(100, "MATL_ID='A', THICKNESS=0.01", material));
  expect(last.heat / last.rate / 20000).toBeCloseTo(1, 6);
  expect(last.rate / (1.5 * 0.05 * Math.exp(-1))).toBeCloseTo(1, 2);
});

test('a heated pool boils off what the heat can warm and evaporate', () => {
  const { last, rows } = observe(
    sample(
      1000,
      "MATL_ID='L', THICKNESS=0.05, EXTERNAL_FLUX=20, HEAT_TRANSFER_COEFFICIENT=0",
      `&MATL ID='L', DENSITY=800, CONDUCTIVITY=0.02, SPECIFIC_HEAT=2, EMISSIVITY=1, BOILING_TEMPERATURE=70, HEAT_OF_REACTION=900,
        SPEC_ID='METHANE', NU_SPEC=1 /`,
    ),
  );
  const earlier = rows.findLast(({ time }) => time < 800);
  const absorbed = 20 - 5.67e-11 * ((last.front + 273.15) ** 4 - 293.15 ** 4);
  expect(last.front).toBeCloseTo(70, -0.5);
  expect((earlier.mass - last.mass) / (last.time - earlier.time) / (absorbed / (900 + 2 * (last.front - 20)))).toBeCloseTo(1, 1.5);
});

test('in a thermogravimetric analysis the loss peaks at the reference temperature and rate', () => {
  const model = modelOf(
    sample(
      1,
      "MATL_ID='A', THICKNESS=0.01, TGA_ANALYSIS=T, TGA_HEATING_RATE=5",
      `&MATL ID='A', ${PLAIN}, REFERENCE_TEMPERATURE=300, REFERENCE_RATE=0.002, HEATING_RATE=5, SPEC_ID='METHANE', NU_SPEC=1 /`,
    ),
  );
  const { thermal, analysis } = model.surfaces.find(({ id }) => id === 'SAMPLE');
  const peak = [...analyse(model, thermal, analysis)].reduce((best, row) => (row.losses[0] > best.losses[0] ? row : best));
  expect(peak.temperature).toBeCloseTo(573.15, 0);
  expect(peak.losses[0] / 0.002).toBeCloseTo(1.05, 1);
});

test('a block that burns away gives a sealed room its bulk mass, and is gone', () => {
  const { simulation, last } = observe(`&MESH IJK=4,8,8, XB=0,1,0,2,0,2, MULT_ID='two' /\n&MULT ID='two', DX=1, I_UPPER=1 /
    &TIME T_END=12, DT=0.05 /\n&RADI RADIATION=F /\n&SPEC ID='METHANE' /
    &MATL ID='A', DENSITY=2, CONDUCTIVITY=0.2, SPECIFIC_HEAT=1, A=0.2, E=0, SPEC_ID='METHANE', NU_SPEC=1 /
    &SURF ID='FUEL', MATL_ID='A', THICKNESS=0.25, BURN_AWAY=T /\n&OBST XB=0.75,1.25,0.75,1.25,0.5,1, SURF_ID='FUEL', BULK_DENSITY=1.6 /
    &DEVC ID='gas', DB='WHOLE DOMAIN', QUANTITY='DENSITY', SPATIAL_STATISTIC='VOLUME', TIME_AVERAGED=F /`);
  expect(masses(simulation).at(-1) / 0.2).toBeCloseTo(1, 2);
  expect(last.gas).toBeCloseTo(8, 9);
  expect(energies(simulation).Q_PRES).toBeGreaterThan(0);
});

test('a cone curve runs twice as fast and as high under twice its flux', () => {
  const { rows } = observe(`&MESH IJK=3,3,3, XB=0,3,0,3,0,3 /\n&TIME T_END=60, DT=0.1, WALL_INCREMENT=1 /
    &MISC SOLID_PHASE_ONLY=T, TMPA=-200, HUMIDITY=0 /\n&REAC FUEL='PROPANE' /\n&MATL ID='A', ${PLAIN} /
    &SURF ID='S', MATL_ID='A', THICKNESS=0.01, HRRPUA=100, RAMP_Q='cone', REFERENCE_HEAT_FLUX=25, INERT_Q_REF=T, IGNITION_TEMPERATURE=-250,
      EXTERNAL_FLUX=50, HEAT_TRANSFER_COEFFICIENT=0, EMISSIVITY=0.01 /\n&VENT XB=1,2,1,2,0,0, SURF_ID='S' /
    &RAMP ID='cone', T=0, F=0 /\n&RAMP ID='cone', T=50, F=1 /\n&RAMP ID='cone', T=100, F=0 /
    &DEVC ID='rate', XYZ=1.5,1.5,0, IOR=3, QUANTITY='HRRPUA' /`);
  const peak = rows.reduce((best, row) => (row.rate > best.rate ? row : best));
  expect(peak.time).toBeCloseTo(25, 0);
  expect(peak.rate / 200).toBeCloseTo(1, 1.5);
  expect(rows.at(-1).rate).toBe(0);
});

test('a reacting surface cannot also have a given burning rate', () => {
  const material = `&MATL ID='A', ${PLAIN}, A=1, E=0, SPEC_ID='PROPANE', NU_SPEC=1 /`;
  expect(messagesOf("&REAC FUEL='PROPANE' /", material, "&SURF ID='S', MATL_ID='A', THICKNESS=0.01, HRRPUA=100 /")).toMatch(
    /^3 error.*HRRPUA/m,
  );
});
