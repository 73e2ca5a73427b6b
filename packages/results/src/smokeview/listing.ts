// The entries of CHID.smv that name the data files.
import type { Case, Quantity } from '@firemesh/case';
import type { Domain, Snapped } from '@firemesh/grid';
import { layOutPatches, layOutSlices } from '@firemesh/instruments';
import type { Files } from '../files.ts';
import { fixed, oneLine, whole } from '../text.ts';
import { boundaryFile, sliceFile } from './fields.ts';
import { isosurfaceFile } from './isosurfaces.ts';
import { listParticleFiles } from './particles.ts';
import { gridFile, plot3dFile } from './plot3d.ts';
import { corners } from './records.ts';
import { smokeFile } from './smoke.ts';

/** A keyword, the files, and three labels for each quantity. */
function entry(files: Files, keyword: string, suffixes: readonly string[], quantities: readonly Quantity[]): string[] {
  const labels = quantities.flatMap(({ label, shortName, unit }) => [label, shortName, unit]);
  return [keyword, ...[...suffixes.map((suffix) => files.nameOf(suffix)), ...labels].map((row) => ` ${oneLine(row)}`)];
}

function listSlices(model: Case, files: Files): string[] {
  return layOutSlices(model).flatMap((part) => {
    const { id, record, quantity, cellCentred, aboveGround } = model.instruments.slices[part.slice];
    // These marks divide the line.
    const name = id ? ` %${oneLine(id).replace(/[%&!#]/g, '_')}` : '';
    const bounds = corners(part).map((line) => whole(line, 6));
    const place = `${bounds.join('')} !${whole(record, 7)}${whole(Number(cellCentred), 7)}`;
    const [code, shape] =
      aboveGround === undefined ? [cellCentred ? 'SLCC' : 'SLCF', ' # STRUCTURED'] : ['SLCT', fixed(aboveGround, 12, 4)];
    const keyword = `${code}${whole(part.mesh + 1, 6)}${shape}${name} &${place}`;
    return entry(files, keyword, [sliceFile(part)], [quantity]);
  });
}

function listVolumes({ instruments: { volumes } }: Case, files: Files, mesh: number): string[] {
  const number = whole(mesh + 1, 6);
  return [
    ...(volumes.gridFiles ? entry(files, 'XYZ', [gridFile(mesh)], []) : []),
    ...volumes.isosurfaces.flatMap(({ quantity, colouring, stride, shortestSide = -1 }, index) => {
      const suffixes = (colouring ? ['iso', 'viso'] : ['iso']).map((extension) => isosurfaceFile(mesh, index, extension));
      const keyword = `${colouring ? 'TISOG' : 'ISOG'}${number}${whole(stride, 6)}${fixed(shortestSide, 14, 5)}`;
      return entry(files, keyword, suffixes, [quantity, colouring ?? []].flat());
    }),
    ...volumes.smoke.flatMap(({ quantity, scale }, index) =>
      entry(files, `SMOKF3D${number}${fixed('extinction' in scale ? scale.extinction : 0, 12, 3)}`, [smokeFile(mesh, index)], [quantity]),
    ),
  ];
}

export function listFiles(model: Case, files: Files, domain: Domain, snapped: Snapped): string[] {
  const { boundaries } = model.instruments;
  return [
    '',
    ...domain.meshes.flatMap(({ index }) => listVolumes(model, files, index)),
    ...listSlices(model, files),
    ...listParticleFiles(model, files),
    ...domain.meshes
      .filter((mesh) => boundaries.length && layOutPatches(model, mesh, snapped).length)
      .flatMap(({ index }) =>
        boundaries.flatMap(({ quantity, cellCentred }, boundary) =>
          entry(files, `${cellCentred ? 'BNDC' : 'BNDF'}${whole(index + 1, 6)}     1`, [boundaryFile(index, boundary)], [quantity]),
        ),
      ),
  ];
}

export const listPlot3d = ({ meshes, instruments }: Case, files: Files, time: number): string[] =>
  meshes.flatMap((_, mesh) =>
    entry(files, `PL3D${fixed(time, 12, 2)}${whole(mesh + 1, 6)}`, [plot3dFile(mesh, time)], instruments.volumes.plot3d),
  );
