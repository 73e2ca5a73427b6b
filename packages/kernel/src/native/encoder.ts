// Turns instructions on the processor's own registers into bytes.
import type { Form } from './instructions.ts';

export const RAX = 0;
export const RSP = 4;
export const NO_REGISTER = -1;

/** Memory at base + scale * index + displacement. With no base, the displacement counts from the first byte that the encoder holds. */
export interface Place {
  readonly base: number;
  readonly index: number;
  readonly scale: number;
  readonly displacement: number;
}

export const placeAt = (base: number, displacement: number): Place => ({ base, index: NO_REGISTER, scale: 1, displacement });

/** Instructions that do nothing, by their length. */
const PADDING = [
  [],
  [0x90],
  [0x66, 0x90],
  [0x0f, 0x1f, 0],
  [0x0f, 0x1f, 0x40, 0],
  [0x0f, 0x1f, 0x44, 0, 0],
  [0x66, 0x0f, 0x1f, 0x44, 0, 0],
  [0x0f, 0x1f, 0x80, 0, 0, 0, 0],
  [0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
];

const LONGEST_INSTRUCTION = 15;

export class Encoder {
  length = 0;
  private buffer = new Uint8Array(4096);

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  raw(bytes: ArrayLike<number>): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** `isLong` asks for 256 bits. A field that the form does not use is 0. */
  instruction(form: Form, isLong: boolean, reg: number, vvvv: number, rm: number | Place, immediate = form.immediate): void {
    this.reserve(LONGEST_INSTRUCTION);
    const { buffer } = this;
    const isDirect = typeof rm === 'number';
    const highReg = reg >> 3;
    const highIndex = !isDirect && rm.index > 7 ? 1 : 0;
    const highBase = (isDirect ? rm : rm.base) > 7 ? 1 : 0;
    const highBits = (highReg << 2) | (highIndex << 1) | highBase;
    if (form.isVex) {
      const last = ((~vvvv & 15) << 3) | (isLong ? 4 : 0) | form.prefix;
      if (form.map === 1 && (highBits & 3) === 0) {
        buffer[this.length++] = 0xc5;
        buffer[this.length++] = (highReg ? 0 : 0x80) | last;
      } else {
        buffer[this.length++] = 0xc4;
        buffer[this.length++] = ((~highBits & 7) << 5) | form.map;
        buffer[this.length++] = last;
      }
    } else {
      // Without a REX prefix, the bytes 4 to 7 would be AH to BH.
      if (highBits || form.isQuad || form.isByte) buffer[this.length++] = 0x40 | (form.isQuad ? 8 : 0) | highBits;
      if (form.map) buffer[this.length++] = 0x0f;
    }
    buffer[this.length++] = form.opcode;
    const middle = ((reg & 7) | form.extension) << 3;
    if (isDirect) buffer[this.length++] = 0xc0 | middle | (rm & 7);
    else this.place(middle, rm, form.immediateBytes);
    if (form.immediateBytes === 4) this.word(immediate);
    else if (form.immediateBytes) buffer[this.length++] = immediate;
  }

  push(register: number): void {
    this.raw(register > 7 ? [0x41, 0x50 + register - 8] : [0x50 + register]);
  }

  pop(register: number): void {
    this.raw(register > 7 ? [0x41, 0x58 + register - 8] : [0x58 + register]);
  }

  /** Jumps to a position, if the condition holds or none is given. Returns what `land` takes, for a position not yet known. */
  jump(condition: number | undefined, target = 0): number {
    this.raw(condition === undefined ? [0xe9] : [0x0f, 0x80 + condition]);
    this.reserve(4);
    this.word(target - this.length - 4);
    return this.length;
  }

  /** Makes an earlier jump arrive here. */
  land(jump: number): void {
    const here = this.length;
    this.length = jump - 4;
    this.word(here - jump);
    this.length = here;
  }

  align(bytes: number): void {
    while (this.length % bytes) this.raw(PADDING[Math.min(bytes - (this.length % bytes), PADDING.length - 1)]);
  }

  private place(middle: number, { base, index, scale, displacement }: Place, bytesAfter: number): void {
    const { buffer } = this;
    if (base === NO_REGISTER) {
      buffer[this.length++] = middle | 5;
      return this.word(displacement - (this.length + 4 + bytesAfter));
    }
    // The codes of RBP and R13 with no displacement, and of RSP and R12 with no index, mean something else.
    const mode = displacement === 0 && (base & 7) !== 5 ? 0 : displacement >= -128 && displacement < 128 ? 0x40 : 0x80;
    if (index === NO_REGISTER && (base & 7) !== RSP) {
      buffer[this.length++] = mode | middle | (base & 7);
    } else {
      buffer[this.length++] = mode | middle | 4;
      buffer[this.length++] = ((31 - Math.clz32(scale)) << 6) | ((index === NO_REGISTER ? RSP : index & 7) << 3) | (base & 7);
    }
    if (mode === 0x40) buffer[this.length++] = displacement;
    else if (mode) this.word(displacement);
  }

  private word(value: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.buffer[this.length++] = value >> shift;
  }

  private reserve(bytes: number): void {
    if (this.length + bytes <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + bytes));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
