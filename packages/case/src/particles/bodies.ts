// A PART with a SURF_ID (FDS User's Guide, "Solid Particles").
import { SURF } from '../groups/surfaces.ts';
import type { Axis, Body, Conduction, Drag, Vector } from '../model/index.ts';
import { type Context, vectorOf } from '../reading/index.ts';
import { radiusFromRatio, type SurfaceEntry } from '../surfaces/surface-entry.ts';
import { kelvin } from '../units.ts';
import type { KindEntry } from './droplets.ts';

const LAWS = { SPHERE: 'sphere', CYLINDER: 'cylinder', DISK: 'disk' } as const;
const DIMENSIONS = { CARTESIAN: 1, CYLINDRICAL: 2, 'INNER CYLINDRICAL': 2, SPHERICAL: 3 } as const;

/** What a SURF may have for a wall, and not for a particle. */
const OF_WALLS = ['VEL', 'VOLUME_FLOW', 'MASS_FLUX_TOTAL', 'REFERENCE_HEAT_FLUX', 'SPREAD_RATE', 'HEAT_OF_VAPORIZATION'] as const;

const isPacked = ({ values: { DRAG_LAW } }: KindEntry): boolean => DRAG_LAW === 'SCREEN' || DRAG_LAW === 'POROUS MEDIA';

/** A screen or a porous block is made of cylinders of 1 m. */
function measure(entry: KindEntry, surface: SurfaceEntry): Pick<Body, 'dimensions' | 'radius' | 'area' | 'diameter'> | undefined {
  const { GEOMETRY, RADIUS, THICKNESS, INNER_RADIUS, WIDTH = 0, LENGTH = 0, ID } = surface.values;
  const dimensions = DIMENSIONS[GEOMETRY];
  const length = isPacked(entry) ? 1 : LENGTH;
  const layered = THICKNESS.reduce((sum: number, thickness) => sum + (thickness ?? 0), dimensions > 1 ? INNER_RADIUS : 0);
  const radius = RADIUS ?? (layered || (radiusFromRatio(surface) ?? 0));
  const area = [2 * length * WIDTH, 2 * Math.PI * radius * length, 4 * Math.PI * radius ** 2][dimensions - 1];
  if (isPacked(entry) && dimensions !== 2) return entry.error('SURF_ID', `the wires of '${ID}' need GEOMETRY='CYLINDRICAL'`);
  if (area > 0) return { dimensions, radius, area, diameter: dimensions > 1 ? 2 * radius : Math.sqrt(area / 2) };
  const needs = ['LENGTH and WIDTH', 'LENGTH, and RADIUS or THICKNESS', 'RADIUS or THICKNESS'][dimensions - 1];
  return entry.error('SURF_ID', `a particle needs the size of its surface '${ID}'`, `Give ${needs} on the &SURF.`);
}

/** kg for each square metre of the front, of all the materials or of one. */
function surfaceDensity({ layers }: Conduction, { dimensions, radius }: Pick<Body, 'dimensions' | 'radius'>, material?: string): number {
  let outer = radius;
  return layers.reduce((total, { thickness, constituents }) => {
    const volume = (outer ** dimensions - Math.max(outer - thickness, 0) ** dimensions) / (dimensions * radius ** (dimensions - 1));
    outer -= thickness;
    return total + volume * constituents.reduce((sum, { id, density }) => sum + ((material ?? id) === id ? density : 0), 0);
  }, 0);
}

function unitVector(entry: KindEntry): Vector | undefined {
  const { ORIENTATION = [0, 0, 0] } = entry.values;
  const length = Math.hypot(...ORIENTATION);
  return length > 0 ? vectorOf((axis) => ORIENTATION[axis] / length) : undefined;
}

function readPacking(entry: KindEntry, radius: number): Body['packing'] {
  const { DRAG_LAW, FREE_AREA_FRACTION: free, POROUS_VOLUME_FRACTION: filled, PERMEABILITY, DRAG_COEFFICIENT } = entry.values;
  if (DRAG_LAW === 'POROUS MEDIA') {
    if (filled && PERMEABILITY && DRAG_COEFFICIENT.filter((each) => each !== undefined).length === 3)
      return { count: filled / (Math.PI * radius ** 2) };
    return entry.error('DRAG_LAW', 'porous media need POROUS_VOLUME_FRACTION, and three each of PERMEABILITY and DRAG_COEFFICIENT');
  }
  const sizes = unitVector(entry)?.map(Math.abs);
  if (!free || !sizes) return entry.error('DRAG_LAW', 'a screen needs FREE_AREA_FRACTION, and its normal as ORIENTATION');
  return { count: (1 - free) / (2 * radius), normal: sizes.indexOf(Math.max(...sizes)) as Axis };
}

export function readBody(entry: KindEntry, { input, surfaces }: Context): Body | undefined {
  const { values } = entry;
  const ids = surfaces.map(({ id }) => id);
  const surface = entry.lookUp('SURF_ID', values.SURF_ID!, 'SURF', ids);
  const record = input.all(SURF).find(({ values: { ID } }) => ID === values.SURF_ID);
  if (surface === undefined) return undefined;
  if (!record) return entry.error('SURF_ID', `a particle needs a size, which '${values.SURF_ID}' lacks`, 'Give it a &SURF of its own.');
  for (const name of record.given(...OF_WALLS)) if (record.values[name]) record.error(name, `a particle's surface cannot have ${name}`);
  const size = record.sound ? measure(entry, record) : undefined;
  if (!size) return undefined;
  const { thermal } = surfaces[surface];
  // Both faces of a plate are fronts, so nothing crosses its middle.
  const own = thermal.kind !== 'conduction' ? undefined : values.TARGET_ONLY ? thermal : { ...thermal, backing: 'insulated' as const };
  const start = kelvin(values.INITIAL_TEMPERATURE);
  const solid = own && start ? { ...own, initialProfile: { arguments: [0], values: [start] } } : own;
  for (const name of solid ? [] : entry.given('INITIAL_TEMPERATURE', 'EMBER_PARTICLE'))
    entry.warning(name, `${name} has no effect, since the surface '${values.SURF_ID}' has no MATL_ID`);
  const [density, moisture] = [undefined, 'MOISTURE'].map((material) => (solid ? surfaceDensity(solid, size, material) : 0));
  const { EMBER_DENSITY_THRESHOLD, EMBER_VELOCITY_THRESHOLD: speed, TRACK_EMBERS: isTracked } = values;
  return {
    ...{ surface, solid, ...size },
    mass: size.area * density,
    dryShare: density ? 1 - moisture / density : 1,
    shapeFactor: values.SHAPE_FACTOR,
    orientation: isPacked(entry) ? undefined : unitVector(entry),
    isTarget: values.TARGET_ONLY,
    packing: isPacked(entry) ? readPacking(entry, size.radius) : undefined,
    ember: values.EMBER_PARTICLE && solid ? { density: EMBER_DENSITY_THRESHOLD, speed, isTracked } : undefined,
  };
}

/** Screens follow Bartzanas and others (2002): K = 3.44e-9 f^1.6 m2 and Y = 0.043 f^2.13, over the thickness of a wire. */
export function readDrag(entry: KindEntry, body?: Body): Drag {
  const { DRAG_LAW, DRAG_COEFFICIENT, PERMEABILITY, FREE_AREA_FRACTION: free = 1 } = entry.values;
  if (DRAG_LAW !== 'SCREEN' && DRAG_LAW !== 'POROUS MEDIA')
    return DRAG_COEFFICIENT[0] === undefined ? { law: LAWS[DRAG_LAW] } : { law: 'constant', coefficient: DRAG_COEFFICIENT[0] };
  if (!entry.has('SURF_ID')) entry.error('DRAG_LAW', `DRAG_LAW='${DRAG_LAW}' needs a SURF_ID`);
  if (!body?.packing) return { law: 'sphere' };
  const isScreen = DRAG_LAW === 'SCREEN';
  const volume = (isScreen ? 2 * body.radius : 1) / body.packing.count;
  const permeability = (axis: Axis): number => (isScreen ? 3.44e-9 * free ** 1.6 : PERMEABILITY![axis]);
  return {
    law: 'porous',
    viscous: vectorOf((axis) => volume / permeability(axis)),
    inertial: vectorOf((axis) => (volume * (isScreen ? 0.043 * free ** 2.13 : DRAG_COEFFICIENT[axis]!)) / Math.sqrt(permeability(axis))),
  };
}
