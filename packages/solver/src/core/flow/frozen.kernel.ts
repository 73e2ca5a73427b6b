// A velocity that is given instead of solved for.
import { forFaces, LEVEL, type Level, type PieceKernel } from '@firemesh/engine';
import { REAL } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { flowFields } from './fields.ts';

/** Gives a level's open faces their first velocity, times a factor. */
export const frozenKernel = (gas: Gas): PieceKernel<{ level: Level; factor: number }> =>
  gas.kernel({ name: 'frozen velocity', parameters: { level: LEVEL, factor: REAL } }, (slab, { level, factor }) =>
    forFaces(slab, (site, axis) => {
      const velocity = gas.at(level).velocity[axis];
      velocity.set(
        site,
        gas.flags.flows(site, axis) ? factor * gas.fieldsOf(flowFields).frozenVelocity[axis].get(site) : velocity.get(site),
      );
    }),
  );
