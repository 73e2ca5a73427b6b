// The columns of CFAST's five spreadsheets, under its names and in its units.
import { ZERO_CELSIUS } from '@firemesh/case/reading';
import type { Probe } from '../devices/probe.ts';
import type { Sensor } from '../devices/sensor.ts';
import type { Burner } from '../model/burner.ts';
import type { Layer } from '../model/layer.ts';
import type { Room } from '../model/room.ts';
import * as species from '../model/species.ts';
import type { Vent } from '../model/vent.ts';
import { OUTSIDE, type Scenario } from '../scenario.ts';
import type { Simulation } from '../simulation.ts';
import type { Tally } from '../stepping/formula.ts';

export interface Column {
  readonly name: string;
  readonly description: string;
  /** The ID of the room, fire, vent or device. */
  readonly owner: string;
  readonly unit: string;
  /** Each row calls it once. */
  readonly read: () => number;
}

export interface Sheet {
  readonly name: 'compartments' | 'devices' | 'masses' | 'vents' | 'walls';
  readonly columns: readonly Column[];
}

/** The start of a name, a description, a unit, and the value. */
type Row = readonly [string, string, string, () => number];

const columnsOf = (owner: string, ending: string | number, rows: readonly Row[]): Column[] =>
  rows.map(([start, description, unit, read]) => ({ name: `${start}${ending}`, description, owner, unit, read }));

const celsius = (start: string, description: string, read: () => number): Row => [start, description, 'C', () => read() - ZERO_CELSIUS];
const flux = (start: string, description: string, read: () => number): Row => [start, description, 'kW/m^2', () => read() / 1000];

const SIDES = [
  ['UL', 'Upper Layer'],
  ['LL', 'Lower Layer'],
];
const GASES = [
  ['CO2', species.CARBON_DIOXIDE],
  ['CO', species.CARBON_MONOXIDE],
  ['HCN', species.CYANIDE],
  ['HCl', species.CHLORIDE],
] as const;

function concentrations(layer: Layer, side: number, extinction: readonly number[]): Row[] {
  const [start, where] = SIDES[side];
  const share = (short: string, name: string, read: () => number): Row => [
    `${start}${short}_`,
    `${name} ${where}`,
    'mol %',
    () => 100 * read(),
  ];
  const gas = (name: string, place: number): Row => share(name.toUpperCase(), name, () => layer.volumeFraction(place));
  return [
    gas('N2', species.NITROGEN),
    share('O2', 'O2', () => layer.oxygenMass / (species.OXYGEN_MOLAR_MASS * layer.kilomoles)),
    ...GASES.map(([name, place]) => gas(name, place)),
    share('TUHC', 'Unburned Fuel', () => layer.massOf(species.FUEL_KILOMOLES) / layer.kilomoles),
    gas('H2O', species.WATER),
    [`${start}OD_`, `Optical Density ${where}`, '1/m', () => layer.totalOpticalDensity(extinction)],
    [`${start}ODF_`, `OD from Flaming ${where}`, '1/m', () => layer.opticalDensity(species.FLAMING_SOOT, extinction)],
    [`${start}ODS_`, `OD from Smoldering ${where}`, '1/m', () => layer.opticalDensity(species.SMOULDERING_SOOT, extinction)],
  ];
}

function masses(layer: Layer, side: number): Row[] {
  const [start, where] = SIDES[side];
  const mass = (short: string, name: string, read: () => number): Row => [`${start}M${short}_`, `${name} ${where} Mass`, 'kg', read];
  const held = (short: string, name: string, place: number): Row => mass(short, name, () => layer.massOf(place));
  return [
    held('N2', 'N2', species.NITROGEN),
    mass('O2', 'O2', () => layer.oxygenMass),
    ...GASES.map(([name, place]) => held(name.toUpperCase(), name, place)),
    held('TUHC', 'Unburned Fuel', species.FUEL),
    held('H2O', 'H2O', species.WATER),
    mass('OD', 'Soot', () => layer.sootMass),
    held('ODF', 'Soot from Flaming', species.FLAMING_SOOT),
    held('ODS', 'Soot from Smoldering', species.SMOULDERING_SOOT),
    held('TS', 'Trace Species', species.TRACE),
  ];
}

function roomRows(room: Room, { settings }: Scenario): Row[] {
  const twoZones: Row[] = [
    celsius('LLT_', 'Lower Layer Temperature', () => room.lower.temperature),
    ['HGT_', 'Layer Height', 'm', () => room.interfaceHeight],
  ];
  return [
    celsius('ULT_', 'Upper Layer Temperature', () => room.upper.temperature),
    ...(room.plan.shaft ? [] : twoZones),
    ['VOL_', 'Upper Layer Volume', 'm^3', () => room.upper.volume],
    ['PRS_', 'Pressure', 'Pa', () => room.pressure],
    ['APRS_', 'Absolute Pressure', 'Pa', () => room.absolutePressure + room.floorPressure - room.pressure],
    ...room.layers.flatMap((layer, side) => concentrations(layer, side, settings.extinction)),
  ];
}

function fireRows(burner: Burner, simulation: Simulation): Row[] {
  const twoZones: Row[] = [
    ['HRRL_', 'HRR Lower Actual', 'W', () => burner.lowerRelease],
    ['HRRU_', 'HRR Upper Actual', 'W', () => burner.upperRelease],
  ];
  return [
    ['IGN_', 'Ignition', '', () => Number(simulation.time >= burner.ignitionTime)],
    ['PLUM_', 'Plume Entrainment Rate', 'kg/s', () => burner.entrainment],
    ['PYROL_', 'Pyrolysis Rate', 'kg/s', () => burner.pyrolysis],
    ['HRR_E', 'HRR Expected', 'W', () => burner.expected],
    ['HRR_', 'HRR Actual', 'W', () => burner.release],
    ['HRRC_', 'HRR Convective Actual', 'W', () => burner.convected],
    ...(burner.room.plan.shaft ? [] : twoZones),
    ['FLHGT_', 'Flame Height', 'm', () => burner.flameHeight],
  ];
}

/** What a sum has gained since it was last read. */
function increments(tally: Tally): () => number {
  let reported = 0;
  return () => -reported + (reported = tally.value);
}

function targetRows(probe: Probe, { settings }: Scenario): Row[] {
  const { front, view } = probe;
  const { room } = probe.enclosure;
  return [
    celsius('TRGGAST_', 'Target Surrounding Gas Temperature', () => front.gasTemperature),
    celsius('TRGSURT_', 'Target Surface Temperature', () => probe.surfaceTemperature),
    celsius('TRGINT_', 'Target Internal Temperature', () => probe.innerTemperature),
    flux('TRGFLXI_', 'Target Incident Flux', () => probe.absorbedFlux),
    flux('TRGFLXT_', 'Target Net Flux', () => front.netFlux(probe.surfaceTemperature)),
    celsius('TRGULT_', 'Target Upper Layer Temperature', () => room.upper.temperature),
    celsius('TRGLLT_', 'Target Lower Layer Temperature', () => room.lower.temperature),
    ['TRGHGT_', 'Target Layer Height', 'm', () => room.interfaceHeight],
    ['TRGPRS_', 'Target Pressure', 'Pa', () => room.pressure],
    flux('TRGFLXF_', 'Target Fire Radiative Flux', () => front.emissivity * view.fromFires),
    flux('TRGFLXS_', 'Target Surface Radiative Flux', () => front.emissivity * view.fromSurfaces),
    flux('TRGFLXG_', 'Target Gas Radiative Flux', () => front.emissivity * view.fromGas),
    ['TRGFEDG_', 'Target Gas FED', '', () => probe.gasDose.value],
    ['TRGDFEDG_', 'Target Gas FED Increment', '', increments(probe.gasDose)],
    ['TRGFEDH_', 'Target Heat FED', '', () => probe.heatDose.value],
    ['TRGDFEDH_', 'Target Heat FED Increment', '', increments(probe.heatDose)],
    ['TRGOBS_', 'Target Obscuration', '1/m', () => probe.gas.layer.totalOpticalDensity(settings.extinction)],
  ];
}

const sensorRows = (sensor: Sensor): Row[] => [
  sensor.detector.kind === 'smoke'
    ? ['SENSOD_', 'Sensor Obscuration', '1/m', () => sensor.opticalDensity]
    : celsius('SENST_', 'Sensor Temperature', () => sensor.linkTemperature),
  ['SENSACT_', 'Sensor Activation', '1=yes', () => Number(sensor.activationTime < Infinity)],
  celsius('SENSGAST_', 'Sensor Surrounding Gas Temperature', () => sensor.gas.temperature),
  ['SENSGASV_', 'Sensor Surrounding Gas Velocity', 'm/s', () => sensor.gas.speed],
];

const numberOf = (room: number): string => (room === OUTSIDE ? 'Outside' : String(room + 1));
const ONE_WAY_FLOWS = [
  ['u_inflow', 'Total Inflow Upper'],
  ['u_outflow', 'Total Outflow Upper'],
  ['l_inflow', 'Total Inflow Lower'],
  ['l_outflow', 'Total Outflow Lower'],
];

function ventRows(kind: string, vent: Vent, rooms: readonly number[], simulation: Simulation, more: readonly Row[] = []): Row[] {
  const [from, to] = rooms.map(numberOf);
  return [
    [`${kind}_${from}_${to}_`, 'Net Inflow', 'kg/s', () => vent.netFlow],
    ...more,
    [`${kind}F_${to}_${from}_`, 'Opening Fraction', '', () => vent.shutter.at(simulation.time)],
    ...ONE_WAY_FLOWS.map(([name, description], place): Row => [`${kind}T_${from}_${name}_`, description, 'kg/s', () => vent.flows[place]]),
  ];
}

function ventColumns(simulation: Simulation): Column[] {
  const { scenario, building } = simulation;
  return [
    scenario.wallVents.map(({ id, rooms }, index) => columnsOf(id, index + 1, ventRows('W', building.doorways[index], rooms, simulation))),
    scenario.ceilingVents.map(({ id, rooms }, index) =>
      columnsOf(id, index + 1, ventRows('CF', building.hatches[index], rooms.toReversed(), simulation)),
    ),
    scenario.mechanicalVents.map(({ id, ends }, index) => {
      const fan = building.fans[index];
      const rooms = ends.map(({ room }) => room);
      const way = rooms.map(numberOf).join('_');
      const trace: Row[] = [
        [`M_TRACE__${way}_`, 'Trace Species Flow', 'kg', () => fan.tracePassed.value],
        [`M_FILTERED_${way}_`, 'Trace Species Filtered', 'kg', () => fan.traceFiltered.value],
      ];
      return columnsOf(id, index + 1, ventRows('M', fan, rooms, simulation, trace));
    }),
    scenario.leaks.map(({ id, rooms }, index) =>
      columnsOf(id, index + 1, [[`L_Room_${numberOf(rooms[0])}_Outside_`, 'Net Inflow', 'kg/s', () => building.leaks[index].netFlow]]),
    ),
    scenario.ductwork.ducts.map(({ id }, index) =>
      columnsOf(id, index + 1, [['DUCT_', 'Mass Flow', 'kg/s', () => building.airSystem!.network.flows[index]]]),
    ),
  ].flat(2);
}

const SURFACE_NAMES = [
  ['CEILT_', 'Ceiling Temperature'],
  ['UWALLT_', 'Upper Wall Temperature'],
  ['LWALLT_', 'Lower Wall Temperature'],
  ['FLOORT_', 'Floor Temperature'],
];

export function sheetsOf(simulation: Simulation): Sheet[] {
  const { scenario, building, probes, sensors } = simulation;
  const { rooms, burners, enclosures, outside } = building;
  const byRoom = (rows: (room: Room, index: number) => Row[]): Column[] =>
    rooms.flatMap((room, index) => columnsOf(room.plan.id, index + 1, rows(room, index)));
  const byFire = (rows: (burner: Burner) => Row[]): Column[] =>
    burners.flatMap((each, index) => columnsOf(each.fire.id, index + 1, rows(each)));
  const jet = (space: { jetBurning: number }): Row[] => [['DJET_', 'HRR vent jet Fires', 'W', () => space.jetBurning]];
  const time: Column = { name: 'Time', description: 'Simulation Time', owner: 'Time', unit: 's', read: () => simulation.time };
  const sheet = (name: Sheet['name'], ...parts: Column[][]): Sheet => ({ name, columns: [time, ...parts.flat()] });
  return [
    sheet(
      'compartments',
      byRoom((room) => roomRows(room, scenario)),
      byFire((burner) => fireRows(burner, simulation)),
      byRoom(jet),
      columnsOf('Outside', 'Outside', jet(outside)),
    ),
    sheet(
      'devices',
      probes.flatMap((probe, index) => columnsOf(probe.target.id, index + 1, targetRows(probe, scenario))),
      sensors.flatMap((sensor, index) => columnsOf(sensor.detector.id, index + 1, sensorRows(sensor))),
    ),
    sheet(
      'masses',
      byRoom((room) => room.layers.flatMap(masses)),
      byFire((burner) => [
        ['PYTOL_T_', 'Total Pyrolysate Released', 'kg', () => burner.fuelReleased.value],
        ['TRACE_T_', 'Total Trace Species Released', 'kg', () => burner.traceReleased.value],
      ]),
    ),
    sheet('vents', ventColumns(simulation)),
    sheet(
      'walls',
      byRoom((_, index) =>
        SURFACE_NAMES.map(([start, name], surface) => celsius(start, name, () => enclosures[index].surfaceTemperature(surface))),
      ),
    ),
  ];
}
