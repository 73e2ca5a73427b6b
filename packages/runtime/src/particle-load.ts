// How many particles the sources of a case put on a mesh, told from the input alone.
import type { Box, Case, Cloud, Mesh, Shedding, Source } from '@firemesh/case';
import { AXES } from '@firemesh/grid';
import { bytesOfParticle } from '@firemesh/solver';

/** A list of particles grows by half at a time, and the old one is kept until it has been copied. */
const SPARE_ROOM = 2;

export interface ParticleLoad {
  readonly count: number;
  readonly bytes: number;
  /** The source whose particles take the most memory. */
  readonly heaviest?: Source;
}

/** Particles that come together, and that come in each second of flow. */
interface Supply {
  readonly batch: number;
  readonly rate: number;
}

const extentOf = ({ lower, upper }: Box, axis: number): number => upper[axis] - lower[axis];

/** m that a box has within a mesh along each axis, or undefined if it lies outside. A flat box on a seam lies in both meshes. */
function overlapOf(box: Box, mesh: Mesh): number[] | undefined {
  const lengths = [];
  for (const axis of AXES) {
    const length = Math.min(box.upper[axis], mesh.box.upper[axis]) - Math.max(box.lower[axis], mesh.box.lower[axis]);
    if (length < 0 || (length === 0 && extentOf(box, axis) > 0)) return undefined;
    lengths.push(length);
  }
  return lengths;
}

/** The cells that a box reaches along each axis, as if the mesh were uniform. */
const cellsIn = (box: Box, mesh: Mesh): number[] =>
  overlapOf(box, mesh)?.map((length, axis) => Math.max(Math.round((length / extentOf(mesh.box, axis)) * mesh.cells[axis]), 1)) ?? [0, 0, 0];

const product = (values: readonly number[]): number => values.reduce((total, value) => total * value, 1);

function batchOfCloud({ placement, box, shape }: Cloud, mesh: Mesh): number {
  if (placement.form === 'cells') {
    const fullness = shape ? Math.PI / (shape.kind === 'cone' ? 12 : 4) : 1;
    return placement.count * product(cellsIn(box, mesh)) * fullness;
  }
  const count = placement.form === 'fixed' ? placement.points.length : placement.count;
  return count * product(overlapOf(box, mesh)?.map((length, axis) => length / extentOf(box, axis) || 1) ?? [0]);
}

/** Faces that other obstructions hide are counted too, so the number of cells is their bound. */
function batchOfWalls({ surface, count }: Shedding, { vents, obstructions, defaultSurface }: Case, mesh: Mesh): number {
  let faces = surface === defaultSurface ? mesh.cells[0] * mesh.cells[1] : 0;
  for (const vent of vents) if (vent.surface === surface) faces += product(cellsIn(vent.box, mesh));
  for (const { surfaces, box } of obstructions) {
    const cells = surfaces.includes(surface) ? cellsIn(box, mesh) : [0];
    for (let side = 0; side < 6 && cells[0] > 0; side++) if (surfaces[side] === surface) faces += product(cells) / cells[side >> 1];
  }
  return count * Math.min(faces, product(mesh.cells));
}

function supplyOf(source: Source, model: Case, mesh: Mesh): Supply {
  const { firstStep, shrinkFactor } = model.timing;
  if (source.type === 'nozzle') {
    const rate = overlapOf({ lower: source.position, upper: source.position }, mesh) ? source.frequency : 0;
    return { batch: rate * firstStep, rate };
  }
  const batch = source.type === 'cloud' ? batchOfCloud(source, mesh) : batchOfWalls(source, model, mesh);
  // Batches that share a step go as one, unless it is the number of their particles that counts.
  const hasOwnWeight = source.type === 'cloud' ? source.amount.per === 'particle' : source.amount === undefined;
  const isCounted = hasOwnWeight && model.particles!.kinds[source.kind].motion !== 'carried';
  const interval = (source.interval ?? Infinity) / shrinkFactor;
  return { batch, rate: batch / (isCounted ? interval : Math.max(interval, firstStep)) };
}

/**
 * The most that each mesh holds if a particle that moves stays for so many seconds. Beyond MAXIMUM_PARTICLES they are joined, but only
 * once a batch has been made.
 */
export function particleLoads(model: Case, meshes: readonly Mesh[], stay: number): ParticleLoad[] {
  const { kinds = [], sources = [], most = 0 } = model.particles ?? {};
  const { begin, end, shrinkFactor } = model.timing;
  const sizes = kinds.map((kind) => SPARE_ROOM * bytesOfParticle(model, kind));
  const lives = kinds.map(({ lifetime, motion }) =>
    Math.min(Math.min(lifetime, end - begin) / shrinkFactor, motion === 'static' ? Infinity : stay),
  );
  return meshes.map((mesh) => {
    const supplies = sources.map((source) => supplyOf(source, model, mesh));
    const gathered = supplies.map(({ rate }, index) => rate * lives[sources[index].kind]);
    const kept = Math.min(most / gathered.reduce((total, count) => total + count, 0), 1);
    const load = { count: 0, bytes: 0, heaviest: undefined as Source | undefined };
    let largest = 0;
    sources.forEach((source, index) => {
      const count = supplies[index].batch + kept * gathered[index];
      load.count += count;
      load.bytes += count * sizes[source.kind];
      if (count * sizes[source.kind] <= largest) return;
      largest = count * sizes[source.kind];
      load.heaviest = source;
    });
    return load;
  });
}
