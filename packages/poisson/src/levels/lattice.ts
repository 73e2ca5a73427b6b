import type { Vector } from '@firemesh/case';

/** Red or black, as on a chequerboard. Inside a mesh, only nodes of different colours are neighbours. */
export type Colour = 0 | 1;
export const RED = 0;
export const BLACK = 1;
export const COLOURS: readonly Colour[] = [RED, BLACK];

/**
 * The layout of the unknowns of one mesh on one level. Sites are numbered like cells, but with odd strides, so the parity of a site is its
 * colour. An array holds all red nodes, then all black ones: a sweep over one colour fills every lane, and runs through rows and planes
 * without a break. Where a wall divides a site, its further nodes are extras, which follow the sites of their colour, by plane.
 */
export interface Lattice {
  readonly cells: Vector;
  readonly row: number;
  readonly plane: number;
  /** Where the extras begin, within a colour. */
  readonly firstExtra: number;
  /** Elements for each colour. */
  readonly half: number;
}

/** An empty plane lies below and above the sites. With a `gap` of 1, empty sites also part the rows and the planes. */
export function createLattice(cells: Vector, gap: 0 | 1, extras = 0): Lattice {
  const row = (cells[0] + gap) | 1;
  const plane = row * (cells[1] === 1 ? 1 : (cells[1] + gap) | 1);
  const firstExtra = (((cells[2] + 2) * plane) >> 1) + 1;
  return { cells, row, plane, firstExtra, half: 16 * Math.ceil((firstExtra + extras) / 16) };
}

export const siteAt = ({ row, plane }: Lattice, i: number, j: number, k: number): number => i + j * row + (k + 1) * plane;
export const nodeAt = ({ half }: Lattice, site: number): number => (site & 1) * half + (site >> 1);
export const planeOf = ({ plane }: Lattice, site: number): number => Math.floor(site / plane) - 1;
export const stridesOf = ({ row, plane }: Lattice): Vector => [1, row, plane];

/** The first node of this colour in plane k. */
export const planeStart = ({ plane, half }: Lattice, colour: Colour, k: number): number =>
  colour * half + (((k + 1) * plane + 1 - colour) >> 1);

/** What to add to a node of this colour to reach the node that lies an odd number of sites further on. */
export const stepFrom = ({ half }: Lattice, colour: Colour, sites: number): number => (1 - 2 * colour) * half + ((colour + sites) >> 1);
