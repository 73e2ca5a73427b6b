// The wide-band model: in each band the gas is grey, with its Planck mean there (FDS Technical Reference Guide, "Radiation Source Term").
import { clamp, reals, sum, toInteger } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { absorberWeights, LOWEST_TEMPERATURE, ROWS, TEMPERATURE_STEP } from './absorption.ts';
import { radcalAmount } from './amount.kernel.ts';
import type { Spectrum } from './band-emission.kernel.ts';
import { excessShare, shareBetween } from '../../core/gas/planck.ts';
import { bandMean } from './spectra.ts';

/** The table of the bands' shares has a row for every so many kelvins from zero. */
const SHARE_STEP = 10;
const SHARE_ROWS = 400;

type Band = readonly [lowest: number, highest: number];

/** For each row of temperature, band and RADCAL species. */
const meanTable = (names: readonly string[], bands: readonly Band[]): number[] =>
  Array.from({ length: ROWS }, (_, row) =>
    bands.flatMap((band) => names.map((name) => bandMean(name, LOWEST_TEMPERATURE + row * TEMPERATURE_STEP, ...band))),
  ).flat();

const shareTable = ({ model }: Gas, bands: readonly Band[]): number[] =>
  Array.from({ length: SHARE_ROWS }, (_, row) =>
    bands.map((band) => excessShare((at) => shareBetween(...band, at), Math.max(row * SHARE_STEP, 1), model.atmosphere.temperature)),
  ).flat();

/** `limits` are wavenumbers (1/cm), rising. All threads call it together. */
export function wideBands(gas: Gas, limits: readonly number[]): Spectrum {
  const { model, workspace } = gas;
  const bands = limits.slice(1).map((highest, band): Band => [limits[band], highest]);
  const absorbers = absorberWeights(model);
  const names = absorbers.map(({ name }) => name);
  const tables = workspace.prepare(() => ({
    means: workspace.arena.store('f32', meanTable(names, bands)),
    shares: workspace.arena.store('f32', shareTable(gas, bands)),
  }));
  return {
    count: bands.length,
    correctsFlame: false,
    share(band, temperature) {
      const position = clamp(temperature * (1 / SHARE_STEP), 0, SHARE_ROWS - 2);
      const [below, above] = [0, 1].map((step) => reals('f32', tables.shares).get((toInteger(position) + step) * bands.length + band));
      return below + (position - Math.floor(position)) * (above - below);
    },
    absorption(band, cell) {
      const row = toInteger(clamp((gas.temperature.get(cell) - LOWEST_TEMPERATURE) * (1 / TEMPERATURE_STEP), 0, ROWS - 1));
      const partials = gas.current.partialDensities.map((field) => field.get(cell));
      const moles = dot(
        partials,
        model.gases.tracked.map(({ molarMass }) => 1 / molarMass),
      );
      const parts = absorbers.map(({ name, weights, byMoles }, absorber) => {
        const amount = radcalAmount(name, dot(partials, weights) / (byMoles ? moles : gas.density.get(cell)));
        return amount * reals('f32', tables.means).get((row * bands.length + band) * names.length + absorber);
      });
      return sum(parts);
    },
  };
}
