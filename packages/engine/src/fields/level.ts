// A field that is advanced in two stages has a copy for each time level.
import { Parameter } from '@firemesh/kernel';

/** In a kernel it may be a run-time value, but only as an argument: a level is never computed. */
export type Level = number & { readonly isLevel: true };

/** The state between steps. */
export const CURRENT = 0 as Level;
/** The predictor's estimate of the state at the end of a step. */
export const PREDICTED = 1 as Level;
export const LEVELS: readonly Level[] = [CURRENT, PREDICTED];

export const LEVEL = new Parameter<Level>('integer');

export const otherLevel = (level: Level): Level => (level === CURRENT ? PREDICTED : CURRENT);
