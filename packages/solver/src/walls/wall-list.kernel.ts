// The wall faces of a mesh, as columns sorted by group and then by plane.
import type { Surface, Switch } from '@firemesh/case';
import type { Piece } from '@firemesh/grid';
import { integers, lanes, loop, sum } from '@firemesh/kernel';
import { type DepositColumns, depositColumns } from '../aerosols/columns.ts';
import { type Block, type Field, type IndexField, Layout, type Place, type Site, siteAt } from '../fields.kernel.ts';
import type { Gas, Slab } from '../gas.ts';
import { type InflowColumns, inflowColumns } from '../inflow/columns.ts';
import type { PlaneList } from '../lists.ts';
import { type ReactiveColumns, reactiveColumns } from '../solids/columns.ts';
import { type WettingColumns, wettingColumns } from '../transfers/fields.ts';

/** W/(m2 K4) */
export const STEFAN_BOLTZMANN = 5.670373e-8;

/** The walls of one mesh that share a surface and come into being together. */
export interface WallGroup {
  readonly surface: number;
  readonly switch?: Switch;
  /** s: when they came to face the gas, if not at the start. */
  readonly exposedAt?: number;
  /** For open boundaries: the temperature of the gas that enters (K), if not ambient. */
  readonly exteriorTemperature?: number;
  /** The one vent that they all lie on, if it adds something to their flow. */
  readonly vent?: number;
  /** The node of the ducts that they are the outlet of. */
  readonly node?: number;
  /** Whether a spreading fire reaches its walls one by one. */
  readonly spreads: boolean;
  readonly first: number;
  readonly end: number;
  /** The address of the group's first wall in each plane, and of its end: planes + 1 integers. */
  readonly starts: number;
  /** For a conducting surface: the address of f64 temperatures (K). Node n of wall w is element n * (end - first) + w - first. */
  readonly nodes: number;
}

/** The walls of one group within one of a thread's pieces. */
export interface Part {
  readonly piece: Piece;
  readonly group: WallGroup;
  readonly surface: Surface;
  readonly list: PlaneList;
}

/** The element at `count` is no wall: it has no drag, and stands for the ambient void. */
export interface WallList extends Block {
  readonly count: number;
  readonly groups: readonly WallGroup[];
}

/** The columns that any list of cell faces begins with. */
export class SideColumns {
  readonly cell: IndexField;
  readonly axis: IndexField;
  /** The element of the face's velocity, counted from the start of the x component. */
  readonly face: IndexField;
  /** +1 if the face is the cell's upper one, -1 if the lower. FDS's IOR is -outward * (axis + 1). */
  readonly outward: Field;
  /** The face's area over the cell's volume (1/m). */
  readonly areaPerVolume: Field;
  protected readonly layout: Layout;

  constructor(gas: Gas) {
    this.layout = new Layout(gas.real);
    [this.cell, this.axis, this.face] = [this.layout.indices(), this.layout.indices(), this.layout.indices()];
    [this.outward, this.areaPerVolume] = this.layout.fields(2);
  }

  /** For each element, over all columns. */
  get bytes(): number {
    return this.layout.bytes;
  }
}

/** Of walls that keep their own time: see `scheduleKernel`. */
export interface ScheduleColumns {
  /** s that a spreading fire takes to arrive, and the time at which the wall's temperature lit it. */
  readonly delay: Field;
  readonly ignitionTime: Field;
  /** The wall's own `SurfaceValues`. */
  readonly thermal: Field;
  readonly rate: Field;
  readonly amounts: readonly Field[];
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

export class WallColumns extends SideColumns {
  /** The true area of the vent or the obstruction's face over its area on the grid, and the inverse of the latter (1/m2). */
  readonly areaRatio = this.layout.field();
  readonly inverseArea = this.layout.field();
  /** 1 where the face's velocity is this wall's; 0 on a thin wall, whose flow enters as a source in the cell instead. */
  readonly ownsFace = this.layout.field();
  /** K, of the surface and of the gas that it exchanges heat with. */
  readonly temperature = this.layout.field();
  readonly gasTemperature = this.layout.field();
  /** W/(m2 K) */
  readonly heatTransferCoefficient = this.layout.field();
  /** W/m2 from the gas into the wall. */
  readonly convectiveFlux = this.layout.field();
  /** W/m2 that falls on the wall from the radiation field, before its emissivity; EXTERNAL_FLUX is not in it. */
  readonly incidentRadiation = this.layout.field();
  /** The same with EXTERNAL_FLUX, and the emissivity, for the solid whose back this wall is. They are renewed before each use. */
  readonly irradiation = this.layout.field();
  readonly emissivity = this.layout.field();
  /** What the wall's shear and inflow take from the tangential velocity of its cell (1/s). */
  readonly drag = this.layout.field();
  /** Drag times the wall's own velocity along each axis (m/s2). */
  readonly pull = this.layout.fields(3);
  /** Into the gas: m/s, W/m2 of sensible enthalpy, and kg/(m2 s) of each tracked species. */
  readonly inflowVelocity = this.layout.field();
  readonly enthalpyFlux = this.layout.field();
  readonly massFluxes: readonly Field[];
  /** Of a conducting wall's back: its temperature, and what it is exposed to. A negative coefficient stands for the void. */
  readonly backTemperature = this.layout.field();
  readonly backGasTemperature = this.layout.field();
  readonly backRadiation = this.layout.field();
  readonly backCoefficient = this.layout.field();
  readonly backEmissivity = this.layout.field();
  /** Only in a case that has such walls. */
  readonly schedule?: ScheduleColumns;
  readonly blend?: BlendColumns;
  readonly inflow?: InflowColumns;
  readonly reactive?: ReactiveColumns;
  /** For rates that are scaled from cone tests: the smoothed flux (W/m2), its integral since ignition, and the factor on the flow. */
  readonly scaling?: Readonly<Record<'flux' | 'energy' | 'factor', Field>>;
  /** By aerosol. */
  readonly deposits: readonly DepositColumns[];
  readonly wetting?: WettingColumns;
  /** Those of the last four that last from step to step, by name. */
  readonly keptOfSolids: readonly (readonly [string, Field])[];

  constructor(gas: Gas) {
    super(gas);
    this.massFluxes = this.layout.fields(gas.mixture.count);
    this.inflow = inflowColumns(gas.model, this.layout);
    const { surfaces, vents } = gas.model;
    if (gas.workspace.domain.meshes.some(({ contacts }) => contacts.some(({ sameSize }) => !sameSize))) {
      const [uptake, backUptake, backSurfaceTemperature, backShare] = this.layout.fields(4);
      this.blend = { uptake, backUptake, backSurfaceTemperature, backShare };
    }
    this.reactive = reactiveColumns(gas.model, this.layout);
    if (surfaces.some(({ scaling }) => scaling)) {
      this.scaling = { flux: this.layout.field(), energy: this.layout.field('f64'), factor: this.layout.field() };
    }
    this.deposits = depositColumns(gas.model, this.layout);
    this.wetting = wettingColumns(gas.model, this.layout);
    this.keptOfSolids = [
      ...Object.entries({ ...this.reactive?.kept, ...this.scaling, ...this.wetting?.kept }),
      ...this.deposits.flatMap(
        ({ mass, rates }, kind) =>
          [
            [`deposit.${kind}`, mass],
            [`deposition.${kind}`, rates[0]],
          ] as const,
      ),
    ];
    if (vents.some(({ spread }) => spread) || surfaces.some((each) => (each.spread ?? each.ignition ?? each.burnDuration) !== undefined)) {
      const [thermal, rate, ...amounts] = this.layout.fields(2 + gas.mixture.count);
      this.schedule = { delay: this.layout.field('f64'), ignitionTime: this.layout.field('f64'), thermal, rate, amounts };
    }
  }
}

/** The emissivity of a wall, given that of its surface. */
export const emissivityOf = ({ reactive }: WallColumns, item: Place, ofSurface: number): number =>
  ofSurface + (reactive?.emissivityShift.get(item) ?? 0);

/** K: that of a black body that radiates as the wall does. */
export const radiantTemperature = ({ temperature, reactive }: WallColumns, item: Place): number =>
  temperature.get(item) + (reactive?.foliage?.radiantShift.get(item) ?? 0);

/** The area of the blades of a wall's vegetation over its own, given the first. It never quite vanishes. */
export const bladeArea = ({ reactive }: WallColumns, item: Place, first: number): number =>
  Math.max(first + reactive!.foliage!.areaShift.get(item), 1e-6 * first);

/** kg/(m2 s) of all the fuels that a wall gives off. */
export const fuelFlux = ({ model }: Gas, { massFluxes }: WallColumns, item: Place): number =>
  sum(massFluxes.map((column, species) => (model.combustion?.fuelHeats[species] ? column.get(item) : 0)));

/** The parameters that a kernel over a list takes first: its base, its pitch and the address of its starts. */
export const LIST_PARAMETERS = ['integer', 'integer', 'integer'] as const;

/** Runs the body on the items of one plane. Their cells all lie in that plane, so no other thread writes to them. */
export function forItems(
  { shape, base }: Slab,
  list: Block,
  starts: number,
  plane: number,
  cells: IndexField,
  body: (item: Place, site: Site) => void,
): void {
  lanes(integers(starts).get(plane), integers(starts).get(plane + 1), (index) => {
    const item = { ...list, index };
    body(item, siteAt(shape, base, cells.get(item), plane));
  });
}

/** Runs the body on the items of all the slab's planes. */
export function forSides(slab: Slab, list: Block, starts: number, cells: IndexField, body: (item: Place, site: Site) => void): void {
  loop(slab.first, slab.end, (plane) => forItems(slab, list, starts, plane, cells, body));
}

/** The place of a listed face in the velocity fields: use it with the x component. */
export const faceOf = (columns: SideColumns, item: Place, site: Site): Place => ({ ...site, index: columns.face.get(item) });
