import { type EntryOf, type Input, KILO, ZERO_CELSIUS } from '@firemesh/case/reading';
import type { Compartment, Detector, Imposed, Material, Point, Target } from '../scenario.ts';
import { demand, find, type Known, placeIn, readCurve } from './common.ts';
import { CHEM, DEVC, DIAG, FIRE, TABL } from './groups.ts';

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
  const fire = input.all(FIRE).find(({ values }) => values.ID === id)?.written;
  if (!fire)
    return entry.error(
      'SURFACE_ORIENTATION',
      `'${id}' is neither a surface nor the ID of a &FIRE`,
      `Give one of ${Object.keys(FACINGS).join(', ')}.`,
    );
  const tableId = input.all(CHEM).find(({ written }) => written.ID === fire.FIRE_ID)?.written.TABLE_ID ?? fire.FIRE_ID;
  const table = input.all(TABL).flatMap(({ written }) => (written.ID === tableId ? written : []));
  const column = table.find(({ LABELS }) => LABELS.length)?.LABELS.indexOf('HEIGHT') ?? -1;
  return [...fire.LOCATION, table.find(({ DATA }) => DATA.length)?.DATA[column] ?? 0].map((at, axis) => at - location[axis]);
}

function normalOf(input: Input, entry: Device, location: Point): Point {
  const named = entry.values.SURFACE_ORIENTATION;
  const direction = (named && (FACINGS[named.toUpperCase()] ?? towardsFire(input, entry, named, location))) || entry.values.NORMAL;
  if (named && / WALL$/i.test(named) && Object.hasOwn(FACINGS, named.toUpperCase()))
    entry.note('SURFACE_ORIENTATION', `as in CFAST, '${named}' stands for NORMAL=${direction.join()}`);
  const length = Math.hypot(...direction);
  if (length === 0) entry.error('NORMAL', 'the target faces no way');
  return [direction[0] / length, direction[1] / length, direction[2] / length];
}

/** m from the front, at which the inner temperature is reported. */
function depthOf(entry: Device, thickness: number): number {
  const given = entry.values.ADIABATIC_TARGET ? undefined : entry.values.TEMPERATURE_DEPTH;
  if (given === undefined) return thickness / 2;
  const depth = given * (entry.values.DEPTH_UNITS === 'FRACTION' ? thickness : 1);
  if (depth > thickness) entry.warning('TEMPERATURE_DEPTH', `the target is ${thickness} m thick, so its back is reported`);
  return Math.min(depth, thickness);
}

/** W/(m2 K) at the front. */
function adiabaticCoefficientOf(entry: Device): number | undefined {
  if (!entry.values.ADIABATIC_TARGET) return entry.warnOfIdle(['CONVECTION_COEFFICIENTS'], 'without ADIABATIC_TARGET=T');
  const [front, back] = entry.values.CONVECTION_COEFFICIENTS;
  if (back && back !== front)
    entry.warning('CONVECTION_COEFFICIENTS', 'the second of CONVECTION_COEFFICIENTS has no effect: only the front is adiabatic');
  return KILO * front;
}

export function readTargets(input: Input, rooms: Known<Compartment>, materials: Known<Material>, ambient: number): Known<Target> {
  const entries = input.all(DEVC).filter(isTarget);
  const items = entries.flatMap((entry): Target | [] => {
    const { ID, COMP_ID, TYPE, MATL_ID, THICKNESS, SURFACE_TEMPERATURE } = entry.values;
    const room = find(entry, 'COMP_ID', COMP_ID, rooms);
    const material = demand(entry, 'a target', 'MATL_ID') ? materials.items[find(entry, 'MATL_ID', MATL_ID!, materials) ?? -1] : undefined;
    if (room === undefined || !material) return [];
    const thickness = THICKNESS || material.thickness;
    const location = placeIn(entry, rooms.items[room], 0) as unknown as Point;
    if (thickness === 0) entry.error('MATL_ID', 'the target has no thickness');
    entry.warnOfIdle(['SETPOINT', 'SETPOINTS', 'RTI', 'SPRAY_DENSITY'], 'on a target');
    return {
      ...{ id: ID, room, location, normal: normalOf(input, entry, location), material: { ...material, thickness } },
      ...{ cylinder: TYPE === 'CYLINDER', depth: depthOf(entry, thickness) },
      initialTemperature: SURFACE_TEMPERATURE === undefined ? ambient : SURFACE_TEMPERATURE + ZERO_CELSIUS,
      adiabaticCoefficient: adiabaticCoefficientOf(entry),
    };
  });
  const detectors = input.all(DEVC).flatMap((entry) => (isTarget(entry) ? [] : entry.values.ID));
  return { items, declared: input.ids('DEVC').filter((id) => !detectors.includes(id)), group: 'DEVC that is a target' };
}

export const readDetectors = (input: Input, rooms: Known<Compartment>, ambient: number): Detector[] =>
  input.all(DEVC).flatMap((entry): Detector | [] => {
    if (isTarget(entry)) return [];
    const { ID, COMP_ID, TYPE, SETPOINT } = entry.values;
    const room = find(entry, 'COMP_ID', COMP_ID, rooms);
    if (room === undefined) return [];
    const sensor = { id: ID, room, location: placeIn(entry, rooms.items[room], rooms.items[room].size[2]) as unknown as Point };
    if (TYPE !== 'SPRINKLER') entry.warnOfIdle(['SPRAY_DENSITY'], "without TYPE='SPRINKLER'");
    const isMet =
      TYPE === 'SMOKE_DETECTOR' ? SETPOINT! < 0 || (SETPOINT === 0 && !entry.has('SETPOINTS')) : SETPOINT! + ZERO_CELSIUS <= ambient;
    if (isMet) entry.warning('SETPOINT', 'the air meets this SETPOINT before any fire, so the detector activates at once');
    if (TYPE === 'SMOKE_DETECTOR')
      return { ...sensor, kind: 'smoke', obscurations: (!SETPOINT && entry.values.SETPOINTS) || [SETPOINT ?? 23.93] };
    const sprayDensity = TYPE === 'SPRINKLER' ? entry.values.SPRAY_DENSITY : 0;
    if (TYPE === 'SPRINKLER' && !sprayDensity) entry.note('TYPE', 'without SPRAY_DENSITY this sprinkler only detects the fire');
    return { ...sensor, kind: 'heat', responseTimeIndex: entry.values.RTI, temperature: (SETPOINT ?? 57) + ZERO_CELSIUS, sprayDensity };
  });

export function readImposed(input: Input): Imposed {
  const entry = input.merged(DIAG);
  const { values } = entry;
  const { GAS_TEMPERATURE: gas, VERIFICATION_FIRE_HEAT_FLUX: power } = values;
  const furnace = readCurve(entry, 'T', 'F');
  return {
    furnace: furnace && { times: furnace.times, values: furnace.values.map((celsius) => celsius + ZERO_CELSIUS) },
    gas:
      gas === undefined
        ? undefined
        : { temperature: gas + ZERO_CELSIUS, water: values.PARTIAL_PRESSURE_H2O, carbonDioxide: values.PARTIAL_PRESSURE_CO2 },
    incidentFlux: values.ADIABATIC_TARGET_VERIFICATION === 'ON' ? KILO * values.RADIATIVE_INCIDENT_FLUX : undefined,
    firePower: power === undefined ? undefined : KILO * power,
  };
}
