import type { ModelDefinition } from '../core/model.ts';
import { AEROSOLS } from './aerosols/index.ts';
import { AGE_OF_AIR } from './age-of-air/index.ts';
import { BODY_FORCES } from './body-forces/index.ts';
import { COMBUSTION } from './combustion/index.ts';
import { HEAT_SOURCES } from './heat-sources/index.ts';
import { MANUFACTURED_SOURCES } from './manufactured/index.ts';
import { PARTICLES } from './particles/index.ts';
import { RADIATION } from './radiation/index.ts';
import { SOLIDS } from './solids/index.ts';
import { TRANSFERS } from './transfers/index.ts';
import { VENTILATION } from './ventilation/index.ts';

/** All models. Within a phase of the step, and within a source term, they come in this order. */
export const MODELS: readonly ModelDefinition<never>[] = [
  BODY_FORCES,
  MANUFACTURED_SOURCES,
  COMBUSTION,
  HEAT_SOURCES,
  TRANSFERS,
  RADIATION,
  SOLIDS,
  PARTICLES,
  AEROSOLS,
  VENTILATION,
  AGE_OF_AIR,
];
