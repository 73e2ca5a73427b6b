// Hands out the processor's registers in one sweep over a listing, and encodes each instruction as it goes.
import { type Encoder, NO_REGISTER, type Place, RSP } from './encoder.ts';
import { findLifetimes, type Loop } from './lifetimes.ts';
import { type Instruction, moveOf, NEVER, type Operand, resultOf, Virtual } from './listing.ts';
import { type Assignment, FIRST_VECTOR, REGISTERS, Registers } from './registers.ts';

/** An open branch or loop. All paths that meet at its end, or at a loop's top, find the registers as they were where it began. */
interface Region {
  readonly assignment: Assignment;
  readonly dirty: readonly Virtual[];
  /** The jump past it. */
  readonly exit: number | undefined;
  readonly top: number;
  readonly loop: Loop | undefined;
}

/** For integers and for vectors: the registers that there are, and the fewest that a loop keeps for values from outside. */
const AVAILABLE = [15, 16];
const LEAST_RESIDENTS = [5, 0];
/** The registers that a loop leaves free for the values that it must fetch again in each pass. */
const SPARE = [2, 1];

/** An operand that could be read from memory gets a register if it is used again this soon, and this much sooner than the loser. */
const FARTHEST_FOR_A_FETCH = 40;
const MARGIN_FOR_A_FETCH = 4;

const LOOP_ALIGNMENT = 32;

class Allocator {
  readonly registers: Registers;
  private readonly encoder: Encoder;
  private readonly regions: Region[] = [];

  constructor(encoder: Encoder) {
    this.encoder = encoder;
    this.registers = new Registers(encoder);
  }

  run(instructions: readonly Instruction[]): void {
    const loops = findLifetimes(instructions);
    for (let position = 0; position < instructions.length; position++) {
      const instruction = instructions[position];
      const { control, immediate } = instruction;
      this.registers.position = position;
      this.registers.locked = 0;
      if (!control) this.instruction(instruction);
      else if (control === 'skip' || control === 'loop') this.open(immediate, loops.get(position));
      else this.close(immediate);
    }
  }

  private instruction(instruction: Instruction): void {
    const { registers } = this;
    if (instruction.form.exchanged) this.exchangeOperands(instruction);
    const { form, reg, vvvv, rm, mask } = instruction;
    const result = resultOf(instruction);
    const fresh = form.updates ? undefined : form.writes;
    if (reg) this.lock(reg);
    if (vvvv) this.lock(vvvv);
    this.lock(rm);
    if (mask) this.lock(mask);
    let regField = reg && fresh !== 'reg' ? registers.fetch(reg) : 0;
    let vvvvField = vvvv && fresh !== 'vvvv' ? registers.fetch(vvvv) : 0;
    const immediate = mask ? registers.fetch(mask) << 4 : instruction.immediate;
    const isMove = result !== undefined && form === moveOf(result);
    let rmField = fresh === 'rm' ? 0 : this.registerOrPlace(rm!, form.needsRegister || form.writes === 'rm', isMove);
    if (result) {
      if (result.register === NO_REGISTER) {
        // The operands are read before the result is written, so it may take the register of any.
        registers.locked = 0;
        const isHandedOn = isMove && rm instanceof Virtual && rm.register !== NO_REGISTER && rm.end <= registers.position;
        registers.assign(result, isHandedOn ? rm.register : registers.cheapest(result.isVector));
      }
      result.isDirty = true;
      if (fresh === 'reg') regField = result.register & 15;
      else if (fresh === 'vvvv') vvvvField = result.register & 15;
      else if (fresh === 'rm') rmField = result.register & 15;
    }
    if (!isMove || regField !== rmField) this.encoder.instruction(form, instruction.isLong, regField, vvvvField, rmField, immediate);
  }

  /** Only `rm` can be read from memory, so it takes the operand that is least worth a register. */
  private exchangeOperands(instruction: Instruction): void {
    const { vvvv, rm } = instruction;
    if (!(rm instanceof Virtual) || vvvv!.register !== NO_REGISTER) return;
    if (rm.register === NO_REGISTER && this.registers.distance(rm) >= this.registers.distance(vvvv!)) return;
    instruction.form = instruction.form.exchanged!;
    instruction.immediate = instruction.form.immediate;
    instruction.vvvv = rm;
    instruction.rm = vvvv;
  }

  private lock(operand: Operand | undefined): void {
    if (operand instanceof Virtual) {
      this.registers.lock(operand);
      if (operand.origin) this.lock(operand.origin);
    } else if (operand?.base) {
      this.registers.lock(operand.base);
      if (operand.index) this.registers.lock(operand.index);
    }
  }

  private registerOrPlace(operand: Operand, needsRegister: boolean, isMove: boolean): number | Place {
    const { registers } = this;
    if (!(operand instanceof Virtual)) return registers.placeOf(operand);
    const takesRegister = needsRegister || operand.register !== NO_REGISTER || (!isMove && this.isWorthFetching(operand));
    return takesRegister ? registers.fetch(operand) : registers.homeOf(operand);
  }

  private isWorthFetching(value: Virtual): boolean {
    const { registers } = this;
    const distance = registers.distance(value);
    if (distance > FARTHEST_FOR_A_FETCH) return false;
    registers.cheapest(value.isVector);
    return registers.cheapestDistance > MARGIN_FOR_A_FETCH * distance;
  }

  private open(condition: number, loop: Loop | undefined): void {
    const { registers, encoder } = this;
    if (loop) registers.arrange(this.residentsOf(loop));
    const assignment = registers.held.slice();
    const dirty = assignment.filter((value): value is Virtual => value !== undefined && (value.isDirty || !!loop?.written.has(value)));
    for (const value of dirty) value.isDirty = true;
    const exit = condition === NEVER ? undefined : encoder.jump(condition);
    if (loop?.isInnermost) encoder.align(LOOP_ALIGNMENT);
    this.regions.push({ assignment, dirty, exit, top: encoder.length, loop });
    if (loop) this.expectResidents();
  }

  private close(condition: number): void {
    const { assignment, dirty, exit, top, loop } = this.regions.pop()!;
    this.registers.arrange(assignment);
    for (const value of dirty) value.isDirty = true;
    if (loop) this.encoder.jump(condition, top);
    if (exit !== undefined) this.encoder.land(exit);
    if (loop) this.expectResidents();
  }

  private expectResidents(): void {
    const region = this.regions.findLast(({ loop }) => loop);
    for (const value of region?.assignment ?? []) if (value) value.expectedAt = region!.loop!.end;
  }

  /** The values that stay in registers from pass to pass: those that the loop uses most, as far as its own leave room. */
  private residentsOf({ weights, written, pressure }: Loop): Assignment {
    const { held, position } = this.registers;
    const target: Assignment = Array(REGISTERS).fill(undefined);
    const worth = (value: Virtual): number => weights.get(value)! * (written.has(value) ? 4 : 1);
    for (const kind of [0, 1]) {
      const isOfKind = (value: Virtual): boolean => Number(value.isVector) === kind;
      const used = [...weights.keys()].filter(isOfKind).sort((first, second) => worth(second) - worth(first));
      const idle = held.filter((value): value is Virtual => !!value && isOfKind(value) && value.end > position && !weights.has(value));
      const room = AVAILABLE[kind] - pressure[kind];
      const chosen =
        used.length <= room ? [...used, ...idle].slice(0, room) : used.slice(0, Math.max(room - SPARE[kind], LEAST_RESIDENTS[kind]));
      for (const value of chosen) if (value.register !== NO_REGISTER) target[value.register] = value;
      let free = kind * FIRST_VECTOR;
      for (const value of chosen) {
        if (value.register !== NO_REGISTER) continue;
        while (target[free] || free === RSP) free++;
        target[free] = value;
      }
    }
    return target;
  }
}

/** What a function's code needs of its caller's state. */
export interface Usage {
  /** Of stack, from RSP up, which must be a multiple of 32. */
  readonly frameBytes: number;
  /** A bit for each register that it writes: integers, and then vectors. */
  readonly touched: number;
}

export function allocate(instructions: readonly Instruction[], encoder: Encoder): Usage {
  const allocator = new Allocator(encoder);
  allocator.run(instructions);
  return allocator.registers;
}
