// The particles of an INIT. Every rank draws all of them, and keeps those in its own meshes.
import { type Axis, boundingBox, type Box, type Cloud, evaluateRamp, type Vector } from '@firemesh/case';
import { AXES, centreOf, coordinateOf, FLAG, forEachCell, type GridMesh, positionOf, vector } from '@firemesh/grid';
import { spotOf } from './mouth.ts';
import type { Obstacles } from './obstacles.ts';
import { batchesDue, type Release, type NewParticle, type Spot } from './release.ts';

/** Cells within which a bound lies on a grid line. */
const NEAR = 1e-6;
const MOST_ATTEMPTS = 1000;

function isInside({ shape }: Cloud, [x, y, z]: Vector): boolean {
  if (!shape) return true;
  const height = (z - shape.base[2]) / shape.height;
  const taper = shape.kind === 'cone' ? 1 - height : 1;
  const distance = Math.hypot(x - shape.base[0], y - shape.base[1]);
  return height >= 0 && height <= 1 && distance <= taper * shape.radius && distance >= taper * shape.innerRadius;
}

/** m3; along an axis on which it is flat, a box counts as 1 m thick. */
function volumeOf({ lower, upper }: Box, isCylindrical: boolean): number {
  const volume = AXES.reduce((product: number, axis) => product * (upper[axis] - lower[axis] || 1), 1);
  return isCylindrical ? (volume * (lower[0] + upper[0])) / 2 : volume;
}

const fullnessOf = ({ shape }: Cloud): number =>
  shape ? (Math.PI / (shape.kind === 'cone' ? 12 : 4)) * (1 - (shape.innerRadius / shape.radius) ** 2) : 1;

const within = ({ lower, upper }: Box, random: (axis: Axis) => number): Vector =>
  vector((axis) => lower[axis] + random(axis) * (upper[axis] - lower[axis]));

/** As in FDS, a random point that falls into an obstruction is drawn again, so that the gas gets the whole amount. */
function pointOf(cloud: Cloud, point: number, obstacles: Obstacles, random: (...keys: number[]) => number): Vector {
  const { placement, box } = cloud;
  if (placement.form === 'fixed') return placement.points[point];
  if (placement.form === 'ring') {
    const angle = 2 * Math.PI * (placement.isEven ? point / placement.count : random(0));
    return vector((axis) => placement.centre[axis] + placement.radius * [Math.cos(angle), Math.sin(angle), 0][axis]);
  }
  for (let attempt = 0; ; attempt++) {
    const position = within(box, (axis) => random(attempt, axis));
    if ((isInside(cloud, position) && !obstacles.isSolidAt(position)) || attempt > MOST_ATTEMPTS) return position;
  }
}

/** A block that is filled at random and juts out of the domain is cut back to it, and keeps its share of the particles. */
function cutBack(cloud: Cloud, bounds: Box): { inner: Cloud; share: number } {
  if (cloud.placement.form !== 'random' || cloud.shape) return { inner: cloud, share: 1 };
  const { lower, upper } = cloud.box;
  const box = {
    lower: vector((axis) => Math.max(lower[axis], bounds.lower[axis])),
    upper: vector((axis) => Math.min(upper[axis], bounds.upper[axis])),
  };
  const kept = (axis: Axis): number => (upper[axis] > lower[axis] ? (box.upper[axis] - box.lower[axis]) / (upper[axis] - lower[axis]) : 1);
  const isOutside = AXES.some((axis) => box.upper[axis] < box.lower[axis]);
  return { inner: { ...cloud, box }, share: isOutside ? 0 : kept(0) * kept(1) * kept(2) };
}

/** The cells of a mesh that a box reaches into, each with its part of the box. A flat box takes the cells above it. */
function forCellsIn({ gas }: Release, mesh: GridMesh, box: Box, visit: (cell: Vector, part: Box) => void): void {
  const top = (axis: Axis): number => Math.max(...gas.model.meshes.map((each) => each.box.upper[axis]));
  const first = vector((axis) => Math.floor(positionOf(mesh, axis, box.lower[axis]) + (box.lower[axis] < top(axis) ? NEAR : -NEAR)));
  const end = vector((axis) =>
    Math.min(Math.max(Math.ceil(positionOf(mesh, axis, box.upper[axis]) - NEAR), first[axis] + 1), mesh.shape.cells[axis]),
  );
  const flags = gas.flagBytes(mesh);
  forEachCell(
    mesh.shape,
    vector((axis) => Math.max(first[axis], 0)),
    end,
    (index, ...cell) => {
      const lower = vector((axis) => Math.max(box.lower[axis], coordinateOf(mesh, axis, cell[axis])));
      const upper = vector((axis) => Math.max(Math.min(box.upper[axis], coordinateOf(mesh, axis, cell[axis] + 1)), lower[axis]));
      if (flags[index] & FLAG.gas) visit(cell, { lower, upper });
    },
  );
}

/** `worth` gives the mass or the weight of a particle that has a share of the whole. */
function fillCells(release: Release, cloud: Cloud, count: number, worth: (share: number) => Partial<NewParticle>): void {
  const { gas, progress, random, insert } = release;
  const { packing } = gas.model.particles!.kinds[cloud.kind].body ?? {};
  for (const mesh of gas.workspace.meshes) {
    const { cylindrical } = mesh.shape;
    const whole = volumeOf(cloud.box, cylindrical) * fullnessOf(cloud);
    let number = 0;
    forCellsIn(release, mesh, cloud.box, (cell, part) => {
      const centre = centreOf(mesh, cell);
      if (!isInside(cloud, centre)) return;
      const volume = volumeOf(part, cylindrical);
      const packed = packing && volume / (packing.normal === undefined ? 1 : part.upper[packing.normal] - part.lower[packing.normal] || 1);
      const amount = packed ? { weight: (packing.count * packed) / count } : worth(volume / whole / count);
      for (let each = 0; each < count; each++, number++) {
        const position = cloud.isCentred ? centre : within(part, (axis) => random(progress.count, mesh.index, number, axis));
        insert({ mesh, cell, position, velocity: cloud.velocity, diameter: cloud.diameter, number, ...amount });
      }
    });
  }
}

/** `spots` has the cell of each of a fixed placement's points, if that is gas. */
export function releaseCloud(release: Release, cloud: Cloud, spots: readonly (Spot | undefined)[], obstacles: Obstacles): void {
  const { gas, progress, time, random, insert } = release;
  const { placement, amount, interval } = cloud;
  const { domain, team } = gas.workspace;
  const due = batchesDue(release, interval);
  // Batches that share a step go as one, unless it is the number of their particles that counts.
  const counted = amount.per === 'particle' && gas.model.particles!.kinds[cloud.kind].motion !== 'carried';
  const value = amount.value * evaluateRamp(amount.ramp, time, gas.drives) * (counted ? 1 : due);
  const volume = volumeOf(cloud.box, domain.meshes[0].shape.cylindrical) * fullnessOf(cloud);
  const total = value * (amount.per === 'time' ? interval! / gas.model.timing.shrinkFactor : volume);
  const worth = (share: number): Partial<NewParticle> => (amount.per === 'particle' ? { weight: value } : { mass: total * share });
  for (let batch = 0; batch < (value > 0 ? (counted ? due : Math.min(due, 1)) : 0); batch++, progress.count++) {
    if (placement.form === 'cells') {
      fillCells(release, cloud, placement.count, worth);
      continue;
    }
    const { inner, share } = cutBack(cloud, boundingBox(gas.model.meshes.map(({ box }) => box)));
    const count = placement.form === 'fixed' ? placement.points.length : Math.max(Math.round(share * placement.count), Math.sign(share));
    for (let point = 0; point < count; point++) {
      const position = pointOf(inner, point, obstacles, (...keys) => random(progress.count, point, ...keys));
      const found = placement.form === 'fixed' ? undefined : obstacles.gasAt(position);
      const spot = found ? spotOf(found) : spots[point];
      if (spot?.mesh.rank !== team.rank) continue;
      const start = cloud.isCentred ? centreOf(spot.mesh, spot.cell) : position;
      insert({
        ...spot,
        position: start,
        velocity: cloud.velocity,
        diameter: cloud.diameter,
        number: progress.count * count + point,
        ...worth(share / count),
      });
    }
  }
}
