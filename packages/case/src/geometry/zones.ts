import { ZONE } from '../groups/geometry.ts';
import type { Vector, Zones } from '../model/index.ts';
import { AXES, type EntryOf, type Input, vectorOf } from '../reading/index.ts';
import type { SettingRecords } from '../settings/flow.ts';

function pointsOf(entry: EntryOf<typeof ZONE>): Vector[] {
  const { XYZ } = entry.values;
  if (!entry.has('XYZ') && entry.sound)
    entry.note(undefined, 'with no XYZ, this &ZONE is the space round the first cell of gas, as in FDS');
  return Array.from({ length: Math.max(0, ...AXES.map((axis) => XYZ[axis]?.length ?? 0)) }).flatMap((_, point) => {
    const given = AXES.flatMap((axis) => XYZ[axis]?.[point] ?? []);
    if (given.length === 3) return [vectorOf((axis) => given[axis])];
    if (given.length > 0 && entry.sound) entry.error('XYZ', 'each point of XYZ needs three coordinates');
    return [];
  });
}

export function readZones(input: Input, misc: SettingRecords['misc']): Zones {
  const { NO_PRESSURE_ZONES, MINIMUM_ZONE_VOLUME: below } = misc.values;
  if (NO_PRESSURE_ZONES) {
    const message = 'NO_PRESSURE_ZONES only leaves out the columns of the zones: walls are tight, so a sealed space keeps its own pressure';
    misc.warning('NO_PRESSURE_ZONES', message, 'Give a room that should not gain pressure an opening.');
  }
  return {
    declared: input.all(ZONE).map((entry) => ({ id: entry.values.ID, origin: entry.origin, points: pointsOf(entry) })),
    listsAll: !NO_PRESSURE_ZONES,
    filling: below > 0 ? { origin: misc.at('MINIMUM_ZONE_VOLUME'), below } : undefined,
  };
}
