// Resolves the names on a DEVC record.
import type { QuantityOptions, Vector } from '../model/index.ts';
import { type Context, vectorOf } from '../reading/index.ts';
import { DEPTH_QUANTITIES, LISTINGS, NETWORK_QUANTITIES, UNBUILT_QUANTITIES } from './catalogue.ts';
import type { DeviceEntry, Request } from './device-request.ts';
import { isOldIntegral, oldIntegral } from './old-integrals.ts';
import { analyserOf, hasCloud, isOverParticles, withKinds } from './particles.ts';
import { optionsFromProperty, type Properties, type Property } from './properties.ts';
import { materialOption, quantityOf, reactionOption, recognise, signOption, waveletOption } from './quantities.ts';

function directionOf(entry: DeviceEntry, name: 'ORIENTATION' | 'FORCE_DIRECTION'): Vector | undefined {
  const components = entry.values[name]!;
  const length = Math.hypot(...components);
  return length > 0 ? vectorOf((axis) => components[axis] / length) : entry.error(name, `${name} cannot be zero`);
}

/** As in FDS, IOR takes the place of ORIENTATION. */
function facingOf(entry: DeviceEntry): Vector | undefined {
  const { IOR } = entry.values;
  if (!IOR) return directionOf(entry, 'ORIENTATION');
  const facing = vectorOf((axis) => (axis === Math.abs(IOR) - 1 ? Math.sign(IOR) : 0));
  const given = entry.has('ORIENTATION') ? directionOf(entry, 'ORIENTATION') : undefined;
  if (given?.some((component, axis) => component !== facing[axis])) entry.warnOfIdle(['ORIENTATION'], 'beside IOR', 'Remove one of them.');
  return facing;
}

/** A smoke detector's own make says what it sees. Any other device names its species itself, or leaves that to its PROP. */
function speciesOf(entry: DeviceEntry, name: string, property: Property): string | undefined {
  const { SPEC_ID: own, QUANTITY2 } = entry.values;
  // Of a pair of quantities, only one may need the species.
  if (!LISTINGS.get(name)!.species) return QUANTITY2 === undefined ? own : undefined;
  if (!/OBSCURATION|TRANSMISSION/.test(name) || property.SPEC_ID === undefined) return own ?? property.SPEC_ID;
  if (own !== property.SPEC_ID) entry.warnOfIdle(['SPEC_ID'], `where the &PROP names the smoke '${property.SPEC_ID}'`, 'Remove it.');
  return property.SPEC_ID;
}

/** Only the options that the quantity uses, so that like devices share their work. */
function optionsOf(entry: DeviceEntry, name: string, direction: Vector): QuantityOptions {
  const { DRY, VELO_INDEX, DEPTH, SETPOINT } = entry.values;
  if (DRY && (name === 'MASS FRACTION' || name === 'VOLUME FRACTION')) return { dry: true };
  if (DRY) entry.warning('DRY', `DRY has no effect on '${name}'`, 'Remove it.');
  if (name === 'VELOCITY') return signOption(name, VELO_INDEX);
  if (name === 'FIRE DEPTH') return { threshold: SETPOINT };
  if (name === 'ORIENTED VELOCITY') return { direction };
  if (entry.has('FORCE_DIRECTION')) {
    if (name === 'WALL PRESSURE' || name === 'VISCOUS STRESS WALL') return { direction: directionOf(entry, 'FORCE_DIRECTION') };
    entry.warning('FORCE_DIRECTION', `FORCE_DIRECTION has no effect on '${name}'`, 'Remove it.');
  }
  return name in DEPTH_QUANTITIES ? { depth: DEPTH } : {};
}

/** STATISTICS is the old name of both kinds. */
export const isTemporal = (statistic: string | undefined): statistic is 'TIME INTEGRAL' | 'RMS' | 'COV' | 'CORRCOEF' =>
  /^(TIME INTEGRAL|RMS|COV|CORRCOEF)$/.test(statistic ?? '');

/** Of QUANTITY, or else of the name given. Undefined after an error. */
export function readRequest(entry: DeviceEntry, properties: Properties, context: Context, other?: string): Request | undefined {
  const { values } = entry;
  const property = properties.find(entry, values.PROP_ID);
  const direction = facingOf(entry);
  if (!property || !direction) return undefined;
  const written = other ?? values.QUANTITY ?? property.QUANTITY;
  if (written === undefined) return entry.error(undefined, '&DEVC needs QUANTITY', 'Add it here or on its &PROP.');
  const old = isOldIntegral(written) ? oldIntegral(entry, written, context) : undefined;
  const named = isOldIntegral(written) ? old : recognise(entry, written, context);
  if (!named) return undefined;
  const { name } = named;
  if (UNBUILT_QUANTITIES.has(name)) {
    return entry.error('QUANTITY', `the quantity '${name}' is not supported yet`, 'Remove the device, if the case can do without it.');
  }
  if (values.CTRL_ID !== undefined && !name.startsWith('CONTROL')) {
    entry.warning('CTRL_ID', `CTRL_ID has no effect on a device that reads '${name}'`, "It goes with 'CONTROL' or 'CONTROL VALUE'.");
  }
  for (const idle of name in NETWORK_QUANTITIES ? [] : entry.given('DUCT_ID', 'NODE_ID', 'CELL_L')) {
    entry.warning(idle, `${idle} has no effect on a device that reads '${name}'`, 'Remove it.');
  }
  if (values.DELAY !== 0 && values.DEVC_ID === undefined) {
    entry.warning('DELAY', 'as in FDS, DELAY does not hold back a device', "Use a &CTRL with FUNCTION_TYPE='TIME_DELAY'.");
  }
  const further =
    name === 'WAVELET ERROR'
      ? waveletOption(entry, values.QUANTITY2, values.SPEC_ID, context)
      : materialOption(entry, name, values.MATL_ID, context);
  if (!further) return undefined;
  const options = {
    ...further,
    ...reactionOption(entry, values.REAC_ID, context),
    ...optionsOf(entry, name, direction),
    ...optionsFromProperty(name, property, context),
  };
  const plain = quantityOf(entry, named, speciesOf(entry, name, property), options, context);
  const unit = name === 'PDPA' ? analyserOf({ entry, property }, context)?.measure.unit : plain?.unit;
  if (!plain || unit === undefined) return undefined;
  const statistic = old?.statistic ?? values.SPATIAL_STATISTIC ?? (isTemporal(values.STATISTICS) ? undefined : values.STATISTICS);
  const kind = values.PART_ID ?? (name === 'PDPA' ? property.PART_ID : undefined);
  const isSwarm = statistic !== undefined && !entry.has('INIT_ID') && isOverParticles(name, kind);
  const quantity = withKinds(entry, { ...plain, unit }, kind, context, isSwarm);
  const range = old?.range ?? [values.QUANTITY_RANGE[0], values.QUANTITY_RANGE[1]];
  return { entry, quantity, property, direction, statistic: statistic as Request['statistic'], range };
}

/** What a device can read of a gauge that floats in the gas. */
const OF_GAUGES = ['HEAT TRANSFER COEFFICIENT', 'INCIDENT HEAT FLUX', 'GAS TEMPERATURE'];

/** A device whose INIT_ID names particles, or such a gauge, which in FDS is a particle too. */
export function readRider(entry: DeviceEntry, all: readonly DeviceEntry[], properties: Properties, context: Context): Request | undefined {
  if (hasCloud(context, entry.values.INIT_ID!)) return readRequest(entry, properties, context);
  const host = all.find(({ values }) => values.ID === entry.values.INIT_ID && values.INIT_ID === undefined && values.POINTS === 1);
  const gauge = host && readRequest(host, properties, context);
  if (!gauge?.quantity.name.endsWith(' GAS')) {
    return entry.error('INIT_ID', `INIT_ID '${entry.values.INIT_ID}' is not the ID of any &INIT with a PART_ID`);
  }
  const own = readRequest(entry, properties, context);
  if (!own) return undefined;
  if (!OF_GAUGES.includes(own.quantity.name)) {
    return entry.error('QUANTITY', `'${own.quantity.name}' of a gauge in the gas is not supported yet`, `Use '${OF_GAUGES.join("', '")}'.`);
  }
  const property = { ...own.property, VIEW_ANGLE: gauge.property.VIEW_ANGLE };
  return { ...own, host, property, direction: gauge.direction, quantity: { ...own.quantity, options: gauge.quantity.options } };
}
