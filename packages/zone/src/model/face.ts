import type { Ambient, Lining, Material } from '../scenario.ts';
import type { Formula } from '../stepping/formula.ts';
import { blackBody, Exposure, HORIZONTAL_CONVECTION, VERTICAL_CONVECTION } from './exposure.ts';
import { layNodes, type Nodes, Slab } from './slab.ts';

/** The four surfaces of a room. The first two touch the upper layer. */
export const CEILING = 0;
export const UPPER_WALL = 1;
export const LOWER_WALL = 2;
export const FLOOR = 3;
export const SURFACES = 4;

export const convectionOf = (surface: number): number =>
  surface === CEILING || surface === FLOOR ? HORIZONTAL_CONVECTION : VERTICAL_CONVECTION;

/** A lined part of a surface with one temperature. Behind it is the outside, or a face of another room. */
export class Face {
  readonly surface: number;
  readonly material: Material;
  readonly slab: Slab;
  /** Of the surface's area. */
  share = 1;
  temperature: number;
  offset = 0;
  partner: Face | undefined;
  readonly #back: Exposure | undefined;
  readonly #farConductance: number;

  private constructor(surface: number, material: Material, nodes: Nodes, temperature: number, back?: Exposure) {
    this.surface = surface;
    this.material = material;
    this.temperature = temperature;
    this.#back = back;
    this.#farConductance = nodes.conductances.at(-1)!;
    // A partner's surface is the far temperature, and so no node of this slab.
    this.slab = new Slab(back ? nodes : { ...nodes, capacities: nodes.capacities.slice(0, -1) }, temperature);
  }

  static exterior(surface: number, lining: Lining, { inside, outside }: Ambient): Face {
    const back = new Exposure(lining.at(-1)!.emissivity, convectionOf(surface));
    back.gasTemperature = outside.temperature;
    back.incident = blackBody(outside.temperature);
    const face = new Face(surface, lining[0], layNodes(lining, false), inside.temperature, back);
    face.slab.settleBetween(inside.temperature, outside.temperature);
    return face;
  }

  /** The two sides of one partition. Each solves the same nodes from its own end, so what one takes in the other can give out. */
  static pair(surfaces: readonly number[], lining: Lining, { inside }: Ambient): [Face, Face] {
    const nodes = layNodes(lining, true);
    const mirrored = { ...nodes, capacities: nodes.capacities.toReversed(), conductances: nodes.conductances.toReversed() };
    const first = new Face(surfaces[0], lining[0], nodes, inside.temperature);
    const second = new Face(surfaces[1], lining.at(-1)!, mirrored, inside.temperature);
    first.partner = second;
    second.partner = first;
    return [first, second];
  }

  prepare(formula: Formula): void {
    this.#back?.linearise(this.slab.backTemperature);
    this.slab.prepare(formula, this.#back ? this.#back.conductance : this.#farConductance);
  }

  /** W/m2 into the solid. */
  get conducted(): number {
    return this.slab.flux(this.temperature, this.#farTemperature);
  }

  advance(): void {
    this.slab.advance(this.temperature, this.#farTemperature);
  }

  get #farTemperature(): number {
    return this.partner ? this.partner.temperature : this.#back!.equivalent;
  }
}
