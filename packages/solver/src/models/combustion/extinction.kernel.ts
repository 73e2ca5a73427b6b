// Whether a cell's flame can live (FDS Technical Reference Guide, "Extinction"). Several reactions live or go out together.
import type { Case, Combustion, Reaction } from '@firemesh/case';
import type { Site } from '@firemesh/engine';
import { sum } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { madeBy, TRACE } from './fast.kernel.ts';
import { combustionFields } from './fields.ts';

/** A cell before it burns, and the kg/m3 of each reaction's fuel that would. */
export interface Trial {
  readonly partials: readonly number[];
  readonly temperature: number;
  readonly burnt: readonly number[];
}

/** The mean of a property of the reactions, weighted by the air that they take. */
function meanOver(reactions: readonly Reaction[], { burnt }: Trial, property: (reaction: Reaction) => number): number {
  const values = reactions.map(property);
  if (values.every((value) => value === values[0])) return values[0];
  const weights = reactions.map(({ airPerFuel }, index) => airPerFuel * burnt[index] + 1e-30);
  return dot(weights, values) / sum(weights);
}

function oxygenContents({ gases }: Case): number[] {
  const oxygen = gases.primitive.findIndex(({ id }) => id === 'OXYGEN');
  return gases.tracked.map(({ composition }) => composition[oxygen] ?? 0);
}

/** Below the free-burn temperature a flame needs an oxygen fraction that falls in a line to zero at the critical flame temperature. */
function hasOxygen({ model }: Gas, { reactions, freeBurnTemperature }: Combustion, trial: Trial): boolean {
  const { partials, temperature } = trial;
  const limit = meanOver(reactions, trial, (reaction) => reaction.lowerOxygenLimit);
  const critical = meanOver(reactions, trial, (reaction) => reaction.criticalFlameTemperature);
  const oxygenMass = 31.9988 * limit;
  const nitrogenMass = 28.0134 * (1 - limit);
  const slope = oxygenMass / (oxygenMass + nitrogenMass) / (critical - model.atmosphere.temperature);
  return temperature >= freeBurnTemperature || dot(partials, oxygenContents(model)) >= sum(partials) * slope * (critical - temperature);
}

/** Whether the heat can raise the fuels, their air and their share of the other gases to the critical flame temperature. */
function reachesFlameTemperature({ mixture }: Gas, { reactions }: Combustion, trial: Trial): boolean {
  const { partials, temperature, burnt } = trial;
  const made = madeBy(reactions, burnt, partials.length);
  const airs = [...new Set(reactions.map(({ air }) => air))];
  const share = -sum(airs.map((air) => made[air])) / sum(airs.map((air) => partials[air]));
  const before = partials.map((partial, species) => (reactions.some(({ fuel }) => fuel === species) ? partial : share * partial));
  const after = made.map((mass, species) => before[species] + mass);
  const hot = mixture.enthalpies(meanOver(reactions, trial, (reaction) => reaction.criticalFlameTemperature));
  const heat = dot(
    burnt,
    reactions.map(({ heatOfCombustion }) => heatOfCombustion),
  );
  return dot(before, mixture.enthalpies(temperature)) + heat >= dot(after, hot);
}

/** Whether any fuel in the cell is above its auto-ignition temperature, or in a pilot of its own. */
function ignites(gas: Gas, { reactions }: Combustion, site: Site, { partials, temperature }: Trial): boolean {
  if (reactions.every(({ autoIgnitionTemperature }) => autoIgnitionTemperature <= 0)) return true;
  return reactions
    .map(
      ({ fuel, autoIgnitionTemperature }, index) =>
        partials[fuel] > TRACE &&
        (temperature >= autoIgnitionTemperature || (gas.fieldsOf(combustionFields)!.pilots[index]?.get(site) ?? 0) > 0),
    )
    .reduce((any, each) => any || each);
}

export function staysAlight(gas: Gas, combustion: Combustion, site: Site, trial: Trial): boolean {
  const { extinction } = combustion;
  const viable = extinction === 'none' || (extinction === 'oxygen' ? hasOxygen : reachesFlameTemperature)(gas, combustion, trial);
  return viable && ignites(gas, combustion, site, trial);
}
