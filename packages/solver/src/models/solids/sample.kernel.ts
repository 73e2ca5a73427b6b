// One reactive solid, as a lane of a kernel sees it.
import type { Material, Table } from '@firemesh/case';
import type { LaneArray } from '@firemesh/engine';
import { loop, sum } from '@firemesh/kernel';
import type { Curve } from './curves.kernel.ts';
import type { LayerRows, ReactiveRows } from './rows.ts';

/** Less than this of a mass or a volume is none. It keeps quotients finite in a node that has burnt away. */
export const NOTHING = 1e-25;

export interface Sample {
  readonly rows: ReactiveRows;
  readonly state: LaneArray;
  curveOf(table: Table): Curve;
}

export class SolidNode {
  readonly index: number;
  readonly layer: LayerRows;
  readonly temperature: number;
  readonly volume: number;
  /** Of each of its layer's materials. */
  readonly masses: readonly number[];
  private readonly sample: Sample;

  constructor(sample: Sample, layer: LayerRows, index: number) {
    const { state, rows } = sample;
    this.sample = sample;
    this.index = index;
    this.layer = layer;
    this.temperature = state.get(index);
    this.volume = state.get(rows.volumes + index);
    this.masses = layer.masses.map((row) => state.get(row + index));
  }

  /** What each material would fill by itself. */
  get bulks(): number[] {
    return this.layer.materials.map(({ density }, place) => this.masses[place] * (1 / density));
  }

  /** J/K */
  get heatCapacity(): number {
    return sum(this.layer.materials.map(({ specificHeat }, place) => this.masses[place] * this.at(specificHeat)));
  }

  at(table: Table): number {
    return this.sample.curveOf(table)(this.temperature);
  }

  /** By volume. */
  mean(property: (material: Material) => number): number {
    const values = this.layer.materials.map(property);
    if (values.every((value) => Object.is(value, values[0]))) return values[0];
    const weights = this.bulks.map((bulk) => bulk + NOTHING);
    return sum(values.map((value, place) => value * weights[place])) / sum(weights);
  }
}

/** From the front to the back, or with a direction of -1 the other way. */
export function forNodes(sample: Sample, direction: 1 | -1, body: (node: SolidNode) => void): void {
  const { layers } = sample.rows;
  for (const layer of direction > 0 ? layers : layers.toReversed()) {
    const from = direction > 0 ? layer.first : layer.end - 1;
    const to = direction > 0 ? layer.end : layer.first - 1;
    loop(from, to, (index) => body(new SolidNode(sample, layer, index)), direction);
  }
}

/** The area at the back, over that of the first front; and for a volume that lies on the back, its depth (m) and the area of its front. */
export function geometryOf({ solid: { shape, innerRadius, layers } }: ReactiveRows): (volume: number) => { depth: number; area: number } {
  if (shape === 'flat') return (volume) => ({ depth: volume, area: 1 });
  const thickness = sum(layers.map((layer) => layer.thickness));
  // The radius of the first front. It is negative in a bore, where radii grow with the depth.
  const outer = shape === 'bore' ? -innerRadius : innerRadius + thickness;
  const power = shape === 'sphere' ? 3 : 2;
  const back = 1 - thickness / outer;
  return (volume) => {
    const filled = Math.max(back ** power + (power / outer) * volume, 0);
    const radius = power === 3 ? Math.cbrt(filled) : Math.sqrt(filled);
    return { depth: (radius - back) * outer, area: radius ** (power - 1) };
  };
}
