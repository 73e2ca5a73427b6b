// One output of a run, over all its meshes.
import type { Folder } from './folder.ts';
import { type FrameFile, realsOf } from './frame-file.ts';
import { type Patch, sizeOf, startsOf } from './patches.ts';
import type { Box, DataFile, Label, Scene } from './scene.ts';

/** The run-length code of 3-D smoke: a mark, a value and a count stand for a run. */
const RUN_MARK = 255;
const FULL_SCALE = 254;

export interface LayerSummary extends Label {
  readonly kind: DataFile['kind'];
  /** Such as `y = 2.5 m`; empty for what fills a volume or covers the walls. */
  readonly place: string;
  readonly times: readonly number[];
  /** How many of them every mesh has written. */
  readonly wholeFrames: number;
  /** The least and the greatest value, as far as the run has noted them. For smoke, what its levels span. */
  readonly range?: readonly number[];
  /** Of a slice with vectors: the layers of the velocity's components. */
  readonly vectors?: readonly number[];
}

function decodeRuns(code: Buffer, levels: Uint8Array): void {
  for (let read = 0, written = 0; read < code.length; read++) {
    if (code[read] !== RUN_MARK) levels[written++] = code[read];
    else levels.fill(code[++read], written, (written += code[++read]));
  }
}

export class Layer {
  readonly entry: DataFile;
  readonly files: readonly FrameFile[];
  readonly #folder: Folder;
  readonly #scene: Scene;
  #times: number[] = [];
  #patches?: readonly (Patch & { readonly bounds: Box })[];

  /** Each of the files has its heading. */
  constructor(folder: Folder, scene: Scene, files: readonly FrameFile[]) {
    this.#folder = folder;
    this.#scene = scene;
    this.entry = files[0].entry;
    this.files = files;
  }

  get isSoot(): boolean {
    return this.entry.kind === 'smoke' && !(this.entry.quantity in this.#scene.ranges);
  }

  /** Those of the mesh that has written the most. The others share them as far as they go. */
  get times(): readonly number[] {
    const counts = this.files.map(({ frameCount }) => frameCount);
    const longest = counts.reduce((best, count, file) => (count > counts[best] ? file : best), 0);
    return (this.#times = this.#times.concat(this.files[longest].timesAfter(this.#times.length)));
  }

  get wholeFrames(): number {
    return this.files.reduce((least, { frameCount }) => Math.min(least, frameCount), Infinity);
  }

  get patches(): readonly Patch[] {
    return (this.#patches ??= this.files.flatMap(({ entry: { mesh, isCentred, kind }, heading }) =>
      heading!.patches.map((bounds) => {
        const lines = this.#scene.meshes[mesh].lines.map((along, axis) => {
          const [first, last] = bounds.slice(2 * axis);
          // A plane of cells is known by the line above it.
          return first === last && isCentred && kind === 'slice'
            ? [(along[first] + along[Math.max(first - 1, 0)]) / 2]
            : along.slice(first, last + 1);
        });
        return { lines, isCentred, bounds, facing: kind === 'boundary' ? bounds[6] : undefined };
      }),
    ));
  }

  get place(): string {
    const flat = this.entry.kind === 'slice' ? (this.patches[0]?.lines ?? []) : [];
    return flat.flatMap((along, axis) => (along.length === 1 ? `${'xyz'[axis]} = ${Number(along[0].toFixed(3))} m` : [])).join(', ');
  }

  get range(): readonly number[] | undefined {
    if (this.entry.kind === 'smoke' || this.entry.kind === 'particles') return this.#scene.ranges[this.entry.quantity];
    const rows = this.files.flatMap(({ entry }) =>
      this.#folder
        .tail(`${entry.name}.bnd`, 2 ** 16)
        .split('\n')
        .slice(-1000),
    );
    const ends = rows.map((row) => row.trim().split(/\s+/).map(Number)).filter((row) => row.length === 3 && row[1] <= row[2]);
    return ends.length
      ? ends.reduce(([least, most], [, low, high]) => [Math.min(least, low), Math.max(most, high)], [Infinity, -Infinity])
      : undefined;
  }

  /** The values of all the patches of slices or boundaries, one after another; NaN for a mesh that has not written the frame. */
  values(frame: number): Float32Array {
    const { patches } = this;
    const starts = startsOf(patches);
    const values = new Float32Array(patches.reduce((sum, patch) => sum + sizeOf(patch), 0)).fill(NaN);
    const records = this.files.flatMap((file) => file.frame(frame) ?? file.heading!.patches.map(() => undefined));
    this.#patches!.forEach((patch, index) => {
      if (records[index]) this.#unpack(patch, realsOf(records[index]), values.subarray(starts[index], starts[index] + sizeOf(patch)));
    });
    return values;
  }

  /** Of smoke: a byte for each node. That of soot is its opacity over the mesh's first cell along x. */
  levels(frame: number): Uint8Array {
    const starts = startsOf(this.patches);
    const levels = new Uint8Array(this.patches.reduce((sum, patch) => sum + sizeOf(patch), 0));
    starts.forEach((start, part) => levels.set(this.part(part, frame) ?? [], start));
    return levels;
  }

  /** What one file of a slice or of smoke holds for a frame, if it has it: values, or levels. Each such file is one patch. */
  part(part: number, frame: number): Float32Array | Uint8Array | undefined {
    const size = sizeOf(this.patches[part]);
    const records = this.files[part].frame(frame);
    if (!records) return undefined;
    const values = this.entry.kind === 'smoke' ? new Uint8Array(size) : new Float32Array(size);
    if (values instanceof Uint8Array) decodeRuns(records[1], values);
    else this.#unpack(this.#patches![part], realsOf(records[0]), values);
    return values;
  }

  /**
   * The least and the greatest value that a level of smoke may stand for in one file. Soot is in 1/m, and its opacity has been rounded to
   * the nearest level; other quantities have been rounded down. The top level has no upper end.
   */
  spanOf(part: number, level: number): [least: number, most: number] {
    const [first, second] = this.patches[part].lines[0];
    const extinctionAt = (at: number): number => -Math.log1p(-Math.min(Math.max(at / FULL_SCALE, 0), 1)) / (second - first);
    if (this.isSoot) return [extinctionAt(level - 0.5), extinctionAt(level + 0.5)];
    const [bottom, top] = this.range!;
    const step = (top - bottom) / FULL_SCALE;
    return [bottom + level * step, level < FULL_SCALE ? bottom + (level + 1) * step : Infinity];
  }

  /** Of particles: x, y, z and the kind of each. */
  positions(frame: number): Float32Array {
    const found: number[] = [];
    for (const file of this.files) {
      const records = file.frame(frame);
      file.heading?.quantities!.forEach((quantities, kind) => {
        const coordinates = realsOf(records?.splice(0, quantities ? 4 : 3)[1] ?? Buffer.alloc(0));
        const count = coordinates.length / 3;
        for (let each = 0; each < count; each++)
          found.push(coordinates[each], coordinates[count + each], coordinates[2 * count + each], kind);
      });
    }
    return Float32Array.from(found);
  }

  /** A file of cells has as many values as one of nodes: a slice has one too many at the start of each axis, and a boundary at the end. */
  #unpack({ bounds, isCentred }: { bounds: Box; isCentred: boolean }, stored: Float32Array, values: Float32Array): void {
    if (!isCentred) return values.set(stored.subarray(0, values.length));
    const nodes = [0, 1, 2].map((axis) => bounds[2 * axis + 1] - bounds[2 * axis] + 1);
    const cells = nodes.map((count) => Math.max(count - 1, 1));
    const skipped = nodes.map((count) => Number(count > 1 && this.entry.kind === 'slice'));
    for (let row = 0; row < cells[1] * cells[2]; row++) {
      const start = ((Math.floor(row / cells[1]) + skipped[2]) * nodes[1] + (row % cells[1]) + skipped[1]) * nodes[0] + skipped[0];
      values.set(stored.subarray(start, start + cells[0]), row * cells[0]);
    }
  }
}

/** What the parts of one slice share. Files from before FDS 6.7 do not number their slices, and are matched by their planes. */
export function siteOf({ bounds = [], record, mesh, isCentred, kind }: DataFile, { meshes }: Scene): string {
  const planes = [0, 1, 2].map((axis) => {
    const isFlat = bounds.length > 0 && bounds[2 * axis] === bounds[2 * axis + 1];
    return isFlat && (record ? true : meshes[mesh].lines[axis][bounds[2 * axis]]?.toFixed(3));
  });
  return JSON.stringify([kind, isCentred, record, planes]);
}

/** A file that is missing, or has no heading yet, is in none. */
export function findLayers(folder: Folder, scene: Scene, files: readonly FrameFile[]): Layer[] {
  const groups = new Map<string, FrameFile[]>();
  for (const file of files) {
    const key = `${file.entry.quantity} ${siteOf(file.entry, scene)}`;
    if (!groups.has(key)) groups.set(key, []);
    if (file.heading) groups.get(key)!.push(file);
  }
  return [...groups.values()].filter(({ length }) => length).map((own) => new Layer(folder, scene, own));
}
