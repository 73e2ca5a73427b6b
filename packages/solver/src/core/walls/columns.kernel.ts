// What is kept for each wall face. A model declares its own columns in its own folder.
import type { Surface } from '@firemesh/case';
import { elementAt, type Field, IN_MESH, type IndexField, type Layout, OWN, type Place, type Site } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import { ambientRadiation } from '../gas/ambient.ts';
import type { Declarations } from '../gas/declarations.ts';
import type { Gas } from '../gas/gas.ts';
import type { WallTerms } from './wall-terms.ts';

/** s: the time of ignition of a wall that has not ignited. */
export const NOT_IGNITED = 1e30;

/** The columns that any list of boundary elements begins with: each has a cell, a normal (`axis` and `outward`) and an area. */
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

  constructor(layout: Layout) {
    this.layout = layout;
    this.cell = layout.indices();
    this.axis = layout.indices();
    this.face = layout.indices();
    this.outward = layout.field(layout.real, { resource: 'sides' });
    this.areaPerVolume = layout.field(layout.real, { resource: 'sides' });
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

function scheduleColumns({ model: { vents, surfaces, gases }, walls }: Declarations): ScheduleColumns | undefined {
  const isTimed = (surface: Surface): boolean => (surface.spread ?? surface.ignition ?? surface.burnDuration) !== undefined;
  if (!vents.some(({ spread }) => spread) && !surfaces.some(isTimed)) return undefined;
  const ignites = surfaces.some(({ ignition }) => ignition);
  return {
    delay: walls.field('walls.delay', { element: 'f64' }),
    ignitionTime: walls.field('walls.ignitionTime', { element: 'f64', saved: ignites, isCarried: true, initial: () => NOT_IGNITED }),
    thermal: walls.field('walls.ownThermal'),
    rate: walls.field('walls.ownRate'),
    amounts: walls.fields('walls.ownAmount', gases.tracked.length),
  };
}

/** Of flows that vary over their surfaces. */
export interface InflowColumns {
  /** The factor of the surface's profile, and that factor as it stands at the moment, with eddies or noise. */
  readonly shape: Field;
  readonly factor: Field;
  /** With eddies: the face's centre from the vent's lowest corner (m), and the velocity that they give it (m/s). */
  readonly centre: readonly Field[];
  readonly gust: readonly Field[];
}

function inflowColumns({ model: { surfaces, vents }, walls }: Declarations): InflowColumns | undefined {
  const components = vents.some(({ inflow }) => inflow?.eddies) ? AXES.length : 0;
  if (components === 0 && !surfaces.some(({ profile }) => profile)) return undefined;
  return {
    shape: walls.field('walls.profile'),
    factor: walls.field('walls.flowFactor'),
    centre: walls.fields('walls.centre', components),
    gust: walls.fields('walls.gust', components),
  };
}

export class WallColumns extends SideColumns {
  /** The true area of the vent or the obstruction's face over its area on the grid, and the inverse of the latter (1/m2). */
  readonly areaRatio: Field;
  readonly inverseArea: Field;
  /** 1 where the face's velocity is this wall's; 0 on a thin wall, whose flow enters as a source in the cell instead. */
  readonly ownsFace: Field;
  /** K, of the surface and of the gas that it exchanges heat with. */
  readonly temperature: Field;
  readonly gasTemperature: Field;
  /** W/(m2 K) */
  readonly heatTransferCoefficient: Field;
  /** W/m2 from the gas into the wall. */
  readonly convectiveFlux: Field;
  /** W/m2 that falls on the wall from the radiation field, before its emissivity; EXTERNAL_FLUX is not in it. */
  readonly incidentRadiation: Field;
  /** What the wall's shear and inflow take from the tangential velocity of its cell (1/s). */
  readonly drag: Field;
  /** Drag times the wall's own velocity along each axis (m/s2). */
  readonly pull: readonly Field[];
  /** Into the gas: m/s, W/m2 of sensible enthalpy, and kg/(m2 s) of each tracked species. */
  readonly inflowVelocity: Field;
  readonly enthalpyFlux: Field;
  readonly massFluxes: readonly Field[];
  /** Only in a case that has such walls. `lump` is the number of the lump of an obstruction that the wall lies on, or -1. */
  readonly schedule?: ScheduleColumns;
  readonly inflow?: InflowColumns;
  readonly lump?: IndexField;
  /** What the models change in the fluxes. */
  readonly terms: WallTerms[] = [];

  constructor(declare: Declarations) {
    const { model, walls } = declare;
    super(walls.layout);
    const ambient = (): number => model.atmosphere.temperature;
    // These are found anew after a change of geometry.
    const renewed = { saved: true, isCarried: false };
    this.areaRatio = walls.field('walls.areaRatio');
    this.inverseArea = walls.field('walls.inverseArea');
    this.ownsFace = walls.field('walls.ownsFace');
    this.temperature = walls.field('walls.temperature', { saved: true, initial: ambient });
    this.gasTemperature = walls.field('walls.gasTemperature', { ...renewed, initial: ambient });
    this.heatTransferCoefficient = walls.field('walls.heatTransferCoefficient', { saved: true });
    this.convectiveFlux = walls.field('walls.convectiveFlux', renewed);
    this.incidentRadiation = walls.field('walls.incidentRadiation', { saved: true, initial: () => ambientRadiation(model) });
    this.drag = walls.field('walls.drag', renewed);
    this.pull = walls.fields('walls.pull', [...'xyz'], renewed);
    this.inflowVelocity = walls.field('walls.inflowVelocity', { saved: true });
    this.enthalpyFlux = walls.field('walls.enthalpyFlux', renewed);
    this.massFluxes = walls.fields('walls.massFlux', model.gases.tracked.length, renewed);
    this.schedule = scheduleColumns(declare);
    this.inflow = inflowColumns(declare);
    this.lump = model.obstructions.some(({ burnsAway }) => burnsAway) ? walls.layout.indices() : undefined;
  }
}

export const wallColumns = (declare: Declarations): WallColumns => new WallColumns(declare);

/** The emissivity of a wall, given that of its surface. */
export const emissivityOf = ({ terms }: WallColumns, item: Place, ofSurface: number): number =>
  ofSurface + sum(terms.map((each) => each.emissivityShift?.(item) ?? 0));

/** K: that of a black body that radiates as the wall does. */
export const radiantTemperature = ({ temperature, terms }: WallColumns, item: Place): number =>
  temperature.get(item) + sum(terms.map((each) => each.radiantShift?.(item) ?? 0));

/** kg/(m2 s) of all the fuels that a wall gives off. */
export const fuelFlux = ({ model }: Gas, { massFluxes }: WallColumns, item: Place): number =>
  sum(massFluxes.map((column, species) => (model.combustion?.fuelHeats[species] ? column.get(item) : 0)));

/** One of three values, by the face's axis. */
export const byAxis = ({ axis }: SideColumns, item: Place, values: readonly number[]): number =>
  axis.get(item) === 0 ? values[0] : axis.get(item) === 1 ? values[1] : values[2];

/** The place of a listed face in the velocity fields: use it with the x component. A cell's lower face may be another thread's. */
export const faceOf = (columns: SideColumns, item: Place, site: Site): Site => elementAt(site, columns.face.get(item), IN_MESH);

/** The same for a face on the side of the mesh, which belongs to the thread of its cell. */
export const outerFaceOf = (columns: SideColumns, item: Place, site: Site): Site => elementAt(site, columns.face.get(item), OWN);

export const product = (factors: readonly number[]): number => factors.reduce((all, factor) => all * factor, 1);
