import type { Arena } from './arena.ts';
import { fingerprint } from './fingerprint.ts';
import { context, Graph, type ParameterType, type Precision, toReal } from './graph.ts';
import { nativeSupport } from './native/support.ts';
import { NativeTarget } from './native/target.ts';
import { adapterFor, type Arguments, leavesOf, type Positional, type Signature, treeOf } from './parameters.ts';
import { optimise } from './passes/index.ts';
import { WasmTarget } from './wasm/target.ts';

/** Code for x86-64 with AVX2, WebAssembly with the same bits, or the kernel's own JavaScript, which tests compare with. */
export type Backend = 'native' | 'wasm' | 'scalar';

interface Target {
  compile(name: string, graph: Graph): Positional;
  release?(): void;
}

function targetOf(backend: Backend, memory: WebAssembly.Memory): Target | undefined {
  if (backend === 'scalar') return undefined;
  if (backend !== 'native') return new WasmTarget(memory);
  const support = nativeSupport();
  if (support.obstacle !== undefined) throw new Error(`Native kernels cannot run here: ${support.obstacle}`);
  return new NativeTarget(memory, support.pages);
}

export interface Definition<Parameters extends Signature> {
  /** For profiles and messages. It has no say in which code runs. */
  readonly name: string;
  readonly precision: Precision;
  readonly parameters: Parameters;
}

export interface Compiled<Given> {
  (given: Given): number;
  /** Traces the body and compiles it, if that has not been done. The first call does it otherwise. */
  build(): void;
}

/** Whether kernel code is being recorded, and not run on numbers. */
export const isTracing = (): boolean => context.graph !== undefined;

export function trace(precision: Precision, parameters: readonly ParameterType[], body: (...values: number[]) => number | void): Graph {
  const graph = new Graph(precision, parameters);
  context.graph = graph;
  try {
    const symbols = parameters.map((type, value) => graph.append(type, 'parameter', [], { value }));
    graph.append('none', 'return', [toReal(body(...(symbols as unknown as number[])) ?? 0)]);
  } finally {
    context.graph = undefined;
  }
  return graph;
}

/** Builds the kernels of one thread. */
export class Compiler {
  readonly arena: Arena;
  private readonly target: Target | undefined;
  /** By the fingerprint of their graph. */
  private readonly instances = new Map<string, Positional>();

  constructor(arena: Arena, backend: Backend = 'wasm') {
    this.arena = arena;
    this.target = targetOf(backend, arena.memory);
  }

  /** How many modules it has compiled. */
  get modules(): number {
    return this.instances.size;
  }

  /** The body may return one real. Whatever else it uses from around it is fixed when it is built. */
  define<const Parameters extends Signature>(
    { name, precision, parameters }: Definition<Parameters>,
    body: (given: Arguments<Parameters>) => number | void,
  ): Compiled<Arguments<Parameters>> {
    let run: ((given: Arguments<Parameters>) => number) | undefined;
    const build = (): NonNullable<typeof run> => {
      const leaves = leavesOf(parameters);
      const types = leaves.map(({ parameter }) => parameter.type);
      const positional = (...values: number[]): number | void => body(treeOf(parameters, values) as Arguments<Parameters>);
      // The scalar back end traces too, so that it refuses the same bodies and tells the same accesses.
      const graph = trace(precision, types, positional);
      const scalar: Positional = (...values) => this.evaluate(() => positional(...values) ?? 0);
      return adapterFor(leaves)(this.target ? this.instanceOf(this.target, name, graph) : scalar);
    };
    return Object.assign((given: Arguments<Parameters>) => (run ??= build())(given), { build: () => void (run ??= build()) });
  }

  /** Runs kernel code on plain numbers, outside any kernel. */
  evaluate<T>(work: () => T): T {
    context.views = this.arena.views;
    return work();
  }

  /** Gives back the memory of native code, which would outlast a thread that is ended. No kernel may be called after this. */
  release(): void {
    this.target?.release?.();
  }

  /** Equal graphs share one module, which profiles show under the first of their names. */
  private instanceOf(target: Target, name: string, graph: Graph): Positional {
    const key = fingerprint(graph);
    let instance = this.instances.get(key);
    if (!instance) {
      instance = target.compile(name, optimise(graph));
      this.instances.set(key, instance);
    }
    return instance;
  }
}
