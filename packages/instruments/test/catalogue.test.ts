import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GAS_QUANTITIES, LISTINGS, WALL_QUANTITIES } from '../../case/src/instruments/catalogue.ts';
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

test('the manual lists every quantity', () => {
  const manual = ['devices', 'particles'].map((page) => readFileSync(new URL(`../../../docs/${page}.md`, import.meta.url), 'utf8')).join();
  expect([...LISTINGS.keys()].filter((name) => !manual.includes(`\`${name.replace(/ [YZ]$/, ' X')}\``))).toEqual([]);
});
