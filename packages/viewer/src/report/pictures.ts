// Planes of values as pictures, and the map of the time until it is untenable.
import { flatAxisOf, gather, isThere, join, type Joined, type Layer, nearest, pointsOf, type Run } from '@firemesh/readers';
import { NEVER, NO_VALUE, type Picture, type Scale, spell, TOP_LEVEL } from '../messages.ts';

/** m by which a slice may miss the height of a head. */
const HEAD_TOLERANCE = 0.3;
/** Jin's constant for a sign that reflects light. */
const VISIBILITY_FACTOR = 3;

/** Infinite values are drawn as what never happens. */
export function pictureOf({ scene }: Run, plane: Joined, values: Float32Array, time: number, scale: Scale): Picture {
  const flat = flatAxisOf(plane);
  const [axes, at, [least, most]] = [[0, 1, 2].filter((axis) => axis !== flat), plane.lines[flat][0], scale.range];
  const between = (along: readonly number[]): number[] => [
    along[0],
    ...along.slice(1).map((line, cell) => (line + along[cell]) / 2),
    along.at(-1)!,
  ];
  const levelOf = (value: number): number =>
    Number.isNaN(value)
      ? NO_VALUE
      : value === Infinity
        ? NEVER
        : Math.round(TOP_LEVEL * Math.min(Math.max((value - least) / (most - least || 1), 0), 1));
  const cut = scene.meshes
    .flatMap(({ blocks }) => blocks)
    .filter((block) => block.box[2 * flat] < at && at < block.box[2 * flat + 1] && isThere(block, time));
  return {
    ...{
      kind: 'picture',
      scale,
      axes: axes.map((axis) => 'xyz'[axis]),
      levels: Buffer.from(Uint8Array.from(values, levelOf)).toString('base64'),
    },
    edges: axes.map((axis) => (plane.isCentred ? plane.lines[axis] : between(plane.lines[axis]))),
    solids: cut.map(({ box }) => axes.flatMap((axis) => box.slice(2 * axis, 2 * axis + 2))),
  };
}

export const isPlane = ({ entry, patches }: Layer): boolean =>
  entry.kind === 'slice' && patches[0]?.lines.filter(({ length }) => length === 1).length === 1;

export function planeAt(layer: Layer, time: number): { plane: Joined; values: Float32Array; time: number } {
  const [plane, frame] = [join(layer.patches), nearest(layer.times, time)];
  return { plane, values: gather(plane, layer.values(frame)), time: layer.times[frame] };
}

export interface Criteria {
  /** The z of people's heads (m), the least visibility (m) and the highest temperature (C). */
  readonly height: number;
  readonly visibility: number;
  readonly temperature: number;
}

interface Witness {
  readonly layer: Layer;
  readonly plane: Joined;
  readonly fails: (value: number) => boolean;
}

/** A slice has the exact values. Without one, the bytes of 3-D smoke serve. */
function findWitness({ layers }: Run, height: number, testOf: (layer: Layer) => Witness['fails'] | false): Witness | undefined {
  const candidates = layers.flatMap((layer) => {
    const fails = layer.entry.kind !== 'boundary' && layer.times.length > 0 && testOf(layer);
    if (!fails || !layer.patches.length || layer.patches.some(({ lines }) => lines[0].length === 1 || lines[1].length === 1)) return [];
    const miss = Math.min(...layer.patches.map((patch) => Math.min(...pointsOf(patch)[2].map((z) => Math.abs(z - height)))));
    return miss <= HEAD_TOLERANCE ? { layer, fails, rank: miss + Number(layer.entry.kind === 'smoke') } : [];
  });
  const [best] = candidates.sort((a, b) => a.rank - b.rank);
  return best && { ...best, plane: join(best.layer.patches, isPlane(best.layer) ? undefined : { axis: 2, at: height }) };
}

/** For each point: when it first fails; infinite if it never does. */
function failingTimes({ layer, plane, fails }: Witness): Float32Array {
  const found = Float32Array.from(plane.sources, (source) => (source < 0 ? NaN : Infinity));
  layer.times.forEach((time, frame) => {
    const values = layer.values(frame);
    plane.sources.forEach((source, point) => found[point] === Infinity && fails(values[source]) && (found[point] = time));
  });
  return found;
}

export interface TenabilityMap {
  readonly caption: string;
  readonly picture?: Picture;
}

export function mapTenability(run: Run, { height, visibility, temperature }: Criteria, end: number): TenabilityMap[] {
  const isDark = (extinction: number): boolean => extinction * visibility > VISIBILITY_FACTOR;
  const tests: Record<string, (layer: Layer) => Witness['fails'] | false> = {
    [`Visibility under ${spell(visibility)} m`]: ({ entry: { quantity }, isSoot }) =>
      /VISIBILITY$/.test(quantity) ? (value) => value < visibility : (isSoot || /EXTINCTION COEFFICIENT$/.test(quantity)) && isDark,
    [`Temperature over ${spell(temperature)} °C`]: ({ entry }) => entry.quantity === 'TEMPERATURE' && ((value) => value > temperature),
  };
  return Object.entries(tests).map(([what, testOf]) => {
    const witness = findWitness(run, height, testOf);
    if (!witness) return { caption: `${what}: the run has neither a slice nor 3-D smoke for this at z = ${spell(height)} m.` };
    const [times, { layer, plane }] = [failingTimes(witness), witness];
    const first = times.reduce((least, time) => (time < least ? time : least), Infinity);
    const source = layer.entry.kind === 'smoke' ? 'the 254 levels of 3-D smoke' : 'a slice';
    const when = first < Infinity ? `first at ${spell(first)} s` : `nowhere up to ${spell(layer.times.at(-1)!)} s`;
    const caption = `${what} at z = ${spell(plane.lines[2][0])} m, from ${source}: ${when}.`;
    return {
      caption,
      picture: pictureOf(run, plane, times, layer.times[0], {
        label: 'Time until then (s); pale where it holds',
        range: [layer.times[0], end],
        isReversed: true,
      }),
    };
  });
}
