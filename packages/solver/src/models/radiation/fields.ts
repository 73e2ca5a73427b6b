import type { Field, Site } from '@firemesh/engine';
import type { Declarations } from '../../core/gas/declarations.ts';
import type { Gas } from '../../core/gas/gas.ts';

export interface RadiationFields {
  /** The net gain by radiation (W/m3). */
  readonly gain: Field;
  /** The integrated intensity less its ambient value (W/m2). */
  readonly excessIntensity: Field;
}

export function radiationFields({ model, cells }: Declarations): RadiationFields | undefined {
  if (!model.radiation.enabled) return undefined;
  return {
    gain: cells.field('radiation.gain', { saved: true }),
    excessIntensity: cells.field('radiation.excessIntensity', { saved: true, element: 'f32' }),
  };
}

/** Kernel code: W/m2, and 0 where radiation is not solved. */
export const excessIntensity = (gas: Gas, site: Site): number => gas.fieldsOf(radiationFields)?.excessIntensity.get(site) ?? 0;
