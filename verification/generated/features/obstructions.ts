// Solids and holes, as they lie on the grid.
import { AXES, LETTERS } from '../grid.ts';
import type { Values } from '../input.ts';
import { NoRoom } from '../places.ts';
import type { Feature, Site } from '../site.ts';

/** A warm surface, whose area shows how a solid has been snapped. */
function markedSurface(site: Site): string {
  const SURF_ID = site.define('SURF', { TMP_FRONT: site.dice.between(40, 150), TAU_T: 0.1 });
  site.measureAll('given', 'WALL TEMPERATURE', 'SURFACE AREA', { SURF_ID });
  return SURF_ID;
}

function measureGas(site: Site): void {
  site.measureAll('given', 'DENSITY', 'VOLUME');
}

export const OBSTRUCTIONS: readonly Feature[] = [
  {
    name: 'block',
    build(site) {
      site.add('OBST', { XB: site.places.block(3).XB, SURF_ID: markedSurface(site), ...site.switching(0.5) });
      measureGas(site);
    },
  },
  {
    name: 'baffle',
    weight: 1.5,
    build(site) {
      const { dice, places } = site;
      const { XB } = places.sheet(dice.pick(places.axes));
      site.add('OBST', { XB, SURF_ID: markedSurface(site), ...dice.some({ THICKEN: true }, 0.2), ...site.switching(0.4) });
      measureGas(site);
    },
  },
  {
    name: 'overlapping blocks',
    build(site) {
      const { dice, places } = site;
      const { span, XB } = places.block(3);
      const axis = dice.pick(places.axes);
      const part = places.roughBox({ lower: span.lower.with(axis, span.upper[axis] - 1), upper: span.upper });
      for (const box of dice.shuffle([XB, part]))
        site.add('OBST', {
          XB: box,
          SURF_ID: markedSurface(site),
          ...dice.some({ OVERLAY: false, REMOVABLE: false }, 0.25),
          ...site.switching(),
        });
      measureGas(site);
    },
  },
  {
    name: 'pierced block',
    build(site) {
      const { dice, places } = site;
      const { span, XB } = places.block(3);
      site.add('OBST', { XB, SURF_ID: markedSurface(site), ...dice.some({ PERMIT_HOLE: false }, 0.15) });
      const axis = dice.pick(places.axes);
      const bore = { lower: span.upper.map((line) => line - 1).with(axis, span.lower[axis]), upper: span.upper };
      site.add('HOLE', { XB: places.roughBox(bore), ...site.switching(0.5) });
      measureGas(site);
    },
  },
  {
    name: 'stairs',
    build(site) {
      const { dice, places } = site;
      const { span } = places.block(3);
      const whole = places.box(span);
      const steps = AXES.map((axis) => (whole[2 * axis + 1] - whole[2 * axis]) / (span.upper[axis] - span.lower[axis]));
      const XB = AXES.flatMap((axis) => [whole[2 * axis], whole[2 * axis] + 0.99 * steps[axis]]);
      const shifts = Object.fromEntries(places.axes.map((axis) => [`D${LETTERS[axis]}`, 0.99 * steps[axis]]));
      const counts = AXES.map((axis) => span.upper[axis] - span.lower[axis]);
      const array = { I_UPPER: counts[0] - 1, J_UPPER: counts[1] - 1, K_UPPER: counts[2] - 1 };
      const skipped = counts[2] > 1 && dice.chance(0.5) && { K_LOWER_SKIP: 1, K_UPPER_SKIP: 1, I_LOWER_SKIP: 0, I_UPPER_SKIP: 0 };
      const copies = dice.chance(0.5) ? { ...array, ...skipped } : { N_UPPER: Math.min(...places.axes.map((axis) => counts[axis])) - 1 };
      site.add('OBST', { XB, MULT_ID: site.define('MULT', { ...shifts, ...copies }), SURF_ID: markedSurface(site) });
      measureGas(site);
    },
  },
  {
    name: 'shape',
    weight: 0.6,
    build(site) {
      const { dice, grid, places } = site;
      if (grid.flat || grid.records.some(({ group }) => group !== 'MESH')) throw new NoRoom();
      const { span } = places.block(4);
      const whole = places.box(span);
      const first = places.box({ lower: span.lower, upper: span.lower.map((line) => line + 1) });
      const [DX, DY, DZ] = AXES.map((axis) => first[2 * axis + 1] - first[2 * axis]);
      const [I_UPPER, J_UPPER, K_UPPER] = AXES.map((axis) => span.upper[axis] - span.lower[axis] - 1);
      const MULT_ID = site.define('MULT', { DX, DY, DZ, I_UPPER, J_UPPER, K_UPPER });
      const RADIUS = Number((0.47 * Math.max(whole[1] - whole[0], whole[3] - whole[2])).toPrecision(3));
      const upright = { SHAPE: dice.pick(['CYLINDER', 'CONE']), HEIGHT: Number((0.93 * (whole[5] - whole[4])).toPrecision(3)) };
      const centre = AXES.map((axis) => (whole[2 * axis] + whole[2 * axis + 1]) / 2);
      const shape = dice.chance(0.4) ? { SHAPE: 'SPHERE', XYZ: centre } : { ...upright, XYZ: centre.with(2, whole[4]) };
      site.add('OBST', { XB: first, MULT_ID, RADIUS, ...shape });
      measureGas(site);
    },
  },
  {
    name: 'wall block',
    build(site) {
      const { dice, places } = site;
      const { span, XB } = places.blockAtWall();
      const axis = dice.pick(places.axes);
      // It may reach out of the domain, as imported geometry often does.
      const beyond = span.lower[axis] === 0 ? XB.with(2 * axis, XB[2 * axis] - 0.3) : XB;
      site.add('OBST', { XB: beyond, SURF_ID: markedSurface(site), ...site.switching(0.4) });
      measureGas(site);
    },
  },
  {
    name: 'decoration',
    weight: 0.4,
    build(site) {
      const { dice, places } = site;
      const colour = (): Values => dice.pick([{ COLOR: 'BRICK' }, { RGB: [10, 200, 30], TRANSPARENCY: 0.5 }]);
      const SURF_ID = site.define('SURF', { ...colour(), TEXTURE_MAP: 'wood.jpg', TEXTURE_WIDTH: 0.5, TEXTURE_HEIGHT: 0.5 });
      const shown = { OUTLINE: true, TEXTURE_ORIGIN: [0, 0, 1] };
      site.add('OBST', { XB: places.block().XB, SURF_ID, ...colour(), ...shown, ...dice.some({ BNDF_OBST: false, ALLOW_VENT: false }) });
      site.add('VENT', { XB: places.patch().XB, SURF_ID, ...colour(), ...shown });
    },
  },
];
