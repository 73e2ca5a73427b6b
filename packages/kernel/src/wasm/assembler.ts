// The binary format of WebAssembly (core specification 2.0, chapter 5), as far as kernels need it.

export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;

export const OPCODE = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  branch: 0x0c,
  branchIf: 0x0d,
  select: 0x1b,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  loadI32: 0x28,
  loadF32: 0x2a,
  loadF64: 0x2b,
  loadU8: 0x2d,
  storeI32: 0x36,
  storeF32: 0x38,
  storeF64: 0x39,
  storeU8: 0x3a,
  constant: 0x41,
  not: 0x45,
  eq: 0x46,
  lt: 0x48,
  gt: 0x4a,
  le: 0x4c,
  ge: 0x4e,
  add: 0x6a,
  sub: 0x6b,
  mul: 0x6c,
  remainder: 0x6f,
  and: 0x71,
  or: 0x72,
  shiftRight: 0x75,
  addF32: 0x92,
  addF64: 0xa0,
  f32FromI32: 0xb2,
  f32FromF64: 0xb6,
  f64FromI32: 0xb7,
  f64FromF32: 0xbb,
} as const;

/** Opcodes after the SIMD prefix. */
export const VECTOR = {
  load: 0x00,
  loadSplat8: 0x07,
  loadSplat32: 0x09,
  loadSplat64: 0x0a,
  store: 0x0b,
  constant: 0x0c,
  shuffle: 0x0d,
  splatI32: 0x11,
  extractI32: 0x1b,
  equalI32: 0x37,
  not: 0x4d,
  and: 0x4e,
  andNot: 0x4f,
  or: 0x50,
  select: 0x52,
  anyTrue: 0x53,
  loadLane8: 0x54,
  loadLane32: 0x56,
  loadLane64: 0x57,
  storeLane32: 0x5a,
  storeLane64: 0x5b,
  demote: 0x5e,
  promote: 0x5f,
} as const;

export const F64X2 = {
  splat: 0x14,
  extract: 0x21,
  replace: 0x22,
  eq: 0x47,
  lt: 0x49,
  le: 0x4b,
  floor: 0x75,
  shiftLeft: 0xcb,
  shiftRight: 0xcd,
  abs: 0xec,
  neg: 0xed,
  sqrt: 0xef,
  add: 0xf0,
  sub: 0xf1,
  mul: 0xf2,
  div: 0xf3,
  pmin: 0xf6,
  pmax: 0xf7,
};

export const F32X4: typeof F64X2 = {
  splat: 0x13,
  extract: 0x1f,
  replace: 0x20,
  eq: 0x41,
  lt: 0x43,
  le: 0x45,
  floor: 0x68,
  shiftLeft: 0xab,
  shiftRight: 0xad,
  abs: 0xe0,
  neg: 0xe1,
  sqrt: 0xe3,
  add: 0xe4,
  sub: 0xe5,
  mul: 0xe6,
  div: 0xe7,
  pmin: 0xea,
  pmax: 0xeb,
};

/** Pages of 64 KiB in the largest memory that a module can address. */
export const MOST_PAGES = 65536;

/** Appends a number in LEB128. */
function unsigned(value: number, bytes: number[] = []): number[] {
  for (let rest = value; ; rest = Math.floor(rest / 128)) {
    bytes.push(rest < 128 ? rest : (rest % 128) | 128);
    if (rest < 128) return bytes;
  }
}

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const text = (name: string): number[] => sized([...new TextEncoder().encode(name)]);

/** Collects the code of one function. */
export class Assembler {
  private readonly parameters: readonly number[];
  private readonly locals: number[] = [];
  private readonly code: number[] = [];

  constructor(parameters: readonly number[]) {
    this.parameters = parameters;
  }

  declare(type: number): number {
    return this.parameters.length + this.locals.push(type) - 1;
  }

  emit(...bytes: number[]): this {
    for (const byte of bytes) this.code.push(byte);
    return this;
  }

  get(local: number): this {
    return this.withNumber(OPCODE.get, local);
  }

  set(local: number): this {
    return this.withNumber(OPCODE.set, local);
  }

  tee(local: number): this {
    return this.withNumber(OPCODE.tee, local);
  }

  integer(value: number): this {
    this.emit(OPCODE.constant);
    for (let rest = value | 0; ; rest >>= 7) {
      if (rest >= -64 && rest < 64) return this.emit(rest & 127);
      this.emit((rest & 127) | 128);
    }
  }

  vector(opcode: number, ...immediates: number[]): this {
    return this.withNumber(0xfd, opcode).emit(...immediates);
  }

  vectorConstant(lanes: Float64Array | Float32Array | Int32Array): this {
    this.vector(VECTOR.constant);
    for (const byte of new Uint8Array(lanes.buffer)) this.code.push(byte);
    return this;
  }

  /** Picks four 32-bit words from the eight of two vectors. */
  shuffle(...words: number[]): this {
    this.vector(VECTOR.shuffle);
    for (const word of words) this.code.push(4 * word, 4 * word + 1, 4 * word + 2, 4 * word + 3);
    return this;
  }

  /** The immediates of a memory instruction: no promise of alignment, and the offset. */
  offset(bytes: number): this {
    return this.withNumber(0, bytes);
  }

  /** Opens a block, loop or if that leaves no value. */
  open(opcode: number): this {
    return this.emit(opcode, 0x40);
  }

  /** A module that imports `env.memory`, shared, and exports the function as `run`. It returns an f64, and profilers show `name`. */
  module(name: string): Uint8Array<ArrayBuffer> {
    const section = (id: number, content: number[]): number[] => [id, ...sized(content)];
    const locals = unsigned(this.locals.length);
    for (const type of this.locals) locals.push(1, type);
    const bodySize = locals.length + this.code.length + 1;
    const opening = [1, ...unsigned(bodySize)];
    const parts = [
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [1, 0x60, ...sized([...this.parameters]), 1, TYPE.f64]),
      section(2, [1, ...text('env'), ...text('memory'), 2, 3, 1, ...unsigned(MOST_PAGES)]),
      section(3, [1, 0]),
      section(7, [1, ...text('run'), 0, 0]),
      // The section of the code goes in parts, so that the code is copied only once.
      [10, ...unsigned(opening.length + bodySize), ...opening],
      locals,
      this.code,
      [OPCODE.end],
      section(0, [...text('name'), ...section(1, [1, 0, ...text(name)])]),
    ];
    const bytes = new Uint8Array(parts.reduce((total, { length }) => total + length, 0));
    let filled = 0;
    for (const part of parts) {
      bytes.set(part, filled);
      filled += part.length;
    }
    return bytes;
  }

  private withNumber(byte: number, value: number): this {
    this.code.push(byte);
    unsigned(value, this.code);
    return this;
  }
}
