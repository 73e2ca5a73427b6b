// Random numbers that depend on their arguments alone, so that no split of the work and no restart can change them.

function scramble(stream: number, counter: number): number {
  let bits = Math.imul(stream + 1, 0x9e3779b1) ^ counter;
  for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return bits;
}

/** A number from -1 to 1 for two integers. */
export const noise = (stream: number, counter: number): number => scramble(stream, counter) / 2 ** 31;

/** What keeps the uses of random numbers apart. */
export const STREAM = { meander: -2, eddies: -3, massFlux: -4, particles: -5, gusts: -6 } as const;

/** A stream of its own for each list of integers. */
export const streamOf = (...keys: number[]): number => keys.reduce(scramble);

/** Between 0 and 1, and never either. */
export const uniform = (stream: number, counter: number): number => ((scramble(stream, counter) >>> 0) + 0.5) / 2 ** 32;

/** With mean 0 and variance 1, by the method of Box and Muller. */
export const normal = (stream: number, counter: number): number =>
  Math.sqrt(-2 * Math.log(uniform(stream, 2 * counter))) * Math.cos(2 * Math.PI * uniform(stream, 2 * counter + 1));
