// The properties of the nodes of a solid that does not react, for a square metre of its front.
import type { Conduction } from '@firemesh/case';
import type { LaneArray } from '@firemesh/engine';
import { type Address, clamp, integers, reals, toInteger } from '@firemesh/kernel';
import { NODE, NODE_WIDTH, PROPERTY_ROWS, PROPERTY_START, varies } from './nodes.ts';

/** The columns of a layer's table of properties. */
const PROPERTY = { conductivity: 0, heatCapacity: 1 };

export class InertNodes {
  private readonly table: Address;
  private readonly temperatures: LaneArray;
  private readonly varies: boolean;
  private readonly isHeated: boolean;

  constructor(solid: Conduction, table: Address, temperatures: LaneArray) {
    this.table = table;
    this.temperatures = temperatures;
    this.varies = varies(solid);
    this.isHeated = solid.layers.some(({ heatSource }) => heatSource);
  }

  /** J/K */
  heatCapacity(node: number): number {
    return this.property(node, 'heatCapacity') * this.constant(node, 'volume');
  }

  /** W that arise in it. */
  source(node: number): number {
    return this.isHeated ? this.constant(node, 'source') : 0;
  }

  /** Of the face behind it, over that of the front. */
  backArea(node: number): number {
    return this.constant(node, 'backArea');
  }

  /** m2 K/W from its centre to either face. */
  resistance(node: number): number {
    return this.varies ? this.constant(node, 'halfWidth') / this.property(node, 'conductivity') : this.constant(node, 'resistance');
  }

  /** W/K from its centre to that of the next. */
  conductance(node: number): number {
    return this.varies ? this.backArea(node) / (this.resistance(node) + this.resistance(node + 1)) : this.constant(node, 'conductance');
  }

  private constant(node: number, column: keyof typeof NODE): number {
    return reals('f64', this.table).get(node * NODE_WIDTH + NODE[column]);
  }

  /** At the node's temperature. */
  private property(node: number, name: keyof typeof PROPERTY): number {
    if (!this.varies) return this.constant(node, name);
    const rows = reals('f64', integers(this.table).get(2 * (node * NODE_WIDTH + NODE.properties)) as Address);
    const position = clamp(this.temperatures.get(node) - PROPERTY_START, 0, PROPERTY_ROWS - 2);
    const below = rows.get(2 * toInteger(position) + PROPERTY[name]);
    const above = rows.get(2 * (toInteger(position) + 1) + PROPERTY[name]);
    return below + (position - Math.floor(position)) * (above - below);
  }
}
