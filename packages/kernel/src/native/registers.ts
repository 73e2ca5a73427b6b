// Which value each of the processor's registers holds, and the moves that change that. No move changes the flags.
import { type Encoder, NO_REGISTER, type Place, placeAt, RSP } from './encoder.ts';
import { type Memory, moveOf, storeOf, type Virtual } from './listing.ts';

/** Registers 0 to 15 hold integers, and 16 to 31 vectors. */
export const FIRST_VECTOR = 16;
export const REGISTERS = 32;
export const SLOT_BYTES = 32;

/** The value in each register. */
export type Assignment = (Virtual | undefined)[];

/** A value that memory holds too costs no store to give up, which counts as if its next use were so many times as far off. */
const PREFERENCE_FOR_CLEAN = 2;
const FAR = 1e8;
export const UNUSED = 1e9;

export class Registers {
  readonly held: Assignment = Array(REGISTERS).fill(undefined);
  /** Of the instruction at hand. */
  position = 0;
  /** A bit for each register that the instruction at hand reads. */
  locked = 0;
  /** A bit for each register that has been written. */
  touched = 0;
  /** How far off the next use is of the value that `cheapest` last chose to give up. */
  cheapestDistance = 0;
  private readonly encoder: Encoder;
  /** The latest value in each slot of the stack. */
  private readonly slots: Virtual[] = [];

  constructor(encoder: Encoder) {
    this.encoder = encoder;
  }

  get frameBytes(): number {
    return SLOT_BYTES * this.slots.length;
  }

  /** The number of instructions until its next use after the one at hand. */
  distance(value: Virtual): number {
    const { position } = this;
    const { uses, expectedAt } = value;
    while (value.passed < uses.length && uses[value.passed] <= position) value.passed++;
    const next = value.passed < uses.length ? uses[value.passed] : FAR;
    return (expectedAt > position && expectedAt < next ? expectedAt : next) - position;
  }

  /** A free register, or else the one whose value is needed last (Belady's rule). */
  cheapest(isVector: boolean): number {
    const first = isVector ? FIRST_VECTOR : 0;
    let best = NO_REGISTER;
    let farthest = -1;
    for (let register = first; register < first + 16 && farthest < UNUSED; register++) {
      if (register === RSP || this.locked & (1 << register)) continue;
      const value = this.held[register];
      const distance = !value || value.end <= this.position ? UNUSED : this.distance(value) * (value.isDirty ? 1 : PREFERENCE_FOR_CLEAN);
      if (distance <= farthest) continue;
      farthest = distance;
      best = register;
    }
    this.cheapestDistance = farthest;
    return best;
  }

  /** Gives a register to a value, and saves the one that it held if that is still needed. */
  assign(value: Virtual, register: number): void {
    const former = this.held[register];
    if (former && former !== value) {
      if (former.end > this.position) this.save(former);
      former.register = NO_REGISTER;
    }
    if (value.register !== NO_REGISTER) this.held[value.register] = undefined;
    this.held[register] = value;
    value.register = register;
    this.touched |= 1 << register;
  }

  lock({ register }: Virtual): void {
    if (register !== NO_REGISTER) this.locked |= 1 << register;
  }

  /** Brings a value into a register for the instruction at hand, and returns that register's number in the instruction. */
  fetch(value: Virtual): number {
    if (value.register === NO_REGISTER) this.load(value, this.cheapest(value.isVector));
    this.locked |= 1 << value.register;
    return value.register & 15;
  }

  placeOf({ base, index, scale, displacement }: Memory): Place {
    if (index) this.lock(index);
    return { base: base ? this.fetch(base) : NO_REGISTER, index: index ? this.fetch(index) : NO_REGISTER, scale, displacement };
  }

  /** Where a value is while no register holds it. */
  homeOf(value: Virtual): Place {
    return value.origin ? this.placeOf(value.origin) : placeAt(RSP, SLOT_BYTES * value.slot);
  }

  /** Makes sure that memory holds the value. */
  save(value: Virtual): void {
    if (!value.isDirty) return;
    if (value.slot < 0) {
      const free = this.slots.findIndex(({ end }) => end < this.position);
      value.slot = free < 0 ? this.slots.length : free;
      this.slots[value.slot] = value;
    }
    this.encoder.instruction(storeOf(value), value.size === 32, value.register & 15, 0, this.homeOf(value));
    value.isDirty = false;
  }

  /** Moves values between registers and memory until those that are still alive stand as in the target, and the rest are in memory. */
  arrange(target: Assignment): void {
    const { held, position } = this;
    if (held.every((value, register) => value === target[register])) return;
    const wanted = target.map((value) => (value && value.end >= position ? value : undefined));
    for (const value of held) if (value && !wanted.includes(value)) this.release(value);
    const isMisplaced = (value: Virtual | undefined, register: number): boolean =>
      value !== undefined && value.register !== NO_REGISTER && value.register !== register;
    for (let waiting = wanted.findIndex(isMisplaced); waiting >= 0; waiting = wanted.findIndex(isMisplaced)) {
      const register = wanted.findIndex((value, each) => !held[each] && isMisplaced(value, each));
      // Values that want each other's registers form a ring, which is broken by way of memory.
      if (register < 0) this.release(wanted[waiting]!);
      else this.copy(wanted[register]!, register);
    }
    wanted.forEach((value, register) => value?.register === NO_REGISTER && this.load(value, register));
  }

  private release(value: Virtual): void {
    if (value.end >= this.position) this.save(value);
    this.held[value.register] = undefined;
    value.register = NO_REGISTER;
  }

  private copy(value: Virtual, register: number): void {
    this.encoder.instruction(moveOf(value), value.size === 32, register & 15, 0, value.register & 15);
    this.assign(value, register);
  }

  private load(value: Virtual, register: number): void {
    const home = this.homeOf(value);
    this.assign(value, register);
    value.isDirty = false;
    this.encoder.instruction(moveOf(value), value.size === 32, register & 15, 0, home);
  }
}
