// Turns a kernel's addresses, which wrap at 32 bits, into operands that reach the shared memory.
import { type Block, ELEMENT_SIZE, type Graph, type Node } from '../graph.ts';
import { forEachNode } from '../passes/walk.ts';
import { INTEGER } from './instructions.ts';
import { isScale, offsetInteger, weightedSum } from './lower-integers.ts';
import { type Memory, memoryAt, type Virtual } from './listing.ts';
import type { Integer, State } from './state.ts';

/** Displacements up to this fit into an instruction. */
const REACH = 2 ** 30;

interface Pointer {
  /** The least offset that it is used with. Only with that added is it sure to be an address, and not negative. */
  bias: number;
  greatestOffset: number;
  /** With the bias: one, or one for each lane. */
  lanes: Integer[];
  /** The bytes from lane to lane, where one register serves them all. */
  stride: number;
  /** For a pointer that steps with a loop over lanes: where it points in the process at the first index, and its bytes for each index. */
  row: { start: Virtual; scale: number } | undefined;
}

export class Pointers {
  /** How many indices the current loop over lanes has passed. */
  progress: Integer = 0;
  private readonly state: State;
  private readonly memory: Virtual;
  private readonly pointers = new Map<Node, Pointer>();

  constructor(state: State, graph: Graph, memory: bigint) {
    this.state = state;
    this.memory = state.code.pointer(memory);
    forEachNode(graph.root, ({ operands, details: { access } }) => {
      if (!access) return;
      const { offset } = access;
      const pointer = this.pointers.get(operands[0]);
      if (!pointer)
        return void this.pointers.set(operands[0], { bias: offset, greatestOffset: offset, lanes: [], stride: 0, row: undefined });
      pointer.bias = Math.min(pointer.bias, offset);
      pointer.greatestOffset = Math.max(pointer.greatestOffset, offset);
    });
  }

  /** To follow the code of each integer. */
  prepare(node: Node): void {
    const pointer = this.pointers.get(node);
    if (!pointer || pointer.row) return;
    const varying = node.operation === 'sum' ? node.operands.filter(({ varies }) => varies) : [];
    const isStrided = varying.length === 1 && varying[0].operation === 'lane';
    pointer.stride = isStrided ? node.details.factors![node.operands.indexOf(varying[0])] : 0;
    pointer.lanes = [];
    const lanes = node.varies && !isStrided ? this.state.active : 1;
    for (let lane = 0; lane < lanes; lane++) pointer.lanes.push(offsetInteger(this.state, node, lane, pointer.bias));
  }

  /**
   * Before a loop over lanes: finds where each row begins, so that a pass computes no address. Only a pointer that the first pass is
   * sure to use qualifies, since any other may begin outside the memory.
   */
  prepareRows(body: Block, from: Integer): void {
    const { state } = this;
    const [counter] = body.nodes;
    for (const { operands, details } of body.nodes) {
      if (!details.access) continue;
      const [node] = operands;
      const pointer = this.pointers.get(node)!;
      if (pointer.row || node.operation !== 'sum' || pointer.greatestOffset - pointer.bias >= REACH) continue;
      const { factors, value } = node.details;
      const scale = factors![node.operands.indexOf(counter)];
      if (!isScale(scale) || node.operands.some((term) => term !== counter && term.block === body)) continue;
      const terms = node.operands.map((term) => (term === counter ? from : state.integer(term)));
      const first = state.inRegister(weightedSum(state, terms, factors!, value! + pointer.bias));
      pointer.row = { start: state.code.integer(INTEGER.address64, memoryAt(this.memory, 0, first)), scale };
    }
  }

  /** Whether a load's address is known before the body of its loop. */
  isInRow(node: Node): boolean {
    return this.pointers.get(node.operands[0])!.row !== undefined;
  }

  /** The element of a load or store in one lane. */
  elementOf(node: Node, lane = 0): Memory {
    const { element, offset, pattern } = node.details.access!;
    const { bias, lanes, stride, row } = this.pointers.get(node.operands[0])!;
    const displacement = offset - bias + lane * (pattern === 'contiguous' ? ELEMENT_SIZE[element] : stride);
    if (row) {
      const { progress } = this;
      if (typeof progress === 'number') return memoryAt(row.start, displacement + progress * row.scale);
      return memoryAt(row.start, displacement, progress, row.scale);
    }
    const address = lanes[lanes.length > 1 ? lane : 0];
    if (typeof address !== 'number' && Math.abs(displacement) < REACH) return memoryAt(this.memory, displacement, address);
    const whole = weightedSum(this.state, [address], [1], displacement);
    return typeof whole === 'number' && whole >= 0 ? memoryAt(this.memory, whole) : memoryAt(this.memory, 0, this.state.inRegister(whole));
  }
}
