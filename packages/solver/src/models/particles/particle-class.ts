import type { ParticleKind } from '@firemesh/case';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import { prepareReactive, type ReactiveSolid } from '../solids/reactive-solid.ts';
import type { ReactiveRows } from '../solids/rows.ts';
import { createNodes } from '../solids/nodes.ts';
import { ParticleLayout } from './columns.ts';
import { SCRUBBING, type Scrubbing } from './scrubbing.ts';
import { SizeTable } from './sizes.ts';

/** What all the particles of one &PART have in common, and what their kernels are built from. */
export class ParticleClass {
  readonly gas: Gas;
  readonly walls: WallColumns;
  readonly kind: ParticleKind;
  readonly kindIndex: number;
  readonly layout: ParticleLayout;
  readonly scrubbings: readonly Scrubbing[];
  readonly solid?: ReactiveSolid;
  /** The sizes at release, and those into which a droplet breaks. */
  readonly sizes?: SizeTable;
  readonly fragments?: SizeTable;
  /** Tracers and targets give the gas nothing. */
  readonly actsOnGas: boolean;
  private readonly initialValues: readonly number[];

  /** All threads call it together. */
  constructor(gas: Gas, walls: WallColumns, kindIndex: number) {
    const { model } = gas;
    const kind = model.particles!.kinds[kindIndex];
    const { droplet, body } = kind;
    this.gas = gas;
    this.walls = walls;
    this.kind = kind;
    this.kindIndex = kindIndex;
    this.scrubbings = SCRUBBING.collect(gas.declarations);
    this.layout = new ParticleLayout(model, kind, this.scrubbings);
    this.solid = body?.solid && prepareReactive(gas, body.solid);
    this.sizes = kind.sizes && new SizeTable(kind.sizes, body?.dimensions ?? 3);
    this.fragments = droplet?.breakup && new SizeTable(droplet.breakup.fragments, 3);
    this.actsOnGas = droplet !== undefined || (body !== undefined && !body.isTarget);
    this.initialValues = this.findInitialValues();
  }

  get rows(): ReactiveRows | undefined {
    return this.solid?.rows;
  }

  /** The values of a new particle, whose diameter (m) is given if it is a droplet or varies. */
  make(diameter?: number): number[] {
    const values = [...this.initialValues];
    const { indices } = this.layout;
    const { droplet, body } = this.kind;
    if (droplet) {
      const { density } = droplet.liquid;
      const mass = (density * Math.PI * diameter! ** 3) / 6;
      const radius = Math.cbrt((0.75 * mass) / (Math.PI * density));
      values[indices.mass] = mass;
      values[indices.radius] = radius;
      values[indices.area] = 4 * Math.PI * radius ** 2;
    }
    if (!body) return values;
    const scale = diameter === undefined ? 1 : diameter / (2 * body.radius);
    values[indices.radius] = scale * body.radius;
    values[indices.area] = scale ** (body.dimensions - 1) * body.area;
    values[indices.mass] = scale ** body.dimensions * body.mass;
    for (const row of indices.rows.slice(this.rows?.volumes, this.rows?.owed)) values[row] *= scale ** body.dimensions;
    return values;
  }

  private findInitialValues(): number[] {
    const { model, workspace } = this.gas;
    const { droplet, body } = this.kind;
    const { indices, names } = this.layout;
    const nodes = body?.solid && workspace.prepare(() => createNodes(workspace.arena, body.solid!));
    const skin = body && model.surfaces[body.surface].initialTemperature;
    const values = names.map(() => 0);
    values[indices.temperature] = droplet?.temperature ?? skin ?? nodes?.initialFaces[0] ?? model.atmosphere.temperature;
    if (body) {
      values[indices.backTemperature] = nodes?.initialFaces[1] ?? values[indices.temperature];
      values[indices.lit] = Infinity;
    }
    if (this.rows) values.splice(indices.rows[0], this.rows.count, ...this.rows.initialValues(nodes!));
    return values;
  }
}
