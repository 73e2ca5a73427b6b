import type { Combustion } from '@firemesh/case';
import type { Field } from '@firemesh/engine';
import type { Declarations } from '../../core/gas/declarations.ts';

export interface CombustionFields {
  readonly combustion: Combustion;
  /** For each reaction, the kg of its fuel that are burnt, per m3 and s, throughout the next step. */
  readonly burningRates: readonly Field[];
  /** With several reactions: the part of their heat that should be radiated (W/m3). With finite rates: the substeps that they took. */
  readonly flameRadiation?: Field;
  readonly substeps?: Field;
  /** For each reaction that has pilots: 1 where one is lit. */
  readonly pilots: readonly (Field | undefined)[];
}

export function combustionFields({ model: { combustion }, cells }: Declarations): CombustionFields | undefined {
  if (!combustion) return undefined;
  const { reactions } = combustion;
  const rate = { saved: true, isClearedInSolids: true };
  return {
    combustion,
    burningRates: reactions.map((_, reaction) => cells.field(reaction ? `gas.burningRate.${reaction}` : 'gas.burningRate', rate)),
    flameRadiation: reactions.length > 1 ? cells.field('gas.flameRadiation', rate) : undefined,
    substeps: reactions.some(({ kinetics }) => kinetics) ? cells.field('gas.chemistrySubsteps', { saved: true }) : undefined,
    pilots: reactions.map(({ pilots }, reaction) => (pilots.length ? cells.field(`combustion.pilot.${reaction}`) : undefined)),
  };
}
