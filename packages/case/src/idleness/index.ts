// Warns of input that has no effect. Most of it shows by never having been read; the rest reaches the Case and lies idle there.
import type { Case, Origin } from '../model/index.ts';
import type { Input } from '../reading/index.ts';
import { conditionOf } from './conditions.ts';

/** A record that was left out of the Case with a warning needs no more for each of its parameters. */
function setDroppedAside(input: Input, { instruments, vents }: Case): void {
  const kept: Record<string, readonly { readonly origin?: Origin }[]> = {
    DEVC: instruments.devices,
    SLCF: instruments.slices,
    BNDF: instruments.boundaries,
    PROF: instruments.profiles,
    VENT: vents,
    ISOF: [],
    SM3D: [],
    TRNX: [],
    TRNY: [],
    TRNZ: [],
  };
  for (const [group, things] of Object.entries(kept)) {
    const origins = new Set(things.map(({ origin }) => origin));
    for (const entry of input.entries(group)) if (entry.isDoubted() && !origins.has(entry.origin)) entry.setAside();
  }
}

/** For an input that has given no error. */
export function warnOfIdleInput(input: Input, model: Case): void {
  setDroppedAside(input, model);
  input.warnOfUnread(conditionOf);
}
