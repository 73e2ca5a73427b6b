import { completeFractions, readShares } from '../gases/named-shares.ts';
import { INIT } from '../groups/geometry.ts';
import type { Gases, InitialRegion } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { boxOf } from '../reading/index.ts';
import type { Context, EntryOf } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import { KILO, kelvin } from '../units.ts';

/** In FDS the first of two overlapping records wins, and in a Case the last, so the order is reversed. */
export function readInitialRegions({ input, multipliers, domain, gases, ramps }: Context): InitialRegion[] {
  const regions = input.all(INIT).flatMap((entry) => {
    const { XB, MULT_ID, TEMPERATURE, DENSITY, HRRPUV, RAMP_Q, RADIATIVE_FRACTION } = entry.values;
    entry.exclusive('XB', 'DB');
    if (DENSITY && entry.has('TEMPERATURE')) entry.warning('TEMPERATURE', 'TEMPERATURE has no effect where DENSITY is given');
    const ramp = timeRamp(entry, 'RAMP_Q', RAMP_Q, ramps) ?? CONSTANT_RAMP;
    const state = {
      origin: entry.origin,
      temperature: DENSITY === undefined ? kelvin(TEMPERATURE) : undefined,
      density: DENSITY,
      massFractions: readComposition(entry, gases),
      heat: HRRPUV ? { rate: HRRPUV * KILO, ramp, radiativeFraction: RADIATIVE_FRACTION } : undefined,
    };
    return multipliers.copies(entry, MULT_ID, XB ? boxOf(XB) : domain).map(({ box }) => ({ box, ...state }));
  });
  return regions.reverse();
}

function readComposition(entry: EntryOf<typeof INIT>, gases: Gases): number[] | undefined {
  entry.exclusive('MASS_FRACTION', 'VOLUME_FRACTION');
  const name = entry.has('VOLUME_FRACTION') ? 'VOLUME_FRACTION' : 'MASS_FRACTION';
  const shares = readShares(entry, name, entry.values.SPEC_ID, entry.values[name], gases);
  if (shares.length === 0) return undefined;
  const fractions = completeFractions(entry, name, shares, gases);
  if (name === 'MASS_FRACTION') return fractions;
  const masses = fractions.map((fraction, index) => fraction * gases.tracked[index].molarMass);
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  return masses.map((mass) => mass / total);
}
