import type { Lining, Material } from '../scenario.ts';
import type { Formula } from '../stepping/formula.ts';

/** Nodes from the front surface inwards, for each square metre of that surface. */
export interface Nodes {
  readonly depths: readonly number[];
  /** J/(m2 K) */
  readonly capacities: readonly number[];
  /** W/(m2 K), from each node to the next. */
  readonly conductances: readonly number[];
}

/** The cells at a surface are as thick as heat goes in this time (s), and each is larger than its neighbour by GROWTH at most. */
const FINEST_TIME = 0.25;
const GROWTH = 1.3;
const FEWEST_CELLS = 6;

/** Thicknesses of cells that grow from both ends towards the middle. */
function gradeCells({ thickness, conductivity, density, specificHeat }: Material, coarsening: readonly number[]): number[] {
  const finest = Math.max(Math.sqrt((FINEST_TIME * conductivity) / (density * specificHeat)), 1e-5 * thickness);
  const sizes = coarsening.map((factor) => Math.min(factor * finest, thickness / FEWEST_CELLS));
  const halves: number[][] = [[], []];
  let total = 0;
  while (total < thickness * (1 - 1e-9)) {
    const end = sizes[0] <= sizes[1] ? 0 : 1;
    halves[end].push(sizes[end]);
    total += sizes[end];
    sizes[end] = Math.min(sizes[end] * GROWTH, thickness / FEWEST_CELLS);
  }
  return [...halves[0], ...halves[1].reverse()].map((size) => (size * thickness) / total);
}

/** `radius` makes it a solid cylinder. Unless `twoSided`, little happens at the back, and cells there are coarser. */
export function layNodes(lining: Lining, twoSided: boolean, radius = Infinity): Nodes {
  const depths = [0];
  const capacities = [0];
  const conductances = [] as number[];
  lining.forEach((material, index) => {
    const coarsening = [index === 0 ? 1 : 4, twoSided && index === lining.length - 1 ? 1 : 8];
    for (const size of gradeCells(material, coarsening)) {
      const depth = depths.at(-1)!;
      const girth = (share: number): number => 1 - (depth + share * size) / radius;
      const half = (material.density * material.specificHeat * size) / 2;
      capacities[capacities.length - 1] += half * girth(0.25);
      capacities.push(half * girth(0.75));
      conductances.push((material.conductivity * girth(0.5)) / size);
      depths.push(depth + size);
    }
  });
  return { depths, capacities, conductances };
}

/**
 * Conduction in one dimension, implicit in time. The last node is joined to a far temperature. Eliminating the nodes from the back
 * leaves the flux into the front as a linear function of the front and far temperatures, so the gas is solved with one unknown a surface.
 */
export class Slab {
  /** The flux into the front is `frontSlope * front - farSlope * far - reserve`. */
  frontSlope = 0;
  farSlope = 0;
  reserve = 0;
  temperatures: Float64Array;
  #earlier: Float64Array;
  readonly #depths: readonly number[];
  readonly #capacities: Float64Array;
  readonly #conductances: Float64Array;
  /** Each node is `fromFront * (the node before) + fromFar * far + fromPast`. */
  readonly #fromFront: Float64Array;
  readonly #fromFar: Float64Array;
  readonly #fromPast: Float64Array;

  constructor({ depths, capacities, conductances }: Nodes, temperature: number) {
    const byNode = (value: number): Float64Array => new Float64Array(capacities.length).fill(value);
    this.#depths = depths;
    this.#capacities = Float64Array.from(capacities);
    this.#conductances = Float64Array.from(conductances);
    this.temperatures = byNode(temperature);
    this.#earlier = byNode(temperature);
    this.#fromFront = byNode(0);
    this.#fromFar = byNode(0);
    this.#fromPast = byNode(0);
  }

  get backTemperature(): number {
    return this.temperatures[this.temperatures.length - 1];
  }

  /** Starts from steady conduction between two surface temperatures. */
  settleBetween(front: number, back: number): void {
    const resistances = [0];
    for (const conductance of this.#conductances) resistances.push(resistances.at(-1)! + 1 / conductance);
    this.temperatures.set(resistances.map((resistance) => front + ((back - front) * resistance) / resistances.at(-1)!));
    this.#earlier.set(this.temperatures);
  }

  temperatureAt(depth: number): number {
    const depths = this.#depths;
    let node = 1;
    while (node < depths.length - 1 && depths[node] < depth) node++;
    const share = (depth - depths[node - 1]) / (depths[node] - depths[node - 1]);
    return this.temperatures[node - 1] + share * (this.temperatures[node] - this.temperatures[node - 1]);
  }

  prepare({ rate, last, before }: Formula, farConductance: number): void {
    let slope = farConductance;
    let far = farConductance;
    let reserve = 0;
    for (let node = this.temperatures.length - 1; ; node--) {
      const capacity = this.#capacities[node];
      slope += capacity * rate;
      reserve += capacity * (last * this.temperatures[node] + before * this.#earlier[node]);
      if (node === 0) break;
      const conductance = this.#conductances[node - 1];
      const inverse = 1 / (slope + conductance);
      this.#fromFront[node] = conductance * inverse;
      this.#fromFar[node] = far * inverse;
      this.#fromPast[node] = reserve * inverse;
      slope *= conductance * inverse;
      far *= conductance * inverse;
      reserve *= conductance * inverse;
    }
    this.frontSlope = slope;
    this.farSlope = far;
    this.reserve = reserve;
  }

  flux(front: number, far: number): number {
    return this.frontSlope * front - this.farSlope * far - this.reserve;
  }

  advance(front: number, far: number): void {
    const next = this.#earlier;
    next[0] = front;
    for (let node = 1; node < next.length; node++) {
      next[node] = this.#fromFront[node] * next[node - 1] + this.#fromFar[node] * far + this.#fromPast[node];
    }
    this.#earlier = this.temperatures;
    this.temperatures = next;
  }
}
