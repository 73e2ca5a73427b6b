// When a surface starts and stops giving off its flow (FDS User's Guide, "Specified Heat Release Rate").
import type { Combustion, Spread, Surface } from '../model/index.ts';
import { vectorOf } from '../reading/index.ts';
import { KILO, kelvin } from '../units.ts';
import type { SurfaceEntry } from './surface-entry.ts';

type Burning = Pick<Surface, 'spread' | 'ignition' | 'burnDuration' | 'heatOfVaporization'>;

/** C and s: FDS's defaults, which stand for never. */
const NEVER_IGNITES = 5000;
const NEVER_ENDS = 1e6;

/** SPREAD_RATE and XYZ of a SURF or VENT. A rate that is not positive is FDS's way to give none. */
export function spreadOf({ SPREAD_RATE: rate, XYZ }: { SPREAD_RATE?: number; XYZ?: readonly number[] }): Spread | undefined {
  return rate !== undefined && rate > 0 ? { rate, origin: XYZ && vectorOf((axis) => XYZ[axis]) } : undefined;
}

export function readBurning(entry: SurfaceEntry, { flow, thermal }: Pick<Surface, 'flow' | 'thermal'>, combustion?: Combustion): Burning {
  const { IGNITION_TEMPERATURE, EXTINCTION_TEMPERATURE, BURN_DURATION, HEAT_OF_VAPORIZATION } = entry.values;
  const burns = flow.kind === 'speciesFlux';
  const conducts = thermal.kind === 'conduction';
  const vaporizes = flow.kind === 'speciesFlux' && flow.fluxes.some(({ value }, species) => value > 0 && combustion?.fuelHeats[species]);
  const ignites = IGNITION_TEMPERATURE < NEVER_IGNITES;
  const spread = spreadOf(entry.values);
  const idle = (
    name: 'XYZ' | 'IGNITION_TEMPERATURE' | 'EXTINCTION_TEMPERATURE' | 'BURN_DURATION' | 'HEAT_OF_VAPORIZATION',
    lacks: string,
  ) => entry.sound && entry.warning(name, `${name} has no effect without ${lacks}`);

  if (!spread && entry.has('XYZ')) idle('XYZ', 'SPREAD_RATE');
  if (ignites && flow.kind === 'closed') idle('IGNITION_TEMPERATURE', 'HRRPUA, MLRPUA or another flow');
  else if (ignites && !conducts && entry.sound) {
    entry.warning('IGNITION_TEMPERATURE', 'without MATL_ID this surface does not heat up as a solid does, and in FDS it never ignites');
  }
  if (!ignites && EXTINCTION_TEMPERATURE > -273) idle('EXTINCTION_TEMPERATURE', 'IGNITION_TEMPERATURE');
  if (EXTINCTION_TEMPERATURE > IGNITION_TEMPERATURE) {
    entry.warning('EXTINCTION_TEMPERATURE', 'EXTINCTION_TEMPERATURE is above IGNITION_TEMPERATURE, so nothing burns below it');
  }
  if (!burns && BURN_DURATION !== NEVER_ENDS) idle('BURN_DURATION', 'HRRPUA, MLRPUA or MASS_FLUX');
  if (HEAT_OF_VAPORIZATION && !(vaporizes && conducts)) idle('HEAT_OF_VAPORIZATION', vaporizes ? 'MATL_ID' : 'a flux of fuel');

  const ignition = {
    temperature: kelvin(Math.max(IGNITION_TEMPERATURE, EXTINCTION_TEMPERATURE)),
    extinctionTemperature: kelvin(EXTINCTION_TEMPERATURE),
  };
  return {
    spread,
    ignition: ignites && flow.kind !== 'closed' ? ignition : undefined,
    burnDuration: burns && BURN_DURATION !== NEVER_ENDS ? BURN_DURATION : undefined,
    heatOfVaporization: vaporizes && conducts && HEAT_OF_VAPORIZATION ? HEAT_OF_VAPORIZATION * KILO : undefined,
  };
}
