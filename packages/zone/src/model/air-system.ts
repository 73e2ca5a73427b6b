import type { Diffuser, Ductwork } from '../scenario.ts';
import { viscosity } from './air.ts';
import { DuctFlows } from './duct-flows.ts';
import type { Layer } from './layer.ts';
import type { Ledger, Process } from './ledger.ts';
import { type Room, roomsAmong, type Space } from './room.ts';
import { Shutter } from './vent.ts';

interface Terminal {
  readonly node: number;
  readonly elevation: number;
  readonly space: Space;
  readonly diffuser: Diffuser;
  upperShare: number;
}

/** s. The gas in the ducts takes on the state of what enters them over this time, which steadies flows that buoyancy drives. */
const FLUSHING_TIME = 2;

/** A network of ducts and fans between rooms. Gas passes through it at once, mixes at its nodes and loses no heat. */
export class AirSystem implements Process {
  readonly rooms: readonly Room[];
  readonly network: DuctFlows;
  readonly shutters: readonly Shutter[];
  readonly #ductwork: Ductwork;
  readonly #terminals: readonly Terminal[];
  /** For each terminal, its share of the gas at each node. */
  #origins: Float64Array[] = [];

  constructor(ductwork: Ductwork, spaceOf: (room: number) => Space, air: Layer) {
    const { nodes, ducts } = ductwork;
    this.#ductwork = ductwork;
    this.#terminals = nodes.flatMap(({ diffuser, elevation }, node) =>
      diffuser ? { node, elevation, diffuser, space: spaceOf(diffuser.room), upperShare: 0 } : [],
    );
    this.rooms = roomsAmong(this.#terminals.map(({ space }) => space));
    this.shutters = ducts.map(({ opening }) => new Shutter(opening));
    this.network = new DuctFlows(ductwork);
    this.network.densities.fill(air.density);
    this.network.viscosities.fill(viscosity(air.temperature));
  }

  apply(time: number, ledger: Ledger): void {
    const { network } = this;
    this.shutters.forEach((shutter, duct) => void (network.openings[duct] = shutter.at(time)));
    for (const terminal of this.#terminals) {
      network.pressures[terminal.node] = terminal.space.pressureAt(terminal.elevation);
      terminal.upperShare = terminal.space.upperShareOf(terminal.diffuser);
    }
    // What is not a number fails the step.
    if (!network.solve()) for (const room of this.rooms) ledger.heat(room.upper, NaN);
    this.#origins = network.origins(this.#terminals.map(({ node }) => node));
    this.#ductwork.ducts.forEach((_, duct) => {
      const outlet = this.#terminals.find(({ node }) => node === this.#end(duct, 1));
      if (!outlet) return;
      this.#terminals.forEach((inlet, index) => {
        const flow = Math.abs(network.flows[duct]) * this.#origins[index][this.#end(duct, 0)];
        deliver(inlet.space.upper, outlet, flow * inlet.upperShare, ledger);
        deliver(inlet.space.lower, outlet, flow * (1 - inlet.upperShare), ledger);
      });
    });
  }

  /** Fills each duct with the gas that flowed in the step just taken. */
  advance(step: number): void {
    const { densities, viscosities } = this.network;
    const renewed = -Math.expm1(-step / FLUSHING_TIME);
    this.#ductwork.ducts.forEach((_, duct) => {
      let shares = 0;
      let volume = 0;
      let temperature = 0;
      this.#terminals.forEach(({ space: { upper, lower }, upperShare }, index) => {
        const share = this.#origins[index][this.#end(duct, 0)];
        shares += share;
        volume += share * (upperShare / upper.density + (1 - upperShare) / lower.density);
        temperature += share * (upperShare * upper.temperature + (1 - upperShare) * lower.temperature);
      });
      if (shares < 0.5) return;
      densities[duct] += renewed * (shares / volume - densities[duct]);
      viscosities[duct] += renewed * (viscosity(temperature / shares) - viscosities[duct]);
    });
  }

  /** The node upstream (0) or downstream (1) of a duct. */
  #end(duct: number, downstream: number): number {
    return this.#ductwork.ducts[duct].nodes[this.network.flows[duct] > 0 ? downstream : 1 - downstream];
  }
}

function deliver(from: Layer, { space, upperShare }: Terminal, flow: number, ledger: Ledger): void {
  ledger.move(from, space.upper, flow * upperShare);
  ledger.move(from, space.lower, flow * (1 - upperShare));
}
