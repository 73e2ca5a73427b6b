// Bodies for the tests of signatures, of the cache and of errors.
import { flags, integers, lanes, loop, offsetAddress, reals, variable, when } from '../src/index.ts';

export const nested = ({ box: { corners, scale }, isNegated, table }) => {
  const value = scale * (corners[1].x - corners[0].x) + reals('f64', offsetAddress(table, 'f64', corners[1].row)).get(0);
  return isNegated ? -value : value;
};

export const scaledBy = (factor) => (given) => factor * given.x + given.y;

export const withUnusedValue = ({ x, y }) => {
  Math.sqrt(x + 17);
  return 3 * x + y;
};

const input = (given) => reals('f64', given.array);
const fill = (given) => (index) => input(given).set(index, given.x);

/** Each differs from some other in one thing only. */
export const NEAR_TWINS = [
  ({ x, y }) => x - y,
  ({ x, y }) => y - x,
  ({ x, y }) => x / y,
  ({ x }) => x + 1,
  ({ x }) => x + (1 + Number.EPSILON),
  ({ x }) => x + Infinity,
  ({ x }) => x + NaN,
  (given) => input(given).get(1),
  (given) => input(given).get(2),
  (given) => reals('f32', given.array).get(2),
  (given) => integers(given.array).get(2),
  (given) => input(given).get(2 * given.count),
  (given) => input(given).get(3 * given.count),
  (given) => (flags(given.array).has(0, 1) ? 1 : 2),
  (given) => (flags(given.array).has(0, 2) ? 1 : 2),
  (given) => loop(0, given.count, fill(given)),
  (given) => loop(0, given.count, fill(given), 2),
  (given) => lanes(0, given.count, fill(given)),
  (given) => when(given.count > 0, () => [0, 1].forEach(fill(given))),
  (given) => {
    when(given.count > 0, () => fill(given)(0));
    fill(given)(1);
  },
];

/** Bodies that the tracer must refuse, by a part of its message. */
export const MISTAKES = {
  'branches on a run-time value': ({ x }) => {
    if (x > 0) return 1;
    return 0;
  },
  'met plain JavaScript': ({ x }) => Math.sin(x),
  'is not an integer': (given) => input(given).get(given.x),
  'which is not a number': ({ x, missing }) => x * missing,
  'truth value as a number': ({ x, y }) => x * (x < y),
  'number as a truth value': ({ x, y }) => (x ? x : y),
  'lanes inside lanes': (given) => lanes(0, 4, () => lanes(0, 4, fill(given))),
  'differ between lanes': (given) => lanes(0, 4, (index) => loop(0, index, fill(given))),
  'store to one element': (given) => lanes(0, 4, (index) => input(given).set(0, index)),
  'stores integers lane by lane': ({ array }) => lanes(0, 4, (index) => integers(array).set(index, 1)),
  'is set lane by lane': () => {
    const last = variable(0);
    lanes(0, 4, (index) => last.set(index));
  },
  'left the block': (given) => {
    let last;
    loop(0, given.count, (index) => (last = input(given).get(index)));
    return last;
  },
};
