// What the sides of the domain are.
import { LETTERS } from '../grid.ts';
import type { Values } from '../input.ts';
import { ANY_SIDE, axisOf, CEILING, NoRoom, WALLS } from '../places.ts';
import type { Feature, Site } from '../site.ts';

const HORIZONTAL_AXES = [0, 1];

function openSide(site: Site, orientation: number, values: Values = {}): void {
  site.add('VENT', { DB: site.places.side(orientation), SURF_ID: 'OPEN', ...values });
}

/** An axis along which the gas can go from side to side. */
function throughAxis({ dice, grid, places }: Site): number {
  if (grid.cylindrical) throw new NoRoom();
  return dice.pick(HORIZONTAL_AXES.filter((axis) => places.axes.includes(axis)));
}

function measureBackground(site: Site, XYZ = site.places.point()): void {
  site.measure('bulk', { XYZ, QUANTITY: 'BACKGROUND PRESSURE' });
}

/** For an input that has drawn none of the others. */
export const PLAIN_ENCLOSURE: Feature = {
  name: 'enclosure',
  build(site) {
    const { dice, places } = site;
    const kind = dice.pick(['sealed', 'top', 'top', 'side', 'door', 'door']);
    if (kind === 'sealed') return measureBackground(site);
    if (kind === 'door') return site.add('VENT', { XB: places.patch(WALLS, 4, 3).XB, SURF_ID: 'OPEN' });
    const orientation = dice.pick(places.usable(kind === 'top' ? CEILING : WALLS));
    if (dice.chance(0.7)) return openSide(site, orientation);
    const axis = axisOf(orientation);
    places.side(orientation);
    site.add('VENT', { [`PB${LETTERS[axis]}`]: places.domain[2 * axis + (orientation > 0 ? 0 : 1)], SURF_ID: 'OPEN' });
  },
};

export const ENCLOSURES: readonly Feature[] = [
  {
    name: 'wind',
    slot: 'enclosure',
    drives: true,
    build(site) {
      const { dice, grid, places } = site;
      throughAxis(site);
      for (const orientation of places.usable([...WALLS, ...CEILING])) openSide(site, orientation);
      const [ground, top] = places.domain.slice(4);
      const DIRECTION = grid.flat ? dice.pick([90, 270]) : dice.pick([0, 90, 180, 270, 225, dice.between(0, 360)]);
      const shapes = [
        () => ({}),
        () => ({ RAMP_SPEED_T: site.history() }),
        () => ({
          RAMP_SPEED_Z: site.ramp(
            [
              [ground, 0.4],
              [top, 1],
            ],
            'Z',
          ),
        }),
        () => ({ L: dice.pick([-50, 100]), Z_0: 0.001, Z_REF: 2, GROUND_LEVEL: ground, ...dice.some({ TMP_REF: 25 }) }),
        () => ({ LAPSE_RATE: dice.between(-2, 4), GROUND_LEVEL: ground }),
        () => ({ SPEED: undefined, L: 80, U_STAR: 0.05, THETA_STAR: 0.01, Z_0: 0.001, GROUND_LEVEL: ground }),
        () => ({ SPEED: undefined, INITIAL_SPEED: 0.6 }),
        () =>
          grid.flat
            ? {}
            : {
                DIRECTION: undefined,
                RAMP_DIRECTION_T: site.ramp([
                  [site.time(0), 270],
                  [site.time(1), 200],
                ]),
              },
      ];
      site.add('WIND', { SPEED: dice.between(0.3, 1.2), DIRECTION, ...dice.pick(shapes)() });
      site.measureAll('local', 'CELL U', 'VOLUME MEAN');
    },
  },
  {
    name: 'draught',
    slot: 'enclosure',
    drives: true,
    build(site) {
      const { dice } = site;
      const axis = throughAxis(site);
      const pressure = { DYNAMIC_PRESSURE: dice.between(0.1, 0.8), PRESSURE_RAMP: dice.chance(0.4) ? site.history() : undefined };
      const warmth = dice.chance(0.5) && {
        TMP_EXTERIOR: dice.between(0, 80),
        TMP_EXTERIOR_RAMP: dice.chance(0.4) ? site.history() : undefined,
      };
      const inlet = dice.pick([1, -1]) * (axis + 1);
      openSide(site, inlet, { ...pressure, ...warmth });
      openSide(site, -inlet);
      site.measureAll('bulk', `CELL ${'UV'[axis]}`, 'VOLUME MEAN');
    },
  },
  {
    name: 'channel',
    slot: 'enclosure',
    drives: true,
    build(site) {
      const { dice, grid, places } = site;
      if (grid.refined) throw new NoRoom();
      const axis = throughAxis(site);
      for (const way of [1, -1]) site.add('VENT', { DB: places.side(way * (axis + 1)), SURF_ID: 'PERIODIC' });
      const force = dice.between(0.2, 0.8);
      const drives = [
        () => ({ FORCE_VECTOR: [0, 0, 0].with(axis, force), [`RAMP_FV${LETTERS[axis]}_T`]: dice.chance(0.4) ? site.history() : undefined }),
        () => ({ PRESSURE_GRADIENT_FORCE: force, DIRECTION: axis ? 180 : 270, RAMP_PGF_T: dice.chance(0.4) ? site.history() : undefined }),
        () => ({ [`${'UV'[axis]}0`]: force }),
      ];
      site.add('WIND', { ...dice.pick(drives)(), ...(!grid.flat && dice.some({ CORIOLIS_VECTOR: [0, 0, 0.2] }, 0.2)) });
      site.measureAll('bulk', `CELL ${'UV'[axis]}`, 'VOLUME MEAN');
    },
  },
  {
    name: 'mirror',
    slot: 'enclosure',
    build(site) {
      site.add('VENT', { DB: site.places.side(site.dice.pick(site.places.usable(WALLS))), SURF_ID: 'MIRROR' });
      openSide(site, CEILING[0]);
    },
  },
  {
    name: 'window',
    slot: 'enclosure',
    build(site) {
      const { places } = site;
      site.add('VENT', { XB: places.patch(ANY_SIDE, 3, 2).XB, SURF_ID: 'OPEN' });
      const window = places.patch(WALLS, 3, 2);
      site.add('VENT', { XB: window.XB, SURF_ID: 'OPEN' });
      // The pane is a sheet on the vent, since FDS lets nothing switch an open vent itself.
      site.add('OBST', { XB: window.XB, ...site.switching(1) });
    },
  },
  {
    name: 'leaky room',
    slot: 'enclosure',
    drives: true,
    build(site) {
      const { dice, places } = site;
      const fan = places.patch();
      const speed = site.speed(fan);
      site.cover(fan, { VEL: dice.pick([-1, 1]) * speed, ...site.growth('TAU_V', 'RAMP_V') });
      const XYZ = places.point();
      const law = dice.some({ 'LEAK_PRESSURE_EXPONENT(0)': 0.6, 'LEAK_REFERENCE_PRESSURE(0)': 10, 'DISCHARGE_COEFFICIENT(0)': 0.7 });
      const zone = site.define('ZONE', { XYZ, 'LEAK_AREA(0)': Number(((speed * fan.area) / dice.between(10, 40)).toPrecision(3)), ...law });
      const leak = places.patch(ANY_SIDE, 4, 2);
      site.cover(leak, dice.pick([{ LEAK_PATH: [1, 0] }, { LEAK_PATH_ID: [zone, 'AMBIENT'] }]));
      measureBackground(site, XYZ);
      site.measureOver('bulk', leak, 'NORMAL VELOCITY');
    },
  },
  {
    name: 'two rooms',
    slot: 'enclosure',
    weight: 2,
    build(site) {
      const { dice, places } = site;
      const axis = dice.pick(places.axes);
      const wall = places.sheet(axis, true);
      site.add('OBST', { XB: wall.XB });
      const line = wall.span.lower[axis];
      const corner = places.counts.map((count) => (count > 1 ? dice.integer(0, count - 3) : 0));
      const far = corner.map((first, other) => Math.min(first + 3, places.counts[other]));
      const door = places.roughBox({ lower: corner.with(axis, line - 1), upper: far.with(axis, line + 1) });
      if (dice.chance(0.8)) site.add('HOLE', { XB: door, ...site.switching(0.6) });
      for (const way of places.usable([axis + 1, -axis - 1])) {
        const end = places.patch([way], 3, 2);
        if (dice.chance(0.6)) site.add('VENT', { XB: end.XB, SURF_ID: 'OPEN' });
        else measureBackground(site, end.XYZ.with(axisOf(way), end.around[2 * axis + (way > 0 ? 1 : 0)]));
      }
      site.add('PRES', dice.some({ PRESSURE_RELAX_TIME: 0.5 }));
    },
  },
];
