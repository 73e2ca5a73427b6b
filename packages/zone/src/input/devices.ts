import { type EntryOf, type Input, KILO, ZERO_CELSIUS } from '@firemesh/case/reading';
import type { Compartment, Detector, Imposed, Material, Point, Target } from '../scenario.ts';
import { demand, find, type Known, placeIn, readCurve } from './common.ts';
import { DEVC, DIAG, FIRE, TABL } from './groups.ts';

type Device = EntryOf<typeof DEVC>;

/** As CFAST turns its targets. Those of the walls are not the walls that FACE names on a vent. */
const FACINGS: Readonly<Record<string, Point | undefined>> = {
  CEILING: [0, 0, 1],
  FLOOR: [0, 0, -1],
  'FRONT WALL': [1, 0, 0],
  'REAR WALL': [-1, 0, 0],
  'BACK WALL': [-1, 0, 0],
  'LEFT WALL': [0, -1, 0],
  'RIGHT WALL': [0, 1, 0],
};

const isTarget = ({ values: { TYPE } }: Device): boolean => TYPE === 'PLATE' || TYPE === 'CYLINDER';

function towardsFire(input: Input, entry: Device, id: string, location: Point): number[] | undefined {
  const fire = input.all(FIRE).find(({ values }) => values.ID === id)?.values;
  if (!fire)
    return entry.error(
      'SURFACE_ORIENTATION',
      `'${id}' is neither a surface nor the ID of a &FIRE`,
      `Give one of ${Object.keys(FACINGS).join(', ')}.`,
    );
  const table = input.all(TABL).flatMap(({ values }) => (values.ID === fire.FIRE_ID ? values : []));
  const column = table.find(({ LABELS }) => LABELS.length)?.LABELS.indexOf('HEIGHT') ?? -1;
  return [...fire.LOCATION, table.find(({ DATA }) => DATA.length)?.DATA[column] ?? 0].map((at, axis) => at - location[axis]);
}

function normalOf(input: Input, entry: Device, location: Point): Point {
  const { NORMAL, SURFACE_ORIENTATION: named } = entry.values;
  const direction = (named && (FACINGS[named.toUpperCase()] ?? towardsFire(input, entry, named, location))) || NORMAL;
  if (named && / WALL$/i.test(named) && direction !== NORMAL)
    entry.note('SURFACE_ORIENTATION', `as in CFAST, '${named}' stands for NORMAL=${direction.join()}`);
  const length = Math.hypot(...direction);
  if (length === 0) entry.error('NORMAL', 'the target faces no way');
  return [direction[0] / length, direction[1] / length, direction[2] / length];
}

export function readTargets(input: Input, rooms: Known<Compartment>, materials: Known<Material>, ambient: number): Known<Target> {
  const entries = input.all(DEVC).filter(isTarget);
  const items = entries.flatMap((entry): Target | [] => {
    const { ID, COMP_ID, TYPE, MATL_ID, THICKNESS, TEMPERATURE_DEPTH, DEPTH_UNITS, SURFACE_TEMPERATURE, ADIABATIC_TARGET } = entry.values;
    const room = find(entry, 'COMP_ID', COMP_ID, rooms);
    const material = demand(entry, 'a target', 'MATL_ID') ? materials.items[find(entry, 'MATL_ID', MATL_ID!, materials) ?? -1] : undefined;
    if (room === undefined || !material) return [];
    const [thickness, location] = [THICKNESS || material.thickness, placeIn(entry, rooms.items[room], 0) as unknown as Point];
    if (thickness === 0) entry.error('MATL_ID', 'the target has no thickness');
    const depth = TEMPERATURE_DEPTH === undefined ? thickness / 2 : TEMPERATURE_DEPTH * (DEPTH_UNITS === 'FRACTION' ? thickness : 1);
    if (!ADIABATIC_TARGET && entry.values.CONVECTION_COEFFICIENTS.some(Boolean))
      entry.warnOfIdle(['CONVECTION_COEFFICIENTS'], 'without ADIABATIC_TARGET=T');
    entry.warnOfIdle(['SETPOINT', 'SETPOINTS', 'RTI', 'SPRAY_DENSITY'], 'on a target');
    if (depth > thickness) entry.warning('TEMPERATURE_DEPTH', `the target is ${thickness} m thick, so its back is reported`);
    return {
      ...{ id: ID, room, location, normal: normalOf(input, entry, location), material: { ...material, thickness } },
      ...{ cylinder: TYPE === 'CYLINDER', depth: Math.min(depth, thickness) },
      initialTemperature: SURFACE_TEMPERATURE === undefined ? ambient : SURFACE_TEMPERATURE + ZERO_CELSIUS,
      adiabaticCoefficient: ADIABATIC_TARGET ? KILO * entry.values.CONVECTION_COEFFICIENTS[0] : undefined,
    };
  });
  const detectors = input.all(DEVC).flatMap((entry) => (isTarget(entry) ? [] : entry.values.ID));
  return { items, declared: input.ids('DEVC').filter((id) => !detectors.includes(id)), group: 'DEVC that is a target' };
}

export const readDetectors = (input: Input, rooms: Known<Compartment>): Detector[] =>
  input.all(DEVC).flatMap((entry): Detector | [] => {
    const { ID, COMP_ID, TYPE, RTI, SETPOINT, SETPOINTS, SPRAY_DENSITY } = entry.values;
    const room = isTarget(entry) ? undefined : find(entry, 'COMP_ID', COMP_ID, rooms);
    if (room === undefined) return [];
    const sensor = { id: ID, room, location: placeIn(entry, rooms.items[room], rooms.items[room].size[2]) as unknown as Point };
    if (TYPE !== 'SPRINKLER' && SPRAY_DENSITY) entry.warnOfIdle(['SPRAY_DENSITY'], "without TYPE='SPRINKLER'");
    if (TYPE !== 'SMOKE_DETECTOR') entry.warnOfIdle(['SETPOINTS'], "without TYPE='SMOKE_DETECTOR'");
    if (TYPE === 'SMOKE_DETECTOR')
      return { ...sensor, kind: 'smoke', obscurations: SETPOINTS && !SETPOINT ? SETPOINTS : [SETPOINT ?? 23.93] };
    const sprayDensity = TYPE === 'SPRINKLER' ? SPRAY_DENSITY : 0;
    return { ...sensor, kind: 'heat', responseTimeIndex: RTI, temperature: (SETPOINT ?? 57) + ZERO_CELSIUS, sprayDensity };
  });

export function readImposed(input: Input): Imposed {
  const entry = input.merged(DIAG);
  const {
    GAS_TEMPERATURE: gas,
    PARTIAL_PRESSURE_H2O: water,
    PARTIAL_PRESSURE_CO2: carbonDioxide,
    VERIFICATION_FIRE_HEAT_FLUX: power,
  } = entry.values;
  const furnace = readCurve(entry, 'T', 'F');
  return {
    furnace: furnace && { times: furnace.times, values: furnace.values.map((celsius) => celsius + ZERO_CELSIUS) },
    gas: gas === undefined ? undefined : { temperature: gas + ZERO_CELSIUS, water, carbonDioxide },
    incidentFlux: entry.values.ADIABATIC_TARGET_VERIFICATION === 'ON' ? KILO * entry.values.RADIATIVE_INCIDENT_FLUX : undefined,
    firePower: power === undefined ? undefined : KILO * power,
  };
}
