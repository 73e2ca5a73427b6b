import { Assembler, F32X4, F64X2, OPCODE, TYPE, VECTOR } from './assembler.ts';
import type { Node, Precision } from '../graph.ts';

/** The state of code generation for one kernel: where each node's value is kept, and how many lanes are at work. */
export class Frame {
  readonly code: Assembler;
  readonly single: boolean;
  readonly width: number;
  /** The opcodes of the kernel's own vector type. */
  readonly own: typeof F64X2;
  /** `width` inside `lanes`. Elsewhere, and in its remainder, 1: every lane then holds the same value, and the first is stored. */
  active = 1;
  private readonly locals = new Map<Node, number[]>();
  private readonly temporary: number;

  constructor(precision: Precision, parameters: readonly number[]) {
    this.code = new Assembler(parameters);
    this.single = precision === 'single';
    this.width = this.single ? 4 : 2;
    this.own = this.single ? F32X4 : F64X2;
    this.temporary = this.code.declare(TYPE.v128);
  }

  local(node: Node, lane = 0): number {
    let locals = this.locals.get(node);
    if (!locals) this.locals.set(node, (locals = []));
    const scalar = node.type === 'integer' || node.type === 'condition';
    return (locals[scalar && node.varies ? lane : 0] ??= this.code.declare(scalar ? TYPE.i32 : TYPE.v128));
  }

  get(node: Node, lane = 0): Assembler {
    return this.code.get(this.local(node, lane));
  }

  /** Doubles the vector on top of the stack. */
  duplicate(): Assembler {
    return this.code.tee(this.temporary).get(this.temporary);
  }

  /** Pushes a constant of the kernel's own type. */
  real(value: number): Assembler {
    return this.code.vectorConstant((this.single ? new Float32Array(4) : new Float64Array(2)).fill(value));
  }

  /** Pushes lanes 2 * half and 2 * half + 1 of an f32 vector as f64. */
  widened(node: Node, half: number): Assembler {
    this.get(node);
    if (half) this.duplicate().shuffle(2, 3, 2, 3);
    return this.code.vector(VECTOR.promote);
  }

  /** Pushes a real as an f64 scalar; the result of a sum keeps all its digits. */
  double(node: Node, lane = 0): Assembler {
    if (node.operation === 'sumResult') return this.code.get(this.exactSum(node));
    this.get(node).vector(this.own.extract, lane);
    return this.single ? this.code.emit(OPCODE.f64FromF32) : this.code;
  }

  /** The f64 local that goes with the result of a sum. */
  exactSum(node: Node): number {
    this.local(node);
    return (this.locals.get(node)![1] ??= this.code.declare(TYPE.f64));
  }

  /** Turns the f64 scalar on the stack into a real. */
  broadcastDouble(): Assembler {
    if (this.single) this.code.emit(OPCODE.f32FromF64);
    return this.code.vector(this.own.splat);
  }
}
