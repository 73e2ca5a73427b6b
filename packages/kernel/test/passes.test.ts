import { describe, expect, test } from 'vitest';
import { trace } from '../src/compiler.ts';
import { fuse } from '../src/passes/fuse.ts';
import { hoist } from '../src/passes/hoist.ts';
import { prune } from '../src/passes/prune.ts';
import { schedule } from '../src/passes/schedule.ts';
import { forEachNode } from '../src/passes/walk.ts';
import { BODIES } from './passes.kernel.ts';

/** The nodes of a body after one pass, with what it leaves unneeded dropped. */
function after(pass, name) {
  const graph = trace('double', ['integer', 'integer', 'integer', 'real'], BODIES[name]);
  for (const each of [prune, pass, prune]) each(graph);
  const nodes = [];
  forEachNode(graph.root, (node) => nodes.push(node));
  return (...operations) => nodes.filter(({ operation }) => operations.includes(operation));
}

const blocksOf = (nodes) => nodes.map(({ block }) => block.kind);

test('pruning drops what no statement needs', () => {
  expect(after(prune, 'unused')('sqrt', 'load', 'add')).toMatchObject([{ operation: 'add' }]);
});

describe('hoisting', () => {
  test('moves a value out of just the loops that do not change it, and leaves loads', () => {
    const find = after(hoist, 'invariant');
    expect(blocksOf(find('sqrt', 'div', 'load', 'add'))).toEqual(['kernel', 'loop', 'lanes', 'lanes']);
  });

  test("finds the start of a row before the row's loop", () => {
    const [pointer] = after(hoist, 'invariant')('store')[0].operands;
    expect(blocksOf(pointer.operands)).toEqual(['loop', 'lanes']);
    expect(pointer.operands[0].details.factors).toEqual([1, 56]);
  });

  test('leaves what may trap, and what reads a variable', () => {
    expect(blocksOf(after(hoist, 'guardedRemainder')('remainder'))).toEqual(['when']);
    expect(blocksOf(after(hoist, 'carried')('sqrt'))).toEqual(['loop']);
  });
});

describe('fusion', () => {
  test('subtracts where a negative is added', () => {
    expect(after(fuse, 'negated')('neg', 'add', 'sub')).toMatchObject([{ operation: 'sub', operands: [{ operation: 'load' }, {}] }]);
  });

  test('tests two flags of a byte at once', () => {
    expect(after(fuse, 'twoFlags')('has')).toMatchObject([{ details: { value: 5 } }]);
  });

  test('pairs the gathers of neighbouring elements, the lower first, but not across a store', () => {
    const [, lower, upper, root] = after(fuse, 'columns')('load', 'sqrt');
    expect([lower.details.access.offset, upper.details.access.offset, root.operation]).toEqual([0, 8, 'sqrt']);
    expect(lower.details.partner).toBe(upper);
    expect(after(fuse, 'columnsAroundStore')('load').filter(({ details }) => details.partner)).toEqual([]);
  });
});

describe('scheduling', () => {
  const followsItsOperand = (node, index, nodes) => node.operands[0] === nodes[index - 1];

  test('interleaves independent chains', () => {
    expect(after(prune, 'chains')('mul').filter(followsItsOperand)).toHaveLength(48);
    expect(after(schedule, 'chains')('mul').filter(followsItsOperand)).toHaveLength(0);
  });

  test('moves no load across a store that may change it', () => {
    const accesses = after(schedule, 'chainsAroundStore')('load', 'store');
    expect(accesses.map(({ operation }) => operation)).toEqual(['load', 'store', 'load', 'store']);
  });
});
