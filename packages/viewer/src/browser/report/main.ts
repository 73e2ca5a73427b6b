// Draws the figures of a report from the data that it holds.
import { type Chart, NEVER, NO_VALUE, type Picture, spellPlace, TOP_LEVEL, UNDECIDED } from '../../messages.ts';
import { drawChart } from '../chart.ts';
import { BAR_HEIGHT, colourAt, drawBar, FONT, INK, prepare, ticksIn } from '../colours.ts';

const MARGIN = { left: 44, right: 22, top: 8, bottom: 34 };
const TALLEST = 340;
const FILLS: Readonly<Record<number, string>> = { [NEVER]: '#e9edf1', [UNDECIDED]: '#d9b3e6' };
/** Pixels for each character of a tick. */
const DIGIT_WIDTH = 8;

function drawPicture(parent: HTMLElement, { axes, edges, levels, solids, scale }: Picture): void {
  const ends = edges.map((along) => [along[0], along.at(-1)!]);
  const widest = Math.max(...ticksIn(ends[1], 8).map((tick) => spellPlace(tick).length));
  const indent = Math.max(MARGIN.left, DIGIT_WIDTH * widest + 16);
  const spans = edges.map((along) => along.at(-1)! - along[0]);
  const zoom = Math.min((parent.clientWidth - indent - MARGIN.right) / spans[0], TALLEST / spans[1]);
  const [width, height] = spans.map((span) => zoom * span);
  const canvas = parent.appendChild(document.createElement('canvas'));
  const context = prepare(canvas, parent.clientWidth, Math.ceil(height) + MARGIN.top + MARGIN.bottom + BAR_HEIGHT);
  const snap = (pixels: number): number => Math.round(2 * pixels) / 2;
  const across = (at: number) => snap(indent + zoom * (at - edges[0][0]));
  const down = (at: number) => snap(MARGIN.top + height - zoom * (at - edges[1][0]));
  const fill = ([left, right, bottom, top]: readonly number[], least = 0): void =>
    context.fillRect(
      across(left) - least / 2,
      down(top) - least / 2,
      across(right) - across(left) + least,
      down(bottom) - down(top) + least,
    );
  [...atob(levels)].forEach((character, cell) => {
    const level = character.charCodeAt(0);
    const i = cell % (edges[0].length - 1);
    const j = Math.floor(cell / (edges[0].length - 1));
    context.fillStyle = FILLS[level] ?? `rgb(${colourAt(level / TOP_LEVEL, scale.isReversed).join()})`;
    if (level !== NO_VALUE) fill([edges[0][i], edges[0][i + 1], edges[1][j], edges[1][j + 1]]);
  });
  context.save();
  context.rect(indent - 1, MARGIN.top - 1, width + 2, height + 2);
  context.clip();
  context.fillStyle = '#3a4149';
  for (const solid of solids) fill(solid, 2);
  context.restore();
  Object.assign(context, { fillStyle: INK, font: FONT, textAlign: 'center', textBaseline: 'top' });
  const digits = Math.max(...ticksIn(ends[0], 6).map((tick) => spellPlace(tick).length));
  for (const tick of ticksIn(ends[0], Math.max(width / Math.max(50, DIGIT_WIDTH * (digits + 2)), 1)))
    context.fillText(spellPlace(tick), across(tick), MARGIN.top + height + 4);
  context.fillText(`${axes[0]} (m)`, indent + width / 2, MARGIN.top + height + 17);
  Object.assign(context, { textAlign: 'right', textBaseline: 'middle' });
  for (const tick of ticksIn(ends[1], Math.max(height / 40, 1))) context.fillText(spellPlace(tick), indent - 5, down(tick));
  context.fillText(axes[1], 10, MARGIN.top + height / 2);
  context.translate(indent, MARGIN.top + height + MARGIN.bottom);
  drawBar(context, scale, Math.min(parent.clientWidth - indent - MARGIN.right, 300));
}

const figures: (Chart | Picture)[] = JSON.parse(document.getElementById('figures')!.textContent!);
for (const parent of document.querySelectorAll<HTMLElement>('[data-figure]')) {
  const figure = figures[Number(parent.dataset.figure)];
  if (figure.kind === 'picture') drawPicture(parent, figure);
  else drawChart(parent, figure.curves, 230, { legend: { live: false }, cursor: { show: false } });
}
