export { type Audit, summariseBreaches, doubtOf, readAudit } from './audit.ts';
export { Folder, Unreadable } from './folder.ts';
export type { Layer, LayerSummary } from './layers.ts';
export * from './patches.ts';
export { hasEnded, isOurs, type Progress, slackAt } from './progress.ts';
export { Run } from './run.ts';
export * from './scene.ts';
export { parseScene } from './smokeview.ts';
export { type Activation, type Column, interpolate, parseActivations, parseLines, parseTable } from './tables.ts';
