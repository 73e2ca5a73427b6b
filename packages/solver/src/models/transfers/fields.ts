// What the gas gets from things that it does not resolve: particles, mist, and deposits on walls.
import type { Field } from '@firemesh/engine';
import type { RealType } from '@firemesh/kernel';
import type { Declarations } from '../../core/gas/declarations.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { Hook } from '../../core/gas/hooks.ts';

/** The accounts that a model gives to. */
export interface TransferNeeds {
  /** The tracked species that it gives or takes. Heat and momentum have accounts in any case. */
  readonly species: readonly number[];
  /** Whether it releases heat on walls, and whether it leaves liquid on them that is no particle. */
  readonly burnsOnWalls?: boolean;
  readonly wetsWalls?: boolean;
}

/** A case has the transfers if any model offers its needs here. */
export const TRANSFER_NEEDS = new Hook<TransferNeeds>();

/** A source term for each m3 that holds throughout the next step, and what has been given beyond it and not yet taken up. */
export interface Account {
  readonly rate: Field;
  readonly remainder: Field;
}

export interface TransferFields {
  /** kg of each tracked species that can be given, J of sensible enthalpy, and J that are released on walls. */
  readonly masses: readonly (Account | undefined)[];
  readonly energy: Account;
  readonly surfaceHeat?: Account;
  /** N/m3, and the linear drag coefficient (kg/(m3 s)): how fast that force falls as the gas gives way. */
  readonly force: readonly Field[];
  readonly linearDrag: Field;
  /** 1/m, and the emission (W/m3) beyond that at the ambient temperature. */
  readonly absorption: Field;
  readonly scattering: Field;
  readonly emission: Field;
  /** The share of the volume that droplets fill, and the conductance (W/K) between a cell and all its particles. */
  readonly liquid: Field;
  readonly conductance: Field;
  /** On the walls, where liquid can reach them. */
  readonly wetting?: WettingColumns;
}

/** Undefined in a case that has nothing of the kind. */
export function transferFields(declare: Declarations): TransferFields | undefined {
  const { model, cells } = declare;
  const { particles, gases } = model;
  const needs = TRANSFER_NEEDS.collect(declare);
  if (needs.length === 0) return undefined;
  const given = new Set(needs.flatMap(({ species }) => species));
  const hasDew = needs.some(({ wetsWalls }) => wetsWalls);
  // Checkpoints know some of these by other names.
  const saved = (name: string): Field => cells.field(`transfers.${name}`, { saved: true });
  const account = (name: string): Account => ({ rate: saved(`${name}.rate`), remainder: saved(`${name}.owed`) });
  // The force on a face is the mean of those in its two cells.
  const onFaces = { saved: true, hasHalo: particles !== undefined };
  return {
    masses: gases.tracked.map((_, species) => (given.has(species) ? account(`mass.${species}`) : undefined)),
    energy: account('energy'),
    surfaceHeat: needs.some(({ burnsOnWalls }) => burnsOnWalls) ? account('surfaceHeat') : undefined,
    force: cells.fields('transfers.force', [...'xyz'], onFaces),
    linearDrag: cells.field('transfers.grip', onFaces),
    absorption: saved('absorption'),
    scattering: saved('scattering'),
    emission: saved('emission'),
    liquid: saved('liquid'),
    conductance: cells.field('transfers.conductance'),
    wetting: wettingColumns(declare, hasDew),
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
  /** Those two of the wall on the other side of an exposed back, and its `lightness`, which is 0 if it has no solid to take them. */
  readonly behind: Readonly<Record<'filmHeatSink' | 'interceptedRadiation' | 'lightness', Field>>;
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
  return {
    kinds,
    cover: plain('cover'),
    // Checkpoints know these two by other names.
    filmHeatSink: saved('chill'),
    interceptedRadiation: saved('shade'),
    behind: {
      filmHeatSink: plain('behind.filmHeatSink'),
      interceptedRadiation: plain('behind.interceptedRadiation'),
      lightness: plain('behind.lightness'),
    },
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
