// Turns the samples of a case whose meshes were cut into those of the user's meshes.
import type { Case, Vector } from '@firemesh/case';
import { concatenate, createDomain, hasOverlaps, isCut, type Layout, type Series, snapGeometry } from '@firemesh/grid';
import {
  type BoundaryFrame,
  type BoundaryPatch,
  type Bounds,
  decodePlanes,
  encodePlanes,
  type FieldDump,
  layOutPatches,
  layOutSlices,
  type LedgerSample,
  type MassSample,
  type ParticleFrame,
  type Sample,
  type SliceFrame,
  type SmokeFrame,
  type VolumeFrame,
} from '@firemesh/instruments';
import type { Plan } from '../plan.ts';
import { Filler } from './filler.ts';
import { countsOf, paste, pasteCells, type WeightedTile } from './pasting.ts';
import { Rendezvous } from './rendezvous.ts';

/** The first indices of a mesh's nodes, and of its cells. */
const NODES: Vector = [0, 0, 0];
const CELLS: Vector = [1, 1, 1];

const addUp = (rows: readonly (readonly number[])[]): number[] =>
  rows[0].map((_, column) => rows.reduce((total, row) => total + row[column], 0));

/** Bytes of a smoke frame's code that are kept until they are written. */
const MOST_CODE = 1 << 20;

/** A file gives the length of the code first, so each plane is encoded now, and those that are not kept again when they are read. */
function encodeJoined(levels: Series<Float32Array>, count: number): Series<Uint8Array> {
  const encode = (k: number): Uint8Array => encodePlanes(levels.slice(k * count, (k + 1) * count).map(Math.round), 1);
  let bytes = 0;
  let last: { k: number; code: Uint8Array } | undefined;
  const again = (k: number, length: number): Series<Uint8Array> => ({
    length,
    slice(first, end) {
      if (last?.k !== k) last = { k, code: encode(k) };
      return last.code.slice(first, end);
    },
  });
  const planes = Array.from({ length: levels.length / count }, (_, k): Series<Uint8Array> => {
    const code = encode(k);
    return (bytes += code.length) <= MOST_CODE ? code : again(k, code.length);
  });
  return concatenate(Uint8Array, planes);
}

class Joiner {
  private readonly user: Case;
  private readonly parts: Case['meshes'];
  private readonly layout: Layout;
  readonly rendezvous = new Rendezvous();
  /** How many parts send each output of a user's mesh. */
  private readonly senders = new Map<string, number>();
  private readonly patches: BoundaryPatch[][] = [];

  constructor(user: Case, { model, layout }: Pick<Plan, 'model' | 'layout'>) {
    this.user = user;
    this.parts = model.meshes;
    this.layout = layout;
    const expect = (key: string): unknown => this.senders.set(key, (this.senders.get(key) ?? 0) + 1);
    for (const { mesh } of layout) expect(`${mesh}`);
    for (const { mesh, slice } of layOutSlices(model)) expect(`${layout[mesh].mesh} slice ${slice}`);
    if (model.instruments.boundaries.length === 0) return;
    const [uncut, cut] = [user, model].map((each) => {
      const domain = createDomain(each);
      const snapped = snapGeometry(each, domain);
      return domain.meshes.map((mesh) => layOutPatches(each, mesh, snapped));
    });
    this.patches = uncut;
    cut.forEach((patches, part) => patches.length && expect(`${layout[part].mesh} boundary`));
  }

  /** Whether any part of a user's mesh sends a group of outputs. */
  expects(mesh: number, group: string): boolean {
    return this.senders.has(`${mesh}${group}`);
  }

  join(sample: Sample): Sample | undefined {
    switch (sample.kind) {
      case 'ledger':
        return this.joinLedgers(sample);
      case 'masses':
        return this.joinMasses(sample);
      case 'slice':
        return this.joinSlices(sample);
      case 'boundary':
        return this.joinBoundaries(sample);
      case 'smoke':
        return this.joinSmoke(sample);
      case 'volume':
        return this.joinVolumes(sample);
      case 'particles':
        return this.joinParticles(sample);
      case 'dump':
        return this.joinDumps(sample);
      default:
        return sample;
    }
  }

  private meet<T extends Sample>(part: number, group: string, output: string | number, sample: T): T[] | undefined {
    const key = `${this.layout[part].mesh}${group}`;
    return this.rendezvous.add(`${key} ${output}`, this.senders.get(key)!, part, sample);
  }

  private joinLedgers(sample: LedgerSample): LedgerSample | undefined {
    const ledgers = this.meet(sample.mesh, '', 'ledger', sample)?.map(({ ledger }) => ledger);
    if (!ledgers) return undefined;
    const [energy, released] = (['energy', 'released'] as const).map((account) => addUp(ledgers.map((ledger) => ledger[account])));
    return { ...sample, mesh: this.layout[sample.mesh].mesh, ledger: { duration: sample.ledger.duration, energy, released } };
  }

  private joinMasses(sample: MassSample): MassSample | undefined {
    const all = this.meet(sample.mesh, '', 'masses', sample);
    return all && { ...sample, mesh: this.layout[sample.mesh].mesh, masses: addUp(all.map(({ masses }) => masses)) };
  }

  private joinParticles(sample: ParticleFrame): ParticleFrame | undefined {
    const frames = this.meet(sample.mesh, '', 'particles', sample);
    if (!frames) return undefined;
    const kinds = sample.kinds.map(({ columns }, kind) => ({
      tags: concatenate(
        Int32Array,
        frames.map((frame) => frame.kinds[kind].tags),
      ),
      columns: columns.map((_, column) =>
        concatenate(
          Float32Array,
          frames.map((frame) => frame.kinds[kind].columns[column]),
        ),
      ),
    }));
    return { ...sample, mesh: this.layout[sample.mesh].mesh, kinds };
  }

  private joinSlices(sample: SliceFrame): SliceFrame | undefined {
    const { mesh, slice, whole } = sample.part;
    const tiles = this.meet(mesh, ` slice ${slice}`, '', sample)?.map(({ part, values, weights }) => ({
      bounds: part,
      offset: this.layout[part.mesh].lower,
      values,
      weights,
    }));
    return tiles && { kind: 'slice', time: sample.time, part: whole!, values: paste(whole!, tiles) };
  }

  /** All of a part from an index on, and all of the user's mesh. */
  private extents(part: number, first: Vector): { bounds: Bounds; offset: Vector; mesh: number; whole: Bounds } {
    const { mesh, lower: offset } = this.layout[part];
    return {
      bounds: { lower: first, upper: this.parts[part].cells },
      offset,
      mesh,
      whole: { lower: first, upper: this.user.meshes[mesh].cells },
    };
  }

  private joinSmoke(sample: SmokeFrame): SmokeFrame | undefined {
    const frames = this.meet(sample.mesh, '', `smoke ${sample.smoke}`, sample);
    if (!frames) return undefined;
    const { mesh, whole } = this.extents(sample.mesh, NODES);
    const inPlane = (bounds: Bounds): number => countsOf(bounds)[0] * countsOf(bounds)[1];
    const tiles = frames.map((frame) => {
      const extents = this.extents(frame.mesh, NODES);
      return { ...extents, values: decodePlanes(frame.code, inPlane(extents.bounds)) };
    });
    const code = encodeJoined(paste(whole, tiles), inPlane(whole));
    return { ...sample, mesh, code, highest: Math.max(...frames.map(({ highest }) => highest)) };
  }

  private joinVolumes(sample: VolumeFrame): VolumeFrame | undefined {
    const frames = this.meet(sample.mesh, '', `volume ${sample.output} ${sample.index}`, sample);
    if (!frames) return undefined;
    const [nodes, cells] = [NODES, CELLS].map((first) => this.extents(sample.mesh, first));
    const fields = sample.fields.map((_, field) => {
      const tiles = frames.map(({ mesh, fields }) => ({ ...this.extents(mesh, NODES), ...fields[field] }));
      return { values: paste(nodes.whole, tiles) };
    });
    const masks = frames.map(({ mesh, gas }) => ({ ...this.extents(mesh, CELLS), values: gas! }));
    return { ...sample, mesh: nodes.mesh, fields, gas: sample.gas && pasteCells(cells.whole, Uint8Array, masks) };
  }

  private joinDumps(sample: FieldDump): FieldDump | undefined {
    const dumps = this.meet(sample.mesh, '', sample.field, sample);
    if (!dumps) return undefined;
    const { lower } = sample.bounds;
    const { mesh, whole } = this.extents(sample.mesh, lower);
    const columns = sample.columns.map((_, column) => {
      const tiles = dumps.map((dump) => ({ ...this.extents(dump.mesh, lower), values: dump.columns[column] }));
      return pasteCells(whole, Float64Array, tiles);
    });
    return { ...sample, mesh, bounds: whole, columns };
  }

  private joinBoundaries(sample: BoundaryFrame): BoundaryFrame | undefined {
    const { time, boundary } = sample;
    const frames = this.meet(sample.mesh, ' boundary', boundary, sample);
    if (!frames) return undefined;
    const { mesh } = this.layout[sample.mesh];
    const patches = this.patches[mesh];
    const tiles = patches.map((): WeightedTile[] => []);
    for (const frame of frames) {
      const offset = this.layout[frame.mesh].lower;
      frame.patches.forEach((bounds, index) =>
        tiles[bounds.whole!].push({ bounds, offset, values: frame.values[index], weights: frame.weights![index] }),
      );
    }
    return { kind: 'boundary', time, boundary, mesh, patches, values: patches.map((patch, index) => paste(patch, tiles[index])) };
  }
}

/** It holds nothing once all ranks have reported a step. */
export interface SampleJoiner {
  /** The samples that are complete with this one. Their series read those of the parts whenever they are read themselves. */
  join(sample: Sample): Sample[];
  /** The time of the oldest sample that waits for others (s), or infinity. */
  earliest(): number;
}

export function createJoiner(user: Case, plan: Pick<Plan, 'model' | 'layout'>): SampleJoiner {
  if (!isCut(user, plan.layout)) return { join: (sample) => [sample], earliest: () => Infinity };
  const joiner = new Joiner(user, plan);
  const filler = hasOverlaps(user) ? new Filler(user, (mesh, group) => joiner.expects(mesh, group)) : undefined;
  return {
    join: (sample) => [joiner.join(sample) ?? []].flat().flatMap((joined) => filler?.fill(joined) ?? joined),
    earliest: () => Math.min(joiner.rendezvous.earliest, filler?.rendezvous.earliest ?? Infinity),
  };
}
