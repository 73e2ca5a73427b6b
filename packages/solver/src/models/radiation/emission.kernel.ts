// What the gas emits, and what it takes from the radiation field.
import { cellAt, OWN, type PieceKernel, pitchFor, type Place, type Site, type Slab } from '@firemesh/engine';
import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { ADDRESS, type Address, lanes, listOf, loop, REAL, sum, when } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { nominalRadiation } from '../../core/gas/sources.kernel.ts';
import { transfersOf } from '../transfers/fields.ts';
import { Absorption } from './absorption.kernel.ts';
import { excessIntensity, radiationFields } from './fields.ts';
import { type CountFlame, Flame } from './flame.kernel.ts';
import { CELLS, overSubsets } from './storage.kernel.ts';

/** W/(m3 sr). It keeps the faint fringe of a beam from fading into subnormal numbers, which are many times slower. */
const GLOW = 1e-20;

/** sigma (T^4 - Ta^4) in W/m2, in a form that is exactly zero at ambient temperature and loses no digits near it. */
export const excessEmissivePower = (temperature: number, ambient: number): number =>
  STEFAN_BOLTZMANN * (temperature - ambient) * (temperature + ambient) * (temperature ** 2 + ambient ** 2);

/** sigma Ta^4 (W/m2) */
export const ambientFlux = ({ model }: Gas): number => STEFAN_BOLTZMANN * model.atmosphere.temperature ** 4;

/** U (W/m2) */
export const integratedIntensity = (gas: Gas, site: Site): number => Math.max(0, 4 * ambientFlux(gas) + excessIntensity(gas, site));

/** The address of each band's columns of cells, the radiative fraction, and the flame's correction. */
export interface Emitting {
  readonly cells: readonly Address[];
  readonly fraction: number;
  readonly correction: number;
}

/** The gas of one cell, in the field of the last sweep. */
export interface CellBalance {
  /** W/m3 over all bands, beyond what ambient gas does. */
  readonly absorbed: number;
  readonly emitted: number;
  /** Sets the absorption and the source of each band for a sweep, and counts the cell if it is flame. */
  setSources(countFlame: CountFlame): void;
}

/** How the gas exchanges heat with the radiation field, as kernel code. */
export interface Emission {
  readonly bands: number;
  readonly flame: Flame;
  /** `places` are the cell's in the columns of each band. */
  balanceAt(site: Site, places: readonly Place[], given: Emitting): CellBalance;
  /** 1/m */
  absorptionAt(site: Site): number;
}

/** What particles and mist take from the radiation (1/m), and what they give it (W/m3). */
type DispersedOptics = Readonly<Record<'extinction' | 'source', number>>;

/** They give a share of their emission, and what they scatter of the intensity as it was last found. */
export function dispersedOptics(gas: Gas, site: Site, intensity: number, share = 1): DispersedOptics {
  const transfers = transfersOf(gas);
  if (!transfers) return { extinction: 0, source: 0 };
  const isGas = gas.flags.isGas(site);
  const scattering = transfers.scattering.get(site);
  return {
    extinction: isGas ? transfers.absorption.get(site) + scattering : 0,
    source: isGas ? share * transfers.emission.get(site) + scattering * intensity : 0,
  };
}

/** kappa and S of the transport equation in one band, from the gas's coefficient (1/m) and its emission (W/m3). */
export function setSource(place: Place, isGas: boolean, coefficient: number, emitted: number, dispersed: DispersedOptics): void {
  CELLS.absorption.set(place, coefficient + dispersed.extinction);
  CELLS.source.set(place, isGas ? (emitted + dispersed.source) * (0.25 / Math.PI) + GLOW : 0);
}

export function greyEmission(gas: Gas): Emission {
  const { radiation, atmosphere } = gas.model;
  const absorption = new Absorption(gas);
  const flame = new Flame(gas, true);

  function balanceAt(site: Site, [place]: readonly Place[], { fraction, correction }: Emitting): CellBalance {
    const isGas = gas.flags.isGas(site);
    const temperature = gas.temperature.get(site);
    const coefficient = isGas ? absorption.at(site) : 0;
    // What INIT records radiate comes on top of the gas's own emission, as in FDS; only combustion makes a flame.
    const imposed = nominalRadiation(gas, site, 0);
    const nominal = nominalRadiation(gas, site, fraction) - imposed;
    const burns = flame.holds(site, nominal);
    const flameEmission = burns ? 4 * STEFAN_BOLTZMANN * coefficient * temperature ** 4 : 0;
    // Gas that absorbs nothing (OPTICALLY_THIN) gives off just the nominal part of its heat.
    const thermal = radiation.absorption === 0 ? nominal : 4 * coefficient * excessEmissivePower(temperature, atmosphere.temperature);
    const emitted = isGas ? thermal + imposed + (correction - 1) * flameEmission : 0;
    const absorbed = coefficient * excessIntensity(gas, site);
    return {
      absorbed,
      emitted,
      setSources(countFlame) {
        setSource(place, isGas, coefficient, emitted, dispersedOptics(gas, site, excessIntensity(gas, site)));
        when(burns, () => countFlame(site, nominal + absorbed + 4 * ambientFlux(gas) * coefficient, flameEmission));
      },
    };
  }

  return { bands: 1, flame, balanceAt, absorptionAt: (site) => absorption.at(site) };
}

/** Runs the body on the cells of a plane, with their places in the columns of each band. */
function forPlaneOfBands(
  { shape, base, rows: { first, end } }: Slab,
  cells: readonly Address[],
  plane: number,
  body: (site: Site, places: Place[]) => void,
): void {
  const [columns, rows, planes] = shape.cells;
  const pitch = pitchFor(columns * rows * planes);
  loop(first, end, (j) =>
    lanes(0, columns, (i) => {
      const index = i + columns * (j + rows * plane);
      const places = cells.map((own) => ({ base: own, pitch, index, reach: OWN }));
      body(cellAt(shape, base, i, j, plane), places);
    }),
  );
}

export interface GasKernels {
  /** Before the sweeps: their sources, and the sums of the flame. */
  readonly emit: PieceKernel<Emitting>;
  /** After the sweeps: the integrated intensity and the gain. */
  readonly absorb: PieceKernel<Pick<Emitting, 'cells'>>;
  /** In a step without sweeps: the gain in the field of the last. */
  readonly follow: PieceKernel<Emitting>;
}

export function gasKernels(gas: Gas, { bands, flame, balanceAt }: Emission, subsets: number): GasKernels {
  const fields = gas.fieldsOf(radiationFields)!;
  const cells = listOf(bands, ADDRESS);
  const parameters = { cells, fraction: REAL, correction: REAL };

  /** kappa U - 4 pi S in each band, less the part of it that belongs to particles and mist. */
  function absorbAt(site: Site, places: readonly Place[]): void {
    const intensities = places.map((place) => overSubsets(CELLS.intensity, subsets, place));
    const gain = sum(places.map((place, band) => CELLS.absorption.get(place) * intensities[band] - 4 * Math.PI * CELLS.source.get(place)));
    const dispersed = dispersedOptics(gas, site, excessIntensity(gas, site));
    fields.excessIntensity.set(site, sum(intensities));
    fields.gain.set(site, transfersOf(gas) ? gain - dispersed.extinction * sum(intensities) + dispersed.source : gain);
  }

  return {
    emit: gas.kernel({ name: 'radiation emit', byBands: true, parameters, precision: 'single' }, (slab, given) => {
      loop(slab.first, slab.end, (plane) =>
        flame.integrate(slab, plane, (countFlame, strip) =>
          forPlaneOfBands(strip, given.cells, plane, (site, places) => balanceAt(site, places, given).setSources(countFlame)),
        ),
      );
    }),
    absorb: gas.kernel({ name: 'radiation absorb', byBands: true, parameters: { cells }, precision: 'single' }, (slab, given) => {
      loop(slab.first, slab.end, (plane) => forPlaneOfBands(slab, given.cells, plane, absorbAt));
    }),
    follow: gas.kernel({ name: 'radiation gain', byBands: true, parameters, precision: 'single' }, (slab, given) => {
      loop(slab.first, slab.end, (plane) =>
        forPlaneOfBands(slab, given.cells, plane, (site, places) => {
          const { absorbed, emitted } = balanceAt(site, places, given);
          fields.gain.set(site, absorbed - emitted);
        }),
      );
    }),
  };
}
