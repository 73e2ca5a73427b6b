import type { SURF } from '../groups/surfaces.ts';
import type { Atmosphere, Combustion, FlowSettings, Gases, Ramp, Ramped } from '../model/index.ts';
import { CONSTANT_RAMP, rampFromTimeConstant } from '../ramps.ts';
import type { EntryOf, Ramps } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';

export type SurfaceEntry = EntryOf<typeof SURF>;

/** What a SURF refers to. */
export interface SurfaceSettings {
  readonly ramps: Ramps;
  readonly atmosphere: Atmosphere;
  readonly mode: FlowSettings['mode'];
  readonly cylindrical?: boolean;
  readonly gases: Gases;
  readonly combustion?: Combustion;
  /** Whether the file has a REAC at all, be it refused. */
  readonly reacting: boolean;
  /** The IDs of those that particles have. */
  readonly ofParticles: readonly (string | undefined)[];
  /** Reads TAU_DEFAULT (s). */
  readonly timeConstant: () => number;
}

/** The ramp of RAMP_x if given, or else that of TAU_x. */
export function surfaceRamp(entry: SurfaceEntry, suffix: 'Q' | 'T' | 'V' | 'EF', { ramps, timeConstant }: SurfaceSettings): Ramp {
  const { [`RAMP_${suffix}` as const]: given, [`TAU_${suffix}` as const]: tau } = entry.values;
  const id = typeof given === 'object' ? given[0] : given;
  if (id !== undefined && tau !== undefined) entry.warning(`TAU_${suffix}`, `TAU_${suffix} has no effect where RAMP_${suffix} is given`);
  return timeRamp(entry, `RAMP_${suffix}`, id, ramps) ?? rampFromTimeConstant(tau ?? timeConstant());
}

/** m: the radius, or half the thickness, of a particle with this SURFACE_VOLUME_RATIO. */
export function radiusFromRatio({ values: { SURFACE_VOLUME_RATIO, GEOMETRY } }: SurfaceEntry): number | undefined {
  return SURFACE_VOLUME_RATIO[0] && (GEOMETRY === 'SPHERICAL' ? 3 : GEOMETRY === 'CARTESIAN' ? 1 : 2) / SURFACE_VOLUME_RATIO[0];
}

type RampedName = 'HEAT_TRANSFER_COEFFICIENT' | 'HEAT_TRANSFER_COEFFICIENT_BACK' | 'TMP_GAS_FRONT' | 'TMP_GAS_BACK' | 'TMP_BACK';

/** A value, if there is one, with the RAMP_ of its name. */
export function rampedValue(
  entry: SurfaceEntry,
  name: RampedName,
  value: number | undefined,
  { ramps }: SurfaceSettings,
): Ramped | undefined {
  const rampName = `RAMP_${name}` as const;
  const ramp = timeRamp(entry, rampName, entry.values[rampName], ramps);
  if (ramp && value === undefined && entry.sound) entry.warning(rampName, `${rampName} has no effect without ${name}`);
  return value === undefined ? undefined : { value, ramp: ramp ?? CONSTANT_RAMP };
}
