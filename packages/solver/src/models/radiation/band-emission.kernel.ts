// What the gas emits and absorbs where the spectrum has several bands, each with a field of its own.
import type { Place, Site } from '@firemesh/engine';
import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { sum, when } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { nominalRadiation } from '../../core/gas/sources.kernel.ts';
import { transfersOf } from '../transfers/fields.ts';
import {
  ambientFlux,
  type CellBalance,
  dispersedOptics,
  type Emission,
  type Emitting,
  excessEmissivePower,
  setSource,
} from './emission.kernel.ts';
import { Flame } from './flame.kernel.ts';
import { CELLS, overSubsets } from './storage.kernel.ts';

/** A model of the spectrum, as kernel code. */
export interface Spectrum {
  readonly count: number;
  /** Whether the flame is made to lose its radiative fraction. */
  readonly correctsFlame: boolean;
  /** 1/m, of the gas in a cell. */
  absorption(band: number, cell: Place): number;
  /** The band's share of what a black body at this temperature emits beyond an ambient one. It may depend on the gas in the cell. */
  share(band: number, temperature: number, cell: Place): number;
}

export function bandEmission(gas: Gas, subsets: number, spectrum: Spectrum): Emission {
  const { radiation, atmosphere } = gas.model;
  const flame = new Flame(gas, spectrum.correctsFlame);
  const bands = [...Array(spectrum.count).keys()];
  const coefficientsAt = (site: Site): number[] => bands.map((band) => radiation.absorption ?? spectrum.absorption(band, site));
  const sharesAt = (site: Site): number[] => bands.map((band) => spectrum.share(band, gas.temperature.get(site), site));

  /** Particles are grey, and emit at their mean temperature. */
  function particleShare(site: Site, band: number): number {
    const transfers = transfersOf(gas);
    if (!transfers) return 0;
    const excess = transfers.emission.get(site) / (4 * STEFAN_BOLTZMANN * transfers.absorption.get(site) + 1e-30);
    const temperature = Math.max(excess + atmosphere.temperature ** 4, 1) ** 0.25;
    const shares = bands.map((each) => spectrum.share(each, temperature, site));
    return shares[band] / sum(shares);
  }

  function balanceAt(site: Site, places: readonly Place[], { fraction, correction }: Emitting): CellBalance {
    const isGas = gas.flags.isGas(site);
    const temperature = gas.temperature.get(site);
    const coefficients = coefficientsAt(site).map((value) => (isGas ? value : 0));
    const shares = sharesAt(site);
    const imposed = isGas ? nominalRadiation(gas, site, 0) : 0;
    const nominal = nominalRadiation(gas, site, fraction) - imposed;
    const burns = flame.holds(site, nominal);
    const excessPower = 4 * excessEmissivePower(temperature, atmosphere.temperature);
    const flamePower = burns ? 4 * STEFAN_BOLTZMANN * temperature ** 4 : 0;
    const emissions = bands.map((band) => shares[band] * (coefficients[band] * (excessPower + (correction - 1) * flamePower) + imposed));
    const intensities = places.map((place) => overSubsets(CELLS.intensity, subsets, place));
    const absorbed = sum(bands.map((band) => coefficients[band] * intensities[band]));
    return {
      absorbed,
      emitted: sum(emissions),
      setSources(countFlame) {
        for (const band of bands) {
          const dispersed = dispersedOptics(gas, site, intensities[band], particleShare(site, band));
          setSource(places[band], isGas, coefficients[band], emissions[band], dispersed);
        }
        const mean = sum(bands.map((band) => shares[band] * coefficients[band]));
        when(burns, () => countFlame(site, nominal + absorbed + 4 * ambientFlux(gas) * mean, mean * flamePower));
      },
    };
  }

  return {
    bands: bands.length,
    flame,
    balanceAt,
    absorptionAt(site) {
      const shares = sharesAt(site);
      return sum(coefficientsAt(site).map((coefficient, band) => coefficient * shares[band]));
    },
  };
}
