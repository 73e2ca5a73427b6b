// Where things are, as earlier releases said it.
import { Diagnostics, type NamelistRecord } from '@firemesh/namelist';
import { MESH, MULT } from '../groups/geometry.ts';
import type { Box } from '../model/index.ts';
import { AXES, boundingBox, boxOf, extent, overlap, planeOf, sideOf, SIDES, vectorOf } from '../reading/boxes.ts';
import type { Copy } from '../reading/context.ts';
import { Input } from '../reading/input.ts';
import { readMultipliers } from '../reading/multipliers.ts';
import { assign, boundsOf, elementsOf, find, numberOf, type Revision, textOf, withAssignments, withoutNames } from './revision.ts';

const PLANES = ['PBX', 'PBY', 'PBZ'];
const UNIT_CUBE = [0, 1, 0, 1, 0, 1];

/** The copies that a record's MULT_ID makes of a box; undefined if it cannot be read, which its own reader will tell. */
type Copier = (record: NamelistRecord, box: Box) => readonly Copy[] | undefined;

function copierOf(revision: Revision): Copier {
  const unheard = new Diagnostics('', '');
  const input = new Input(revision.of('MULT'), unheard);
  const multipliers = readMultipliers(input);
  const blank = input.merged(MESH);
  return (record, box) => {
    const errors = unheard.errorCount;
    const copies = multipliers.copies(blank, textOf(record, 'MULT_ID'), box);
    return unheard.errorCount === errors ? copies : undefined;
  };
}

/** The box that a record names on a mesh, if it names one. */
function boxOn(record: NamelistRecord, mesh: Box): Box | undefined {
  const bounds = boundsOf(record);
  const side = SIDES.find((each) => each === textOf(record, 'MB')?.toUpperCase());
  const axis = AXES.find((each) => numberOf(record, PLANES[each]) !== undefined);
  if (side) return sideOf(mesh, side);
  if (axis !== undefined) return planeOf(mesh, axis, numberOf(record, PLANES[axis])!);
  return bounds && boxOf(bounds);
}

/** What of a box lies in a mesh, unless that has fewer dimensions than the box: a thing that only touches the mesh is not in it. */
function cut(box: Box, mesh: Box): Box | undefined {
  const isIn = AXES.every((axis) => (box.lower[axis] < box.upper[axis] ? overlap(box, mesh, axis) > 0 : overlap(box, mesh, axis) >= 0));
  if (!isIn) return undefined;
  const lower = vectorOf((axis) => Math.max(box.lower[axis], mesh.lower[axis]));
  return { lower, upper: vectorOf((axis) => Math.min(box.upper[axis], mesh.upper[axis])) };
}

/** The parts of a record that lie in some meshes, as records without MESH_ID. */
function partsIn(record: NamelistRecord, meshes: readonly Box[], copy: Copier): NamelistRecord[] {
  const rest = withoutNames(record, 'MESH_ID');
  if (!boxOn(record, meshes[0])) {
    const point = [...(elementsOf(record, 'XYZ')?.values() ?? [])].flatMap(({ text }) => Array(2).fill(Number(text)));
    return point.length !== 6 || point.some(Number.isNaN) || meshes.some((mesh) => cut(boxOf(point), mesh)) ? [rest] : [];
  }
  const copies = meshes.map((mesh) => copy(record, boxOn(record, mesh)!));
  if (copies.includes(undefined)) return [rest];
  const id = find(record, 'ID');
  return meshes.flatMap((mesh, index) =>
    copies[index]!.flatMap(({ box, suffix }) => {
      const part = cut(box, mesh);
      if (!part) return [];
      const bounds = assign(find(record, 'MESH_ID')!, 'XB', ...AXES.flatMap((axis) => [part.lower[axis], part.upper[axis]]));
      const name = id ? [assign(id, 'ID', `${textOf(record, 'ID')}${suffix}`)] : [];
      return withAssignments(withoutNames(rest, 'MULT_ID', 'MB', ...PLANES), bounds, ...name);
    }),
  );
}

/** The box that some boxes fill, if they fill one. */
function unionOf(boxes: readonly Box[]): Box | undefined {
  const volumeOf = (box: Box): number => AXES.reduce((product: number, axis) => product * extent(box, axis), 1);
  const whole = boundingBox(boxes);
  const filled = boxes.reduce((sum, box) => sum + volumeOf(box), 0);
  return filled > (1 - 1e-9) * volumeOf(whole) ? whole : undefined;
}

/**
 * The copies that a SHAPE is carved from share its true area, and so must stay one record. That gets a &MULT of its own, which makes
 * the copies whose centres lie in the meshes.
 */
function shapeIn(record: NamelistRecord, meshes: readonly Box[], revision: Revision): NamelistRecord[] {
  const at = find(record, 'MESH_ID')!;
  const rest = withoutNames(record, 'MESH_ID');
  const multiplier = revision.of('MULT').find((each) => textOf(each, 'ID') === textOf(record, 'MULT_ID'));
  const values = multiplier && new Input([multiplier], new Diagnostics('', '')).all(MULT).at(0)?.values;
  const bounds = boundsOf(record);
  const region = unionOf(meshes);
  if (!region) revision.diagnostics.error(at, 'a SHAPE cannot be kept to meshes that do not form a box', 'Remove MESH_ID.');
  if (!multiplier || !values || !bounds || !region) return [rest];
  const ranges = new Map<string, readonly [number, number]>();
  for (const axis of AXES) {
    const counter = values.N_LOWER || values.N_UPPER ? 'N' : (['I', 'J', 'K'] as const)[axis];
    const step = [values.DX, values.DY, values.DZ][axis] || (values.DXB[2 * axis] + values.DXB[2 * axis + 1]) / 2;
    const centre = (bounds[2 * axis] + bounds[2 * axis + 1]) / 2 + [values.DX0, values.DY0, values.DZ0][axis];
    // With no step these are infinite, and of one sign if the copies lie outside.
    const ends = [region.lower[axis], region.upper[axis]].map((end) => (end - centre) / step || 0);
    const [first, last] = ranges.get(counter) ?? [values[`${counter}_LOWER`], values[`${counter}_UPPER`]];
    ranges.set(counter, [Math.max(first, Math.ceil(Math.min(...ends))), Math.min(last, Math.floor(Math.max(...ends)))]);
  }
  if ([...ranges.values()].some(([first, last]) => first > last)) return [];
  const id = `${values.ID} on line ${record.line}`;
  const counts = [...ranges].flatMap(([name, [first, last]]) => [assign(at, `${name}_LOWER`, first), assign(at, `${name}_UPPER`, last)]);
  return [withAssignments(multiplier, assign(at, 'ID', id), ...counts), withAssignments(rest, assign(at, 'MULT_ID', id))];
}

const multipliersNamed = ({ records }: Revision): Set<string | undefined> => new Set(records.map((record) => textOf(record, 'MULT_ID')));

/** MESH_ID kept a thing to the meshes of that name. */
function keepToMeshes(revision: Revision): void {
  if (!revision.records.some((record) => find(record, 'MESH_ID'))) return;
  const copy = copierOf(revision);
  const meshes = revision.of('MESH');
  const boxes = new Map<string | undefined, Box[]>();
  for (const mesh of meshes) {
    const copies = copy(mesh, boxOf(boundsOf(mesh) ?? UNIT_CUBE)) ?? [];
    boxes.set(textOf(mesh, 'ID'), [...(boxes.get(textOf(mesh, 'ID')) ?? []), ...copies.map(({ box }) => box)]);
  }
  const used = multipliersNamed(revision);
  revision.records = revision.records.flatMap((record) => {
    const at = find(record, 'MESH_ID');
    if (!at) return record;
    const id = textOf(record, 'MESH_ID') ?? 'null';
    const named = boxes.get(id);
    if (id !== 'null' && !named) {
      return revision.warn(at, `MESH_ID '${id}' is the ID of no &MESH, so this &${record.group} is set aside, as in FDS`) ?? [];
    }
    revision.translated(record.group, at, 'the part of the record that lies in that mesh');
    if (!named?.length || boxes.size === 1) return withoutNames(record, 'MESH_ID');
    const isCarved = find(record, 'SHAPE') && find(record, 'MULT_ID');
    const parts = isCarved ? shapeIn(record, named, revision) : partsIn(record, named, copy);
    if (parts.length === 0)
      revision.warn(at, `this &${record.group} lies outside the mesh '${id}' that MESH_ID keeps it to, so it is set aside`);
    return parts;
  });
  // A &MULT whose copies have been written out would be reported as never used.
  const stillUsed = multipliersNamed(revision);
  revision.edit(['MULT'], (record) => (used.has(textOf(record, 'ID')) && !stillUsed.has(textOf(record, 'ID')) ? undefined : record));
}

/** A zone was a box, where in FDS 6.9.1 it is all the gas that can be reached from a point. */
function centreZones(revision: Revision): void {
  revision.edit(['ZONE'], (record) => {
    const at = find(record, 'XB');
    const bounds = boundsOf(record);
    if (!at || !bounds) return record;
    revision.translated('ZONE', at, 'XYZ at its centre');
    const centre = assign(at, 'XYZ', ...[0, 2, 4].map((lower) => (bounds[lower] + bounds[lower + 1]) / 2));
    const rest = withoutNames(record, 'XB');
    return find(record, 'XYZ') ? rest : withAssignments(rest, centre);
  });
}

export function translatePlaces(revision: Revision): void {
  keepToMeshes(revision);
  centreZones(revision);
}
