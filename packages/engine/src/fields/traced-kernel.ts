import { type Arguments, type Compiler, type Definition, isTracing, leavesOf, type Signature, valueAt } from '@firemesh/kernel';
import { type Access, noting, resourceAt, type TracedAccess } from './access.ts';
import type { Level } from './level.ts';

/** A kernel that can tell what a call would read and write. */
export interface TracedKernel<Given> {
  run(given: Given): number;
  accesses(given: Given): readonly Access[];
  build(): void;
}

/** The same for the parts of a pass: planes, walls or particles. */
export interface PassKernel<Part, Given> {
  readonly name: string;
  run(part: Part, given: Given): number;
  accesses(part: Part, given: Given): readonly Access[];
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

  /** Where the levels that the body has used stand among the arguments. */
  function findLevels(): Map<Level | undefined, readonly string[]> {
    const paths = new Map(leavesOf(definition.parameters).map(({ path }) => [valueAt(symbols, path), path]));
    const levels = traced.map(({ level }) => level).filter((level) => typeof level === 'object');
    if (levels.some((level) => !paths.has(level))) {
      throw new Error(`The kernel '${definition.name}' computes a time level, which must be an argument`);
    }
    return new Map(levels.map((level) => [level, paths.get(level)!]));
  }

  let levelPaths: ReturnType<typeof findLevels> | undefined;
  /** Each piece asks again after each change of geometry, and the answer depends on the levels alone. */
  const byLevels = new Map<string, readonly Access[]>();
  return {
    run,
    build: run.build,
    accesses(given) {
      run.build();
      const paths = (levelPaths ??= findLevels());
      const levelIn = (level?: Level): Level | undefined => (paths.has(level) ? (valueAt(given, paths.get(level)!) as Level) : level);
      const key = [...paths.keys()].map(levelIn).join();
      if (!byLevels.has(key)) {
        const accesses = traced.map(({ level, resource, ...access }) => ({ ...access, resource: resourceAt(resource, levelIn(level)) }));
        byLevels.set(key, accesses);
      }
      return byLevels.get(key)!;
    },
  };
}
