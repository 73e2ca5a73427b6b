export { Clock } from './clock.ts';
export { replaceSeries, type Replacer } from './frames/arrays.ts';
export { decodePlanes, decodeRuns, encodePlanes, FULL_SCALE } from './frames/runs.ts';
export { layOutPatches, layOutSlices } from './frames/layout.ts';
export { Instruments } from './instruments.ts';
export { checkPlacement } from './placing/check.ts';
export type * from './samples.ts';
