import { expect, test } from 'vitest';
import { modelOf } from '../../case/test/load.ts';
import { reviewCase } from '../src/index.ts';

const FIRE = "&REAC FUEL='PROPANE' /\n&SURF ID='fire', HRRPUA=1000, TAU_Q=0 /\n&VENT DB='ZMAX', SURF_ID='OPEN' /";
const SLAB = '&OBST XB=0,1,0,1,-.1,.2 /';
const HALVES = '&MESH IJK=5,10,10, XB=0,.5,0,1,0,1 /\n&MESH IJK=5,10,10, XB=.5,1,0,1,0,1 /';
const burner = (heights, more = '') => `&OBST XB=.3,.7,.3,.7,${heights}, SURF_IDS='fire','INERT','INERT' ${more} /`;

function review(...lines) {
  const { fire, findings } = reviewCase(modelOf(...lines, FIRE));
  return {
    kilowatts: (fire?.heatRelease ?? 0) / 1000,
    messages: findings.map(({ origin, message }) => `${origin.line} ${message}`).join('\n'),
  };
}

test.each([
  ['flush with its top', '.1,.2'],
  ['too thin to stand out', '.2,.21'],
  ['deeper only outside the domain', '-.5,.2'],
])('a burner in a slab, %s, is left out with a warning', (_, heights) => {
  const { kilowatts, messages } = review(SLAB, burner(heights));
  expect(kilowatts).toBe(0);
  expect(messages).toMatch(/^2 this &OBST lies within the &OBST of line 1 /m);
});

test.each([
  ['REMOVABLE=F', [SLAB, burner('.1,.2', ', REMOVABLE=F')]],
  ['PERMIT_HOLE=F', [SLAB, burner('.2,.21', ', PERMIT_HOLE=F')]],
  ['a cell that stands out', [SLAB, burner('.1,.3')]],
  ['a part that stands out beyond a seam', ['&OBST XB=0,.6,0,1,0,.2 /', burner('.1,.2'), HALVES]],
])('a burner is kept by %s', (_, lines) => {
  const { kilowatts, messages } = review(...lines);
  expect(kilowatts).toBeCloseTo(160, 6);
  expect(messages).not.toMatch(/lies within/);
});

test('a block that nothing would show is left out in silence', () => {
  expect(review(SLAB, '&OBST XB=.3,.7,.3,.7,.1,.2 /', burner('0,.1')).messages).not.toMatch(/OBST/);
});
