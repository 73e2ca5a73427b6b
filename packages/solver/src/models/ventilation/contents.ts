// What the network carries: the gas at each node and in each duct, what the coils add and what the filters catch.
import type { Coil, Ventilation } from '@firemesh/case';
import { Pipeline } from '@firemesh/ducts';
import { checkLength, type StateItem, wholeItem } from '@firemesh/engine';
import { type Air, densityOf, type Parcel } from './air.ts';

/** W into a flow (kg/s) of gas. The exchanger's efficiency is the share of the heat that would bring both fluids to one temperature. */
function coilHeat(coil: Coil, flow: number, { specificHeat, temperature }: Parcel): number {
  if (coil.kind === 'fixed') return coil.heat.value;
  const capacity = flow * specificHeat;
  return (coil.efficiency * (coil.temperature - temperature) * capacity * coil.capacity) / (capacity + coil.capacity);
}

export class Contents {
  /** By node: the gas that passes it, the kg of each species in its filter, and the kg/s that it is catching. */
  readonly nodes: Parcel[];
  readonly loadings: readonly Float64Array[];
  readonly catches: number[][];
  /** By duct: the W that its coil adds, and its cells. */
  readonly heats: Float64Array;
  readonly pipelines: readonly (Pipeline | undefined)[];
  private readonly network: Ventilation;
  private readonly air: Air;
  /** By duct: its gas once past the coil. */
  private readonly heated: Parcel[];

  constructor(network: Ventilation, air: Air) {
    const { nodes, ducts } = network;
    this.network = network;
    this.air = air;
    this.nodes = nodes.map(({ position, initial }) =>
      air.at(initial?.temperature ?? air.ambientAt(position[2]).temperature, initial?.massFractions ?? air.ambientFractions),
    );
    this.loadings = nodes.map(({ filter }) => Float64Array.from(filter?.species ?? [], ({ loading }) => loading));
    this.catches = nodes.map(() => []);
    this.heats = new Float64Array(ducts.length);
    this.heated = ducts.map(({ nodes: [first] }) => this.nodes[first]);
    this.pipelines = ducts.map(({ cells, nodes: ends, area, length }) => {
      const cellAt = (_: unknown, cell: number) => {
        const share = (cell + 0.5) / cells;
        const parcel = air.mixed(ends.map((node, end) => ({ mass: end ? share : 1 - share, parcel: this.nodes[node] })));
        return { mass: (densityOf(parcel, air.pressureAt(nodes[ends[0]].position[2])) * area * length) / cells, amounts: parcel.amounts };
      };
      return cells ? new Pipeline(Array.from({ length: cells }, cellAt)) : undefined;
    });
  }

  /**
   * Follows the flows (kg/s) from the ends of the network. `outside` has the gas that would enter at each end, and `coilFactor` is the
   * share at which a duct's coil works. A loop takes the gas that it had, and so does a junction with no flow.
   */
  mix(flows: Float64Array, outside: readonly (Parcel | undefined)[], coilFactor: (duct: number) => number): void {
    const { nodes, ducts } = this.network;
    const seen = new Uint8Array(nodes.length);
    const delivered = (duct: number): Parcel => {
      const { nodes: ends, coil } = ducts[duct];
      const flow = Math.abs(flows[duct]);
      const pipeline = this.pipelines[duct];
      const entering = visit(ends[flows[duct] > 0 ? 0 : 1]);
      const gain = coil ? (coilFactor(duct) * coilHeat(coil, flow, entering)) / flow : 0;
      this.heated[duct] = gain ? this.air.holding(entering.amounts.with(-1, entering.amounts.at(-1)! + gain)) : entering;
      this.heats[duct] = flow * (this.heated[duct].amounts.at(-1)! - entering.amounts.at(-1)!);
      return pipeline ? this.air.holding(pipeline.at(flows[duct] > 0 ? pipeline.masses.length - 1 : 0)) : this.heated[duct];
    };
    const visit = (node: number): Parcel => {
      if (seen[node]) return this.nodes[node];
      seen[node] = 1;
      const inlets = nodes[node].ducts.filter((duct) => (ducts[duct].nodes[1] === node ? flows[duct] : -flows[duct]) > 0);
      const parts = inlets.map((duct) => ({ mass: Math.abs(flows[duct]), parcel: delivered(duct) }));
      this.catches[node] = [];
      return (this.nodes[node] = parts.length
        ? this.filtered(node, this.air.mixed(parts), parts[0].mass)
        : (outside[node] ?? this.nodes[node]));
    };
    this.heats.fill(0);
    nodes.forEach((_, node) => visit(node));
  }

  /** Moves the gas along the ducts, and loads the filters, through a step (s). */
  advance(flows: Float64Array, step: number): void {
    this.pipelines.forEach((pipeline, duct) => pipeline?.push(flows[duct] * step, this.heated[duct].amounts));
    this.catches.forEach((rates, node) => rates.forEach((rate, species) => void (this.loadings[node][species] += rate * step)));
  }

  *state(): Iterable<StateItem> {
    const width = this.air.ambientFractions.length + 1;
    yield {
      name: 'ducts.nodeGas',
      save: () => Float64Array.from(this.nodes.flatMap(({ amounts, temperature }) => amounts.with(-1, temperature))),
      load: (values) => {
        checkLength('ducts.nodeGas', values, width * this.nodes.length);
        for (const node of this.nodes.keys())
          this.nodes[node] = this.air.at(values[width * (node + 1) - 1], [...values.subarray(width * node, width * (node + 1))]);
      },
    };
    yield wholeItem('ducts.coilHeat', this.heats);
    for (const [node, loadings] of this.loadings.entries()) if (loadings.length) yield wholeItem(`ducts.loading.${node}`, loadings);
    for (const [duct, pipeline] of this.pipelines.entries()) if (pipeline) yield wholeItem(`ducts.cells.${duct}`, pipeline.amounts);
  }

  private filtered(node: number, parcel: Parcel, flow: number): Parcel {
    const { species } = this.network.nodes[node].filter ?? {};
    if (!species) return parcel;
    const caught = species.map(({ efficiency }, index) => (1 - 1e-9) * efficiency * parcel.amounts[index]);
    const left = caught.reduce((rest, share) => rest - share, 1);
    this.catches[node] = caught.map((share) => share * flow);
    return this.air.at(
      parcel.temperature,
      caught.map((share, index) => (parcel.amounts[index] - share) / left),
    );
  }
}
