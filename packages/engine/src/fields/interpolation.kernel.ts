import { GHOSTS } from '@firemesh/grid';
import { REAL } from '@firemesh/kernel';
import { forElementsAndSlots } from '../loops/cells.kernel.ts';
import { PREDICTED } from './level.ts';
import type { FieldStore, PieceKernel } from './store.ts';

/** The predictor is linear in the step, so that of a step shorter by a ratio is found by interpolation, ghosts and all. */
export const interpolationKernel = (store: FieldStore): PieceKernel<{ ratio: number }> =>
  store.kernel({ name: 'shorten the prediction', byBands: true, parameters: { ratio: REAL }, precision: 'double' }, (slab, { ratio }) => {
    const fields = store.registry.inUse
      .flatMap(({ isAdvanced, components }) => (isAdvanced ? components.map(({ field }) => field) : []))
      .filter(({ origin: { normal } }) => normal === undefined || slab.shape.axes.includes(normal));
    forElementsAndSlots(slab, GHOSTS, (site) => {
      for (const field of fields) {
        const before = field.get(site);
        field.at(PREDICTED).update(site, (after) => before + ratio * (after - before));
      }
    });
  });
