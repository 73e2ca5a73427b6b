// Loops and branches whose extent is known only at run time. JavaScript's own are unrolled when the kernel is built.
import { context, graph, Node, toMask, toReal, type Truth, type Value } from './graph.ts';
import { combine, toIntegerNode } from './integers.ts';
import type { Accumulation } from './operations.ts';
import { and, select } from './operators.ts';

type Body = (index: number) => void;

function recordLoop(kind: 'loop' | 'lanes', from: Value, to: Value, step: number, body: Body): void {
  const bounds = [toIntegerNode(from), toIntegerNode(to)];
  if (bounds.some((bound) => bound.varies)) throw new Error('The bounds of a loop in a kernel differ between lanes');
  const block = graph().nested(kind, () => {
    const counter = graph().append('integer', 'counter', []);
    if (kind === 'loop') return body(counter as unknown as number);
    const lane = graph().append('integer', 'lane', []);
    lane.varies = true;
    body(combine(counter, lane, 1) as number);
  });
  graph().append('none', kind, bounds, { body: block, value: step });
}

/** Runs the body for from, from + step, ... up to but without `to`. The step may be negative. */
export function loop(from: number, to: number, body: Body, step = 1): void {
  if (context.graph) return recordLoop('loop', from, to, step, body);
  for (let index = from; step > 0 ? index < to : index > to; index += step) body(index);
}

/**
 * Runs the body for each index from `from` up to but without `to`, several at once, so no pass may read what another writes.
 * A remainder goes one at a time, with the same bits. Loops may nest inside, but not another `lanes`.
 */
export function lanes(from: number, to: number, body: Body): void {
  if (!context.graph) return loop(from, to, body);
  if (context.graph.enclosing('lanes')) throw new Error('A kernel nests lanes inside lanes');
  recordLoop('lanes', from, to, 1, body);
}

/** Runs the body where the condition holds, and skips it when it holds in no lane. */
export function when(condition: boolean, body: () => void): void {
  const test = condition as Truth;
  if (!(test instanceof Node)) return test ? body() : undefined;
  const outer = graph().block.mask;
  const mask = test.varies ? toMask(and(outer ?? true, () => test)) : outer;
  const block = graph().nested('when', body, mask);
  graph().append('none', 'when', [test.varies ? mask! : test], { body: block });
}

/** Runs the body for as long as the condition holds. Each lane stops for itself. */
export function repeat(condition: () => boolean, body: () => void): void {
  if (!context.graph) {
    while (condition()) body();
    return;
  }
  const block = graph().nested('loop', () => {
    const test = toMask(and(graph().block.mask ?? true, condition));
    when(test as unknown as boolean, body);
    graph().append('none', 'again', [test]);
  });
  graph().append('none', 'repeat', [], { body: block });
}

/** A value carried through run-time loops and branches. */
export interface Variable {
  get(): number;
  set(value: number): void;
}

export function variable(initial: number, type: 'real' | 'integer' = 'real'): Variable {
  if (!context.graph) {
    let held = initial;
    return { get: () => held, set: (value) => void (held = value) };
  }
  const convert = type === 'real' ? toReal : toIntegerNode;
  const slot = graph().append(type, 'copy', [convert(initial)]);
  slot.varies ||= type === 'real' && graph().enclosing('lanes') !== undefined;
  return {
    get: () => graph().append(type, 'copy', [slot]) as unknown as number,
    set(value) {
      const { mask } = graph().block;
      const next = convert(mask && mask !== slot.block.mask ? select(mask, value, slot) : value);
      if (next.varies && !slot.varies) throw new Error('A variable shared by all lanes is set lane by lane: use an accumulator');
      graph().append('none', 'assign', [slot, next]);
    },
  };
}

/** Gathers values over all lanes and passes. A sum is kept in double precision, and is stored to f64 or returned without loss. */
export interface Accumulator {
  add(value: number): void;
  result(): number;
}

/** A maximum passes over NaN; a sum keeps it. */
export function accumulator(kind: Accumulation): Accumulator {
  const identity = kind === 'sum' ? 0 : -Infinity;
  if (!context.graph) {
    let held = identity;
    return { add: (value) => void (held = kind === 'sum' ? held + value : held < value ? value : held), result: () => held };
  }
  const slot = graph().append('real', 'copy', [toReal(identity)]);
  return {
    add: (value) => void graph().append('none', `${kind}Add`, [slot, toReal(select(graph().block.mask ?? true, value, identity))]),
    result: () => graph().append('real', `${kind}Result`, [slot]) as unknown as number,
  };
}
