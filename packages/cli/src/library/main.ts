// All that the `firemesh` package exports. index.d.ts is its contract.
export * as calc from '@firemesh/calc/library';
export { InputError } from './errors.ts';
export { runEgress, runZone } from './quick.ts';
export { openResults } from './results.ts';
export { loadCase, runCase } from './running.ts';
