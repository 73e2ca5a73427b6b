import type { Ventilation } from '@firemesh/case';
import { defineModel } from '../../core/model.ts';
import { Outlets } from './outlets.ts';

/** Ducts, fans and leaks: see docs/ventilation.md. */
export const VENTILATION = defineModel({
  fields: ({ model }) => model.ventilation,
  create: (layout: Ventilation, core) => new Outlets(layout, core),
});
