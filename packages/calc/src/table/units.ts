// The units that the tables use, and those that a user may write in their place.
import { ZERO_CELSIUS } from '@firemesh/formulas';

/** A factor to the table's unit, or a factor and an offset that is added afterwards. */
type Conversion = number | readonly [factor: number, offset: number];

const FOOT = 0.3048;
const POUND = 0.45359237;
/** kJ */
const BTU = 1.05505585;
/** m3 */
const US_GALLON = 3.785411784e-3;

const CONVERSIONS = {
  '': { '%': 0.01 },
  '%': { ppm: 1e-4 },
  ppm: { '%': 1e4 },
  s: { min: 60, h: 3600 },
  min: { s: 1 / 60, h: 60 },
  '1/s': { '1/min': 1 / 60 },
  '1/min': { '1/s': 60 },
  '1/h': { '1/min': 60 },
  '1/m': { '1/ft': 1 / FOOT },
  '1/m/min': { '1/m/s': 60, '1/ft/min': 1 / FOOT },
  m: { cm: 0.01, mm: 0.001, ft: FOOT, in: FOOT / 12 },
  m2: { cm2: 1e-4, ft2: FOOT ** 2, in2: (FOOT / 12) ** 2 },
  'm/s': { 'm/min': 1 / 60, 'km/h': 1 / 3.6, 'ft/s': FOOT, 'ft/min': FOOT / 60, mph: 0.44704 },
  'mm/s': { 'mm/min': 1 / 60, 'gpm/ft2': (1000 * US_GALLON) / 60 / FOOT ** 2 },
  'm3/s': { 'L/s': 0.001, 'm3/h': 1 / 3600, cfm: FOOT ** 3 / 60 },
  kg: { g: 0.001, lb: POUND },
  'kg/s': { 'g/s': 0.001, 'lb/min': POUND / 60 },
  'kg/m2': { 'lb/ft2': POUND / FOOT ** 2 },
  'kg/m3': { 'lb/ft3': POUND / FOOT ** 3 },
  'kg/kg': {},
  'kg/kJ': { 'g/kJ': 0.001, 'g/MJ': 1e-6 },
  'm2/kg': { 'm2/g': 1000 },
  C: { K: [1, -ZERO_CELSIUS], F: [5 / 9, -160 / 9] },
  /** A difference of temperature. */
  K: { C: 1, F: 5 / 9 },
  Pa: { kPa: 1000, inH2O: 249.089 },
  N: { lbf: 4.448222 },
  kW: { W: 0.001, MW: 1000, 'Btu/s': BTU },
  'kW/s^n': {},
  'kW/s2': {},
  'kW/m2': { 'W/m2': 0.001, 'W/cm2': 10, 'MW/m2': 1000, 'Btu/s/ft2': BTU / FOOT ** 2 },
  MJ: { kJ: 0.001 },
  'kJ/kg': { 'MJ/kg': 1000, 'kJ/g': 1000, 'Btu/lb': BTU / POUND },
  'kJ/kg/K': { 'J/kg/K': 0.001 },
  'kJ/m3/K': { 'J/m3/K': 0.001 },
  'W/m/K': { 'kW/m/K': 1000 },
  'W/m2/K': { 'kW/m2/K': 1000 },
  'kW2/m3': {},
  'kW2.s/m4/K2': {},
  'm^0.5.s^0.5': { 'ft^0.5.s^0.5': Math.sqrt(FOOT) },
} as const satisfies Record<string, Record<string, Conversion>>;

export type Unit = keyof typeof CONVERSIONS;

export const UNITS = Object.keys(CONVERSIONS) as Unit[];

export const alternativesTo = (unit: Unit): string[] => Object.keys(CONVERSIONS[unit]);

/** Undefined if `written` measures something else. Letter case counts, since mW is not MW. */
export function convert(value: number, written: string, unit: Unit): number | undefined {
  const plain = written.replace('°', '').replaceAll('²', '2').replaceAll('³', '3');
  if (plain === '' || plain === unit) return value;
  if (!Object.hasOwn(CONVERSIONS[unit], plain)) return undefined;
  const conversion = (CONVERSIONS[unit] as Record<string, Conversion>)[plain];
  return typeof conversion === 'number' ? value * conversion : value * conversion[0] + conversion[1];
}
