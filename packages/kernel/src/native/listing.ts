// Instructions on as many registers as they like, before the processor's own are handed out.
import { type Form, INTEGER, VECTOR } from './instructions.ts';

/** Memory at base + scale * index + displacement. With no base, it lies among the listing's constants. */
export interface Memory {
  readonly base: Virtual | undefined;
  readonly index: Virtual | undefined;
  readonly scale: number;
  readonly displacement: number;
}

export const memoryAt = (base: Virtual | undefined, displacement: number, index?: Virtual, scale = 1): Memory => ({
  base,
  index,
  scale,
  displacement,
});

/** A virtual register. */
export class Virtual {
  /** In bytes: 4 or 8 for an integer, 16 or 32 for a vector. */
  readonly size: number;
  readonly isVector: boolean;
  /** Memory that holds it for as long as it is used, so that no instruction need compute it or spill it. */
  readonly origin: Memory | undefined;
  /** Whether it is written again in a loop or a branch. */
  isVariable = false;

  // Its lifetime, by positions in the listing.
  isNeeded = false;
  readonly uses: number[] = [];
  start = -1;
  end = -1;

  // Its state while registers are handed out.
  register = -1;
  slot = -1;
  /** Whether only its register holds it. */
  isDirty = false;
  /** How many of its uses have passed. */
  passed = 0;
  /** The end of the loop whose next pass expects it in a register. */
  expectedAt = -1;

  constructor(size: number, origin?: Memory) {
    this.size = size;
    this.isVector = size >= 16;
    this.origin = origin;
  }
}

export type Operand = Virtual | Memory;

/**
 * `skip` jumps to its `join` if its condition holds. `loop` jumps past its `again` if it has a condition that holds, and `again` jumps
 * back if its own holds. They nest, and test the flags of the comparison before them.
 */
export type Control = 'skip' | 'join' | 'loop' | 'again';

export const NEVER = -1;

export interface Instruction {
  readonly control: Control | undefined;
  form: Form;
  readonly isLong: boolean;
  readonly reg: Virtual | undefined;
  vvvv: Virtual | undefined;
  rm: Operand | undefined;
  readonly mask: Virtual | undefined;
  /** Or the condition of a jump. */
  immediate: number;
}

export function resultOf({ control, form: { writes }, reg, vvvv, rm }: Instruction): Virtual | undefined {
  if (control) return undefined;
  return writes === 'reg' ? reg : writes === 'vvvv' ? vvvv : writes === 'rm' ? (rm as Virtual) : undefined;
}

export const moveOf = ({ isVector, size }: Virtual): Form => (isVector ? VECTOR.move : size === 8 ? INTEGER.move64 : INTEGER.move);
export const storeOf = ({ isVector, size }: Virtual): Form => (isVector ? VECTOR.store : size === 8 ? INTEGER.store64 : INTEGER.store);

const WORDS_OF_A_CONSTANT = 8;

export class Listing {
  instructions: Instruction[] = [];
  /** The constants, as words of 32 bits. */
  readonly words: number[] = [];
  private readonly constants = new Map<string, Virtual>();

  add(
    form: Form,
    isLong: boolean,
    reg: Virtual | undefined,
    vvvv: Virtual | undefined,
    rm: Operand,
    immediate = form.immediate,
    mask?: Virtual,
  ): void {
    this.instructions.push({ control: undefined, form, isLong, reg, vvvv, rm, mask, immediate });
  }

  control(control: Control, immediate = NEVER): void {
    const form = INTEGER.move;
    this.instructions.push({ control, form, isLong: false, reg: undefined, vvvv: undefined, rm: undefined, mask: undefined, immediate });
  }

  /** A vector from the operands in `vvvv` and `rm`. */
  binary(form: Form, isLong: boolean, first: Virtual | undefined, second: Operand, immediate?: number, mask?: Virtual): Virtual {
    const result = new Virtual(isLong ? 32 : 16);
    this.add(form, isLong, result, first, second, immediate, mask);
    return result;
  }

  /** A vector from one operand. */
  unary(form: Form, isLong: boolean, operand: Operand, immediate?: number): Virtual {
    return this.into(new Virtual(isLong ? 32 : 16), form, isLong, operand, immediate);
  }

  /** An integer from one operand. */
  integer(form: Form, operand: Operand, immediate?: number): Virtual {
    return this.into(new Virtual(form.isQuad ? 8 : 4), form, false, operand, immediate);
  }

  move(target: Virtual, source: Virtual): Virtual {
    return this.into(target, moveOf(target), target.size === 32, source);
  }

  store(form: Form, isLong: boolean, target: Memory, value: Virtual, immediate?: number): void {
    this.add(form, isLong, value, undefined, target, immediate);
  }

  /** The upper 128 bits of a vector. */
  upperHalf(vector: Virtual): Virtual {
    return this.into(new Virtual(16), VECTOR.extractHigh128, true, vector);
  }

  /** One vector of 256 bits from one or two of 128. */
  joined(lower: Virtual, upper: Operand = lower): Virtual {
    return this.binary(VECTOR.insertHigh128, true, lower, upper);
  }

  /** A constant of `size` bytes, in which the words repeat. */
  constant(size: number, words: ArrayLike<number>): Virtual {
    const key = `${size} ${Array.prototype.join.call(words)}`;
    let constant = this.constants.get(key);
    if (!constant) {
      constant = new Virtual(size, memoryAt(undefined, 4 * this.words.length));
      for (let word = 0; word < WORDS_OF_A_CONSTANT; word++) this.words.push(words[word % words.length]);
      this.constants.set(key, constant);
    }
    return constant;
  }

  /** An address in the process. */
  pointer(address: bigint): Virtual {
    return this.constant(8, new Int32Array(BigUint64Array.of(address).buffer));
  }

  private into(result: Virtual, form: Form, isLong: boolean, operand: Operand, immediate?: number): Virtual {
    if (form.writes === 'reg') this.add(form, isLong, result, undefined, operand, immediate);
    else if (form.writes === 'vvvv') this.add(form, isLong, undefined, result, operand, immediate);
    else this.add(form, isLong, operand as Virtual, undefined, result, immediate);
    return result;
  }
}
