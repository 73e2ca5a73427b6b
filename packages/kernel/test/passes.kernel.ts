// Small bodies on an array, a second array, a count and a real, which show what a pass or a target makes of them.
import { accumulator, flags, integers, lanes, loop, reals, variable, when } from '../src/index.ts';

const onArrays = (body) => (source, target, count, x) =>
  body({ from: reals('f64', source), to: reals('f64', target), list: integers(source), bytes: flags(source), count, x });

const bodies = (table) => Object.fromEntries(Object.entries(table).map(([name, body]) => [name, onArrays(body)]));

const chain = (value) => Array.from({ length: 25 }).reduce((result) => result * result, value);
const grown = (value) => Array.from({ length: 100 }).reduce((result) => Math.abs(result * 1.01), value);

export const BODIES = bodies({
  unused: ({ from, x }) => [Math.sqrt(from.get(0)), x + 1][1],
  invariant: ({ from, to, count, x }) => loop(0, count, (j) => lanes(0, count, (i) => to.set(i + 7 * j, Math.sqrt(x) / j + from.get(0)))),
  guardedRemainder: ({ to, count }) => loop(0, count, (i) => when(count > 3, () => to.set(i, 7 % count))),
  carried: ({ to, count, x }) => {
    const value = variable(x);
    loop(0, count, (i) => to.set(i, Math.sqrt(value.get())) ?? value.set(i));
  },
  negated: ({ from, x }) => -x + from.get(0),
  twoFlags: ({ bytes, x }) => (bytes.has(0, 1) && bytes.has(0, 4) ? x : 0),
  columns: ({ to, list, count }) => lanes(0, count, (i) => to.set(i, Math.sqrt(to.get(list.get(i) + 1)) + to.get(list.get(i)))),
  columnsAroundStore: ({ from, to, list, count }) =>
    lanes(0, count, (i) => [1, 0].forEach((column) => to.set(i, from.get(list.get(i) + column)))),
  chains: ({ from, to, count }) => lanes(0, count, (i) => to.set(i, chain(from.get(i)) - chain(from.get(i + 1)))),
  longChain: ({ from, to, count }) => lanes(0, count, (i) => to.set(i, grown(from.get(i)) * from.get(i))),
  longRecurrence: ({ to, count }) => lanes(0, count, (i) => to.set(i + 8, grown(to.get(i)) + to.get(i))),
  chainsAroundStore: ({ from, to, count }) => lanes(0, count, (i) => [0, 1].forEach((step) => to.set(i, chain(from.get(i + step))))),
});

/** Whether a loop may go 256 bits at a time, and the loop. */
export const WIDENING = Object.entries({
  'a stencil': [true, ({ from, to, count }) => lanes(0, count, (i) => to.set(i, from.get(i) + from.get(i + 1)))],
  'one scatter': [true, ({ to, list, count, x }) => lanes(0, count, (i) => to.add(list.get(i) & 3, x * i))],
  'two scatters': [false, ({ to, list, count, x }) => lanes(0, count, (i) => [x, i].forEach((term) => to.add(list.get(i) & 3, term / 3)))],
  'a masked scatter': [false, ({ to, list, count, x }) => lanes(0, count, (i) => when(i > x, () => to.add(list.get(i) & 3, x)))],
  'a recurrence over two elements': [false, ({ to, count, x }) => lanes(0, count, (i) => to.set(i + 2, to.get(i) + x))],
  'a recurrence over four elements': [true, ({ to, count, x }) => lanes(0, count, (i) => to.set(i + 4, to.get(i) + x))],
  'two terms of one sum': [true, ({ count, x }) => summed((total) => lanes(0, count, (i) => [x / 7, i / 3].forEach(total.add)))],
  'a sum in an inner loop': [false, ({ count, x }) => summed((total) => lanes(0, count, (i) => loop(1, 4, (j) => total.add(x / (i + j)))))],
}).map(([name, [isWide, body]]) => [name, isWide, onArrays(body)]);

function summed(work) {
  const total = accumulator('sum');
  work(total);
  return total.result();
}

/** Keeps so many reals and integers alive through loops and branches that they overflow the registers, and pages of stack. */
export const crowded = onArrays(({ from, to, list, count, x }) => {
  const values = Array.from({ length: 300 }, (_, index) => variable(x + index));
  const counters = Array.from({ length: 24 }, (_, index) => variable(count + index, 'integer'));
  const rotate = (variables) =>
    variables.map((each) => each.get()).forEach((value, index) => variables[(index + 1) % variables.length].set(value + index));
  loop(0, count, (j) => {
    when(j % 3 !== 1, () => rotate(values));
    lanes(0, j, (i) => to.add(i, values[7].get() * from.get(counters[5].get() & 7) + (list.get(i) & 15)));
    when(j > 1, () => rotate(counters));
  });
  return [...values, ...counters].reduce((total, each, index) => total + each.get() / (index + 1), 0);
});
