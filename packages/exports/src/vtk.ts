// VTK's XML formats, with the data in base 64.
import type { Patch } from '@firemesh/readers';

type Values = Float32Array | Float64Array | Int32Array | Uint8Array;

/** m: the last decimal of CHID.smv. */
const FINEST_PLACE = 1e-5;

/** Characters that XML cannot hold become blanks. */
export const escapeXml = (text: string): string =>
  text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, ' ').replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

function dataArray(name: string, values: Values, components = 1): string {
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
  const type = values.constructor.name.replace('Array', '').replace('Uint', 'UInt');
  const data = Buffer.concat([Buffer.from(Uint32Array.of(bytes.length).buffer), bytes]).toString('base64');
  return `<DataArray type="${type}" Name="${escapeXml(name)}" NumberOfComponents="${components}" format="binary">${data}</DataArray>`;
}

const file = (type: string, attributes: string, body: readonly string[]): string =>
  [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt32">`,
    `<${type}${attributes}>`,
    ...body,
    `</${type}>`,
    '</VTKFile>',
    '',
  ].join('\n');

export interface Field {
  readonly name: string;
  readonly values: Values;
  readonly isCentred: boolean;
  readonly components?: number;
}

function fieldData({ name, values, isCentred, components }: Field): string {
  const tag = isCentred ? 'CellData' : 'PointData';
  return `<${tag} Scalars="${escapeXml(name)}">${dataArray(name, values, components)}</${tag}>`;
}

export function rectilinearGrid({ lines }: Patch, field: Field): string {
  const extent = lines.map(({ length }) => `0 ${length - 1}`).join(' ');
  const coordinates = lines.map((along, axis) => dataArray('xyz'[axis], Float64Array.from(along)));
  return file('RectilinearGrid', ` WholeExtent="${extent}"`, [
    `<Piece Extent="${extent}">`,
    fieldData(field),
    '<Coordinates>',
    ...coordinates,
    '</Coordinates>',
    '</Piece>',
  ]);
}

/** In 32 bits where that moves no point by more than FINEST_PLACE, which it would at map coordinates. */
export function storePoints(coordinates: readonly number[]): Float32Array | Float64Array {
  const isFine = coordinates.every((at) => Math.abs(Math.fround(at) - at) <= FINEST_PLACE);
  return isFine ? Float32Array.from(coordinates) : Float64Array.from(coordinates);
}

/** Each four points in turn are a face. */
export function quadrilaterals(coordinates: Float32Array | Float64Array, field: Field): string {
  const points = coordinates.length / 3;
  const cells = [
    dataArray(
      'connectivity',
      Int32Array.from({ length: points }, (_, point) => point),
    ),
    dataArray(
      'offsets',
      Int32Array.from({ length: points / 4 }, (_, face) => 4 * face + 4),
    ),
  ];
  const body = [fieldData(field), `<Points>${dataArray('position', coordinates, 3)}</Points>`, '<Polys>', ...cells, '</Polys>'];
  return file('PolyData', '', [`<Piece NumberOfPoints="${points}" NumberOfPolys="${points / 4}">`, ...body, '</Piece>']);
}

/** The file that ParaView opens as a series in time. */
export const collection = (steps: readonly { time: number; name: string }[]): string =>
  file(
    'Collection',
    '',
    steps.map(({ time, name }) => `<DataSet timestep="${time}" file="${escapeXml(name)}"/>`),
  );
