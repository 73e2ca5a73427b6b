// The control angles (FDS Technical Reference Guide, "Angular Discretization"), in bundles that are swept together.
import type { Axis, Vector } from '@firemesh/case';
import { vector } from '@firemesh/grid';

/** The angles of a bundle: one for each lane of an f32 vector. */
export const LANES = 4;

/** Two rays whose cosines differ by less are both in a view or both out of it, so that single precision cannot part them. */
const SAME_COSINE = 1e-4;

export interface ControlAngle {
  /** The mean of the unit vectors in it, turned into the first octant. */
  readonly direction: Vector;
  /** sr */
  readonly solidAngle: number;
  /** On a cylindrical mesh: how fast rays turn into it from the angle before, times the radius, as they travel inwards and outwards. */
  readonly turning?: readonly [number, number];
}

/** Angles of one octant. Where there are too few, the last lanes have no solid angle. */
export interface Bundle {
  readonly angles: readonly ControlAngle[];
  /** Along each axis: 1 if the rays travel up it, 0 if down. */
  readonly forward: Vector;
}

/** A band from one polar angle to another, with a quarter turn of it cut into equal parts. The pole is the third axis. */
function band(from: number, to: number, parts: number): ControlAngle[] {
  const width = Math.PI / 2 / parts;
  const solidAngle = width * (Math.cos(from) - Math.cos(to));
  const sideways = (to - from - (Math.sin(2 * to) - Math.sin(2 * from)) / 2) / 2 / solidAngle;
  const polar = (width * (Math.sin(to) ** 2 - Math.sin(from) ** 2)) / 2 / solidAngle;
  return Array.from({ length: parts }, (_, part) => {
    const before = part * width;
    const after = (part + 1) * width;
    const x = Math.sin(after) - Math.sin(before);
    const y = Math.cos(before) - Math.cos(after);
    return { direction: [sideways * x, sideways * y, polar], solidAngle };
  });
}

/** The angles of one octant, for about `wanted` in all. In two dimensions they are wedges round the y axis, and fill a quadrant. */
export function octantAngles(wanted: number, twoDimensional: boolean): ControlAngle[] {
  // Rounding twice gives FDS's numbers.
  const quarterOf = (count: number): number => Math.max(1, Math.round(Math.round(count) / 4));
  if (twoDimensional) {
    return band(0, Math.PI, quarterOf(wanted)).map(({ direction: [x, z], solidAngle }) => ({ direction: [x, 0, z], solidAngle }));
  }
  const bands = Math.max(1, Math.round((1.17 * wanted ** (1 / 2.26)) / 2));
  return Array.from({ length: bands }, (_, index) => {
    const [from, to] = [index, index + 1].map((edge) => (edge * Math.PI) / 2 / bands);
    return band(from, to, quarterOf(0.5 * wanted * (Math.cos(from) - Math.cos(to))));
  }).flat();
}

function intoBundles(angles: readonly ControlAngle[]): ControlAngle[][] {
  const count = Math.ceil(angles.length / LANES);
  const unused = { ...angles[0], solidAngle: 0 };
  return Array.from({ length: count }, (_, bundle) => Array.from({ length: LANES }, (_, lane) => angles[lane * count + bundle] ?? unused));
}

/**
 * The angles of one quadrant on a cylindrical mesh, as groups of four polar bands. Within a group come first the four angles nearest
 * the radius, then the next four, and so on. Each stands for its image in the plane of the mesh too.
 * As a ray travels, its azimuth falls from pi to 0, at a rate sin(theta) sin(phi)/r (Carlson and Lathrop, 1968).
 */
function cylindricalAngles(wanted: number): { bundles: ControlAngle[][]; parts: number } {
  const groups = Math.max(1, Math.round(Math.sqrt(wanted) / (2 * LANES)));
  const parts = Math.max(2, Math.round(wanted / (4 * LANES * groups)));
  const bands = Array.from({ length: LANES * groups }, (_, index) => {
    const [from, to] = [index, index + 1].map((edge) => (edge * Math.PI) / 2 / (LANES * groups));
    const angles = band(from, to, parts);
    const radialBelow = (end: number): number => angles.slice(0, end).reduce((total, { direction }) => total + direction[0], 0);
    return angles.map(({ direction: [x, , z], solidAngle }, part): ControlAngle => ({
      direction: [x, 0, z],
      solidAngle: 2 * solidAngle,
      turning: [radialBelow(part), radialBelow(part + 1)],
    }));
  });
  const bundles = Array.from({ length: groups * parts }, (_, bundle) =>
    Array.from({ length: LANES }, (_, lane) => bands[lane * groups + Math.floor(bundle / parts)][bundle % parts]),
  );
  return { bundles, parts };
}

/** The bundles of a cylindrical mesh in the order in which rays pass through them, each chain beside its image in z. */
function chainsOf(groups: number, parts: number): number[][] {
  const turns = [...Array(2 * parts).keys()].map((turn) => (turn < parts ? 4 * turn : 4 * (2 * parts - 1 - turn) + 1));
  return Array.from({ length: groups }, (_, group) => [0, 2].flatMap((upward) => turns.map((turn) => 4 * parts * group + turn + upward)));
}

/** All the angles. The low bits of a bundle's number are its octant, and every octant has the same angles in the same lanes. */
export class AngleSet {
  readonly bundles: readonly Bundle[];
  /** The numbers of the bundles that are renewed together. Each subset is made of opposite pairs, spread over the octants. */
  readonly subsets: readonly (readonly number[])[];
  private readonly axes: readonly Axis[];

  constructor(wanted: number, axes: readonly Axis[], angleIncrement: number, cylindrical = false) {
    const round = cylindrical ? cylindricalAngles(wanted) : undefined;
    const inOctant = round?.bundles ?? intoBundles(octantAngles(wanted, axes.length === 2));
    const octants = 2 ** axes.length;
    this.axes = axes;
    this.bundles = Array.from({ length: inOctant.length * octants }, (_, bundle) => ({
      angles: inOctant[Math.floor(bundle / octants)],
      forward: vector((axis) => (axes.includes(axis) ? (bundle >> axes.indexOf(axis)) & 1 : 1)),
    }));
    const pairs = round
      ? chainsOf(inOctant.length / round.parts, round.parts)
      : [...this.bundles.keys()].filter((bundle) => bundle % octants < octants / 2).map((bundle) => [bundle, bundle ^ (octants - 1)]);
    const count = Math.min(angleIncrement, pairs.length);
    this.subsets = Array.from({ length: count }, (_, subset) => pairs.filter((_, pair) => pair % count === subset).flat());
  }

  /** The bundle that a mirror normal to the axis turns this one into. */
  mirrored(bundle: number, axis: Axis): number {
    return bundle ^ (1 << this.axes.indexOf(axis));
  }

  /** The flux that a unit intensity gives on a face with this normal. From all sides, that is pi, or a little less for an oblique face. */
  projectedSolidAngle(normal: Vector, leastCosine = 0): number {
    return this.raysOnto(normal).reduce((total, { cosine, flux }) => total + (cosine > leastCosine ? flux : 0), 0);
  }

  /** A cosine that parts the rays within a cone round the normal from the rest. The nearest are within, however narrow it is (rad). */
  edgeOfView(normal: Vector, viewAngle: number): number {
    const cosines = this.raysOnto(normal).map(({ cosine }) => cosine);
    cosines.sort((a, b) => b - a);
    const beyond = cosines.findIndex((cosine, ray) => cosine < Math.cos(viewAngle / 2) && cosine < cosines[ray - 1] - SAME_COSINE);
    return beyond < 0 ? 0 : Math.max((cosines[beyond - 1] + cosines[beyond]) / 2, 0);
  }

  private raysOnto(normal: Vector): { cosine: number; flux: number }[] {
    return this.bundles.flatMap(({ angles, forward }) =>
      angles.map(({ direction, solidAngle }) => {
        const along = this.axes.reduce((sum: number, axis) => sum + (1 - 2 * forward[axis]) * direction[axis] * normal[axis], 0);
        return { cosine: along / Math.hypot(...direction), flux: solidAngle * along };
      }),
    );
  }
}
