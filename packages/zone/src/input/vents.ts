import type { EntryOf, Input } from '@firemesh/case/reading';
import {
  type CeilingVent,
  type Compartment,
  type Diffuser,
  type MechanicalVent,
  OUTSIDE,
  type Scenario,
  type WallVent,
} from '../scenario.ts';
import { type Context, demand, findSpace, readOpening } from './common.ts';
import { VENT } from './groups.ts';

type Vent = EntryOf<typeof VENT>;
type Pair = readonly [number, number];

/** m by which rounding may put an opening beyond its room. */
const SLACK = 0.011;
/** m of slab between a ceiling and the floor above. */
const THICKEST_SLAB = 1;

function wallVent(entry: Vent, pair: Pair, context: Context): WallVent | undefined {
  const { ID, BOTTOM = 0, TOP, WIDTH, FLOW_COEFFICIENT = 0.7, WIND_COEFFICIENT, FACE, OFFSET = 0 } = entry.values;
  if (!demand(entry, 'a wall vent', 'WIDTH', entry.has('TOP') ? 'TOP' : 'HEIGHT')) return undefined;
  const rooms = pair[0] === OUTSIDE ? ([pair[1], pair[0]] as const) : pair;
  const top = TOP || BOTTOM + (entry.values.HEIGHT ?? 0);
  const [first, second] = rooms.map((room): Compartment | undefined => context.rooms.items[room]);
  if (WIND_COEFFICIENT && second) entry.warning('WIND_COEFFICIENT', 'WIND_COEFFICIENT has no effect between two compartments');
  if (top < BOTTOM) return entry.error('TOP', 'the top of the vent is below its bottom');
  for (const room of second ? [first!, second] : [first!]) {
    const floor = room.origin[2] - first!.origin[2];
    if (BOTTOM < floor - SLACK || top > floor + room.size[2] + SLACK)
      entry.error(
        'COMP_IDS',
        `the vent reaches beyond the floor or the ceiling of '${room.id}'`,
        'Its heights count from the floor of the first compartment.',
      );
  }
  return {
    ...{ id: ID, rooms, bottom: BOTTOM, top, width: WIDTH!, coefficient: FLOW_COEFFICIENT, windCoefficient: second ? 0 : WIND_COEFFICIENT },
    ...{ opening: readOpening(entry, context), face: FACE, offset: OFFSET },
  };
}

const offsetsOf = ({ values: { OFFSETS } }: Vent): number[] | undefined =>
  OFFSETS.length ? [OFFSETS[0] ?? 0, OFFSETS[1] ?? 0] : undefined;

function ceilingVent(entry: Vent, pair: Pair, context: Context): CeilingVent | undefined {
  const { ID, AREA, SHAPE, FLOW_COEFFICIENT = 0.68 } = entry.values;
  if (!demand(entry, 'a vent in a ceiling or floor', 'AREA')) return undefined;
  const [above, below] = pair.map((room): Compartment | undefined => context.rooms.items[room]);
  if (above && below && Math.abs(above.origin[2] - below.origin[2] - below.size[2]) > THICKEST_SLAB)
    entry.error('COMP_IDS', `the floor of '${above.id}' does not lie on the ceiling of '${below.id}'`, 'Name the upper compartment first.');
  return {
    ...{ id: ID, rooms: pair, area: AREA!, round: SHAPE === 'ROUND', coefficient: FLOW_COEFFICIENT },
    ...{ opening: readOpening(entry, context), offsets: offsetsOf(entry) },
  };
}

function mechanicalVent(entry: Vent, pair: Pair, context: Context): MechanicalVent | undefined {
  const { ID, AREAS, HEIGHTS, ORIENTATIONS, FLOW, MASS_FLOW, CUTOFFS, FILTER_EFFICIENCY } = entry.values;
  const FILTER_TIME = FILTER_EFFICIENCY > 0 ? entry.values.FILTER_TIME : 0;
  entry.exclusive('FLOW', 'MASS_FLOW');
  if (!demand(entry, 'a mechanical vent', 'AREAS', 'HEIGHTS', entry.has('MASS_FLOW') ? 'MASS_FLOW' : 'FLOW')) return undefined;
  if (CUTOFFS[1] <= CUTOFFS[0]) entry.error('CUTOFFS', 'the second pressure must be above the first');
  const end = (side: number): Diffuser => {
    const room = context.rooms.items[pair[side]];
    const height = HEIGHTS![side];
    if (room && (height < 0 || height > room.size[2] + SLACK))
      entry.warning('HEIGHTS', `this end is beyond '${room.id}', and acts at its floor or ceiling`);
    return { room: pair[side], height, area: AREAS![side], vertical: ORIENTATIONS[side] === 'VERTICAL' };
  };
  return {
    ...{ id: ID, ends: [end(0), end(1)], flow: MASS_FLOW ?? FLOW!, byMass: MASS_FLOW !== undefined, cutoffs: CUTOFFS },
    ...{ opening: readOpening(entry, context), offsets: offsetsOf(entry) },
    filter: { times: [FILTER_TIME, FILTER_TIME + 1], values: [FILTER_TIME > 0 ? 0 : FILTER_EFFICIENCY / 100, FILTER_EFFICIENCY / 100] },
  };
}

export function readVents(input: Input, context: Context): Pick<Scenario, 'wallVents' | 'ceilingVents' | 'mechanicalVents'> {
  const ofKind = <Kind>(
    kind: 'WALL' | 'CEILING' | 'MECHANICAL',
    read: (entry: Vent, pair: Pair, context: Context) => Kind | undefined,
  ): Kind[] =>
    input.all(VENT).flatMap((entry) => {
      const { TYPE, COMP_IDS } = entry.values;
      if (TYPE.replace('FLOOR', 'CEILING') !== kind) return [];
      const [first, second] = COMP_IDS.map((id) => findSpace(entry, 'COMP_IDS', id, context.rooms));
      if (first === undefined || second === undefined) return [];
      if (first === second) return entry.error('COMP_IDS', 'a vent needs two different spaces') ?? [];
      return read(entry, [first, second], context) ?? [];
    });
  return {
    wallVents: ofKind('WALL', wallVent),
    ceilingVents: ofKind('CEILING', ceilingVent),
    mechanicalVents: ofKind('MECHANICAL', mechanicalVent),
  };
}
