// Runs a program that is plain data as kernel code, so that tests can generate kernels.
import { clamp, flags, integers, lanes, loop, reals, accumulator, repeat, toInteger, variable, when } from '../src/index.ts';

export const USUAL_BYTE = 3;

export const UNARY = {
  negate: (x) => -x,
  abs: (x) => Math.abs(x),
  floor: (x) => Math.floor(x),
  sqrt: (x) => Math.sqrt(Math.abs(x)),
  exp: (x) => Math.exp(clamp(x, -3.5, 3.5)),
  log: (x) => Math.log(0.5 + Math.abs(x)),
  quarter: (x) => x / 4,
};

export const BINARY = {
  add: (x, y) => x + y,
  subtract: (x, y) => x - y,
  multiply: (x, y) => x * y,
  divide: (x, y) => x / (0.5 + Math.abs(y)),
  min: (x, y) => Math.min(x, y),
  max: (x, y) => Math.max(x, y),
};

export const COMPARISONS = { less: (x, y) => x < y, atLeast: (x, y) => x >= y, equal: (x, y) => x === y, unequal: (x, y) => x !== y };

export const LEAVES = {
  parameter: ({ real }) => real,
  index: ({ index }) => 0.25 * index,
  pass: ({ pass }) => 0.5 * pass,
  contiguous: ({ input, index }) => input.get(index),
  neighbour: ({ input, index }) => input.get(index + 1),
  broadcast: ({ input, pass }) => input.get(pass),
  strided: ({ input, index }) => input.get(2 * index),
  nextInTable: ({ input, list, index }) => input.get(list.get(index) + 1),
  listed: ({ list, index }) => 0.5 * list.get(index),
  mixed: ({ list, index, integer }) => 0.5 * ((((list.get(index) * (integer - 2)) >> integer) & 29) % (integer + 2)),
  chosen: ({ input, integer, pass }) => input.get(integer === 1 || !(pass <= integer) ? integer >> 1 : Math.min(pass, 1)),
  gathered: ({ input, list, index }) => input.get(list.get(index)),
  stored: ({ output, index }) => output.get(index),
  first: ({ variables }) => variables[0].get(),
  second: ({ variables }) => variables[1].get(),
};

const EXPRESSIONS = {
  constant: (_, value) => value,
  leaf: (scope, name) => LEAVES[name](scope),
  unary: (scope, name, x) => UNARY[name](evaluate(scope, x)),
  binary: (scope, name, x, y) => BINARY[name](evaluate(scope, x), evaluate(scope, y)),
  select: (scope, test, x, y) => (evaluate(scope, test) ? evaluate(scope, x) : evaluate(scope, y)),
  table: (scope, x) => scope.input.get(toInteger(clamp(evaluate(scope, x), 0, 7))),
  compare: (scope, name, x, y) => COMPARISONS[name](evaluate(scope, x), evaluate(scope, y)),
  flag: ({ bytes, index }, bits) => bytes.has(index, bits),
  gatheredFlag: ({ bytes, list, index }, bits) => bytes.has(list.get(index), bits),
  everyThird: ({ index }) => index % 3 === 0,
  inAllLanes: ({ integer, pass }) => pass < integer,
  not: (scope, test) => !evaluate(scope, test),
  and: (scope, first, second) => evaluate(scope, first) && evaluate(scope, second),
  or: (scope, first, second) => evaluate(scope, first) || evaluate(scope, second),
};

const evaluate = (scope, [kind, ...parts]) => EXPRESSIONS[kind](scope, ...parts);

/** Keeps what is fed back from growing without bound. */
const bounded = (scope, x) => clamp(evaluate(scope, x), -99.5, 99.5);

/** Lanes add up their terms in another order than a plain loop does, so the terms of sums are such that no addition rounds. */
const summand = (scope, x) => (scope.isRaw ? evaluate(scope, x) : Math.floor(8 * bounded(scope, x)) / 8);

const STATEMENTS = {
  store: (scope, x) => scope.output.set(scope.index, scope.isRaw ? evaluate(scope, x) : bounded(scope, x)),
  add: (scope, x) => scope.output.add(scope.index, summand(scope, x)),
  scatter: (scope, x) => scope.bins.add(scope.list.get(scope.index), summand(scope, x)),
  intoOne: (scope, x) => scope.bins.add(scope.pass, summand(scope, x)),
  spread: (scope, x) => scope.spread.set(2 * scope.index, bounded(scope, x)),
  assign: (scope, which, x) => scope.variables[which].set(bounded(scope, x)),
  sum: (scope, x) => scope.total.add(summand(scope, x)),
  maximum: (scope, x) => scope.largest.add(evaluate(scope, x)),
  when: (scope, test, body) => when(evaluate(scope, test), () => perform(scope, body)),
  loop: (scope, body) => loop(0, scope.integer, (pass) => perform({ ...scope, pass }, body)),
  countDown: (scope, body) => loop(2, 0, (pass) => perform({ ...scope, pass }, body), -1),
  repeat(scope, x, body) {
    const left = variable(clamp(evaluate(scope, x), -0.5, 2.5));
    const step = () => {
      perform(scope, body);
      left.set(left.get() - 1);
    };
    repeat(() => left.get() > 0, step);
  },
};

function perform(scope, statements) {
  for (const [kind, ...parts] of statements) STATEMENTS[kind](scope, ...parts);
}

/**
 * The body of a kernel that runs the statements for each index. It returns the sum, and leaves the maximum in `extreme`. A raw one adds
 * and stores values as they come, so that its results show the order of its additions.
 */
export const bodyOf =
  (statements, element, isRaw = false) =>
  (given) => {
    const shared = {
      isRaw,
      spread: reals(element, given.spread),
      real: given.real,
      integer: given.integer,
      pass: 0,
      input: reals(element, given.input),
      output: reals(element, given.output),
      bins: reals(element, given.bins),
      list: integers(given.list),
      bytes: flags(given.bytes, USUAL_BYTE),
      total: accumulator('sum'),
      largest: accumulator('maximum'),
    };
    lanes(given.first, given.end, (index) => {
      const variables = [variable(0.5), variable(shared.input.get(index))];
      perform({ ...shared, index, variables }, statements);
      reals(element, given.carried).set(index, variables[0].get() - variables[1].get());
    });
    const extreme = reals('f64', given.extreme);
    extreme.set(0, Math.max(extreme.get(0), shared.largest.result()));
    return shared.total.result();
  };
