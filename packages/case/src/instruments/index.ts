import type { Instruments } from '../model/instruments.ts';
import type { Context, Group } from '../reading/index.ts';

/** The tables of the groups that `readInstruments` reads, for the reference page. */
export const INSTRUMENT_GROUPS: readonly Group[] = [];

/** Reads DEVC, CTRL, PROP, SLCF, BNDF and PROF. */
export function readInstruments({ visibility }: Context): Instruments {
  return { devices: [], controls: [], lineColumns: [], slices: [], boundaries: [], profiles: [], radiationProbes: [], visibility };
}
