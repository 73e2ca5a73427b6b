export { Folder, Unreadable } from './folder.ts';
export type { Layer, LayerSummary } from './layers.ts';
export * from './patches.ts';
export { hasEnded, type Progress, slackAt } from './progress.ts';
export { Run } from './run.ts';
export * from './scene.ts';
export { parseScene } from './smokeview.ts';
export { type Activation, type Column, interpolate, parseActivations, parseTable } from './tables.ts';
