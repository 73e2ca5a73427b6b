// How a DEVC comes by its reading, from its quantity, place and statistic.
import type { Box, Orientation, RadiationProbe, Sensor, SpatialStatistic, Vector } from '../model/index.ts';
import { AXES, type Context, extent, planeOf } from '../reading/index.ts';
import { DEPTH_QUANTITIES, GAS_QUANTITIES, NETWORK_QUANTITIES, WALL_QUANTITIES } from './catalogue.ts';
import type { Place, Request } from './device-request.ts';
import { networkSensor } from './network.ts';
import { PARTICLE_QUANTITIES } from './particle-catalogue.ts';
import { analyserOf, isOverParticles, riderSensor } from './particles.ts';
import { detectorOf, type Properties } from './properties.ts';
import { integratedUnit } from './quantities.ts';

export interface Surroundings {
  readonly context: Context;
  readonly properties: Properties;
  readonly controlIds: readonly string[];
  /** Sensors add to it. */
  readonly probes: RadiationProbe[];
}

const ON_BOTH = /^(MIN|MAX|MEAN|SUM|M..LOC .)$/;
const ON_WALLS = /^SURFACE /;
/** What belongs to the run and not to a place. */
export const CLOCKS = /^(TIME|TIME STEP|ITERATION|PRESSURE ITERATIONS|RANDOM NUMBER|RAM|CPU TIME|WALL CLOCK TIME.*)$/;
const EVERYTHING = [-Infinity, Infinity] as const;
/** m: a level on a grid line takes the cells above it, as a point does. */
const NUDGE = 1e-5;

/** The first mesh that holds a point. */
const meshAround = ({ meshes }: Context, point: Vector): Box | undefined =>
  meshes.find(({ box }) => AXES.every((axis) => point[axis] >= box.lower[axis] && point[axis] <= box.upper[axis]))?.box;

/** Whether it reads the radiation that falls on a flat target in the gas. */
const isTarget = ({ entry, quantity }: Request): boolean => /^RADIANCE$| GAS$/.test(quantity.name) || entry.has('INIT_ID');

function regionOf({ entry, range }: Request, statistic: SpatialStatistic, box: Box | undefined) {
  if (!box) return entry.error(undefined, `the statistic '${statistic}' needs a region`, "Add XB, or DB='WHOLE DOMAIN'.");
  if (entry.has('QUANTITY_RANGE') && /MIN|MAX|MEAN|CENTROID/.test(statistic)) {
    entry.warning('QUANTITY_RANGE', `QUANTITY_RANGE limits only integrals, so it has no effect on '${statistic}'`, 'Remove it.');
  }
  return { box, statistic, range };
}

function gasSensor(request: Request, { box }: Place): Sensor | undefined {
  const { entry, statistic, quantity } = request;
  if (!statistic) return { kind: 'point' };
  if (statistic === 'INTERPOLATION') return { kind: 'interpolation' };
  if (ON_WALLS.test(statistic)) {
    return entry.error('QUANTITY', `'${statistic}' is for walls, and '${quantity.name}' is a quantity of the gas`, "Use 'AREA INTEGRAL'.");
  }
  const region = regionOf(request, statistic, box);
  return region && { kind: 'region', ...region };
}

function wallSensor(request: Request, { box, position }: Place, { surfaces, domain }: Context): Sensor | undefined {
  const { entry, statistic, quantity } = request;
  const { IOR, SURF_ID } = entry.values;
  const orientation = (IOR || undefined) as Orientation | undefined;
  if (!statistic) {
    if (orientation) return { kind: 'wallPoint', orientation };
    return entry.error('QUANTITY', `'${quantity.name}' is read on a wall, so it needs IOR`, 'Add the way it faces: IOR=3 on a floor.');
  }
  if (statistic === 'INTERPOLATION' || !(ON_BOTH.test(statistic) || ON_WALLS.test(statistic))) {
    const hint = "Use 'SURFACE INTEGRAL', 'MEAN', 'MIN' or 'MAX'.";
    return entry.error('QUANTITY', `'${statistic}' is for the gas, and '${quantity.name}' is a quantity of walls`, hint);
  }
  const surface =
    SURF_ID === undefined
      ? undefined
      : entry.lookUp(
          'SURF_ID',
          SURF_ID,
          'SURF',
          surfaces.map(({ id }) => id),
        );
  if (!box && SURF_ID === undefined) {
    const message = `the statistic '${statistic}' has no region, so it covers no more than a point; FDS reads no wall at all`;
    entry.warning(entry.given('SPATIAL_STATISTIC', 'STATISTICS')[0], message, "Add XB, or DB='WHOLE DOMAIN'.");
  }
  const region = regionOf(request, statistic, box ?? (SURF_ID === undefined ? { lower: position, upper: position } : domain));
  return region && { kind: 'wallRegion', surface, orientation, ...region };
}

function particleSensor(request: Request, statistic: NonNullable<Request['statistic']>, { box }: Place): Sensor | undefined {
  if (statistic === 'INTERPOLATION' || !(ON_BOTH.test(statistic) || ON_WALLS.test(statistic))) {
    return request.entry.error('QUANTITY', `'${statistic}' cannot be taken over particles`, "Use 'MEAN', 'SUM', 'MIN' or 'MAX'.");
  }
  const region = regionOf(request, statistic, box);
  return region && { kind: 'particleRegion', ...region };
}

function specialSensor(request: Request, place: Place, { context, controlIds, probes }: Surroundings): Sensor | undefined {
  const {
    entry,
    quantity: { name, options },
    direction,
  } = request;
  const { CTRL_ID } = entry.values;
  if (name in NETWORK_QUANTITIES) return networkSensor(entry, name, context.network);
  if (CLOCKS.test(name)) return { kind: 'clock' };
  if (name === 'ACTUATED SPRINKLERS') return { kind: 'census', devices: [] };
  if (name === 'OPEN NOZZLES') return { kind: 'pipe', pipe: entry.values.PIPE_INDEX };
  if (name === 'NUMBER OF PARTICLES') return { kind: 'headcount' };
  if (name === 'PDPA') return { kind: 'analyser', ...analyserOf(request, context)! };
  if (name in PARTICLE_QUANTITIES)
    return entry.error('QUANTITY', `'${name}' is read on one particle`, 'Name its &INIT with INIT_ID, or give a SPATIAL_STATISTIC.');
  if (name === 'ASPIRATION') return { kind: 'aspiration', ports: [], bypass: entry.values.BYPASS_FLOWRATE };
  if (name === 'CFL MAX' || name === 'VN MAX') {
    const box = meshAround(context, place.position) ?? { lower: place.position, upper: place.position };
    return { kind: 'region', statistic: 'MAX', box, range: EVERYTHING };
  }
  if (name.endsWith('HRRPUL')) {
    const height = place.position[2] + (place.position[2] + NUDGE < context.domain.upper[2] ? NUDGE : 0);
    return { kind: 'region', statistic: 'AREA INTEGRAL', box: planeOf(context.domain, 2, height), range: EVERYTHING };
  }
  if (name === 'FED') return { kind: 'dose' };
  if (name === 'MAXIMUM VELOCITY ERROR') return { kind: 'wallRegion', statistic: 'MAX', box: context.domain, range: EVERYTHING };
  if (name in DEPTH_QUANTITIES) return wallSensor(request, place, context);
  if (name.startsWith('CONTROL')) {
    if (CTRL_ID === undefined) return entry.error('QUANTITY', `'${name}' needs a control`, 'Add CTRL_ID.');
    const control = entry.lookUp('CTRL_ID', CTRL_ID, 'CTRL', controlIds);
    return control === undefined ? undefined : { kind: 'control', control };
  }
  if (isTarget(request)) {
    if (name.startsWith('ADIABATIC') && options.gauge?.heatTransferCoefficient === undefined) {
      return entry.error('QUANTITY', `'${name}' needs a HEAT_TRANSFER_COEFFICIENT`, 'Give it, and EMISSIVITY, on a &PROP.');
    }
    const degrees = name === 'RADIANCE' ? 0 : request.property.VIEW_ANGLE;
    const view = degrees < 180 ? { viewAngle: (degrees * Math.PI) / 180 } : {};
    return { kind: 'radiationProbe', probe: probes.push({ position: place.position, orientation: direction, ...view }) - 1 };
  }
  if (name === 'PATH OBSCURATION' || name === 'TRANSMISSION' || name === 'FIRE DEPTH') {
    const [from, to] = place.ends ?? [place.position, place.position];
    if (from.some((coordinate, axis) => coordinate !== to[axis])) return { kind: 'beam', from, to };
    return entry.error('XB', `'${name}' needs the two ends of a beam`, 'Give XB=x1,x2,y1,y2,z1,z2.');
  }
  if (place.box && extent(place.box, 2) > 0) return { kind: 'layer', box: place.box };
  return entry.error('XB', `'${name}' needs a vertical line`, 'Give XB from the floor to the ceiling.');
}

/** Undefined after an error. */
export function sensorOf(request: Request, place: Place, surroundings: Surroundings): Sensor | undefined {
  const {
    entry,
    quantity: { name },
    statistic,
    property,
  } = request;
  const { context } = surroundings;
  if (entry.has('SURF_ID') && !(statistic && name in WALL_QUANTITIES)) {
    entry.warning('SURF_ID', 'SURF_ID only limits a statistic over walls, so it has no effect here', 'Remove it.');
  }
  if (property.VIEW_ANGLE < 180 && !isTarget(request)) {
    entry.warning('PROP_ID', `as in FDS, VIEW_ANGLE has no effect on '${name}'`, "It goes with the quantities that end in ' GAS'.");
  }
  if (place.particle !== undefined) return riderSensor(request, place.particle);
  if (entry.has('INIT_ID')) return specialSensor(request, place, surroundings);
  if (statistic && isOverParticles(name, entry.values.PART_ID)) return particleSensor(request, statistic, place);
  if (name in GAS_QUANTITIES) return gasSensor(request, place);
  if (name in WALL_QUANTITIES) return wallSensor(request, place, context);
  if (statistic && name === 'FED')
    entry.warnOfIdle(['SPATIAL_STATISTIC', 'STATISTICS'], "on 'FED', which is read at a point", 'Remove it.');
  else if (statistic) return entry.error('QUANTITY', `'${name}' takes no spatial statistic`, 'Remove the statistic.');
  return detectorOf(name, property, context)?.sensor ?? specialSensor(request, place, surroundings);
}

export function unitOfStatistic(unit: string, statistic: Request['statistic'] = 'MEAN'): string {
  if (/LOC|CENTROID/.test(statistic)) return 'm';
  if (/MEAN/.test(statistic)) return unit;
  const measured = statistic.endsWith('INTEGRAL') ? unit : '';
  if (statistic.startsWith('VOLUME')) return integratedUnit(measured, 'volume');
  if (statistic.startsWith('MASS')) return integratedUnit(measured, 'mass');
  return /AREA|SURFACE/.test(statistic) ? integratedUnit(measured, 'area') : unit;
}
