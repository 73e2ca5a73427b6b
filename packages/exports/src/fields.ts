// Slices, boundary values and geometry, each as files.
import {
  facesOf,
  forCorners,
  gather,
  hasArea,
  isThere,
  join,
  type Layer,
  type Patch,
  pointsOf,
  type Scene,
  startsOf,
} from '@firemesh/readers';
import type { Block, Vent } from '@firemesh/readers';
import { cell } from '@firemesh/results/text';
import { collection, quadrilaterals, rectilinearGrid, storePoints } from './vtk.ts';

export interface Window {
  readonly from: number;
  readonly to: number;
  /** Whether one mean takes the place of the frames. */
  readonly average: boolean;
}

/** A file's name within the folder of the export, and its text in pieces. */
export type Output = readonly [name: string, pieces: Iterable<string>];

interface Frame {
  readonly time: number;
  readonly values: Float32Array;
}

const short = (value: number): number => Number(value.toPrecision(7));
/** To a micrometre, which keeps the cells apart at map coordinates too. */
const placed = (at: number): number => Number(at.toFixed(6));
export const rowsWithin = (times: ArrayLike<number>, { from, to }: Omit<Window, 'average'>): number[] =>
  Array.from(times, (_, row) => row).filter((row) => short(times[row]) >= from && short(times[row]) <= to);

/** The mean is that of straight lines between the frames, and so does not depend on how they are spaced. It has the last one's time. */
function* framesOf(layer: Layer, window: Window): Generator<Frame> {
  const { times } = layer;
  const rows = rowsWithin(times, window);
  const first = times[rows[0]];
  const last = times[rows.at(-1)!];
  let mean: Float64Array | undefined;
  for (const row of rows) {
    const values = layer.values(row);
    if (!window.average) yield { time: short(times[row]), values };
    else {
      const weight =
        last > first
          ? (Math.min(times[row + 1] ?? last, last) - Math.max(times[row - 1] ?? first, first)) / (2 * (last - first))
          : 1 / rows.length;
      mean ??= new Float64Array(values.length);
      for (let place = 0; place < values.length; place++) mean[place] += weight * values[place];
    }
  }
  if (mean) yield { time: short(last), values: Float32Array.from(mean) };
}

function* series(stem: string, extension: string, steps: Iterable<{ time: number; text: string }>): Generator<Output> {
  const listed: { time: number; name: string }[] = [];
  for (const { time, text } of steps) {
    const name = `${stem}/${String(listed.length).padStart(5, '0')}.${extension}`;
    listed.push({ time, name });
    yield [name, [text]];
  }
  yield [`${stem}.pvd`, [collection(listed)]];
}

function* mapped<From, To>(items: Iterable<From>, change: (item: From) => To): Generator<To> {
  for (const item of items) yield change(item);
}

export function layerAsVtk(layer: Layer, stem: string, window: Window): Iterable<Output> {
  const {
    patches,
    entry: { kind, quantity: name, isCentred },
  } = layer;
  const write = (extension: string, text: (values: Float32Array) => string): Iterable<Output> =>
    series(
      stem,
      extension,
      mapped(framesOf(layer, window), ({ time, values }) => ({ time, text: text(values) })),
    );
  if (kind === 'slice') {
    const joined = join(patches);
    return write('vtr', (values) => rectilinearGrid(joined, { name, isCentred, values: gather(joined, values) }));
  }
  const starts = startsOf(patches);
  const corners = [] as number[];
  const places = [] as number[];
  patches.forEach((patch, index) =>
    forCorners(patch, (position, place) => {
      if (!isCentred || corners.length % 12 === 0) places.push(starts[index] + place);
      corners.push(...position);
    }),
  );
  const coordinates = storePoints(corners);
  return write('vtp', (values) =>
    quadrilaterals(coordinates, { name, isCentred, values: Float32Array.from(places, (place) => values[place]) }),
  );
}

function* csvRows(layer: Layer, window: Window): Generator<string> {
  const { kind, quantity, unit } = layer.entry;
  const joined = kind === 'slice' ? join(layer.patches) : undefined;
  const describe = (patch: Patch): string[] => {
    const [alongX, alongY, alongZ] = pointsOf(patch).map((along) => along.map(placed));
    return alongZ.flatMap((z) => alongY.flatMap((y) => alongX.map((x) => `${x},${y},${z},${patch.facing ? `${patch.facing},` : ''}`)));
  };
  const places = (joined ? [joined] : layer.patches).flatMap(describe);
  const facing = joined ? [] : [['', 'IOR']];
  const clock = window.average ? [] : [['s', 'Time']];
  const headings = [...clock, ...[...'xyz'].map((axis) => ['m', axis]), ...facing, [cell(unit), cell(quantity)]];
  for (const row of [0, 1]) yield `${headings.map((heading) => heading[row]).join()}\n`;
  for (const { time, values } of framesOf(layer, window)) {
    const own = joined ? gather(joined, values) : values;
    const start = window.average ? '' : `${time},`;
    yield places.map((place, index) => (Number.isNaN(own[index]) ? '' : `${start}${place}${short(own[index])}\n`)).join('');
  }
}

/** A row for each point and time. */
export const layerAsCsv = (layer: Layer, stem: string, window: Window): Output[] => [[`${stem}.csv`, csvRows(layer, window)]];

const solidsOf = ({ meshes }: Scene) =>
  meshes
    .flatMap(({ blocks, vents, circles }) => [...blocks, ...vents, ...circles])
    .filter((item) => !('kind' in item) || ['solid', 'wall'].includes(item.kind));

/** A step for the start, and for each time at which anything comes or goes. */
export function geometryAsVtk(scene: Scene, stem: string, { from, to }: Window): Iterable<Output> {
  const solids = solidsOf(scene);
  const start = Math.max(from, scene.times[0] ?? 0);
  const changes = solids.flatMap((solid) => solid.changes.map(([time]) => time)).filter((time) => time > start && time <= to);
  const steps = mapped([start, ...new Set(changes.sort((a, b) => a - b))], (time) => {
    const faces = solids
      .filter((solid) => isThere(solid, time))
      .flatMap((solid) =>
        facesOf(solid.box).flatMap((corners, face) => {
          const isDrawn = hasArea(solid.box, face) && (face & 1 || solid.box[face] < solid.box[face + 1]);
          return isDrawn ? { corners, colour: ('colours' in solid ? solid.colours[face] : solid.colour).slice(0, 3) } : [];
        }),
      );
    const values = Uint8Array.from(faces.flatMap(({ colour }) => colour.map((share) => Math.round(255 * share))));
    return {
      time,
      text: quadrilaterals(storePoints(faces.flatMap(({ corners }) => corners.flat())), {
        name: 'colour',
        values,
        isCentred: true,
        components: 3,
      }),
    };
  });
  return series(stem, 'vtp', steps);
}

/** A row for each box and each time at which it comes or goes. */
export function geometryAsCsv(scene: Scene, stem: string): Output[] {
  const start = scene.times[0] ?? 0;
  const kindOf = (solid: Block | Vent): string => ('kind' in solid ? solid.kind.replace('solid', 'vent') : 'obstruction');
  const rows = solidsOf(scene).flatMap((solid) =>
    [start, ...solid.changes.map(([time]) => time).filter((time) => time > start)].map(
      (time) => `${[time, kindOf(solid), ...solid.box, Number(isThere(solid, time))].join()}\n`,
    ),
  );
  return [[`${stem}.csv`, ['s,,m,m,m,m,m,m,\nTime,kind,x1,x2,y1,y2,z1,z2,there\n', ...rows]]];
}
