import { describe, expect, test } from 'vitest';
import { messagesOf } from '../../../../../case/test/load.ts';
import { observe } from '../../../../../instruments/test/harness.ts';

const WATER = `&RADI RADIATION=F /\n&SPEC ID='WATER VAPOR' /\n&MISC NOISE=F, STRATIFICATION=F, HUMIDITY=100, GVEC=0,0,0 /
  &PART ID='P', SPEC_ID='WATER VAPOR', DIAMETER=3000, MONODISPERSE=T, DRAG_COEFFICIENT=0, VERTICAL_VELOCITY=0, HORIZONTAL_VELOCITY=0 /`;
const CUBE = '&MESH IJK=4,4,4, XB=-1,1,-1,1,-1,1 /';
const HALVES = '&MESH IJK=4,4,2, XB=-1,1,-1,1,-1,0 /\n&MESH IJK=8,8,4, XB=-1,1,-1,1,0,1 /';
const head = (rest) => `&DEVC PROP_ID='N', QUANTITY='TIME', SETPOINT=-1, ${rest} /`;

/** The drops after 0.1 s of a flow of 1 kg/s. */
function spray(prop, rest, time = 'T_END=0.1') {
  const run = observe(`${WATER}\n&TIME ${time}, DT=0.02 /\n&PROP ID='N', PART_ID='P', FLOW_RATE=60, ${prop} /\n${rest}`);
  const drops = run.simulation.particles.arrays.flatMap(({ data, count }) =>
    Array.from({ length: count }, (_, place) => ({
      position: data.position.map((column) => column[place]),
      velocity: data.velocity.map((column) => column[place]),
      mass: data.weight[place] * data.mass[place],
      clings: data.side[place] !== 0,
    })),
  );
  const kg = (test = () => true) => drops.filter(test).reduce((sum, { mass }) => sum + mass, 0);
  return { ...run, drops, kg };
}

describe('the way that a head faces', () => {
  // A jet 30 degrees from the axis at longitude 40. The headings are those of FDS 6.9.1.
  const JETS = [
    ['0,0,-1', 0, [-0.383, -0.321, -0.866]],
    ['0,0,-1', 25, [-0.211, -0.453, -0.866]],
    ['0,0,1', 25, [0.211, -0.453, 0.866]],
    ['-1,0,0', 0, [-0.866, 0.321, -0.383]],
    ['0,1,0', 25, [0.453, 0.866, -0.211]],
    ['1,2,-2', 0, [0.462, 0.205, -0.863]],
    ['-2,-1,-1', 25, [-0.833, 0.09, -0.546]],
    ['2,-1,3', 25, [0.412, -0.713, 0.568]],
  ];

  test('ORIENTATION and ROTATION turn a table as in FDS', () => {
    const heads = JETS.map(([way, turn]) => head(`XYZ=0.1,0.1,0.1, ORIENTATION=${way}, ROTATION=${turn}`));
    const { drops } = spray(
      "SPRAY_PATTERN_TABLE='T', PARTICLES_PER_SECOND=10",
      `${CUBE}\n&TABL ID='T', TABLE_DATA=30,30,40,40,1,1 /\n${heads.join('\n')}`,
    );
    expect(drops.map(({ velocity }) => velocity)).toEqual(JETS.map(([, , way]) => way.map((each) => expect.closeTo(each, 2))));
  });

  test('a flat spray on a wall stands upright, and ROTATION lays it level', () => {
    const widths = (turn) => {
      const flat = 'PARTICLE_VELOCITY=1, SPRAY_ANGLE(1:2,1)=0,50, SPRAY_ANGLE(1:2,2)=0,3';
      const { drops } = spray(flat, `${CUBE}\n${head(`XYZ=0.1,0.1,0.1, ORIENTATION=0,-1,0, ROTATION=${turn}`)}`);
      return [0, 2].map((axis) => Math.round(Math.max(...drops.map(({ velocity }) => velocity[axis]))));
    };
    expect([widths(0), widths(90)]).toEqual([
      [0, 1],
      [1, 0],
    ]);
  });
});

describe('a head at an obstruction', () => {
  const CONE = 'PARTICLE_VELOCITY=3, SPRAY_ANGLE=0,40, OFFSET=0.1, PARTICLES_PER_SECOND=1000';

  test.each([
    ['flush with a thin ceiling', `${CUBE}\n&OBST XB=-1,1,-1,1,0,0.02 /`, 0],
    ['over a thin ceiling that the grid has moved down', `${CUBE}\n&OBST XB=-1,1,-1,1,0.07,0.09 /`, 0.05],
    ['flush with a thin ceiling on a seam', `${HALVES}\n&OBST XB=-1,1,-1,1,0,0 /`, 0],
    ['sunk in a slab above a seam', `${HALVES}\n&OBST XB=-1,1,-1,1,0,0.5 /`, 0.05],
    ['flush with a slab', `${CUBE}\n&OBST XB=-1,1,-1,1,0,0.5 /`, 0],
  ])('%s, it sprays the room below', (_, scene, z) => {
    const { kg } = spray(CONE, `${scene}\n${head(`XYZ=0.1,0.1,${z}`)}`);
    expect(kg(({ position, clings }) => position[2] < 0 && !clings)).toBeCloseTo(0.1, 4);
  });

  test.each([1, -1])('on a thin wall and facing %i, it sends nothing through, even backwards', (sign) => {
    const scene = `${CUBE}\n&OBST XB=0,0,-1,1,-1,1 /\n${head(`XYZ=0,0.1,0.1, ORIENTATION=${sign},0,0`)}`;
    const { simulation, kg } = spray("PARTICLE_VELOCITY=3, SPRAY_ANGLE=0,120, SPRAY_PATTERN_SHAPE='UNIFORM'", scene);
    const [{ data, count }] = simulation.particles.arrays;
    expect(new Set(data.cell[0].subarray(0, count))).toEqual(new Set([sign > 0 ? 2 : 1]));
    expect(kg(({ clings }) => clings) / kg()).toBeCloseTo(1 / 3, 1);
  });

  test('directions that lead into a solid are left out, and the others carry the whole flow', () => {
    const { kg } = spray(CONE, `${CUBE}\n&OBST XB=0,1,-1,1,-1,1 /\n${head('XYZ=0,0.1,0.1')}`);
    expect(kg(({ velocity, clings }) => velocity[0] < 0 && !clings)).toBeCloseTo(0.1, 3);
  });

  test('on a mirror, the half that is computed gets half of the flow', () => {
    const { kg } = spray(`${CONE}0`, `${CUBE}\n&VENT MB='XMIN', SURF_ID='MIRROR' /\n${head('XYZ=-1,0.1,0.1')}`);
    expect(kg()).toBeCloseTo(0.05, 2);
  });

  test('deep in a solid it gives nothing, and says so', () => {
    const { kg, all } = spray(CONE, `${CUBE}\n&OBST XB=-1,1,-1,1,0,1 /\n${head('XYZ=0.1,0.1,0.3')}`);
    expect([kg(), all('notice')[0].message]).toEqual([0, expect.stringMatching(/lies in no gas/)]);
  });
});

describe('the flow of a nozzle', () => {
  const AT = `${CUBE}\n${head('XYZ=0.1,0.1,0.1')}`;
  const FOUR_BARS = "&RAMP ID='R', T=0, F=4 /\n&RAMP ID='R', T=9, F=4 /";

  test('FLOW_RAMP follows the clock if the nozzle is open from the start', () => {
    const ramp = "&RAMP ID='R', T=0, F=0 /\n&RAMP ID='R', T=20, F=2 /";
    expect(spray("PARTICLE_VELOCITY=1, FLOW_RAMP='R'", `${AT}\n${ramp}`, 'T_BEGIN=10, T_END=10.1').kg()).toBeCloseTo(0.1005, 4);
  });

  test('under a PRESSURE_RAMP it is K times the root of the pressure, whatever FLOW_RATE says', () => {
    const prop = "PARTICLE_VELOCITY=1, K_FACTOR=15, OPERATING_PRESSURE=1, PRESSURE_RAMP='R'";
    expect(spray(prop, `${AT}\n${FOUR_BARS}`).kg()).toBeCloseTo(0.05, 4);
  });

  test.each([
    ['FLOW_RATE=60, K_FACTOR=15, OPERATING_PRESSURE=1', /K_FACTOR has no effect where FLOW_RATE/],
    ["MASS_FLOW_RATE=1, PRESSURE_RAMP='R'", /PRESSURE_RAMP has no effect where MASS_FLOW_RATE/],
    ["FLOW_RATE=60, PRESSURE_RAMP='R'", /FLOW_RATE is taken to hold at 1 bar/],
  ])('%s is told of', (prop, message) => {
    const text = `${WATER}\n&PROP ID='N', PART_ID='P', PARTICLE_VELOCITY=1, ${prop} /\n${head('XYZ=0.5,0.5,0.5')}\n${FOUR_BARS}`;
    expect(messagesOf(text)).toMatch(message);
  });
});
