import type { Foliage, Surface } from '@firemesh/case';
import type { Field, IndexField } from '@firemesh/engine';
import type { RealType } from '@firemesh/kernel';
import type { Declarations } from '../../core/gas/declarations.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import type { WettingColumns } from '../transfers/fields.ts';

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
}

/** With the first area of its blades over the ground's. */
export function foliageOf({ thermal }: Surface): (Foliage & { readonly area: number }) | undefined {
  if (thermal.kind !== 'conduction' || !thermal.reactive?.foliage) return undefined;
  return { ...thermal.reactive.foliage, area: thermal.reactive.foliage.areaPerVolume * thermal.layers[0].thickness };
}

/** For the solids whose back lies on several finer walls. */
export interface BlendColumns {
  /** W/m2 that this wall takes by convection, as its coefficient was last renewed. */
  readonly uptake: Field;
  /** The means of that and of the temperature (K) over the walls behind it, and the share of its back that they cover. */
  readonly backUptake: Field;
  readonly backSurfaceTemperature: Field;
  readonly backShare: Field;
}

export interface SolidColumns {
  /** Of a conducting wall's back: its temperature, and what it is exposed to. A negative coefficient stands for the void. */
  readonly backTemperature: Field;
  readonly backGasTemperature: Field;
  readonly backRadiation: Field;
  readonly backCoefficient: Field;
  readonly backEmissivity: Field;
  /** All radiation that falls on a wall (W/m2), and its emissivity, for the solid whose back it is. They are renewed before each use. */
  readonly irradiation: Field;
  readonly emissivity: Field;
  /** Only in a case that has such walls. */
  readonly blend?: BlendColumns;
  readonly reactive?: ReactiveColumns;
  /** For rates that are scaled from cone tests: the smoothed flux (W/m2), its integral since ignition, and the factor on the flow. */
  readonly scaling?: Readonly<Record<'flux' | 'energy' | 'factor', Field>>;
  /** Of a wall that draws on a lump: its row in the sums of the draws, and its area on the grid (m2). */
  readonly drawing?: { readonly row: IndexField; readonly gridArea: Field };
}

function reactiveColumns({ model: { surfaces, gases }, walls }: Declarations): ReactiveColumns | undefined {
  if (!surfaces.some(({ thermal, burnAway }) => burnAway ?? (thermal.kind === 'conduction' && thermal.reactive))) return undefined;
  const saved = (name: string): Field => walls.field(`walls.solid.${name}`, { saved: true });
  return {
    gases: walls.fields('walls.solid.gas', gases.tracked.length, { saved: true }),
    exitTemperature: saved('exitTemperature'),
    fuelShift: saved('fuelShift'),
    emissivityShift: saved('emissivityShift'),
    foliage: surfaces.some(foliageOf) ? { areaShift: saved('areaShift'), radiantShift: saved('radiantShift') } : undefined,
    spent: saved('spent'),
    lost: walls.field('solids.lost'),
    exhausted: walls.field('walls.solid.exhausted', { saved: 'optional' }),
    speed: walls.field('solids.speed'),
    pressure: walls.field('solids.pressure'),
    oxygen: walls.field('solids.oxygen'),
    fractions: walls.fields('solids.fraction', gases.tracked.length),
  };
}

/** Undefined in a case in which no wall conducts or burns away. */
export function solidColumns(declare: Declarations): SolidColumns | undefined {
  const {
    model: { surfaces, obstructions },
    walls,
    hasRefinedSeams,
  } = declare;
  if (!surfaces.some(({ thermal, burnAway }) => burnAway ?? thermal.kind === 'conduction')) return undefined;
  const plain = (name: string): Field => walls.field(`solids.${name}`);
  const scaled = (name: string, element?: RealType): Field => walls.field(`walls.solid.${name}`, { saved: true, element });
  // These are found anew after a change of geometry.
  const renewed = (name: string): Field => walls.field(`walls.${name}`, { saved: true, isCarried: false });
  return {
    backTemperature: walls.field('walls.backTemperature', { saved: true }),
    backGasTemperature: renewed('backGasTemperature'),
    backRadiation: renewed('backRadiation'),
    backCoefficient: renewed('backCoefficient'),
    backEmissivity: plain('backEmissivity'),
    irradiation: plain('irradiation'),
    emissivity: plain('emissivity'),
    blend: hasRefinedSeams
      ? {
          uptake: plain('uptake'),
          backUptake: plain('backUptake'),
          backSurfaceTemperature: plain('backSurfaceTemperature'),
          backShare: plain('backShare'),
        }
      : undefined,
    reactive: reactiveColumns(declare),
    scaling: surfaces.some(({ scaling }) => scaling)
      ? { flux: scaled('flux'), energy: scaled('energy', 'f64'), factor: scaled('factor') }
      : undefined,
    drawing: obstructions.some(({ burnsAway }) => burnsAway)
      ? { row: walls.layout.indices(), gridArea: walls.field('solids.gridArea', { element: 'f64' }) }
      : undefined,
  };
}

/** All the columns that the kernels of solids use: the core's, their own, and those of films. */
export interface ConductionColumns {
  readonly walls: WallColumns;
  readonly solids: SolidColumns;
  readonly wetting?: WettingColumns;
}
