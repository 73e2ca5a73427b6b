// Brings the picture into line with the controls.
import { flatAxisOf } from '@firemesh/readers/patches';
import { rowAt } from '@firemesh/readers/scene';
import { isReversed, labelOf, type Scale, spell, widened } from '../../messages.ts';
import { BAR_HEIGHT, drawBar, FONT, INK, prepare } from '../colours.ts';
import { changesUntil, drawDevices, drawOutlines, drawSolids } from './building.ts';
import { canvas, element, input, showIf } from './controls.ts';
import { type Cut, drawLayers, drawParticles, drawVectors, Sheet } from './fields.ts';
import { Smoke } from './smoke.ts';
import type { Stage } from './stage.ts';
import type { Store } from './store.ts';

const BAR_WIDTH = 300;
const BAR_MARGIN = 28;

const isOn = (id: string): boolean => input(id).checked;

const spellTime = (time: number): string => `${time.toFixed(Math.abs(time) < 0.1 && time !== 0 ? 3 : 1)} s`;

function extremesOf(values: Iterable<number | null>): number[] {
  let least = Infinity;
  let most = -Infinity;
  for (const value of values) if (value !== null && Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  return least <= most ? [least, most] : [0, 1];
}

export class Painter {
  readonly #store: Store;
  readonly #stage: Stage;
  #scales: Scale[] = [];
  #time = 0;
  /** The times of the frames that are drawn, by what they show. Each output has its own. */
  readonly #frameTimes = new Map<string, number>();

  constructor(store: Store, stage: Stage) {
    this.#store = store;
    this.#stage = stage;
  }

  /** The time of what is drawn: of the slice if there is one, and the slider's only if there is no frame at all. */
  get time(): number {
    return [...this.#frameTimes.values()][0] ?? this.#time;
  }

  /** That time, and those of the frames that differ from it. */
  get moment(): string {
    const text = spellTime(this.time);
    const others = [...this.#frameTimes].flatMap(([what, time]) => (spellTime(time) === text ? [] : `${what} at ${spellTime(time)}`));
    return others.length ? `${text} (${others.join(', ')})` : text;
  }

  async paint(time: number): Promise<void> {
    const { scene, state, tables } = this.#store;
    const stage = this.#stage;
    const cut = this.#cut();
    [this.#scales, this.#time] = [[], time];
    this.#frameTimes.clear();
    for (const kind of ['slice', 'boundary']) await this.#paintSheet(kind, cut);
    await this.#paintSmoke();
    await Promise.all([this.#paintVectors(cut), this.#paintParticles()]);
    const rows = (tables.rooms[0]?.values ?? []) as number[];
    if (rows.length) this.#frameTimes.set('layers', rows[rowAt(rows, time)]);

    // Doors and detectors are as they were in the frame.
    const moment = `${state!.marks.scene} ${changesUntil(scene, this.time)}`;
    stage.keep('outlines', `${state!.marks.run} ${isOn('grid')}`, () => drawOutlines(scene, isOn('grid')));
    stage.keep('solids', isOn('solids') && moment, () => drawSolids(scene, this.time, stage));
    stage.keep('devices', isOn('devices') && moment, () => drawDevices(scene, this.time, stage, (id) => this.#reading(id)));
    const temperatures = tables.rooms.flatMap(({ name, values }) => (name.startsWith('ULT_') ? values : []));
    const scale = temperatures.length > 0 && this.#addScale({ quantity: 'Upper layer', unit: 'C' }, extremesOf(temperatures));
    stage.keep('layers', scale && JSON.stringify([time, scale, state!.marks.tables]), () =>
      drawLayers(scene, tables.rooms, time, scale as Scale, stage),
    );
    showIf('range', this.#scales.length);
    this.#drawBars(prepare(canvas('bars'), (BAR_WIDTH + 2 * BAR_MARGIN) * Math.max(this.#scales.length, 1), BAR_HEIGHT));
    canvas('bars').setAttribute(
      'aria-label',
      this.#scales.map(({ label, range }) => `${label} from ${range.map((end) => spell(end)).join(' to ')}`).join('; '),
    );
    stage.draw();
  }

  /** The picture with its title, time and colour bars. */
  async picture(): Promise<Blob> {
    const scene = canvas('scene');
    const copy = document.createElement('canvas');
    const context = prepare(copy, scene.clientWidth, scene.clientHeight);
    context.drawImage(scene, 0, 0, scene.clientWidth, scene.clientHeight);
    Object.assign(context, { fillStyle: INK, font: `600 ${FONT.replace('12', '15')}` }).fillText(
      `${element('title').textContent}, at ${this.moment}`,
      BAR_MARGIN,
      28,
    );
    context.translate(0, scene.clientHeight - BAR_HEIGHT - 8);
    this.#drawBars(context);
    return new Promise((resolve) => copy.toBlob((blob) => resolve(blob!)));
  }

  #drawBars(context: CanvasRenderingContext2D): void {
    this.#scales.forEach((scale, index) => {
      context.translate(index ? BAR_WIDTH + 2 * BAR_MARGIN : BAR_MARGIN, 0);
      drawBar(context, scale, BAR_WIDTH);
    });
  }

  #cut(): Cut {
    const axis = Number(input('axis').value);
    const at = Number(input('cut').value);
    const side = isOn('flip') ? 1 : -1;
    const [plane] = this.#stage.clipping;
    plane.normal.set(0, 0, 0).setComponent(axis, side);
    plane.constant = 1e-5 * this.#stage.size - side * at;
    element('cut-value').textContent = `${(at + this.#store.origin[axis]).toFixed(2)} m`;
    return { axis, at };
  }

  #reading(id: string): string {
    const [times, ...devices] = this.#store.tables.devices;
    const device = devices.find(({ name }) => name === id) ?? devices.find(({ name }) => name.startsWith(`${id}: `));
    return device ? `${spell(device.values[rowAt(times.values as number[], this.time)] ?? NaN)} ${device.unit}` : '';
  }

  /** The ends that the user has given are those of the first scale. */
  #addScale(label: { quantity: string; unit: string }, found: readonly number[]): Scale {
    const [least, most] = ['least', 'most'].map((id, end) =>
      this.#scales.length === 0 && input(id).value ? Number(input(id).value) : widened(found, label.unit)[end],
    );
    const range = [least, most > least ? most : least + Math.max(Math.abs(least) * 1e-3, 1e-6)];
    return this.#scales[this.#scales.push({ label: labelOf(label), range, isReversed: isReversed(label.quantity) }) - 1];
  }

  async #paintSheet(kind: string, cut: Cut): Promise<void> {
    const store = this.#store;
    const layer = Number(input(kind).value || -1);
    const summary = store.state!.layers[layer];
    const [patches, bytes] = summary ? await Promise.all([store.patches(layer), store.frame(layer, this.#time)]) : [[], undefined];
    const key =
      patches.length > 0 && JSON.stringify([store.state!.marks.run, layer, patches.some((patch) => flatAxisOf(patch) < 0) && cut]);
    const sheet = this.#stage.keep(kind, key, () => new Sheet(patches, cut, isReversed(summary.quantity), this.#stage));
    const values = new Float32Array(bytes ?? new ArrayBuffer(0));
    if (sheet) this.#frameTimes.set(kind === 'slice' ? 'slice' : 'surfaces', store.frameTime(layer, this.#time));
    sheet?.update(values, this.#addScale(summary, summary.range ?? extremesOf(values)));
  }

  async #paintVectors(cut: Cut): Promise<void> {
    const store = this.#store;
    const layer = Number(input('slice').value || -1);
    const layers = store.state!.layers[layer]?.vectors;
    showIf('vectors', layers);
    const wanted = isOn('vectors') && layers ? layers : [];
    const components = await Promise.all(
      wanted.map(async (each) => (each < 0 ? undefined : new Float32Array(await store.frame(each, this.#time)))),
    );
    const patches = wanted.length ? await store.patches(layer) : [];
    const drawn = this.#stage.keep('vectors', patches.length > 0 && JSON.stringify([layer, this.#time, cut]), () =>
      drawVectors(patches, cut, components, this.#stage),
    );
    input('vectors').nextSibling!.textContent = drawn ? ` Vectors, up to ${spell(drawn.fastest, 2)} m/s` : ' Vectors';
  }

  async #paintSmoke(): Promise<void> {
    const store = this.#store;
    const { layers, marks } = this.#store.state!;
    const find = (test: (quantity: string) => boolean): number =>
      layers.findIndex(({ kind, quantity, times }) => kind === 'smoke' && times.length && test(quantity));
    const pair = [find((quantity) => !(quantity in store.scene.ranges)), find((quantity) => quantity === 'HRRPUV')];
    showIf('smoke', Math.max(...pair) >= 0);
    const patches = isOn('smoke') && Math.max(...pair) >= 0 ? await store.patches(Math.max(...pair)) : [];
    const frames = await Promise.all(
      pair.map(async (layer) => (patches.length && layer >= 0 ? new Uint8Array(await store.frame(layer, this.#time)) : undefined)),
    );
    if (patches.length) this.#frameTimes.set('smoke', store.frameTime(Math.max(...pair), this.#time));
    const threshold = store.scene.flameThreshold / store.scene.ranges.HRRPUV[1];
    this.#stage.keep('smoke', patches.length > 0 && marks.run, () => new Smoke(patches, threshold))?.update(frames);
  }

  async #paintParticles(): Promise<void> {
    const store = this.#store;
    const layer = store.state!.layers.findIndex(({ kind, times }) => kind === 'particles' && times.length);
    showIf('particles', layer >= 0);
    const particles = isOn('particles') && layer >= 0 && new Float32Array(await store.frame(layer, this.#time));
    if (particles && particles.length) this.#frameTimes.set('particles', store.frameTime(layer, this.#time));
    this.#stage.keep('particles', particles && `${this.#time} ${particles.length}`, () =>
      drawParticles(store.scene, particles as Float32Array, store.origin),
    );
  }
}
