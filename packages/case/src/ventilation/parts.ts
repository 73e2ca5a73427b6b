// Fans, coils and filters (FDS User's Guide, "HVAC Systems").
import { findTracked } from '../gases/named-shares.ts';
import type { Coil, Fan, Filter, Ramp } from '../model/index.ts';
import { rampFromTimeConstant } from '../ramps.ts';
import type { Context } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import { KILO, kelvin } from '../units.ts';
import type { HvacEntry } from './records.ts';

export interface PartSettings extends Pick<Context, 'ramps' | 'gases'> {
  /** Reads TAU_DEFAULT (s). */
  readonly timeConstant: () => number;
}

export function rampOf(entry: HvacEntry, name: 'TAU_VF' | 'TAU_AC', { ramps, timeConstant }: PartSettings): Ramp {
  return timeRamp(entry, 'RAMP_ID', entry.values.RAMP_ID, ramps) ?? rampFromTimeConstant(entry.values[name] ?? timeConstant());
}

export function readFan(entry: HvacEntry, { ramps, timeConstant }: PartSettings): Fan | undefined {
  const { VOLUME_FLOW, MAX_FLOW, RAMP_ID, TAU_FAN, LOSS } = entry.values;
  entry.exclusive('VOLUME_FLOW', 'MAX_FLOW', 'RAMP_ID');
  const rest = { start: rampFromTimeConstant(TAU_FAN ?? timeConstant()), idleLoss: LOSS[0]?.[0] ?? 1 };
  if (VOLUME_FLOW !== undefined) return { ...rest, curve: { kind: 'fixed', flow: VOLUME_FLOW } };
  const pressure = MAX_FLOW && entry.values.MAX_PRESSURE;
  if (pressure) return { ...rest, curve: { kind: 'quadratic', flow: MAX_FLOW, pressure } };
  if (RAMP_ID === undefined) {
    return entry.sound ? entry.error(undefined, 'a fan needs VOLUME_FLOW, or MAX_FLOW and MAX_PRESSURE, or RAMP_ID') : undefined;
  }
  const table = ramps.table(entry, 'RAMP_ID', RAMP_ID);
  return table && { ...rest, curve: { kind: 'table', table } };
}

export function readCoil(entry: HvacEntry, settings: PartSettings): Coil | undefined {
  const { FIXED_Q } = entry.values;
  entry.exclusive('FIXED_Q', 'COOLANT_MASS_FLOW');
  if (FIXED_Q !== undefined) return { kind: 'fixed', heat: { value: FIXED_Q * KILO, ramp: rampOf(entry, 'TAU_AC', settings) } };
  entry.warnOfIdle(['TAU_AC', 'RAMP_ID'], 'without FIXED_Q');
  const { COOLANT_MASS_FLOW: flow, COOLANT_SPECIFIC_HEAT: heat, COOLANT_TEMPERATURE, EFFICIENCY } = entry.values;
  const temperature = kelvin(COOLANT_TEMPERATURE);
  if (flow !== undefined && heat && temperature)
    return { kind: 'exchanger', capacity: flow * heat * KILO, temperature, efficiency: EFFICIENCY[0] ?? 1 };
  const message = 'a coil needs FIXED_Q, or COOLANT_MASS_FLOW, COOLANT_SPECIFIC_HEAT and COOLANT_TEMPERATURE';
  return entry.sound ? entry.error(undefined, message) : undefined;
}

export function readFilter(entry: HvacEntry, { ramps, gases }: PartSettings): Filter {
  const { SPEC_ID, EFFICIENCY, LOADING, LOADING_MULTIPLIER, CLEAN_LOSS, LOSS, RAMP_ID, AREA } = entry.values;
  entry.exclusive('LOSS', 'RAMP_ID');
  if (EFFICIENCY.length > SPEC_ID.length) entry.error('EFFICIENCY', 'each EFFICIENCY of a filter needs its SPEC_ID');
  const named = SPEC_ID.map((id) => (id === undefined ? undefined : findTracked(entry, id, gases)));
  const species = gases.tracked.map((_, index) => {
    const place = named.indexOf(index);
    return { efficiency: place < 0 ? 0 : (EFFICIENCY[place] ?? 1), loading: LOADING[place] ?? 0, weight: LOADING_MULTIPLIER[place] ?? 1 };
  });
  const table = RAMP_ID === undefined ? undefined : ramps.table(entry, 'RAMP_ID', RAMP_ID);
  return { species, cleanLoss: CLEAN_LOSS, loadedLoss: table ?? LOSS[0]?.[0] ?? 0, area: AREA };
}
