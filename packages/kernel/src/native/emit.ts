// Turns a graph into a function of x86-64 code.
import type { Graph } from '../graph.ts';
import { allocate } from './allocator.ts';
import { type Convention, enclose } from './conventions.ts';
import { Encoder } from './encoder.ts';
import { withoutDeadCode } from './lifetimes.ts';
import { lower, type Surroundings } from './lower.ts';

/** Code that runs wherever it is put, at a multiple of 32 bytes. */
export interface MachineCode {
  readonly bytes: Uint8Array;
  readonly entry: number;
}

/** The constants come first, then the body. */
export function emitNative(graph: Graph, surroundings: Surroundings, convention: Convention): MachineCode {
  const { instructions, words } = lower(graph, surroundings);
  const encoder = new Encoder();
  encoder.raw(new Uint8Array(Int32Array.from(words).buffer));
  const body = encoder.length;
  const entry = enclose(encoder, body, allocate(withoutDeadCode(instructions), encoder), convention);
  return { bytes: encoder.bytes, entry };
}
