import { LinearSystem } from './linear-system.ts';

const MOST_ITERATIONS = 100;
/** After so many iterations the gas in the links stays as it is, so that a flow near zero cannot turn to and fro for ever. */
const REFRESHES = 8;

/**
 * A node's pressure is its base plus the value of its unknown, if it has one. Each unknown x has the balance
 * storage x + the sum over its nodes of weight times outflow = supply.
 * A junction has an unknown of its own and no storage. The openings into one sealed room share an unknown, with its compliance.
 */
export interface Laws {
  /** By node. An unknown of -1 is none. */
  readonly unknowns: ArrayLike<number>;
  readonly bases: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
  /** By unknown. */
  readonly storages: ArrayLike<number>;
  readonly supplies: ArrayLike<number>;
  /** Called before an iteration, to renew whatever depends on the flows. */
  refresh(flows: Float64Array): void;
  kind(link: number): 'free' | 'given' | 'shut';
  /** kg/s, of a link whose flow is given. */
  given(link: number): number;
  /** Pa by which the first end must exceed the second for a flow (kg/s). */
  drop(link: number, flow: number): number;
  /** Pa per kg/s: a positive bound under the slope of `drop`. */
  leastSlope(link: number): number;
}

/** Finds the flows in links between nodes by Newton's method, starting from those that it holds. */
export class Network {
  /** Pa, by node. */
  readonly pressures: Float64Array;
  /** kg/s from the first end of each link to the second. */
  readonly flows: Float64Array;
  private readonly links: readonly (readonly [number, number])[];
  /** Each flow is linearised as trial + conductance (x at the first end - x at the second). */
  private readonly trials: Float64Array;
  private readonly conductances: Float64Array;
  private system = new LinearSystem(0);

  constructor(nodes: number, links: readonly (readonly [number, number])[]) {
    this.links = links;
    this.pressures = new Float64Array(nodes);
    this.flows = new Float64Array(links.length);
    this.trials = new Float64Array(links.length);
    this.conductances = new Float64Array(links.length);
  }

  /** Returns a link whose flow does not settle, if there is one. */
  solve(laws: Laws): number | undefined {
    const { flows, trials, conductances } = this;
    const { kinds, pinned } = this.ground(laws);
    let worst = 0;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (iteration < REFRESHES) laws.refresh(flows);
      kinds.forEach((kind, link) => this.linearise(laws, link, kind));
      const values = this.balance(laws, pinned);
      const valueAt = (node: number): number => (laws.unknowns[node] < 0 ? 0 : values[laws.unknowns[node]]);
      this.pressures.forEach((_, node) => void (this.pressures[node] = laws.bases[node] + valueAt(node)));
      let largest = 0;
      this.links.forEach(([first, second], link) => {
        const change = trials[link] + conductances[link] * (valueAt(first) - valueAt(second)) - flows[link];
        // A tabulated fan has corners, across which full steps can go to and fro.
        flows[link] += iteration < 20 ? change : 0.3 * change;
        const share = Math.abs(change) / (Math.abs(flows[link]) + 1e-4);
        if (share <= largest || Number.isNaN(largest)) return;
        largest = share;
        worst = link;
      });
      if (largest < 1e-6) return undefined;
    }
    return worst;
  }

  /**
   * Junctions that no free link joins to a known pressure have none of their own. The last given flow that touches them is set free, so
   * a fan against a shut damper delivers nothing. If there is none, one of them is pinned.
   */
  private ground({ unknowns, storages, kind }: Laws): { kinds: ReturnType<Laws['kind']>[]; pinned: number[] } {
    const kinds = this.links.map((_, link) => kind(link));
    const known = storages.length;
    const parents = Array.from({ length: known + 1 }, (_, unknown) => (storages[unknown] === 0 ? unknown : known));
    const rootOf = (unknown: number): number => (parents[unknown] === unknown ? unknown : (parents[unknown] = rootOf(parents[unknown])));
    const join = (link: number): boolean => {
      const [first, second] = this.links[link].map((node) => rootOf(unknowns[node] < 0 ? known : unknowns[node]));
      parents[Math.min(first, second)] = Math.max(first, second);
      return first !== second;
    };
    kinds.forEach((each, link) => each === 'free' && join(link));
    for (let link = kinds.length - 1; link >= 0; link--) if (kinds[link] === 'given' && join(link)) kinds[link] = 'free';
    return { kinds, pinned: parents.filter((parent, unknown) => parent === unknown && unknown < known) };
  }

  private linearise(laws: Laws, link: number, kind: ReturnType<Laws['kind']>): void {
    this.conductances[link] = 0;
    this.trials[link] = kind === 'given' ? laws.given(link) : 0;
    if (kind !== 'free') return;
    const [first, second] = this.links[link];
    const flow = this.flows[link];
    const drop = laws.drop(link, flow);
    const step = 1e-6 * Math.abs(flow) + 1e-10;
    this.conductances[link] = 1 / Math.max((laws.drop(link, flow + step) - drop) / step, laws.leastSlope(link));
    this.trials[link] = flow + this.conductances[link] * (laws.bases[first] - laws.bases[second] - drop);
  }

  private balance({ unknowns, weights, storages, supplies }: Laws, pinned: readonly number[]): Float64Array {
    if (this.system.size !== storages.length) this.system = new LinearSystem(storages.length);
    const { system } = this;
    const values = Float64Array.from(supplies);
    system.matrix.fill(0);
    values.forEach((_, unknown) => system.add(unknown, unknown, storages[unknown]));
    for (const unknown of pinned) system.add(unknown, unknown, 1);
    this.links.forEach((ends, link) =>
      ends.forEach((node, end) => {
        const row = unknowns[node];
        const other = unknowns[ends[1 - end]];
        if (row < 0) return;
        system.add(row, row, weights[node] * this.conductances[link]);
        if (other >= 0) system.add(row, other, -weights[node] * this.conductances[link]);
        values[row] += (end ? 1 : -1) * weights[node] * this.trials[link];
      }),
    );
    if (!system.factor()) return values.fill(NaN);
    system.solve(values);
    return values;
  }
}
