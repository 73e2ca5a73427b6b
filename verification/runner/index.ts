export { atLeast, atMost, between, figure, near, percent } from './checks.ts';
export { runSuite } from './command.ts';
export type { Extras, Lab } from './lab.ts';
export type { Results, Sheet } from './results.ts';
export type { Axis, Chapter, Chart, Check, Findings, Outcome, Series, Study, Suite, Table } from './types.ts';
export type { Point } from './results.ts';
