import { type Scale, spell } from '../messages.ts';

/** From blue through green and yellow to red, which fire engineers are used to, with an even rise and fall of lightness. */
const STOPS = [
  [48, 42, 134],
  [44, 112, 214],
  [40, 184, 214],
  [92, 214, 128],
  [214, 226, 66],
  [252, 170, 44],
  [226, 78, 28],
  [142, 16, 22],
];

export const INK = '#24303c';
export const FONT = "12px system-ui, 'Segoe UI', sans-serif";

/** Red, green and blue from 0 to 255, for a share of the scale. */
export function colourAt(share: number, isReversed = false): number[] {
  const place = Math.min(Math.max(isReversed ? 1 - share : share, 0), 1) * (STOPS.length - 1);
  const stop = Math.min(Math.floor(place), STOPS.length - 2);
  return STOPS[stop].map((part, channel) => Math.round(part + (place - stop) * (STOPS[stop + 1][channel] - part)));
}

/** Round values within a range. */
export function ticksIn([least, most]: readonly number[], count: number): number[] {
  if (!(most > least)) return [least];
  const power = 10 ** Math.floor(Math.log10((most - least) / count));
  const step = power * [1, 2, 5, 10].find((factor) => (most - least) / (factor * power) <= count * (1 + 1e-9))!;
  const first = Math.ceil(least / step - 1e-9);
  return Array.from({ length: Math.floor(most / step + 1e-9) - first + 1 }, (_, tick) => (first + tick) * step);
}

export const BAR_HEIGHT = 50;

/** A bar with its label above and its values below, from the context's origin. */
export function drawBar(context: CanvasRenderingContext2D, { label, range, isReversed }: Scale, width: number): void {
  for (let x = 0; x < width; x++) {
    context.fillStyle = `rgb(${colourAt(x / (width - 1), isReversed).join()})`;
    context.fillRect(x, 17, 1.5, 13);
  }
  Object.assign(context, { fillStyle: INK, font: FONT, textBaseline: 'top', textAlign: 'left' }).fillText(label, 0, 1, width);
  context.textAlign = 'center';
  for (const tick of ticksIn(range, 6)) {
    const x = (width * (tick - range[0])) / (range[1] - range[0] || 1);
    context.fillRect(x - 0.5, 30, 1, 4);
    context.fillText(spell(tick), x, 36);
  }
}

/** Gives a canvas a size in the page's pixels, with twice as many of its own, and returns its context. */
export function prepare(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  Object.assign(canvas, { width: 2 * width, height: 2 * height }).style.width = `${width}px`;
  const context = canvas.getContext('2d')!;
  context.scale(2, 2);
  return context;
}
