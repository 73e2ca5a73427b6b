// Code for loads and stores: one vector access, a broadcast, or lane by lane, with conversion between f32 and f64.
import { F32X4, OPCODE, TYPE, VECTOR } from './assembler.ts';
import type { Frame } from './frame.ts';
import { type Access, ELEMENT_SIZE, type Graph, type Node } from '../graph.ts';
import { forEachNode } from '../passes/walk.ts';

export class MemoryEmitter {
  private readonly frame: Frame;
  /** Offsets cannot be negative, so each pointer is moved by the least offset that it is used with. */
  private readonly biases = new Map<Node, { bias: number; locals: number[] }>();

  constructor(frame: Frame, graph: Graph) {
    this.frame = frame;
    forEachNode(graph.root, ({ operands: [pointer], details: { access } }) => {
      if (access) this.biases.set(pointer, { bias: Math.min(access.offset, this.biases.get(pointer)?.bias ?? Infinity), locals: [] });
    });
  }

  /** To follow the code of each integer. */
  preparePointer(node: Node, lane: number): void {
    const entry = this.biases.get(node);
    if (!entry) return;
    entry.locals[lane] ??= this.frame.code.declare(TYPE.i32);
    this.frame.get(node, lane).integer(entry.bias).emit(OPCODE.add).set(entry.locals[lane]);
  }

  /**
   * Pushes the whole address of a lane's element. V8 folds an offset only into plain loads and stores: for a broadcast or a single lane
   * it keeps a pointer on the stack for each offset, and then does so for the plain accesses with that offset too.
   */
  private address(node: Node, lane: number): void {
    this.frame.code.integer(this.point(node, lane)).emit(OPCODE.add);
  }

  /** Pushes the pointer of a lane's element and returns the offset that goes with it. */
  private point(node: Node, lane: number): number {
    const { element, offset, pattern } = node.details.access!;
    const { bias, locals } = this.biases.get(node.operands[0])!;
    this.frame.code.get(locals[pattern === 'scattered' ? lane : 0]);
    return offset - bias + (pattern === 'contiguous' ? lane * ELEMENT_SIZE[element] : 0);
  }

  private pattern(node: Node): Access['pattern'] {
    return this.frame.active === 1 ? 'uniform' : node.details.access!.pattern;
  }

  private read(node: Node, lane: number, opcode: number): void {
    let offset = 0;
    if (opcode === VECTOR.load) offset = this.point(node, lane);
    else this.address(node, lane);
    this.frame.code.vector(opcode).offset(offset);
  }

  /** Pushes a vector of the elements of `count` lanes from `first` on. */
  private gather(node: Node, first: number, count: number, splat: number, insert: number): void {
    for (let lane = count - 1; lane > 0; lane--) this.address(node, first + lane);
    this.read(node, first, splat);
    for (let lane = 1; lane < count; lane++) this.frame.code.vector(insert).offset(0).emit(lane);
  }

  loadInteger(node: Node, lane: number): void {
    const offset = this.point(node, lane);
    this.frame.code.emit(node.details.access!.element === 'u8' ? OPCODE.loadU8 : OPCODE.loadI32).offset(offset);
  }

  /** Pushes a vector in which every 32-bit word holds the bytes of all lanes. */
  loadFlags(node: Node): void {
    const pattern = this.pattern(node);
    if (pattern !== 'scattered') return this.read(node, 0, pattern === 'uniform' ? VECTOR.loadSplat8 : VECTOR.loadSplat32);
    this.gather(node, 0, this.frame.width, VECTOR.loadSplat8, VECTOR.loadLane8);
    this.frame.duplicate().shuffle(0, 0, 0, 0);
  }

  loadReal(node: Node): void {
    const { code, single, width } = this.frame;
    const pattern = this.pattern(node);
    if (node.details.access!.element === 'f32') {
      if (pattern === 'scattered') this.gather(node, 0, width, VECTOR.loadSplat32, VECTOR.loadLane32);
      else this.read(node, 0, pattern === 'uniform' ? VECTOR.loadSplat32 : single ? VECTOR.load : VECTOR.loadSplat64);
      if (!single) code.vector(VECTOR.promote);
      return;
    }
    for (let lane = 0; lane < width; lane += 2) {
      if (pattern === 'scattered') this.gather(node, lane, 2, VECTOR.loadSplat64, VECTOR.loadLane64);
      else if (pattern === 'contiguous') this.read(node, lane, VECTOR.load);
      else this.read(node, 0, VECTOR.loadSplat64);
      if (single) code.vector(VECTOR.demote);
    }
    if (single) code.shuffle(0, 1, 4, 5);
  }

  store(node: Node): void {
    const { frame } = this;
    const { element } = node.details.access!;
    const value = node.operands[1];
    if (value.type === 'integer') {
      const offset = this.point(node, 0);
      frame
        .get(value)
        .emit(element === 'u8' ? OPCODE.storeU8 : OPCODE.storeI32)
        .offset(offset);
    } else if (this.pattern(node) !== 'contiguous') {
      for (let lane = 0; lane < (this.pattern(node) === 'uniform' ? 1 : frame.width); lane++) this.storeLane(node, lane, false);
    } else if (frame.single && element === 'f64') {
      for (const half of [0, 1]) {
        const offset = this.point(node, 2 * half);
        frame.widened(value, half).vector(VECTOR.store).offset(offset);
      }
    } else if (frame.single || element === 'f64') {
      const offset = this.point(node, 0);
      frame.get(value).vector(VECTOR.store).offset(offset);
    } else {
      this.address(node, 0);
      frame.get(value).vector(VECTOR.demote).vector(VECTOR.storeLane64).offset(0).emit(0);
    }
  }

  accumulate(node: Node): void {
    const { frame } = this;
    if (frame.active < 4 || this.pattern(node) !== 'uniform' || node.details.access!.element !== 'f32') {
      for (let lane = 0; lane < frame.active; lane++) this.storeLane(node, lane, true);
      return;
    }
    // Four lanes into one element: add them in pairs first.
    this.address(node, 0);
    this.read(node, 0, VECTOR.loadSplat32);
    frame.get(node.operands[1]);
    for (const words of [
      [2, 3, 0, 1],
      [1, 0, 3, 2],
    ]) {
      frame.duplicate();
      frame
        .duplicate()
        .shuffle(...words)
        .vector(F32X4.add);
    }
    frame.code.vector(F32X4.add).vector(VECTOR.storeLane32).offset(0).emit(0);
  }

  private storeLane(node: Node, lane: number, adding: boolean): void {
    const { frame } = this;
    const { code } = frame;
    const wide = node.details.access!.element === 'f64';
    const value = node.operands[1];
    if (!adding && wide !== frame.single && value.operation !== 'sumResult') {
      this.address(node, lane);
      frame
        .get(value)
        .vector(wide ? VECTOR.storeLane64 : VECTOR.storeLane32)
        .offset(0)
        .emit(lane);
      return;
    }
    const offset = this.point(node, lane);
    if (wide || !frame.single) frame.double(value, lane);
    else frame.get(value).vector(F32X4.extract, lane);
    if (!wide && !frame.single) code.emit(OPCODE.f32FromF64);
    if (adding) {
      this.point(node, lane);
      code
        .emit(wide ? OPCODE.loadF64 : OPCODE.loadF32)
        .offset(offset)
        .emit(wide ? OPCODE.addF64 : OPCODE.addF32);
    }
    code.emit(wide ? OPCODE.storeF64 : OPCODE.storeF32).offset(offset);
  }
}
