// Instructions for loads and stores: one vector access, a broadcast, or lane by lane, with conversion between f32 and f64.
import { type Access, ELEMENT_SIZE, type Graph, type Node } from '../graph.ts';
import { lastingLoads } from '../passes/aliasing.ts';
import { F32, F64, INTEGER, VECTOR, wordOrder } from './instructions.ts';
import { type Memory, Virtual } from './listing.ts';
import type { Pointers } from './pointers.ts';
import type { State } from './state.ts';

export class MemoryLowering {
  private readonly state: State;
  private readonly pointers: Pointers;
  private readonly lasting: Set<Node>;
  /** The lanes of gathers that came with their partner's. */
  private readonly gathered = new Map<Node, Virtual[]>();
  private readonly flagConstants: Virtual[] = [];

  constructor(state: State, pointers: Pointers, graph: Graph) {
    this.state = state;
    this.pointers = pointers;
    this.lasting = lastingLoads(graph);
  }

  /** Whether the node is a load that costs little to make again, and gives the same at any of its uses. */
  isLasting(node: Node): boolean {
    return this.lasting.has(node) && node.type === 'real' && node.details.access!.pattern !== 'scattered';
  }

  loadInteger(node: Node, lane: number): Virtual {
    return this.state.code.integer(node.details.access!.element === 'u8' ? INTEGER.widenByte : INTEGER.move, this.at(node, lane));
  }

  /** In single precision each lane has its byte lowest. In double precision every word holds the bytes of all lanes. */
  loadFlags(node: Node): Virtual {
    const { code, single, active, isLong } = this.state;
    const pattern = this.pattern(node);
    if (pattern === 'uniform') return code.unary(VECTOR.broadcast8, isLong, this.at(node));
    const spread = single ? VECTOR.widenBytes : VECTOR.broadcast32;
    if (pattern === 'contiguous') return code.unary(spread, isLong, this.at(node));
    let bytes = code.unary(VECTOR.broadcast8, false, this.at(node));
    for (let lane = 1; lane < active; lane++) bytes = code.binary(VECTOR.insertByte, false, bytes, this.at(node, lane), lane);
    return code.unary(spread, isLong, bytes);
  }

  /** The constant that has these bits where `loadFlags` puts each lane's byte. */
  flagBits(bits: number): Virtual {
    const { code, single } = this.state;
    return (this.flagConstants[bits] ??= code.constant(32, single ? [bits] : [0, 0, 1, 1, 2, 2, 3, 3].map((lane) => bits << (8 * lane))));
  }

  loadReal(node: Node): Virtual {
    const { state } = this;
    const { code, single, isLong } = state;
    const pattern = this.pattern(node);
    const isOwnType = single === (node.details.access!.element === 'f32');
    if (pattern === 'uniform') {
      if (isOwnType) return state.broadcast(this.at(node));
      if (single) return state.broadcastDouble(this.at(node));
      return code.unary(VECTOR.promote, isLong, code.unary(VECTOR.broadcast32, false, this.at(node)));
    }
    if (pattern === 'contiguous' && isOwnType) {
      return this.lasting.has(node) ? new Virtual(isLong ? 32 : 16, this.at(node)) : code.unary(VECTOR.move, isLong, this.at(node));
    }
    const parts = pattern === 'scattered' ? this.gather(node) : single && isLong ? [this.at(node), this.at(node, 4)] : [this.at(node)];
    if (isOwnType) return parts[0] as Virtual;
    if (!single) return code.unary(VECTOR.promote, isLong, parts[0]);
    const [lower, upper] = parts.map((part) => code.unary(VECTOR.demote, true, part));
    return upper ? code.joined(lower, upper) : lower;
  }

  store(node: Node): void {
    const { state } = this;
    const { code, single, isLong } = state;
    const { element } = node.details.access!;
    const value = node.operands[1];
    if (value.type === 'integer') {
      return code.store(element === 'u8' ? INTEGER.store8 : INTEGER.store, false, this.at(node), state.inRegister(state.integer(value)));
    }
    const vector = state.vector(value);
    if (this.pattern(node) !== 'contiguous') {
      this.forLanes(node, this.pattern(node) === 'uniform' ? 1 : state.active, (target, piece, position) => {
        if (position === 0) code.store((element === 'f32' ? F32 : F64).storeOne, false, target, piece);
        else if (element === 'f32') code.store(VECTOR.storeF32, false, target, piece, position);
        else code.store(VECTOR.storeHigh64, false, target, piece);
      });
    } else if (single === (element === 'f32')) {
      this.storeVector(node, 0, isLong, vector);
    } else if (single) {
      state.pieces(vector).forEach((piece, half) => this.storeVector(node, 4 * half, true, code.unary(VECTOR.promote, true, piece)));
    } else if (isLong) {
      this.storeVector(node, 0, false, code.unary(VECTOR.demote, true, vector));
    } else {
      code.store(F64.storeOne, false, this.at(node), code.unary(VECTOR.demote, false, vector));
    }
  }

  accumulate(node: Node): void {
    const { state } = this;
    const { code } = state;
    const isF32 = node.details.access!.element === 'f32';
    const { addOne, storeOne } = isF32 ? F32 : F64;
    const addTo = (target: Memory, term: Virtual): void => code.store(storeOne, false, target, code.binary(addOne, false, term, target));
    const permuted = (piece: Virtual, order: number): Virtual => code.unary(VECTOR.permuteWords, false, piece, order);
    if (!(state.single && isF32 && state.active > 1 && this.pattern(node) === 'uniform')) {
      return this.forLanes(node, state.active, (target, piece, position) =>
        addTo(target, position ? permuted(piece, isF32 ? position : wordOrder(2, 3, 2, 3)) : piece),
      );
    }
    // Four lanes into one element: add them in pairs first.
    for (const piece of state.pieces(state.vector(node.operands[1]))) {
      const pairs = code.binary(F32.add, false, piece, permuted(piece, wordOrder(2, 3, 0, 1)));
      addTo(this.at(node), code.binary(F32.add, false, pairs, permuted(pairs, wordOrder(1, 0, 3, 2))));
    }
  }

  private at(node: Node, lane = 0): Memory {
    return this.pointers.elementOf(node, lane);
  }

  private pattern(node: Node): Access['pattern'] {
    return this.state.active === 1 ? 'uniform' : node.details.access!.pattern;
  }

  /** Stores elements from the lane `first` on. Those of lanes that are repeated stay as they are. */
  private storeVector(node: Node, first: number, isLong: boolean, elements: Virtual): void {
    const { code, repeated } = this.state;
    const target = this.at(node, first);
    const keptWords = ((repeated - first) * ELEMENT_SIZE[node.details.access!.element]) / 4;
    if (keptWords >= 8) return;
    code.store(
      VECTOR.store,
      isLong,
      target,
      keptWords > 0 ? code.binary(VECTOR.blendWords, isLong, elements, target, 2 ** keptWords - 1) : elements,
    );
  }

  /** Visits the first lanes of what a statement stores, in order. Each is given as a position in 128 bits of the element's type. */
  private forLanes(node: Node, lanes: number, visit: (target: Memory, piece: Virtual, position: number) => void): void {
    const { state } = this;
    const { code, single } = state;
    const value = node.operands[1];
    const isF32 = node.details.access!.element === 'f32';
    let pieces: Virtual[];
    if (!isF32 && state.exactSums.has(value)) {
      pieces = Array(4).fill(code.unary(VECTOR.duplicate64, false, state.double(value)));
    } else if (single === isF32) {
      pieces = state.pieces(state.vector(value));
    } else if (isF32) {
      pieces = [code.unary(VECTOR.demote, lanes > 2, state.vector(value))];
    } else {
      const widened = state.pieces(state.vector(value)).map((piece) => code.unary(VECTOR.promote, lanes > 2, piece));
      pieces = lanes > 2 ? widened.flatMap((each) => [each, code.upperHalf(each)]) : widened;
    }
    const each = isF32 ? 4 : 2;
    for (let lane = 0; lane < lanes; lane++) visit(this.at(node, lane), pieces[Math.floor(lane / each)], lane % each);
  }

  /** The elements of all lanes, in vectors of their own type. The processor's instruction for this is slower on most processors. */
  private gather(node: Node): Virtual[] {
    const { gathered } = this;
    const { active } = this.state;
    const { partner, access } = node.details;
    const known = gathered.get(node);
    if (known && gathered.delete(node)) return known;
    const isF32 = access!.element === 'f32';
    const count = isF32 ? active : Math.min(active, 4);
    const firsts = count < active ? [0, count] : [0];
    if (!partner || (isF32 && active < 4)) return firsts.map((first) => this.gatherAlone(node, first, count, isF32));
    const pairs = firsts.map((first) => this.gatherPairs(node, first, count, isF32));
    gathered.set(
      partner,
      pairs.map(([, second]) => second),
    );
    return pairs.map(([own]) => own);
  }

  private gatherAlone(node: Node, first: number, count: number, isF32: boolean): Virtual {
    const { code } = this.state;
    const half = count / 2;
    if (count > (isF32 ? 4 : 2))
      return code.joined(this.gatherAlone(node, first, half, isF32), this.gatherAlone(node, first + half, half, isF32));
    if (!isF32) return this.twoQuadWords(node, first);
    let piece = code.unary(F32.loadOne, false, this.at(node, first));
    for (let lane = 1; lane < count; lane++) piece = code.binary(VECTOR.insertF32, false, piece, this.at(node, first + lane), 16 * lane);
    return piece;
  }

  /** Loads each lane's element together with the one after it, and sorts them into two vectors. */
  private gatherPairs(node: Node, first: number, count: number, isF32: boolean): Virtual[] {
    const { code } = this.state;
    const isLong = count > (isF32 ? 4 : 2);
    const [lower, upper] = (isF32 ? [first, first + 2] : [first, first + 1]).map((lane) => {
      const piece = isF32 ? this.twoQuadWords(node, lane) : code.unary(VECTOR.move, false, this.at(node, lane));
      return isLong ? code.joined(piece, isF32 ? this.twoQuadWords(node, lane + 4) : this.at(node, lane + 2)) : piece;
    });
    if (!isF32) return [VECTOR.interleaveLow64, VECTOR.interleaveHigh64].map((form) => code.binary(form, isLong, lower, upper));
    return [wordOrder(0, 2, 0, 2), wordOrder(1, 3, 1, 3)].map((order) => code.binary(VECTOR.shuffleWords, isLong, lower, upper, order));
  }

  /** The 64 bits at the element of a lane, and at that of the next lane. */
  private twoQuadWords(node: Node, lane: number): Virtual {
    const { code } = this.state;
    return code.binary(VECTOR.loadHigh64, false, code.unary(F64.loadOne, false, this.at(node, lane)), this.at(node, lane + 1));
  }
}
