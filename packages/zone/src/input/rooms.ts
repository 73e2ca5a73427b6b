import { type EntryOf, type Input, KILO } from '@firemesh/case/reading';
import { constant } from '../curves.ts';
import { CHLORIDE_SURFACES } from '../model/deposition.ts';
import { type Compartment, type Lining, type Material, OUTSIDE, type Partition, type Point, type WallVent } from '../scenario.ts';
import { find, findSpace, type Known, readCurve, refuseTwins } from './common.ts';
import { COMP, CONN, MATL } from './groups.ts';

/** The equations are dense in the rooms, so their cost grows as the cube of this. */
const MOST_ROOMS = 200;
/** m between a floor and a ceiling that pass heat. */
const CONTACT = 0.5;
/** By how much the two sides of a wall may differ through the rounding of their shares. */
const SAME_AREA = 0.05;

export function readMaterials(input: Input): Known<Material> {
  refuseTwins(input.all(MATL));
  const items = input.all(MATL).map((entry): Material => {
    const { ID, CONDUCTIVITY, DENSITY, SPECIFIC_HEAT, THICKNESS, EMISSIVITY, HCL_SURFACE = '', HCL_COEFFICIENTS } = entry.values;
    entry.exclusive('HCL_SURFACE', 'HCL_COEFFICIENTS');
    return {
      ...{ id: ID, conductivity: CONDUCTIVITY, density: DENSITY, specificHeat: KILO * SPECIFIC_HEAT },
      ...{ emissivity: EMISSIVITY, thickness: THICKNESS, chlorideUptake: HCL_COEFFICIENTS ?? CHLORIDE_SURFACES[HCL_SURFACE] },
    };
  });
  return { items, declared: input.ids('MATL'), group: 'MATL' };
}

function readLining(entry: EntryOf<typeof COMP>, surface: 'CEILING' | 'WALL' | 'FLOOR', materials: Known<Material>): Lining {
  const name = `${surface}_MATL_ID` as const;
  return entry.values[name].flatMap((id, layer) => {
    const material = id && !/^(OFF|NULL)$/i.test(id) ? materials.items[find(entry, name, id, materials) ?? -1] : undefined;
    if (!material) return [];
    const thickness = entry.values[`${surface}_THICKNESS`][layer] || material.thickness;
    return thickness > 0 ? { ...material, thickness } : (entry.error(name, `the layer of '${id}' has no thickness`) ?? []);
  });
}

export function readRooms(input: Input, materials: Known<Material>, adiabatic: boolean): Known<Compartment> {
  const entries = input.all(COMP);
  refuseTwins(entries);
  if (input.records('COMP').length === 0) input.diagnostics.error({ line: 1, column: 1 }, 'there is no compartment', 'Add a &COMP.');
  entries[MOST_ROOMS]?.error(undefined, `there are more than ${MOST_ROOMS} compartments`);
  const items = entries.map((entry): Compartment => {
    const { ID, WIDTH, DEPTH, HEIGHT, ORIGIN, SHAFT, HALL } = entry.values;
    if (SHAFT) entry.warnOfIdle(['INTERFACE_HEIGHT'], 'with SHAFT=T');
    const INTERFACE_HEIGHT = SHAFT ? undefined : entry.values.INTERFACE_HEIGHT;
    if (INTERFACE_HEIGHT! > HEIGHT) entry.error('INTERFACE_HEIGHT', 'the interface is above the ceiling');
    if (ID.toUpperCase() === 'OUTSIDE') entry.error('ID', "'OUTSIDE' is the name of the open air");
    const [ceiling, walls, floor] = (['CEILING', 'WALL', 'FLOOR'] as const).map((each) =>
      adiabatic ? [] : readLining(entry, each, materials),
    );
    return {
      ...{ id: ID, origin: ORIGIN as Point, size: [WIDTH, DEPTH, HEIGHT], shaft: SHAFT, hall: HALL, ceiling, walls, floor },
      ...{ sections: readCurve(entry, 'CROSS_SECT_HEIGHTS', 'CROSS_SECT_AREAS'), interfaceHeight: INTERFACE_HEIGHT },
    };
  });
  return { items, declared: input.ids('COMP'), group: 'COMP' };
}

/** A slit up the wall, and one along the floor (CFAST Technical Reference Guide, "Leakage"). */
export const readLeaks = (input: Input): WallVent[] =>
  input.all(COMP).flatMap((entry, room) => {
    const { ID, WIDTH, DEPTH, HEIGHT, LEAK_AREA, LEAK_AREA_RATIO } = entry.values;
    if (LEAK_AREA.some((area, which) => area && LEAK_AREA_RATIO[which])) entry.warnOfIdle(['LEAK_AREA_RATIO'], 'where LEAK_AREA is not 0');
    const [wall, floor] = [2 * (WIDTH + DEPTH) * HEIGHT, WIDTH * DEPTH].map(
      (area, which) => LEAK_AREA[which] || area * LEAK_AREA_RATIO[which],
    );
    if (wall + floor === 0) return [];
    const common = { id: ID, rooms: [room, OUTSIDE] as const, coefficient: entry.values.FLOW_COEFFICIENT, windCoefficient: 0, offset: 0 };
    const span = 0.45 * (WIDTH + DEPTH);
    return [
      { bottom: 0.05 * HEIGHT, top: 0.95 * HEIGHT, width: wall / (0.9 * HEIGHT) },
      { bottom: 0, top: floor / span, width: floor && span },
    ].flatMap((slit) => (slit.width > 0 ? { ...common, ...slit, opening: { curve: constant(1) } } : []));
  });

function floorBetween(entry: EntryOf<typeof CONN>, pair: number[], rooms: readonly Compartment[]): Partition | undefined {
  const [above, below] = pair.toSorted((a, b) => rooms[b].origin[2] - rooms[a].origin[2]);
  const top = rooms[above];
  const bottom = rooms[below];
  if (Math.abs(top.origin[2] - bottom.origin[2] - bottom.size[2]) > CONTACT)
    return entry.error('COMP_IDS', `the floor of '${top.id}' does not lie on the ceiling of '${bottom.id}'`);
  if (!top.floor.length || !bottom.ceiling.length)
    return entry.error('COMP_IDS', 'a floor and a ceiling that pass heat both need a material');
  return { kind: 'floor', rooms: [above, below], area: Math.min(...[top, bottom].map(({ size }) => size[0] * size[1])) };
}

const wallArea = ({ size }: Compartment): number => 2 * (size[0] + size[1]) * size[2];

/** A wall that is given from both of its sides counts once. */
export function readPartitions(input: Input, known: Known<Compartment>, adiabatic: boolean): Partition[] {
  const rooms = known.items;
  const partitions = [] as Partition[];
  for (const entry of input.all(CONN)) {
    if (adiabatic) {
      entry.warning(undefined, 'this &CONN has no effect with ADIABATIC=T on &MISC');
      entry.setAside();
      continue;
    }
    const { TYPE, COMP_ID, COMP_IDS, F } = entry.values;
    const first = findSpace(entry, 'COMP_ID', COMP_ID, known);
    if (COMP_IDS.length === 0) entry.error(undefined, '&CONN needs COMP_IDS');
    COMP_IDS.forEach((id = '', index) => {
      const second = findSpace(entry, 'COMP_IDS', id, known);
      const share = TYPE === 'WALL' ? F[index] : undefined;
      if (first === undefined || second === undefined) return;
      if (first === OUTSIDE || second === OUTSIDE)
        return entry.note('COMP_IDS', 'a connection to the outside adds nothing: every surface that has no other backs on it');
      if (first === second) return entry.error('COMP_IDS', 'a compartment cannot back on itself');
      if (TYPE === 'WALL' && share === undefined) return entry.error('F', 'each of COMP_IDS needs its share F of the wall');
      if (TYPE === 'WALL' && !rooms[first].walls.length) return entry.error('COMP_ID', 'a wall that passes heat needs a material');
      const found: Partition | undefined =
        TYPE === 'WALL'
          ? { kind: 'wall', rooms: [first, second], area: share! * wallArea(rooms[first]) }
          : floorBetween(entry, [first, second], rooms);
      if (!found?.area) return;
      const earlier = partitions.find(({ kind, rooms: pair }) => kind === found.kind && pair.includes(first) && pair.includes(second));
      if (earlier && Math.abs(found.area / earlier.area - 1) > SAME_AREA) {
        const message = `this share has no effect: an earlier &CONN joins '${COMP_ID}' and '${id}' by ${earlier.area.toPrecision(3)} m2`;
        entry.warning('F', message);
      }
      if (earlier) return;
      partitions.push(found);
      const isOverdrawn = found.rooms.some((room, side) => {
        const own = partitions.filter(
          (each) => each.kind === found.kind && (each.kind === 'wall' ? each.rooms.includes(room) : each.rooms[side] === room),
        );
        const whole = found.kind === 'wall' ? wallArea(rooms[room]) : rooms[room].size[0] * rooms[room].size[1];
        return own.reduce((sum, { area }) => sum + area, 0) > whole * (1 + 1e-6);
      });
      if (isOverdrawn) entry.error('COMP_IDS', 'the connections add up to more than the surface of a compartment');
    });
  }
  return partitions;
}
