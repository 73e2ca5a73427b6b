// What a function owes its caller. Kernels take no arguments in registers and call nothing, so only the saving of registers differs.
import type { Usage } from './allocator.ts';
import { type Encoder, placeAt, RAX, RSP } from './encoder.ts';
import { INTEGER, VECTOR } from './instructions.ts';
import { FIRST_VECTOR } from './registers.ts';

export type Convention = 'system-v' | 'windows';

/** RBX, RBP and R12 to R15; on Windows also RSI, RDI and the lower halves of vectors 6 to 15. */
const PRESERVED: Record<Convention, { integers: number[]; vectors: number[] }> = {
  'system-v': { integers: [3, 5, 12, 13, 14, 15], vectors: [] },
  windows: { integers: [3, 5, 6, 7, 12, 13, 14, 15], vectors: [6, 7, 8, 9, 10, 11, 12, 13, 14, 15] },
};

const PAGE = 4096;
const ALIGNMENT = 32;
const ZERO_UPPER_HALVES = [0xc5, 0xf8, 0x77];
export const RETURN = 0xc3;

/**
 * Makes a function of the code that begins at `body` and ends here, and returns the position of its entry. The entry comes last, since
 * only the finished body tells which registers and how much stack it takes.
 */
export function enclose(encoder: Encoder, body: number, { frameBytes, touched }: Usage, convention: Convention): number {
  const integers = PRESERVED[convention].integers.filter((register) => touched & (1 << register));
  const vectors = PRESERVED[convention].vectors.filter((register) => touched & (1 << (FIRST_VECTOR + register)));
  const placeOfVector = (index: number) => placeAt(RSP, frameBytes + 16 * index);
  const callersStack = placeOfVector(vectors.length);
  const bytes = callersStack.displacement + 8;

  encoder.raw(ZERO_UPPER_HALVES);
  vectors.forEach((register, index) => encoder.instruction(VECTOR.move, false, register, 0, placeOfVector(index)));
  encoder.instruction(INTEGER.move64, false, RSP, 0, callersStack);
  for (const register of integers.toReversed()) encoder.pop(register);
  encoder.raw([RETURN]);

  encoder.align(16);
  const entry = encoder.length;
  for (const register of integers) encoder.push(register);
  // Windows grows a stack only when the page just below it is touched.
  for (let depth = PAGE; depth <= bytes + ALIGNMENT; depth += PAGE) encoder.instruction(INTEGER.move, false, RAX, 0, placeAt(RSP, -depth));
  encoder.instruction(INTEGER.move64, false, RAX, 0, RSP);
  encoder.instruction(INTEGER.subImmediate64, false, 0, 0, RSP, bytes);
  encoder.instruction(INTEGER.andImmediate64, false, 0, 0, RSP, -ALIGNMENT);
  encoder.instruction(INTEGER.store64, false, RAX, 0, callersStack);
  vectors.forEach((register, index) => encoder.instruction(VECTOR.store, false, register, 0, placeOfVector(index)));
  encoder.jump(undefined, body);
  return entry;
}
