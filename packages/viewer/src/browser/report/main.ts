// Draws the figures of a report from the data that it holds.
import { type Chart, NEVER, NO_VALUE, type Picture, spell, TOP_LEVEL } from '../../messages.ts';
import { drawChart } from '../chart.ts';
import { BAR_HEIGHT, colourAt, drawBar, FONT, INK, prepare, ticksIn } from '../colours.ts';

const MARGIN = { left: 44, right: 22, top: 8, bottom: 34 };
const TALLEST = 340;

function drawPicture(parent: HTMLElement, { axes, edges, levels, solids, scale }: Picture): void {
  const spans = edges.map((along) => along.at(-1)! - along[0]);
  const zoom = Math.min((parent.clientWidth - MARGIN.left - MARGIN.right) / spans[0], TALLEST / spans[1]);
  const [width, height] = spans.map((span) => zoom * span);
  const canvas = parent.appendChild(document.createElement('canvas'));
  const context = prepare(canvas, parent.clientWidth, Math.ceil(height) + MARGIN.top + MARGIN.bottom + BAR_HEIGHT);
  const snap = (pixels: number): number => Math.round(2 * pixels) / 2;
  const [across, down] = [
    (at: number) => snap(MARGIN.left + zoom * (at - edges[0][0])),
    (at: number) => snap(MARGIN.top + height - zoom * (at - edges[1][0])),
  ];
  const fill = ([left, right, bottom, top]: readonly number[], least = 0): void =>
    context.fillRect(
      across(left) - least / 2,
      down(top) - least / 2,
      across(right) - across(left) + least,
      down(bottom) - down(top) + least,
    );
  [...atob(levels)].forEach((character, cell) => {
    const [level, i, j] = [character.charCodeAt(0), cell % (edges[0].length - 1), Math.floor(cell / (edges[0].length - 1))];
    context.fillStyle = level === NEVER ? '#e9edf1' : `rgb(${colourAt(level / TOP_LEVEL, scale.isReversed).join()})`;
    if (level !== NO_VALUE) fill([edges[0][i], edges[0][i + 1], edges[1][j], edges[1][j + 1]]);
  });
  context.save();
  context.rect(MARGIN.left - 1, MARGIN.top - 1, width + 2, height + 2);
  context.clip();
  context.fillStyle = '#3a4149';
  for (const solid of solids) fill(solid, 2);
  context.restore();
  Object.assign(context, { fillStyle: INK, font: FONT, textAlign: 'center', textBaseline: 'top' });
  for (const tick of ticksIn([edges[0][0], edges[0].at(-1)!], width / 50))
    context.fillText(spell(tick), across(tick), MARGIN.top + height + 4);
  context.fillText(`${axes[0]} (m)`, MARGIN.left + width / 2, MARGIN.top + height + 17);
  Object.assign(context, { textAlign: 'right', textBaseline: 'middle' });
  for (const tick of ticksIn([edges[1][0], edges[1].at(-1)!], Math.max(height / 40, 1)))
    context.fillText(spell(tick), MARGIN.left - 5, down(tick));
  context.fillText(axes[1], 10, MARGIN.top + height / 2);
  context.translate(MARGIN.left, MARGIN.top + height + MARGIN.bottom);
  drawBar(context, scale, Math.min(parent.clientWidth - MARGIN.left - MARGIN.right, 300));
}

const figures: (Chart | Picture)[] = JSON.parse(document.getElementById('figures')!.textContent!);
for (const parent of document.querySelectorAll<HTMLElement>('[data-figure]')) {
  const figure = figures[Number(parent.dataset.figure)];
  if (figure.kind === 'picture') drawPicture(parent, figure);
  else drawChart(parent, figure.curves, 230, { legend: { live: false }, cursor: { show: false } });
}
