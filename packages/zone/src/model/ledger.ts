import { SPECIFIC_HEAT } from './air.ts';
import { ENTHALPY, FUEL_HEAT, type Layer, MASS, OXYGEN } from './layer.ts';
import type { Room } from './room.ts';

export interface Transfer {
  from: Layer;
  to: Layer;
  /** kg/s */
  flow: number;
  /** The share of the unburnt fuel in it that burns on the way. */
  burnt: number;
  /** The share of its soot and trace that a filter keeps. */
  filtered: number;
}

/** Whatever moves mass or heat: a vent, or the fires and surfaces of a room. */
export interface Process {
  /** Those whose state it reads and whose rates it adds to. */
  readonly rooms: readonly Room[];
  apply(time: number, ledger: Ledger): void;
}

/** Where processes book what they move. What one layer gains another loses, so all is conserved by construction. */
export class Ledger {
  /** By equation. */
  readonly rates: Float64Array;
  /** The first `count` are in use. Species follow them once a step is solved. */
  readonly transfers: Transfer[] = [];
  count = 0;

  constructor(equations: number) {
    this.rates = new Float64Array(equations);
  }

  heat(layer: Layer, power: number): void {
    this.rates[layer.offset + ENTHALPY] += power;
  }

  move(from: Layer, to: Layer, flow: number, burnt = 0, filtered = 0): void {
    if (!(flow > 0) || from === to) return;
    const { rates } = this;
    const enthalpy = flow * SPECIFIC_HEAT * from.temperature;
    const oxygen = flow * from.oxygen;
    const fuelHeat = flow * from.fuelHeat;
    const released = burnt * fuelHeat;
    rates[from.offset + MASS] -= flow;
    rates[from.offset + ENTHALPY] -= enthalpy;
    rates[from.offset + OXYGEN] -= oxygen;
    rates[from.offset + FUEL_HEAT] -= fuelHeat;
    rates[to.offset + MASS] += flow;
    rates[to.offset + ENTHALPY] += enthalpy + released;
    rates[to.offset + OXYGEN] += oxygen - released * from.oxygenPerHeat;
    rates[to.offset + FUEL_HEAT] += fuelHeat - released;

    if (this.count === this.transfers.length) this.transfers.push({ from, to, flow, burnt, filtered });
    const transfer = this.transfers[this.count++];
    transfer.from = from;
    transfer.to = to;
    transfer.flow = flow;
    transfer.burnt = burnt;
    transfer.filtered = filtered;
  }
}
