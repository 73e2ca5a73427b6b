// Solid particles that oxidise cannot take more from their cell than it holds.
import { variable } from '@firemesh/kernel';
import { oxygenIn } from '../solids/pyrolysis.kernel.ts';
import { rateConstant } from '../solids/reactions.kernel.ts';
import { forNodes, NOTHING, type Sample } from '../solids/sample.kernel.ts';

/** The most that one step takes of what a cell holds, since the next step, in which the gas gives it up, may be longer. */
const MOST_TAKEN = 0.5;

/**
 * The volume fraction of oxygen that a solid meets: that of its cell, unless its reactions would then use too much in a step (s).
 * `supplies` are the kg of each species that it has to itself, for a square metre of its first front.
 */
export function oxygenWithin(sample: Sample, oxygen: number, supplies: readonly number[], step: number): number {
  const breathing = sample.rows.materials.flatMap(({ reactions }) => reactions.filter(({ oxygenOrder }) => oxygenOrder > 0));
  const taken = [...supplies.keys()].filter((species) => breathing.some(({ gases }) => gases[species] < 0));
  if (taken.length === 0) return oxygen;
  const demands = taken.map(() => variable(0));
  const depth = variable(0);
  forNodes(sample, 1, (node) => {
    // A node is at least as thick as its volume for each square metre of the front, so no less oxygen is counted than it gets.
    const oxygenAt = oxygenIn({ oxygen }, depth.get(), node.volume);
    node.layer.materials.forEach(({ reactions }, place) => {
      const mass = node.masses[place];
      const density = (mass + NOTHING) / (node.volume + NOTHING);
      for (const reaction of reactions.filter(({ oxygenOrder }) => oxygenOrder > 0)) {
        const amount = step * mass * rateConstant(reaction, density, node.temperature, oxygenAt(reaction.oxygenDepth));
        taken.forEach((species, entry) => demands[entry].set(demands[entry].get() + Math.max(-reaction.gases[species], 0) * amount));
      }
    });
    depth.set(depth.get() + node.volume);
  });
  const share = Math.min(1, ...taken.map((species, entry) => (MOST_TAKEN * supplies[species]) / (demands[entry].get() + NOTHING)));
  return oxygen * share ** (1 / Math.min(...breathing.map(({ oxygenOrder }) => oxygenOrder)));
}
