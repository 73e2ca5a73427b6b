// Warns of input that has no effect. Most of it shows by never having been read; the rest reaches the Case and lies idle there.
import type { Case, Origin } from '../model/index.ts';
import type { Input } from '../reading/index.ts';
import { checkChemistry } from './chemistry.ts';
import { conditionOf } from './conditions.ts';
import { checkControls } from './controls.ts';
import { checkDevices } from './devices.ts';
import { checkGeometry } from './geometry.ts';
import { checkOutputs } from './outputs.ts';
import { checkParticles } from './particles.ts';
import { checkSettings } from './settings.ts';
import { checkSurfaces } from './surfaces.ts';
import { surveyOf } from './survey.ts';

/** Each warns of values that reach the Case, and that the solver passes over in the company that they have there. */
const CHECKS = [checkSettings, checkOutputs, checkChemistry, checkSurfaces, checkGeometry, checkParticles, checkDevices, checkControls];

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
  const survey = surveyOf(input, model);
  for (const check of CHECKS) check(survey);
  input.warnOfUnread(conditionOf);
}
