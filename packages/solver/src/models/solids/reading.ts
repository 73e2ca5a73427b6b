// The state of the solid behind one wall, for outputs. Devices read it at every step, so only what is asked for is worked out.
import type { Conduction, Constituent } from '@firemesh/case';
import type { ReactiveRows } from './rows.ts';
import { geometryOf } from './sample.kernel.ts';
import { volumesOfNodes } from './nodes.ts';

/** Gives a row of the wall's state. */
type Read = (row: number) => number;

/** Its width and volume are those at the time of `readNodes`. Its temperature and its materials are read when they are asked for. */
export class NodeState {
  /** m, and m3 for each square metre of the first front. */
  readonly width: number;
  readonly volume: number;
  readonly #node: number;
  readonly #read: Read;
  readonly #constituentsOf: (node: number, volume: number) => readonly Constituent[];

  constructor(node: number, width: number, volume: number, read: Read, parts: (node: number, volume: number) => readonly Constituent[]) {
    this.width = width;
    this.volume = volume;
    this.#node = node;
    this.#read = read;
    this.#constituentsOf = parts;
  }

  /** K */
  get temperature(): number {
    return this.#read(this.#node);
  }

  get constituents(): readonly Constituent[] {
    return this.#constituentsOf(this.#node, this.volume);
  }
}

const inertVolumes = new WeakMap<Conduction, readonly number[]>();

function inertNodes(solid: Conduction, read: Read): NodeState[] {
  if (!inertVolumes.has(solid)) inertVolumes.set(solid, volumesOfNodes(solid));
  const volumes = inertVolumes.get(solid)!;
  const nodes: NodeState[] = [];
  for (const { cellWidths, constituents } of solid.layers) {
    const parts = (): readonly Constituent[] => constituents;
    for (const width of cellWidths) nodes.push(new NodeState(nodes.length, width, volumes[nodes.length], read, parts));
  }
  return nodes;
}

function reactiveNodes(rows: ReactiveRows, read: Read): NodeState[] {
  const measure = geometryOf(rows);
  const nodes: NodeState[] = [];
  let behind = 0;
  for (const { first, end, materials, masses } of rows.layers.toReversed()) {
    const parts = (node: number, volume: number): Constituent[] => {
      const bulks = materials.map(({ density }, place) => read(masses[place] + node) / density);
      const filled = bulks.reduce((total, bulk) => total + bulk) || 1;
      return materials.map(({ id, conductivity, specificHeat, enthalpyOffset }, place) => ({
        id,
        conductivity,
        specificHeat,
        enthalpyOffset,
        density: volume && read(masses[place] + node) / volume,
        share: bulks[place] / filled,
      }));
    };
    for (let node = end - 1; node >= first; node--) {
      const volume = read(rows.volumes + node);
      nodes.push(new NodeState(node, Math.max(measure(behind + volume).depth - measure(behind).depth, 0), volume, read, parts));
      behind += volume;
    }
  }
  return nodes.reverse();
}

/** From the front to the back. */
export const readNodes = (solid: Conduction, rows: ReactiveRows | undefined, read: Read): NodeState[] =>
  rows ? reactiveNodes(rows, read) : inertNodes(solid, read);
