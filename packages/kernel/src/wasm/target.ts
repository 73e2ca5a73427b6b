// Makes WebAssembly functions from graphs, for one thread. V8 compiles equal modules once for the whole process.
import { setFlagsFromString } from 'node:v8';
import type { Graph } from '../graph.ts';
import type { Positional } from '../parameters.ts';
import { emit } from './emit.ts';

export class WasmTarget {
  private readonly memory: WebAssembly.Memory;

  constructor(memory: WebAssembly.Memory) {
    this.memory = memory;
    // V8 cannot leave its slow baseline code inside a running loop, so go straight to the optimiser.
    setFlagsFromString('--no-liftoff');
  }

  compile(name: string, graph: Graph): Positional {
    const module = new WebAssembly.Module(emit(name, graph));
    return new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports.run as Positional;
  }
}
