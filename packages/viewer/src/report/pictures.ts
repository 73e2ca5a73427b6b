// Planes of values as pictures.
import { flatAxisOf, gather, isThere, join, type Joined, type Layer, nearest, type Run } from '@firemesh/readers';
import { NO_VALUE, type Picture, type Scale, TOP_LEVEL } from '../messages.ts';

export function pictureOf({ scene }: Run, plane: Joined, values: Float32Array, time: number, scale: Scale): Picture {
  const flat = flatAxisOf(plane);
  const axes = [0, 1, 2].filter((axis) => axis !== flat);
  const at = plane.lines[flat][0];
  const [least, most] = scale.range;
  const between = (along: readonly number[]): number[] => [
    along[0],
    ...along.slice(1).map((line, cell) => (line + along[cell]) / 2),
    along.at(-1)!,
  ];
  const levelOf = (value: number): number =>
    Number.isNaN(value) ? NO_VALUE : Math.round(TOP_LEVEL * Math.min(Math.max((value - least) / (most - least || 1), 0), 1));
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
  const plane = join(layer.patches);
  const frame = nearest(layer.times, time);
  return { plane, values: gather(plane, layer.values(frame)), time: layer.times[frame] };
}
