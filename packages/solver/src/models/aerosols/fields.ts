import type { Aerosol, Aerosols } from '@firemesh/case';
import type { Field } from '@firemesh/engine';
import type { Declarations } from '../../core/gas/declarations.ts';

/** For one aerosol: the kg/m2 on a wall, and the kg/(m2 s) that reach it from the state at each level. */
export interface DepositColumns {
  readonly mass: Field;
  readonly rate: Field;
}

export interface AerosolFields {
  readonly aerosols: Aerosols;
  /** By aerosol. */
  readonly deposits: readonly DepositColumns[];
}

export function aerosolFields({
  model: {
    gases: { aerosols },
  },
  walls,
}: Declarations): AerosolFields | undefined {
  const depositOf = (_: Aerosol, kind: number): DepositColumns => ({
    mass: walls.field(`walls.solid.deposit.${kind}`, { element: 'f64', saved: true }),
    rate: walls.field(`walls.solid.deposition.${kind}`, { hasLevels: true, saved: true }),
  });
  return aerosols && { aerosols, deposits: aerosols.kinds.map(depositOf) };
}
