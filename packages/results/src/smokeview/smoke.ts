// 3-D smoke files, and the size files by which Smokeview finds their frames.
import type { Case } from '@firemesh/case';
import { mapSeries, piecesOf } from '@firemesh/grid';
import { FULL_SCALE, type SmokeFrame, type VolumeFrame } from '@firemesh/instruments';
import type { Files, Writing } from '../files.ts';
import { scientific, whole } from '../text.ts';
import { corners, Extremes, recordOf, records, together } from './records.ts';

const FULL_SCALE_16 = 2 ** 16 - 1;

export const smokeFile = (mesh: number, smoke: number, extension = 's3d'): string => `_${mesh + 1}_${smoke + 1}.${extension}`;

export function* writeSmoke(model: Case, files: Files, { time, mesh, smoke, code, highest }: SmokeFrame): Writing {
  const { cells } = model.meshes[mesh];
  const { scale } = model.instruments.volumes.smoke[smoke];
  const nodes = cells.reduce((product, count) => product * (count + 1), 1);
  const heading = (): Buffer => records([Int32Array.of(1, 0, ...corners({ lower: [0, 0, 0], upper: cells }))]);
  files.extend(smokeFile(mesh, smoke), heading, records([Float32Array.of(time), Int32Array.of(nodes, code.length)]));
  yield* files.appendPieces(smokeFile(mesh, smoke), recordOf(code.length, piecesOf(code)));
  const most = 'range' in scale ? scale.range[0] + (highest / FULL_SCALE) * (scale.range[1] - scale.range[0]) : highest;
  const row = `${scientific(Math.fround(time), 9, 2)}${whole(nodes, 12)}${whole(code.length, 12)} ${scientific(most, 7, 2)}\n`;
  files.extend(smokeFile(mesh, smoke, 's3d.sz'), () => `${whole(0, 12)}\n`, row);
}

/** SMOKE3D_16: the values themselves, scaled between each frame's extremes, with the high byte first. */
export function* writeFineSmoke(model: Case, files: Files, { time, mesh, index, fields: [{ values }] }: VolumeFrame): Writing {
  const extremes = new Extremes();
  const cleansed = yield* extremes.survey(values);
  const { least, most } = extremes;
  const top = most > least ? most : least + 1;
  const levels = (piece: Float32Array): Buffer =>
    Buffer.from(Uint16Array.from(piece, (value) => (FULL_SCALE_16 * (value - least)) / (top - least)).buffer).swap16();
  files.extend(
    smokeFile(mesh, index, 's16'),
    () => records([Int32Array.of(1, 1, 0, ...model.meshes[mesh].cells.map((count) => count + 1))]),
    records([Float32Array.of(time), together(Int32Array.of(values.length, values.length), Float32Array.of(least, top))]),
  );
  yield* files.appendPieces(smokeFile(mesh, index, 's16'), recordOf(2 * values.length, piecesOf(mapSeries(cleansed, levels))));
}
