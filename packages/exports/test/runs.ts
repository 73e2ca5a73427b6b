// Runs that are made of formulas, and the means to read what is exported from them.
import { pointsOf } from '@firemesh/readers';
import { planExport } from '../src/index.ts';

const EVERYTHING = { from: -Infinity, to: Infinity, average: false, spectra: false, quantities: [], format: 'csv' };

/** The text of each file, by its name. */
export function exported({ layers = [], table = [], blocks = [], vents = [] }, request = {}) {
  const run = { layers, table: () => table, scene: { times: [0, 10], meshes: [{ blocks, vents, circles: [] }] } };
  const files = planExport(run, { ...EVERYTHING, ...request }).flatMap((part) => [...part]);
  return Object.fromEntries(files.map(([name, pieces]) => [name, [...pieces].join('')]));
}

/** A slice or a boundary whose value at (x, y, z, time) is given. */
export function layerOf(valueAt, patches, { times = [0], kind = 'slice', quantity = 'TEMPERATURE' } = {}) {
  const valuesOn = (patch, time) => {
    const [alongX, alongY, alongZ] = pointsOf(patch);
    return alongZ.flatMap((z) => alongY.flatMap((y) => alongX.map((x) => valueAt(x, y, z, time))));
  };
  return {
    entry: { kind, quantity, unit: 'C', isCentred: patches[0].isCentred },
    patches,
    times: Float32Array.from(times),
    values: (row) => Float32Array.from(patches.flatMap((patch) => valuesOn(patch, times[row]))),
  };
}

/** The rows of numbers under the two of headings. */
export const rowsOf = (csv) =>
  csv
    .trim()
    .split('\n')
    .slice(2)
    .map((row) => row.split(',').map(Number));

/** The arrays of a VTK file, by name. Each begins with its length in bytes. */
export function arraysOf(xml) {
  const arrays = [...xml.matchAll(/<DataArray type="(\w+)" Name="(.*?)".*?>(.*?)</g)].map(([, type, name, data]) => {
    const { buffer } = Uint8Array.from(Buffer.from(data, 'base64'));
    const Values = globalThis[`${type.replace('UInt', 'Uint')}Array`];
    return [name, [...new Values(buffer.slice(4, 4 + new DataView(buffer).getUint32(0, true)))]];
  });
  return Object.fromEntries(arrays);
}

export const inGroupsOf = (size, values) =>
  Array.from({ length: values.length / size }, (_, group) => values.slice(size * group, size * (group + 1)));
