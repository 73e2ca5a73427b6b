import { clamp, flags, integers, lanes, loop, reals, accumulator, toInteger, variable, when } from '../src/index.ts';

/** Each sample reads `input` and writes `output`, both of `count` elements, and may use a list of indices and a byte per element. */
export const SAMPLES = {
  stencil: ({ input, output, count }) =>
    lanes(1, count - 1, (i) => {
      const slope = (input.get(i + 1) - input.get(i - 1)) / 2;
      output.set(i, slope > 0 && !(input.get(i) < -0.5) ? Math.min(slope, Math.abs(input.get(i))) : -Math.sqrt(1 + slope * slope) / 3 + i);
    }),
  elementary: ({ input, output, count }) =>
    lanes(0, count, (i) => {
      const x = input.get(i);
      output.set(i, Math.exp(3 * x) + Math.log(2 + x) + (1.5 + x) ** 0.8 + x ** 3 + Math.cbrt(x) + (2 + x) ** -1.25);
    }),
  gatherAndScatter: ({ input, output, list, count }) => lanes(0, count, (i) => output.add(list.get(i), input.get(list.get(count - 1 - i)))),
  table: ({ input, output, count }) =>
    lanes(0, count, (i) => {
      output.set(i, input.get(toInteger(clamp(4 * input.get(i) + 2, 0, count - 1))));
    }),
  flagged: ({ input, output, list, bytes, count }) =>
    lanes(0, count, (i) => {
      when(bytes.has(i, 2) || bytes.has(list.get(i), 129), () => {
        when(input.get(i) > -0.5, () => output.set(i, bytes.has(0, 1) ? input.get(i) : 7));
      });
    }),
  carried: ({ input, output, count }) =>
    lanes(0, count, (i) => {
      const value = variable(input.get(i));
      loop(3, 0, (pass) => when(value.get() < 0.5, () => value.set(value.get() * 0.5 + pass)), -1);
      output.set(i, value.get());
    }),
  recurrence: ({ input, output, count }) =>
    loop(1, count, (i) => {
      when(i % 3 !== 0, () => output.set(i, 0.5 * output.get(i - 1) + input.get(Math.min(i + 2, count - 1))));
    }),
  intoOneElement: ({ input, output, count }) => lanes(0, count, (i) => output.add(0, input.get(i))),
};

export const sampleBody =
  (sample, element) =>
  ({ input, output, list, bytes, count }) =>
    sample({ input: reals(element, input), output: reals(element, output), list: integers(list), bytes: flags(bytes), count });

export const totalAndLargest = ({ input, largest, count }) => {
  const total = accumulator('sum');
  const maximum = accumulator('maximum');
  lanes(0, count, (i) => {
    const value = reals('f32', input).get(i);
    total.add(value);
    when(value < 1e6, () => maximum.add(value));
  });
  reals('f64', largest).set(0, maximum.result());
  return total.result();
};

export const FUNCTIONS = { exp: (x) => Math.exp(x), log: (x) => Math.log(x), cbrt: (x) => Math.cbrt(x) };

export const repeated = (x, y) => (x * y + 1) * (y * x + 1) + 0 * Math.sqrt(x);
