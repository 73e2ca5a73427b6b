// Completes the samples of meshes that earlier ones overlap. The covered nodes and cells get the values of the mesh that computes them,
// and a mesh that has sent nothing, since it computes no part of an output, gets a sample of its own.
import { type Case, coversOf, type Vector } from '@firemesh/case';
import { concatenate, createDomain, type GridMesh, type Series, snapGeometry, type Snapped, type Values, vector } from '@firemesh/grid';
import {
  type BoundaryPatch,
  type Bounds,
  encodePlanes,
  layOutPatches,
  layOutSlices,
  type Replacer,
  replaceSeries,
  type Sample,
  type SlicePart,
} from '@firemesh/instruments';
import { sizeOf } from './pasting.ts';
import { Rendezvous } from './rendezvous.ts';
import { type Lattice, type Resampler, resampler } from './resampling.ts';

const KINDS = ['ledger', 'masses', 'slice', 'boundary', 'smoke', 'volume', 'dump'] as const;
type MeshSample = Extract<Sample, { kind: (typeof KINDS)[number] }>;

/** One array of a sample. Arrays of one name on different meshes show the same thing. */
interface Sheet extends Omit<Lattice, 'mesh'> {
  readonly name: string | number;
  readonly values: Series<Values>;
}

/** By the numbers of the arrays in their samples. */
interface Transfer {
  readonly cover: number;
  readonly from: number;
  readonly to: number;
  readonly carry: Resampler;
}

const [ON_NODES, IN_CELLS] = [0, -0.5].map((offset) => vector(() => offset));
const isOfMesh = (sample: Sample): sample is MeshSample => (KINDS as readonly string[]).includes(sample.kind);
const meshOf = (sample: MeshSample): number => (sample.kind === 'slice' ? sample.part.mesh : sample.mesh);
const zerosOf = <T extends Values>(Type: new (length: number) => T, bounds: Bounds): Series<T> => ({
  length: sizeOf(bounds),
  slice: (first, end) => new Type(end - first),
});
const zeros = (bounds: Bounds): Series<Float32Array> => zerosOf(Float32Array, bounds);

/** What the samples of one output have in common, and how the joiner counts their senders. */
function outputOf(sample: MeshSample): { name: string; group: string } {
  if (sample.kind === 'slice') return { name: `slice ${sample.part.slice}`, group: ` slice ${sample.part.slice}` };
  if (sample.kind === 'boundary') return { name: `boundary ${sample.boundary}`, group: ' boundary' };
  const which =
    sample.kind === 'volume' ? `${sample.output} ${sample.index}` : 'smoke' in sample ? sample.smoke : 'field' in sample && sample.field;
  return { name: `${sample.kind} ${which}`, group: '' };
}

export class Filler {
  private readonly model: Case;
  private readonly meshes: readonly GridMesh[];
  private readonly covers: readonly (readonly number[])[];
  /** The meshes that cover or are covered, in order. */
  private readonly involved: readonly number[];
  private readonly sends: (mesh: number, group: string) => boolean;
  private readonly slices: ReadonlyMap<string, SlicePart>;
  private readonly snapped?: Snapped;
  private readonly patches: BoundaryPatch[][] = [];
  readonly rendezvous = new Rendezvous();
  private readonly transfers = new Map<string, Transfer[]>();

  /** `sends` tells whether any part of a mesh sends a group of outputs. */
  constructor(model: Case, sends: (mesh: number, group: string) => boolean) {
    const domain = createDomain(model);
    this.model = model;
    this.meshes = domain.meshes;
    this.sends = sends;
    this.covers = coversOf(model.meshes);
    this.involved = [...new Set(this.covers.flatMap((covers, mesh) => (covers.length ? [...covers, mesh] : [])))].sort((a, b) => a - b);
    this.slices = new Map(layOutSlices(model).map((part) => [`${part.mesh} ${part.slice}`, part]));
    if (model.instruments.boundaries.length === 0) return;
    this.snapped = snapGeometry(model, domain);
    for (const mesh of this.involved) this.patches[mesh] = layOutPatches(model, domain.meshes[mesh], this.snapped);
  }

  /** The samples that are complete with this one of a user's mesh. */
  fill(sample: Sample): Sample[] {
    if (!isOfMesh(sample) || !this.involved.includes(meshOf(sample))) return [sample];
    const { name, group } = outputOf(sample);
    const senders = this.involved.filter((mesh) => this.sends(mesh, group));
    const sent = this.rendezvous.add(name, senders.length, meshOf(sample), sample);
    if (!sent) return [];
    const samples: Sample[] = [];
    const sheets: Sheet[][] = [];
    for (const mesh of this.involved) {
      const own = sent[senders.indexOf(mesh)] ?? this.blank(sample, mesh);
      sheets[mesh] = own ? this.sheetsOf(own) : [];
      if (!own) continue;
      const key = `${mesh} ${name}`;
      if (!this.transfers.has(key)) this.transfers.set(key, this.planTransfers(mesh, sheets));
      const given = sheets[mesh].map(({ values }) => values);
      for (const { cover, from, to, carry } of this.transfers.get(key)!) {
        sheets[mesh][to] = { ...sheets[mesh][to], values: carry(sheets[mesh][to].values, sheets[cover][from].values) };
      }
      const filled = new Map(given.map((values, sheet) => [values, sheets[mesh][sheet].values]));
      samples.push(replaceSeries(own, ((series) => filled.get(series) ?? series) as Replacer));
    }
    return samples;
  }

  /** A mesh's sample of the same output and time as another, with nothing in it; none if the output misses the mesh. */
  private blank(like: MeshSample, mesh: number): MeshSample | undefined {
    const { cells } = this.model.meshes[mesh];
    const from = (lower: Vector): Bounds => ({ lower, upper: cells });
    const none = (values: readonly number[]): number[] => values.map(() => 0);
    switch (like.kind) {
      case 'ledger':
        return { ...like, mesh, ledger: { ...like.ledger, energy: none(like.ledger.energy), released: none(like.ledger.released) } };
      case 'masses':
        return { ...like, mesh, masses: none(like.masses) };
      case 'slice': {
        const part = this.slices.get(`${mesh} ${like.part.slice}`);
        return part && { ...like, part, values: zeros(part) };
      }
      case 'boundary':
        return this.patches[mesh].length
          ? { ...like, mesh, patches: this.patches[mesh], values: this.patches[mesh].map(zeros) }
          : undefined;
      case 'smoke': {
        const plane = encodePlanes(new Float32Array((cells[0] + 1) * (cells[1] + 1)), 1);
        return { ...like, mesh, highest: 0, code: concatenate(Uint8Array, new Array(cells[2] + 1).fill(plane)) };
      }
      case 'volume': {
        const fields = like.fields.map(() => ({ values: zeros(from([0, 0, 0])) }));
        return { ...like, mesh, fields, gas: like.gas && zerosOf(Uint8Array, from([1, 1, 1])) };
      }
      case 'dump': {
        const bounds = from(like.bounds.lower);
        return { ...like, mesh, bounds, columns: like.columns.map(() => zerosOf(Float64Array, bounds)) };
      }
    }
  }

  /** 3-D smoke has none to fill: Smokeview draws every mesh, and would show the smoke in an overlap twice as thick. */
  private sheetsOf(sample: MeshSample): Sheet[] {
    const { slices, boundaries } = this.model.instruments;
    const { cells } = this.model.meshes[meshOf(sample)];
    switch (sample.kind) {
      case 'slice':
        return [
          { name: 0, bounds: sample.part, offsets: slices[sample.part.slice].cellCentred ? IN_CELLS : ON_NODES, values: sample.values },
        ];
      case 'boundary':
        return sample.patches.map((patch, index) => {
          const { block, orientation } = patch;
          const along = boundaries[sample.boundary].cellCentred ? 0.5 : 0;
          const offsets = vector((axis) => (axis + 1 === Math.abs(orientation) ? 0.25 * Math.sign(orientation) : along));
          const obstruction = block ? this.snapped!.blocks[sample.mesh][block - 1].obstruction : -1;
          return { name: `${obstruction} ${orientation}`, bounds: patch, offsets, values: sample.values[index] };
        });
      case 'volume':
        return [
          ...sample.fields.map(({ values }, name): Sheet => ({
            name,
            bounds: { lower: [0, 0, 0], upper: cells },
            offsets: ON_NODES,
            values,
          })),
          ...(sample.gas ? [{ name: 'gas', bounds: { lower: vector(() => 1), upper: cells }, offsets: IN_CELLS, values: sample.gas }] : []),
        ];
      case 'dump':
        return sample.columns.map((values, name) => {
          const offsets = vector((axis) => (sample.field === 'velocities' && axis === name ? 0 : -0.5));
          return { name, bounds: sample.bounds, offsets, values };
        });
      default:
        return [];
    }
  }

  /** The earliest mesh writes last. `sheets` is by mesh. */
  private planTransfers(mesh: number, sheets: readonly (readonly Sheet[])[]): Transfer[] {
    if (this.covers[mesh].length === 0) return [];
    const byName = new Map<Sheet['name'], { cover: number; from: number }[]>();
    for (const cover of this.covers[mesh].toReversed()) {
      sheets[cover].forEach(({ name }, from) => byName.get(name)?.push({ cover, from }) ?? byName.set(name, [{ cover, from }]));
    }
    return sheets[mesh].flatMap((sheet, to) => {
      const target = { ...sheet, mesh: this.meshes[mesh] };
      return (byName.get(sheet.name) ?? []).flatMap(({ cover, from }) => {
        const carry = resampler(target, { ...sheets[cover][from], mesh: this.meshes[cover] });
        return carry ? [{ cover, from, to, carry }] : [];
      });
    });
  }
}
