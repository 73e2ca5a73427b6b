// Instructions for counted loops.
import type { Node } from '../graph.ts';
import { CONDITION, INTEGER, opposite } from './instructions.ts';
import { NEVER, type Virtual } from './listing.ts';
import { compare, copyOf } from './lower-integers.ts';
import type { Integer, State } from './state.ts';
import { fixedCount } from './widening.ts';

export function counterFrom(state: State, first: Integer): Virtual {
  const counter = copyOf(state, first);
  counter.isVariable = true;
  return counter;
}

export function advance({ code }: State, counter: Virtual, step: number): void {
  code.add(INTEGER.addImmediate, false, undefined, undefined, counter, step);
}

export interface Course {
  readonly counter: Virtual;
  readonly end: Integer;
  /** With 0, the body itself moves the counter up. */
  readonly step: number;
  /** Whether there is sure to be a first pass. */
  readonly isEntered: boolean;
}

/** Runs the body while the counter is short of the end. */
export function repeat(state: State, { counter, end, step, isEntered }: Course, body: () => void): void {
  const isShort = step >= 0 ? CONDITION.lt : CONDITION.gt;
  if (!isEntered) compare(state, counter, end);
  state.code.control('loop', isEntered ? NEVER : opposite(isShort));
  body();
  if (step) advance(state, counter, step);
  compare(state, counter, end);
  state.code.control('again', isShort);
}

export function lowerLoop(state: State, { operands: [from, to], details }: Node, body: () => void): void {
  const step = details.value!;
  const counter = counterFrom(state, state.integer(from));
  state.integers[details.body!.nodes[0].id] = [counter];
  repeat(state, { counter, end: state.integer(to), step, isEntered: (fixedCount(from, to) ?? 0) * step > 0 }, body);
}
