// The flows in a network of ducts and fans (NISTIR 5410, section 3.3.3), on the solver that the field model uses.
import { frictionFactor, type Laws, LinearSystem, Network } from '@firemesh/ducts';
import { valueAt } from '../curves.ts';
import type { Curve, Ductwork } from '../scenario.ts';
import { GRAVITY } from './air.ts';

/** Beyond its table a fan goes on along the nearest piece. */
function fanRise(curve: Curve, flow: number): number {
  const { times: flows, values } = curve;
  const piece = flow < flows[0] ? 1 : flow > flows.at(-1)! ? flows.length - 1 : 0;
  if (!piece) return valueAt(curve, flow);
  return values[piece] + ((values[piece] - values[piece - 1]) * (flow - flows[piece])) / (flows[piece] - flows[piece - 1]);
}

export class DuctFlows {
  /** The caller gives the pressures (Pa) at the terminals, and each duct's open share and its gas (kg/m3, Pa s). */
  readonly pressures: Float64Array;
  readonly openings: Float64Array;
  readonly densities: Float64Array;
  readonly viscosities: Float64Array;
  /** kg/s */
  readonly flows: Float64Array;
  readonly #ductwork: Ductwork;
  readonly #network: Network;
  readonly #mixing: LinearSystem;
  readonly #laws: Laws;

  constructor(ductwork: Ductwork) {
    const { nodes, ducts } = ductwork;
    const links = ducts.map((duct) => duct.nodes);
    let junctions = 0;
    const unknowns = nodes.map(({ diffuser }) => (diffuser ? -1 : junctions++));
    this.#ductwork = ductwork;
    this.#network = new Network(nodes.length, links);
    this.#mixing = new LinearSystem(nodes.length);
    this.flows = this.#network.flows;
    this.pressures = new Float64Array(nodes.length);
    [this.openings, this.densities, this.viscosities] = [0, 1, 2].map(() => new Float64Array(ducts.length));
    this.#laws = {
      ...{ unknowns, bases: this.pressures, weights: nodes.map(() => 1) },
      ...{ storages: new Float64Array(junctions), supplies: new Float64Array(junctions) },
      refresh: () => undefined,
      kind: (duct) => (this.openings[duct] > 1e-6 ? 'free' : 'shut'),
      given: () => 0,
      drop: (duct, flow) => this.#drop(duct, flow),
      leastSlope: () => 1e-3,
    };
  }

  solve(): boolean {
    if (!this.flows.every(Number.isFinite)) this.flows.fill(0);
    return this.#network.solve(this.#laws) === undefined;
  }

  /** For each of some terminals, the share of the gas at every node that came in by it. */
  origins(terminals: readonly number[]): Float64Array[] {
    const { nodes, ducts } = this.#ductwork;
    const system = this.#mixing;
    system.matrix.fill(0);
    nodes.forEach(({ diffuser }, node) => system.add(node, node, diffuser ? 1 : 1e-12));
    ducts.forEach((duct, index) => {
      const flow = Math.abs(this.flows[index]);
      const [from, to] = this.flows[index] > 0 ? duct.nodes : duct.nodes.toReversed();
      if (nodes[to].diffuser) return;
      system.add(to, to, flow);
      system.add(to, from, -flow);
    });
    system.factor();
    return terminals.map((terminal) => {
      const shares = Float64Array.from(nodes, (_, node) => Number(node === terminal));
      system.solve(shares);
      return shares;
    });
  }

  /** Darcy's loss and that of the fittings, the weight of the gas, and the fan. A damper that is partly shut is an orifice. */
  #drop(duct: number, flow: number): number {
    const { nodes, area, diameter, length, roughness, loss, fan } = this.#ductwork.ducts[duct];
    const density = this.densities[duct];
    const speed = flow / (density * area);
    const reynolds = Math.max((density * Math.abs(speed) * diameter) / this.viscosities[duct], 1e-9);
    const coefficient = loss + (frictionFactor(reynolds, roughness / diameter) * length) / diameter + (1 / this.openings[duct] - 1) ** 2;
    const climb = this.#ductwork.nodes[nodes[1]].elevation - this.#ductwork.nodes[nodes[0]].elevation;
    return density * (0.5 * coefficient * speed * Math.abs(speed) + GRAVITY * climb) - (fan ? fanRise(fan, flow / density) : 0);
  }
}
