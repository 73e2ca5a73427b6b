// Parameters of devices and their makes that what they read, and how, leaves without effect.
import type { DeviceEntry } from '../instruments/device-request.ts';
import { DEVC, MOVE, PROP } from '../instruments/tables.ts';
import type { Device } from '../model/index.ts';
import { isOfReaction } from './outputs.ts';
import { paired, type Survey } from './survey.ts';

/** These sensors face no way. */
const UNAIMED = ['point', 'interpolation', 'link', 'smokeDetector', 'thermocouple', 'layer', 'dose', 'duct', 'node', 'clock', 'control'];
const OF_HISTOGRAMS = ['HISTOGRAM_NBINS', 'HISTOGRAM_LIMITS', 'HISTOGRAM_CUMULATIVE', 'HISTOGRAM_NORMALIZE'] as const;

function checkQuantity(entry: DeviceEntry, { quantity, partner, sensor }: Device): void {
  const quantities = [quantity, quantity.options.subject, partner?.quantity].filter((each) => each !== undefined);
  const on = `on '${quantity.name}'`;
  if (!quantities.some(({ name }) => name === 'VELOCITY')) entry.warnOfIdle(['VELO_INDEX'], on);
  if (quantities.every(({ options }) => options.depth === undefined))
    entry.warnOfIdle(['DEPTH'], on, 'It goes with a quantity inside a wall.');
  if (!quantities.some(isOfReaction)) entry.warnOfIdle(['REAC_ID'], on);
  if (!entry.has('DEVC_ID')) entry.warnOfIdle(['FLOWRATE'], 'without the DEVC_ID of an aspiration detector');
  if (partner) return;
  if (sensor.kind === 'node') entry.warnOfIdle(['DUCT_ID', 'CELL_L'], on);
  if (sensor.kind === 'duct') entry.warnOfIdle(quantity.name.includes('CELL') ? ['NODE_ID'] : ['NODE_ID', 'CELL_L'], on);
}

function checkPlace(entry: DeviceEntry, { sensor, quantity, smokeview }: Device, isNozzle: boolean, columns: ReadonlySet<string>): void {
  const { POINTS } = entry.written;
  const isAtPoint = ['point', 'interpolation', 'wallPoint', 'link', 'smokeDetector', 'thermocouple', 'dose'].includes(sensor.kind);
  if (isAtPoint && entry.has(POINTS > 1 ? 'XBP' : 'XYZ')) entry.warnOfIdle(['XB', 'DB'], 'without a SPATIAL_STATISTIC');
  if (isAtPoint) entry.warnOfIdle(['DX', 'DY', 'DZ'], 'without a SPATIAL_STATISTIC');
  if (POINTS > 1) entry.warnOfIdle(['XYZ'], 'on a line of POINTS');
  if (sensor.kind === 'duct' || sensor.kind === 'node') entry.warnOfIdle(['MOVE_ID'], 'on a device in a duct');
  for (const name of entry.given('X_ID', 'Y_ID', 'Z_ID')) {
    if (!columns.has(entry.written[name]!)) entry.warnOfIdle([name], 'where the line file has no column for that coordinate');
  }
  if (UNAIMED.includes(sensor.kind) && !isNozzle && !quantity.options.direction && smokeview.objects.length === 0) {
    entry.warnOfIdle(['IOR', 'ORIENTATION'], `on '${quantity.name}', which faces no way`, 'To read a wall, name a quantity of walls.');
  }
}

function checkSignal(entry: DeviceEntry, { sensor, trip, extrapolation, temporal }: Device, isFollowed: boolean): void {
  if (!('range' in sensor)) entry.warnOfIdle(['QUANTITY_RANGE'], 'without an integral over a region');
  if (!extrapolation) entry.warnOfIdle(['N_INTERVALS'], 'without TIME_PERIOD');
  if (trip) return;
  entry.warnOfIdle(['TRIP_DIRECTION', 'LATCH'], 'without SETPOINT');
  if (!isFollowed && temporal !== 'SMOOTHED' && entry.given('NO_UPDATE_DEVC_ID', 'NO_UPDATE_CTRL_ID').length === 0) {
    entry.warnOfIdle(['SMOOTHING_FACTOR'], 'where no SETPOINT, control or ramp follows the device', "Add TEMPORAL_STATISTIC='SMOOTHED'.");
  }
}

function checkMakes({ input, model }: Survey): void {
  const heated = new Set(
    model.instruments.devices.flatMap(({ sensor, property }) => (/link|thermocouple/.test(sensor.kind) && property) || []),
  );
  const readings = new Set(model.instruments.devices.map(({ property, quantity }) => `${property}\n${quantity.name}`));
  for (const entry of input.all(PROP)) {
    const { ID, HISTOGRAM, PARTICLE_VELOCITY } = entry.written;
    const quantity = entry.written.QUANTITY?.trim().toUpperCase();
    // A device may repeat the quantity of its make, and a sprinkler counts as one whatever opens it.
    if (readings.has(`${ID}\n${quantity}`) || quantity === 'SPRINKLER LINK TEMPERATURE') entry.use('QUANTITY');
    if (!heated.has(ID)) entry.warnOfIdle(['INITIAL_TEMPERATURE'], 'but on a link or a thermocouple');
    if (!HISTOGRAM) entry.warnOfIdle(OF_HISTOGRAMS, 'without HISTOGRAM=T');
    if (PARTICLE_VELOCITY) entry.warnOfIdle(['ORIFICE_DIAMETER'], 'where PARTICLE_VELOCITY gives the speed');
    if (entry.has('MASS_FLOW_RATE') && !entry.has('PRESSURE_RAMP'))
      entry.warnOfIdle(['K_FACTOR', 'OPERATING_PRESSURE'], 'where MASS_FLOW_RATE gives the flow');
    if (entry.has('FLOW_RATE') && !entry.has('PRESSURE_RAMP') && entry.given('K_FACTOR', 'OPERATING_PRESSURE').length === 1) {
      entry.warnOfIdle(['K_FACTOR', 'OPERATING_PRESSURE'], 'where FLOW_RATE gives the flow');
    }
  }
}

function checkMoves({ input }: Survey): void {
  for (const entry of input.all(MOVE)) {
    const { T34, ROTATION_ANGLE, SCALE } = entry.written;
    const scales = entry.given('SCALEX', 'SCALEY', 'SCALEZ');
    if (T34) {
      const names = Object.keys(MOVE.parameters) as (keyof typeof MOVE.parameters)[];
      entry.warnOfIdle(
        names.filter((name) => name !== 'ID' && name !== 'T34'),
        'where T34 gives the whole move',
      );
    }
    if (SCALE !== 1) entry.warnOfIdle(scales, 'where SCALE is given');
    if (ROTATION_ANGLE) continue;
    entry.warnOfIdle(['AXIS'], 'without ROTATION_ANGLE');
    if (SCALE === 1 && scales.length === 0) entry.warnOfIdle(['X0', 'Y0', 'Z0'], 'without ROTATION_ANGLE or a scale');
  }
}

export function checkDevices(survey: Survey): void {
  const { instruments, particles } = survey.model;
  const { devices, controls, drivenRamps, lineColumns } = instruments;
  const nozzles = new Set(particles?.sources.map(({ origin }) => origin));
  const signals = [...controls.flatMap(({ inputs }) => inputs), ...drivenRamps.map(({ source }) => source)];
  const followed = new Set(signals.flatMap((signal) => (signal?.kind === 'device' ? devices[signal.index].origin : [])));
  const columns = new Set(lineColumns.map(({ name }) => name));
  for (const [entry, device] of paired(survey.input.all(DEVC), devices)) {
    checkQuantity(entry, device);
    checkPlace(entry, device, nozzles.has(device.origin), columns);
    checkSignal(entry, device, followed.has(device.origin));
  }
  checkMakes(survey);
  checkMoves(survey);
}
