// Vents that blow and suck.
import { AXES, LETTERS } from '../grid.ts';
import { ANY_SIDE, axisOf, NoRoom, type Patch, WALLS } from '../places.ts';
import type { Values } from '../input.ts';
import type { Feature, Site } from '../site.ts';

/** A flow out of the gas at this speed, in one of the ways that an input can give it. */
function flowOf(site: Site, patch: Patch, speed: number): Values {
  const ways = [
    { VEL: speed },
    { VOLUME_FLOW: Number((speed * patch.area).toPrecision(3)) },
    ...(speed > 0 ? [{ MASS_FLUX_TOTAL: speed }] : []),
  ];
  return { ...site.dice.pick(ways), ...site.growth('TAU_V', 'RAMP_V') };
}

export const FLOWS: readonly Feature[] = [
  {
    name: 'supply',
    drives: true,
    weight: 1.5,
    build(site) {
      const { dice } = site;
      const patch = site.places.patch();
      const warmth = dice.chance(0.5) && { TMP_FRONT: dice.between(-10, 200), ...site.growth('TAU_T', 'RAMP_T') };
      site.cover(
        patch,
        { ...flowOf(site, patch, -site.speed(patch)), ...warmth, ...dice.some({ NO_SLIP: true, BLOWING: true }, 0.2) },
        site.switching(),
      );
      site.measureOver('given', patch, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'exhaust',
    drives: true,
    build(site) {
      const patch = site.places.patch();
      site.cover(patch, flowOf(site, patch, site.speed(patch)), site.switching());
      site.measureOver('bulk', patch, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'louvre',
    drives: true,
    weight: 0.4,
    build(site) {
      const patch = site.places.patch(ANY_SIDE, 3, 2);
      const speed = site.speed(patch);
      const VEL_T = axisOf(patch.IOR) === 0 ? [0, speed / 2] : [speed / 2, 0];
      site.cover(patch, { VEL: -speed, VEL_T });
      site.measureOver('given', patch, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'profile',
    drives: true,
    build(site) {
      const { dice, grid, places } = site;
      if (grid.cylindrical) throw new NoRoom();
      const patch = places.patch(WALLS, 4, 3);
      const [ground, top] = places.domain.slice(4);
      const profiles = [
        () => ({ PROFILE: 'PARABOLIC' }),
        () => ({ PROFILE: 'ATMOSPHERIC', Z0: Math.abs(top) + 1, PLE: dice.between(0.1, 0.4) }),
        () => ({
          PROFILE: 'RAMP',
          RAMP_V_Z: site.ramp([
            [ground, 0.2],
            [top, 1],
          ]),
        }),
      ];
      const profile = profiles[dice.pick(ground < 0 ? [0, 2] : [0, 1, 2])]();
      site.cover(patch, { VEL: -site.speed(patch), TAU_V: 0.2, ...profile });
      site.measureOver('given', patch, 'NORMAL VELOCITY');
      site.measureAt('given', patch, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'fan in a sheet',
    drives: true,
    weight: 0.4,
    build(site) {
      const { dice, places } = site;
      const axis = dice.pick(places.axes);
      const sheet = places.sheet(axis);
      const front = places.face(sheet, axis + 1);
      const speed = dice.between(0.2, 0.8);
      const grilles = [site.define('SURF', { VEL: speed }), site.define('SURF', { VEL: -speed })];
      site.add('OBST', { XB: sheet.XB, SURF_ID6: Array.from({ length: 6 }, (_, side) => grilles[side - 2 * axis] ?? 'INERT') });
      site.measureOver('given', front, 'NORMAL VELOCITY', { IOR: front.IOR });
    },
  },
  {
    name: 'blowing block',
    drives: true,
    build(site) {
      const { dice, places } = site;
      const block = places.block();
      const face = places.face(block, dice.pick(places.usable([...WALLS, 3])));
      site.add('OBST', { XB: block.XB, ...site.switching() });
      site.cover(face, flowOf(site, face, -site.speed(face)));
      site.measureOver('given', face, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'row of vents',
    drives: true,
    build(site) {
      const { places } = site;
      const patch = places.patch(ANY_SIDE, 3, 3);
      const axis = site.dice.pick(places.axes.filter((other) => other !== axisOf(patch.IOR)));
      const third = (patch.around[2 * axis + 1] - patch.around[2 * axis]) / 3;
      const MULT_ID = site.define('MULT', { [`D${LETTERS[axis]}`]: 2 * third, [`${'IJK'[axis]}_UPPER`]: 1 });
      const XB = patch.XB.with(2 * axis, patch.around[2 * axis]).with(2 * axis + 1, patch.around[2 * axis] + 0.97 * third);
      site.cover({ ...patch, XB }, flowOf(site, patch, -site.speed(patch) / 2), { MULT_ID });
      site.measureOver('given', patch, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'round jet',
    drives: true,
    weight: 0.6,
    build(site) {
      const { dice, grid, places } = site;
      if (grid.flat) throw new NoRoom();
      const patch = places.patch(ANY_SIDE, 4, 4);
      const sides = AXES.map((axis) => patch.XB[2 * axis + 1] - patch.XB[2 * axis]).filter(Boolean);
      if (Math.max(...sides) > 2 * Math.min(...sides)) throw new NoRoom();
      const speed = site.speed(patch);
      const profile = dice.pick([
        {},
        { PROFILE: 'PARABOLIC' },
        { PROFILE: 'BOUNDARY LAYER', VEL_BULK: Number((-0.8 * speed).toPrecision(3)) },
      ]);
      const XYZ = AXES.map((axis) => (patch.XB[2 * axis] + patch.XB[2 * axis + 1]) / 2);
      site.cover(patch, { VEL: -speed, TAU_V: 0.2, ...profile }, { XYZ, RADIUS: Number((0.48 * Math.min(...sides)).toPrecision(3)) });
      site.measureOver('given', patch, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'gusts',
    drives: true,
    weight: 0.5,
    build(site) {
      const { dice, grid, places } = site;
      if (grid.flat || site.sealed) throw new NoRoom();
      const patch = places.patch(WALLS, 4, 3);
      const speed = site.speed(patch);
      const eddies = {
        N_EDDY: 50,
        L_EDDY: Number((0.3 * Math.sqrt(patch.area)).toPrecision(3)),
        VEL_RMS: Number((0.03 * speed).toPrecision(3)),
      };
      site.cover(patch, { VEL: -speed, TAU_V: dice.between(0.1, 0.3) }, eddies);
      site.measureOver('bulk', patch, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'metered flow',
    drives: true,
    weight: 0.5,
    build(site) {
      const patch = site.places.patch();
      const VOLUME_FLOW = Number((-site.speed(patch) * patch.area).toPrecision(3));
      site.cover(patch, { VOLUME_FLOW, TMP_FRONT: site.dice.between(40, 150), CONVERT_VOLUME_TO_MASS: true, TAU_V: 0.1, TAU_T: 0 });
      site.measureOver('bulk', patch, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'belt',
    weight: 0.5,
    build(site) {
      const patch = site.places.patch([3, -3], 6, 4);
      site.cover(patch, { VEL: 0, VEL_T: [site.dice.between(1, 3), 0], TAU_V: 0.1, ...site.dice.some({ NO_SLIP: true }) });
    },
  },
];
