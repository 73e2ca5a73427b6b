import type { Field } from '@firemesh/engine';
import type { Declarations } from '../gas/declarations.ts';

export interface FlowFields {
  /** The work of the dynamic Smagorinsky model within a step: |S| and the six entries of S, then L:M and M:M. Empty without it. */
  readonly strain: readonly Field[];
  readonly contractions: readonly Field[];
  /** The velocity that is given instead of solved for (m/s). Empty otherwise. */
  readonly frozenVelocity: readonly Field[];
  /** Within a step: what `thirdOrderKernel` adds to the velocity (m/s). Only a flow that streams touches it. */
  readonly thirdOrderTerm: readonly Field[];
}

export function flowFields({ model: { flow }, cells }: Declarations): FlowFields {
  const isDynamic = flow.closure === 'dynamic';
  return {
    strain: isDynamic ? cells.fields('flow.strain', 7, { hasHalo: true }) : [],
    contractions: isDynamic ? cells.fields('flow.contractions', 2, { hasHalo: true }) : [],
    frozenVelocity: flow.frozen ? cells.faces('flow.frozenVelocity') : [],
    thirdOrderTerm: cells.faces('flow.thirdOrderTerm'),
  };
}
