import type { ParticleKind } from '@firemesh/case';
import type { Kernel } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import { prepareReactive } from '../solids/reactive-solid.ts';
import type { ReactiveRows } from '../solids/rows.ts';
import { createNodes } from '../solids/slab.ts';
import { bodyKernel } from './bodies.kernel.ts';
import { SwarmLayout } from './columns.ts';
import { dropletKernel } from './droplets.kernel.ts';
import { flightKernel } from './flight.kernel.ts';
import { giftKernel, presenceKernel, pushKernel } from './gifts.kernel.ts';
import { SizeTable } from './sizes.ts';

/** What all the particles of one kind have in common: their columns, their kernels, and their state when they are new. */
export class Stock {
  readonly kind: ParticleKind;
  readonly layout: SwarmLayout;
  readonly rows?: ReactiveRows;
  readonly sizes?: SizeTable;
  readonly flight: Kernel;
  /** For those that have mass or a surface. */
  readonly exchange?: Kernel;
  /** For those that act on the gas. */
  readonly giving?: Readonly<Record<'push' | 'presence' | 'gifts', Kernel>>;
  private readonly fresh: readonly number[];

  /** All threads call it together. */
  constructor(gas: Gas, walls: WallColumns, kindIndex: number) {
    const { model, workspace } = gas;
    const kind = (this.kind = model.particles!.kinds[kindIndex]);
    const { droplet, body } = kind;
    const solid = body?.solid && prepareReactive(gas, body.solid);
    const nodes = body?.solid && workspace.prepare(() => createNodes(workspace.arena, body.solid!));
    this.rows = solid?.rows;
    this.layout = new SwarmLayout(model, kind, solid?.rows.count ?? 0);
    this.sizes = kind.sizes && new SizeTable(kind.sizes, body?.dimensions ?? 3);
    const breed = { gas, walls, kind, kindIndex, layout: this.layout };
    this.flight = flightKernel(breed);
    this.exchange = droplet ? dropletKernel(breed) : body && bodyKernel(breed, solid);
    if (droplet ?? (body && !body.isTarget))
      this.giving = { push: pushKernel(breed), presence: presenceKernel(breed), gifts: giftKernel(breed) };

    const { indices, names } = this.layout;
    const fresh = names.map(() => 0);
    const skin = body && model.surfaces[body.surface].initialTemperature;
    fresh[indices.temperature] = droplet?.temperature ?? skin ?? nodes?.initialFaces[0] ?? model.atmosphere.temperature;
    if (body) [fresh[indices.backTemperature], fresh[indices.lit]] = [nodes?.initialFaces[1] ?? fresh[indices.temperature], Infinity];
    if (solid) fresh.splice(indices.rows[0], solid.rows.count, ...solid.rows.initialValues(nodes!));
    this.fresh = fresh;
  }

  /** The values of a new particle, whose diameter (m) is given if it is a droplet or varies. */
  make(diameter?: number): number[] {
    const [values, { indices }, { droplet, body }] = [[...this.fresh], this.layout, this.kind];
    if (droplet) this.resize(values, (droplet.liquid.density * Math.PI * diameter! ** 3) / 6);
    if (!body) return values;
    const scale = diameter === undefined ? 1 : diameter / (2 * body.radius);
    values[indices.radius] = scale * body.radius;
    values[indices.area] = scale ** (body.dimensions - 1) * body.area;
    values[indices.mass] = scale ** body.dimensions * body.mass;
    for (const row of indices.rows.slice(this.rows?.volumes, this.rows?.owed)) values[row] *= scale ** body.dimensions;
    return values;
  }

  private resize(values: number[], mass: number): void {
    const { indices } = this.layout;
    const radius = Math.cbrt((0.75 * mass) / (Math.PI * this.kind.droplet!.liquid.density));
    [values[indices.mass], values[indices.radius], values[indices.area]] = [mass, radius, 4 * Math.PI * radius ** 2];
  }
}
