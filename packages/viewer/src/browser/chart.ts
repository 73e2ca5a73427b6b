import Plot from 'uplot';
import { type Curve, spell } from '../messages.ts';
import { FONT, INK } from './colours.ts';

const STROKES = ['#d1491b', '#1f6fb5', '#2e9460', '#8a56b8', '#c79a12', '#179aa6', '#b8467e', '#5b6773'];
/** Of the runs after the first: the lengths of strokes and gaps. */
const DASHES = [
  [7, 5],
  [2, 4],
  [12, 4, 2, 4],
  [16, 8],
];

/** Curves that may each have times of their own. uPlot sets names as text. */
export function drawChart(parent: HTMLElement, curves: readonly Curve[], height: number, options: Partial<Plot.Options> = {}): Plot {
  const axis = { stroke: INK, font: FONT, labelFont: FONT, grid: { stroke: '#e6eaee', width: 1 }, ticks: { show: false } };
  const values = (_: Plot, ticks: number[]): string[] => ticks.map((tick) => spell(tick));
  const series = curves.map(({ name, run, group }, index) => ({
    ...{
      label: name,
      stroke: STROKES[(group ?? index) % STROKES.length],
      width: 1.6,
      dash: run ? DASHES[(run - 1) % DASHES.length] : undefined,
    },
    ...{ spanGaps: true, points: { show: false }, value: (_: Plot, value: number | null) => spell(value ?? NaN) },
  }));
  const data = curves.length ? Plot.join(curves.map(({ times, values }) => [[...times], [...values]])) : ([[]] as Plot.AlignedData);
  const axes = [
    { ...axis, values, label: 'Time (s)', size: 24, labelSize: 16 },
    { ...axis, values, label: curves[0]?.unit.replace(/^C$/, '°C') ?? '', size: 52, labelSize: 16, space: 24 },
  ];
  const time = { label: 's', value: (_: Plot, value: number | null) => spell(value ?? NaN) };
  return new Plot(
    { width: parent.clientWidth, height, scales: { x: { time: false } }, axes, series: [time, ...series], ...options },
    data,
    parent,
  );
}
