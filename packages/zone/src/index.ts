export { Unconvertible } from './conversion/layout.ts';
export { convertToFds } from './conversion/to-fds.ts';
export { type LoadedScenario, loadScenario } from './input/load.ts';
export type { Override } from './input/overrides.ts';
export { floorsOf } from './output/air.ts';
export { type Figure, summarise } from './output/summary.ts';
export { runScenario, type Series, type ZoneRun } from './run.ts';
export type { Scenario } from './scenario.ts';
