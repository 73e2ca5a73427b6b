// Black-body radiation against the wavenumber (1/cm).

/** hc/k (cm K) */
const SECOND_RADIATION_CONSTANT = 1.438777;

/** The share of sigma T^4 that lies above a wavenumber, by the series of Chang and Rhee (1984) or, where that is slow, of Wiebelt. */
export function shareAbove(wavenumber: number, temperature: number): number {
  const x = (SECOND_RADIATION_CONSTANT * wavenumber) / temperature;
  const scale = 15 / Math.PI ** 4;
  if (x > 700) return 0;
  if (x < 1) return 1 - scale * x ** 3 * (1 / 3 - x / 8 + x ** 2 / 60 - x ** 4 / 5040 + x ** 6 / 272160 - x ** 8 / 13305600);
  let total = 0;
  for (let n = 1; (n - 1) * x < 25; n++) total += (Math.exp(-n * x) / n) * (x ** 3 + (3 * x ** 2) / n + (6 * x) / n ** 2 + 6 / n ** 3);
  return scale * total;
}

export const shareBetween = (from: number, to: number, temperature: number): number =>
  shareAbove(from, temperature) - shareAbove(to, temperature);

/** The share of sigma (T^4 - Tr^4) that a part of the spectrum has, given its share of black radiation at each temperature. */
export function excessShare(shareAt: (temperature: number) => number, temperature: number, reference: number): number {
  const own = Math.abs(temperature - reference) < 0.01 ? reference + 0.01 : temperature;
  return (shareAt(own) * own ** 4 - shareAt(reference) * reference ** 4) / (own ** 4 - reference ** 4);
}
