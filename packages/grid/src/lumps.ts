// Obstructions that burn away are cut into lumps of one cell each (FDS User's Guide, "Solid Fuels that can Burn Away").
import type { Axis, Case, Obstruction } from '@firemesh/case';
import type { Domain, GridMesh } from './domain.ts';
import { covers, outlasts, sharesVolume, volumeFinder } from './fuel-loads.ts';
import { gasCellAt } from './gas-cell.ts';
import { coordinateOf, widthOf } from './metrics.ts';
import { AXES, forEachCell, indexOf, vector } from './shape.ts';
import type { GridBox, SnappedBlock } from './snapped.ts';

interface Lump {
  readonly obstruction: number;
  /** The cell that it fills, or the face that it lies on. */
  readonly place: string;
  /** m3 that it stands for, and m2 of a face. */
  readonly volume: number;
  readonly face: number;
  /** Whether it fills a hole that a device or control opens. */
  readonly isPlug: boolean;
}

/** A sheet stands for the thickness that it was given, up to a cell's. */
function measure(mesh: GridMesh, { lower, upper, obstruction, hole }: SnappedBlock, { box }: Obstruction): Lump {
  const flat = AXES.find((axis) => lower[axis] === upper[axis]);
  const width = (axis: Axis): number => widthOf(mesh.shape, axis, Math.min(lower[axis], mesh.shape.cells[axis] - 1));
  const size = AXES.reduce((product: number, axis) => product * (axis === flat ? 1 : width(axis)), 1);
  const thickness = flat === undefined ? 1 : Math.min(box.upper[flat] - box.lower[flat], width(flat));
  return {
    obstruction,
    place: `${mesh.index} ${flat} ${indexOf(mesh.shape, ...lower)}`,
    volume: size * thickness,
    face: flat === undefined ? size ** (2 / 3) : size,
    isPlug: hole !== undefined,
  };
}

/** The mesh and cell that hold a lump. A sheet on the side of a mesh is the edge of a lump beyond, or shared with that mesh. */
function homeOf(domain: Domain, mesh: GridMesh, piece: SnappedBlock, { box }: Obstruction): { mesh: GridMesh; cell: number } {
  const own = { mesh, cell: indexOf(mesh.shape, ...piece.lower) };
  const flat = AXES.find((axis) => piece.lower[axis] === piece.upper[axis]);
  if (flat === undefined || piece.lower[flat] % mesh.shape.cells[flat] !== 0) return own;
  const isBelow = (box.lower[flat] + box.upper[flat]) / 2 < coordinateOf(mesh, flat, piece.lower[flat]);
  const point = vector((axis) => coordinateOf(mesh, axis, piece.lower[axis] + (axis !== flat ? 0.5 : isBelow ? -0.01 : 0.01)));
  return gasCellAt(domain, point, () => true) ?? own;
}

function cut(mesh: GridMesh, block: SnappedBlock, whole: GridBox): SnappedBlock[] {
  const pieces: SnappedBlock[] = [];
  const steps = vector((axis) => Number(block.upper[axis] > block.lower[axis]));
  forEachCell(
    mesh.shape,
    block.lower,
    vector((axis) => block.upper[axis] + 1 - steps[axis]),
    (_, ...lower) => {
      const upper = vector((axis) => lower[axis] + steps[axis]);
      pieces.push({
        ...block,
        lower,
        upper,
        inner: AXES.flatMap((axis) => [lower[axis] > whole.lower[axis], upper[axis] < whole.upper[axis]]),
      });
    },
  );
  return pieces;
}

function groupBy<Key>(lumps: readonly Lump[], keyOf: (lump: Lump) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  lumps.forEach((lump, number) => {
    const key = keyOf(lump);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(number);
  });
  return groups;
}

/** kg of each lump. Where obstructions overlap, the one whose surface shows holds the fuel, and the other's lumps there have none. */
function weigh(model: Case, lumps: readonly Lump[]): number[] {
  const { obstructions, surfaces } = model;
  const byObstruction = groupBy(lumps, ({ obstruction }) => obstruction);
  const takesOver = (one: number, other: number): boolean =>
    byObstruction.has(one) &&
    covers(model, one, other) &&
    outlasts(obstructions[one], obstructions[other]) &&
    sharesVolume(obstructions[one].box, obstructions[other].box);
  const byPlace = groupBy(lumps, ({ place }) => place);
  const isCovered = lumps.map(({ place, obstruction }) =>
    byPlace.get(place)!.some((other) => !lumps[other].isPlug && takesOver(lumps[other].obstruction, obstruction)),
  );
  const volumeOf = volumeFinder(model, takesOver);
  const masses = lumps.map(() => 0);
  for (const [index, members] of byObstruction) {
    const { burnsAway, surfaces: faces } = obstructions[index];
    const showing = members.filter((lump) => !isCovered[lump]);
    if (burnsAway!.bulkDensity === undefined) {
      const loads = faces.map((face) => (surfaces[face].burnAway?.surfaceDensity ?? 0) * surfaces[face].areaMultiplier);
      for (const lump of showing) masses[lump] = lumps[lump].face * Math.max(...loads) || Infinity;
      continue;
    }
    // What sticks out by less than the grid can show burns once its cover has gone.
    const holders = showing.length ? showing : members;
    const total = holders.reduce((sum, lump) => sum + lumps[lump].volume, 0);
    const fuel = burnsAway!.bulkDensity * volumeOf(index);
    for (const lump of holders) masses[lump] = total > 0 ? (fuel * lumps[lump].volume) / total : 0;
  }
  return masses;
}

/** `place` gives an obstruction on a mesh's grid lines, before any hole. Returns the blocks by mesh, and the kg of fuel in each lump. */
export function cutIntoLumps(
  model: Case,
  domain: Domain,
  byMesh: SnappedBlock[][],
  place: (mesh: GridMesh, obstruction: Obstruction) => GridBox,
): { blocks: SnappedBlock[][]; lumps: number[] } {
  const numbers = new Map<string, number>();
  const lumps: Lump[] = [];
  const blocks = domain.meshes.map((mesh) =>
    byMesh[mesh.index].flatMap((block) => {
      const obstruction = model.obstructions[block.obstruction];
      if (!obstruction.burnsAway) return block;
      return cut(mesh, block, place(mesh, obstruction)).map((piece) => {
        const home = homeOf(domain, mesh, piece, obstruction);
        const key = `${block.obstruction} ${home.mesh.index} ${home.cell}`;
        const lump = numbers.get(key) ?? numbers.set(key, numbers.size).get(key)!;
        // The mesh beyond may have snapped the obstruction away from this piece, which is then all there is of the lump.
        if (home.mesh === mesh || !lumps[lump]) lumps[lump] = measure(mesh, piece, obstruction);
        return { ...piece, lump };
      });
    }),
  );
  return { blocks, lumps: lumps.length ? weigh(model, lumps) : [] };
}
