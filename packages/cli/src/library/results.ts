import { type Column, gather, join, type Layer, type Patch, pointsOf, sizeOf, startsOf } from '@firemesh/readers';
import ndarray from 'ndarray';
import { openRun } from '../showing/locate.ts';
import type * as Public from './index.d.ts';

export const columnOf = ({ name, unit, values }: Column): Public.Column => ({ name, unit, values: ndarray(values) });

function fieldOf(layer: Layer, times: readonly number[], patch: Patch, pick: (values: Float32Array) => Float32Array): Public.Field {
  const coordinates = pointsOf(patch);
  const shape = coordinates.map(({ length }) => length);
  return {
    ...{ quantity: layer.entry.quantity, unit: layer.entry.unit, times, coordinates },
    frame(index) {
      if (times[index] === undefined) throw new RangeError(`there is no frame ${index}; the last is ${times.length - 1}`);
      return ndarray(pick(layer.values(index)), shape, [1, shape[0], shape[0] * shape[1]]);
    },
  };
}

export const openResults: typeof Public.openResults = (name) => {
  const run = openRun(name);
  const layersOf = (kind: string): Layer[] => run.layers.filter(({ entry, patches }) => entry.kind === kind && patches.length);
  return {
    ...{
      chid: run.scene.chid,
      title: run.scene.title,
      heatRelease: run.table('hrr').map(columnOf),
      devices: run.table('devc').map(columnOf),
    },
    slices: layersOf('slice').map((layer) => {
      const joined = join(layer.patches);
      return fieldOf(layer, layer.times, joined, (values) => gather(joined, values));
    }),
    boundaries: layersOf('boundary').flatMap((layer) => {
      const { times, patches } = layer;
      const starts = startsOf(layer.patches);
      return patches.map((patch, index) => ({
        ...fieldOf(layer, times, patch, (values) => values.slice(starts[index], starts[index] + sizeOf(patch))),
        facing: patch.facing!,
      }));
    }),
  };
};
