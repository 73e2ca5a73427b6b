// TGA_ANALYSIS: a sample too small to conduct is heated at a steady rate (FDS User's Guide, "Simulating Bench-scale Measurements").
import { type Analysis, type Case, type Conduction, interpolate } from '@firemesh/case';
import { oxygenFraction } from '../../core/gas/mixture.kernel.ts';
import { rateConstant } from './reactions.kernel.ts';

/** K by which the sample is heated in a step. There is a row for each kelvin. */
const RISE = 0.02;

export interface AnalysisRow {
  /** s and K. */
  readonly time: number;
  readonly temperature: number;
  /** For each material, over the sample's first mass: what is left, and what it loses in a second. */
  readonly masses: readonly number[];
  readonly losses: readonly number[];
  /** W/kg of the first mass: the heat of burning its gases, and the heat that it takes in. */
  readonly heatRelease: number;
  readonly heatTaken: number;
}

/** Of the first layer, in the ambient gas. */
export function* analyse(model: Case, solid: Conduction, analysis: Analysis): Iterable<AnalysisRow> {
  const { atmosphere, gases, combustion } = model;
  const { materials } = solid.reactive!;
  const { constituents } = solid.layers[0];
  const density = constituents.reduce((total, each) => total + each.density, 0);
  const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
  const masses = materials.map(({ id }) => total(constituents.map((each) => (each.id === id ? each.density / density : 0))));
  const oxygen = oxygenFraction(
    { model },
    gases.tracked.map(({ ambientFraction }) => ambientFraction),
  );
  const length = RISE / analysis.heatingRate;
  let volume = 1 / density;
  for (let step = 0; atmosphere.temperature + step * RISE < analysis.finalTemperature + RISE / 2; step++) {
    const temperature = atmosphere.temperature + step * RISE;
    const losses = materials.map(() => 0);
    let heatRelease = 0;
    let heatTaken =
      analysis.heatingRate * total(materials.map(({ specificHeat }, place) => masses[place] * interpolate(specificHeat, temperature)));
    materials.forEach(({ reactions, liquid }, place) => {
      // In so small a sample, a liquid is gone within a few kelvins of boiling.
      const boiling = liquid && (temperature > liquid.boilingTemperature ? analysis.heatingRate : 0);
      const constants = reactions.map((each) => boiling ?? rateConstant(each, masses[place] / volume + 1e-25, temperature, oxygen));
      const rate = (-masses[place] * Math.expm1(-total(constants) * length)) / length;
      reactions.forEach((reaction, index) => {
        const own = rate && (rate * constants[index]) / total(constants);
        losses[place] += own;
        for (const { id, share } of reaction.residues) losses[materials.findIndex((material) => material.id === id)] -= share * own;
        heatRelease += own * total(reaction.gases.map((share, species) => share * (combustion?.fuelHeats[species] ?? 0)));
        heatTaken += own * interpolate(reaction.heat, temperature);
      });
    });
    if (step % Math.round(1 / RISE) === 0) yield { time: step * length, temperature, masses: [...masses], losses, heatRelease, heatTaken };
    for (const [place, loss] of losses.entries()) masses[place] = Math.max(masses[place] - loss * length, 0);
    const bulks = materials.map((material, place) => masses[place] / material.density);
    if (materials.every(({ shrinks }, place) => shrinks || !masses[place])) volume = Math.min(volume, total(bulks) + 1e-25);
    if (materials.every(({ swells }, place) => swells || !masses[place])) volume = Math.max(volume, ...bulks);
  }
}
