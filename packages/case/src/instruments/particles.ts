// What outputs that read particles need: the kinds that count, and the sensors of devices.
import { INIT } from '../groups/geometry.ts';
import { PART } from '../groups/particles.ts';
import type { Analyser, Quantity, Sensor } from '../model/index.ts';
import { type Context, didYouMean, type Entry, type Parameter } from '../reading/index.ts';
import { GAS_QUANTITIES } from './catalogue.ts';
import type { Request } from './device-request.ts';
import {
  ANALYSER_QUANTITIES,
  MAP_QUANTITIES,
  OF_PARTICLE_SURFACES,
  PARTICLE_QUANTITIES,
  WETTING_QUANTITIES,
} from './particle-catalogue.ts';

type Choosing = Pick<Entry<{ PART_ID: Parameter }>, 'lookUp' | 'warning'>;

/**
 * With the kinds that its PART_ID or species picks; all, if it has neither. A quantity of cells is given its map.
 * `isSwarm` says that it is read on each particle of those kinds.
 */
export function withKinds(entry: Choosing, quantity: Quantity, id: string | undefined, context: Context, isSwarm = false): Quantity {
  const { name, options } = quantity;
  const isMap = name in MAP_QUANTITIES;
  if (!isMap && !isSwarm && !(name in WETTING_QUANTITIES) && name !== 'PDPA') {
    if (id !== undefined) entry.warning('PART_ID', `PART_ID has no effect on '${name}'`, 'Remove it.');
    return quantity;
  }
  const records = context.input.all(PART).map(({ values }) => values);
  const ids = records.map(({ ID }) => ID);
  const species = !isSwarm && options.species && context.gases[options.species.kind][options.species.index].id;
  const chosen = id === undefined ? undefined : entry.lookUp('PART_ID', id, 'PART', ids);
  const kinds = chosen !== undefined ? [chosen] : [...ids.keys()].filter((kind) => !species || records[kind].SPEC_ID === species);
  const named = id === undefined || name === 'PDPA' ? quantity : { ...quantity, label: `${id} ${name}` };
  if (!isMap) return { ...named, options: { ...options, kinds } };
  const { particleMaps: maps } = context;
  const known = maps.findIndex((other) => other.name === name && `${other.options.kinds}` === `${kinds}`);
  const mapped = { ...named, options: { ...options, kinds, map: known < 0 ? maps.length : known } };
  if (known < 0) maps.push(mapped);
  return mapped;
}

export const hasCloud = ({ input }: Context, id: string): boolean =>
  input.all(INIT).some(({ values: { ID, PART_ID, MULT_ID } }) => PART_ID !== undefined && (MULT_ID ? id.startsWith(`${ID}-`) : id === ID));

export const isOfParticles = (name: string): boolean => name in PARTICLE_QUANTITIES || OF_PARTICLE_SURFACES.test(name);

/** Whether a statistic runs over particles, and not over cells or walls. */
export const isOverParticles = (name: string, kind: string | undefined): boolean =>
  name in PARTICLE_QUANTITIES || (kind !== undefined && !(name in MAP_QUANTITIES) && OF_PARTICLE_SURFACES.test(name));

export function riderSensor({ entry, quantity: { name } }: Request, number: number): Sensor | undefined {
  if (isOfParticles(name) || name in GAS_QUANTITIES) return { kind: 'rider', cloud: entry.values.INIT_ID!, number };
  return entry.error('QUANTITY', `'${name}' cannot be read on a particle`, 'docs/particles.md lists what can.');
}

export function analyserOf({ entry, property }: Pick<Request, 'entry' | 'property'>, { timing }: Context): Analyser | undefined {
  const { PDPA_RADIUS: radius, PDPA_M, PDPA_N, PDPA_START = timing.begin, PDPA_END = Number.MAX_VALUE } = property;
  const of = property.QUANTITY?.trim().toUpperCase() ?? 'DIAMETER';
  if (!(radius > 0)) return entry.error('QUANTITY', "'PDPA' needs a &PROP with a PDPA_RADIUS");
  if (!Object.hasOwn(ANALYSER_QUANTITIES, of))
    return entry.error('PROP_ID', `a PDPA cannot measure '${of}'`, didYouMean(of, Object.keys(ANALYSER_QUANTITIES)));
  return {
    ...{ of, radius, exponents: [PDPA_M, PDPA_N], isPerVolume: property.PDPA_NORMALIZE },
    measure: ANALYSER_QUANTITIES[of as keyof typeof ANALYSER_QUANTITIES],
    window: property.PDPA_INTEGRATE ? [PDPA_START, PDPA_END] : undefined,
  };
}
