// An INIT with a PART_ID (FDS User's Guide, "Particles or Droplets Introduced within a Volume").
import { boundsOf } from '../geometry/initial-regions.ts';
import type { Scene } from '../geometry/solids.ts';
import { INIT } from '../groups/geometry.ts';
import { CLOUD } from '../groups/particles.ts';
import { LIMITS } from '../limits.ts';
import type { Box, Cloud, ParticleKind, Placement, RoundShape } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { AXES, boxOf, type EntryOf, extent, vectorOf } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import { hasMass, kindNamed } from './kinds.ts';
import { MICRON } from './sizes.ts';

type CloudEntry = EntryOf<typeof INIT>;

/** A ring is a cylinder of no height. */
function readRound(entry: CloudEntry): RoundShape | undefined {
  const { SHAPE, XYZ, CROWN_BASE_WIDTH, CROWN_BASE_HEIGHT: lift, TREE_HEIGHT, INNER_RADIUS: innerRadius } = entry.values;
  if (SHAPE === 'BLOCK' || SHAPE === 'LINE')
    return entry.warnOfIdle(['CROWN_BASE_WIDTH', 'CROWN_BASE_HEIGHT', 'TREE_HEIGHT'], `on a ${SHAPE}`);
  const radius = CROWN_BASE_WIDTH ? CROWN_BASE_WIDTH / 2 : entry.values.RADIUS;
  const height = SHAPE === 'RING' ? 0 : TREE_HEIGHT ? TREE_HEIGHT - lift : (entry.values.HEIGHT ?? -1);
  if (!XYZ || !radius || height < 0)
    return entry.error('SHAPE', `SHAPE='${SHAPE}' needs XYZ, RADIUS${SHAPE === 'RING' ? '' : ' and HEIGHT'}`);
  if (innerRadius >= radius) return entry.error('INNER_RADIUS', 'INNER_RADIUS must be less than RADIUS');
  return { kind: SHAPE === 'CONE' ? 'cone' : 'cylinder', base: [XYZ[0], XYZ[1], XYZ[2] + lift], height, radius, innerRadius };
}

/** `copies` is the number of clouds that its MULT_ID makes. */
function placementOf(entry: CloudEntry, box: Box, shape: RoundShape | undefined, isAimed: boolean, copies: number): Placement {
  const { values } = entry;
  const { SHAPE, N_PARTICLES: count, N_PARTICLES_PER_CELL, DX, DY, DZ, XB } = values;
  const step = (['DX', 'DY', 'DZ'] as const).find((name) => values[name]);
  if (N_PARTICLES_PER_CELL && step)
    entry.error(step, `${step} spaces a row of N_PARTICLES, so it cannot go with N_PARTICLES_PER_CELL`, 'Remove it.');
  if (N_PARTICLES_PER_CELL) return { form: 'cells', count: N_PARTICLES_PER_CELL };
  if (SHAPE === 'RING' && shape) return { form: 'ring', count, centre: shape.base, radius: shape.radius, isEven: values.UNIFORM };
  const isPoint = AXES.every((axis) => extent(box, axis) === 0);
  if (SHAPE !== 'LINE' && !(isPoint || step || (isAimed && count === 1))) return { form: 'random', count };
  if (count * copies > LIMITS.placedParticles) {
    const message = `at most ${LIMITS.placedParticles / 1e6} million particles at given points fit into memory`;
    return (
      entry.error('N_PARTICLES', message, 'Use fewer, and let each stand for more with PARTICLE_WEIGHT_FACTOR.') ?? {
        form: 'random',
        count,
      }
    );
  }
  const points = Array.from({ length: count }, (_, point) =>
    vectorOf((axis) => {
      const along = count > 1 ? point / (count - 1) : 0.5;
      const share = step ? 0 : SHAPE !== 'LINE' ? 0.5 : XB && XB[2 * axis] > XB[2 * axis + 1] ? 1 - along : along;
      return box.lower[axis] + share * extent(box, axis) + point * [DX, DY, DZ][axis];
    }),
  );
  return { form: 'fixed', points };
}

function readAmount(entry: CloudEntry, kind: ParticleKind, box: Box, { ramps }: Scene): Cloud['amount'] {
  const { MASS_PER_VOLUME, MASS_PER_TIME, PARTICLE_WEIGHT_FACTOR, RAMP_PART, DRY } = entry.values;
  const [name] = entry.given('MASS_PER_TIME', 'MASS_PER_VOLUME');
  const ramp = timeRamp(entry, 'RAMP_PART', RAMP_PART, ramps) ?? CONSTANT_RAMP;
  entry.exclusive('MASS_PER_TIME', 'MASS_PER_VOLUME');
  if (name && !hasMass(kind)) entry.warning(name, `the particles '${kind.id}' have no mass, so ${name} has no effect`);
  if (!name || !hasMass(kind)) {
    entry.warnOfIdle(['RAMP_PART'], 'without a MASS_PER_TIME or MASS_PER_VOLUME to act on');
    return { per: 'particle', value: PARTICLE_WEIGHT_FACTOR, ramp: CONSTANT_RAMP };
  }
  entry.warnOfIdle(['PARTICLE_WEIGHT_FACTOR'], `where ${name} gives the mass`);
  if (name === 'MASS_PER_TIME' && !entry.has('DT_INSERT')) entry.error(name, 'MASS_PER_TIME needs DT_INSERT');
  if (name === 'MASS_PER_VOLUME' && AXES.some((axis) => extent(box, axis) === 0))
    entry.error(name, 'MASS_PER_VOLUME needs a region that has a volume');
  const wetness = DRY && kind.body ? 1 / kind.body.dryShare : 1;
  return { per: name === 'MASS_PER_TIME' ? 'time' : 'volume', value: wetness * (MASS_PER_TIME ?? MASS_PER_VOLUME!), ramp };
}

function readCloud(entry: CloudEntry, index: number, kind: ParticleKind, scene: Scene): Cloud[] {
  const { ID, XB, XYZ, UVW, DIAMETER, MULT_ID, N_PARTICLES, N_PARTICLES_PER_CELL, PATH_RAMP, ORIENTATION_RAMP, DT_INSERT } = entry.values;
  if (!N_PARTICLES === !N_PARTICLES_PER_CELL) entry.error('PART_ID', 'give either N_PARTICLES or N_PARTICLES_PER_CELL');
  if (DIAMETER && !kind.droplet) entry.warning('DIAMETER', 'DIAMETER has no effect on particles that are no droplets');
  if (ORIENTATION_RAMP && !kind.body?.orientation) entry.error('ORIENTATION_RAMP', 'ORIENTATION_RAMP needs ORIENTATION on the &PART');
  if (kind.body?.packing && !N_PARTICLES_PER_CELL) entry.error('PART_ID', 'a screen or a porous block needs N_PARTICLES_PER_CELL');
  if (entry.values.SHAPE !== 'RING') entry.warnOfIdle(['UNIFORM'], "without SHAPE='RING'");
  if (kind.switch && entry.given('DEVC_ID', 'CTRL_ID').length === 0) {
    const message = `the device or control of the &PART '${kind.id}' acts on surfaces only, so these particles do not wait for it`;
    entry.warning('PART_ID', message, 'Give DEVC_ID or CTRL_ID on this &INIT.');
  }
  const round = readRound(entry);
  if (!round && !XYZ) entry.use('DB');
  const given = round
    ? boundsOf(round)
    : XYZ
      ? boxOf(XYZ.flatMap((each) => [each, each]))
      : XB && !entry.has('DB')
        ? boxOf(XB)
        : scene.domain;
  const common = {
    ...({ type: 'cloud', kind: index, switch: scene.readSwitch(entry), interval: DT_INSERT } as const),
    origin: entry.origin,
    isCentred: entry.values.CELL_CENTERED,
    amount: readAmount(entry, kind, given, scene),
    velocity: vectorOf((axis) => UVW[axis]),
    diameter: kind.droplet && DIAMETER && DIAMETER * MICRON,
    path: PATH_RAMP.length ? AXES.map((axis) => timeRamp(entry, 'PATH_RAMP', PATH_RAMP[axis], scene.ramps)) : undefined,
    turning: ORIENTATION_RAMP?.map((id) => timeRamp(entry, 'ORIENTATION_RAMP', id, scene.ramps) ?? CONSTANT_RAMP),
  };
  const isAimed = kind.body?.orientation !== undefined;
  return scene.multipliers.copies(entry, MULT_ID, given).map(({ box }, copy, { length }) => {
    const base = vectorOf((axis) => (axis === 2 ? box.lower[2] : (box.lower[axis] + box.upper[axis]) / 2));
    const shape = round && { ...round, base };
    const placement = placementOf(entry, box, shape, isAimed, length);
    if (isAimed && copy === 0 && (placement.form !== 'fixed' || kind.motion !== 'static' || common.path || DT_INSERT)) {
      const hint = 'Make it STATIC, and place it once, with XYZ and DX, DY, DZ or a MULT_ID. Without ORIENTATION it sees all round.';
      entry.error('PART_ID', 'a particle with an ORIENTATION must stay in a given place', hint);
    }
    const id = MULT_ID === undefined || ID === undefined ? ID : `${ID}-${String(copy + 1).padStart(5, '0')}`;
    return { ...common, id, box, shape, placement };
  });
}

export function readClouds(scene: Scene, kinds: readonly ParticleKind[]): Cloud[] {
  return scene.input.all(INIT).flatMap((entry) => {
    const { PART_ID } = entry.values;
    const [idle] = entry.given(...(Object.keys(CLOUD) as (keyof typeof CLOUD)[]));
    if (PART_ID === undefined) return (idle && entry.warning(idle, `${idle} has no effect without PART_ID`)) ?? [];
    const kind = kindNamed(entry, PART_ID, kinds);
    return kind === undefined || !entry.sound ? [] : readCloud(entry, kind, kinds[kind], scene);
  });
}
