export type Precision = 'double' | 'single';
export type ElementType = 'f64' | 'f32' | 'i32' | 'u8';
export const ELEMENT_SIZE: Readonly<Record<ElementType, number>> = { f64: 8, f32: 4, i32: 4, u8: 1 };

/** Reals and masks are vectors. An integer is one scalar, or one for each lane if it varies. A condition is one scalar. */
export type ValueType = 'real' | 'mask' | 'integer' | 'condition' | 'none';

export interface Access {
  readonly element: ElementType;
  /** Bytes added to the pointer, which is the node's first operand. */
  readonly offset: number;
  readonly pattern: 'uniform' | 'contiguous' | 'scattered';
}

export interface Details {
  /** A constant's value, a parameter's position, a flag's bits, a loop's step or the constant part of a sum of integers. */
  readonly value?: number;
  /** The factor of each operand in a sum of integers. */
  readonly factors?: readonly number[];
  readonly access?: Access;
  readonly body?: Block;
}

export interface Block {
  readonly id: number;
  readonly parent?: Block;
  readonly kind: 'kernel' | 'loop' | 'lanes' | 'when';
  readonly nodes: Node[];
  /** The lanes whose stores count, inside a `when` on a condition that varies. */
  readonly mask?: Node;
  open: boolean;
}

/** One operation of a kernel. Kernel code holds these where its types say `number` or `boolean`. */
export class Node {
  readonly id: number;
  readonly type: ValueType;
  readonly operation: string;
  readonly operands: readonly Node[];
  readonly details: Details;
  readonly block: Block;
  /** Whether it differs from lane to lane. */
  varies: boolean;

  constructor(id: number, type: ValueType, operation: string, operands: readonly Node[], details: Details, block: Block) {
    this.id = id;
    this.type = type;
    this.operation = operation;
    this.operands = operands;
    this.details = details;
    this.block = block;
    this.varies = operands.some((operand) => operand.varies);
  }

  [Symbol.toPrimitive](): never {
    throw new Error('A run-time value of a kernel met plain JavaScript: compute with it in a *.kernel.ts file, with supported operators');
  }
}

/** The record of one kernel: nested blocks of nodes in program order, with equal expressions shared. */
export class Graph {
  readonly precision: Precision;
  readonly root: Block = { id: 0, kind: 'kernel', nodes: [], open: true };
  block: Block = this.root;
  /** How many stores each array has met, so that a load is shared only while it is current. */
  readonly versions = new Map<Node | number, number>();
  private count = 1;
  private readonly shared = new Map<string, Node>();

  constructor(precision: Precision) {
    this.precision = precision;
  }

  /** Appends a node that is never shared. */
  append(type: ValueType, operation: string, operands: readonly Node[], details: Details = {}, block = this.block): Node {
    if (operands.some((operand) => !operand.block.open)) throw new Error('A value left the block that computed it: carry it in a variable');
    const node = new Node(this.count++, type, operation, operands, details, block);
    block.nodes.push(node);
    return node;
  }

  /** The node with this operation, operands and `distinction`, made if none is in reach. */
  share(type: ValueType, operation: string, operands: readonly Node[], details: Details = {}, distinction = ''): Node {
    let key = `${operation} ${type} ${details.value} ${details.factors} ${distinction}`;
    for (const operand of operands) key += ` ${operand.id}`;
    let node = this.shared.get(key);
    if (!node?.block.open) {
      node = this.append(type, operation, operands, details, operands.length ? this.block : this.root);
      this.shared.set(key, node);
    }
    return node;
  }

  /** Records `work` in a block of its own. */
  nested(kind: Block['kind'], work: () => void, mask = this.block.mask): Block {
    const block: Block = { id: this.count++, parent: this.block, kind, nodes: [], mask, open: true };
    this.block = block;
    work();
    block.open = false;
    this.block = block.parent!;
    return block;
  }

  /** The innermost open block of one of these kinds. */
  enclosing(...kinds: Block['kind'][]): Block | undefined {
    let block: Block | undefined = this.block;
    while (block && !kinds.includes(block.kind)) block = block.parent;
    return block;
  }
}

/** What kernel code is running for: a graph while it is traced, and the memory's views while it runs as JavaScript. */
export const context: { graph?: Graph; views?: Views } = {};

export interface Views {
  readonly f64: Float64Array;
  readonly f32: Float32Array;
  readonly i32: Int32Array;
  readonly u8: Uint8Array;
}

export function graph(): Graph {
  if (!context.graph) throw new Error('A run-time value of one kernel was used after it had been compiled');
  return context.graph;
}

export type Value = Node | number;
export type Truth = Node | boolean;

export function toReal(value: Value): Node {
  if (typeof value === 'number') return graph().share('real', 'constant', [], { value });
  if (!(value instanceof Node)) throw new Error(`A kernel computes with ${String(value)}, which is not a number`);
  if (value.type === 'integer') return graph().share('real', 'fromInteger', [value]);
  if (value.type !== 'real') throw new Error('A kernel uses a truth value as a number');
  return value;
}

export function toMask(truth: Truth): Node {
  if (typeof truth === 'boolean') return graph().share('mask', 'constant', [], { value: Number(truth) });
  if (truth.type === 'condition') return graph().share('mask', 'fromCondition', [truth]);
  if (truth.type !== 'mask') throw new Error('A kernel uses a number as a truth value: compare it');
  return truth;
}
