// Integers are kept as sums, constant + factor * term + ..., so that the constant part of an address becomes an immediate offset.
import { graph, Node, type Value } from './graph.ts';

interface Term {
  readonly node: Node;
  readonly factor: number;
}

export interface Sum {
  readonly terms: readonly Term[];
  readonly constant: number;
}

export const isInteger = (value: Value): boolean => (value instanceof Node ? value.type === 'integer' : Number.isInteger(value));

export function asSum(value: Value): Sum {
  if (!isInteger(value)) throw new Error('An index, address or loop bound of a kernel is not an integer');
  if (typeof value === 'number') return { terms: [], constant: value };
  if (value.operation !== 'sum') return { terms: [{ node: value, factor: 1 }], constant: 0 };
  return {
    terms: value.operands.map((node, position) => ({ node, factor: value.details.factors![position] })),
    constant: value.details.value!,
  };
}

export function sumNode({ terms, constant }: Sum): Node {
  if (terms.length === 1 && terms[0].factor === 1 && constant === 0) return terms[0].node;
  return graph().share(
    'integer',
    'sum',
    terms.map(({ node }) => node),
    { value: constant, factors: terms.map(({ factor }) => factor) },
  );
}

export const toIntegerNode = (value: Value): Node => sumNode(asSum(value));

/** first + factor * second. The terms of a sum are in the order in which they were made. */
export function combine(first: Value, second: Value, factor: number): Value {
  const left = asSum(first);
  const right = asSum(second);
  const terms: Term[] = [];
  let next = 0;
  for (const { node, factor: own } of right.terms) {
    while (next < left.terms.length && left.terms[next].node.id < node.id) terms.push(left.terms[next++]);
    const total = (next < left.terms.length && left.terms[next].node === node ? left.terms[next++].factor : 0) + factor * own;
    if (total !== 0) terms.push({ node, factor: total });
  }
  while (next < left.terms.length) terms.push(left.terms[next++]);
  const constant = left.constant + factor * right.constant;
  return terms.length ? sumNode({ terms, constant }) : constant;
}
