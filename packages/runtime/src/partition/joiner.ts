// Turns the samples of a case whose meshes were cut into those of the user's meshes.
import ndarray, { type NdArray } from 'ndarray';
import type { Case, Vector } from '@firemesh/case';
import { createDomain, type Layout, snapGeometry } from '@firemesh/grid';
import {
  type BoundaryFrame,
  type BoundaryPatch,
  type Bounds,
  layOutPatches,
  layOutSlices,
  type LedgerSample,
  type MassSample,
  type Sample,
  type SliceFrame,
} from '@firemesh/instruments';
import type { Plan } from '../plan.ts';

/** Values on the nodes of a part, whose first cell on the user's mesh is `offset`. */
interface Tile {
  readonly bounds: Bounds;
  readonly offset: Vector;
  readonly values: Float32Array;
  readonly weights: ArrayLike<number>;
}

const countsOf = ({ lower, upper }: Bounds): number[] => lower.map((low, axis) => upper[axis] - low + 1);

/** Values on the nodes of a box, x fastest. */
const onNodes = (values: Float32Array, [width, depth, height]: number[]): NdArray<Float32Array> =>
  ndarray(values, [width, depth, height], [1, width, width * depth]);

/** A node on a cut gets the weighted mean of the parts that share it, which is the mean that the uncut mesh would have taken. */
function paste(whole: Bounds, tiles: readonly Tile[]): Float32Array {
  const counts = countsOf(whole);
  const joined = onNodes(new Float32Array(counts[0] * counts[1] * counts[2]), counts);
  const counted = onNodes(new Float32Array(joined.size).fill(-1), counts);
  for (const { bounds, offset, values, weights } of tiles) {
    const corner = bounds.lower.map((line, axis) => line + offset[axis] - whole.lower[axis]);
    const [means, totals] = [joined, counted].map((nodes) => nodes.lo(...corner));
    const [width, depth, height] = countsOf(bounds);
    for (let k = 0, entry = 0; k < height; k++) {
      for (let j = 0; j < depth; j++) {
        for (let i = 0; i < width; i++, entry++) {
          const [before, weight] = [totals.get(i, j, k), weights[entry]];
          if (before < 0) means.set(i, j, k, values[entry]);
          else if (weight > 0) means.set(i, j, k, (before * means.get(i, j, k) + weight * values[entry]) / (before + weight));
          totals.set(i, j, k, Math.max(before, 0) + weight);
        }
      }
    }
  }
  return joined.data;
}

const addUp = (rows: readonly (readonly number[])[]): number[] =>
  rows[0].map((_, column) => rows.reduce((total, row) => total + row[column], 0));

/** Holds the samples of each output until all of its parts have sent one. A part's samples come in order, but ranks may run ahead. */
class Rendezvous {
  private readonly waiting = new Map<string, Map<number, Sample[]>>();

  /** The oldest sample of each part, in the order of the parts, if this one was the last that they lacked. */
  add<T extends Sample>(output: string, parts: number, part: number, sample: T): T[] | undefined {
    const queues = this.waiting.get(output) ?? new Map<number, Sample[]>();
    this.waiting.set(output, queues);
    if (!queues.get(part)?.push(sample)) queues.set(part, [sample]);
    if (queues.size < parts) return undefined;
    return [...queues]
      .sort(([a], [b]) => a - b)
      .map(([key, queue]) => {
        if (queue.length === 1) queues.delete(key);
        return queue.shift() as T;
      });
  }
}

class Joiner {
  private readonly layout: Layout;
  private readonly rendezvous = new Rendezvous();
  /** How many parts send each output of a user's mesh. */
  private readonly senders = new Map<string, number>();
  private readonly patches: BoundaryPatch[][] = [];

  constructor(user: Case, { model, layout }: Pick<Plan, 'model' | 'layout'>) {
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

  private joinSlices(sample: SliceFrame): SliceFrame | undefined {
    const { mesh, slice, whole } = sample.part;
    const tiles = this.meet(mesh, ` slice ${slice}`, '', sample)?.map(({ part, values, weights }) => ({
      bounds: part,
      offset: this.layout[part.mesh].lower,
      values,
      weights: weights!,
    }));
    return tiles && { kind: 'slice', time: sample.time, part: whole!, values: paste(whole!, tiles) };
  }

  private joinBoundaries(sample: BoundaryFrame): BoundaryFrame | undefined {
    const { time, boundary } = sample;
    const frames = this.meet(sample.mesh, ' boundary', boundary, sample);
    if (!frames) return undefined;
    const { mesh } = this.layout[sample.mesh];
    const patches = this.patches[mesh];
    const tiles = patches.map((): Tile[] => []);
    for (const frame of frames) {
      const offset = this.layout[frame.mesh].lower;
      frame.patches.forEach((bounds, index) =>
        tiles[bounds.whole!].push({ bounds, offset, values: frame.values[index], weights: frame.weights![index] }),
      );
    }
    return { kind: 'boundary', time, boundary, mesh, patches, values: patches.map((patch, index) => paste(patch, tiles[index])) };
  }
}

/** The function gives the samples that are complete with the one that it is given. It holds nothing once all ranks have reported a step. */
export function createJoiner(user: Case, plan: Pick<Plan, 'model' | 'layout'>): (sample: Sample) => Sample[] {
  if (plan.layout.length === user.meshes.length) return (sample) => [sample];
  const joiner = new Joiner(user, plan);
  return (sample) => [joiner.join(sample) ?? []].flat();
}
