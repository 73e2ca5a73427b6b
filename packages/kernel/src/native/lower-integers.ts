// Instructions for integers and conditions. They wrap at 32 bits, and an integer that varies is one register for each lane.
import type { Node } from '../graph.ts';
import { CONDITION, F64, type Form, INTEGER, opposite, VECTOR } from './instructions.ts';
import { memoryAt, Virtual } from './listing.ts';
import type { Integer, State } from './state.ts';

export const isScale = (factor: number): boolean => factor === 1 || factor === 2 || factor === 4 || factor === 8;

/** constant + the sum of each term times its factor */
export function weightedSum({ code }: State, terms: readonly Integer[], factors: readonly number[], constant: number): Integer {
  let rest = constant | 0;
  const parts: [Virtual, number][] = [];
  terms.forEach((term, position) => {
    const factor = factors[position] | 0;
    if (typeof term === 'number') rest = (rest + Math.imul(term, factor)) | 0;
    else if (factor === 1) parts.unshift([term, 1]);
    else if (isScale(factor)) parts.push([term, factor]);
    else parts.unshift([code.integer(INTEGER.mulImmediate, term, factor), 1]);
  });
  if (parts.length === 0) return rest;
  let total = parts[0][1] === 1 ? parts[0][0] : code.integer(INTEGER.mulImmediate, ...parts[0]);
  for (let part = 1; part < parts.length; part++) {
    total = code.integer(INTEGER.address, memoryAt(total, rest, ...parts[part]));
    rest = 0;
  }
  return rest ? code.integer(INTEGER.address, memoryAt(total, rest)) : total;
}

/** The value of an integer in a lane, plus a constant. */
export function offsetInteger(state: State, node: Node, lane: number, constant: number): Integer {
  if (node.operation !== 'sum') return weightedSum(state, [state.integer(node, lane)], [1], constant);
  const terms = node.operands.map((term) => state.integer(term, lane));
  return weightedSum(state, terms, node.details.factors!, node.details.value! + constant);
}

export function assignInteger({ code }: State, target: Virtual, value: Integer): Virtual {
  if (typeof value === 'number') code.add(INTEGER.moveImmediate, false, undefined, undefined, target, value);
  else code.move(target, value);
  return target;
}

export const copyOf = (state: State, value: Integer): Virtual => assignInteger(state, new Virtual(4), value);

/** For an instruction that overwrites its first operand. */
function updated(state: State, form: Form, first: Integer, second: Integer): Virtual {
  const result = copyOf(state, first);
  if (form.immediateBytes) state.code.add(form, false, undefined, undefined, result, second as number);
  else state.code.add(form, false, result, undefined, state.inRegister(second));
  return result;
}

export function compare(state: State, first: Integer, second: Integer): void {
  if (typeof second === 'number') state.code.add(INTEGER.compareImmediate, false, undefined, undefined, state.inRegister(first), second);
  else state.code.add(INTEGER.compare, false, state.inRegister(first), undefined, second);
}

/** Sets the flags, and returns the code that holds if the condition does. */
export function test(state: State, condition: Node): number {
  const { operation, operands } = condition;
  if (operation === 'not') return opposite(test(state, operands[0]));
  if (operation === 'eq' || operation === 'lt' || operation === 'le') {
    compare(state, state.integer(operands[0]), state.integer(operands[1]));
    return CONDITION[operation];
  }
  compare(state, state.integer(condition), 0);
  return CONDITION.ne;
}

/** 1 if a comparison, or the opposite of a condition, holds, and else 0. */
export function truthOf(state: State, condition: Node): Virtual {
  const byte = new Virtual(4);
  state.code.add(INTEGER.setIf[test(state, condition)], false, undefined, undefined, byte);
  return state.code.integer(INTEGER.widenByte, byte);
}

export function selectInteger(state: State, whenTrue: Integer, whenFalse: Integer, condition: Node): Virtual {
  const result = copyOf(state, whenFalse);
  state.code.add(INTEGER.moveIf[test(state, condition)], false, result, undefined, state.inRegister(whenTrue));
  return result;
}

/** The quotient of two integers of 32 bits is exact enough in f64 to be truncated, and that way needs no particular registers. */
function remainder(state: State, dividend: Integer, divisor: Integer): Virtual {
  const { code } = state;
  const [above, below] = [dividend, divisor].map((value) =>
    code.unary(F64.fromIntegers, false, code.unary(VECTOR.fromWord, false, state.inRegister(value))),
  );
  const quotient = code.integer(VECTOR.toWord, code.unary(VECTOR.truncateF64, false, code.binary(F64.div, false, above, below)));
  return updated(state, INTEGER.sub, dividend, updated(state, INTEGER.mul, quotient, divisor));
}

export function binaryInteger(state: State, operation: 'mul' | 'remainder' | 'and' | 'or' | 'shiftRight', a: Integer, b: Integer): Virtual {
  if (operation === 'remainder') return remainder(state, a, b);
  if (operation === 'and' && typeof b === 'number') return updated(state, INTEGER.andImmediate, a, b);
  if (operation !== 'shiftRight') return updated(state, INTEGER[operation], a, b);
  if (typeof b === 'number') return updated(state, INTEGER.shiftRightImmediate, a, b & 31);
  const result = new Virtual(4);
  state.code.add(INTEGER.shiftRight, false, result, b, state.inRegister(a));
  return result;
}

/** The whole part of each lane of a real. Adding 2^(mantissa bits) leaves it in the low bits. */
export function wholeParts(state: State, real: Node, lanes: number): Virtual[] {
  const { code, own, single, width, isLong } = state;
  let bits = code.binary(own.add, isLong, code.unary(own.floor, isLong, state.vector(real)), state.real(single ? 2 ** 23 : 2 ** 52));
  if (single) bits = code.binary(VECTOR.and, isLong, bits, code.constant(32, [0x7fffff]));
  const pieces = state.pieces(bits);
  return Array.from({ length: lanes }, (_, lane) => {
    const piece = pieces[Math.floor(lane / width)];
    const word = ((lane % width) * 4) / width;
    return word ? code.integer(VECTOR.extractWord, piece, word) : code.integer(VECTOR.toWord, piece);
  });
}

/** The lanes of an integer as a real. */
export function realOf(state: State, node: Node): Virtual {
  const { code, active, isLong } = state;
  const word = (lane: number): Virtual => state.inRegister(state.integer(node, lane));
  const packed = (first: number): Virtual => {
    let words = code.unary(VECTOR.fromWord, false, word(first));
    for (let lane = 1; lane < Math.min(active, 4); lane++) words = code.binary(VECTOR.insertWord, false, words, word(first + lane), lane);
    return words;
  };
  if (node.varies && active > 1)
    return code.unary(state.own.fromIntegers, isLong, active > 4 ? code.joined(packed(0), packed(4)) : packed(0));
  return code.unary(state.own.fromIntegers, isLong, code.unary(VECTOR.broadcast32, isLong, code.unary(VECTOR.fromWord, false, word(0))));
}
