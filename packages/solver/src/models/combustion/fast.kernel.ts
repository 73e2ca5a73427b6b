// Reactions that are as fast as the mixing (FDS Technical Reference Guide, "Infinitely Fast Chemistry" and "Maintaining Boundedness").
import type { Reaction } from '@firemesh/case';
import { repeat, sum, type Variable, variable } from '@firemesh/kernel';

/** Less than this of a reactant (kg/m3) does not burn. */
export const TRACE = 1e-10;

/** The mixed part of a cell: the partial density of each species, and the kg/m3 of each reaction's fuel that it has burnt so far. */
export interface Reactor {
  readonly reactions: readonly Reaction[];
  readonly partials: readonly Variable[];
  readonly burnt: readonly Variable[];
}

export const reactantsOf = ({ yields }: Reaction): number[] => [...yields.keys()].filter((species) => yields[species] < 0);

/** kg/m3 of each species that some reactions make in burning so much fuel each. */
export const madeBy = (reactions: readonly Reaction[], amounts: readonly number[], count: number): number[] =>
  Array.from({ length: count }, (_, species) => sum(reactions.map(({ yields }, index) => (yields[species] ?? 0) * amounts[index])));

/** kg/m3 of fuel, until the first reactant runs out. */
const burnable = (reaction: Reaction, partials: readonly number[]): number =>
  Math.min(...reactantsOf(reaction).map((species) => partials[species] * (-1 / reaction.yields[species])));

/** Whether any reaction has all its reactants. */
export const canReact = (reactions: readonly Reaction[], partials: readonly number[]): boolean =>
  Math.max(...reactions.map((reaction) => burnable(reaction, partials))) > TRACE;

export const valuesOf = (variables: readonly Variable[]): number[] => variables.map((each) => each.get());

/** Lets some of the reactions burn so much fuel each. */
export function advance({ reactions, partials, burnt }: Reactor, group: readonly Reaction[], amounts: readonly number[]): void {
  const made = madeBy(group, amounts, partials.length);
  partials.forEach((partial, species) => {
    if (group.some(({ yields }) => yields[species])) partial.set(partial.get() + made[species]);
  });
  group.map((reaction) => burnt[reactions.indexOf(reaction)]).forEach((total, index) => total.set(total.get() + amounts[index]));
}

/** Each goes in proportion to the product of its reactants' mass fractions until a species runs out, and then the others go on. */
function burnTogether(reactor: Reactor, group: readonly Reaction[]): void {
  const passes = variable(2 * group.length + 2);
  repeat(
    () => passes.get() > 0 && canReact(group, valuesOf(reactor.partials)),
    () => {
      const partials = valuesOf(reactor.partials);
      const volume = 1 / sum(partials);
      const rates = group.map((reaction) =>
        burnable(reaction, partials) > TRACE ? reactantsOf(reaction).reduce((rate, species) => rate * (partials[species] * volume), 1) : 0,
      );
      const times = madeBy(group, rates, partials.length).map((made, species) => (made < 0 ? partials[species] / -made : 1e30));
      // Reactions that undo each other exhaust nothing.
      const time = Math.min(...times) < 1e30 ? Math.min(...times) : 0;
      advance(
        reactor,
        group,
        rates.map((rate) => rate * time),
      );
      passes.set(passes.get() - 1);
    },
  );
}

export function burnFast(reactor: Reactor): void {
  const fast = reactor.reactions.filter(({ kinetics }) => !kinetics);
  for (const priority of [...new Set(fast.map((reaction) => reaction.priority))].sort((a, b) => a - b)) {
    const group = fast.filter((reaction) => reaction.priority === priority);
    if (group.length > 1) burnTogether(reactor, group);
    else advance(reactor, group, [Math.max(burnable(group[0], valuesOf(reactor.partials)), 0)]);
  }
}
