// Reactions of finite rate, at the cell's temperature (FDS Technical Reference Guide, "Finite-Rate Chemistry"). They are stiff, and are
// integrated with the L-stable Rosenbrock method ROS2 of Verwer, Spee, Blom and Hundsdorfer (1999), with control of its error.
import { type Combustion, EQUILIBRIUM_STEP, HIGHEST_TABLE_TEMPERATURE, type Kinetics, type Reaction } from '@firemesh/case';
import type { LaneArray, LaneScratch } from '@firemesh/engine';
import { type Address, clamp, loop, reals, repeat, sum, toInteger, variable, when } from '@firemesh/kernel';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { advance, burnFast, madeBy, reactantsOf, type Reactor, valuesOf } from './fast.kernel.ts';

const GAMMA = 1 + Math.SQRT1_2;
/** The estimate is the error of a method of first order, so this share of a species is ample. */
const RELATIVE_ERROR = 1e-3;
/** After so many attempts, the rest of the step is taken in at most as many again, whatever the error. */
const PATIENCE = 1000;

export const scratchLength = (species: number): number => species * (species + 1);

/** The rate at unit concentrations. `equilibrium` is the address of its table, if it has one. */
function rateConstant(kinetics: Kinetics, temperature: number, equilibrium: Address): number {
  let activation = kinetics.activationTemperature;
  if (kinetics.equilibrium) {
    const position = clamp(temperature * (1 / EQUILIBRIUM_STEP), 0, HIGHEST_TABLE_TEMPERATURE / EQUILIBRIUM_STEP - 1);
    const [below, above] = [0, 1].map((step) => reals('f64', equilibrium).get(toInteger(position) + step));
    activation += below + (position - Math.floor(position)) * (above - below);
  }
  return Math.exp(Math.min(kinetics.logFactor + kinetics.temperatureExponent * Math.log(temperature) - activation / temperature, 200));
}

/** A reaction's rate, and its derivative by each partial density. `trace` (kg/m3) is the least of a reactant that counts. */
function rateOf(reaction: Reaction, constant: number, partials: readonly number[], trace: number): { rate: number; slopes: number[] } {
  const { orders } = reaction.kinetics!;
  const concentrations = orders.map(({ weights }) => Math.max(dot(partials, weights), 1e-30));
  const present = Math.min(
    ...reactantsOf(reaction).map((species) => partials[species]),
    ...orders.map(({ weights }, term) => concentrations[term] * (1 / Math.max(...weights))),
  );
  const rate = present > trace ? orders.reduce((product, { exponent }, term) => product * concentrations[term] ** exponent, constant) : 0;
  // The method keeps its order with any matrix, and a negative order could make this one singular.
  const factors = orders.map(({ exponent }, term) => (Math.max(exponent, 0) * rate) / concentrations[term]);
  return { rate, slopes: partials.map((_, species) => sum(orders.map(({ weights }, term) => weights[species] * factors[term]))) };
}

/** Factorises a square matrix in place, without pivoting. The diagonal is left inverted. */
function factorise(matrix: LaneArray, size: number): void {
  loop(0, size, (pivot) => {
    const inverse = 1 / matrix.get(pivot * size + pivot);
    matrix.set(pivot * size + pivot, inverse);
    loop(pivot + 1, size, (row) => {
      const factor = matrix.get(row * size + pivot) * inverse;
      matrix.set(row * size + pivot, factor);
      loop(pivot + 1, size, (column) =>
        matrix.set(row * size + column, matrix.get(row * size + column) - factor * matrix.get(pivot * size + column)),
      );
    });
  });
}

function solve(matrix: LaneArray, vector: LaneArray, values: readonly number[]): number[] {
  const size = values.length;
  const eliminate = (row: number, from: number, to: number): void =>
    loop(from, to, (column) => vector.set(row, vector.get(row) - matrix.get(row * size + column) * vector.get(column)));
  values.forEach((value, row) => vector.set(row, value));
  loop(1, size, (row) => eliminate(row, 0, row));
  loop(
    size - 1,
    -1,
    (row) => {
      eliminate(row, row + 1, size);
      vector.set(row, vector.get(row) * matrix.get(row * size + row));
    },
    -1,
  );
  return values.map((_, row) => vector.get(row));
}

/** Cuts back the reactions that would take more of a species than there is. One that has gone backwards takes from its products. */
function bounded(group: readonly Reaction[], amounts: readonly number[], partials: readonly number[]): number[] {
  const shares = madeBy(group, amounts, partials.length).map((made, species) => {
    const taken = sum(group.map(({ yields }, index) => Math.max(-(yields[species] ?? 0) * amounts[index], 0)));
    return clamp(1 + (Math.max(partials[species], 0) + made) / (taken + 1e-100), 0, 1);
  });
  return group.map(({ yields }, index) => {
    const limits = yields.map((made, species) => (made * amounts[index] < 0 ? shares[species] : 1));
    return amounts[index] * Math.min(...limits);
  });
}

export interface Conditions {
  readonly combustion: Combustion;
  /** By reaction, the address of its table. */
  readonly equilibria: readonly Address[];
  readonly temperature: number;
  readonly step: number;
}

/** Advances the reactor by the step, with the fast reactions after each substep. Returns the number of substeps. */
export function burnSlowly(reactor: Reactor, { combustion, equilibria, temperature, step }: Conditions, scratch: LaneScratch): number {
  const count = reactor.partials.length;
  const group = reactor.reactions.filter(({ kinetics }) => kinetics);
  const constants = group.map((reaction) => rateConstant(reaction.kinetics!, temperature, equilibria[reactor.reactions.indexOf(reaction)]));
  const density = sum(valuesOf(reactor.partials));
  const matrix = scratch(count * count);
  const vector = scratch(count);
  const left = variable(temperature > combustion.leastTemperature ? step : 0);
  const proposed = variable(step);
  const attempts = variable(0);
  const ratesAt = (partials: readonly number[]) =>
    group.map((reaction, index) => rateOf(reaction, constants[index], partials, combustion.leastFraction * density));

  repeat(
    () => left.get() > 0,
    () => {
      const shortest = attempts.get() < PATIENCE ? 0 : step * (1 / PATIENCE);
      const length = Math.min(Math.max(proposed.get(), shortest), left.get());
      const partials = valuesOf(reactor.partials);
      const start = ratesAt(partials);
      partials.forEach((_, column) =>
        madeBy(
          group,
          start.map(({ slopes }) => slopes[column]),
          count,
        ).forEach((slope, row) => matrix.set(row * count + column, (row === column ? 1 : 0) - GAMMA * length * slope)),
      );
      factorise(matrix, count);
      // A stage is solved for the species, and then gives the rates of the reactions, so that all atoms are kept.
      const stage = (rates: readonly number[]): number[] => {
        const change = solve(matrix, vector, madeBy(group, rates, count));
        return rates.map((rate, index) => rate + GAMMA * length * dot(start[index].slopes, change));
      };
      const first = stage(start.map(({ rate }) => rate));
      const guess = madeBy(group, first, count).map((made, species) => partials[species] + length * made);
      const second = stage(ratesAt(guess).map(({ rate }, index) => rate - 2 * first[index]));
      const errors = madeBy(
        group,
        first.map((rate, index) => 0.5 * length * (rate + second[index])),
        count,
      );
      const error = Math.max(
        ...errors.map((each, species) => Math.abs(each) / (combustion.tolerance * density + RELATIVE_ERROR * Math.abs(partials[species]))),
      );
      when(error <= 1 || length <= shortest, () => {
        advance(
          reactor,
          group,
          bounded(
            group,
            first.map((rate, index) => length * (1.5 * rate + 0.5 * second[index])),
            partials,
          ),
        );
        burnFast(reactor);
        left.set(left.get() - length);
      });
      proposed.set(length * (error < 100 ? Math.min(0.9 / Math.sqrt(error + 1e-10), 10) : 0.09));
      attempts.set(attempts.get() + 1);
    },
  );
  return attempts.get();
}
