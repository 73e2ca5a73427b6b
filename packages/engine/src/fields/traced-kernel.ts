import { type Arguments, type Compiler, type Definition, isTracing, leavesOf, type Signature, valueAt } from '@firemesh/kernel';
import { type Access, noting, resourceAt, type TracedAccess } from './access.ts';
import type { Level } from './level.ts';

/** A kernel that can tell what a call would read and write. */
export interface TracedKernel<Given> {
  run(given: Given): number;
  accesses(given: Given): Access[];
  build(): void;
}

/** The same for the parts of a pass: planes, walls or particles. */
export interface PassKernel<Part, Given> {
  readonly name: string;
  run(part: Part, given: Given): number;
  accesses(part: Part, given: Given): Access[];
}

export function traceKernel<Parameters extends Signature>(
  compiler: Compiler,
  definition: Definition<Parameters>,
  body: (given: Arguments<Parameters>) => number | void,
): TracedKernel<Arguments<Parameters>> {
  const traced: TracedAccess[] = [];
  let symbols: unknown;
  const run = compiler.define(definition, (given) => {
    if (isTracing()) symbols = given;
    return noting(traced, () => body(given as Arguments<Parameters>));
  });

  /** The level that a call gives to one that the body has used. */
  function levelIn(given: unknown, level: Level | undefined): Level | undefined {
    if (typeof level !== 'object') return level;
    const leaf = leavesOf(definition.parameters).find(({ path }) => valueAt(symbols, path) === level);
    if (!leaf) throw new Error(`The kernel '${definition.name}' computes a time level, which must be an argument`);
    return valueAt(given, leaf.path) as Level;
  }

  return {
    run,
    build: run.build,
    accesses(given) {
      run.build();
      return traced.map(({ level, resource, ...access }) => ({ ...access, resource: resourceAt(resource, levelIn(given, level)) }));
    },
  };
}
