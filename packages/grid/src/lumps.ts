// Obstructions that burn away are cut into lumps of one cell each (FDS User's Guide, "Solid Fuels that can Burn Away").
import { boundingBox, type Case, type Obstruction } from '@firemesh/case';
import type { Domain, GridMesh } from './domain.ts';
import { gasCellAt } from './gas-cell.ts';
import { coordinateOf } from './metrics.ts';
import { AXES, forEachCell, indexOf, vector } from './shape.ts';
import type { Block, GridBox } from './snapped.ts';

/** m3, or m2 of a sheet. */
const sizeOf = (mesh: GridMesh, { lower, upper }: GridBox): number =>
  AXES.reduce((size: number, axis) => size * (coordinateOf(mesh, axis, upper[axis]) - coordinateOf(mesh, axis, lower[axis]) || 1), 1);

/** m3 of an obstruction, as the user gave it, within the box round the meshes. */
function givenVolume({ meshes }: Case, { box }: Obstruction): number {
  const { lower, upper } = boundingBox(meshes.map((mesh) => mesh.box));
  const lengths = AXES.map((axis) => Math.max(Math.min(box.upper[axis], upper[axis]) - Math.max(box.lower[axis], lower[axis]), 0));
  return lengths[0] * lengths[1] * lengths[2];
}

/** The mesh and cell that hold a lump. A sheet on the side of a mesh is the edge of a lump beyond, or shared with that mesh. */
function homeOf(domain: Domain, mesh: GridMesh, piece: Block, { box }: Obstruction): { mesh: GridMesh; cell: number } {
  const own = { mesh, cell: indexOf(mesh.shape, ...piece.lower) };
  const flat = AXES.find((axis) => piece.lower[axis] === piece.upper[axis]);
  if (flat === undefined || piece.lower[flat] % mesh.shape.cells[flat] !== 0) return own;
  const isBelow = (box.lower[flat] + box.upper[flat]) / 2 < coordinateOf(mesh, flat, piece.lower[flat]);
  const point = vector((axis) => coordinateOf(mesh, axis, piece.lower[axis] + (axis !== flat ? 0.5 : isBelow ? -0.01 : 0.01)));
  return gasCellAt(domain, point, () => true) ?? own;
}

function cut(mesh: GridMesh, block: Block, whole: GridBox): Block[] {
  const pieces: Block[] = [];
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

/** `place` gives an obstruction on a mesh's grid lines, before any hole. Returns the blocks by mesh, and the kg of fuel in each lump. */
export function cutIntoLumps(
  model: Case,
  domain: Domain,
  byMesh: Block[][],
  place: (mesh: GridMesh, obstruction: Obstruction, clipped: boolean) => GridBox,
): { blocks: Block[][]; lumps: number[] } {
  const numbers = new Map<string, number>();
  const found: { obstruction: Obstruction; size: number; face: number }[] = [];
  const sizes = new Map<Obstruction, Map<GridMesh, number>>();
  const blocks = domain.meshes.map((mesh) =>
    byMesh[mesh.index].flatMap((block) => {
      const obstruction = model.obstructions[block.obstruction];
      if (!obstruction.burnsAway) return block;
      return cut(mesh, block, place(mesh, obstruction, false)).map((piece) => {
        const home = homeOf(domain, mesh, piece, obstruction);
        const key = `${block.obstruction} ${home.mesh.index} ${home.cell}`;
        const lump = numbers.get(key) ?? numbers.set(key, numbers.size).get(key)!;
        if (home.mesh === mesh) {
          const size = sizeOf(mesh, piece);
          found[lump] = { obstruction, size, face: AXES.every((axis) => piece.upper[axis] > piece.lower[axis]) ? size ** (2 / 3) : size };
          sizes.set(obstruction, (sizes.get(obstruction) ?? new Map()).set(mesh, sizeOf(mesh, place(mesh, obstruction, true))));
        }
        return { ...piece, lump };
      });
    }),
  );
  const lumps = Array.from({ length: numbers.size }, (_, lump) => {
    if (!found[lump]) return Infinity;
    const { obstruction, size, face } = found[lump];
    const { bulkDensity } = obstruction.burnsAway!;
    const total = [...sizes.get(obstruction)!.values()].reduce((sum, each) => sum + each);
    if (bulkDensity !== undefined) return (bulkDensity * givenVolume(model, obstruction) * size) / total;
    return face * Math.max(...obstruction.surfaces.map((surface) => model.surfaces[surface].burnAway?.surfaceDensity ?? 0)) || Infinity;
  });
  return { blocks, lumps };
}
