import type { Device, LineColumn, RadiationProbe, Sensor, Trip } from '../model/index.ts';
import { boundingBox, type Context } from '../reading/index.ts';
import type { DeviceEntry, Place, Request } from './device-request.ts';
import { linkDevices } from './links.ts';
import { type Move, readMoves, turn } from './moves.ts';
import { coordinateColumns, placesOf, riderPlaces, touchesMesh } from './places.ts';
import { detectorOf, type Properties } from './properties.ts';
import { readRequest, readRider } from './requests.ts';
import { sensorOf, type Surroundings } from './sensors.ts';
import { histogramColumnsOf, isLine, statisticsOf, takesPair, temporalOf } from './statistics.ts';
import { DEVC, MOST_POINTS } from './tables.ts';

export interface Devices {
  readonly devices: Device[];
  readonly lineColumns: LineColumn[];
  readonly histogramColumns: LineColumn[];
  readonly radiationProbes: RadiationProbe[];
  /** By the ID of a record with POINTS: the indices of its devices. */
  readonly lines: ReadonlyMap<string, readonly number[]>;
}

export const tripOf = (setpoint: number | undefined, direction: number): Trip | undefined =>
  setpoint === undefined ? undefined : { setpoint, direction: direction < 0 ? -1 : 1 };

/** As in FDS, a detector alarms where its PROP says, and a reader of a control's state follows that state. */
function tripOfDevice({ entry, quantity: { name }, property }: Request, { properties, context }: Surroundings): Trip | undefined {
  const { SETPOINT, TRIP_DIRECTION, PROP_ID } = entry.values;
  if (name === 'CONTROL') {
    if (TRIP_DIRECTION < 0) entry.warnOfIdle(['TRIP_DIRECTION'], "on 'CONTROL'", 'For the opposite state, give INITIAL_STATE=T.');
    return tripOf(0.5, 1);
  }
  const alarm = detectorOf(name, property, context)?.setpoint;
  // FDS has no default for a link, and no detector without a PROP.
  const make = properties.entry(PROP_ID);
  const isBinding = make && (name === 'CHAMBER OBSCURATION' || make.has('ACTIVATION_TEMPERATURE'));
  if (alarm === undefined || !isBinding) return tripOf(SETPOINT ?? alarm, TRIP_DIRECTION);
  if (SETPOINT !== alarm) entry.warnOfIdle(['SETPOINT'], `on a detector, which its &PROP sets off at ${alarm}`, 'Give the value there.');
  return tripOf(alarm, TRIP_DIRECTION);
}

function deviceOf(
  request: Request,
  id: string,
  { position }: Place,
  sensor: Sensor,
  second: Device['partner'],
  around: Surroundings,
): Device {
  const { entry, quantity, property, direction } = request;
  const { values } = entry;
  const isPlainClock = quantity.name === 'TIME' && entry.given('NO_UPDATE_DEVC_ID', 'NO_UPDATE_CTRL_ID').length === 0;
  return {
    id,
    quantity,
    sensor,
    position,
    direction,
    ...statisticsOf(request, sensor, second, around.context),
    origin: entry.origin,
    property: values.PROP_ID,
    smokeview: {
      objects: property.SMOKEVIEW_ID.flatMap((object) => object ?? []),
      parameters: property.SMOKEVIEW_PARAMETERS.flatMap((parameter) => parameter ?? []),
    },
    output: values.OUTPUT && !isPlainClock && !isLine(entry),
    relative: values.RELATIVE,
    absolute: values.ABSOLUTE_VALUE,
    conversion: { factor: values.CONVERSION_FACTOR, addend: values.CONVERSION_ADDEND },
    smoothing: entry.has('SMOOTHING_TIME') ? 0 : values.SMOOTHING_FACTOR,
    smoothingTime: values.SMOOTHING_TIME,
    trip: tripOfDevice(request, around),
    latch: values.LATCH,
    initialState: values.INITIAL_STATE,
    frozenBy: [],
  };
}

/** Clocks and the readers of controls or of other devices work anywhere. */
function isInside(sensor: Sensor, { position }: Place, context: Context): boolean {
  if (['clock', 'control', 'census', 'aspiration', 'duct', 'node', 'rider', 'pipe'].includes(sensor.kind)) return true;
  if (sensor.kind === 'beam') return touchesMesh(context, boundingBox([sensor.from, sensor.to].map((end) => ({ lower: end, upper: end }))));
  return touchesMesh(context, 'box' in sensor ? sensor.box : { lower: position, upper: position });
}

/** What QUANTITY2 asks for, if the statistic needs it. */
function secondRequest(request: Request, properties: Properties, context: Context): Request | undefined {
  const { entry } = request;
  const temporal = temporalOf(request);
  const { QUANTITY2 } = entry.values;
  if (QUANTITY2 === undefined) return takesPair(temporal) ? entry.error(undefined, `'${temporal}' needs QUANTITY2`, 'Add it.') : undefined;
  if (takesPair(temporal)) return readRequest(entry, properties, context, QUANTITY2);
  if (request.quantity.options.subject) return undefined;
  return entry.warning('QUANTITY2', `QUANTITY2 has no effect on '${temporal}'`, "It goes with TEMPORAL_STATISTIC='COV' or 'CORRCOEF'.");
}

function turned(request: Request, moves: ReadonlyMap<string, Move>): Request {
  const { MOVE_ID, IOR } = request.entry.values;
  const move = MOVE_ID === undefined || IOR ? undefined : moves.get(MOVE_ID);
  if (!move) return request;
  const { quantity } = request;
  const direction = turn(move, request.direction);
  const options = quantity.name === 'ORIENTED VELOCITY' ? { direction } : quantity.options;
  return { ...request, direction, quantity: { ...quantity, options } };
}

function expand(request: Request, second: Request | undefined, moves: ReadonlyMap<string, Move>, surroundings: Surroundings): Device[] {
  const { entry } = request;
  const { context, probes } = surroundings;
  const { ID: id = request.quantity.label, POINTS } = entry.values;
  const devices: Device[] = [];
  const rides = entry.has('INIT_ID') && !request.host;
  const places = (rides ? riderPlaces(entry, context) : placesOf(request.host ?? entry, moves, context)) ?? [];
  for (const [point, place] of places.entries()) {
    const sensor = sensorOf(request, place, surroundings);
    const secondSensor = second && sensorOf(second, place, surroundings);
    if (!sensor) return [];
    if (secondSensor && ['control', 'census', 'aspiration'].includes(secondSensor.kind)) {
      entry.error('QUANTITY2', `QUANTITY2 cannot be '${second.quantity.name}'`, 'Name a quantity of the gas or of a wall.');
    }
    const partner = secondSensor && { quantity: second.quantity, sensor: secondSensor };
    const name = POINTS > 1 ? `${id}-${point + 1}` : id;
    if (isInside(sensor, place, context)) devices.push(deviceOf(request, name, place, sensor, partner, surroundings));
    else if (sensor.kind === 'radiationProbe') probes.pop();
  }
  if (devices.length < places.length && context.meshes.length > 0) {
    const what = POINTS > 1 ? `${places.length - devices.length} of the points of '${id}' lie` : `the device '${id}' lies`;
    entry.warning(entry.given('XYZ', 'XBP', 'XB')[0], `${what} outside every mesh and will not be read`, 'Check the coordinates.');
  }
  return devices;
}

/** Stands for a refused device, so that the records which name it add no errors of their own. The Case is never run. */
const refused = ({ values, origin }: DeviceEntry): Device => ({ id: values.ID, origin, initialState: values.INITIAL_STATE }) as Device;

export function readDevices(context: Context, properties: Properties, controlIds: readonly string[]): Devices {
  const surroundings: Surroundings = { context, properties, controlIds, probes: [] };
  const devices: Device[] = [];
  const entries: DeviceEntry[] = [];
  const lineColumns: LineColumn[] = [];
  const lines = new Map<string, number[]>();
  const records = context.input.all(DEVC);
  const moves = readMoves(context.input);
  for (const entry of records) {
    if (devices.length + entry.values.POINTS > MOST_POINTS) {
      entry.error('POINTS', `a case can have at most ${MOST_POINTS} devices`, 'Use a slice instead.');
      break;
    }
    const errors = context.diagnostics.errorCount;
    const request = entry.has('INIT_ID') ? readRider(entry, records, properties, context) : readRequest(entry, properties, context);
    const added =
      request && entry.sound ? expand(turned(request, moves), secondRequest(request, properties, context), moves, surroundings) : [];
    const indices = added.map((_, point) => devices.length + point);
    if (entry.values.POINTS > 1 && entry.values.ID !== undefined) lines.set(entry.values.ID, indices);
    if (added.length && isLine(entry) && entry.values.OUTPUT) {
      const name = entry.values.ID ?? added[0].quantity.label;
      lineColumns.push(
        ...coordinateColumns(
          entry,
          name,
          added.map(({ position }) => position),
        ),
      );
      lineColumns.push({ name, unit: added[0].unit, devices: indices });
    }
    const failed = !entry.sound || context.diagnostics.errorCount > errors;
    for (const device of !added.length && failed && entry.has('ID') ? [refused(entry)] : added) {
      devices.push(device);
      entries.push(entry);
    }
  }
  const histogramColumns = devices.flatMap((device, index) => histogramColumnsOf(device, index, entries[index]));
  return {
    devices: linkDevices(devices, entries, properties, controlIds),
    histogramColumns,
    lines,
    lineColumns,
    radiationProbes: surroundings.probes,
  };
}
