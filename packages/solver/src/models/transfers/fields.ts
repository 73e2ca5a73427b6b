// What the gas gets from things that it does not resolve: particles, mist, and deposits on walls.
import { type Case, type ParticleKind, type Reaction, reacts } from '@firemesh/case';
import type { Field } from '@firemesh/engine';
import type { RealType } from '@firemesh/kernel';
import type { Declarations } from '../../core/gas/declarations.ts';
import type { Gas } from '../../core/gas/gas.ts';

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
  /** On the walls, where liquid can reach them. */
  readonly wetting?: WettingColumns;
}

/** The tracked species that particles of a kind give to the gas, or take from it. */
export function speciesOf({ surfaces, gases, particles }: Case, { droplet, body }: ParticleKind): number[] {
  if (droplet) return [droplet.liquid.species, ...(particles!.scrubs ? airborneSpecies(gases) : [])];
  if (!body || body.isTarget) return [];
  const { flow } = surfaces[body.surface];
  const reactions = body.solid && reacts(body.solid) ? body.solid.reactive!.materials.flatMap((material) => material.reactions) : [];
  return [...gases.tracked.keys()].filter(
    (species) => (flow.kind === 'speciesFlux' && flow.fluxes[species].value) || reactions.some((reaction) => reaction.gases[species]),
  );
}

const airborneSpecies = ({ aerosols }: Case['gases']): number[] => aerosols!.kinds.map(({ species }) => species);

/** The reaction by which soot burns on walls. */
export const depositReaction = ({ gases: { aerosols }, combustion }: Case): Reaction | undefined =>
  combustion?.reactions.find(({ fuel }) => fuel === aerosols?.kinds[aerosols.burningDeposit ?? -1]?.species);

/** Undefined in a case that has nothing of the kind. */
export function transferFields(declare: Declarations): TransferFields | undefined {
  const { model, cells } = declare;
  const { particles, gases } = model;
  const burning = depositReaction(model);
  const condensates = gases.aerosols?.condensates ?? [];
  if (!particles?.kinds.some(({ droplet, body }) => droplet ?? body) && !condensates.length && !burning) return undefined;
  const given = new Set([
    ...(particles?.kinds.flatMap((kind) => speciesOf(model, kind)) ?? []),
    ...condensates.flatMap(({ liquid, mist }) => [liquid.species, airborneSpecies(gases)[mist]]),
    ...(burning?.yields.flatMap((made, species) => (made ? species : [])) ?? []),
  ]);
  const saved = (name: string): Field => cells.field(`transfers.${name}`, { saved: true });
  const account = (name: string): Account => ({ rate: saved(`${name}.rate`), owed: saved(`${name}.owed`) });
  // The force on a face is the mean of those in its two cells.
  const onFaces = { saved: true, hasHalo: particles !== undefined };
  return {
    masses: gases.tracked.map((_, species) => (given.has(species) ? account(`mass.${species}`) : undefined)),
    energy: account('energy'),
    surfaceHeat: burning && account('surfaceHeat'),
    force: cells.fields('transfers.force', [...'xyz'], onFaces),
    grip: cells.field('transfers.grip', onFaces),
    absorption: saved('absorption'),
    scattering: saved('scattering'),
    emission: saved('emission'),
    liquid: saved('liquid'),
    reach: cells.field('transfers.reach'),
    wetting: wettingColumns(declare, condensates.length > 0),
  };
}

export const accountsOf = ({ masses, energy, surfaceHeat }: TransferFields): Account[] =>
  [...masses, energy, surfaceHeat].filter((account) => account !== undefined);

/** Of one kind of particle: kg/m2 on a wall and that has ever come to it, and the heat that it takes from it (W/m2). */
export type Wetting = Readonly<Record<'mass' | 'arrived' | 'cooling', Field>>;

export interface WettingColumns {
  /** By kind, for those that move and have mass. */
  readonly kinds: readonly (Wetting | undefined)[];
  /** The area that the droplets would cover if they lay apart, over the wall's. */
  readonly cover: Field;
  /** J/m2 that films have taken from the solid, less what dew has given it, since it was last advanced. */
  readonly filmHeatSink: Field;
  /** J/m2 of the radiation on it that films have taken, and that it has yet to go without. */
  readonly interceptedRadiation: Field;
  /** @deprecated Other names of those two. */
  readonly chill: Field;
  readonly shade: Field;
  /** Those two of the wall on the other side of an exposed back, and its `lightness`, which is 0 if it has no solid to take them. */
  readonly behind: Readonly<Record<'filmHeatSink' | 'interceptedRadiation' | 'chill' | 'shade' | 'lightness', Field>>;
  /** The exponent by which water has cut its burning. */
  readonly dousing: Field;
  /** W/m2 that it gets from vapour that condenses. */
  readonly condensation: Field;
  /** A film's coefficient stays below 1/(resistance + step lightness), so that it cannot cool the solid past itself. */
  readonly resistance: Field;
  readonly lightness: Field;
  /** The share of the radiation on it that a film takes in its place: its emissivity, or 0 if it has no heat to give. */
  readonly absorptivity: Field;
}

function wettingColumns({ model: { particles }, walls }: Declarations, hasDew: boolean): WettingColumns | undefined {
  const saved = (name: string, element?: RealType): Field => walls.field(`walls.solid.${name}`, { saved: true, element });
  const kinds = (particles?.kinds ?? []).map(({ droplet, body }, kind) =>
    (droplet ?? body?.mass)
      ? { mass: saved(`wetting.${kind}.mass`), arrived: saved(`wetting.${kind}.arrived`, 'f64'), cooling: saved(`wetting.${kind}.cooling`) }
      : undefined,
  );
  if (!kinds.some(Boolean) && !hasDew) return undefined;
  const plain = (name: string): Field => walls.field(`wetting.${name}`);
  // Checkpoints know these two by other names.
  const filmHeatSink = saved('chill');
  const interceptedRadiation = saved('shade');
  const behind = {
    filmHeatSink: plain('behind.filmHeatSink'),
    interceptedRadiation: plain('behind.interceptedRadiation'),
    lightness: plain('behind.lightness'),
  };
  return {
    kinds,
    cover: plain('cover'),
    filmHeatSink,
    interceptedRadiation,
    chill: filmHeatSink,
    shade: interceptedRadiation,
    behind: { ...behind, chill: behind.filmHeatSink, shade: behind.interceptedRadiation },
    dousing: saved('dousing'),
    condensation: saved('condensation'),
    resistance: plain('resistance'),
    lightness: plain('lightness'),
    absorptivity: plain('absorptivity'),
  };
}

/** Those of a case, if it has any. */
export const transfersOf = (gas: Gas): TransferFields | undefined => gas.fieldsOf(transferFields);
export const wettingOf = (gas: Gas): WettingColumns | undefined => transfersOf(gas)?.wetting;
