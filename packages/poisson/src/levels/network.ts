// The equation of one mesh on one level, as a network of conductances (area over distance, m). Only set-up uses these.
import type { Axis, Case, Vector } from '@firemesh/case';
import { AXES, coordinatesOf, type Domain, faceArea, type Faces, FLAG, type GridMesh, indexOf, type Side } from '@firemesh/grid';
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

/** The cells themselves, whose open faces along one axis all have the same conductance. */
export interface FineNetwork extends Common {
  readonly conductances: Vector;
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
    const [first, end] = [planeStart(lattice, colour, 0), planeStart(lattice, colour, lattice.cells[2])];
    for (const axis of AXES) {
      const step = stepFrom(lattice, colour, stridesOf(lattice)[axis]);
      if (isFine(network)) visitMasked(network.masks, first, end, step, axis, network.conductances[axis], visit);
      else visitListed(network.faces[axis], first, end, step, axis, visit);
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

export function fineNetwork(model: Case, domain: Domain, mesh: GridMesh, { flags, walls, seams }: Faces): FineNetwork {
  const { shape } = mesh;
  const lattices = domain.meshes.map(fineLattice);
  const lattice = lattices[mesh.index];
  const nodeOf = (index: number, cell: number): number =>
    nodeAt(lattices[index], siteAt(lattices[index], ...coordinatesOf(domain.meshes[index].shape, cell)));
  const across = (axis: Axis): number => faceArea(shape, axis) / shape.spacing[axis];
  const openings = walls
    .filter(({ surface }) => model.surfaces[surface].kind === 'open')
    .map((wall) => ({ node: nodeOf(mesh.index, wall.cell), side: sideOf(wall), conductance: 2 * wall.fraction * across(wall.axis) }));
  const crossings = seams
    .filter(({ cell, otherMesh, otherCell }) => otherMesh !== mesh.index || otherCell !== cell)
    .map((seam) => ({
      node: nodeOf(mesh.index, seam.cell),
      side: sideOf(seam),
      conductance: (seam.fraction * faceArea(shape, seam.axis)) / seam.distance,
      otherMesh: seam.otherMesh,
      otherNode: nodeOf(seam.otherMesh, seam.otherCell),
    }));
  return {
    mesh: mesh.index,
    lattice,
    spacing: shape.spacing,
    openings,
    crossings,
    conductances: [across(0), shape.cells[1] > 1 ? across(1) : 0, across(2)],
    masks: maskFaces(mesh, lattice, flags),
  };
}
