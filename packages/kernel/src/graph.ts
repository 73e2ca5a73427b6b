import type { Operation, Operations, ValueType } from './operations.ts';

export type Precision = 'double' | 'single';
export type ElementType = 'f64' | 'f32' | 'i32' | 'u8';
export const ELEMENT_SIZE: Readonly<Record<ElementType, number>> = { f64: 8, f32: 4, i32: 4, u8: 1 };

export type ParameterType = 'integer' | 'real';

export interface Access {
  readonly element: ElementType;
  /** Bytes added to the pointer, which is the node's first operand. */
  readonly offset: number;
  readonly pattern: 'uniform' | 'contiguous' | 'scattered';
}

export interface Details {
  /** A constant's value, a parameter's position, a flag's bits or usual byte, a loop's step or the constant part of a sum of integers. */
  readonly value?: number;
  /** The factor of each operand in a sum of integers. */
  readonly factors?: readonly number[];
  readonly access?: Access;
  /** For a load: the loop that it stands in, and how many stores its array has met. Loads are one node only if these agree. */
  readonly loop?: Block;
  readonly version?: number;
  readonly body?: Block;
  /** For a gather: the gather of the elements just after its own, which follows it at once. */
  readonly partner?: Node;
}

export interface Block {
  readonly parent?: Block;
  readonly kind: 'kernel' | 'loop' | 'lanes' | 'when';
  nodes: NodeOf<ValueType>[];
  /** The lanes whose stores count, inside a `when` on a condition that varies. */
  readonly mask?: Node;
  open: boolean;
}

const isVarying = (node: Node): boolean => node.varies;
const isOutOfReach = (node: Node): boolean => !node.block.open;

/** One operation of a kernel. Kernel code holds these where its types say `number` or `boolean`. */
export class Node {
  readonly id: number;
  readonly type: ValueType;
  // Passes may rewrite these four, once the kernel has been traced.
  operation: Operation;
  operands: readonly Node[];
  details: Details;
  block: Block;
  /** Whether it differs from lane to lane. */
  varies: boolean;

  constructor(id: number, type: ValueType, operation: Operation, operands: readonly Node[], details: Details, block: Block) {
    this.id = id;
    this.type = type;
    this.operation = operation;
    this.operands = operands;
    this.details = details;
    this.block = block;
    this.varies = operands.some(isVarying);
  }

  [Symbol.toPrimitive](): never {
    throw new Error('A run-time value of a kernel met plain JavaScript: compute with it in a *.kernel.ts file, with supported operators');
  }
}

/** A node whose type tells which operations it may have. */
export type NodeOf<Type extends ValueType> = Type extends ValueType
  ? Node & { readonly type: Type; readonly operation: Operations[Type] }
  : never;

const NO_DETAILS: Details = {};

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);
const stir = (hash: number, word: number): number => Math.imul(hash ^ word ^ (hash >>> 15), 0x2c1b3c6d);

/** Equal expressions have equal hashes. It is a small integer, which a map takes without allocating. */
function hashOf(operands: readonly Node[], { value = 0, access, version = 0 }: Details): number {
  // Adding 0 makes one constant of 0 and -0, and NaN has many patterns of bits.
  double[0] = Number.isNaN(value) ? 0 : value + 0;
  let hash = stir(stir(stir(stir(1, halves[0]), halves[1]), access?.offset ?? 0), version);
  for (let index = 0; index < operands.length; index++) hash = stir(hash, operands[index].id);
  return hash >> 2;
}

function haveSameItems<Item>(first?: readonly Item[], second?: readonly Item[]): boolean {
  if (!first || !second) return first === second;
  if (first.length !== second.length) return false;
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return true;
}

const haveSameDetails = (first: Details, second: Details): boolean =>
  (first.value === second.value || Object.is(first.value, second.value)) &&
  haveSameItems(first.factors, second.factors) &&
  first.loop === second.loop &&
  first.version === second.version &&
  first.access?.offset === second.access?.offset &&
  first.access?.element === second.access?.element &&
  first.access?.pattern === second.access?.pattern;

/** The record of one kernel: nested blocks of nodes in program order, with equal expressions shared. */
export class Graph {
  readonly precision: Precision;
  readonly parameters: readonly ParameterType[];
  readonly root: Block = { kind: 'kernel', nodes: [], open: true };
  block: Block = this.root;
  /** How many stores each array has met, so that a load is shared only while it is current. */
  readonly versions = new Map<Node | number, number>();
  /** How many nodes have been made. Each has an id below this. */
  size = 0;
  /** By their hash. */
  private readonly shared = new Map<number, Node[]>();

  constructor(precision: Precision, parameters: readonly ParameterType[]) {
    this.precision = precision;
    this.parameters = parameters;
  }

  /** A node that does not yet stand among those of its block. */
  create<Type extends ValueType>(type: Type, operation: Operations[Type], operands: readonly Node[], details: Details, block: Block): Node {
    return new Node(this.size++, type, operation, operands, details, block);
  }

  /** Appends a node that is never shared. */
  append<Type extends ValueType>(
    type: Type,
    operation: Operations[Type],
    operands: readonly Node[],
    details = NO_DETAILS,
    block = this.block,
  ): Node {
    if (operands.some(isOutOfReach)) throw new Error('A value left the block that computed it: carry it in a variable');
    const node = this.create(type, operation, operands, details, block);
    block.nodes.push(node as NodeOf<ValueType>);
    return node;
  }

  /** The node with this operation, operands and details, made if none is in reach. */
  share<Type extends ValueType>(type: Type, operation: Operations[Type], operands: readonly Node[], details = NO_DETAILS): Node {
    const hash = hashOf(operands, details);
    const candidates = this.shared.get(hash);
    if (candidates) {
      for (const node of candidates) {
        const isAlike = node.operation === operation && node.type === type && node.block.open;
        if (isAlike && haveSameItems(node.operands, operands) && haveSameDetails(node.details, details)) return node;
      }
    }
    const node = this.append(type, operation, operands, details, operands.length ? this.block : this.root);
    if (candidates) candidates.push(node);
    else this.shared.set(hash, [node]);
    return node;
  }

  /** Records `work` in a block of its own. */
  nested(kind: Block['kind'], work: () => void, mask = this.block.mask): Block {
    const block: Block = { parent: this.block, kind, nodes: [], mask, open: true };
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

/** By id: 1 for the statements, and for every value that one of them needs. */
export function liveNodes({ root, size }: Graph): Uint8Array {
  const live = new Uint8Array(size);
  const visit = ({ nodes }: Block): void => {
    for (let position = nodes.length - 1; position >= 0; position--) {
      const { id, type, operation, operands, details } = nodes[position];
      if (type !== 'none' && operation !== 'counter' && !live[id]) continue;
      live[id] = 1;
      for (let index = 0; index < operands.length; index++) live[operands[index].id] = 1;
      if (details.body) visit(details.body);
    }
  };
  visit(root);
  return live;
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
