// A PART with a SPEC_ID (FDS User's Guide, "Liquid Droplets").
import { LIQUID_HINT, plainRefraction, refractionOf } from '../gases/liquids.ts';
import { findTracked } from '../gases/named-shares.ts';
import type { PART } from '../groups/particles.ts';
import { type Droplet, HIGHEST_LIQUID_TEMPERATURE, type Refraction, type Sizes } from '../model/index.ts';
import type { Context, EntryOf } from '../reading/index.ts';
import { KILO, kelvin } from '../units.ts';
import { MICRON, oneSize, sizesOf } from './sizes.ts';
import { readTable } from './tables.ts';

export type KindEntry = EntryOf<typeof PART>;

const BLOWING = {
  'RANZ-MARSHALL NO B-NUMBER': 'none',
  'RANZ-MARSHALL B-NUMBER': 'mass',
  'RANZ-MARSHALL LEWIS B-NUMBER': 'lewis',
  'RANZ-MARSHALL FLUX-LIMITED LEWIS B-NUMBER': 'filmThickness',
} as const;

/** Of the smallest droplet's mass. */
const LEAST_SHARE = 0.005;

const unlessNegative = (value: number | undefined): number | undefined => (value !== undefined && value >= 0 ? value : undefined);

function readRefraction(entry: KindEntry, { input }: Context): Refraction | undefined {
  const { REAL_REFRACTIVE_INDEX: real, COMPLEX_REFRACTIVE_INDEX: imaginary } = entry.values;
  if (!entry.has('RADIATIVE_PROPERTY_TABLE')) return (real ?? imaginary) === undefined ? undefined : plainRefraction(real, imaginary);
  const rows = readTable(input, entry, 'RADIATIVE_PROPERTY_TABLE', {
    width: 3,
    meaning: 'a wavelength, a positive real index and a complex index that is not negative',
    isSound: (row) => row[0] > 0 && row[1] > 0 && row[2] >= 0,
  })?.sort((a, b) => a[0] - b[0]);
  return rows && { wavelengths: rows.map((row) => row[0]), real: rows.map((row) => row[1]), imaginary: rows.map((row) => row[2]) };
}

function readBreakup({ values }: KindEntry, cutoff: number): Droplet['breakup'] {
  if (!values.BREAKUP) return undefined;
  const { BREAKUP_RATIO: ratio = 3 / 7, BREAKUP_DISTRIBUTION: name, BREAKUP_GAMMA_D: gamma, BREAKUP_SIGMA_D: sigma } = values;
  const fragments = values.MONODISPERSE ? undefined : sizesOf({ name, gamma, sigma }, ratio, [LEAST_SHARE * ratio, 1], cutoff);
  return { surfaceTension: values.SURFACE_TENSION, fragments: fragments ?? oneSize(ratio) };
}

export function readDroplet(entry: KindEntry, sizes: Sizes | undefined, cutoff: number, context: Context): Droplet | undefined {
  const { values } = entry;
  const species = findTracked(entry, values.SPEC_ID!, context.gases);
  if (species === undefined) return undefined;
  const found = context.findLiquid(species);
  if (!found) return entry.error('SPEC_ID', `the liquid of '${values.SPEC_ID}' is not known`, LIQUID_HINT);
  const temperature = kelvin(values.INITIAL_TEMPERATURE) ?? Math.min(context.atmosphere.temperature, found.liquid.boilingTemperature);
  if (temperature >= HIGHEST_LIQUID_TEMPERATURE) return entry.error('INITIAL_TEMPERATURE', 'no droplet can be so hot');
  if (Math.min(temperature, context.atmosphere.temperature) < found.liquid.meltingTemperature) {
    const message = `droplets of '${values.SPEC_ID}' do not freeze: they stay liquid below their melting point`;
    entry.warning('SPEC_ID', message, 'FDS holds them at that point, with heat that comes from nowhere.');
  }
  const own = (values.HEAT_OF_COMBUSTION ?? 0) * KILO;
  const ofGas = context.combustion?.fuelHeats[species] ?? 0;
  if (own > 0 && !ofGas) entry.warning('HEAT_OF_COMBUSTION', `HEAT_OF_COMBUSTION has no effect, since no &REAC burns '${values.SPEC_ID}'`);
  const { PRIMARY_BREAKUP_LENGTH: length = 0, SURFACE_DIAMETER: drip = 0, KILL_DIAMETER } = values;
  return {
    liquid: found.liquid,
    temperature,
    blowing: BLOWING[values.EVAP_MODEL],
    gasCoefficient: unlessNegative(values.HEAT_TRANSFER_COEFFICIENT_GAS),
    wallCoefficient: unlessNegative(values.HEAT_TRANSFER_COEFFICIENT_SOLID),
    massTransfer: unlessNegative(values.MASS_TRANSFER_COEFFICIENT),
    vapourYield: own > 0 && ofGas ? own / ofGas : 1,
    leastDiameter: KILL_DIAMETER ? KILL_DIAMETER * MICRON : Math.cbrt(LEAST_SHARE) * (sizes?.diameters[0] ?? MICRON),
    denseFraction: values.DENSE_VOLUME_FRACTION,
    jet: length > 0 ? { length, dragFactor: values.PRIMARY_BREAKUP_DRAG_REDUCTION_FACTOR } : undefined,
    breakup: readBreakup(entry, cutoff),
    dripDiameter: drip > 0 ? drip * MICRON : undefined,
    refraction: readRefraction(entry, context) ?? refractionOf(found.like, ofGas > 0),
  };
}
