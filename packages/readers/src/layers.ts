// One output of a run, over all its meshes.
import type { Folder } from './folder.ts';
import { FrameFile, realsOf } from './frame-file.ts';
import { type Patch, sizeOf, startsOf } from './patches.ts';
import type { Box, DataFile, Label, Scene } from './scene.ts';

/** The run-length code of 3-D smoke: a mark, a value and a count stand for a run. */
const [RUN_MARK, FULL_SCALE] = [255, 254];

export interface LayerSummary extends Label {
  readonly kind: DataFile['kind'];
  /** Such as `y = 2.5 m`; empty for what fills a volume or covers the walls. */
  readonly place: string;
  readonly times: readonly number[];
  /** The least and the greatest value, as far as the run has noted them. For smoke, what its levels span. */
  readonly range?: readonly number[];
  /** Of a slice with vectors: the layers of the velocity's components. */
  readonly vectors?: readonly number[];
}

function decodeRuns(code: Buffer, levels: Uint8Array): void {
  for (let [read, written] = [0, 0]; read < code.length; read++) {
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

  constructor(folder: Folder, scene: Scene, entries: readonly DataFile[]) {
    [this.#folder, this.#scene, this.entry] = [folder, scene, entries[0]];
    this.files = entries.filter(({ name }) => folder.find(name)).map((entry) => new FrameFile(folder, entry));
  }

  get isSoot(): boolean {
    return this.entry.kind === 'smoke' && !(this.entry.quantity in this.#scene.ranges);
  }

  /** Those of its first mesh, which the others share. */
  get times(): readonly number[] {
    return (this.#times = this.#times.concat(this.files[0]?.timesAfter(this.#times.length) ?? []));
  }

  get patches(): readonly Patch[] {
    if (this.files.some(({ heading }) => !heading)) return [];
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

  /** The values of all its patches, one after another; NaN for a mesh that has yet to write the frame. Soot is in 1/m. */
  values(frame: number): Float32Array {
    const { patches } = this;
    const [starts, levels] = [startsOf(patches), this.entry.kind === 'smoke' ? this.levels(frame) : undefined];
    const values = new Float32Array(patches.reduce((sum, patch) => sum + sizeOf(patch), 0)).fill(NaN);
    const records = levels ? [] : this.files.flatMap((file) => file.frame(frame) ?? file.heading?.patches.map(() => undefined) ?? []);
    this.#patches?.forEach((patch, index) => {
      const own = values.subarray(starts[index], starts[index] + sizeOf(patch));
      if (levels) this.#scale(patch, levels.subarray(starts[index]), own);
      else if (records[index]) this.#unpack(patch, realsOf(records[index]), own);
    });
    return values;
  }

  /** Of smoke: a byte for each node. That of soot is its opacity over the mesh's first cell along x. */
  levels(frame: number): Uint8Array {
    const [{ patches }, starts] = [this, startsOf(this.patches)];
    const levels = new Uint8Array(patches.reduce((sum, patch) => sum + sizeOf(patch), 0));
    patches.forEach((patch, index) =>
      decodeRuns(this.files[index].frame(frame)?.[1] ?? Buffer.alloc(0), levels.subarray(starts[index], starts[index] + sizeOf(patch))),
    );
    return levels;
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

  #scale({ lines: [[first, second]] }: Patch, levels: Uint8Array, values: Float32Array): void {
    const [least, most] = this.range ?? [];
    const valueOf = (share: number): number =>
      this.isSoot ? -Math.log1p(-Math.min(share, 0.998)) / (second - first) : least + share * (most - least);
    const table = Float32Array.from({ length: RUN_MARK }, (_, level) => valueOf(level / FULL_SCALE));
    for (let node = 0; node < values.length; node++) values[node] = table[levels[node]];
  }

  /** A file of cells has as many values as one of nodes: a slice has one too many at the start of each axis, and a boundary at the end. */
  #unpack({ bounds, isCentred }: { bounds: Box; isCentred: boolean }, stored: Float32Array, values: Float32Array): void {
    if (!isCentred) return values.set(stored.subarray(0, values.length));
    const nodes = [0, 1, 2].map((axis) => bounds[2 * axis + 1] - bounds[2 * axis] + 1);
    const [cells, skipped] = [
      nodes.map((count) => Math.max(count - 1, 1)),
      nodes.map((count) => Number(count > 1 && this.entry.kind === 'slice')),
    ];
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

export function findLayers(folder: Folder, scene: Scene): Layer[] {
  const groups = new Map<string, DataFile[]>();
  for (const entry of scene.files.filter(({ mesh }) => scene.meshes[mesh])) {
    const key = `${entry.quantity} ${siteOf(entry, scene)}`;
    groups.set(key, [...(groups.get(key) ?? []), entry]);
  }
  return [...groups.values()].map((entries) => new Layer(folder, scene, entries)).filter(({ files }) => files.length);
}
