import { clamp } from '@firemesh/kernel';
import { MOST_SOOT } from './absorption-data.ts';
import { SPECTRA } from './spectral-data.ts';

/** g/mol */
const NITROGEN = 28;

/**
 * How much of a species FDS 6.9.1 puts before RADCAL: atmospheres of a gas, or the mass fraction of soot. It takes a gas's mole fraction
 * for a mass fraction in nitrogen. The grey fits have that in them, and the bands follow suit so that both agree with FDS.
 */
export function radcalAmount(name: string, concentration: number): number {
  if (name === 'SOOT') return clamp(concentration, 0, MOST_SOOT);
  const fraction = clamp(concentration, 0, 1);
  return fraction / (fraction + (1 - fraction) * (SPECTRA[name].molarMass / NITROGEN));
}
