// What a DEVC makes of its readings over time.
import type { Device, LineColumn, Sensor, TemporalStatistic } from '../model/index.ts';
import type { Context } from '../reading/index.ts';
import type { DeviceEntry, Request } from './device-request.ts';
import { integratedUnit, plainQuantity } from './quantities.ts';
import { isTemporal } from './requests.ts';
import { unitOfStatistic } from './sensors.ts';

/** These are running totals or states already, so their rows are not averaged. */
const INSTANTANEOUS =
  /^(CONTROL|CONTROL VALUE|TIME|CPU TIME|WALL CLOCK TIME.*|ACTUATED SPRINKLERS|OPEN NOZZLES|RANDOM NUMBER|DIVERGENCE ERROR|PDPA|AMPUA.*|PARTICLE [U-Z])$/;

export const isLine = ({ values }: DeviceEntry): boolean => values.POINTS > 1 && !values.TIME_HISTORY;

export function temporalOf({ entry, quantity }: Request): TemporalStatistic {
  const { TEMPORAL_STATISTIC, STATISTICS, TIME_AVERAGED } = entry.values;
  // A dose is an integral over time already.
  if (quantity.name === 'FED') return 'INSTANT VALUE';
  const given = isTemporal(STATISTICS) ? STATISTICS : TIME_AVERAGED === false ? 'INSTANT VALUE' : TEMPORAL_STATISTIC;
  if (isLine(entry)) return given && given !== 'TIME AVERAGE' ? given : 'RUNNING AVERAGE';
  return given ?? (INSTANTANEOUS.test(quantity.name) ? 'INSTANT VALUE' : 'TIME AVERAGE');
}

function checkTemporal({ entry, quantity }: Request, temporal: TemporalStatistic): void {
  const { TEMPORAL_STATISTIC: given, TIME_AVERAGED } = entry.values;
  if (given === undefined || given === temporal) return;
  if (quantity.name === 'FED') {
    if (given !== 'TIME INTEGRAL') entry.warnOfIdle(['TEMPORAL_STATISTIC'], "on 'FED', which is always the dose so far", 'Remove it.');
  } else if (TIME_AVERAGED === false) {
    entry.warnOfIdle(['TEMPORAL_STATISTIC'], 'beside TIME_AVERAGED=F, as in FDS', 'Remove TIME_AVERAGED.');
  }
}

export const takesPair = (temporal: TemporalStatistic): boolean => temporal === 'COV' || temporal === 'CORRCOEF';

function windowOf(entry: DeviceEntry, { timing }: Context): [number, number] {
  const { STATISTICS_START: start = isLine(entry) ? (timing.begin + timing.end) / 2 : timing.begin, STATISTICS_END: end } = entry.values;
  if (end !== undefined && end < start) entry.error('STATISTICS_END', `the statistics end before they start, at ${start} s`);
  return [start, end ?? Number.MAX_VALUE];
}

function extrapolationOf(entry: DeviceEntry, temporal: TemporalStatistic, duration: number): Device['extrapolation'] {
  const { TIME_PERIOD: period, N_INTERVALS: intervals } = entry.values;
  if (period === undefined) return undefined;
  if (temporal !== 'MIN' && temporal !== 'MAX') {
    return entry.warning('TIME_PERIOD', `TIME_PERIOD has no effect on '${temporal}'`, "It goes with TEMPORAL_STATISTIC='MAX' or 'MIN'.");
  }
  if (period > duration / intervals) return { period, intervals };
  return entry.error(
    'TIME_PERIOD',
    `TIME_PERIOD must be longer than each of the ${intervals} intervals`,
    'Remove it for the plain extreme.',
  );
}

function densityBeside(sensor: Sensor): Device['partner'] {
  const quantity = plainQuantity('DENSITY');
  if (sensor.kind === 'region') return { quantity, sensor: { ...sensor, statistic: 'VOLUME MEAN' } };
  return { quantity, sensor: { kind: sensor.kind === 'interpolation' ? 'interpolation' : 'point' } };
}

function unitOf({ quantity, statistic }: Request, temporal: TemporalStatistic, second?: Device['partner']): string {
  const unit = unitOfStatistic(quantity.unit, statistic);
  if (temporal === 'TIME INTEGRAL') return integratedUnit(unit, 'time');
  if (temporal === 'COV') return [unit, unitOfStatistic(second?.quantity.unit ?? '', statistic)].filter(Boolean).join('*');
  return temporal === 'CORRCOEF' ? '' : temporal.endsWith(' TIME') ? 's' : unit;
}

type Statistics = Pick<Device, 'temporal' | 'window' | 'unit' | 'partner' | 'extrapolation' | 'histogram'>;

/** `second` is what QUANTITY2 reads. */
export function statisticsOf(request: Request, sensor: Sensor, second: Device['partner'], context: Context): Statistics {
  const { entry, property } = request;
  const temporal = temporalOf(request);
  checkTemporal(request, temporal);
  const window = windowOf(entry, context);
  // An analyser's diameters are in micrometres, but its limits in metres.
  const scale = sensor.kind === 'analyser' && sensor.of === 'DIAMETER' ? 1e6 ** sensor.exponents[0] : 1;
  const [lowest, highest] = property.HISTOGRAM_LIMITS?.map((limit) => limit * scale) ?? [0, 1];
  const { HISTOGRAM_NBINS: bins, HISTOGRAM_CUMULATIVE: cumulative, HISTOGRAM_NORMALIZE: normalised } = property;
  return {
    temporal,
    window,
    unit: entry.values.UNITS ?? unitOf(request, temporal, second),
    partner: temporal.startsWith('FAVRE') ? densityBeside(sensor) : second,
    extrapolation: extrapolationOf(entry, temporal, Math.min(window[1], context.timing.end) - window[0]),
    histogram: property.HISTOGRAM ? { bins, limits: [lowest, highest], cumulative, normalised } : undefined,
  };
}

/** The centres of a device's bins, and its column. */
export function histogramColumnsOf({ id, quantity, unit, histogram }: Device, index: number, { values }: DeviceEntry): LineColumn[] {
  if (!histogram) return [];
  const {
    bins,
    limits: [lowest, highest],
    cumulative,
    normalised,
  } = histogram;
  const coordinates = Array.from({ length: bins }, (_, bin) => (lowest + ((bin + 0.5) * (highest - lowest)) / bins) * values.COORD_FACTOR);
  const heading = !normalised
    ? { name: id, unit: '#' }
    : cumulative
      ? { name: `CDF_${id}`, unit: '--' }
      : { name: `PDF_${id}`, unit: `1/${unit}` };
  return [
    ...(values.HIDE_COORDINATES ? [] : [{ name: quantity.name === 'PDPA' ? `D_${id}` : quantity.name, unit, coordinates }]),
    { ...heading, devices: [index] },
  ];
}
