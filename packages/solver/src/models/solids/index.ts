import { defineModel } from '../../core/model.ts';
import { type SolidColumns, solidColumns } from './fields.ts';
import { SOLID_QUANTITIES } from './quantities.kernel.ts';
import { Solids } from './solids.ts';
import { solidTerms } from './wall-terms.kernel.ts';

/** Conduction and pyrolysis behind the walls, and obstructions that burn away: see docs/pyrolysis.md. */
export const SOLIDS = defineModel({
  fields: solidColumns,
  wallTerms: solidTerms,
  create: (columns: SolidColumns, core) => new Solids(columns, core),
  quantities: SOLID_QUANTITIES,
});
