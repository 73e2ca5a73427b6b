// A second copy of a loop's body, for vectors whose flags all have their usual values. Its masks are known, so it needs none.
import type { Block, Node } from '../graph.ts';
import { INTEGER } from './instructions.ts';
import { Virtual } from './listing.ts';
import type { Pointers } from './pointers.ts';
import type { State } from './state.ts';

/** Of a body's nodes. With fewer tests of flags, a copy saves less than 3 %. */
const LEAST_SHARE_OF_TESTS = 0.04;

/** The loads of flags in a loop's body that have a usual value, each with the bits that are tested. None, if a copy would not pay. */
export function usualFlagsOf(body: Block, pointers: Pointers): Map<Node, number> {
  const tested = new Map<Node, number>();
  let tests = 0;
  for (const { operation, operands, details } of body.nodes) {
    const [flags] = operands;
    if (operation !== 'has' || !flags.details.value || flags.details.access!.pattern !== 'contiguous' || !pointers.isInRow(flags)) continue;
    tested.set(flags, (tested.get(flags) ?? 0) | details.value!);
    tests++;
  }
  return tests >= LEAST_SHARE_OF_TESTS * body.nodes.length ? tested : new Map();
}

/** An integer that is 0 if the tested bits of all lanes are as usual. It is found four lanes at a time, in the idle integer units. */
export function unusualBits({ code, active }: State, pointers: Pointers, tested: Map<Node, number>): Virtual {
  const inEachByte = (bits: number): number => Math.imul(bits, 0x01010101);
  /** By the bits: what all loads have in common of those that are usually set, and what any has of those that are usually clear. */
  const common = new Map<number, Virtual>();
  const any = new Map<number, Virtual>();
  for (const [flags, bits] of tested) {
    const usual = flags.details.value!;
    for (const [words, form, wanted] of [[common, INTEGER.and, bits & usual] as const, [any, INTEGER.or, bits & ~usual] as const]) {
      for (let lane = 0; wanted && lane < active; lane += 4) {
        const bytes = pointers.elementOf(flags, lane);
        if (words.has(wanted)) code.add(form, false, words.get(wanted), undefined, bytes);
        else words.set(wanted, code.integer(INTEGER.move, bytes));
      }
    }
  }
  for (const word of common.values()) code.add(INTEGER.not, false, undefined, undefined, word);
  const [first, ...others] = [...common, ...any].map(([bits, word]) => {
    code.add(INTEGER.andImmediate, false, undefined, undefined, word, inEachByte(bits));
    return word;
  });
  for (const word of others) code.add(INTEGER.or, false, first, undefined, word);
  return first;
}

/** The value of a node whose masks are known, if that takes no operation. */
export function withKnownMasks(state: State, { type, operation, operands, details }: Node): Virtual | undefined {
  const { code, usualFlags } = state;
  const all = state.allLanes;
  const none = state.noLanes;
  if (operation === 'has') {
    const [flags] = operands;
    const isTested = ((usualFlags!.get(flags) ?? 0) & details.value!) === details.value;
    return isTested ? ((flags.details.value! & details.value!) === details.value ? all : none) : undefined;
  }
  if (operation !== 'and' && operation !== 'andNot' && operation !== 'or' && operation !== 'not' && operation !== 'select')
    return undefined;
  const [first, second, mask] = operands.map((operand) => state.vector(operand));
  // A variable, or memory that stands for a load, may change before this node's last use.
  const kept = (value: Virtual): Virtual => (value.isVariable || value.origin?.base ? code.move(new Virtual(value.size), value) : value);
  switch (operation) {
    case 'not':
      return first === all ? none : first === none ? all : undefined;
    case 'and':
      return first === none || second === none
        ? none
        : second === all
          ? kept(first)
          : first === all && type === 'mask'
            ? second
            : undefined;
    case 'andNot':
      return first === none || second === all ? none : second === none ? kept(first) : undefined;
    case 'or':
      return first === all || second === all ? all : first === none ? second : second === none ? first : undefined;
    case 'select':
      return mask === all ? kept(first) : mask === none ? kept(second) : undefined;
  }
}
