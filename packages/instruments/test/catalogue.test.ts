import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { GAS_QUANTITIES, LISTINGS, WALL_QUANTITIES } from '../../case/src/instruments/catalogue.ts';
import { isGasQuantity } from '../src/quantities/gas.kernel.ts';
import { wallPlanOf } from '../src/sampling/wall-passes.ts';
import { devices, observe } from './harness.ts';

const record = (name, rest) =>
  `QUANTITY='${name}', ${rest}${LISTINGS.get(name).species === 'required' ? ", SPEC_ID='SOOT'" : ''}` +
  (name === 'WAVELET ERROR' ? ", QUANTITY2='HRRPUV'" : '');
const each = (quantities, prefix, rest) =>
  devices(Object.fromEntries(Object.keys(quantities).map((name) => [`${prefix} ${name}`, record(name, `${rest}, TIME_AVERAGED=F`)])));

test('in a 2-D fire, every quantity is the same at a point and over that one cell or wall', () => {
  const { last, all } = observe(
    `&MESH IJK=8,1,8, XB=0,.8,0,.1,0,.8 /\n&TIME T_END=1.5 /\n&DUMP NFRAMES=1 /
    &REAC FUEL='PROPANE', SOOT_YIELD=.05 /\n&SURF ID='fire', HRRPUA=300, TAU_Q=.1 /\n&VENT XB=.3,.5,0,.1,0,0, SURF_ID='fire' /
    &VENT MB='ZMAX', SURF_ID='OPEN' /\n&OBST XB=0,.2,0,.1,0,.2 /\n&SLCF PBY=.05, QUANTITY='VISIBILITY' /
    ${each(GAS_QUANTITIES, 'point', 'XYZ=.36,.06,.16')}
    ${each(GAS_QUANTITIES, 'region', "XB=.3,.4,0,.1,.1,.2, SPATIAL_STATISTIC='MAX'")}
    ${each(WALL_QUANTITIES, 'point', 'XYZ=.35,.05,0, IOR=3')}
    ${each(WALL_QUANTITIES, 'region', "XB=.3,.4,0,.1,0,0, SPATIAL_STATISTIC='MEAN'")}`,
    { precision: 'single' },
  );
  for (const name of Object.keys({ ...GAS_QUANTITIES, ...WALL_QUANTITIES })) {
    expect(last[`point ${name}`], name).toBeCloseTo(last[`region ${name}`], 9);
  }
  expect(last['point HRRPUA']).toBeCloseTo(300, 2);
  expect(last['point TEMPERATURE']).toBeGreaterThan(50);
  expect(last['point ENTHALPY'] / last['point SPECIFIC ENTHALPY']).toBeCloseTo(last['point DENSITY'], 6);
  expect(last['point ABSOLUTE PRESSURE'] - last['point BACKGROUND PRESSURE']).toBeCloseTo(last['point PRESSURE'], 6);
  expect(last['point ADVECTIVE MASS FLUX Z'] + last['point DIFFUSIVE MASS FLUX Z']).toBeCloseTo(last['point TOTAL MASS FLUX Z'], 9);
  const { values } = all('slice').at(-1);
  expect([Math.min(...values) > 0, Math.min(...values) < 10, Math.max(...values)]).toEqual([true, true, 30]);
});

test('every quantity of the catalogue has a reader, of the instruments or of a model', () => {
  expect(Object.keys(GAS_QUANTITIES).filter((name) => !isGasQuantity(name))).toEqual([]);
  expect(Object.keys(WALL_QUANTITIES).filter((name) => !wallPlanOf(name))).toEqual([]);
  expect([isGasQuantity('WALL THICKNESS'), wallPlanOf('TEMPERATURE')]).toEqual([false, undefined]);
});

test('neither more devices of a quantity nor a change of geometry adds a kernel of theirs', () => {
  const kernelsFor = (count) => {
    const some = (prefix, rest) => devices(Object.fromEntries(Array.from({ length: count }, (_, n) => [`${prefix}${n}`, rest])));
    let define;
    const { simulation } = observe(
      `&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n&TIME T_END=.3, DT=.1 /\n&RADI RADIATION=F /
      &DEVC ID='clock', XYZ=.5,.5,.5, QUANTITY='TIME', SETPOINT=${count > 1 ? 0.05 : 9} /\n&OBST XB=0,.25,0,.25,0,.25, DEVC_ID='clock' /
      ${some('point', "XYZ=.6,.6,.6, QUANTITY='DENSITY'")}
      ${some('region', "XB=0,1,0,1,0,1, QUANTITY='DENSITY', SPATIAL_STATISTIC='MEAN'")}
      ${some('wall', "XB=0,1,0,1,0,0, QUANTITY='GAS DENSITY', SPATIAL_STATISTIC='MEAN'")}`,
      { prepare: ({ workspace }) => (define = vi.spyOn(workspace.compiler, 'define')) },
    );
    const names = define.mock.calls.map(([{ name }]) => name).filter((name) => /DENSITY|totals over walls/.test(name));
    return [simulation.geometryVersion, names.length];
  };
  expect([kernelsFor(1), kernelsFor(20)]).toEqual([
    [1, 4],
    [2, 4],
  ]);
});

test('the manual lists every quantity', () => {
  const manual = ['devices', 'particles'].map((page) => readFileSync(new URL(`../../../docs/${page}.md`, import.meta.url), 'utf8')).join();
  expect([...LISTINGS.keys()].filter((name) => !manual.includes(`\`${name.replace(/ [YZ]$/, ' X')}\``))).toEqual([]);
});
