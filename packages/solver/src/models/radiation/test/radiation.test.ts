import { describe, expect, test } from 'vitest';
import { heatSourceFields } from '../../heat-sources/fields.ts';
import { AngleSet, octantAngles } from '../angles.ts';
import { planRounds } from '../rounds.ts';
import { AMBIENT, blackbody, Rig } from './radiation-rig.ts';

const HOT = 1273.15;
const EXCESS = blackbody(HOT) - blackbody(AMBIENT);
const SURFACES = `
&SURF ID='HOT', TMP_FRONT=1000., EMISSIVITY=1. /
&SURF ID='TARGET', EMISSIVITY=1. /
&SURF ID='GREY', EMISSIVITY=0.4 /
&SURF ID='BLACK', EMISSIVITY=1., DEFAULT=T /`;
const EVERY_STEP = 'TIME_STEP_INCREMENT=1, ANGLE_INCREMENT=1';
const sides = (surface, ...names) => names.map((name) => `&VENT DB='${name}', SURF_ID='${surface}' /`).join('\n');
const mesh = (cells, box) => `&MESH IJK=${cells}, XB=${box} /`;
const expectNear = (value, exact, tolerance) => expect(Math.abs(value / exact - 1)).toBeLessThan(tolerance);
const hotBlob = ([x, y, z]) => ({ temperature: AMBIENT + 900 * Math.exp(-20 * ((x - 0.3) ** 2 + (y - 0.4) ** 2 + (z - 0.6) ** 2)) });

/** The exponential integral E3, by the midpoint rule. */
function exponentialIntegral(depth) {
  let total = 0;
  for (let cosine = 0.0005; cosine < 1; cosine += 0.001) total += 0.001 * cosine * Math.exp(-depth / cosine);
  return total;
}

describe('angles', () => {
  test.each([
    [20, 24],
    [50, 48],
    [60, 72],
    [100, 104],
    [200, 208],
    [300, 304],
    [400, 416],
    [500, 512],
    [1000, 1000],
  ])('%i are asked for and %i given, as in FDS', (wanted, given) => expect(8 * octantAngles(wanted, false).length).toBe(given));

  test.each([
    [1, 3],
    [100, 3],
    [777, 3],
    [4, 2],
    [60, 2],
  ])('about %i in %i dimensions fill the sphere', (wanted, dimensions) => {
    const set = new AngleSet(wanted, dimensions === 2 ? [0, 2] : [0, 1, 2], 5);
    const all = set.bundles.flatMap(({ angles }) => angles);
    expect(all.reduce((total, { solidAngle }) => total + solidAngle, 0)).toBeCloseTo(4 * Math.PI, 10);
    for (const normal of [
      [1, 0, 0],
      [0, 0, -1],
    ])
      expect(set.projectedSolidAngle(normal)).toBeCloseTo(Math.PI, 10);
    expect(set.subsets.flat().sort((first, second) => first - second)).toEqual([...set.bundles.keys()]);
  });
});

test.each([1, 2, 3, 11])('%i threads add the sweeps of each mesh in the same order', (threads) => {
  const meshes = [
    [9, 9, 9],
    [2, 3, 4],
    [7, 7, 20],
  ].map((cells, index) => ({ index, shape: { cells } }));
  const subset = [...Array(20).keys()];
  const plans = Array.from({ length: threads }, (_, thread) => planRounds({ meshes, team: { thread, threads } }, [subset])[0]);
  for (const { index } of meshes) {
    const order = plans[0].flatMap((_, round) => {
      const byThread = plans.map((plan) => plan[round].tasks.filter((task) => task.mesh.index === index));
      expect(byThread.filter((tasks) => tasks.some(({ accumulator }) => accumulator === 0))).toHaveLength(1);
      return byThread
        .flat()
        .sort((first, second) => first.accumulator - second.accumulator)
        .map(({ bundle }) => bundle);
    });
    expect(order).toEqual(subset);
  }
});

describe('exact answers', () => {
  test.each(['double', 'single'])('ambient gas and walls stay at equilibrium in %s precision', (precision) => {
    const rig = new Rig(
      `${mesh('7,5,3', '0,1,0,1,0,1')} ${SURFACES}\n&REAC FUEL='PROPANE' /\n${sides('OPEN', 'XMIN')}
      ${sides('MIRROR', 'YMAX')}\n&OBST XB=0.3,0.6,0.2,0.6,0,0.4, SURF_ID='GREY' /`,
      { precision },
    ).run(20, 0.3);
    expect(rig.cells()[0].absorption).toBeGreaterThan(0.01);
    for (const { gain } of rig.cells()) expect(Math.abs(gain)).toBeLessThan(1e-15);
    for (const { incident } of rig.faces()) expectNear(incident, blackbody(AMBIENT), precision === 'double' ? 1e-15 : 1e-7);
  });

  test('an enclosure at one temperature fills with black radiation, whatever its emissivity', () => {
    const probes = [
      { position: [0.5, 0.5, 0.9], orientation: [0.6, 0, -0.8] },
      { position: [1, 1, 1], orientation: [0, -1, 0] },
    ];
    const rig = new Rig(
      `${mesh('6,5,7', '0,1,0,1,0,1')}\n&SURF ID='WALL', TMP_FRONT=1000., EMISSIVITY=0.5, DEFAULT=T /
      &RADI KAPPA0=0.7 /\n&OBST XB=0.3,0.7,0.2,0.6,0.3,0.6 /`,
      { probes },
    );
    rig.setGas(() => ({ temperature: HOT }));
    rig.run(200);
    for (const { isGas, intensity, gain } of rig.cells()) {
      if (isGas) expectNear(intensity, 4 * blackbody(HOT), 1e-5);
      else expect(gain).toBe(0);
    }
    for (const probe of [0, 1]) expectNear(rig.radiation.incidentFlux(probe), blackbody(HOT), 1e-5);
  });

  test.each([
    ['XMIN', 'XMAX', 0.19982],
    ['ZMAX', 'ZMIN', 0.19982],
    ['YMAX', 'XMIN', 0.20004],
  ])('the view factor from %s to %s of a cube converges at first order', (from, to, exact) => {
    const [coarse, fine] = ['12,12,12', '24,24,24'].map(
      (cells) =>
        new Rig(`${mesh(cells, '0,1,0,1,0,1')} ${SURFACES}
        &RADI KAPPA0=0., NUMBER_RADIATION_ANGLES=1000, INITIAL_RADIATION_ITERATIONS=1 /
        ${sides('HOT', from)}\n${sides('TARGET', to)}`)
          .run(0)
          .heatInto('TARGET') / EXCESS,
    );
    expectNear(fine, exact, 0.08);
    expectNear(2 * fine - coarse, exact, 0.015);
  });

  test('the view factor across a square, in two dimensions', () => {
    const rig = new Rig(`${mesh('120,1,120', '0,1,0,1,0,1')} ${SURFACES}\n&RADI KAPPA0=0. /
      ${sides('HOT', 'ZMIN')}\n${sides('TARGET', 'ZMAX')}`).run(0);
    expectNear(rig.heatInto('TARGET') / EXCESS, Math.SQRT2 - 1, 0.01);
  });

  test.each([
    [0.1, 'MIRROR'],
    [1, 'MIRROR'],
    [1, 'PERIODIC'],
    [10, 'PERIODIC'],
  ])('a plane layer of depth %f, %s sides', (depth, side) => {
    const rig = new Rig(`${mesh('100,2,2', '0,1,0,20,0,20')} ${SURFACES}\n&RADI KAPPA0=${depth}, ${EVERY_STEP} /
      ${sides(side, 'YMIN', 'YMAX', 'ZMIN', 'ZMAX')}\n${sides('TARGET', 'XMAX')}`);
    rig.setGas(() => ({ temperature: HOT }));
    expectNear(rig.run(30).heatInto('TARGET') / 400 / EXCESS, 1 - 2 * exponentialIntegral(depth), depth < 1 ? 0.04 : 0.02);
  });

  test('grey plates exchange by their emissivities', () => {
    const rig = new Rig(`${mesh('3,3,4', '0,30,0,30,0,1')} ${SURFACES}\n&SURF ID='PLATE', TMP_FRONT=1000., EMISSIVITY=0.7 /
      &RADI KAPPA0=0., ${EVERY_STEP} /\n${sides('MIRROR', 'XMIN', 'XMAX', 'YMIN', 'YMAX')}\n${sides('PLATE', 'ZMIN')}
      ${sides('GREY', 'ZMAX')}`).run(60);
    expectNear(rig.heatInto('GREY') / 900, EXCESS / (1 / 0.7 + 1 / 0.4 - 1), 1e-5);
  });

  test('an open vent shines at its exterior temperature', () => {
    const rig = new Rig(`${mesh('5,5,5', '0,1,0,1,0,1')} ${SURFACES}\n&RADI KAPPA0=0. /
      &VENT DB='XMAX', SURF_ID='OPEN', TMP_EXTERIOR=1000. /`).run(0);
    expectNear(rig.heatInto('BLACK'), EXCESS, 1e-5);
  });

  test.each([
    [0, '0.5,0.5,0,1,0,1', 'XMIN'],
    [1, '0,1,0.5,0.5,0,1', 'YMIN'],
    [2, '0,1,0,1,0.5,0.5', 'ZMIN'],
  ])('a wall of no thickness across axis %i is opaque', (axis, box, side) => {
    const rig = new Rig(`${mesh('6,6,6', '0,1,0,1,0,1')} ${SURFACES}\n${sides('HOT', side)}\n&OBST XB=${box}, SURF_ID='GREY' /`).run(15);
    for (const { centre, intensity } of rig.cells()) {
      if (centre[axis] > 0.5) expectNear(intensity, 4 * blackbody(AMBIENT), 1e-12);
      else expect(intensity).toBeGreaterThan(10 * blackbody(AMBIENT));
    }
  });
});

describe('seams and mirrors', () => {
  const CONTENTS = `${SURFACES}\n&RADI KAPPA0=1.5 /\n&OBST XB=0.5,0.75,0.25,0.5,0,0.5, SURF_ID='GREY' /\n${sides('OPEN', 'ZMAX')}`;
  function settled(meshes, options) {
    const rig = new Rig(`${meshes}\n${CONTENTS}`, options);
    rig.setGas(hotBlob);
    return rig.run(150);
  }
  const intensities = (rig) => new Map(rig.cells().map(({ centre, intensity }) => [centre.map((x) => x.toFixed(4)).join(), intensity]));

  test('eight meshes give the field of one', () => {
    const whole = intensities(settled(mesh('8,8,8', '0,1,0,1,0,1')));
    const split = intensities(
      settled(`&MULT ID='m', DX=0.5, DY=0.5, DZ=0.5, I_UPPER=1, J_UPPER=1, K_UPPER=1 /
      &MESH IJK=4,4,4, XB=0,0.5,0,0.5,0,0.5, MULT_ID='m' /`),
    );
    expect(split.size).toBe(512);
    for (const [centre, intensity] of split) expectNear(intensity, whole.get(centre), 1e-5);
  });

  test('what the gas loses reaches the walls across a refined seam that is partly blocked', () => {
    const rig = settled(`${mesh('2,4,4', '0,0.5,0,1,0,1')}\n${mesh('6,12,8', '0.5,1,0,1,0,1')}
      &OBST XB=0.5,0.67,0.5,0.584,0.5,0.615, SURF_ID='GREY' /`);
    expect(rig.faces().some(({ fraction }) => fraction < 1)).toBe(true);
    expectNear(rig.heatInto(), -rig.gain(), 1e-5);
  });

  test('a mirror gives the field of the doubled room', () => {
    const [half, doubled] = [`${mesh('4,4,5', '0,1,0,1,0,1')}\n${sides('MIRROR', 'XMIN')}`, mesh('8,4,5', '-1,1,0,1,0,1')].map((layout) => {
      const rig = new Rig(`${layout} ${SURFACES}\n&RADI KAPPA0=0.8 /\n${sides('GREY', 'ZMIN')}`);
      rig.setGas(([x, y, z]) => hotBlob([Math.abs(x), y, z]));
      return intensities(rig.run(90));
    });
    for (const [centre, intensity] of half) expectNear(intensity, doubled.get(centre), 1e-5);
  });

  test('the vector code agrees with the scalar code', () => {
    const [wasm, scalar] = ['wasm', 'scalar'].map((backend) => intensities(settled(mesh('5,3,3', '0,1,0,1,0,1'), { backend })));
    for (const [centre, intensity] of wasm) expectNear(intensity, scalar.get(centre), 1e-5);
  });

  test('a change of geometry shows in the next step, and keeps what had crossed the seams', () => {
    const meshes = `&MULT ID='m', DX=1., I_UPPER=3 /\n&MESH IJK=4,4,4, XB=0,1,0,1,0,1, MULT_ID='m' /`;
    const room = `${meshes} ${SURFACES}\n&RADI KAPPA0=0. /\n${sides('HOT', 'XMIN')}`;
    const probes = [3.3, 3.9].map((x) => ({ position: [x, 0.5, 0.5], orientation: [-1, 0, 0] }));
    const rig = new Rig(room, { probes }).run(60);
    const before = rig.radiation.incidentFlux(0);
    expect(before).toBeGreaterThan(2 * blackbody(AMBIENT));
    rig.build(new Rig(`${room}\n&OBST XB=3.5,3.5,0,1,0,1 /`).model);
    expect(rig.radiation.incidentFlux(0)).toBe(before);
    rig.run(61, 0, 61);
    expectNear(rig.radiation.incidentFlux(0), before, 1e-6);
    expectNear(rig.radiation.incidentFlux(1), blackbody(AMBIENT), 1e-12);
  });
});

describe('flames', () => {
  const inFlame = (centre) => centre.every((x) => Math.abs(x - 0.5) < 0.2);
  function flame(settings, temperature) {
    const rig = new Rig(`${mesh('10,10,10', '0,1,0,1,0,1')} ${SURFACES}\n&REAC FUEL='PROPANE', SOOT_YIELD=0.02 /\n&RADI ${settings} /`);
    rig.setGas((centre) => (inFlame(centre) ? { temperature, burningRate: 0.02, fractions: { PRODUCTS: 0.5 } } : {}));
    return { rig: rig.run(100, 0.3), heat: 0.02 * 0.4 ** 3 * rig.model.combustion.reactions[0].heatOfCombustion };
  }

  test.each(['', 'OPTICALLY_THIN=T'])('lose their radiative fraction, and the walls receive it: %s', (settings) => {
    const { rig, heat } = flame(settings, 900);
    expectNear(-rig.gain(inFlame), 0.3 * heat, 1e-3);
    expectNear(rig.heatInto(), -rig.gain(), 1e-3);
  });

  test('are not made by imposed heat, which radiates its share even in a transparent gas', () => {
    const rig = new Rig(`${mesh('4,4,4', '0,1,0,1,0,1')} ${SURFACES}\n&SPEC ID='NITROGEN', BACKGROUND=T /
      &INIT XB=0,1,0,1,0,1, HRRPUV=1000., RADIATIVE_FRACTION=0.25 /`);
    rig.gas.values(rig.gas.fieldsOf(heatSourceFields).radiation, rig.workspace.meshes[0]).fill(2.5e5);
    rig.run(15);
    expectNear(-rig.gain(), 2.5e5, 1e-6);
    expectNear(rig.heatInto(), 2.5e5, 1e-5);
  });

  test('keep the correction within its bounds', () => {
    expect(flame('C_MAX=2.', 900).rig.radiation.sourceCorrection).toBeCloseTo(2, 6);
    expect(flame('', 2200).rig.radiation.sourceCorrection).toBe(1);
  });
});
