// What the materials of a node turn into (FDS Technical Reference Guide, "Solid Fuels" and "Shrinking and Swelling Materials").
import type { Material, SolidReaction } from '@firemesh/case';
import { clamp, sum, type Variable, variable } from '@firemesh/kernel';
import { type Fading, hastened } from './fading.kernel.ts';
import { NOTHING, type Sample, type SolidNode } from './sample.kernel.ts';

/** 1/s: a reaction that is slower than this stands still. */
const STILL = 1e-10;
/** The share of a node's volume from which a material can keep it from shrinking or swelling. */
const PRESENT = 1e-6;

/** The share of its material that reacts in a second. `oxygen` is the volume fraction at the node's depth. */
export function rateConstant(reaction: SolidReaction, density: number, temperature: number, oxygen: number): number {
  const { factor, activationTemperature, order, temperatureExponent, oxygenOrder, mostRate } = reaction;
  const arrhenius = factor > 0 ? Math.exp(Math.log(factor) - activationTemperature / temperature) : 0;
  const constant = arrhenius * density ** (order - 1) * temperature ** temperatureExponent * oxygen ** oxygenOrder;
  return mostRate === undefined ? constant : Math.min(constant, mostRate / density);
}

/** K: below this, nothing happens to any of the materials. */
export const onsetOf = (materials: readonly Material[]): number =>
  Math.min(
    ...materials.flatMap(({ reactions, liquid, density }) =>
      reactions.map(({ factor, activationTemperature, order, temperatureExponent }) => {
        const most = factor * Math.max(density ** (order - 1), 1) * Math.max(2000 ** temperatureExponent, 1);
        return liquid ? 0 : most > STILL ? activationTemperature / Math.log(most / STILL) : Infinity;
      }),
    ),
  );

/** For one reaction in a substep: the kg that react if the temperature stays, their growth for each kelvin, and their heat (J/kg). */
export interface Progress {
  readonly amount: number;
  readonly slope: number;
  readonly heat: number;
}

/** By material and reaction. Each material decays exponentially through the substep. `oxygenAt` takes a diffusion depth. */
export function progressOf(node: SolidNode, length: number, oxygenAt: (depth: number) => number): Progress[][] {
  return node.layer.materials.map(({ reactions, liquid }, place) => {
    if (liquid || reactions.length === 0) return reactions.map(({ heat }) => ({ amount: 0, slope: 0, heat: node.at(heat) }));
    const mass = node.masses[place];
    const { temperature } = node;
    const density = (mass + NOTHING) / (node.volume + NOTHING);
    const constants = reactions.map((each) => rateConstant(each, density, temperature, each.oxygenOrder ? oxygenAt(each.oxygenDepth) : 1));
    const total = sum(constants) + NOTHING;
    const left = Math.exp(-total * length);
    return reactions.map(({ heat: table, activationTemperature }, reaction) => {
      const heat = node.at(table);
      const slope = (mass * left * length * constants[reaction] * activationTemperature) / temperature ** 2;
      // Only a reaction that takes in heat steadies the temperature.
      return { amount: (mass * (1 - left) * constants[reaction]) / total, slope: heat > 0 ? slope : 0, heat };
    });
  });
}

/** What has left a solid in one advance. */
export interface Yield {
  /** kg of each tracked species, and that each of the solid's materials has lost. */
  readonly gases: readonly Variable[];
  readonly losses: readonly Variable[];
  /** kg of each species before a fuel's are scaled by its heat of combustion. */
  readonly trueGases: readonly Variable[];
  /** kg that have become gas, and the sum of those times their temperatures. */
  readonly lost: Variable;
  readonly warmth: Variable;
}

/** For so many tracked species and materials. */
export function emptyYield(species: number, materials: number): Yield {
  const zeros = (length: number): Variable[] => Array.from({ length }, () => variable(0));
  return { gases: zeros(species), trueGases: zeros(species), losses: zeros(materials), lost: variable(0), warmth: variable(0) };
}

const gain = (total: Variable, amount: number): void => (Object.is(amount, 0) ? undefined : total.set(total.get() + amount));

/**
 * Lets so many kg of each material go by each of its reactions, and what its layer's fading adds, and resizes the node. A share of the
 * gas leaves by the front.
 */
export function react(
  sample: Sample,
  node: SolidNode,
  natural: readonly number[][],
  fading: Fading,
  frontShare: number,
  made: Yield,
): void {
  const { materials, masses: rows } = node.layer;
  const amounts = natural.map((each, place) => hastened(each, node.masses[place], fading.reacting));
  const changes = amounts.map((each, place) => 0 - (each.length ? sum(each) : fading.inert * node.masses[place]));
  const events = materials.flatMap(({ reactions }, place) =>
    reactions.map((reaction, index) => ({ reaction, amount: amounts[place][index] })),
  );
  for (const { reaction, amount } of events) {
    for (const { id, share } of reaction.residues) changes[materials.findIndex((material) => material.id === id)] += share * amount;
  }
  for (const kind of ['gases', 'trueGases'] as const) {
    made[kind].forEach((total, species) =>
      gain(total, frontShare * sum(events.map(({ reaction, amount }) => reaction[kind][species] * amount))),
    );
  }
  const lost = frontShare * sum(events.map(({ reaction, amount }) => reaction.gasShare * amount));
  gain(made.lost, lost);
  gain(made.warmth, lost * node.temperature);
  // Adding and subtracting wipes out traces before they become subnormal numbers, which are slow.
  const masses = node.masses.map((mass, place) => Math.max(mass + changes[place], 0) + NOTHING - NOTHING);
  materials.forEach((material, place) => {
    gain(made.losses[sample.rows.materials.indexOf(material)], 0 - frontShare * changes[place]);
    sample.state.set(rows[place] + node.index, masses[place]);
  });
  const bulks = materials.map(({ density }, place) => masses[place] * (1 / density));
  const isHeld = (allows: (material: Material) => boolean): boolean =>
    sum(bulks.filter((_, place) => !allows(materials[place]))) > (materials.every(allows) ? 0 : PRESENT * node.volume);
  const least = isHeld(({ swells }) => swells) ? 0 : Math.max(...bulks);
  const most = isHeld(({ shrinks }) => shrinks) ? 1e30 : sum(bulks);
  sample.state.set(sample.rows.volumes + node.index, clamp(node.volume, least, most));
}
