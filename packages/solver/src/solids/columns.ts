import type { Case, Foliage, Surface } from '@firemesh/case';
import type { Field, IndexField, Layout } from '../fields.kernel.ts';

/** What passes between the gas and a solid that reacts or burns away. */
export interface ReactiveColumns {
  /** kg/(m2 s) of each tracked species that it gives off, and their temperature (K). */
  readonly gases: readonly Field[];
  readonly exitTemperature: Field;
  /** kg of its own that it loses for each kg of fuel that the gas gets, less 1. */
  readonly fuelShift: Field;
  /** The emissivity of its front less that of its surface. */
  readonly emissivityShift: Field;
  /** Of vegetation: the area of its blades over the ground's, less its first; and its radiant temperature less its mean one (K). */
  readonly foliage?: Readonly<Record<'areaShift' | 'radiantShift', Field>>;
  /** The number of the lump that it lies on, or -1. */
  readonly lump: IndexField;
  /** The share of its flow that its lump cannot feed: 1 once that has no fuel left. */
  readonly spent: Field;
  /** Of the last advance: the kg/m2 that became gas, and 1 if nothing is left. */
  readonly lost: Field;
  readonly exhausted: Field;
  /** Of its cell: the speed along the wall (m/s), the pressure (Pa), the volume fraction of oxygen, and each mass fraction. */
  readonly speed: Field;
  readonly pressure: Field;
  readonly oxygen: Field;
  readonly fractions: readonly Field[];
  /** Those that last from step to step, by name. */
  readonly kept: Readonly<Record<string, Field>>;
}

/** With the first area of its blades over the ground's. */
export function foliageOf({ thermal }: Surface): (Foliage & { readonly area: number }) | undefined {
  if (thermal.kind !== 'conduction' || !thermal.reactive?.foliage) return undefined;
  return { ...thermal.reactive.foliage, area: thermal.reactive.foliage.areaPerVolume * thermal.layers[0].thickness };
}

/** Undefined in a case with no such solid. */
export function reactiveColumns({ surfaces, gases: { tracked } }: Case, layout: Layout): ReactiveColumns | undefined {
  if (!surfaces.some(({ thermal, burnAway }) => burnAway ?? (thermal.kind === 'conduction' && thermal.reactive))) return undefined;
  const [gases, fractions] = [layout.fields(tracked.length), layout.fields(tracked.length)];
  const [exitTemperature, emissivityShift, spent, lost, exhausted, speed, pressure, oxygen, fuelShift] = layout.fields(9);
  const foliage = surfaces.some(foliageOf) ? { areaShift: layout.field(), radiantShift: layout.field() } : undefined;
  const lump = layout.indices();
  const kept = {
    ...foliage,
    exitTemperature,
    fuelShift,
    emissivityShift,
    spent,
    exhausted,
    ...Object.fromEntries(gases.map((field, species) => [`gas.${species}`, field])),
  };
  return {
    gases,
    fuelShift,
    exitTemperature,
    emissivityShift,
    foliage,
    lump,
    spent,
    lost,
    exhausted,
    speed,
    pressure,
    oxygen,
    fractions,
    kept,
  };
}
