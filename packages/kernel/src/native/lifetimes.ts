// Where each virtual register is used, and what each loop asks of the registers.
import { type Instruction, type Operand, resultOf, Virtual } from './listing.ts';

function need(operand: Operand | undefined): void {
  if (operand instanceof Virtual) {
    operand.isNeeded = true;
    need(operand.origin);
  } else if (operand) {
    if (operand.base) operand.base.isNeeded = true;
    if (operand.index) operand.index.isNeeded = true;
  }
}

/** Drops the instructions whose results nothing reads. */
export function withoutDeadCode(instructions: readonly Instruction[]): Instruction[] {
  const kept: Instruction[] = [];
  let areFlagsNeeded = false;
  for (let position = instructions.length - 1; position >= 0; position--) {
    const instruction = instructions[position];
    const { control, form } = instruction;
    const result = resultOf(instruction);
    if (result ? !result.isNeeded && !result.isVariable : form.writes === 'flags' && !areFlagsNeeded) continue;
    if (form.writes === 'flags') areFlagsNeeded = false;
    else if (form.readsFlags || (control && instruction.immediate >= 0)) areFlagsNeeded = true;
    need(instruction.reg);
    need(instruction.vvvv);
    need(instruction.rm);
    need(instruction.mask);
    kept.push(instruction);
  }
  return kept.reverse();
}

export interface Loop {
  readonly start: number;
  end: number;
  isInnermost: boolean;
  /** What it takes from outside, with an estimate of how often a pass uses each. */
  readonly weights: Map<Virtual, number>;
  /** The variables that it writes. */
  readonly written: Set<Virtual>;
  /** The most integers, and the most vectors, of its own that are alive at once. */
  readonly pressure: [number, number];
}

/** The passes that an inner loop is taken to make. */
const PASSES = 8;

function mostAlive(values: readonly Virtual[], { start, end }: Loop, isVector: boolean): number {
  const changes = new Int16Array(end - start + 1);
  values.forEach((value) => {
    if (value.isVector !== isVector) return;
    changes[value.start - start]++;
    changes[value.end - start]--;
  });
  let alive = 0;
  let most = 0;
  for (let position = 0; position < changes.length; position++) {
    alive += changes[position];
    if (alive > most) most = alive;
  }
  return most;
}

/** Fills in the lifetime of each virtual register. What a loop takes from outside lives to its end. Gives loops by their start. */
export function findLifetimes(instructions: readonly Instruction[]): Map<number, Loop> {
  const loops = new Map<number, Loop>();
  const open: { loop: Loop; firstValue: number }[] = [];
  const values: Virtual[] = [];
  let loop: Loop | undefined;
  let position = 0;

  function touch(operand: Operand | undefined): void {
    if (!operand) return;
    if (!(operand instanceof Virtual)) {
      touch(operand.base);
      return touch(operand.index);
    }
    const { origin, uses } = operand;
    if (origin?.base) touch(origin);
    // A constant is there from the start.
    if (uses.length === 0 && (!origin || origin.base)) {
      operand.start = position;
      values.push(operand);
    }
    if (operand.end !== position) uses.push(position);
    operand.end = position;
    if (loop && operand.start < loop.start) loop.weights.set(operand, (loop.weights.get(operand) ?? 0) + 1);
  }

  function close(): void {
    const { loop: inner, firstValue } = open.pop()!;
    loop = open.at(-1)?.loop;
    inner.end = position;
    inner.weights.forEach((weight, value) => {
      value.end = position;
      if (loop && value.start < loop.start) loop.weights.set(value, (loop.weights.get(value) ?? 0) + PASSES * weight);
    });
    for (const value of inner.written) loop?.written.add(value);
    const own = values.slice(firstValue);
    inner.pressure[0] = mostAlive(own, inner, false);
    inner.pressure[1] = mostAlive(own, inner, true);
  }

  for (; position < instructions.length; position++) {
    const instruction = instructions[position];
    if (instruction.control === 'loop') {
      if (loop) loop.isInnermost = false;
      loop = { start: position, end: position, isInnermost: true, weights: new Map(), written: new Set(), pressure: [0, 0] };
      loops.set(position, loop);
      open.push({ loop, firstValue: values.length });
    } else if (instruction.control === 'again') {
      close();
    } else {
      touch(instruction.reg);
      touch(instruction.vvvv);
      touch(instruction.rm);
      touch(instruction.mask);
      const result = resultOf(instruction);
      if (result?.isVariable) loop?.written.add(result);
    }
  }
  return loops;
}
