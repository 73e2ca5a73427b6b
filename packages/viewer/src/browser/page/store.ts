// What the page knows of the run. Frames are fetched when they are wanted, and the latest few are kept.
import type { Patch } from '@firemesh/readers/patches';
import { emptyScene, nearest, type Scene } from '@firemesh/readers/scene';
import type { State, Tables } from '../../messages.ts';
import { moveLines, moveScene, originOf } from './origin.ts';
import { request, requestJson } from './controls.ts';

const MOST_KEPT_BYTES = 200e6;

export class Store {
  state?: State;
  /** The scene and the patches count from the origin. */
  scene: Scene = emptyScene();
  origin: readonly number[] = [0, 0, 0];
  tables: Tables = { heat: [], devices: [], rooms: [] };
  readonly #patches = new Map<number, Patch[]>();
  readonly #frames = new Map<string, ArrayBuffer>();

  /** Returns whether anything has changed. */
  async refresh(): Promise<boolean> {
    const state = await requestJson<State>('state');
    const old = this.state;
    if (state.marks.run !== old?.marks.run) for (const kept of [this.#patches, this.#frames]) kept.clear();
    if (state.marks.scene !== old?.marks.scene) {
      const scene = await requestJson<Scene>('scene');
      this.origin = originOf(scene);
      this.scene = moveScene(scene, this.origin);
    }
    if (state.marks.tables !== old?.marks.tables) this.tables = await requestJson('tables');
    this.state = state;
    return JSON.stringify(state) !== JSON.stringify(old);
  }

  /** The first time, and the last of which anything is known. */
  get span(): number[] {
    const [start = 0] = this.scene.times;
    const ends = [
      ...this.state!.layers.map(({ times }) => times.at(-1)),
      ...Object.values(this.tables).map(([time]) => time?.values.at(-1)),
    ];
    return [start, Math.max(start, ...ends.map((end) => end ?? start))];
  }

  async patches(layer: number): Promise<Patch[]> {
    if (!this.#patches.get(layer)?.length) {
      const patches = await requestJson<Patch[]>(`layers/${layer}`);
      this.#patches.set(
        layer,
        patches.map((patch) => moveLines(patch, this.origin)),
      );
    }
    return this.#patches.get(layer)!;
  }

  /** That of the frame which is shown for a time. */
  frameTime(layer: number, time: number): number {
    const { times } = this.state!.layers[layer];
    return times[nearest(times, time)];
  }

  /** That nearest to a time. The last frames of a run that goes on may still lack some meshes, and are not kept. */
  async frame(layer: number, time: number): Promise<ArrayBuffer> {
    const { layers } = this.state!;
    const frame = nearest(layers[layer].times, time);
    const path = `layers/${layer}/${frame}`;
    const bytes = this.#frames.get(path) ?? (await (await request(path)).arrayBuffer());
    this.#frames.delete(path);
    if (frame < layers[layer].wholeFrames) this.#frames.set(path, bytes);
    let kept = 0;
    for (const [key, { byteLength }] of [...this.#frames].reverse())
      if ((kept += byteLength + 1e5) > MOST_KEPT_BYTES) this.#frames.delete(key);
    return bytes;
  }
}
