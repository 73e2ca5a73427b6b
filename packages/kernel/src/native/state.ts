import type { Graph, Node } from '../graph.ts';
import { F32, F64, VECTOR } from './instructions.ts';
import { Listing, type Operand, type Virtual } from './listing.ts';

/** An integer in a register, or one that is known. */
export type Integer = Virtual | number;

/** The state of lowering one kernel: the listing so far, where each node's value is, and how many lanes are at work. */
export class State {
  readonly code = new Listing();
  readonly single: boolean;
  /** The lanes in 128 bits. */
  readonly width: number;
  /** The instructions of the kernel's own precision. */
  readonly own: typeof F64;
  /** Twice `width`, `width`, or 1. With 1, every lane holds the same value, and the first is stored. */
  active = 1;
  /** Whether vectors have 256 bits. Outside `lanes` they do, so that loops of either width can use them. */
  isLong = true;
  /** How many of the first lanes an earlier pass has done. Nothing of theirs is stored or summed. */
  repeated = 0;
  /** The loads of flags that are known to have their usual values, with the bits of which that is known. */
  usualFlags: Map<Node, number> | undefined = undefined;
  readonly allLanes = this.code.constant(32, [-1]);
  readonly noLanes = this.code.constant(32, [0]);
  /** By the node's id. */
  readonly vectors: Virtual[];
  /** By the node's id: one, or one for each lane. */
  readonly integers: Integer[][];
  /** The f64 that goes with the result of a sum. */
  readonly exactSums = new Map<Node, Virtual>();

  constructor(graph: Graph) {
    this.single = graph.precision === 'single';
    this.width = this.single ? 4 : 2;
    this.own = this.single ? F32 : F64;
    this.vectors = Array(graph.size).fill(undefined);
    this.integers = Array(graph.size).fill(undefined);
  }

  vector(node: Node): Virtual {
    return this.vectors[node.id];
  }

  integer(node: Node, lane = 0): Integer {
    return this.integers[node.id][node.varies ? lane : 0];
  }

  inRegister(integer: Integer): Virtual {
    return typeof integer === 'number' ? this.code.constant(4, [integer | 0]) : integer;
  }

  /** A constant of the kernel's own type. */
  real(value: number): Virtual {
    return this.code.constant(32, new Int32Array((this.single ? Float32Array : Float64Array).of(value).buffer));
  }

  /** The parts of 128 bits that are at work, lowest first. */
  pieces(vector: Virtual): Virtual[] {
    return this.active > this.width ? [vector, this.code.upperHalf(vector)] : [vector];
  }

  /** Fills the lanes with the lowest value of the kernel's own type. */
  broadcast(source: Operand): Virtual {
    const { isLong } = this;
    return this.code.unary(this.single ? VECTOR.broadcast32 : isLong ? VECTOR.broadcast64 : VECTOR.duplicate64, isLong, source);
  }

  /** Turns one f64 into a real. */
  broadcastDouble(source: Operand): Virtual {
    const { code } = this;
    return this.broadcast(this.single ? code.unary(VECTOR.demote, false, code.unary(VECTOR.duplicate64, false, source)) : source);
  }

  /** The first lane of a real as an f64; the result of a sum keeps all its digits. */
  double(node: Node): Virtual {
    return this.exactSums.get(node) ?? (this.single ? this.code.unary(VECTOR.promote, false, this.vector(node)) : this.vector(node));
  }
}
