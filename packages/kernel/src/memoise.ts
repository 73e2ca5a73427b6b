import type { Compiler } from './compiler.ts';

type Trait = string | number | boolean;

/**
 * Defines kernels once for each compiler and set of traits, so that asking again costs not even a trace. Call it at the top level of a
 * module, where the bodies can take nothing from around them but the traits.
 */
export function memoiseKernels<Traits extends readonly Trait[], Kernels>(
  define: (compiler: Compiler, ...traits: Traits) => Kernels,
): (compiler: Compiler, ...traits: Traits) => Kernels {
  const byCompiler = new WeakMap<Compiler, Map<string, Kernels>>();
  return (compiler, ...traits) => {
    if (!byCompiler.has(compiler)) byCompiler.set(compiler, new Map());
    const defined = byCompiler.get(compiler)!;
    const key = traits.join('\0');
    if (!defined.has(key)) defined.set(key, define(compiler, ...traits));
    return defined.get(key)!;
  };
}
