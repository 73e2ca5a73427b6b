// Makes functions of native code from graphs, for one thread.
import type { Graph, ParameterType } from '../graph.ts';
import type { Positional } from '../parameters.ts';
import { emitNative } from './emit.ts';
import { MOST_COLUMNS, STRIP } from './fission.ts';
import { addressOf, CodeSpace, type Pages } from './system.ts';

/** What a kernel's code reads and writes by its address. Whoever can call the code holds these, so that they outlive it. */
interface Holdings {
  readonly memory: WebAssembly.Memory;
  readonly space: CodeSpace;
  isReleased: boolean;
}

type Caller = (run: () => void, integers: Int32Array, reals: Float64Array, holdings: Holdings) => Positional;

const callers = new Map<string, Caller>();

/** Arguments travel in memory, since koffi would convert each by itself. The code is generated, so that a call allocates nothing. */
function callerFor(types: readonly ParameterType[]): Caller {
  const names = types.map((_, index) => `a${index}`);
  const stores = types.map((type, index) => `${type === 'real' ? `reals[${index + 1}]` : `integers[${2 * index + 2}]`} = ${names[index]};`);
  const check = `if (holdings.isReleased) throw new Error('A kernel was called after its code had been released');`;
  const source = `return (${names.join()}) => { ${check} ${stores.join(' ')} run(); return reals[0]; };`;
  if (!callers.has(source)) callers.set(source, new Function('run', 'integers', 'reals', 'holdings', source) as Caller);
  return callers.get(source)!;
}

const CACHE_LINE = 64n;
const scratch = new ArrayBuffer(32 * STRIP * MOST_COLUMNS + Number(CACHE_LINE));

const abandoned = new FinalizationRegistry<CodeSpace>((space) => space.release());

export class NativeTarget {
  private readonly holdings: Holdings;

  constructor(memory: WebAssembly.Memory, pages: Pages) {
    this.holdings = { memory, space: new CodeSpace(pages), isReleased: false };
    abandoned.register(this.holdings, this.holdings.space);
  }

  compile(_name: string, graph: Graph): Positional {
    const { memory, space } = this.holdings;
    const block = new ArrayBuffer(8 * (graph.parameters.length + 1));
    const surroundings = {
      memory: addressOf(memory.buffer),
      arguments: addressOf(block),
      scratch: (addressOf(scratch) + CACHE_LINE) & -CACHE_LINE,
    };
    const code = emitNative(graph, surroundings, space.pages.convention);
    return callerFor(graph.parameters)(space.load(code), new Int32Array(block), new Float64Array(block), this.holdings);
  }

  release(): void {
    this.holdings.isReleased = true;
    this.holdings.space.release();
  }
}
