// What a kernel takes: a tree of named values, which has the same form where the kernel is called and inside its body.
import type { Address } from './address.kernel.ts';
import type { ParameterType } from './graph.ts';
import { unequal } from './operators.ts';

/** One value of a kernel's arguments. `Value` is its type in TypeScript, which may say more than its type in the kernel. */
export class Parameter<Value> {
  declare readonly value: Value;
  readonly type: ParameterType;
  readonly isTruth: boolean;

  constructor(type: ParameterType, isTruth = false) {
    this.type = type;
    this.isTruth = isTruth;
  }
}

export const REAL = new Parameter<number>('real');
export const INTEGER = new Parameter<number>('integer');
export const ADDRESS = new Parameter<Address>('integer');
export const BOOLEAN = new Parameter<boolean>('integer', true);

/** A parameter, or an array or a record of signatures. */
export type Signature = object;

export type Arguments<Of> = Of extends Parameter<infer Value> ? Value : { readonly [Key in keyof Of]: Arguments<Of[Key]> };

export const listOf = <Element extends Signature>(count: number, element: Element): readonly Element[] => Array(count).fill(element);

/** The same parameter under each of some names. */
export const named = <Name extends string, Element extends Signature>(names: readonly Name[], element: Element): Record<Name, Element> =>
  Object.fromEntries(names.map((name) => [name, element])) as Record<Name, Element>;

export interface Leaf {
  readonly path: readonly string[];
  readonly parameter: Parameter<unknown>;
}

export function leavesOf(signature: Signature): Leaf[] {
  const leaves: Leaf[] = [];
  const visit = (branch: Signature, path: readonly string[]): void => {
    if (branch instanceof Parameter) leaves.push({ path, parameter: branch });
    else for (const [key, each] of Object.entries(branch)) visit(each, [...path, key]);
  };
  visit(signature, []);
  return leaves;
}

/** Puts values, in the order of `leavesOf`, into the form of a signature. */
export function treeOf(signature: Signature, values: readonly number[]): unknown {
  let next = 0;
  const grow = (branch: Signature): unknown => {
    if (branch instanceof Parameter) return branch.isTruth ? unequal(values[next++], 0) : values[next++];
    if (Array.isArray(branch)) return branch.map(grow);
    return Object.fromEntries(Object.entries(branch).map(([key, each]) => [key, grow(each)]));
  };
  return grow(signature);
}

export const valueAt = (tree: unknown, path: readonly string[]): unknown =>
  path.reduce((branch, key) => (branch as Record<string, unknown>)[key], tree);

/** Takes the values of a signature in the order of `leavesOf`. */
export type Positional = (...values: number[]) => number;

type Adapter = (run: Positional) => (given: unknown) => number;

const adapters = new Map<string, Adapter>();

/** Lets a function of positional values take a tree. The code is generated, so that a call walks no tree and allocates nothing. */
export function adapterFor(leaves: readonly Leaf[]): Adapter {
  const values = leaves.map(({ path }) => `+given${path.map((key) => `[${JSON.stringify(key)}]`).join('')}`);
  const source = `return (given) => run(${values.join(', ')});`;
  if (!adapters.has(source)) adapters.set(source, new Function('run', source) as Adapter);
  return adapters.get(source)!;
}
