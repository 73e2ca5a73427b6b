import { doseRate, N_GAS_LIMITS, nGasDoseRate, purserHeatDoseRate } from '@firemesh/formulas';
import type { Air } from './fire.ts';

/** Purser's figures for hydrogen chloride (FDS User's Guide, "Fractional Effective Dose"): a volume fraction, and one times minutes. */
export const CHLORIDE_LIMITS = { incapacitating: 900e-6, lethalDose: 114_000e-6 } as const;

/** Purser's two doses incapacitate at 1. */
export interface Doses {
  gas: number;
  heat: number;
  nGas: number;
}

export const noDoses = (): Doses => ({ gas: 0, heat: 0, nGas: 0 });

/** For each second, at light work. */
export function doseRates(air: Air): Doses {
  const { oxygen, carbonDioxide, carbonMonoxide, hydrogenCyanide } = air;
  const irritantRate = air.hydrogenChloride / CHLORIDE_LIMITS.lethalDose;
  return {
    gas: doseRate({ oxygen, carbonDioxide, carbonMonoxide, hydrogenCyanide, nitrogenOxides: 0, irritantRate }),
    heat: purserHeatDoseRate(air.temperature, air.radiation),
    nGas: nGasDoseRate(air),
  };
}

export function expose(doses: Doses, rates: Doses, duration: number): void {
  doses.gas += rates.gas * duration;
  doses.heat += rates.heat * duration;
  doses.nGas += rates.nGas * duration;
}

/** What has brought the doses to a share of those that incapacitate, if anything has. */
export function harmOf({ gas, heat, nGas }: Doses, share = 1): 'gas' | 'heat' | undefined {
  return gas >= share || nGas >= share * N_GAS_LIMITS.incapacitating ? 'gas' : heat >= share ? 'heat' : undefined;
}

export const isLethal = ({ nGas }: Doses): boolean => nGas >= N_GAS_LIMITS.lethal;
