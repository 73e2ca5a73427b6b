// Turns a graph into a WebAssembly module of f64x2 or f32x4 code.
import { F64X2, OPCODE, TYPE, VECTOR } from './assembler.ts';
import { MemoryEmitter } from './emit-memory.ts';
import { Frame } from './frame.ts';
import { type Block, type Graph, type Node, type NodeOf } from '../graph.ts';
import { unknownOperation } from '../operations.ts';

const constantOf = (node: Node): number | undefined => (node.operation === 'sum' && !node.operands.length ? node.details.value : undefined);

/** Whether the trip count is known to be a multiple of `width`. */
function dividesEvenly(from: Node, to: Node, width: number): boolean {
  const first = constantOf(from);
  const last = constantOf(to);
  return first !== undefined && last !== undefined && (last - first) % width === 0;
}

class Emitter {
  readonly frame: Frame;
  private readonly memory: MemoryEmitter;
  private previous?: Node;

  constructor(graph: Graph) {
    this.frame = new Frame(
      graph.precision,
      graph.parameters.map((type) => (type === 'integer' ? TYPE.i32 : TYPE.f64)),
    );
    this.memory = new MemoryEmitter(this.frame, graph);
  }

  block(block: Block): void {
    const { frame } = this;
    this.previous = undefined;
    for (const node of block.nodes) {
      if (node.type === 'none') {
        this.statement(node);
        if (node.details.body) this.previous = undefined;
      } else if (node.type === 'integer' || node.type === 'condition') {
        for (let lane = 0; lane < (node.varies ? frame.active : 1); lane++) {
          this.scalar(node, lane);
          frame.code.set(frame.local(node, lane));
          this.memory.preparePointer(node, lane);
        }
      } else {
        this.vector(node);
        frame.code.set(frame.local(node));
      }
    }
  }

  private scalar(node: NodeOf<'integer' | 'condition'>, lane: number): unknown {
    const { frame } = this;
    const { code } = frame;
    const { operation, operands, details } = node;
    switch (operation) {
      case 'parameter':
        return code.get(details.value!);
      case 'counter':
        return frame.get(node);
      case 'lane':
        return code.integer(lane);
      case 'load':
        return this.memory.loadInteger(node, lane);
      case 'copy':
        return frame.get(operands[0], lane);
      case 'toInteger':
        // Adding 2^(mantissa bits) leaves a whole number in the low bits.
        frame.get(operands[0]).vector(frame.own.floor);
        frame
          .real(frame.single ? 2 ** 23 : 2 ** 52)
          .vector(frame.own.add)
          .vector(VECTOR.extractI32, frame.single ? lane : 2 * lane);
        return frame.single && code.integer(0x7fffff).emit(OPCODE.and);
      case 'sum':
        code.integer(details.value!);
        return operands.forEach((term, position) => frame.get(term, lane).integer(details.factors![position]).emit(OPCODE.mul, OPCODE.add));
      case 'mul':
      case 'remainder':
      case 'shiftRight':
      case 'select':
      case 'eq':
      case 'lt':
      case 'le':
      case 'not':
      case 'and':
      case 'or':
        for (const operand of operands) frame.get(operand, lane);
        return code.emit(OPCODE[operation]);
      default:
        return unknownOperation(operation);
    }
  }

  private vector(node: NodeOf<'real' | 'mask'>): unknown {
    const { frame } = this;
    const { code, own, single } = frame;
    const { operation } = node;
    const [first] = node.operands;
    const { value } = node.details;
    const mantissaBits = single ? 23 : 52;
    const exponentBias = single ? 127 : 1023;
    switch (operation) {
      case 'constant':
        return node.type === 'real' ? frame.real(value!) : code.vectorConstant(new Int32Array(4).fill(-value!));
      case 'parameter':
        code.get(value!);
        return frame.broadcastDouble();
      case 'load':
        return this.memory.loadReal(node);
      case 'flags':
        return this.memory.loadFlags(node);
      case 'copy':
        return frame.get(first);
      case 'has': {
        const bits = Int32Array.from([0, 1, 2, 3], (word) => value! << (8 * (single ? word : word >> 1)));
        return frame.get(first).vectorConstant(bits).vector(VECTOR.and).vectorConstant(bits).vector(VECTOR.equalI32);
      }
      case 'fromCondition':
        return code.integer(0).get(frame.local(first)).emit(OPCODE.sub).vector(VECTOR.splatI32);
      case 'fromInteger':
        for (let lane = 0; lane < (first.varies ? frame.active : 1); lane++) {
          frame.get(first, lane).emit(single ? OPCODE.f32FromI32 : OPCODE.f64FromI32);
          if (lane) code.vector(own.replace, lane);
          else code.vector(own.splat);
        }
        return;
      case 'powerOfTwo':
        frame.get(first);
        return frame
          .real(2 ** mantissaBits + exponentBias)
          .vector(own.add)
          .integer(mantissaBits)
          .vector(own.shiftLeft);
      case 'exponentOf':
        frame.get(first).integer(mantissaBits).vector(own.shiftRight);
        frame.real(2 ** mantissaBits).vector(VECTOR.or);
        return frame.real(2 ** mantissaBits + exponentBias).vector(own.sub);
      case 'sumResult':
        frame.get(first).vector(F64X2.extract, 0);
        frame.get(first).vector(F64X2.extract, 1).emit(OPCODE.addF64).tee(frame.exactSum(node));
        return frame.broadcastDouble();
      case 'maximumResult':
        frame.get(first);
        for (const words of single
          ? [
              [2, 3, 0, 1],
              [1, 0, 3, 2],
            ]
          : [[2, 3, 0, 1]]) {
          frame.duplicate();
          frame
            .duplicate()
            .shuffle(...words)
            .vector(own.pmax);
        }
        return;
      case 'add':
      case 'sub':
      case 'mul':
      case 'div':
      case 'neg':
      case 'abs':
      case 'sqrt':
      case 'floor':
      case 'pmin':
      case 'pmax':
      case 'eq':
      case 'lt':
      case 'le':
        this.operandsInOrder(node);
        return code.vector(own[operation]);
      case 'select':
      case 'not':
      case 'and':
      case 'andNot':
      case 'or':
        this.operandsInOrder(node);
        return code.vector(VECTOR[operation]);
      default:
        return unknownOperation(operation);
    }
  }

  /**
   * Pushes the operands, the first through a shuffle that changes nothing but names the operation before. Left alone, V8 puts all of a
   * block's loads first and spills most of them; this false dependence keeps the order of the source, and costs no instruction.
   */
  private operandsInOrder(node: Node): void {
    const { frame, previous } = this;
    node.operands.forEach((operand, position) => {
      frame.get(operand);
      if (position === 0 && node.varies && previous && !node.operands.includes(previous)) frame.get(previous).shuffle(0, 1, 2, 3);
    });
    if (node.varies) this.previous = node;
  }

  private statement(node: NodeOf<'none'>): unknown {
    const { frame } = this;
    const { code } = frame;
    const { operation } = node;
    const [first, second] = node.operands;
    switch (operation) {
      case 'store':
        return this.memory.store(node);
      case 'accumulate':
        return this.memory.accumulate(node);
      case 'assign':
        for (let lane = 0; lane < (first.type === 'integer' && first.varies ? frame.active : 1); lane++) {
          frame.get(second, lane).set(frame.local(first, lane));
        }
        return;
      case 'maximumAdd':
        return frame.get(first).get(frame.local(second)).vector(frame.own.pmax).set(frame.local(first));
      case 'sumAdd':
        if (frame.single) frame.widened(second, 0);
        else frame.get(second);
        if (frame.active === 4) frame.widened(second, 1).vector(F64X2.add);
        if (frame.active === 1) code.vectorConstant(Int32Array.of(-1, -1, 0, 0)).vector(VECTOR.and);
        return frame.get(first).vector(F64X2.add).set(frame.local(first));
      case 'when':
        frame.get(first);
        if (first.type === 'mask') code.vector(VECTOR.anyTrue);
        code.open(OPCODE.if);
        this.block(node.details.body!);
        return code.emit(OPCODE.end);
      case 'repeat':
        code.open(OPCODE.loop);
        this.block(node.details.body!);
        return code.emit(OPCODE.end);
      case 'again':
        return frame.get(first).vector(VECTOR.anyTrue).emit(OPCODE.branchIf, 0);
      case 'return':
        return frame.double(first);
      case 'loop':
      case 'lanes':
        return this.loop(node);
      default:
        return unknownOperation(operation);
    }
  }

  private loop(node: Node): void {
    const { frame } = this;
    const [from, to] = node.operands;
    const body = node.details.body!;
    const counter = frame.local(body.nodes[0]);
    /** Runs while the counter is at least `margin` short of the end. */
    const repeat = (step: number, margin: number): void => {
      const before = step > 0 ? OPCODE.lt : OPCODE.gt;
      const test = (): unknown => frame.code.get(counter).get(frame.local(to)).integer(margin).emit(OPCODE.sub, before);
      test();
      frame.code.open(OPCODE.if).open(OPCODE.loop);
      this.block(body);
      frame.code.get(counter).integer(step).emit(OPCODE.add).set(counter);
      test();
      frame.code.emit(OPCODE.branchIf, 0, OPCODE.end, OPCODE.end);
    };
    frame.get(from).set(counter);
    if (node.operation === 'loop') return repeat(node.details.value!, 0);
    frame.active = frame.width;
    repeat(frame.width, frame.width - 1);
    frame.active = 1;
    if (!dividesEvenly(from, to, frame.width)) repeat(1, 0);
  }
}

/** The graph must end in a `return`. */
export function emit(name: string, graph: Graph): Uint8Array<ArrayBuffer> {
  const emitter = new Emitter(graph);
  emitter.block(graph.root);
  return emitter.frame.code.module(name);
}
