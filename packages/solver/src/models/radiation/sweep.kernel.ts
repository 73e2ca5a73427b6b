// The radiative transport equation for one bundle of angles, by first-order upwind finite volumes.
import { BLOCK, elementAt, type FieldStore, IN_MESH, LIST, type PassKernel, type Place } from '@firemesh/engine';
import { AXES, type Axis, flare, isUniform, radialFactor, type Shape, widthOf } from '@firemesh/grid';
import {
  ADDRESS,
  type Arguments,
  BOOLEAN,
  INTEGER,
  lanes,
  listOf,
  loop,
  offsetAddress,
  REAL,
  reals,
  sum,
  variable,
  when,
} from '@firemesh/kernel';
import { type Bundle, LANES } from './angles.ts';
import { CELLS, FACES, firstFaceOf, PORT_INTENSITY, PROBE_LIST } from './storage.kernel.ts';

export type MeshKind = 'uniform' | 'stretched' | 'cylindrical';
export const kindOf = (shape: Shape): MeshKind => (isUniform(shape) ? 'uniform' : shape.cylindrical ? 'cylindrical' : 'stretched');

const SWEEP = {
  cells: BLOCK,
  faces: { ...LIST, count: INTEGER },
  /** This bundle's intensities at the ports. */
  ports: ADDRESS,
  /** See `packBundle`. */
  bundle: ADDRESS,
  /** Room for a plane and a row of intensities. */
  scratch: ADDRESS,
  /** The accumulator that it adds to, and whether that is to be cleared first. */
  accumulator: INTEGER,
  clears: BOOLEAN,
  /** Along each axis: 1 if the rays travel up it and 0 if down, and the number of cells. */
  forward: listOf(3, INTEGER),
  counts: listOf(3, INTEGER),
  /** See `packSizes`. A uniform mesh has the widths of its cells (m) instead. */
  sizes: ADDRESS,
  spacing: listOf(3, REAL),
};
export type Sweep = Arguments<typeof SWEEP>;

/** A bundle as `rayOf` reads it. */
export const packBundle = ({ angles, forward }: Bundle): number[] => [
  ...AXES.flatMap((axis) => angles.map(({ direction }) => direction[axis])),
  ...angles.map(({ solidAngle }) => solidAngle),
  ...angles.map(({ turning }) => turning?.[forward[0]] ?? 0),
];

/** The control angle in one lane of a bundle. */
interface Ray {
  readonly lane: number;
  /** |s| along each axis, and +1 or -1 for its sign. */
  readonly cosines: readonly number[];
  readonly signs: readonly number[];
  /** sr */
  readonly solidAngle: number;
  /** The flux that a unit intensity gives on a face normal to each axis (sr). */
  readonly projections: readonly number[];
  readonly turning: number;
}

function rayOf({ bundle, forward }: Sweep, lane: number): Ray {
  const packed = (column: number): number => reals('f32', bundle).get(LANES * column + lane);
  const cosines = AXES.map(packed);
  const solidAngle = packed(3);
  return {
    lane,
    cosines,
    signs: forward.map((isForward) => 2 * isForward - 1),
    solidAngle,
    projections: cosines.map((cosine) => cosine * solidAngle),
    turning: packed(4),
  };
}

/**
 * What `inflowRates` reads of a mesh that is not uniform (1/m), for each cell along an axis: the area over the volume of its upper x
 * face, the same of its lower, the inverse of its radius, and its inverse widths along y and along z.
 */
export function packSizes(shape: Shape): number[] {
  const along = (axis: Axis, value: (cell: number) => number): number[] =>
    Array.from({ length: shape.cells[axis] }, (_, cell) => value(cell));
  return [
    ...([1, -1] as const).flatMap((sign) => along(0, (i) => flare(shape, [i, 0, 0], 0, sign) / widthOf(shape, 0, i))),
    ...along(0, (i) => 1 / radialFactor(shape, i + 0.5)),
    ...([1, 2] as const).flatMap((axis) => along(axis, (cell) => 1 / widthOf(shape, axis, cell))),
  ];
}

type ByAxis = Readonly<Record<'x' | 'y' | 'z', number>>;

/** a = |s| A / V (1/m) for the face through which a ray enters a cell along each axis, and the sum of the three. */
type Rates = ByAxis & { readonly total: number };

const ratesOf = (x: number, y: number, z: number): Rates => ({ x, y, z, total: x + y + z });

/**
 * By row, and then by cell, so that each factor is found outside the loops that do not change it. On a cylindrical mesh a_y is the rate
 * at which rays turn in from the angle before.
 */
function inflowRates(sweep: Sweep, { cosines: [x, y, z], turning }: Ray, kind: MeshKind): (j: number, k: number) => (i: number) => Rates {
  const { spacing, forward, counts } = sweep;
  if (kind === 'uniform') {
    const rates = ratesOf(x / spacing[0], y / spacing[1], z / spacing[2]);
    return () => () => rates;
  }
  const sizes = reals('f32', sweep.sizes);
  const entryAreaPerVolume = (i: number): number => sizes.get(forward[0] * counts[0] + i);
  const inverseRadius = (i: number): number => sizes.get(2 * counts[0] + i);
  return (j, k) => {
    const alongY = y * sizes.get(3 * counts[0] + j);
    const alongZ = z * sizes.get(3 * counts[0] + counts[1] + k);
    return (i) => ratesOf(x * entryAreaPerVolume(i), kind === 'cylindrical' ? turning * inverseRadius(i) : alongY, alongZ);
  };
}

/**
 * s . grad I = S - kappa I over one cell, in W/(m2 sr):
 *
 *     I = (a_x I_x + a_y I_y + a_z I_z + S) / (a_x + a_y + a_z + kappa)
 *
 * I_x is the result of the cell before. It has a term of its own, so that only one product and one sum wait for it.
 */
function cellIntensity(a: Rates, upwind: ByAxis, cell: Place): number {
  const inverse = 1 / (a.total + CELLS.absorption.get(cell));
  return a.x * inverse * upwind.x + (a.y * upwind.y + a.z * upwind.z + CELLS.source.get(cell)) * inverse;
}

/** An intensity for each cell of a row. */
interface Line {
  get(i: number): number;
  set(i: number, intensity: number): void;
}

/**
 * The intensities upwind of a row along y and along z, which its own then replace. On a cylindrical mesh, upwind along y is the angle
 * before in the same cell.
 */
function upwindLines({ scratch, counts }: Sweep, { lane }: Ray, kind: MeshKind, j: number, k: number): Record<'y' | 'z', Line> {
  function lineAt(number: number): Line {
    const values = reals('f32', offsetAddress(scratch, 'f32', LANES * counts[0] * number));
    return { get: (i) => values.get(LANES * i + lane), set: (i, intensity) => values.set(LANES * i + lane, intensity) };
  }
  return kind === 'cylindrical' ? { y: lineAt(k + 1), z: lineAt(0) } : { y: lineAt(0), z: lineAt(j + 1) };
}

/** The f32 elements of scratch that `upwindLines` needs. */
export const sweepScratch = ({ cells, cylindrical }: Shape): number => LANES * cells[0] * (cells[cylindrical ? 2 : 1] + 1);

const portOf = ({ ports }: Sweep, { lane }: Ray, port: number): Place => elementAt({ base: ports, pitch: 0 }, LANES * port + lane, IN_MESH);

/** What a wall sends out diffusely, and what comes along the ray through a seam or from a mirror. */
const enteringIntensity = (sweep: Sweep, ray: Ray, face: Place): number =>
  FACES.leaving.get(face) + PORT_INTENSITY.get(portOf(sweep, ray, FACES.port.get(face)));

/** A ray leaves the gas: q += |s . n| dOmega I. A port keeps the intensity for the other side. */
function strikeFace(sweep: Sweep, ray: Ray, face: Place, axis: Axis, intensity: number): void {
  const port = FACES.port.get(face);
  FACES.flux(sweep.accumulator).add(face, ray.projections[axis] * intensity);
  when(port > 0, () => PORT_INTENSITY.set(portOf(sweep, ray, port), intensity));
}

/** The same for a probe, which has any normal and sees only the rays within its view. */
function strikeProbe(sweep: Sweep, { projections, signs }: Ray, probe: Place, intensity: number): void {
  const projection = -sum(AXES.map((axis) => projections[axis] * signs[axis] * FACES.normal[axis].get(probe)));
  const isSeen = projection > FACES.leastCosine.get(probe) * Math.hypot(...projections);
  FACES.flux(sweep.accumulator).add(probe, (isSeen ? projection : 0) * intensity);
}

/** The faces of one row of cells, as a ray meets them. */
function facesOfRow({ faces, forward }: Sweep, row: number) {
  const start = (list: number): number => firstFaceOf(faces, row, list);
  const faceAt = (index: number): Place => elementAt(faces, index, IN_MESH);
  const entries = (axis: Axis): number => 2 * axis + 1 - forward[axis];
  const exits = (axis: Axis): number => 2 * axis + forward[axis];
  const forList = (list: number, body: (face: Place, i: number) => void): void =>
    loop(start(list), start(list + 1), (index) => body(faceAt(index), FACES.position.get(faceAt(index))));
  type Body = Parameters<typeof forList>[1];
  return {
    forEntries: (axis: Axis, body: Body): void => forList(entries(axis), body),
    forExits: (axis: Axis, body: Body): void => forList(exits(axis), body),
    forProbes: (body: Body): void => forList(PROBE_LIST, body),
    /** Each run of gas along x lies between two faces, so a loop along it meets no wall and no solid. */
    forRuns: (body: (entry: Place, exit: Place) => void): void =>
      loop(0, start(1) - start(0), (run) => body(faceAt(start(entries(0)) + run), faceAt(start(exits(0)) + run))),
  };
}

/** Follows a ray through the mesh from its upwind corner, and accumulates U += I dOmega in the cells and the flux on the faces. */
function sweepAngle(sweep: Sweep, ray: Ray, kind: MeshKind, hasProbes: boolean): void {
  const { cells, counts, forward, accumulator } = sweep;
  const ratesInRow = inflowRates(sweep, ray, kind);

  function sweepRow(j: number, k: number): void {
    const row = j + counts[1] * k;
    const firstCell = counts[0] * row;
    const faces = facesOfRow(sweep, row);
    const lines = upwindLines(sweep, ray, kind, j, k);
    const ratesAt = ratesInRow(j, k);

    faces.forEntries(1, (face, i) => lines.y.set(i, enteringIntensity(sweep, ray, face)));
    faces.forEntries(2, (face, i) => lines.z.set(i, enteringIntensity(sweep, ray, face)));
    faces.forRuns((entry, exit) => {
      const latest = variable(enteringIntensity(sweep, ray, entry));
      const position = variable(FACES.position.get(entry), 'integer');
      loop(-1, (FACES.position.get(exit) - FACES.position.get(entry)) * ray.signs[0], () => {
        const i = position.get();
        const cell = elementAt(cells, firstCell + i, IN_MESH);
        const intensity = cellIntensity(ratesAt(i), { x: latest.get(), y: lines.y.get(i), z: lines.z.get(i) }, cell);
        latest.set(intensity);
        lines.y.set(i, intensity);
        lines.z.set(i, intensity);
        CELLS.intensity(accumulator).add(cell, ray.solidAngle * intensity);
        position.set(i + ray.signs[0]);
      });
      strikeFace(sweep, ray, exit, 0, latest.get());
    });
    // Both lines hold the row's own intensities by this point.
    for (const axis of [1, 2] as const) faces.forExits(axis, (face, i) => strikeFace(sweep, ray, face, axis, lines.y.get(i)));
    if (hasProbes) faces.forProbes((probe, i) => strikeProbe(sweep, ray, probe, lines.y.get(i)));
  }

  const downwind = (axis: Axis, steps: number): number => (1 - forward[axis]) * (counts[axis] - 1) + ray.signs[axis] * steps;
  loop(0, counts[2], (planes) => loop(0, counts[1], (rows) => sweepRow(downwind(1, rows), downwind(2, planes))));
}

function clearAccumulator({ cells, faces, counts, accumulator }: Sweep): void {
  lanes(0, counts[0] * counts[1] * counts[2], (cell) => CELLS.intensity(accumulator).set(elementAt(cells, cell, IN_MESH), 0));
  lanes(0, faces.count, (face) => FACES.flux(accumulator).set(elementAt(faces, face, IN_MESH), 0));
}

/** One kernel serves all meshes of a kind, and all octants. */
export const sweepKernel = (store: FieldStore, kind: MeshKind, hasProbes: boolean): PassKernel<unknown, Sweep> =>
  store.freeKernel({ name: 'radiation sweep', parameters: SWEEP, precision: 'single' }, (sweep) => {
    when(sweep.clears, () => clearAccumulator(sweep));
    lanes(0, LANES, (lane) => sweepAngle(sweep, rayOf(sweep, lane), kind, hasProbes));
  });
