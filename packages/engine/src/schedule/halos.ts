import type { Field } from '../fields/field.kernel.ts';
import type { Level } from '../fields/level.ts';
import { copiesOf } from '../fields/registry.ts';
import type { FieldStore } from '../fields/store.ts';
import { type CommunicationPlan, Exchange, type HaloArray } from '../messages/exchange.ts';
import type { Reducer } from '../messages/gathering.ts';

/** The communication plans that fill ghosts with the present geometry. */
export interface HaloPlans {
  readonly cells: CommunicationPlan;
  /** To the second layer of ghost cells, for the fields that are not shallow. */
  readonly deepCells?: CommunicationPlan;
  /** By the axis that the faces are normal to; none along an axis that the meshes lack. */
  readonly faces: readonly (CommunicationPlan | undefined)[];
  /** Each changes the ghosts of one declared field further after each exchange. Each thread runs it for its own planes. */
  readonly patches?: readonly { readonly field: Field; run(level: Level): void }[];
}

/** The rounds of the schedules for one geometry. All threads of all ranks make the same calls. */
export class Halos {
  /** The fields with halos, each level apart, and those of them that are patched. */
  readonly resources: readonly string[];
  readonly patched: readonly string[];
  private readonly store: FieldStore;
  private readonly plans: HaloPlans;
  private readonly fields: readonly Field[];
  private readonly shallow: readonly string[];
  private readonly exchanges = new Map<string, { readonly result: Exchange; release(): void }>();
  /** Tells apart the halos of passes. */
  private readonly numbers = new Map<unknown, number>();

  constructor(store: FieldStore, plans: HaloPlans) {
    this.store = store;
    this.plans = plans;
    this.fields = store.registry.inUse.flatMap(({ hasHalo, components }) =>
      hasHalo ? components.flatMap(({ field }) => copiesOf(field)) : [],
    );
    this.shallow = store.registry.inUse.flatMap(({ name, isShallow }) => (isShallow ? name : []));
    this.resources = [...new Set(this.fields.map(({ resource }) => resource))];
    this.patched = (plans.patches ?? []).flatMap(({ field }) => copiesOf(field).map(({ resource }) => resource));
  }

  /** One message to each rank carries the ghosts of the fields, the other halos and the shares of the reducers. */
  exchangeOf(resources: readonly string[], others: readonly (() => readonly HaloArray[])[], reducers: readonly Reducer[]): Exchange {
    const { store, plans, exchanges, numbers } = this;
    for (const halos of others) if (!numbers.has(halos)) numbers.set(halos, numbers.size);
    const key = JSON.stringify([resources, others.map((halos) => numbers.get(halos)), reducers.map(({ resource }) => resource)]);
    if (!exchanges.has(key)) {
      const allCells = [...plans.cells, ...(plans.deepCells ?? [])];
      const ghosts = this.fields.flatMap((field): HaloArray[] => {
        const cells = this.shallow.includes(field.origin.resource) ? plans.cells : allCells;
        const communication = field.origin.normal === undefined ? cells : plans.faces[field.origin.normal];
        if (!communication || !resources.includes(field.resource)) return [];
        return [{ communication, element: field.element, source: (mesh) => field.address(store.block(mesh)) }];
      });
      const all = [...ghosts, ...others.flatMap((halos) => halos())];
      exchanges.set(
        key,
        store.workspace.scoped(() => new Exchange(store.workspace, all, reducers)),
      );
    }
    return exchanges.get(key)!.result;
  }

  patch(resources: readonly string[]): void {
    for (const { field, run } of this.plans.patches ?? []) {
      copiesOf(field).forEach(({ resource }, level) => resources.includes(resource) && run(level as Level));
    }
  }

  release(): void {
    for (const { release } of this.exchanges.values()) release();
  }
}
