// Which loops over lanes may take 256 bits at a time. The order of WebAssembly's passes, at 128 bits, defines every result.
import { type Block, ELEMENT_SIZE, type Node, type Precision } from '../graph.ts';
import { forEachNode } from '../passes/walk.ts';

function addTerms(terms: Map<Node | undefined, number>, node: Node, factor: number): void {
  const key = node.operation === 'sum' ? undefined : node;
  terms.set(key, (terms.get(key) ?? 0) + factor * (key ? 1 : node.details.value!));
  if (!key) node.operands.forEach((term, position) => addTerms(terms, term, factor * node.details.factors![position]));
}

/** to - from, if it is the same in every call. */
export function fixedCount(from: Node, to: Node): number | undefined {
  const terms = new Map<Node | undefined, number>();
  addTerms(terms, to, 1);
  addTerms(terms, from, -1);
  return [...terms].every(([term, factor]) => !term || factor === 0) ? (terms.get(undefined) ?? 0) : undefined;
}

/** A bound on to - from. It sees through the smaller of two ends. */
export function greatestCount(from: Node, to: Node): number {
  if (to.operation !== 'select') return fixedCount(from, to) ?? Infinity;
  const [first, second, test] = to.operands;
  const isSmaller = test.operation === 'lt' && test.operands[0] === first && test.operands[1] === second;
  return (isSmaller ? Math.min : Math.max)(greatestCount(from, first), greatestCount(from, second));
}

/** A node of a loop's body, and whether it stands in an inner loop, or in a branch that some lanes do not take. */
interface Entry {
  readonly node: Node;
  readonly isRepeated: boolean;
  readonly isMasked: boolean;
}

function collect(block: Block, isRepeated: boolean, entries: Entry[]): Entry[] {
  for (const node of block.nodes) {
    const { body, access } = node.details;
    if (body) collect(body, isRepeated || body.kind === 'loop', entries);
    else if (access || node.type === 'none' || node.operation === 'sumResult' || node.operation === 'maximumResult') {
      entries.push({ node, isRepeated, isMasked: block.mask !== undefined });
    }
  }
  return entries;
}

function isWithin(block: Block | undefined, outer: Block): boolean {
  return block !== undefined && (block === outer || isWithin(block.parent, outer));
}

/**
 * Whether no write is seen to meet an access of another index among so many in a row. Only accesses through one pointer can be compared;
 * for others, `lanes` itself forbids it.
 */
export function mayTakeTogether(body: Block, indices: number): boolean {
  const accesses: Node[] = [];
  forEachNode(body, (node) => node.details.access && accesses.push(node));
  return accesses.every((write) => {
    if (write.type !== 'none') return true;
    const { offset, element, pattern } = write.details.access!;
    return accesses.every((other) => {
      if (other === write || other.operands[0] !== write.operands[0]) return true;
      const distance = Math.abs(other.details.access!.offset - offset);
      return pattern === 'contiguous' ? distance === 0 || distance >= indices * ELEMENT_SIZE[element] : distance > 0;
    });
  });
}

/** Whether one pass over twice the lanes leaves the same bits as two passes, one after the other. */
export function mayWiden(body: Block, precision: Precision): boolean {
  if (!mayTakeTogether(body, precision === 'single' ? 8 : 4)) return false;
  const entries = collect(body, false, []);
  const scatters = entries.filter(
    ({ node }) => node.type === 'none' && node.details.access && node.details.access.pattern !== 'contiguous',
  );

  return entries.every(({ node, isRepeated, isMasked }) => {
    const [target] = node.operands;
    switch (node.operation) {
      case 'sumAdd':
      case 'maximumAdd':
        // The upper lanes wait for the last addition to the same total, which must therefore be sure to follow.
        return !isRepeated && entries.every(({ node: other }) => other.operands[0] !== target || other.block === node.block);
      case 'sumResult':
      case 'maximumResult':
        return false;
      case 'assign':
        return isWithin(target.block, body);
      case 'store':
      case 'accumulate': {
        const { pattern, element } = node.details.access!;
        // A lane that is masked out stores what it loaded, which single precision rounds.
        if (pattern === 'contiguous') return !(isMasked && precision === 'single' && element === 'f64');
        return scatters.length === 1 && !isRepeated && !isMasked && (pattern === 'scattered' || node.operation === 'accumulate');
      }
      default:
        return true;
    }
  });
}

/**
 * Whether a loop that may widen can end with a vector that overlaps the one before. The lanes that are repeated compute on what the loop
 * has already written, so they must neither reach outside a table nor keep an inner loop going.
 */
export function mayRepeatLanes(body: Block): boolean {
  let isSafe = true;
  forEachNode(body, ({ type, operation, operands, details }) => {
    const isScatter = type === 'none' && details.access && details.access.pattern !== 'contiguous';
    if (isScatter || operation === 'repeat' || (operation === 'toInteger' && !isClamped(operands[0]))) isSafe = false;
  });
  return isSafe;
}

const isClamped = ({ operation, operands }: Node): boolean => operation === 'pmin' && operands.some((each) => each.operation === 'pmax');
