// The equation of one mesh on one level, as a network of conductances (area over distance, m). Only set-up uses these.
import type { Axis, Vector } from '@firemesh/case';
import { AXES, type Side } from '@firemesh/grid';
import { COLOURS, type Lattice, planeStart, stepFrom, stridesOf } from './lattice.ts';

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
