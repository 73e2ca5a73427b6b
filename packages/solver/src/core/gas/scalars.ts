// A passive scalar is a property of the gas, for each kg of it, that goes with the flow and acts on nothing.
import type { Field, Site } from '@firemesh/engine';
import type { Declarations, FieldSet } from './declarations.ts';

export interface ScalarLaw {
  /** Its value at the start, and in what enters from outside: through openings, supply vents and ducts. */
  readonly outside: number;
  /** Kernel code: its rate of change (1/s of its unit) in gas that does not mix. It is also asked in solids. */
  source(site: Site): number;
}

export interface PassiveScalar extends ScalarLaw {
  readonly name: string;
  /** In double precision whatever the run's, since a step may change it by a tiny share. Its ghosts are valid between steps. */
  readonly value: Field;
  /** kg/m3 at the start of the step, which the corrector needs after the species have left it behind. */
  readonly firstDensity: Field;
}

/** Those that the models of a case have declared. */
export const passiveScalars: FieldSet<PassiveScalar[]> = () => [];

/** For a model's `fields`. The core does the rest: it carries, exchanges and saves the scalar. */
export function declareScalar(declare: Declarations, name: string, law: ScalarLaw): PassiveScalar {
  const { cells } = declare;
  const value = cells.field(name, { element: 'f64', isAdvanced: true, hasHalo: true, saved: true, initial: () => law.outside });
  const scalar = { ...law, name, value, firstDensity: cells.field(`${name}.firstDensity`, { element: 'f64' }) };
  declare.fieldsOf(passiveScalars).push(scalar);
  return scalar;
}
