// What an input gives that has no effect. Most of it shows by not having been read; the rest is found here, in the finished scenario.
import { type Conditions, didYouMean, type Input } from '@firemesh/case/reading';
import type { Scenario } from '../scenario.ts';
import { COMP, DEVC, DIAG, GROUPS, INIT, MATL, MISC, UNWRITTEN_GROUPS, VENT } from './groups.ts';

/** By group: the names that act only under a condition, and the words for that. */
const CONDITIONS: Readonly<Record<string, Readonly<Record<string, string>> | undefined>> = {
  INIT: { 'WIND_HEIGHT WIND_EXPONENT': 'with WIND_SPEED' },
  COMP: {
    'CEILING_MATL_ID WALL_MATL_ID FLOOR_MATL_ID': 'without ADIABATIC=T on &MISC',
    'CEILING_THICKNESS WALL_THICKNESS FLOOR_THICKNESS': 'on a layer that has a material',
    FLOW_COEFFICIENT: 'with LEAK_AREA or LEAK_AREA_RATIO',
  },
  VENT: {
    'BOTTOM TOP WIDTH FACE OFFSET WIND_COEFFICIENT': "with TYPE='WALL'",
    HEIGHT: "with TYPE='WALL' and no TOP",
    'AREA SHAPE': "with TYPE='CEILING' or 'FLOOR'",
    OFFSETS: "with TYPE='CEILING', 'FLOOR' or 'MECHANICAL'",
    FLOW_COEFFICIENT: "with TYPE='WALL', 'CEILING' or 'FLOOR'",
    'AREAS HEIGHTS ORIENTATIONS FLOW MASS_FLOW CUTOFFS FILTER_EFFICIENCY': "with TYPE='MECHANICAL'",
    FILTER_TIME: "with TYPE='MECHANICAL' and FILTER_EFFICIENCY",
    F: "with T and CRITERION='TIME'",
  },
  DUCT: { FAN_RANGE: 'with FAN_COEFFICIENTS', F: "with T and CRITERION='TIME'" },
  NODE: { 'AREA ORIENTATION': 'where the node opens into a compartment' },
  FIRE: { DEVC_ID: 'with a SETPOINT above 0' },
  CHEM: { 'CARBON HYDROGEN OXYGEN NITROGEN CHLORINE HEAT_OF_COMBUSTION FLAMING_TRANSITION_TIME': 'without HEAT_ONLY=T' },
  DEVC: {
    RTI: 'on a heat detector or a sprinkler',
    'MATL_ID THICKNESS SURFACE_ORIENTATION SURFACE_TEMPERATURE ADIABATIC_TARGET CONVECTION_COEFFICIENTS': 'on a target',
    TEMPERATURE_DEPTH: 'on a target that is not adiabatic',
    DEPTH_UNITS: 'with a TEMPERATURE_DEPTH that acts',
    NORMAL: 'on a target without SURFACE_ORIENTATION',
    SETPOINTS: 'on a smoke detector without SETPOINT',
  },
  CONN: { F: "with TYPE='WALL'" },
  DIAG: {
    'PARTIAL_PRESSURE_H2O PARTIAL_PRESSURE_CO2': 'with GAS_TEMPERATURE',
    RADIATIVE_INCIDENT_FLUX: "with ADIABATIC_TARGET_VERIFICATION='ON'",
  },
  OUTP: { SPREADSHEET_OUTPUT: 'on the last &OUTP that gives it' },
};

const conditionOf: Conditions = (group, name) =>
  Object.entries(CONDITIONS[group] ?? {}).find(([names]) => names.split(' ').includes(name))?.[1];

function warnOfIdleMaterials(input: Input, { fires }: Scenario): void {
  const linings = input.all(COMP).flatMap(({ written }) => [written.CEILING_MATL_ID, written.WALL_MATL_ID, written.FLOOR_MATL_ID].flat());
  const named = new Set([...linings, ...input.all(DEVC).map(({ written }) => written.MATL_ID)]);
  const hasChloride = fires.some(({ fuel }) => fuel.atoms.chlorine > 0);
  for (const entry of input.all(MATL)) {
    const { ID } = entry.written;
    if (!named.has(ID)) input.diagnostics.recurringWarning(entry.origin, 'this &MATL has no effect: no compartment or target names it');
    else if (!hasChloride) entry.warnOfIdle(['HCL_SURFACE', 'HCL_COEFFICIENTS'], 'without a fuel that has CHLORINE');
    else if (!linings.includes(ID)) entry.warnOfIdle(['HCL_SURFACE', 'HCL_COEFFICIENTS'], 'on a material that lines no compartment');
  }
}

function warnOfIdleSettings(input: Input, { ambient, wallVents, fires, targets, rooms }: Scenario): void {
  if (!wallVents.some(({ windCoefficient }) => windCoefficient))
    input.merged(INIT).warnOfIdle(['WIND_SPEED'], 'without WIND_COEFFICIENT on a wall vent to the outside');
  if (!ambient.wind.speed) for (const vent of input.all(VENT)) vent.warnOfIdle(['WIND_COEFFICIENT'], 'without WIND_SPEED on &INIT');
  if (fires.every(({ fuel }) => fuel.heatOnly))
    input.merged(MISC).warnOfIdle(['LOWER_OXYGEN_LIMIT', 'HEAT_PER_OXYGEN', 'SPECIFIC_EXTINCTION'], 'without a fire that burns fuel');
  if (targets.length === 0) {
    const diag = input.merged(DIAG);
    diag.warnOfIdle(diag.given(...(Object.keys(DIAG.parameters) as (keyof typeof DIAG.parameters)[])), 'without a target');
  }
  input.all(COMP).forEach((entry, room) => {
    const hasDevice = input.all(DEVC).some(({ written }) => written.COMP_ID === rooms[room].id);
    if (!hasDevice) entry.warnOfIdle(['HALL'], 'without a detector or target in the compartment, since it shapes only the ceiling jet');
  });
}

/** The readers resolve the IDs that act. This finds those that name nothing and are idle too. */
function checkReferences(input: Input): void {
  for (const group of GROUPS) {
    const references = Object.entries<{ refersTo?: string }>(group.parameters).filter(([, { refersTo }]) => refersTo);
    for (const [name, { refersTo: kind = '' }] of references) {
      const ids = new Set(input.ids(kind));
      for (const entry of input.entries(group.name)) {
        for (const id of [entry.written[name]].flat() as (string | undefined)[]) {
          if (!id || ids.has(id) || /^(OUTSIDE|OFF|NULL)$/i.test(id)) continue;
          entry.warning(name, `${name} '${id}' is not the ID of any &${kind}`, didYouMean(id, ids));
        }
      }
    }
  }
}

/** For an input that has given no error. */
export function warnOfIdleInput(input: Input, scenario: Scenario): void {
  for (const record of input.everything.filter(({ group }) => UNWRITTEN_GROUPS.includes(group)))
    input.diagnostics.recurringWarning(record, `the output that &${record.group} asks for is not written`);
  warnOfIdleMaterials(input, scenario);
  warnOfIdleSettings(input, scenario);
  input.warnOfUnread(conditionOf);
  checkReferences(input);
}
