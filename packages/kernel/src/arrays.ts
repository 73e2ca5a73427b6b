// A kernel's view of memory. Arrays at different addresses are taken not to overlap within one pass through a loop's body.
import type { Address } from './address.kernel.ts';
import { type Access, context, ELEMENT_SIZE, type ElementType, graph, Node, toReal, type Value } from './graph.ts';
import { asSum, combine, sumNode, toIntegerNode } from './integers.ts';
import { add, select } from './operators.ts';

export type RealType = 'f64' | 'f32';

/** Inside `lanes`, an index that steps with the lane is one vector access, a fixed one is broadcast, and any other is gathered. */
export interface Reals {
  get(index: number): number;
  set(index: number, value: number): void;
  /** Lanes that name the same element all count, in order. */
  add(index: number, value: number): void;
}

export interface Integers {
  get(index: number): number;
  /** Only for an index and value that are the same in all lanes. */
  set(index: number, value: number): void;
}

export interface Addresses {
  get(index: number): Address;
}

export interface Flags {
  /** Whether the byte at `index` has all of these bits. */
  has(index: number, bits: number): boolean;
}

function locate(element: ElementType, address: Value, index: Value): { pointer: Node; access: Access } {
  const size = ELEMENT_SIZE[element];
  const { terms, constant: offset } = asSum(combine(address, index, size));
  const varying = terms.filter(({ node }) => node.varies);
  const contiguous = varying.length === 1 && varying[0].node.operation === 'lane' && varying[0].factor === size;
  const pointer = sumNode({ terms: contiguous ? terms.filter(({ node }) => !node.varies) : terms, constant: 0 });
  return { pointer, access: { element, offset, pattern: contiguous ? 'contiguous' : varying.length ? 'scattered' : 'uniform' } };
}

function load(type: 'real' | 'integer' | 'flags', element: ElementType, address: Value, index: Value, usual?: number): Node {
  const { pointer, access } = locate(element, address, index);
  const details = { value: usual, access, loop: graph().enclosing('kernel', 'loop', 'lanes'), version: graph().versions.get(address) };
  const node = type === 'flags' ? graph().share('mask', 'flags', [pointer], details) : graph().share(type, 'load', [pointer], details);
  node.varies = access.pattern !== 'uniform';
  return node;
}

function store(operation: 'store' | 'accumulate', element: ElementType, address: Value, index: Value, value: Node): void {
  const { pointer, access } = locate(element, address, index);
  if (operation === 'store' && value.varies && access.pattern === 'uniform') throw new Error('All lanes of a kernel store to one element');
  graph().append('none', operation, [pointer, value], { access });
  graph().versions.set(address, (graph().versions.get(address) ?? 0) + 1);
}

/** The view and position of an element, for a kernel that runs as JavaScript. */
function position(element: ElementType, address: Address, index: number): number {
  const found = address / ELEMENT_SIZE[element] + index;
  if (!(found in context.views![element])) throw new RangeError(`A kernel reaches for element ${index} at address ${address}`);
  return found;
}

const read = (element: ElementType, address: Address, index: number): number => context.views![element][position(element, address, index)];

function write(element: ElementType, address: Address, index: number, value: number): void {
  context.views![element][position(element, address, index)] = value;
}

/** Reals at a byte address. They are converted to and from the kernel's precision. */
export function reals(element: RealType, address: Address): Reals {
  const array: Reals = {
    get: (index) => (context.graph ? (load('real', element, address, index) as unknown as number) : read(element, address, index)),
    set(index, value) {
      if (!context.graph) return write(element, address, index, value);
      const { mask } = context.graph.block;
      store('store', element, address, index, toReal(mask ? select(mask, value, array.get(index)) : value));
    },
    add(index, value) {
      if (!context.graph) return write(element, address, index, read(element, address, index) + value);
      if (locate(element, address, index).access.pattern === 'contiguous') return array.set(index, add(array.get(index), value) as number);
      store('accumulate', element, address, index, toReal(select(context.graph.block.mask ?? true, value, 0)));
    },
  };
  return array;
}

/** 32-bit integers, or bytes, at a byte address. */
export function integers(address: Address, element: 'i32' | 'u8' = 'i32'): Integers {
  return {
    get: (index) => (context.graph ? (load('integer', element, address, index) as unknown as number) : read(element, address, index)),
    set(index, value) {
      if (!context.graph) return write(element, address, index, value);
      if (context.graph.block.mask || toIntegerNode(index).varies) throw new Error('A kernel stores integers lane by lane');
      store('store', element, address, index, toIntegerNode(value));
    },
  };
}

/** Addresses that are kept in memory, as 32-bit integers. */
export const addresses = (address: Address): Addresses => integers(address) as unknown as Addresses;

/** `usual` is the byte that most elements hold. It changes no result, but lets a loop have a faster path for them. */
export function flags(address: Address, usual?: number): Flags {
  return {
    has(index, bits) {
      if (!context.graph) return (read('u8', address, index) & bits) === bits;
      return graph().share('mask', 'has', [load('flags', 'u8', address, index, usual)], { value: bits }) as unknown as boolean;
    },
  };
}
