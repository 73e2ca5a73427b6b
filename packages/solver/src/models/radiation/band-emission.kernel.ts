// What the gas and the walls emit and absorb where the spectrum has several bands, each with a field of its own.
import type { Place, Site } from '@firemesh/engine';
import { ADDRESS, listOf, loop, sum, when } from '@firemesh/kernel';
import { STEFAN_BOLTZMANN } from '../../core/gas/constants.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { nominalRadiation } from '../../core/gas/sources.kernel.ts';
import { radiantTemperature, type WallColumns } from '../../core/walls/columns.kernel.ts';
import { transfersOf } from '../transfers/fields.ts';
import {
  absorbing,
  ambientFlux,
  dispersedOptics,
  type Emission,
  EMITTING,
  type Emitting,
  excessEmissivePower,
  forCells,
  GLOW,
  opticsOf,
  tallyOf,
  wallKernel,
} from './emission.kernel.ts';
import { radiationFields } from './fields.ts';
import { Flame, type FlameTally } from './flame.kernel.ts';
import { CELLS, FACES } from './storage.kernel.ts';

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

/** Walls are grey: in each band they emit its share, and reflect what falls on them in it. */
function bandWalls(gas: Gas, columns: WallColumns, subsets: number, spectrum: Spectrum, band: number): Emission['walls'][number] {
  const ambient = gas.model.atmosphere.temperature;
  return {
    leaving: wallKernel(gas, columns, `radiation leaving ${band}`, (face, wall, cell) => {
      const [temperature, exterior] = [radiantTemperature(columns, wall), FACES.exterior.get(face)];
      const beyond = Math.max(exterior * (1 / STEFAN_BOLTZMANN) + ambient ** 4, 0) ** 0.25;
      const [emissivity, reflectivity] = opticsOf(columns, face, wall);
      const emitted = emissivity * excessEmissivePower(temperature, ambient) + exterior;
      const share = spectrum.share(band, exterior === 0 ? temperature : beyond, cell);
      FACES.leaving.set(face, (share * emitted + reflectivity * tallyOf(FACES, subsets, face)) * (1 / Math.PI));
    }),
    incident: wallKernel(gas, columns, `radiation incident ${band}`, (face, wall) => {
      const total = (band === 0 ? ambientFlux(gas) : columns.incidentRadiation.get(wall)) + tallyOf(FACES, subsets, face);
      columns.incidentRadiation.set(wall, band === spectrum.count - 1 ? Math.max(0, total) : total);
    }),
  };
}

export function bandEmission(gas: Gas, columns: WallColumns, subsets: number, spectrum: Spectrum): Emission {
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

  function emitCell(site: Site, places: readonly Place[], tally: FlameTally, { beforeSweep, fraction, correction }: Emitting): void {
    const [isGas, temperature] = [gas.flags.isGas(site), gas.temperature.get(site)];
    const [coefficients, shares] = [coefficientsAt(site).map((value) => (isGas ? value : 0)), sharesAt(site)];
    const imposed = isGas ? nominalRadiation(gas, site, 0) : 0;
    const nominal = nominalRadiation(gas, site, fraction) - imposed;
    const burns = flame.holds(site, nominal);
    const [excess, whole] = [
      4 * excessEmissivePower(temperature, atmosphere.temperature),
      burns ? 4 * STEFAN_BOLTZMANN * temperature ** 4 : 0,
    ];
    const emissions = bands.map((band) => shares[band] * (coefficients[band] * (excess + (correction - 1) * whole) + imposed));
    const absorbed = sum(places.map((place, band) => coefficients[band] * tallyOf(CELLS, subsets, place)));
    when(!beforeSweep, () => gas.fieldsOf(radiationFields)!.gain.set(site, absorbed - sum(emissions)));
    when(beforeSweep, () => {
      places.forEach((place, band) => {
        const [taken, given] = dispersedOptics(gas, site, tallyOf(CELLS, subsets, place), particleShare(site, band));
        CELLS.absorption.set(place, coefficients[band] + taken);
        CELLS.source.set(place, isGas ? (emissions[band] + given) * (0.25 / Math.PI) + GLOW : 0);
      });
      const mean = sum(bands.map((band) => shares[band] * coefficients[band]));
      when(burns, () => tally(site, nominal + absorbed + 4 * ambientFlux(gas) * mean, mean * whole));
    });
  }

  const emitting = gas.kernel(
    { name: 'radiation emit', parameters: { cells: listOf(bands.length, ADDRESS), ...EMITTING }, precision: 'single' },
    (slab, { cells, rows, ...values }) => {
      loop(slab.first, slab.end, (plane) =>
        flame.tallied(slab, rows, plane, (tally) =>
          forCells(slab, 0, plane, (site, place) =>
            emitCell(
              site,
              cells.map((base) => ({ ...place, base })),
              tally,
              values,
            ),
          ),
        ),
      );
    },
  );
  return {
    flame,
    walls: bands.map((band) => bandWalls(gas, columns, subsets, spectrum, band)),
    emit: (piece, cells, fraction, beforeSweep) =>
      void emitting.run(piece, { cells, rows: flame.rowsOf(piece.mesh), beforeSweep, fraction, correction: flame.correction }),
    absorb: absorbing(gas, bands.length, subsets),
    absorptionAt(site) {
      const shares = sharesAt(site);
      return sum(coefficientsAt(site).map((coefficient, band) => coefficient * shares[band]));
    },
  };
}
