// Chooses the file that best shows each head, and finds when a limit fails there.
import { type Layer, type Mesh, type Patch, pointsOf, rowAt, type Run, sizeOf, slackAt } from '@firemesh/readers';
import type { Criterion, Gauge } from './limits.ts';
import type { Spot } from './places.ts';
import { SAME_PLACE } from './space.ts';

/** m by which a plane may miss a head. One above it stands for the head; one below can show only that the limit fails. */
const HEAD_TOLERANCE = 0.3;
/** s. Frames that are no further apart than this, or than twice those of the best source, are as good as that. */
const FREQUENT = 1;
const NOT_SEEN = 2 ** 31 - 1;

/** The first and last times (s) that are to be judged. */
export interface Period {
  readonly start: number;
  readonly end: number;
  readonly isFinished: boolean;
}

/** One file of a slice or of 3-D smoke. */
export class Source {
  readonly layer: Layer;
  readonly gauge: Gauge;
  readonly name: string;
  readonly mesh: number;
  readonly times: readonly number[];
  /** s: the longest time without a frame up to its last, and up to the period's end. */
  readonly interval: number;
  readonly blindness: number;
  /** Whether it lacks the period's start, as that of a branch from another run's checkpoint does, or its end. */
  readonly isLate: boolean;
  readonly isShort: boolean;
  readonly patch: Patch;
  /** Along each axis, where its values lie, and the grid lines between which it has them. */
  readonly points: readonly (readonly number[])[];
  readonly lines: readonly (readonly number[])[];
  readonly #part: number;
  readonly #start: number;
  /** For each value that is watched, the first frame in which it may fail, and the first in which it surely does. */
  readonly #watched = new Map<number, [doubt: number, failure: number]>();

  constructor(layer: Layer, part: number, gauge: Gauge, mesh: Mesh, { start, end }: Period) {
    const file = layer.files[part];
    this.layer = layer;
    this.gauge = gauge;
    this.name = file.entry.name;
    this.mesh = file.entry.mesh;
    this.times = file.timesAfter(0);
    this.interval = this.times.reduce((most, time, frame) => Math.max(most, time - (this.times[frame - 1] ?? start)), 0);
    this.blindness = Math.max(this.interval, end - this.times.at(-1)!);
    this.isLate = this.times[0] > start + slackAt(start);
    this.isShort = this.times.at(-1)! < end - slackAt(end);
    this.patch = layer.patches[part];
    this.points = pointsOf(this.patch);
    this.lines = this.patch.lines.map((along, axis) => {
      const cell = rowAt(mesh.lines[axis], along[0]);
      return this.patch.isCentred && along.length === 1 ? mesh.lines[axis].slice(cell, cell + 2) : along;
    });
    this.#part = part;
    this.#start = start;
  }

  /** The first and last of its values along an axis that bear on a stretch: the nodes round it, or the cells that it has a part of. */
  bracket(axis: number, from: number, to: number): [first: number, last: number] {
    const lines = this.lines[axis];
    const first = rowAt(lines, from + SAME_PLACE);
    const last = Math.min(rowAt(lines, to - SAME_PLACE) + Number(to - SAME_PLACE > lines[0]), lines.length - 1);
    if (!this.patch.isCentred) return [first, Math.max(first, last)];
    const cell = Math.min(first, lines.length - 2);
    return [cell, Math.max(cell, last - 1)];
  }

  watch(places: readonly number[]): void {
    for (const place of places) if (!this.#watched.has(place)) this.#watched.set(place, [NOT_SEEN, NOT_SEEN]);
  }

  /** Reads the file once, for all that is watched. */
  scan(): void {
    const open = Int32Array.from(this.#watched.keys());
    let count = open.length;
    for (let frame = 0; frame < this.times.length && count > 0; frame++) {
      const values = this.layer.part(this.#part, frame) ?? new Float32Array(sizeOf(this.patch)).fill(NaN);
      for (let each = count - 1; each >= 0; each--) {
        const reading = this.gauge.read(values[open[each]]);
        if (reading === 'holds') continue;
        const frames = this.#watched.get(open[each])!;
        frames[0] = Math.min(frames[0], frame);
        if (reading !== 'fails') continue;
        frames[1] = frame;
        open[each] = open[--count];
      }
    }
  }

  /** After `scan`. The limit may fail at any time after the last frame in which it held at all these places. */
  timesAt(places: readonly number[]): Pick<Finding, 'earliest' | 'latest'> {
    const [doubt, failure] = [0, 1].map((which) => Math.min(...places.map((place) => this.#watched.get(place)![which])));
    return { earliest: doubt === NOT_SEEN ? Infinity : (this.times[doubt - 1] ?? this.#start), latest: this.times[failure] ?? Infinity };
  }
}

/** How a source shows a head. */
export interface View {
  readonly source: Source;
  /** The first and last of its planes that count. */
  readonly planes: readonly number[];
  /** Whether they are lower than the head, or higher than the first plane of the grid that is not. */
  readonly isBelow: boolean;
  readonly isAbove: boolean;
}

export interface Finding {
  readonly spot: Spot;
  /** Absent if no file shows the spot. */
  readonly view?: View;
  /** s: the limit holds until the first, and has surely failed by the second. Each is infinite if that is not seen. */
  readonly earliest: number;
  readonly latest: number;
}

function viewOf(source: Source, { box, head }: Spot, heights: readonly number[]): View | undefined {
  const { lines, patch } = source;
  const lowest = lines[2][0];
  const highest = lines[2].at(-1)!;
  const covers = (axis: number): boolean =>
    lines[axis][0] < box[2 * axis] + SAME_PLACE && lines[axis].at(-1)! > box[2 * axis + 1] - SAME_PLACE;
  // A cell must have a part in the gas that holds the head, and a node may lie on the ceiling.
  const margin = patch.isCentred ? -SAME_PLACE : SAME_PLACE;
  if (lowest > box[5] + margin || highest < box[4] - margin || !covers(0) || !covers(1)) return undefined;
  const target = Math.min(Math.max(head, lowest), highest);
  const nextLine = heights[Math.min(rowAt(heights, head - SAME_PLACE) + 1, heights.length - 1)];
  const isAbove = target > Math.max(head, patch.isCentred ? head : nextLine) + SAME_PLACE;
  const endsAtHead = patch.isCentred && highest < head + SAME_PLACE && head < box[5] - SAME_PLACE;
  const isBelow = target < head - SAME_PLACE || endsAtHead;
  if ((isAbove || isBelow) && Math.abs(target - head) > HEAD_TOLERANCE + SAME_PLACE) return undefined;
  const inGas = patch.isCentred ? Math.min(target, box[5] - 2 * SAME_PLACE) : target;
  return { source, planes: source.bracket(2, inGas, inGas), isBelow, isAbove };
}

/** Each preference decides only among the views that those before it leave. */
function bestOf(views: readonly View[], { mesh }: Spot, { isFinished }: Period): View | undefined {
  const preferences: ((view: View, left: readonly View[]) => boolean)[] = [
    ({ source }) => !isFinished || !source.isShort,
    ({ source }, left) => left.every((other) => source.blindness <= Math.max(2 * other.source.blindness, 1.1 * FREQUENT)),
    ({ isBelow }) => !isBelow,
    ({ source }) => !source.gauge.isCapped,
    ({ isAbove }) => !isAbove,
    ({ source }) => !source.gauge.isCoarse,
    ({ source }) => source.mesh === mesh,
    ({ source }) => !source.gauge.needsFactor,
  ];
  let left = views;
  for (const prefers of preferences) {
    const better = left.length > 1 ? left.filter((view) => prefers(view, left)) : left;
    if (better.length) left = better;
  }
  return left[0];
}

/** Where in a frame the values lie that bear on a spot. The worst of them counts. */
function placesOf({ source, planes }: View, { box }: Spot): number[] {
  const [alongX, alongY] = [0, 1].map((axis) => source.bracket(axis, box[2 * axis], box[2 * axis + 1]));
  const [width, depth] = source.points.map(({ length }) => length);
  const places: number[] = [];
  for (let k = planes[0]; k <= planes[1]; k++) {
    for (let j = alongY[0]; j <= alongY[1]; j++) for (let i = alongX[0]; i <= alongX[1]; i++) places.push((k * depth + j) * width + i);
  }
  return places;
}

/** For each mesh, the files that can tell of a criterion. */
function findSources({ layers, scene: { meshes } }: Run, criterion: Criterion, period: Period): Source[][] {
  const sources = meshes.map((): Source[] => []);
  for (const layer of layers) {
    layer.files.forEach((file, part) => {
      const gauge = criterion.gaugeOf(layer, part);
      const { mesh } = file.entry;
      if (gauge && file.frameCount > 0) sources[mesh].push(new Source(layer, part, gauge, meshes[mesh], period));
    });
  }
  return sources;
}

/** A finding for each spot of each of some lists. */
export function examine(run: Run, criterion: Criterion, lists: readonly (readonly Spot[])[], period: Period): Finding[][] {
  const sources = findSources(run, criterion, period);
  const choose = (spot: Spot): View | undefined => {
    const heights = run.scene.meshes[spot.mesh].lines[2];
    const views: View[] = [];
    for (const mesh of spot.meshes) {
      for (const source of sources[mesh]) {
        const view = viewOf(source, spot, heights);
        if (view) views.push(view);
      }
    }
    const best = bestOf(views, spot, period);
    best?.source.watch(placesOf(best, spot));
    return best;
  };
  const views = lists.map((spots) => spots.map(choose));
  for (const source of sources.flat()) source.scan();
  return lists.map((spots, list) =>
    spots.map((spot, index) => {
      const view = views[list][index];
      return { spot, view, ...(view?.source.timesAt(placesOf(view, spot)) ?? { earliest: Infinity, latest: Infinity }) };
    }),
  );
}
