// CHID_scaling.svg: efficiency against ranks, and where each rank's time goes in the largest run.
import { oneLine } from '@firemesh/results';
import type { Scaling, Trial } from './measure.ts';

/** Pixels: the plotting area of a panel, and the room round it. */
const WIDTH = 340;
const HEIGHT = 240;
const LEFT = 64;
const TOP = 64;
const BOTTOM = 100;
const GAP = 84;
const COLOURS = { strong: '#0072b2', weak: '#d55e00', compute: '#009e73', exchange: '#e69f00', waiting: '#999999' };
const SHARES = ['compute', 'exchange', 'waiting'] as const;
const DASHED = 'stroke-dasharray="5 4"';

const escape = (text: string): string =>
  oneLine(text)
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\ufffe\uffff]/g, ' ');
const pixels = (value: number): string => value.toFixed(1);

const label = (x: number, y: number, text: string, anchor = 'middle', more = ''): string =>
  `<text x="${pixels(x)}" y="${pixels(y)}" text-anchor="${anchor}" ${more}>${escape(text)}</text>`;

const bar = (x: number, y: number, width: number, height: number, colour: string): string =>
  `<rect x="${pixels(x)}" y="${pixels(y)}" width="${pixels(width)}" height="${pixels(height)}" fill="${colour}"/>`;

const line = (points: readonly (readonly number[])[], colour: string, more = ''): string =>
  `<polyline points="${points.map((point) => point.map(pixels).join(',')).join(' ')}" fill="none" stroke="${colour}" ${more}/>`;

/** Draws a panel's grid from 0 to a round number above `most`, and gives the height of a value. */
function frame(title: string, names: readonly [string, string], most: number): { marks: string[]; y: (value: number) => number } {
  const power = 10 ** Math.floor(Math.log10(most / 6));
  const step = power * [1, 2, 5, 10].find((factor) => 6 * factor * power >= most)!;
  const steps = Math.ceil(most / step - 1e-9);
  const y = (value: number): number => HEIGHT * (1 - value / (steps * step));
  const grid = Array.from({ length: steps + 1 }, (_, index) => index * step).flatMap((value) => [
    line(
      [
        [0, y(value)],
        [WIDTH, y(value)],
      ],
      '#dddddd',
    ),
    label(-8, y(value) + 4, `${Number(value.toPrecision(3))}`, 'end'),
  ]);
  const captions = [label(WIDTH / 2, -14, title), label(WIDTH / 2, HEIGHT + 36, names[0])];
  return { y, marks: [...grid, ...captions, label(-HEIGHT / 2, -44, names[1], 'middle', 'transform="rotate(-90)"')] };
}

/** The fastest trial for each number of ranks of one thread. */
function fastest(trials: readonly Trial[], scaling: Scaling): Trial[] {
  const slowestFirst = trials
    .filter((trial) => trial.scaling === scaling && trial.proposal.threads === 1)
    .sort((a, b) => b.measurement.seconds - a.measurement.seconds);
  return [...new Map(slowestFirst.map((trial) => [trial.proposal.ranks, trial])).values()].sort(
    (a, b) => a.proposal.ranks - b.proposal.ranks,
  );
}

function efficiencyPanel(trials: readonly Trial[]): string[] {
  const counts = [...new Set(trials.map(({ proposal }) => proposal.ranks))];
  const x = (ranks: number): number => 20 + ((WIDTH - 40) * Math.log2(ranks)) / Math.max(1, Math.log2(Math.max(...counts)));
  const most = 100 * Math.max(...trials.flatMap(({ efficiency }) => [efficiency.measured, efficiency.predicted]));
  const { marks, y } = frame('Efficiency of the fastest split', ['Ranks', 'Efficiency (%)'], most);
  const curves = (['strong', 'weak'] as const).flatMap((scaling, row) =>
    (['measured', 'predicted'] as const).flatMap((kind, column) => {
      const points = fastest(trials, scaling).map(({ proposal, efficiency }) => [x(proposal.ranks), y(100 * efficiency[kind])]);
      const style = `stroke-width="2" ${column ? DASHED : ''}`;
      const left = (column * WIDTH) / 2;
      const level = HEIGHT + 58 + 18 * row;
      return points.length === 0
        ? []
        : [
            line(points, COLOURS[scaling], style),
            ...(column ? [] : points.map(([across, down]) => bar(across - 3, down - 3, 6, 6, COLOURS[scaling]))),
            line(
              [
                [left, level],
                [left + 24, level],
              ],
              COLOURS[scaling],
              style,
            ),
            label(left + 30, level + 4, `${scaling}, ${kind}`, 'start'),
          ];
    }),
  );
  return [...marks, ...counts.map((ranks) => label(x(ranks), HEIGHT + 16, `${ranks}`)), ...curves];
}

function rankPanel({ proposal: { name }, measurement: { seconds, ranks } }: Trial): string[] {
  const { marks, y } = frame(`Time of each rank: ${name}`, ['Rank', 'ms per step'], 1000 * seconds);
  const pitch = WIDTH / ranks.length;
  const bars = ranks.flatMap((times, rank) => {
    let top = 0;
    return [
      ...SHARES.map((share) =>
        bar((rank + 0.15) * pitch, y((top += 1000 * times[share])), 0.7 * pitch, HEIGHT - y(1000 * times[share]), COLOURS[share]),
      ),
      ...(rank % Math.ceil(ranks.length / 16) ? [] : [label((rank + 0.5) * pitch, HEIGHT + 16, `${rank}`)]),
    ];
  });
  const legend = SHARES.flatMap((share, column) => [
    bar((column * WIDTH) / 3, HEIGHT + 52, 12, 12, COLOURS[share]),
    label((column * WIDTH) / 3 + 18, HEIGHT + 62, share, 'start'),
  ]);
  return [...marks, ...bars, ...legend];
}

export function plotScaling(chid: string, trials: readonly Trial[]): string {
  const width = LEFT + 2 * WIDTH + GAP + 20;
  const height = TOP + HEIGHT + BOTTOM;
  const panels = [efficiencyPanel(trials), rankPanel(fastest(trials, 'strong').at(-1)!)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="12">`,
    bar(0, 0, width, height, 'white'),
    label(width / 2, 24, `Scaling of ${chid}`, 'middle', 'font-size="16"'),
    ...panels.flatMap((marks, panel) => [`<g transform="translate(${LEFT + panel * (WIDTH + GAP)} ${TOP})">`, ...marks, '</g>']),
    '</svg>\n',
  ].join('\n');
}
