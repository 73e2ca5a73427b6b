import type { Field } from '@firemesh/engine';
import type { Declarations } from '../../core/gas/declarations.ts';

/** The heat (W/m3) that INIT records impose, and the part of it that is radiated. */
export type HeatSourceFields = Readonly<Record<'heat' | 'radiation', Field>>;

export function heatSourceFields({ model, cells }: Declarations): HeatSourceFields | undefined {
  if (!model.initialRegions.some(({ heat }) => heat)) return undefined;
  return { heat: cells.field('gas.imposedHeat', { saved: true }), radiation: cells.field('gas.imposedRadiation', { saved: true }) };
}
