// A station is the set of devices with which a field run measures the air at one head. Its name tells its room and its position.
import { writeRecord } from '@firemesh/namelist';
import { type Column, nearest, type Scene } from '@firemesh/readers';
import { headOf, stretchesOf } from './places.ts';
import type { Plan } from './plan.ts';

/** The end of each device's ID, its quantity and species, and its unit. */
export const DEVICES = {
  temperature: ['temperature', 'TEMPERATURE', undefined, 'C'],
  intensity: ['radiation', 'INTEGRATED INTENSITY', undefined, 'kW/m2'],
  extinction: ['extinction', 'EXTINCTION COEFFICIENT', undefined, '1/m'],
  oxygen: ['O2', 'VOLUME FRACTION', 'OXYGEN', 'mol/mol'],
  carbonDioxide: ['CO2', 'VOLUME FRACTION', 'CARBON DIOXIDE', 'mol/mol'],
  carbonMonoxide: ['CO', 'VOLUME FRACTION', 'CARBON MONOXIDE', 'mol/mol'],
  hydrogenCyanide: ['HCN', 'VOLUME FRACTION', 'HYDROGEN CYANIDE', 'mol/mol'],
  hydrogenChloride: ['HCl', 'VOLUME FRACTION', 'HYDROGEN CHLORIDE', 'mol/mol'],
} as const;

export type Measured = keyof typeof DEVICES;

/** Few fires have the species, and a device for one that is not there would be refused. */
const UNPRINTED = DEVICES.hydrogenChloride;

export const spellPosition = (position: readonly number[]): string => position.map((at) => Number(at.toFixed(2))).join(' ');

/** The records of the stations at some heads in a room. The first has the room's bare name. */
export function breathingDevices(room: string, heads: readonly (readonly number[])[]): string[] {
  const distinct = [...new Map(heads.map((head) => [spellPosition(head), head]))];
  const printed = Object.values(DEVICES).filter((device) => device !== UNPRINTED);
  return distinct.flatMap(([place, XYZ], index) => {
    const name = index === 0 ? room : `${room} at ${place}`;
    return printed.map(([ending, QUANTITY, SPEC_ID]) => writeRecord('DEVC', { ID: `${name} ${ending}`, XYZ, QUANTITY, SPEC_ID }));
  });
}

/** A station at each node, and along each arc. */
export function devicesFor(plan: Plan): string[] {
  const { nodes, arcs, rules } = plan;
  const places = nodes.map(({ room, position }) => ({ room, feet: position }));
  for (const arc of arcs) {
    for (const end of arc.nodes) places.push(...stretchesOf(plan, arc, end).map(({ feet }) => ({ room: nodes[end].room, feet })));
  }
  const rooms = new Set(nodes.flatMap(({ room }) => room ?? []));
  return [...rooms].flatMap((id) => {
    const heads = places.filter(({ room }) => room === id).map(({ feet }) => headOf(feet, rules.headHeight));
    return breathingDevices(id, heads);
  });
}

export interface Station {
  readonly name: string;
  /** Unknown if the name is bare and there is no CHID.smv. */
  readonly position?: readonly number[];
  readonly series: Partial<Record<Measured, Float64Array>>;
}

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

/** All that have a device of temperature, by room. Where two have one name, their devices are paired in order. */
export function findStations(columns: readonly Column[], scene?: Pick<Scene, 'devices'>): (room: string) => Station[] {
  const columnsByName = grouped(columns, ({ name }) => name);
  // CHID.smv keeps the apostrophe that protects a name from spreadsheets.
  const placed = grouped(scene?.devices ?? [], ({ id }) => id.replace(/^'/, ''));
  const ending = ` ${DEVICES.temperature[0]}`;
  const stations = [...columnsByName].flatMap(([id, twins]) => {
    if (!id.endsWith(ending)) return [];
    const name = id.slice(0, -ending.length);
    const [, room = name, place] = /^(.*) at ((?:-?[\d.]+ ){2}-?[\d.]+)$/.exec(name) ?? [];
    return twins.map((_, twin) => {
      const series = Object.entries(DEVICES).map(([key, [last, , , unit]]) => {
        const column = columnsByName.get(`${name} ${last}`)?.[twin];
        return [key, column?.unit === unit ? column.values : undefined];
      });
      const position = placed.get(id)?.[twin]?.position ?? place?.split(' ').map(Number);
      return { room, name, position, series: Object.fromEntries(series) };
    });
  });
  const byRoom = grouped(stations, ({ room }) => room);
  return (room) => byRoom.get(room) ?? [];
}

const liesIn = (position: readonly number[], ends: (axis: number) => readonly number[]): boolean =>
  position.every((at, axis) => at >= ends(axis)[0] && at <= ends(axis).at(-1)!);

export const isInDomain = (position: readonly number[], meshes: Scene['meshes']): boolean =>
  meshes.some(({ lines }) => liesIn(position, (axis) => lines[axis]));

/** Whether a block fills the cell, at any time: a device there reads clear air, whatever is round it. */
export const isInSolid = (position: readonly number[], meshes: Scene['meshes']): boolean =>
  meshes.some(
    ({ lines, blocks }) =>
      liesIn(position, (axis) => lines[axis]) &&
      blocks.some(({ box }) =>
        lines.every((along, axis) => {
          const low = along[nearest(along, box[2 * axis])];
          const high = along[nearest(along, box[2 * axis + 1])];
          return low < high && position[axis] >= low && position[axis] <= high;
        }),
      ),
  );
