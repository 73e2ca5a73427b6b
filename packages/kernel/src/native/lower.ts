// Turns a graph into a listing of AVX2 instructions that give the bits of its WebAssembly code.
import type { Block, Graph, Node, NodeOf } from '../graph.ts';
import { unknownOperation } from '../operations.ts';
import { forEachNode, variablesOf } from '../passes/walk.ts';
import { CONDITION, F64, type Form, INTEGER, opposite, VECTOR } from './instructions.ts';
import { type Listing, type Memory, memoryAt, Virtual } from './listing.ts';
import { assignInteger, binaryInteger, copyOf, offsetInteger, realOf, selectInteger, test, truthOf, wholeParts } from './lower-integers.ts';
import { type Host, LanesLowering } from './lower-lanes.ts';
import { lowerLoop } from './lower-loops.ts';
import { MemoryLowering } from './lower-memory.ts';
import { TotalLowering } from './lower-totals.ts';
import { Pointers } from './pointers.ts';
import { type Integer, State } from './state.ts';
import { withKnownMasks } from './usual-flags.ts';

/** The addresses in the process that a kernel's code is made for. */
export interface Surroundings {
  /** The first byte of the shared memory. */
  readonly memory: bigint;
  /** 8 bytes for the result, an f64, and then 8 for each argument, an i32 or an f64. */
  readonly arguments: bigint;
  /** Room for the columns of a loop in stages, at a multiple of 32. Kernels of one thread may share it. */
  readonly scratch: bigint;
}

class Lowering implements Host {
  readonly state: State;
  readonly pointers: Pointers;
  readonly scratch: Virtual;
  private readonly memory: MemoryLowering;
  private readonly totals: TotalLowering;
  private readonly arguments: Virtual;
  private readonly variables: Set<Node>;
  /** By id: 1 for a node that something uses other than as a pointer. */
  private readonly usedAsValues: Uint8Array;

  constructor(graph: Graph, surroundings: Surroundings) {
    this.state = new State(graph);
    this.pointers = new Pointers(this.state, graph, surroundings.memory);
    this.memory = new MemoryLowering(this.state, this.pointers, graph);
    this.totals = new TotalLowering(this.state);
    this.scratch = this.state.code.pointer(surroundings.scratch);
    this.arguments = this.state.code.pointer(surroundings.arguments);
    this.variables = variablesOf(graph);
    this.usedAsValues = new Uint8Array(graph.size);
    forEachNode(graph.root, ({ operands, details }) => {
      for (let position = details.access ? 1 : 0; position < operands.length; position++) this.usedAsValues[operands[position].id] = 1;
    });
  }

  isLasting(load: Node): boolean {
    return this.memory.isLasting(load);
  }

  lower(nodes: Block['nodes']): void {
    const { state } = this;
    for (let position = 0; position < nodes.length; position++) {
      const node = nodes[position];
      if (node.type === 'none') {
        this.statement(node);
      } else if (node.type === 'integer' || node.type === 'condition') {
        if (node.operation !== 'sum' || this.usedAsValues[node.id]) state.integers[node.id] = this.integers(node);
        this.pointers.prepare(node);
      } else {
        state.vectors[node.id] = (state.usualFlags && withKnownMasks(state, node)) ?? this.vector(node);
      }
    }
  }

  private argument({ details }: Node): Memory {
    return memoryAt(this.arguments, 8 * (details.value! + 1));
  }

  private integers(node: NodeOf<'integer' | 'condition'>): Integer[] {
    const lanes = node.varies ? this.state.active : 1;
    if (node.operation === 'toInteger') return wholeParts(this.state, node.operands[0], lanes);
    const integers: Integer[] = [];
    for (let lane = 0; lane < lanes; lane++) integers.push(this.integer(node, node.operation, lane));
    return integers;
  }

  private integer(node: Node, operation: Exclude<NodeOf<'integer' | 'condition'>['operation'], 'toInteger'>, lane: number): Integer {
    const { state } = this;
    const [first, second, third] = node.operands;
    switch (operation) {
      case 'parameter':
        return state.code.integer(INTEGER.move, this.argument(node));
      case 'counter':
        return state.integer(node);
      case 'lane':
        return lane;
      case 'load':
        return this.memory.loadInteger(node, lane);
      case 'copy':
        return this.markedIfVariable(node, copyOf(state, state.integer(first, lane)));
      case 'sum':
        return offsetInteger(state, node, lane, 0);
      case 'mul':
      case 'remainder':
      case 'shiftRight':
      case 'and':
      case 'or':
        return binaryInteger(state, operation, state.integer(first, lane), state.integer(second, lane));
      case 'select':
        return selectInteger(state, state.integer(first, lane), state.integer(second, lane), third);
      case 'eq':
      case 'lt':
      case 'le':
      case 'not':
        return truthOf(state, node);
      default:
        return unknownOperation(operation);
    }
  }

  private markedIfVariable(node: Node, copy: Virtual): Virtual {
    copy.isVariable = this.variables.has(node);
    return copy;
  }

  private binary(form: Form, first: Virtual, second: Virtual): Virtual {
    return this.state.code.binary(form, this.state.isLong, first, second);
  }

  private vector(node: NodeOf<'real' | 'mask'>): Virtual {
    const { state } = this;
    const { code, own, single, isLong, vectors } = state;
    const { operation, operands } = node;
    const first = vectors[operands.length > 0 ? operands[0].id : node.id];
    const second = operands.length > 1 ? vectors[operands[1].id] : first;
    const mantissaBits = single ? 23 : 52;
    const exponentBias = single ? 127 : 1023;
    switch (operation) {
      case 'add':
        // Some processors add, compare and take extremes in the same units, and multiply in others.
        return first === second ? this.binary(own.mul, first, state.real(2)) : this.binary(own.add, first, second);
      case 'sub':
      case 'mul':
      case 'div':
      case 'eq':
      case 'lt':
      case 'le':
        return this.binary(own[operation], first, second);
      case 'pmin':
        return this.binary(own.min, second, first);
      case 'pmax':
        return this.binary(own.max, second, first);
      case 'load':
        return this.memory.loadReal(node);
      case 'and':
      case 'or':
        return this.binary(VECTOR[operation], first, second);
      case 'andNot':
        return this.binary(VECTOR.notAnd, second, first);
      case 'not':
        return this.binary(VECTOR.xor, first, state.allLanes);
      case 'select':
        return code.binary(own.blend, isLong, second, first, 0, state.vector(operands[2]));
      case 'neg':
        return this.binary(VECTOR.xor, first, state.real(-0));
      case 'abs':
        return this.binary(VECTOR.and, first, code.constant(32, single ? [0x7fffffff] : [-1, 0x7fffffff]));
      case 'sqrt':
      case 'floor':
        return code.unary(own[operation], isLong, first);
      case 'constant':
        return node.type === 'real' ? state.real(node.details.value!) : node.details.value ? state.allLanes : state.noLanes;
      case 'parameter':
        return state.broadcastDouble(this.argument(node));
      case 'flags':
        return this.memory.loadFlags(node);
      case 'has': {
        const bits = this.memory.flagBits(node.details.value!);
        return this.binary(VECTOR.equalWords, this.binary(VECTOR.and, first, bits), bits);
      }
      case 'copy':
        return this.markedIfVariable(node, code.move(new Virtual(isLong ? 32 : 16), first));
      case 'fromCondition': {
        const word = code.integer(INTEGER.mulImmediate, state.inRegister(state.integer(operands[0])), -1);
        return code.unary(VECTOR.broadcast32, isLong, code.unary(VECTOR.fromWord, false, word));
      }
      case 'fromInteger':
        return realOf(state, operands[0]);
      case 'powerOfTwo':
        return code.unary(own.shiftLeft, isLong, this.binary(own.add, first, state.real(2 ** mantissaBits + exponentBias)), mantissaBits);
      case 'exponentOf': {
        const biased = this.binary(VECTOR.or, code.unary(own.shiftRight, isLong, first, mantissaBits), state.real(2 ** mantissaBits));
        return this.binary(own.sub, biased, state.real(2 ** mantissaBits + exponentBias));
      }
      case 'sumResult':
        return this.totals.sum(node);
      case 'maximumResult':
        return this.totals.maximum(node);
      default:
        return unknownOperation(operation);
    }
  }

  /** Sets the flags, and returns the code that holds if the condition does, or the mask in any lane. */
  private testAny(truth: Node): number {
    const { state } = this;
    if (truth.type === 'condition') return test(state, truth);
    state.code.add(VECTOR.testSigns, state.isLong, state.vector(truth), undefined, state.vector(truth));
    return CONDITION.ne;
  }

  private assign(variable: Node, value: Node): void {
    const { state } = this;
    if (variable.type === 'integer') {
      return state.integers[variable.id].forEach((target, lane) => assignInteger(state, target as Virtual, state.integer(value, lane)));
    }
    const target = state.vector(variable);
    const source = state.vector(value);
    state.code.move(target, target.size > source.size ? state.code.joined(source) : source);
  }

  private statement(node: NodeOf<'none'>): void {
    const { code } = this.state;
    const { operation } = node;
    const [first, second] = node.operands;
    switch (operation) {
      case 'store':
        return this.memory.store(node);
      case 'accumulate':
        return this.memory.accumulate(node);
      case 'assign':
        return this.assign(first, second);
      case 'sumAdd':
      case 'maximumAdd':
        return this.totals.add(node);
      case 'when':
        if (first.type === 'mask' && this.state.vector(first) === this.state.noLanes) return;
        code.control('skip', opposite(this.testAny(first)));
        this.lower(node.details.body!.nodes);
        return code.control('join');
      case 'repeat':
        code.control('loop');
        return this.lower(node.details.body!.nodes);
      case 'again':
        return code.control('again', this.testAny(first));
      case 'return':
        return code.store(F64.storeOne, false, memoryAt(this.arguments, 0), this.state.double(first));
      case 'loop':
        return lowerLoop(this.state, node, () => this.lower(node.details.body!.nodes));
      case 'lanes':
        return new LanesLowering(this, node).lower();
      default:
        return unknownOperation(operation);
    }
  }
}

export function lower(graph: Graph, surroundings: Surroundings): Listing {
  const lowering = new Lowering(graph, surroundings);
  lowering.lower(graph.root.nodes);
  return lowering.state.code;
}
