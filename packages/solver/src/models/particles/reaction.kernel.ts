import { forFaces, type PieceKernel, shifted } from '@firemesh/engine';
import type { Gas } from '../../core/gas/gas.ts';
import { STAGE, type StageValues, statesOf } from '../../core/gas/stage.kernel.ts';
import { transfersOf } from '../transfers/fields.ts';

/** The share of its momentum that the gas may lose to particles in a stage before their drag becomes implicit. */
const MOST_EXPLICIT = 0.5;

/** Adds the force of the particles to a stage. */
export const reactionKernel = (gas: Gas): PieceKernel<{ stage: StageValues }> =>
  gas.kernel({ name: 'particle force', byBands: true, parameters: { stage: STAGE } }, (slab, { stage }) => {
    const { from, to, span } = statesOf(gas, stage);
    const { force, linearDrag } = transfersOf(gas)!;
    forFaces(slab, (site, axis) => {
      const both = (field: typeof linearDrag): number => field.get(site) + field.get(shifted(site, axis));
      const perMass = span / both(gas.density);
      const proposed = to.velocity[axis].get(site);
      const stiffness = Math.max(both(linearDrag) * perMass - MOST_EXPLICIT, 0);
      const velocity = (proposed + both(force[axis]) * perMass + stiffness * from.velocity[axis].get(site)) / (1 + stiffness);
      to.velocity[axis].set(site, gas.flags.flows(site, axis) ? velocity : proposed);
    });
  });
