// One table describes a calculation. Its function, options, help, warnings, types and manual page all come from it.
import { checkFields, type Path, type Problem } from './check.ts';
import type { Fields, Given, Outputs, Results, Values } from './fields.ts';

/** Refuses the input unless `holds`. */
export type Demand = (holds: boolean, path: string | Path, message: string) => void;

export interface Table<F extends Fields = Fields, O extends Outputs = Outputs> {
  readonly title: string;
  readonly source: string;
  readonly equations: readonly string[];
  /** What it assumes, and where it departs from the source. */
  readonly notes: readonly string[];
  /** Options for the command line. The tests run it. */
  readonly example: string;
  readonly inputs: F;
  readonly results: O;
  /** For inputs that are each in bounds but do not fit together. */
  check?(input: Values<F>, demand: Demand): void;
  /** Where the equations hold, in words and as a test. Outside, the result comes with a warning. */
  readonly ranges: NoInfer<Readonly<Record<string, (input: Values<F>, results: Results<O>) => boolean>>>;
  compute(input: Values<F>): NoInfer<Results<O>>;
}

export type Calculation<F extends Fields, O extends Outputs> = (input: Given<F>) => Results<O> & { readonly warnings: readonly string[] };

export type Outcome =
  | { readonly problems: readonly Problem[] }
  | { readonly input: object; readonly results: Readonly<Record<string, unknown>>; readonly warnings: readonly string[] };

function isFiniteThroughout(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value !== 'object' || value === null || Object.values(value).every(isFiniteThroughout);
}

/** Throws if the input is sound but the equations have no answer for it. */
export function evaluate(table: Table, given: unknown): Outcome {
  const problems: Problem[] = [];
  const input = checkFields(table.inputs, given, [], problems) as Values<Fields>;
  const demand: Demand = (holds, path, message) => void (holds || problems.push({ path: [path].flat(), message }));
  if (problems.length === 0) table.check?.(input, demand);
  if (problems.length > 0) return { problems };
  const results = table.compute(input);
  if (!isFiniteThroughout(results)) throw new Error('the equations have no finite answer for this input');
  const broken = Object.entries(table.ranges).filter(([, holds]) => !holds(input, results));
  return { input, results, warnings: broken.map(([range]) => `outside the range of the equations: ${range}`) };
}

function describeProblem({ path, message }: Problem): string {
  const name = path.map((step, index) => (typeof step === 'number' ? `[${step}]` : index > 0 ? `.${step}` : step)).join('');
  return `${name || 'the input'} ${message.replace(/\{(\w+)\}/g, '$1')}`;
}

const tables = new WeakMap<object, Table>();

export function calculation<F extends Fields, O extends Outputs>(table: Table<F, O>): Calculation<F, O> {
  const general = table as unknown as Table;
  const calculate = (given: Given<F> | object = {}): ReturnType<Calculation<F, O>> => {
    const outcome = evaluate(general, given);
    if ('problems' in outcome) throw new RangeError(outcome.problems.map(describeProblem).join('; '));
    return { ...(outcome.results as Results<O>), warnings: outcome.warnings };
  };
  tables.set(calculate, general);
  return calculate;
}

export const tableOf = (calculate: object): Table => tables.get(calculate)!;
