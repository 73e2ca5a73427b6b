import { type Run, Unreadable } from '@firemesh/readers';
import { geometryAsCsv, geometryAsVtk, layerAsCsv, layerAsVtk, type Output, rowsWithin, type Window } from './fields.ts';
import { FEWEST_SAMPLES, spectraTable } from './spectra.ts';

export interface Request extends Window {
  readonly format: 'vtk' | 'csv';
  /** Only the slices and boundaries of these quantities, if there are any. */
  readonly quantities: readonly string[];
  /** The spectra of the devices, and nothing else. */
  readonly spectra: boolean;
}

const slug = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 60);

/** Throws Unreadable at once if the run does not have what is asked for. The files are made one by one as they are taken. */
export function planExport(run: Run, request: Request): Iterable<Output>[] {
  if (request.spectra) {
    const table = run.table('devc');
    const rows = table.length > 1 ? rowsWithin(table[0].values, request) : [];
    if (rows.length < FEWEST_SAMPLES)
      throw new Unreadable(`a spectrum needs ${FEWEST_SAMPLES} rows of devices, and these times have ${rows.length}`);
    return [[['spectra.csv', [spectraTable(table, rows)]]]];
  }
  const layers = run.layers.filter(({ entry, patches }) => (entry.kind === 'slice' || entry.kind === 'boundary') && patches.length);
  const wanted = request.quantities.map((each) => each.toUpperCase());
  const known = layers.map(({ entry }) => entry.quantity.toUpperCase());
  const missing = wanted.find((quantity) => !known.includes(quantity));
  if (missing) throw new Unreadable(`the run has no slice or boundary of ${missing}; it has ${[...new Set(known)].join(', ') || 'none'}`);
  const [writeLayer, writeGeometry] = request.format === 'vtk' ? [layerAsVtk, geometryAsVtk] : [layerAsCsv, geometryAsCsv];
  const isWanted = (index: number): boolean =>
    (wanted.length === 0 || wanted.includes(known[index])) && rowsWithin(layers[index].times, request).length > 0;
  if (layers.length && !layers.some((_, index) => isWanted(index))) throw new Unreadable('the run has no frame within these times');
  const stemOf = ({ entry: { kind, quantity } }: (typeof layers)[number], index: number): string =>
    `${kind}_${index + 1}_${slug(quantity)}${request.average ? '_mean' : ''}`;
  return [
    writeGeometry(run.scene, 'geometry', request),
    ...layers.flatMap((layer, index) => (isWanted(index) ? [writeLayer(layer, stemOf(layer, index), request)] : [])),
  ];
}
