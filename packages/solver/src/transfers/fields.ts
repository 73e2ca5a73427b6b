// What the gas gets from things that it does not resolve: particles, mist, and deposits on walls.
import { type Case, type ParticleKind, reacts } from '@firemesh/case';
import type { Field, Layout } from '../fields.kernel.ts';

/** A rate for each m3 that holds throughout the next step, and what has been given beyond it and not yet taken up. */
export interface Account {
  readonly rate: Field;
  readonly owed: Field;
}

export interface TransferFields {
  /** kg of each tracked species that can be given, J of sensible enthalpy, and J from soot that burns on walls. */
  readonly masses: readonly (Account | undefined)[];
  readonly energy: Account;
  readonly surfaceHeat?: Account;
  /** N/m3, and how fast that falls as the gas gives way (kg/(m3 s)). */
  readonly force: readonly Field[];
  readonly grip: Field;
  /** 1/m, and the emission (W/m3) beyond that at the ambient temperature. */
  readonly absorption: Field;
  readonly scattering: Field;
  readonly emission: Field;
  /** The share of the volume that droplets fill, and the conductance (W/K) between a cell and all its particles. */
  readonly liquid: Field;
  readonly reach: Field;
}

/** The tracked species that particles of a kind give to the gas, or take from it. */
export function speciesOf({ surfaces, gases, particles }: Case, { droplet, body }: ParticleKind): number[] {
  const scrubbed = particles!.scrubs ? gases.aerosols!.kinds.map(({ species }) => species) : [];
  if (droplet) return [droplet.liquid.species, ...scrubbed];
  if (!body || body.isTarget) return [];
  const { flow } = surfaces[body.surface];
  const reactions = body.solid && reacts(body.solid) ? body.solid.reactive!.materials.flatMap((material) => material.reactions) : [];
  return [...gases.tracked.keys()].filter(
    (species) => (flow.kind === 'speciesFlux' && flow.fluxes[species].value) || reactions.some((reaction) => reaction.gases[species]),
  );
}

/** The reaction by which soot burns on walls. */
export const depositReaction = ({ gases: { aerosols }, combustion }: Case) =>
  combustion?.reactions.find(({ fuel }) => fuel === aerosols?.kinds[aerosols.burningDeposit ?? -1]?.species);

/** Undefined in a case that has nothing of the kind. */
export function transferFields(model: Case, layout: Layout): TransferFields | undefined {
  const [{ particles, gases }, burning] = [model, depositReaction(model)];
  const condensates = gases.aerosols?.condensates ?? [];
  if (!particles?.kinds.some(({ droplet, body }) => droplet ?? body) && !condensates.length && !burning) return undefined;
  const given = new Set([
    ...(particles?.kinds.flatMap((kind) => speciesOf(model, kind)) ?? []),
    ...condensates.flatMap(({ liquid, mist }) => [liquid.species, gases.aerosols!.kinds[mist].species]),
    ...(burning?.yields.flatMap((made, species) => (made ? species : [])) ?? []),
  ]);
  const account = (): Account => ({ rate: layout.field(), owed: layout.field() });
  const [grip, absorption, scattering, emission, liquid, reach] = layout.fields(6);
  return {
    ...{ grip, absorption, scattering, emission, liquid, reach, force: layout.fields(3) },
    masses: gases.tracked.map((_, species) => (given.has(species) ? account() : undefined)),
    energy: account(),
    surfaceHeat: burning && account(),
  };
}

export const accountsOf = ({ masses, energy, surfaceHeat }: TransferFields): [string, Account][] =>
  Object.entries({ ...Object.fromEntries(masses.map((each, species) => [`mass.${species}`, each])), energy, surfaceHeat }).flatMap(
    ([name, account]) => (account ? [[name, account] as [string, Account]] : []),
  );

/** Of one kind of particle: kg/m2 on a wall and that has ever come to it, and the heat that it takes from it (W/m2). */
export type Wetting = Readonly<Record<'mass' | 'arrived' | 'cooling', Field>>;

export interface WettingColumns {
  /** By kind, for those that move and have mass. */
  readonly kinds: readonly (Wetting | undefined)[];
  /** The area that the droplets would cover if they lay apart, over the wall's. */
  readonly cover: Field;
  /** J/m2 that the solid has yet to give up. */
  readonly chill: Field;
  /** J/m2 of the radiation on it that films have taken, and that it has yet to go without. */
  readonly shade: Field;
  /** Those two of the wall on the other side of an exposed back, and its `lightness`, which is 0 if it has no solid to take them. */
  readonly behind: Readonly<Record<'chill' | 'shade' | 'lightness', Field>>;
  /** The exponent by which water has cut its burning. */
  readonly dousing: Field;
  /** W/m2 that it gets from vapour that condenses. */
  readonly condensation: Field;
  /** A film's coefficient stays below 1/(resistance + step lightness), so that it cannot cool the solid past itself. */
  readonly resistance: Field;
  readonly lightness: Field;
  /** The share of the radiation on it that a film takes in its place: its emissivity, or 0 if it has no heat to give. */
  readonly absorptivity: Field;
  /** Those that last from step to step, by name. */
  readonly kept: Readonly<Record<string, Field>>;
}

export function wettingColumns({ particles, gases }: Case, layout: Layout): WettingColumns | undefined {
  const kinds = (particles?.kinds ?? []).map(({ droplet, body }) =>
    (droplet ?? body?.mass) ? { mass: layout.field(), arrived: layout.field('f64'), cooling: layout.field() } : undefined,
  );
  if (!kinds.some(Boolean) && !gases.aerosols?.condensates.length) return undefined;
  const [cover, chill, shade, dousing, condensation, resistance, lightness, absorptivity] = layout.fields(8);
  const behind = { chill: layout.field(), shade: layout.field(), lightness: layout.field() };
  const ofKinds = kinds.flatMap((own, kind) => Object.entries(own ?? {}).map(([name, field]) => [`wetting.${kind}.${name}`, field]));
  const kept = { chill, shade, dousing, condensation, ...Object.fromEntries(ofKinds) };
  return { kinds, cover, chill, shade, behind, dousing, condensation, resistance, lightness, absorptivity, kept };
}
