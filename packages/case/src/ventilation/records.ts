// The &HVAC records by type, and the leaks between zones.
import { ZONE } from '../groups/geometry.ts';
import { HVAC } from '../groups/ventilation.ts';
import { describeLine, type EntryOf, type Input } from '../reading/index.ts';

export type HvacEntry = EntryOf<typeof HVAC>;
type Name = keyof HvacEntry['values'];

/** What each type reads beside TYPE_ID and ID. */
const NAMES = {
  DUCT: `NODE_ID AREA DIAMETER PERIMETER ROUND SQUARE LENGTH WAYPOINTS ROUGHNESS LOSS RAMP_LOSS VOLUME_FLOW MASS_FLOW TAU_VF RAMP_ID FAN_ID
    REVERSE AIRCOIL_ID DAMPER DEVC_ID CTRL_ID N_CELLS`,
  NODE: 'DUCT_ID XYZ VENT_ID AMBIENT FILTER_ID LOSS',
  FAN: 'VOLUME_FLOW MAX_FLOW MAX_PRESSURE RAMP_ID TAU_FAN LOSS DEVC_ID CTRL_ID',
  FILTER: 'SPEC_ID EFFICIENCY CLEAN_LOSS LOSS RAMP_ID LOADING LOADING_MULTIPLIER AREA',
  AIRCOIL: 'FIXED_Q TAU_AC RAMP_ID COOLANT_MASS_FLOW COOLANT_SPECIFIC_HEAT COOLANT_TEMPERATURE EFFICIENCY DEVC_ID CTRL_ID',
  LEAK: 'VENT_ID VENT2_ID AREA LOSS LEAK_PRESSURE_EXPONENT LEAK_REFERENCE_PRESSURE DISCHARGE_COEFFICIENT LEAK_ENTHALPY',
};

/** `zones` are in rising order, and `other` is the one that the record is not. */
export interface ZoneLeak {
  readonly entry: EntryOf<typeof ZONE>;
  readonly zones: readonly [number, number];
  readonly other: number;
}

export interface NetworkRecords extends Readonly<Record<keyof typeof NAMES, HvacEntry[]>> {
  readonly zoneLeaks: readonly ZoneLeak[];
  /** The IDs in the network's order: those of the records, then of the local leaks, then of the leaks between zones. */
  readonly ducts: readonly string[];
  readonly nodes: readonly string[];
}

export const idOf = ({ values }: HvacEntry): string => values.ID ?? '';

function readZoneLeaks(input: Input): ZoneLeak[] {
  const leaks = new Map<string, ZoneLeak>();
  const entries = input.all(ZONE);
  entries.forEach((entry, index) =>
    entry.values.LEAK_AREA.forEach((area, other) => {
      const zones = [Math.min(index + 1, other), Math.max(index + 1, other)] as const;
      if (!area) return;
      if (other === index + 1 || other > entries.length) {
        entry.warning(
          'LEAK_AREA',
          `LEAK_AREA(${other}) has no effect: it leads to no other zone`,
          'Zones count from 1 in the order of &ZONE; 0 is the outside.',
        );
      } else if (leaks.has(zones.join())) entry.error('LEAK_AREA', `the leak between zones ${zones.join(' and ')} is given twice`);
      else leaks.set(zones.join(), { entry, zones, other });
    }),
  );
  return [...leaks.values()];
}

export function readNetworkRecords(input: Input): NetworkRecords {
  const byType: Record<keyof typeof NAMES, HvacEntry[]> = { DUCT: [], NODE: [], FAN: [], FILTER: [], AIRCOIL: [], LEAK: [] };
  const known = new Map<string, HvacEntry>();
  for (const entry of input.all(HVAC)) {
    const { TYPE_ID: type, ID } = entry.values;
    if (type === 'DUCT QUANTITY LIST' || type === 'NODE QUANTITY LIST') continue;
    const read = ['TYPE_ID', 'ID', ...NAMES[type].split(/\s+/)];
    const earlier = known.get(`${type} ${ID}`);
    for (const name of entry.given(...(Object.keys(HVAC.parameters) as Name[]))) {
      if (!read.includes(name)) entry.warning(name, `as in FDS, ${name} has no effect with TYPE_ID='${type}'`, 'Remove it.');
    }
    if (type !== 'NODE' && entry.written.LOSS.flat().some((loss) => loss! < 0)) entry.error('LOSS', 'only a node can have a negative LOSS');
    if (ID === undefined) entry.error(undefined, '&HVAC needs an ID');
    else if (earlier) entry.error('ID', `the ${type} '${ID}' is already defined on ${describeLine(earlier.origin)}`, 'Rename one of them.');
    else byType[type].push(known.set(`${type} ${ID}`, entry).get(`${type} ${ID}`)!);
  }
  const zoneLeaks = readZoneLeaks(input);
  return {
    ...byType,
    zoneLeaks,
    ducts: [...[...byType.DUCT, ...byType.LEAK].map(idOf), ...zoneLeaks.map(({ zones }) => `LEAK ${zones.join(' ')}`)],
    nodes: [
      ...byType.NODE.map(idOf),
      ...byType.LEAK.flatMap(({ values: { VENT_ID = '', VENT2_ID = '' } }) => [
        VENT_ID,
        VENT2_ID === 'AMBIENT' ? `${VENT_ID} AMB` : VENT2_ID,
      ]),
      ...zoneLeaks.flatMap(({ zones }) => [zones, zones.toReversed()].map((pair) => `LEAK ${pair.join(' ')}`)),
    ],
  };
}
