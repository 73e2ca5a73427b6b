// The properties of the nodes of a solid that does not react, for a square metre of its front.
import type { LaneArray } from '@firemesh/engine';
import { type Address, addresses, clamp, reals, toInteger } from '@firemesh/kernel';
import { NODE, NODE_WIDTH, PROPERTY_ROWS, PROPERTY_START } from './nodes.ts';

/** The columns of a layer's table of properties. */
const PROPERTY = { conductivity: 0, heatCapacity: 1 };

/** Whether any layer's properties vary with temperature, and whether any has a heat source. */
export type NodeKind = Readonly<Record<'varies' | 'isHeated', boolean>>;

export class InertNodes {
  private readonly kind: NodeKind;
  private readonly table: Address;
  private readonly temperatures: LaneArray;

  constructor(kind: NodeKind, table: Address, temperatures: LaneArray) {
    this.kind = kind;
    this.table = table;
    this.temperatures = temperatures;
  }

  /** J/K */
  heatCapacity(node: number): number {
    return this.property(node, 'heatCapacity') * this.constant(node, 'volume');
  }

  /** W that arise in it. */
  source(node: number): number {
    return this.kind.isHeated ? this.constant(node, 'source') : 0;
  }

  /** Of the face behind it, over that of the front. */
  backArea(node: number): number {
    return this.constant(node, 'backArea');
  }

  /** m2 K/W from its centre to either face. */
  resistance(node: number): number {
    return this.kind.varies ? this.constant(node, 'halfWidth') / this.property(node, 'conductivity') : this.constant(node, 'resistance');
  }

  /** W/K from its centre to that of the next. */
  conductance(node: number): number {
    return this.kind.varies
      ? this.backArea(node) / (this.resistance(node) + this.resistance(node + 1))
      : this.constant(node, 'conductance');
  }

  private constant(node: number, column: keyof typeof NODE): number {
    return reals('f64', this.table).get(node * NODE_WIDTH + NODE[column]);
  }

  /** At the node's temperature. */
  private property(node: number, name: keyof typeof PROPERTY): number {
    if (!this.kind.varies) return this.constant(node, name);
    const rows = reals('f64', addresses(this.table).get(2 * (node * NODE_WIDTH + NODE.properties)));
    const position = clamp(this.temperatures.get(node) - PROPERTY_START, 0, PROPERTY_ROWS - 2);
    const below = rows.get(2 * toInteger(position) + PROPERTY[name]);
    const above = rows.get(2 * (toInteger(position) + 1) + PROPERTY[name]);
    return below + (position - Math.floor(position)) * (above - below);
  }
}
