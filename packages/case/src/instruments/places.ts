// Where a DEVC stands: one place, or a line of them.
import { INIT } from '../groups/geometry.ts';
import type { Box, LineColumn, Vector } from '../model/index.ts';
import { AXES, AXIS_NAMES, boundingBox, boxOf, type Context, overlap, sideOf, vectorOf } from '../reading/index.ts';
import type { DeviceEntry, Place } from './device-request.ts';
import type { Move } from './moves.ts';

/** Whether a box, which may be a point, touches any mesh. */
export function touchesMesh({ meshes }: Context, box: Box): boolean {
  return meshes.some((mesh) =>
    AXES.every((axis) => overlap(mesh.box, box, axis) >= (-1e-6 * (mesh.box.upper[axis] - mesh.box.lower[axis])) / mesh.cells[axis]),
  );
}

function regionOf({ values: { XB, DB } }: DeviceEntry, { domain }: Context): Box | undefined {
  if (DB) return DB === 'WHOLE DOMAIN' ? domain : sideOf(domain, DB);
  return XB && boxOf(XB);
}

function linePlaces(entry: DeviceEntry, move: Move, context: Context): Place[] | undefined {
  const { XB, XBP, POINTS, DX, DY, DZ, POINTS_ARRAY_X, POINTS_ARRAY_Y, POINTS_ARRAY_Z } = entry.values;
  const ends = XBP ?? XB;
  if (!ends) return entry.error('POINTS', 'a line of devices needs its two ends', 'Add XBP=x1,x2,y1,y2,z1,z2.');
  const listed = [POINTS_ARRAY_X, POINTS_ARRAY_Y, POINTS_ARRAY_Z];
  const reach = [DX, DY, DZ];
  const shared = XBP && entry.given('DX', 'DY', 'DZ').length === 0 ? regionOf(entry, context) : undefined;
  return Array.from({ length: POINTS }, (_, point) => {
    const position = move(
      vectorOf((axis) => listed[axis][point] ?? ends[2 * axis] + ((ends[2 * axis + 1] - ends[2 * axis]) * point) / (POINTS - 1)),
    );
    const [lower, upper] = [-1, 1].map((sign) => vectorOf((axis) => position[axis] + sign * reach[axis]));
    return { position, box: shared ?? { lower, upper } };
  });
}

/** Undefined after an error. */
export function placesOf(entry: DeviceEntry, moves: ReadonlyMap<string, Move>, context: Context): Place[] | undefined {
  const { XYZ, XB, DB, POINTS, MOVE_ID } = entry.values;
  if (MOVE_ID !== undefined && entry.lookUp('MOVE_ID', MOVE_ID, 'MOVE', [...moves.keys()]) === undefined) return undefined;
  const move: Move = MOVE_ID === undefined ? (point) => point : moves.get(MOVE_ID)!;
  if (POINTS > 1) return linePlaces(entry, move, context);
  const ends = XB && [0, 1].map((end) => move(vectorOf((axis) => XB[2 * axis + end])));
  const box = ends && !DB ? boundingBox(ends.map((end) => ({ lower: end, upper: end }))) : regionOf(entry, context);
  if (XYZ) return [{ position: move(vectorOf((axis) => XYZ[axis])), box, ends }];
  if (box) return [{ position: vectorOf((axis) => (box.lower[axis] + box.upper[axis]) / 2), box, ends }];
  if (/^(DUCT|NODE|FAN|FILTER|AIRCOIL|CONTROL)/i.test(entry.values.QUANTITY?.trim() ?? '')) return [{ position: context.domain.lower }];
  return entry.error(undefined, '&DEVC needs a place, whatever it reads', 'Add XYZ or XB.');
}

/** Where the particles of a device's INIT start, as far as Smokeview and the line file need it. */
export function riderPlaces({ values: { INIT_ID, POINTS } }: DeviceEntry, { input, domain }: Context): Place[] {
  const { XYZ, XB, DX = 0, DY = 0, DZ = 0 } = input.all(INIT).find(({ values }) => values.ID === INIT_ID)?.values ?? {};
  const first = XYZ ?? (XB ? boxOf(XB) : domain).lower;
  return Array.from({ length: POINTS }, (_, particle) => ({
    particle,
    position: vectorOf((axis) => first[axis] + particle * [DX, DY, DZ][axis]),
  }));
}

/** The columns that go before a line's values. */
export function coordinateColumns({ values }: DeviceEntry, id: string, points: readonly Vector[]): LineColumn[] {
  const column = (name: string, coordinate: (point: Vector) => number): LineColumn => ({
    name,
    unit: values.XYZ_UNITS,
    coordinates: points.map((point) => coordinate(point) * values.COORD_FACTOR),
  });
  if (values.HIDE_COORDINATES) return [];
  if (values.R_ID !== undefined) return [column(values.R_ID, (point) => Math.hypot(...point))];
  if (values.D_ID !== undefined) return [column(values.D_ID, (point) => Math.hypot(...vectorOf((axis) => point[axis] - points[0][axis])))];
  const names = [values.X_ID, values.Y_ID, values.Z_ID];
  return AXES.filter((axis) => points.some((point) => point[axis] !== points[0][axis])).map((axis) =>
    column(names[axis] ?? `${id}-${AXIS_NAMES[axis]}`, (point) => point[axis]),
  );
}
