// The equation of one mesh on one level, as a network of conductances (area over distance, m). Only set-up uses these.
import type { Axis, Case, Vector } from '@firemesh/case';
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
  indexOf,
  isUniform,
  perSector,
  radialFactor,
  type Shape,
  type Side,
  vector,
  volumeOf,
  widthOf,
} from '@firemesh/grid';
import { COLOURS, createLattice, type Lattice, nodeAt, planeStart, siteAt, stepFrom, stridesOf } from './lattice.ts';

/** Joins a node to one that lies above it along the axis. */
export interface Link {
  readonly lower: number;
  readonly upper: number;
  readonly axis: Axis;
  conductance: number;
}

/** Joins a node to the potential 0. Sides count -x, +x, -y, +y, -z, +z. */
export interface Opening {
  readonly node: number;
  readonly side: number;
  conductance: number;
}

/** Joins a node to one of another mesh, or of its own across a periodic boundary. Each end has its own record. */
export interface Crossing extends Opening {
  readonly otherMesh: number;
  readonly otherNode: number;
}

interface Common {
  readonly mesh: number;
  readonly lattice: Lattice;
  /** Of the sites (m). */
  readonly spacing: Vector;
  readonly openings: Opening[];
  readonly crossings: Crossing[];
}

/** The cells themselves. */
export interface FineNetwork extends Common {
  /** On a uniform mesh, those of all open faces along each axis. */
  readonly conductances: Vector;
  /** On any other, those of each cell. */
  readonly graded?: Pick<CoarseNetwork, 'faces' | 'volumes'>;
  /** For each node, the bit 1 << side for each face that leads to a cell of the same mesh, and GAS. */
  readonly masks: Uint8Array;
}

export interface CoarseNetwork extends Common {
  /** By axis and node: the conductance to the first node of the next site. */
  readonly faces: readonly Float32Array[];
  /** Those with an extra at either end. */
  readonly links: Link[];
  /** The sites of the extras, by colour. */
  readonly extras: readonly (readonly number[])[];
  /** By node (m3); 0 where there is none. */
  readonly volumes: Float32Array;
}

export type Network = FineNetwork | CoarseNetwork;

export const GAS = 64;
export const isFine = (network: Network): network is FineNetwork => 'masks' in network;
/** The conductances and volumes of a network in which they differ from node to node. */
export const listedOf = (network: Network): FineNetwork['graded'] => (isFine(network) ? network.graded : network);
export const extrasOf = (network: Network): readonly (readonly number[])[] => (isFine(network) ? [[], []] : network.extras);
export const sideOf = ({ axis, sign }: Side): number => 2 * axis + Number(sign > 0);

export function siteOf(network: Network, node: number): number {
  const { half, firstExtra } = network.lattice;
  const colour = node < half ? 0 : 1;
  const position = node - colour * half;
  return position < firstExtra ? 2 * position + colour : extrasOf(network)[colour][position - firstExtra];
}

type Visit = (lower: number, upper: number, axis: Axis, conductance: number) => void;

/** Visits the conductances between the first nodes of neighbouring sites. */
export function forEachFace(network: Network, visit: Visit): void {
  const { lattice } = network;
  for (const colour of COLOURS) {
    const first = planeStart(lattice, colour, 0);
    const end = planeStart(lattice, colour, lattice.cells[2]);
    for (const axis of AXES) {
      const step = stepFrom(lattice, colour, stridesOf(lattice)[axis]);
      const listed = listedOf(network);
      if (listed) visitListed(listed.faces[axis], first, end, step, axis, visit);
      else if (isFine(network)) visitMasked(network.masks, first, end, step, axis, network.conductances[axis], visit);
    }
  }
}

function visitMasked(masks: Uint8Array, first: number, end: number, step: number, axis: Axis, conductance: number, visit: Visit): void {
  for (let node = first; node < end; node++) if (masks[node] & (2 << (2 * axis))) visit(node, node + step, axis, conductance);
}

function visitListed(faces: Float32Array, first: number, end: number, step: number, axis: Axis, visit: Visit): void {
  for (let node = first; node < end; node++) if (faces[node]) visit(node, node + step, axis, faces[node]);
}

/** Visits every conductance inside the mesh once. */
export function forEachLink(network: Network, visit: Visit): void {
  forEachFace(network, visit);
  if (!isFine(network)) for (const { lower, upper, axis, conductance } of network.links) visit(lower, upper, axis, conductance);
}

export const fineLattice = ({ shape }: GridMesh): Lattice => createLattice(shape.cells, 1);

function maskFaces({ shape }: GridMesh, lattice: Lattice, flags: Uint8Array): Uint8Array {
  const masks = new Uint8Array(2 * lattice.half);
  const [columns, rows, planes] = shape.cells;
  const [, row, plane] = shape.strides;
  const [alongX, alongY, alongZ] = FLAG.conducts;
  for (let k = 0; k < planes; k++) {
    for (let j = 0; j < rows; j++) {
      for (let i = 0, cell = indexOf(shape, 0, j, k), site = siteAt(lattice, 0, j, k); i < columns; i++, cell++, site++) {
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

function listCells(shape: Shape, lattice: Lattice, masks: Uint8Array): FineNetwork['graded'] {
  const [volumes, ...faces] = [0, 1, 2, 3].map(() => new Float32Array(masks.length));
  forEachCell(shape, [0, 0, 0], shape.cells, (_, ...cell) => {
    const node = nodeAt(lattice, siteAt(lattice, ...cell));
    if (!masks[node]) return;
    volumes[node] = volumeOf(shape, cell);
    for (const axis of AXES) {
      if (masks[node] & (2 << (2 * axis))) faces[axis][node] = areaOf(shape, cell, axis, 1) / centreDistance(shape, axis, cell[axis]);
    }
  });
  return { faces, volumes };
}

/** Across a periodic side, a mesh one cell thick joins each cell to itself. */
export const isCrossing = (mesh: number, { cell, otherMesh, otherCell }: Faces['seams'][number]): boolean =>
  otherMesh !== mesh || otherCell !== cell;

export function fineNetwork(model: Case, domain: Domain, mesh: GridMesh, { flags, walls, seams }: Faces): FineNetwork {
  const shape = perSector(mesh.shape, domain.meshes[0].shape);
  const lattices = domain.meshes.map(fineLattice);
  const lattice = lattices[mesh.index];
  const nodeOf = (index: number, cell: number): number =>
    nodeAt(lattices[index], siteAt(lattices[index], ...coordinatesOf(domain.meshes[index].shape, cell)));
  const across = ({ cell, axis, sign }: Side): number => {
    const coordinates = coordinatesOf(shape, cell);
    return areaOf(shape, coordinates, axis, sign) / widthOf(shape, axis, coordinates[axis]);
  };
  const openings = walls
    .filter(({ surface }) => model.surfaces[surface].kind === 'open')
    .map((wall) => ({ node: nodeOf(mesh.index, wall.cell), side: sideOf(wall), conductance: 2 * wall.fraction * across(wall) }));
  const crossings = seams
    .filter((seam) => isCrossing(mesh.index, seam))
    .map((seam) => ({
      node: nodeOf(mesh.index, seam.cell),
      side: sideOf(seam),
      conductance: (seam.fraction * areaOf(shape, coordinatesOf(shape, seam.cell), seam.axis, seam.sign)) / seam.distance,
      otherMesh: seam.otherMesh,
      otherNode: nodeOf(seam.otherMesh, seam.otherCell),
    }));
  const masks = maskFaces(mesh, lattice, flags);
  return {
    mesh: mesh.index,
    lattice,
    spacing: vector((axis) => shape.spacing[axis] * (axis === 1 ? radialFactor(shape, shape.cells[0] / 2) : 1)),
    openings,
    crossings,
    conductances: vector((axis) => (axis !== 1 || shape.cells[1] > 1 ? across({ cell: shape.origin, axis, sign: 1 }) : 0)),
    masks,
    ...(!isUniform(shape) && { graded: listCells(shape, lattice, masks) }),
  };
}
