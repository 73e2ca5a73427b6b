export * from './model/index.ts';
export { evaluateRamp, interpolate } from './ramps.ts';
export { formatDiagnostic, formatDiagnostics } from '@firemesh/namelist';
export type { Diagnostic, Severity } from '@firemesh/namelist';
export { loadCase } from './load.ts';
export type { LoadedCase } from './load.ts';
export { type EarlierRun, resumeCase } from './resuming.ts';
