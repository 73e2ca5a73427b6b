// The instructions of x86-64 that kernels use, with their encodings (Intel's Software Developer's Manual, volume 2).

/** The fields of an instruction that name a register. `rm` may name memory instead. */
export type Field = 'reg' | 'vvvv' | 'rm';

export interface Form {
  readonly isVex: boolean;
  /** As VEX counts them: none, 66, F3, F2. */
  readonly prefix: number;
  /** The table of opcodes: one byte, 0F, 0F 38, 0F 3A. */
  readonly map: number;
  readonly opcode: number;
  /** Whether its integers have 64 bits. */
  readonly isQuad: boolean;
  /** Whether it names the low byte of a register. */
  readonly isByte: boolean;
  /** What stands in the field `reg` if that is part of the opcode. */
  readonly extension: number;
  readonly immediateBytes: number;
  /** An immediate that is part of the operation, such as the kind of a comparison. */
  readonly immediate: number;
  /** Where its result goes. */
  readonly writes: Field | 'memory' | 'flags';
  /** Whether the result's register is an operand too. */
  readonly updates: boolean;
  readonly readsFlags: boolean;
  /** Whether `rm` must be a register. */
  readonly needsRegister: boolean;
  /** The form that gives the same with `vvvv` and `rm` exchanged. */
  exchanged: Form | undefined;
}

const NONE = 0;
const P66 = 1;
const PF3 = 2;
const PF2 = 3;

const form = (isVex: boolean, prefix: number, map: number, opcode: number, traits?: Partial<Form>): Form => ({
  isVex,
  prefix,
  map,
  opcode,
  isQuad: false,
  isByte: false,
  extension: 0,
  immediateBytes: 0,
  immediate: 0,
  writes: 'reg',
  updates: false,
  readsFlags: false,
  needsRegister: false,
  exchanged: undefined,
  ...traits,
});

const legacy = (map: number, opcode: number, traits?: Partial<Form>): Form => form(false, NONE, map, opcode, traits);
const vex = (prefix: number, map: number, opcode: number, traits?: Partial<Form>): Form => form(true, prefix, map, opcode, traits);

function exchanging(first: Form, second = first): Form {
  first.exchanged = second;
  second.exchanged = first;
  return first;
}

/** Condition codes, for signed integers. Codes that differ in the lowest bit are opposites. */
export const CONDITION = { eq: 4, ne: 5, lt: 12, ge: 13, le: 14, gt: 15 } as const;
export const opposite = (condition: number): number => condition ^ 1;

const withImmediate = (extension: number, traits?: Partial<Form>): Form =>
  legacy(0, 0x81, { extension, immediateBytes: 4, writes: 'rm', updates: true, ...traits });
const forEachCondition = (make: (condition: number) => Form): Form[] => Array.from({ length: 16 }, (_, condition) => make(condition));

/** On 32 bits, unless the name says otherwise. A result of 32 bits clears the upper half of its register. */
export const INTEGER = {
  move: legacy(0, 0x8b),
  move64: legacy(0, 0x8b, { isQuad: true }),
  moveImmediate: legacy(0, 0xc7, { immediateBytes: 4, writes: 'rm' }),
  widenByte: legacy(1, 0xb6, { isByte: true }),
  store: legacy(0, 0x89, { writes: 'memory' }),
  store8: legacy(0, 0x88, { writes: 'memory', isByte: true }),
  store64: legacy(0, 0x89, { writes: 'memory', isQuad: true }),
  address: legacy(0, 0x8d),
  address64: legacy(0, 0x8d, { isQuad: true }),
  addImmediate: withImmediate(0),
  andImmediate: withImmediate(4),
  andImmediate64: withImmediate(4, { isQuad: true }),
  subImmediate64: withImmediate(5, { isQuad: true }),
  sub: legacy(0, 0x2b, { updates: true }),
  and: legacy(0, 0x23, { updates: true }),
  or: legacy(0, 0x0b, { updates: true }),
  not: legacy(0, 0xf7, { extension: 2, writes: 'rm', updates: true }),
  mul: legacy(1, 0xaf, { updates: true }),
  mulImmediate: legacy(0, 0x69, { immediateBytes: 4 }),
  /** sarx, of BMI2: `rm` by the count in `vvvv`. */
  shiftRight: vex(PF3, 2, 0xf7),
  shiftRightImmediate: legacy(0, 0xc1, { extension: 7, immediateBytes: 1, writes: 'rm', updates: true }),
  compare: legacy(0, 0x3b, { writes: 'flags' }),
  compareImmediate: withImmediate(7, { writes: 'flags', updates: false }),
  setIf: forEachCondition((condition) => legacy(1, 0x90 + condition, { writes: 'rm', isByte: true, readsFlags: true })),
  moveIf: forEachCondition((condition) => legacy(1, 0x40 + condition, { updates: true, readsFlags: true })),
};

const BYTE = { immediateBytes: 1 };

function arithmetic(isSingle: boolean) {
  const prefix = isSingle ? NONE : P66;
  const comparison = (immediate: number): Form => vex(prefix, 1, 0xc2, { ...BYTE, immediate });
  const shift = (extension: number): Form =>
    vex(P66, 1, isSingle ? 0x72 : 0x73, { ...BYTE, extension, writes: 'vvvv', needsRegister: true });
  return {
    add: exchanging(vex(prefix, 1, 0x58)),
    mul: exchanging(vex(prefix, 1, 0x59)),
    sub: vex(prefix, 1, 0x5c),
    div: vex(prefix, 1, 0x5e),
    /** Of two values that do not compare, these give `rm`. */
    min: vex(prefix, 1, 0x5d),
    max: vex(prefix, 1, 0x5f),
    sqrt: vex(prefix, 1, 0x51),
    floor: vex(P66, 3, isSingle ? 0x08 : 0x09, { ...BYTE, immediate: 9 }),
    eq: exchanging(comparison(0)),
    lt: exchanging(comparison(1), comparison(14)),
    le: exchanging(comparison(2), comparison(13)),
    /** `rm` where the mask is set, and else `vvvv`. The mask's register stands in the immediate. */
    blend: vex(P66, 3, isSingle ? 0x4a : 0x4b, BYTE),
    shiftLeft: shift(6),
    shiftRight: shift(2),
    fromIntegers: isSingle ? vex(NONE, 1, 0x5b) : vex(PF3, 1, 0xe6),
    /** These three touch only the lowest lane. */
    addOne: vex(isSingle ? PF3 : PF2, 1, 0x58),
    loadOne: vex(isSingle ? PF3 : PF2, 1, 0x10),
    storeOne: vex(isSingle ? PF3 : PF2, 1, 0x11, { writes: 'memory' }),
  };
}

export const F64 = arithmetic(false);
export const F32 = arithmetic(true);

export const VECTOR = {
  move: vex(NONE, 1, 0x10),
  store: vex(NONE, 1, 0x11, { writes: 'memory' }),
  and: exchanging(vex(NONE, 1, 0x54)),
  /** `rm` and not `vvvv`. */
  notAnd: vex(NONE, 1, 0x55),
  or: exchanging(vex(NONE, 1, 0x56)),
  xor: exchanging(vex(NONE, 1, 0x57)),
  equalWords: exchanging(vex(P66, 1, 0x76)),
  /** Sets the flag `eq` if no lane has its sign set in both operands. */
  testSigns: vex(P66, 2, 0x0e, { writes: 'flags' }),
  broadcast8: vex(P66, 2, 0x78),
  broadcast32: vex(P66, 2, 0x18),
  /** Only for 256 bits; `duplicate64` does the same for 128. */
  broadcast64: vex(P66, 2, 0x19),
  duplicate64: vex(PF2, 1, 0x12),
  widenBytes: vex(P66, 2, 0x31),
  promote: vex(NONE, 1, 0x5a),
  demote: vex(P66, 1, 0x5a),
  truncateF64: vex(P66, 1, 0xe6),
  fromWord: vex(P66, 1, 0x6e),
  toWord: vex(P66, 1, 0x7e, { writes: 'rm' }),
  insertByte: vex(P66, 3, 0x20, BYTE),
  insertWord: vex(P66, 3, 0x22, BYTE),
  extractWord: vex(P66, 3, 0x16, { ...BYTE, writes: 'rm' }),
  /** The immediate is 16 times the lane. */
  insertF32: vex(P66, 3, 0x21, BYTE),
  storeF32: vex(P66, 3, 0x17, { ...BYTE, writes: 'memory' }),
  loadHigh64: vex(NONE, 1, 0x16),
  storeHigh64: vex(NONE, 1, 0x17, { writes: 'memory' }),
  insertHigh128: vex(P66, 3, 0x18, { ...BYTE, immediate: 1 }),
  extractHigh128: vex(P66, 3, 0x19, { ...BYTE, immediate: 1, writes: 'rm' }),
  /** Each word from `rm` where its bit in the immediate is set. */
  blendWords: vex(P66, 3, 0x0c, BYTE),
  /** The words of `rm` that the words of `vvvv` name. */
  pickWords: vex(P66, 2, 0x16),
  /** These four work within each 128 bits. */
  permuteWords: vex(P66, 3, 0x04, BYTE),
  shuffleWords: vex(NONE, 1, 0xc6, BYTE),
  interleaveLow64: vex(P66, 1, 0x14),
  interleaveHigh64: vex(P66, 1, 0x15),
};

/** The immediate that picks these four words. */
export const wordOrder = (a: number, b: number, c: number, d: number): number => a | (b << 2) | (c << 4) | (d << 6);
