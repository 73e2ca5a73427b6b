// How far species, temperatures and speeds may go, by the input.
import type { Case, Ramp, Surface } from '@firemesh/case';
import type { Extreme } from './types.ts';

const LEAST_FRACTION = -1e-4;
/** K that a cell may pass the bound by. */
const MARGIN = 3;
/** K. No flame in air warms its gas by more. */
const GREATEST_RISE = 3000;
/** The equations leave out sound, and the changes in density that speed itself makes. Those are 5 % at this Mach number. */
const GREATEST_MACH_NUMBER = 0.3;
/** (gamma - 1)/gamma of a monatomic gas: no gas changes its temperature faster with its pressure. */
const ADIABATIC_EXPONENT = 0.4;

/** The extremes since the audit began: of the gas, of its background pressure (Pa), and of the first state and the walls (K). */
export interface Extremes {
  readonly leastFraction: number;
  readonly coldest: number;
  readonly hottest: number;
  readonly machNumber: number;
  readonly leastPressure: number;
  readonly mostPressure: number;
  readonly coldestGiven: number;
  readonly hottestGiven: number;
}

const staysWithin = (ramp: Ramp | undefined, least: number, most: number): boolean =>
  ramp?.kind !== 'driven' && (ramp?.kind !== 'table' || ramp.table.values.every((value) => value >= least && value <= most));

/** Whether a surface has a temperature of its own. Any other takes that of its gas, and would hide an error there. */
export const setsTemperature = ({ thermal, flow }: Surface): boolean =>
  (thermal.kind === 'temperature' || thermal.kind === 'conduction') &&
  !('rate' in flow && flow.rate.value > 0 && flow.rate.ramp.kind !== 'table');

/** Whether the input has anything that gives heat, or takes it, at no stated temperature. */
function sourcesOf(model: Case, hasTransfers: boolean): Record<'heats' | 'cools', boolean> {
  const { surfaces, initialRegions, combustion, ventilation, vents, flow } = model;
  const powers = [
    ...surfaces.flatMap(({ thermal }) => ('flux' in thermal ? thermal.flux : [])),
    ...surfaces.flatMap(({ externalFlux }) => externalFlux ?? []),
    ...initialRegions.flatMap(({ heat }) => (heat ? { value: heat.rate, ramp: heat.ramp } : [])),
    ...(combustion?.reactions ?? []).map(({ heatOfCombustion }) => ({ value: heatOfCombustion, ramp: undefined })),
  ].filter(({ value }) => value !== 0);
  const isEither =
    hasTransfers ||
    flow.frozen ||
    flow.startField === 'manufactured' ||
    powers.some(({ ramp }) => !staysWithin(ramp, 0, Infinity)) ||
    vents.some(({ inflow }) => !staysWithin(inflow?.exteriorRamp, 0, 1)) ||
    (ventilation?.ducts.some(({ coil }) => coil) ?? false) ||
    (ventilation?.nodes.some(({ initial }) => initial?.temperature !== undefined) ?? false);
  return { heats: isEither || powers.some(({ value }) => value > 0), cools: isEither || powers.some(({ value }) => value < 0) };
}

/** Without such sources, gas keeps between the temperatures that it has met, but for the work of a change in pressure. */
export function extremesOf(model: Case, hasTransfers: boolean, seen: Extremes): Extreme[] {
  const { heats, cools } = sourcesOf(model, hasTransfers);
  const outside = [model.atmosphere.temperature, ...model.vents.flatMap(({ exteriorTemperature }) => exteriorTemperature ?? [])];
  const compression = (seen.mostPressure / seen.leastPressure) ** ADIABATIC_EXPONENT;
  const lowest = outside.reduce((least, each) => Math.min(least, each), seen.coldestGiven) / compression - MARGIN;
  const highest = outside.reduce((most, each) => Math.max(most, each), seen.hottestGiven) * compression + MARGIN;
  return [
    { kind: 'leastFraction', value: seen.leastFraction, limit: LEAST_FRACTION },
    { kind: 'coldest', value: seen.coldest, limit: cools ? undefined : lowest },
    { kind: 'hottest', value: seen.hottest, limit: highest + (heats ? GREATEST_RISE : 0) },
    { kind: 'fastest', value: seen.machNumber, limit: GREATEST_MACH_NUMBER },
  ];
}
