import type { SURF } from '../groups/surfaces.ts';
import type { Atmosphere, Combustion, FlowSettings, Gases, Ramp } from '../model/index.ts';
import { rampFromTimeConstant } from '../ramps.ts';
import type { EntryOf, Ramps } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';

export type SurfaceEntry = EntryOf<typeof SURF>;

/** What a SURF refers to. */
export interface SurfaceSettings {
  readonly ramps: Ramps;
  readonly atmosphere: Atmosphere;
  readonly mode: FlowSettings['mode'];
  readonly gases: Gases;
  readonly combustion?: Combustion;
  /** Whether the file has a REAC at all, be it refused. */
  readonly reacting: boolean;
  /** TAU_DEFAULT (s) */
  readonly timeConstant: number;
}

/** The ramp of RAMP_x if given, or else that of TAU_x. */
export function surfaceRamp(entry: SurfaceEntry, suffix: 'Q' | 'T' | 'V' | 'EF', { ramps, timeConstant }: SurfaceSettings): Ramp {
  const { [`RAMP_${suffix}` as const]: id, [`TAU_${suffix}` as const]: tau } = entry.values;
  if (id !== undefined && tau !== undefined) entry.warning(`TAU_${suffix}`, `TAU_${suffix} has no effect where RAMP_${suffix} is given`);
  return timeRamp(entry, `RAMP_${suffix}`, id, ramps) ?? rampFromTimeConstant(tau ?? timeConstant);
}
