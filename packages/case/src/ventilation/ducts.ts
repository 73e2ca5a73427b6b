import type { SwitchReader } from '../geometry/switches.ts';
import type { Coil, Duct, DuctNode, Fan } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { AXES } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import { type PartSettings, rampOf } from './parts.ts';
import { type HvacEntry, idOf, type NetworkRecords } from './records.ts';

export interface DuctSettings extends PartSettings {
  readonly records: NetworkRecords;
  readonly nodes: readonly DuctNode[];
  readonly fans: readonly (Fan | undefined)[];
  readonly coils: readonly (Coil | undefined)[];
  readonly readSwitch: SwitchReader;
  /** HVAC_MASS_TRANSPORT_CELL_L */
  readonly cellLength: number;
}

/** The diameter is the hydraulic one: four times the area over the perimeter. One size alone is that of a circle, or of a square. */
function sectionOf(entry: HvacEntry): Pick<Duct, 'area' | 'diameter'> | undefined {
  const { AREA, DIAMETER, PERIMETER, SQUARE, ROUND } = entry.values;
  if (SQUARE && ROUND) entry.exclusive('ROUND', 'SQUARE');
  if (entry.given('AREA', 'DIAMETER', 'PERIMETER').length > 1) entry.warnOfIdle(['SQUARE'], 'where two sizes give the section');
  else if (ROUND === false && !SQUARE) entry.warning('ROUND', 'with one size and no SQUARE=T, the duct is round even so', 'Add PERIMETER.');
  if (AREA && DIAMETER) entry.warnOfIdle(['PERIMETER'], 'where AREA and DIAMETER give the section');
  const fill = SQUARE ? 1 : Math.PI / 4;
  if (AREA) return { area: AREA, diameter: DIAMETER ?? (PERIMETER ? (4 * AREA) / PERIMETER : Math.sqrt(AREA / fill)) };
  if (DIAMETER) return { area: PERIMETER ? (DIAMETER * PERIMETER) / 4 : fill * DIAMETER ** 2, diameter: DIAMETER };
  if (PERIMETER) return { area: PERIMETER ** 2 / (16 * fill), diameter: PERIMETER / (4 * fill) };
  return entry.sound ? entry.error(undefined, `the duct '${idOf(entry)}' needs AREA, DIAMETER or PERIMETER`) : undefined;
}

function lengthOf({ values: { LENGTH, WAYPOINTS } }: HvacEntry, first: DuctNode, second: DuctNode): number {
  const path = [first.position, ...WAYPOINTS.filter((point) => point?.length), second.position];
  const leg = (to: number): number => Math.hypot(...AXES.map((axis) => (path[to][axis] ?? 0) - (path[to - 1][axis] ?? 0)));
  return LENGTH ?? path.reduce((total, _, point) => total + (point && leg(point)), 0);
}

/** The fan, coil and damper. A switch on the fan's or the coil's record serves where the duct has none. */
function equipmentOf(
  entry: HvacEntry,
  { records, fans, coils, readSwitch }: DuctSettings,
): Pick<Duct, 'fan' | 'coil' | 'switch' | 'hasDamper'> {
  const { FAN_ID, AIRCOIL_ID, DAMPER, REVERSE } = entry.values;
  const fan = FAN_ID === undefined ? -1 : (entry.lookUp('FAN_ID', FAN_ID, 'HVAC fan', records.FAN.map(idOf)) ?? -1);
  const coil = AIRCOIL_ID === undefined ? -1 : (entry.lookUp('AIRCOIL_ID', AIRCOIL_ID, 'HVAC coil', records.AIRCOIL.map(idOf)) ?? -1);
  const switched = [entry, records.FAN[fan], records.AIRCOIL[coil]].find((each) => each?.given('DEVC_ID', 'CTRL_ID').length);
  if (switched && !DAMPER && (FAN_ID ?? AIRCOIL_ID) === undefined) {
    const [name] = entry.given('DEVC_ID', 'CTRL_ID');
    entry.warning(name, `as in FDS, ${name} has no effect on a duct with no fan, coil or damper`, 'Add DAMPER=T to shut it.');
  }
  if (!switched) entry.warnOfIdle(['DAMPER'], 'without DEVC_ID or CTRL_ID, for the damper stays open');
  if (REVERSE && FAN_ID === undefined) entry.warning('REVERSE', 'REVERSE has no effect without FAN_ID', 'Give a negative flow instead.');
  return {
    fan: fans[fan] && { ...fans[fan], direction: REVERSE ? -1 : 1 },
    coil: coils[coil],
    hasDamper: DAMPER,
    switch: switched && readSwitch(switched),
  };
}

export function readDuct(entry: HvacEntry, settings: DuctSettings): Duct | undefined {
  const { NODE_ID, LOSS, RAMP_LOSS, ROUGHNESS, VOLUME_FLOW, MASS_FLOW, N_CELLS } = entry.values;
  const { nodes, records, cellLength } = settings;
  entry.exclusive('VOLUME_FLOW', 'MASS_FLOW', 'FAN_ID');
  const section = sectionOf(entry);
  const equipment = equipmentOf(entry, settings);
  const flow = VOLUME_FLOW ?? MASS_FLOW;
  if (!entry.written.LOSS.flat().some(Boolean)) entry.warnOfIdle(['RAMP_LOSS'], 'without a LOSS to multiply');
  if (flow === undefined) entry.warnOfIdle(['TAU_VF', 'RAMP_ID'], 'without a given flow');
  if (!NODE_ID[0] || !NODE_ID[1] || NODE_ID[0] === NODE_ID[1])
    return entry.error('NODE_ID', `the duct '${idOf(entry)}' needs two nodes in NODE_ID`);
  const own = records.nodes.slice(0, records.NODE.length);
  const [first, second] = NODE_ID.map((id) => entry.lookUp('NODE_ID', id!, 'HVAC node', own));
  if (!section || first === undefined || second === undefined) return undefined;
  const length = lengthOf(entry, nodes[first], nodes[second]);
  if (!length && (ROUGHNESS !== undefined || N_CELLS))
    entry.error(undefined, `the duct '${idOf(entry)}' needs LENGTH: its nodes lie at one point`);
  return {
    id: idOf(entry),
    origin: entry.origin,
    nodes: [first, second],
    ...section,
    ...equipment,
    length,
    roughness: ROUGHNESS,
    losses: [LOSS[0]?.[0] ?? 0, LOSS[1]?.[0] ?? 0],
    lossRamp: timeRamp(entry, 'RAMP_LOSS', RAMP_LOSS, settings.ramps) ?? CONSTANT_RAMP,
    given:
      flow === undefined
        ? undefined
        : { kind: entry.has('MASS_FLOW') ? 'mass' : 'volume', value: flow, ramp: rampOf(entry, 'TAU_VF', settings) },
    cells: N_CELLS || (cellLength > 0 && length ? Math.min(Math.max(Math.round(length / cellLength), 1), 100_000) : 0),
  };
}
