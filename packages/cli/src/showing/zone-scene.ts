// A zone model's building, in the terms of a field run.
import { type Box, type Column, type Device, emptyScene, type Scene, type Vent } from '@firemesh/readers';
import type { Scenario } from '@firemesh/zone';

const FLOOR = [0.85, 0.82, 0.76, 1];
const FIRE = [1, 0.2, 0, 1];
const WALL_ENDS = { LEFT: 0, RIGHT: 1, FRONT: 2, REAR: 3 };

/** The first row of the table of devices in which a detector has tripped. Detectors are counted from 0. */
function tripOf(table: readonly Column[], detector: number): Device['changes'] {
  const row = table.find(({ name }) => name === `SENSACT_${detector + 1}`)?.values.findIndex((state) => state > 0) ?? -1;
  return row < 0 ? [] : [[table[0].values[row], true]];
}

/** `readings` is the run's table of devices, if it has been run. */
export function zoneScene(scenario: Scenario, chid: string, readings: readonly Column[]): Scene {
  const { title, rooms, wallVents, ceilingVents, fires, detectors, targets, settings } = scenario;
  const boxes = rooms.map(({ origin, size }): Box => origin.flatMap((at, axis) => [at, at + size[axis]]));
  const vent = (box: Box, kind: Vent['kind'], colour = FLOOR): Vent => ({ box, kind, colour, changes: [] });
  const square = (room: number, [x, y]: readonly number[], area: number, z: number): Box => {
    const half = Math.sqrt(area) / 2;
    return [x - half, x + half, y - half, y + half, z, z].map((at, end) => at + rooms[room].origin[end >> 1]);
  };
  const doors = wallVents.flatMap(({ rooms: [room], face, offset, width, bottom, top }) => {
    if (!face) return [];
    const box = boxes[room];
    const end = WALL_ENDS[face];
    const plane = [box[end], box[end]];
    const start = box[end < 2 ? 2 : 0] + offset;
    return vent(
      [...(end < 2 ? [...plane, start, start + width] : [start, start + width, ...plane]), box[4] + bottom, box[4] + top],
      'open',
    );
  });
  const hatches = ceilingVents.map(({ rooms: [above, below], area, offsets }) => {
    const room = below < 0 ? above : below;
    return vent(square(room, offsets ?? rooms[room].size.map((length) => length / 2), area, below < 0 ? 0 : rooms[room].size[2]), 'open');
  });
  const burners = fires.map(({ room, location, history: { area, height } }) =>
    vent(square(room, location, Math.max(area.values.at(-1)!, 0.04), height.values[0] + 0.01), 'solid', FIRE),
  );
  const lines = [0, 1, 2].map((axis) => [
    Math.min(...boxes.map((box) => box[2 * axis])),
    Math.max(...boxes.map((box) => box[2 * axis + 1])),
  ]);
  const vents = [...boxes.map((box) => vent(box.with(5, box[4]), 'solid')), ...doors, ...hatches, ...burners];
  return {
    ...{ ...emptyScene(), title, chid, times: [0, settings.duration], meshes: [{ id: chid, lines, blocks: [], vents, circles: [] }] },
    rooms: rooms.map(({ id }, room) => ({ id, box: boxes[room] })),
    devices: [...detectors, ...targets].map((device, index) => ({
      ...{ id: device.id, quantity: 'kind' in device ? `${device.kind} detector` : 'target', changes: tripOf(readings, index) },
      position: device.location.map((at, axis) => at + rooms[device.room].origin[axis]),
    })),
  };
}
