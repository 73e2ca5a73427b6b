// The words and plots round the picture.
import type Plot from 'uplot';
import { describeProgress, type Series } from '../../messages.ts';
import { drawChart } from '../chart.ts';
import { element, input, offer, showIf } from './controls.ts';
import type { Store } from './store.ts';

const PLOT_HEIGHT = 150;
const MOST_ALERTS = 6;

export function describeRun({ scene, state }: Store): void {
  const { state: how, time, loads, faults } = state!.progress;
  const cells = scene.meshes.reduce((sum, { lines }) => sum + lines.reduce((product, { length }) => product * (length - 1), 1), 0);
  const size = scene.rooms.length
    ? `Two-zone model of ${scene.rooms.length} room(s)`
    : `${cells.toLocaleString('en')} cells in ${scene.meshes.length} mesh(es)`;
  const isOne = (scene.rooms.length || scene.meshes.length) === 1;
  document.title = element('title').textContent = scene.title || scene.chid;
  element('facts').textContent = [size.replace(/\((e?s)\)/, isOne ? '' : '$1'), scene.program].filter(Boolean).join(' · ');
  element('status').textContent = describeProgress(state!.progress, scene);
  const alerts = [...state!.notices, ...faults];
  const shown =
    alerts.length > MOST_ALERTS ? [...alerts.slice(0, MOST_ALERTS), `${alerts.length - MOST_ALERTS} more are left out.`] : alerts;
  element('alerts').replaceChildren(...shown.map((textContent) => Object.assign(document.createElement('li'), { textContent })));
  showIf('alerts', alerts.length);
  showIf('grid', scene.rooms.length === 0);
  for (const id of ['progress', 'follow', 'loads']) showIf(id, how === 'running');
  element('progress').setAttribute('value', String(((time ?? 0) - scene.times[0]) / (scene.times[1] - scene.times[0]) || 0));
  const rows = loads.map((value, rank) => {
    const row = document.createElement('div');
    row.append(`Rank ${rank}`, Object.assign(document.createElement('meter'), { value }), `${Math.round(100 * value)} % busy`);
    return row;
  });
  element('loads').replaceChildren(...rows);
}

export function offerChoices({ state, tables, span }: Store): void {
  const { layers } = state!;
  for (const wanted of ['slice', 'boundary']) {
    const choices = layers.flatMap(({ kind, quantity, place, times }, index) =>
      kind === wanted && times.length ? [[index, kind === 'slice' ? `${quantity}, ${place || 'on the cut'}` : quantity] as const] : [],
    );
    const isFirst = offer(wanted, [[-1, 'None'], ...choices]);
    showIf(wanted, choices.length);
    if (!isFirst || wanted !== 'slice' || choices.length === 0) continue;
    input('slice').value = String(choices[0][0]);
    input('smoke').checked = false;
  }
  offer(
    'device',
    tables.devices.slice(1).map(({ name }, index) => [index + 1, name]),
  );
  for (const id of ['data', 'timeline', 'plots']) showIf(id, span[1] > span[0]);
}

export class Plots {
  readonly #store: Store;
  readonly #seek: (time: number) => void;
  #plots: Plot[] = [];

  constructor(store: Store, seek: (time: number) => void) {
    this.#store = store;
    this.#seek = seek;
  }

  renew(): void {
    const { heat, devices } = this.#store.tables;
    for (const plot of this.#plots) plot.destroy();
    element('readings').parentElement!.hidden = devices.length < 2;
    this.#plots = [this.#draw('heat', heat), this.#draw('readings', [devices[0], devices[Number(input('device').value)]].filter(Boolean))];
  }

  markTime(): void {
    for (const plot of this.#plots) plot.redraw(false);
  }

  #draw(id: string, [times, ...series]: readonly Series[]): Plot {
    const mark = (plot: Plot): void => {
      plot.ctx.fillStyle = '#24303c';
      plot.ctx.fillRect(plot.valToPos(Number(input('time').value), 'x', true), plot.bbox.top, devicePixelRatio, plot.bbox.height);
    };
    // Away from the cursor, the legend has the values of the moment that is shown.
    const tell = (plot: Plot): void => {
      if (!(plot.cursor.left! >= 0) && times?.values.length) plot.setLegend({ idx: plot.valToIdx(Number(input('time').value)) });
    };
    const curves = series.map((each, index) => ({ ...each, times: times.values as number[], group: index + Number(id === 'readings') }));
    const plot = drawChart(element(id), curves, PLOT_HEIGHT, {
      hooks: { draw: [mark, tell], setCursor: [tell] },
      cursor: { y: false, drag: { x: false } },
    });
    plot.over.addEventListener('click', ({ offsetX }) => this.#seek(plot.posToVal(offsetX, 'x')));
    return plot;
  }
}
