// The balances of fuel, elements and energy, from what the gas holds and what has been given to it.
import type { Case, Reaction } from '@firemesh/case';
import { type Precision, sum } from '@firemesh/kernel';
import type { Closure } from './types.ts';

/** Shares that a closure may miss by. Mass is conserved to rounding; energy only as far as the divergence follows the flow. */
const LIMITS = { fuel: 0.01, element: { double: 1e-4, single: 0.01 }, energy: 0.03 } as const;
/** K. Energy is measured against no less than would warm all the gas by this, and fuel against a tenth of that. */
const LEAST_WARMING = 20;
/** An element is measured against no less than this share of the gas. */
const LEAST_SHARE = 1e-6;
/** For the mass of species that have no formula. */
const UNNAMED = 'other';

/** Amounts since the audit began, in kg and J. Lists of masses have one for each tracked species. */
export interface Accounts {
  readonly initial: readonly number[];
  readonly held: readonly number[];
  /** The negative parts of `held`, without their sign. */
  readonly lacking: readonly number[];
  /** By surfaces, ducts and particles; through open boundaries and onto walls; in cells that have opened or closed. */
  readonly released: readonly number[];
  readonly crossed: readonly number[];
  readonly displaced: readonly number[];
  /** The fuel of each reaction. */
  readonly burnt: readonly number[];
  /** The terms of the heat release file but for Q_ENTH, and the enthalpy of the cells that have opened or closed. */
  readonly heats: readonly number[];
  readonly enthalpyGain: number;
  /** J/K, of all the gas. */
  readonly heatCapacity: number;
}

/** Where the equations that are solved do not conserve, by the user's choice. */
export function exemptionOf({ flow }: Case): { readonly reason: string; readonly keepsMass: boolean } | undefined {
  if (flow.solidPhaseOnly) return { reason: 'with SOLID_PHASE_ONLY the gas does not change', keepsMass: false };
  if (flow.startField === 'manufactured') return { reason: 'the manufactured solution has sources of its own', keepsMass: false };
  if (flow.freshEnds.length) return { reason: "a 'PERIODIC FLOW ONLY' boundary replaces the gas that passes it", keepsMass: false };
  if (flow.frozen) return { reason: 'a velocity that is given does not follow the energy equation', keepsMass: true };
  return undefined;
}

const madeBy = (reactions: readonly Reaction[], { burnt }: Accounts, species: number, counts: (reaction: Reaction) => boolean): number =>
  sum(reactions.map((reaction, index) => (counts(reaction) ? (reaction.yields[species] ?? 0) * burnt[index] : 0)));

/**
 * The heat that the reactions have released, against that of the fuel that is no longer there. Only fuel that exists counts: none that is
 * negative, and none that has come in from air that holds none.
 */
function fuelClosure({ combustion, gases }: Case, accounts: Accounts): Closure {
  const { reactions } = combustion!;
  const { initial, held, lacking, released, crossed, displaced, burnt } = accounts;
  const heats = reactions.map(({ heatOfCombustion }, index) => heatOfCombustion * burnt[index]);
  const discrepancies = [...new Set(reactions.map(({ fuel }) => fuel))].map((species) => {
    const entered = gases.tracked[species].ambientFraction > 0 ? crossed[species] : Math.min(crossed[species], 0);
    const supplied = initial[species] + released[species] + displaced[species] + entered;
    const gone = supplied + madeBy(reactions, accounts, species, ({ fuel }) => fuel !== species) - held[species] - lacking[species];
    const consumed = -madeBy(reactions, accounts, species, ({ fuel }) => fuel === species);
    return (gone - consumed) * Math.abs(reactions.find(({ fuel }) => fuel === species)!.heatOfCombustion);
  });
  const found = sum(heats);
  const expected = found + sum(discrepancies);
  const scale = Math.max(sum(heats.map(Math.abs)), 0.1 * LEAST_WARMING * accounts.heatCapacity);
  return { kind: 'fuel', expected, found, scale, limit: LIMITS.fuel };
}

/** For each element, its mass fraction in each tracked species. */
function elementShares({ gases: { primitive, tracked } }: Case): Map<string, number[]> {
  const shares = new Map<string, number[]>();
  tracked.forEach(({ composition }, species) =>
    primitive.forEach(({ elements = { [UNNAMED]: 1 } }, index) => {
      for (const [element, share] of composition[index] > 0 ? Object.entries(elements) : []) {
        if (!shares.has(element)) shares.set(element, Array(tracked.length).fill(0));
        shares.get(element)![species] += composition[index] * share;
      }
    }),
  );
  return shares;
}

/** A reaction that the user has left out of balance makes and destroys elements as it is written. */
function elementClosures(model: Case, accounts: Accounts, precision: Precision): Closure[] {
  const { initial, held, released, crossed, displaced } = accounts;
  const made = held.map((_, species) => madeBy(model.combustion?.reactions ?? [], accounts, species, () => true));
  return [...elementShares(model)].map(([name, shares]) => {
    const massIn = (masses: readonly number[]): number => sum(masses.map((mass, species) => mass * shares[species]));
    const terms = [initial, released, crossed, displaced, made].map(massIn);
    const scale = Math.max(...terms.map(Math.abs), massIn(held), LEAST_SHARE * sum(held));
    return { kind: 'element', name, expected: sum(terms), found: massIn(held), scale, limit: LIMITS.element[precision] };
  });
}

function energyClosure({ heats, enthalpyGain, heatCapacity }: Accounts): Closure {
  const scale = Math.max(...heats.map(Math.abs), Math.abs(enthalpyGain), LEAST_WARMING * heatCapacity);
  return { kind: 'energy', expected: sum(heats), found: enthalpyGain, scale, limit: LIMITS.energy };
}

/** Always the same checks for one case, in the same order. */
export function closuresOf(model: Case, accounts: Accounts, precision: Precision): Closure[] {
  const exemption = exemptionOf(model);
  if (exemption && !exemption.keepsMass) return [];
  return [
    ...(model.combustion ? [fuelClosure(model, accounts)] : []),
    ...elementClosures(model, accounts, precision),
    ...(exemption ? [] : [energyClosure(accounts)]),
  ];
}
