// Instructions for sums and maxima. A total has 128 bits, and a wider vector joins it in two pieces, the lower first.
import type { Node } from '../graph.ts';
import { F64, VECTOR, wordOrder } from './instructions.ts';
import type { Virtual } from './listing.ts';
import type { State } from './state.ts';

const OTHER_HALF = wordOrder(2, 3, 0, 1);
const OTHER_WORD = wordOrder(1, 0, 3, 2);

/** What one pass of WebAssembly adds: 128 bits of lanes, or one lane of a remainder in all of them. */
interface Piece {
  readonly lanes: Virtual;
  readonly isWhole: boolean;
}

export class TotalLowering {
  private readonly state: State;
  /** By total: the later pieces, which wait until all first pieces have joined it. Second pieces come before third ones. */
  private readonly waiting = new Map<Node, Piece[][]>();

  constructor(state: State) {
    this.state = state;
  }

  add(node: Node): void {
    const [total, value] = node.operands;
    const [first, ...later] = this.piecesOf(this.state.vector(value));
    this.addPiece(node, first);
    if (later.length === 0) return;
    const rounds = later.map((piece, round) => [...(this.waiting.get(total)?.[round] ?? []), piece]);
    const isLast = node.block.nodes.findLast(({ type, operands }) => type === 'none' && operands[0] === total) === node;
    this.waiting.set(total, isLast ? [] : rounds);
    if (isLast) for (const piece of rounds.flat()) this.addPiece(node, piece);
  }

  sum(node: Node): Virtual {
    const { state } = this;
    const total = state.vector(node.operands[0]);
    const exact = state.code.binary(F64.addOne, false, total, this.permuted(total, OTHER_HALF));
    state.exactSums.set(node, exact);
    return state.broadcastDouble(exact);
  }

  maximum(node: Node): Virtual {
    const { code, own, single, isLong } = this.state;
    let largest = this.state.vector(node.operands[0]);
    for (const order of single ? [OTHER_HALF, OTHER_WORD] : [OTHER_HALF]) {
      largest = code.binary(own.max, false, this.permuted(largest, order), largest);
    }
    return isLong ? code.joined(largest) : largest;
  }

  private piecesOf(vector: Virtual): Piece[] {
    const { code, width, active, repeated } = this.state;
    if (repeated === 0) return this.state.pieces(vector).map((lanes) => ({ lanes, isWhole: active > 1 }));
    const pieces: Piece[] = [];
    const wordsOfLane = 4 / width;
    for (let lane = repeated; lane < active;) {
      const isWhole = active - lane >= width;
      const words = [0, 1, 2, 3].map((word) => lane * wordsOfLane + (isWhole ? word : word % wordsOfLane));
      pieces.push({ lanes: code.binary(VECTOR.pickWords, true, code.constant(32, words), vector), isWhole });
      lane += isWhole ? width : 1;
    }
    return pieces;
  }

  private addPiece(node: Node, { lanes, isWhole }: Piece): void {
    const { code, own, single } = this.state;
    const total = this.state.vector(node.operands[0]);
    if (node.operation === 'maximumAdd') return code.add(own.max, false, total, lanes, total);
    let terms = single ? code.unary(VECTOR.promote, isWhole, lanes) : lanes;
    if (single && isWhole) terms = code.binary(F64.add, false, terms, code.upperHalf(terms));
    code.add(isWhole ? F64.add : F64.addOne, false, total, total, terms);
  }

  private permuted(piece: Virtual, order: number): Virtual {
    return this.state.code.unary(VECTOR.permuteWords, false, piece, order);
  }
}
