// The network of the cells themselves.
import type { Case } from '@firemesh/case';
import {
  areaOf,
  AXES,
  centreDistance,
  coordinatesOf,
  type Domain,
  type Faces,
  FLAG,
  forEachCell,
  type GridMesh,
  isUniform,
  perSector,
  radialFactor,
  type Shape,
  type Side,
  vector,
  volumeOf,
  widthOf,
} from '@firemesh/grid';
import { type AxisOrder, inOrder } from '../axis-order.ts';
import { createLattice, type Lattice, nodeAt, siteAt } from './lattice.ts';
import { type FineNetwork, GAS, sideOf } from './network.ts';

export const nodeOfCell = (shape: Shape, order: AxisOrder, lattice: Lattice, cell: number): number =>
  nodeAt(lattice, siteAt(lattice, ...inOrder(order, coordinatesOf(shape, cell))));

function maskFaces({ shape }: GridMesh, order: AxisOrder, lattice: Lattice, flags: Uint8Array): Uint8Array {
  const masks = new Uint8Array(2 * lattice.half);
  const [columns, rows, planes] = lattice.cells;
  const [, row, plane] = inOrder(order, shape.strides);
  const [alongX, alongY, alongZ] = inOrder(order, FLAG.conducts);
  for (let k = 0; k < planes; k++) {
    for (let j = 0; j < rows; j++) {
      for (let i = 0, cell = shape.origin + j * row + k * plane, site = siteAt(lattice, 0, j, k); i < columns; i++, cell++, site++) {
        const own = flags[cell];
        if (!(own & FLAG.gas)) continue;
        masks[nodeAt(lattice, site)] =
          GAS |
          (i > 0 && flags[cell - 1] & alongX ? 1 : 0) |
          (i < columns - 1 && own & alongX ? 2 : 0) |
          (j > 0 && flags[cell - row] & alongY ? 4 : 0) |
          (j < rows - 1 && own & alongY ? 8 : 0) |
          (k > 0 && flags[cell - plane] & alongZ ? 16 : 0) |
          (k < planes - 1 && own & alongZ ? 32 : 0);
      }
    }
  }
  return masks;
}

function listCells(shape: Shape, order: AxisOrder, lattice: Lattice, masks: Uint8Array): FineNetwork['graded'] {
  const [volumes, ...faces] = [0, 1, 2, 3].map(() => new Float32Array(masks.length));
  forEachCell(shape, [0, 0, 0], shape.cells, (_, ...cell) => {
    const node = nodeAt(lattice, siteAt(lattice, ...inOrder(order, cell)));
    if (!masks[node]) return;
    volumes[node] = volumeOf(shape, cell);
    for (const axis of AXES) {
      if (masks[node] & (2 << (2 * order[axis])))
        faces[order[axis]][node] = areaOf(shape, cell, axis, 1) / centreDistance(shape, axis, cell[axis]);
    }
  });
  return { faces, volumes };
}

/** Across a periodic side, a mesh one cell thick joins each cell to itself. */
export const isCrossing = (mesh: number, { cell, otherMesh, otherCell }: Faces['seams'][number]): boolean =>
  otherMesh !== mesh || otherCell !== cell;

export function fineNetwork(model: Case, domain: Domain, order: AxisOrder, mesh: GridMesh, { flags, walls, seams }: Faces): FineNetwork {
  const shape = perSector(mesh.shape, domain.meshes[0].shape);
  const lattices = domain.meshes.map((each) => createLattice(inOrder(order, each.shape.cells), 1));
  const lattice = lattices[mesh.index];
  const nodeOf = (index: number, cell: number): number => nodeOfCell(domain.meshes[index].shape, order, lattices[index], cell);
  const sideIn = (side: Side): number => sideOf({ ...side, axis: order[side.axis] });
  const across = ({ cell, axis, sign }: Side): number => {
    const coordinates = coordinatesOf(shape, cell);
    return areaOf(shape, coordinates, axis, sign) / widthOf(shape, axis, coordinates[axis]);
  };
  const openings = walls
    .filter(({ surface }) => model.surfaces[surface].kind === 'open')
    .map((wall) => ({ node: nodeOf(mesh.index, wall.cell), side: sideIn(wall), conductance: 2 * wall.fraction * across(wall) }));
  const crossings = seams
    .filter((seam) => isCrossing(mesh.index, seam))
    .map((seam) => ({
      node: nodeOf(mesh.index, seam.cell),
      side: sideIn(seam),
      conductance: (seam.fraction * areaOf(shape, coordinatesOf(shape, seam.cell), seam.axis, seam.sign)) / seam.distance,
      otherMesh: seam.otherMesh,
      otherNode: nodeOf(seam.otherMesh, seam.otherCell),
    }));
  const masks = maskFaces(mesh, order, lattice, flags);
  return {
    mesh: mesh.index,
    lattice,
    spacing: inOrder(
      order,
      vector((axis) => shape.spacing[axis] * (axis === 1 ? radialFactor(shape, shape.cells[0] / 2) : 1)),
    ),
    openings,
    crossings,
    conductances: vector((axis) => (axis !== 1 || lattice.cells[1] > 1 ? across({ cell: shape.origin, axis: order[axis], sign: 1 }) : 0)),
    masks,
    ...(!isUniform(shape) && { graded: listCells(shape, order, lattice, masks) }),
  };
}
