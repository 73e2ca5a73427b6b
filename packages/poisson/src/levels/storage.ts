// Puts a network into shared memory, in the form that the kernels read.
import type { Vector } from '@firemesh/case';
import { type Address, type Arena, NO_ADDRESS } from '@firemesh/kernel';
import type { Coarsening } from './coarsen.ts';
import { type Colour, COLOURS, type Lattice, planeOf, planeStart, stepFrom, stridesOf } from './lattice.ts';
import { extrasOf, type FineNetwork, forEachLink, GAS, isFine, type Network, siteOf } from './network.ts';

/** Terms `weight * value[source]` in the equations of the nodes `target`, in the order of the targets' planes. */
export interface Terms {
  readonly targets: Address;
  readonly sources: Address;
  readonly weights: Address;
  /** The parents of the targets. */
  readonly parents: Address;
  /** The first term of each plane, and the end. */
  readonly starts: readonly number[];
}

/** One mesh on one level. */
export interface StoredMesh {
  readonly lattice: Lattice;
  /** By colour: the first extra of each plane, and the end. */
  readonly extraStarts: readonly (readonly number[])[];
  /** The right-hand side b of A x = b, whose x is `values`. */
  readonly rhs: Address;
  /** After the nodes comes a halo with the far end of each crossing, and then a 0. */
  readonly values: Address;
  readonly haloSize: number;
  /** 0 where there is no node, or one with no neighbour. */
  readonly inverseDiagonal: Address;
  /** True on the finest level of a uniform mesh. */
  readonly uniform: boolean;
  /** By axis: one conductance if it is uniform, or else an array of them. */
  readonly stencil: Vector;
  /** By colour: what the stencil misses inside the mesh, and the crossings. */
  readonly links: readonly Terms[];
  readonly crossings: readonly Terms[];
  /** Where the halo begins. These four arrays have a value for each crossing, in the order of the halo: see crossings.kernel.ts. */
  readonly firstSlot: number;
  readonly sent: Address;
  readonly received: Address;
  readonly shares: Address;
  readonly jumps: Address;
  /** On the finest level: the open faces, and the terms for all openings and all crossings. */
  readonly masks: Address;
  readonly boundary?: Readonly<Record<'openings' | 'crossings', Terms>>;
  /** On the finest level, unless it is uniform: the inverse of each cell's volume, and 0 for a solid. */
  readonly inverseVolumes: Address;
  /** On all but the coarsest. Parents cover the nodes and the halo. */
  readonly parents: Address;
  readonly planesToBlock: number;
}

type Term = readonly [target: number, source: number, weight: number];

function startsOfPlanes(lattice: Lattice, planes: readonly number[], first: number): number[] {
  const starts = new Array<number>(lattice.cells[2] + 1).fill(0);
  for (const plane of planes) starts[plane + 1]++;
  starts[0] = first;
  for (let plane = 1; plane < starts.length; plane++) starts[plane] += starts[plane - 1];
  return starts;
}

function storeTerms(arena: Arena, network: Network, terms: readonly Term[], parents?: Int32Array): Terms {
  const planes = terms.map(([target]) => planeOf(network.lattice, siteOf(network, target)));
  const starts = startsOfPlanes(network.lattice, planes, 0);
  const next = [...starts];
  const places = planes.map((plane) => next[plane]++);
  const [targets, sources, weights] = (['i32', 'i32', 'f32'] as const).map((element, column) => {
    const address = arena.allocate(element, terms.length);
    const view = arena.view(element, address, terms.length);
    terms.forEach((term, index) => void (view[places[index]] = term[column]));
    return address;
  });
  const above = parents
    ? arena.store(
        'i32',
        arena.view('i32', targets, terms.length).map((target) => parents[target]),
      )
    : NO_ADDRESS;
  return { targets, sources, weights, starts, parents: above };
}

/** The finest stencil takes no masks, as solids hold 0. What it lets through a wall of no thickness, these terms take back. */
function thinWalls({ lattice, masks, conductances }: FineNetwork): Term[] {
  const terms: Term[] = [];
  for (const colour of COLOURS) {
    const end = planeStart(lattice, colour, lattice.cells[2]);
    stridesOf(lattice).forEach((stride, axis) => {
      if (!conductances[axis]) return;
      const step = stepFrom(lattice, colour, stride);
      const bit = 2 << (2 * axis);
      for (let node = planeStart(lattice, colour, 0); node < end; node++) {
        if ((masks[node] & (GAS | bit)) !== GAS || !masks[node + step]) continue;
        terms.push([node, node + step, -conductances[axis]], [node + step, node, -conductances[axis]]);
      }
    });
  }
  return terms;
}

function lookUp(byMask: Float32Array, masks: Uint8Array, values: Float32Array): void {
  for (let node = 0; node < values.length; node++) values[node] = byMask[masks[node] & ~GAS];
}

function invert(values: Float32Array): void {
  for (let node = 0; node < values.length; node++) if (values[node]) values[node] = 1 / values[node];
}

function storeInverseDiagonal(arena: Arena, network: Network): Address {
  const address = arena.allocate('f32', 2 * network.lattice.half);
  const diagonal = arena.view('f32', address, 2 * network.lattice.half);
  if (isFine(network) && !network.graded) {
    const { masks, conductances } = network;
    const byMask = Float32Array.from({ length: GAS }, (_, mask) =>
      [0, 1, 2, 3, 4, 5].reduce((total, side) => total + ((mask >> side) & 1) * conductances[side >> 1], 0),
    );
    lookUp(byMask, masks, diagonal);
  } else {
    forEachLink(network, (lower, upper, _axis, conductance) => {
      diagonal[lower] += conductance;
      diagonal[upper] += conductance;
    });
  }
  for (const ends of [network.openings, network.crossings]) for (const { node, conductance } of ends) diagonal[node] += conductance;
  invert(diagonal);
  return address;
}

function storeFaces(arena: Arena, faces: readonly Float32Array[]): Pick<StoredMesh, 'uniform' | 'stencil'> {
  const [alongX, alongY, alongZ] = faces.map((conductances) => arena.store('f32', conductances));
  return { uniform: false, stencil: [alongX, alongY, alongZ] };
}

export function storeMesh(arena: Arena, network: Network, upward?: Omit<Coarsening, 'coarse'>): StoredMesh {
  const { lattice } = network;
  const nodes = 2 * lattice.half;
  const haloSize = network.crossings.length;
  const inverseDiagonal = storeInverseDiagonal(arena, network);
  const active = arena.view('f32', inverseDiagonal, nodes);
  const byColour = (terms: readonly Term[]): Terms[] =>
    COLOURS.map((colour: Colour) =>
      storeTerms(
        arena,
        network,
        terms.filter(([target]) => active[target] && Number(target >= lattice.half) === colour),
        upward?.parents,
      ),
    );
  const crossings = network.crossings.map(({ node, conductance }, position): Term => [node, nodes + position, conductance]);
  const parents = upward ? arena.allocate('i32', nodes + haloSize) : NO_ADDRESS;
  if (upward) {
    arena.view('i32', parents, nodes).set(upward.parents);
    arena.view('i32', parents, nodes + haloSize).set(upward.crossingParents, nodes);
  }
  const common = {
    lattice,
    haloSize,
    firstSlot: nodes,
    sent: arena.allocate('f32', haloSize),
    received: arena.allocate('f32', haloSize),
    shares: upward ? arena.store('f32', upward.crossingShares) : NO_ADDRESS,
    jumps: arena.allocate('f32', haloSize),
    inverseDiagonal,
    parents,
    inverseVolumes: NO_ADDRESS,
    rhs: arena.allocate('f32', nodes),
    values: arena.allocate('f32', nodes + haloSize + 1),
    crossings: byColour(crossings),
    planesToBlock: upward?.factors[2] ?? 1,
    extraStarts: extrasOf(network).map((sites, colour) =>
      startsOfPlanes(
        lattice,
        sites.map((site) => planeOf(lattice, site)),
        colour * lattice.half + lattice.firstExtra,
      ),
    ),
  };
  if (isFine(network)) {
    const openings = network.openings.map(({ node, conductance }): Term => [node, nodes + haloSize, conductance]);
    const boundary = { openings: storeTerms(arena, network, openings), crossings: storeTerms(arena, network, crossings) };
    const masks = arena.store('u8', network.masks);
    if (!network.graded)
      return { ...common, boundary, masks, uniform: true, stencil: network.conductances, links: byColour(thinWalls(network)) };
    const inverseVolumes = arena.store('f32', network.graded.volumes);
    invert(arena.view('f32', inverseVolumes, nodes));
    return { ...common, boundary, masks, inverseVolumes, ...storeFaces(arena, network.graded.faces), links: byColour([]) };
  }
  const stencil = storeFaces(arena, network.faces);
  const links = network.links.flatMap(({ lower, upper, conductance }): Term[] => [
    [lower, upper, conductance],
    [upper, lower, conductance],
  ]);
  return { ...common, ...stencil, masks: NO_ADDRESS, links: byColour(links) };
}
