// The momentum of the gas in each duct: (L / A) dm/dt = drop + buoyancy + fan - K rho u |u| / 2, implicit in the flow and in the
// pressures of sealed rooms. Pressures count from that of the undisturbed air at the same height.
import { type Case, evaluateRamp, gravityOf, type Ramp, type Ventilation } from '@firemesh/case';
import { frictionFactor, type Laws, Network } from '@firemesh/ducts';
import { type StateItem, wholeItem } from '@firemesh/engine';
import type { Switches } from '../../core/gas/switches.ts';
import { Air, densityOf, type Parcel } from './air.ts';
import { Contents } from './contents.ts';
import { fanPressure, filterLoss, lostPressure, nodeLosses } from './losses.ts';

/** m: the least length of gas that a duct has to accelerate. */
const SHORTEST = 0.01;
/** Gravity that varies along x is sampled at so many points of a duct. */
const DUCT_PARTS = 32;

/** What lies beyond an end of the network. */
export interface Beyond {
  readonly gas: Parcel;
  /** Pa */
  readonly pressure: number;
  /** A sealed volume, with the Pa/s and the m3/Pa that it had under the flows that were found last. */
  readonly room?: { readonly volume: number; readonly rate: number; readonly compliance: number };
}

export class DuctSystem {
  readonly air: Air;
  readonly contents: Contents;
  readonly network: Network;
  /** By duct: kg/m3, the whole loss coefficient, and the Pa that its fan gives. */
  readonly densities: Float64Array;
  readonly losses: Float64Array;
  readonly fanPressures: Float64Array;
  /** Pa of the undisturbed air at each node. */
  readonly ambientPressures: readonly number[];
  /** kg/s at the start of the step. */
  private readonly earlier: Float64Array;
  private readonly model: Case;
  private readonly layout: Ventilation;
  private readonly switches: Switches;
  private readonly drives: Float64Array;
  /** By duct: g dz (m2/s2) along it, and the density of the air around it. */
  private climbs: readonly (readonly [number, number])[];
  private time = 0;
  /** By duct: the Pa of its fan whatever the flow, where that has been settled first. */
  private rated: readonly (number | undefined)[] = [];

  constructor(model: Case, layout: Ventilation, switches: Switches, drives: Float64Array) {
    const { nodes, ducts } = layout;
    this.model = model;
    this.layout = layout;
    this.switches = switches;
    this.drives = drives;
    this.air = new Air(model);
    this.contents = new Contents(layout, this.air);
    this.network = new Network(
      nodes.length,
      ducts.map((duct) => duct.nodes),
    );
    [this.densities, this.losses, this.fanPressures, this.earlier] = [0, 1, 2, 3].map(() => new Float64Array(ducts.length));
    this.ambientPressures = nodes.map(({ position }) => this.air.pressureAt(position[2]));
    this.climbs = this.findClimbs();
  }

  /** kg/s from a node's ducts into it. */
  inflowsAt(node: number, flows = this.network.flows): number[] {
    return this.layout.nodes[node].ducts.map((duct) => (this.layout.ducts[duct].nodes[1] === node ? flows[duct] : -flows[duct]));
  }

  densityAt(node: number, parcel = this.contents.nodes[node]): number {
    return densityOf(parcel, this.ambientPressures[node] + this.network.pressures[node]);
  }

  upstreamOf(duct: number): number {
    return this.layout.ducts[duct].nodes[this.network.flows[duct] < 0 ? 1 : 0];
  }

  /** Goes back to the flows at the start of the step. An end with nothing beyond it is shut. */
  hold(ends: readonly (Beyond | undefined)[], time: number): void {
    this.setTime(time);
    this.network.flows.set(this.earlier);
    ends.forEach((end, node) => end && (this.network.pressures[node] = end.pressure));
    this.refresh(ends);
  }

  /** Finds the flows at the end of a step (s), which is at a time. */
  solve(ends: readonly (Beyond | undefined)[], step: number, time: number): void {
    this.setTime(time);
    const { network, layout } = this;
    const laws = this.lawsOf(ends, step);
    if (layout.ratesFansAlone) this.rateFans(laws);
    this.settle(laws);
    ends.forEach((end, node) => end && (network.pressures[node] = end.pressure));
    this.refresh(ends);
    layout.ducts.forEach(({ fan, nodes: [first, second] }, duct) => {
      if (fan?.curve.kind !== 'fixed') this.fanPressures[duct] = fan ? fan.direction * this.fanRise(duct, network.flows[duct]) : 0;
      else if (!this.isOn(duct)) this.fanPressures[duct] = 0;
      else
        this.fanPressures[duct] =
          fan.direction * (this.steadyDrop(duct, network.flows[duct]) - network.pressures[first] + network.pressures[second]);
    });
  }

  /** Ends the step that has been solved. */
  commit(step: number): void {
    this.earlier.set(this.network.flows);
    this.contents.advance(this.network.flows, step);
  }

  *state(): Iterable<StateItem> {
    const { network, densities, losses, fanPressures, earlier } = this;
    const arrays = { flow: network.flows, pressure: network.pressures, densities, losses, fanPressures, earlier };
    for (const [name, values] of Object.entries(arrays)) yield wholeItem(`ducts.${name}`, values);
    yield* this.contents.state();
  }

  private settle(laws: Laws): void {
    const unsettled = this.network.solve(laws);
    if (unsettled === undefined) return;
    const { id, origin } = this.layout.ducts[unsettled];
    throw new Error(`At ${this.time.toPrecision(4)} s the flow in the duct '${id}' (line ${origin.line}) has no solution`);
  }

  private rateFans(laws: Laws): void {
    const { ducts } = this.layout;
    // The drag of a creeping flow of 1 mm/s keeps the slope from vanishing with the flow.
    const leastSlope = (duct: number): number => 1e-3 / ducts[duct].area;
    const steady: Laws = { ...laws, leastSlope, drop: (duct, flow) => this.steadyDrop(duct, flow) + leastSlope(duct) * flow };
    this.rated = ducts.map(({ fan }, duct) => {
      if (!fan || fan.curve.kind === 'fixed' || !this.isOn(duct)) return undefined;
      this.rated = ducts.map((_, other) => (other === duct ? undefined : 0));
      this.settle(steady);
      return this.fanRise(duct, this.network.flows[duct]);
    });
  }

  private isOn(duct: number): boolean {
    const which = this.layout.ducts[duct].switch;
    return !which || this.switches.states[which.kind][which.index];
  }

  /** A ramp counts from the moment at which the duct's switch starts it, if it `follows` that. */
  private factorOf(duct: number, ramp: Ramp, follows: boolean): number {
    const which = follows ? this.layout.ducts[duct].switch : undefined;
    if (follows && !this.isOn(duct)) return 0;
    const start = (which && this.switches.timeOf(which)) ?? (ramp.kind === 'table' ? 0 : this.model.timing.begin);
    return evaluateRamp(ramp, this.time - start, this.drives);
  }

  private fanRise(duct: number, flow: number): number {
    const { fan } = this.layout.ducts[duct];
    return fan ? (this.rated[duct] ?? this.factorOf(duct, fan.start, true) * fanPressure(fan, flow / this.densities[duct])) : 0;
  }

  private setTime(time: number): void {
    this.time = time;
    if (this.model.atmosphere.varyingGravity?.some(({ inTime }) => inTime.kind !== 'constant')) this.climbs = this.findClimbs();
  }

  /** Where gravity varies along x, a duct is taken to be straight. */
  private findClimbs(): [number, number][] {
    const { atmosphere } = this.model;
    const parts = atmosphere.varyingGravity?.some(({ alongX }) => alongX) ? DUCT_PARTS : 1;
    return this.layout.ducts.map(({ nodes: ends }) => {
      const [from, to] = ends.map((node) => this.layout.nodes[node].position);
      let work = 0;
      for (let part = 0; part < parts; part++) {
        const gravity = gravityOf(atmosphere, from[0] + ((part + 0.5) / parts) * (to[0] - from[0]), this.time, this.drives);
        work += gravity.reduce((total, pull, axis) => total - pull * (to[axis] - from[axis]), 0) / parts;
      }
      const middle = (from[2] + to[2]) / 2;
      return [work, densityOf(this.air.ambientAt(middle), this.air.pressureAt(middle))];
    });
  }

  private steadyDrop(duct: number, flow: number): number {
    const own = this.layout.ducts[duct];
    const density = this.densities[duct];
    const [work, around] = this.climbs[duct];
    return (
      lostPressure(own, this.losses[duct], density, flow / (density * own.area)) + (density - around) * work - this.fanRise(duct, flow)
    );
  }

  /** Renews the gas, the densities and the losses for the flows of the moment. */
  private refresh(ends: readonly (Beyond | undefined)[]): void {
    const { contents, layout, losses } = this;
    const { flows } = this.network;
    contents.mix(
      flows,
      ends.map((end) => end?.gas),
      (duct) => {
        const coil = layout.ducts[duct].coil!;
        return coil.kind === 'fixed' ? this.factorOf(duct, coil.heat.ramp, true) : Number(this.isOn(duct));
      },
    );
    layout.ducts.forEach(({ losses: own, lossRamp, fan, roughness, length, diameter, area }, duct) => {
      const upstream = this.upstreamOf(duct);
      this.densities[duct] = this.densityAt(upstream);
      losses[duct] = own[flows[duct] < 0 ? 1 : 0] * this.factorOf(duct, lossRamp, false) + (fan && !this.isOn(duct) ? fan.idleLoss : 0);
      if (roughness === undefined) return;
      const reynolds = (Math.abs(flows[duct]) * diameter) / (area * this.air.viscosity(contents.nodes[upstream]));
      losses[duct] += (frictionFactor(Math.max(reynolds, 1), roughness / diameter) * length) / diameter;
    });
    layout.nodes.forEach(({ ducts, filter }, node) => {
      const added = nodeLosses(layout, node, this.inflowsAt(node), filter ? filterLoss(filter, contents.loadings[node]) : 0);
      ducts.forEach((duct, place) => void (losses[duct] += added[place]));
    });
  }

  private lawsOf(ends: readonly (Beyond | undefined)[], step: number): Laws {
    const { nodes, ducts } = this.layout;
    const storages: number[] = [];
    const supplies: number[] = [];
    const rooms = new Map<number, number>();
    const added = (storage: number): number => (supplies.push(0), storages.push(storage) - 1);
    const unknowns = nodes.map((node, index) => (node.ducts.length > 1 || !ends[index] ? added(0) : -1));
    const weights = ends.map((end, node) => (end?.room ? 1 / this.densityAt(node) : 1));
    // A room's pressure goes on at its last rate, but for the change in what the ducts take from it.
    ends.forEach((end, node) => {
      if (!end?.room) return;
      const { volume, compliance } = end.room;
      if (!rooms.has(volume)) rooms.set(volume, added(compliance / step));
      unknowns[node] = rooms.get(volume)!;
      supplies[unknowns[node]] -= weights[node] * this.inflowsAt(node)[0];
    });
    const inertia = (duct: number): number => Math.max(ducts[duct].length, SHORTEST) / (ducts[duct].area * step);
    const isFixed = (duct: number): boolean => ducts[duct].fan?.curve.kind === 'fixed' && this.isOn(duct);
    return {
      unknowns,
      weights,
      storages,
      supplies,
      bases: ends.map((end) => (end ? end.pressure + step * (end.room?.rate ?? 0) : 0)),
      refresh: () => {
        this.refresh(ends);
        nodes.forEach(
          ({ filter }, node) => filter && (supplies[unknowns[node]] = this.contents.catches[node].reduce((total, rate) => total - rate, 0)),
        );
      },
      kind: (duct) => (ducts[duct].hasDamper && !this.isOn(duct) ? 'shut' : ducts[duct].given || isFixed(duct) ? 'given' : 'free'),
      given: (duct) => {
        const { given, fan } = ducts[duct];
        if (given) return given.value * this.factorOf(duct, given.ramp, false) * (given.kind === 'mass' ? 1 : this.densities[duct]);
        return fan?.curve.kind === 'fixed'
          ? fan.direction * fan.curve.flow * this.factorOf(duct, fan.start, true) * this.densities[duct]
          : 0;
      },
      drop: (duct, flow) => this.steadyDrop(duct, flow) + inertia(duct) * (flow - this.earlier[duct]),
      leastSlope: inertia,
    };
  }
}
