// The same building and fire as an input of the field model.
import { ZERO_CELSIUS } from '@firemesh/case/reading';
import { fireLength } from '@firemesh/formulas';
import { GAS_CONSTANT, SPECIFIC_HEAT } from '../model/air.ts';
import type { ZoneRun } from '../run.ts';
import { type Lining, type Material, OUTSIDE, type Scenario } from '../scenario.ts';
import { peakOf, writeFires } from './fires.ts';
import { type Box, Layout, sidesOf, Unconvertible } from './layout.ts';
import { writeOpenings } from './openings.ts';
import { Script } from './script.ts';

const CELL_SIZES = [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.75, 1, 2, 5];
const MOST_CELLS = 1e6;
/** m of open air beyond the building, where a vent leads there. */
const MARGIN = 0.8;
/** m: the places at which a room's air is recorded are so high and at most so far apart, unless that would make too many. */
const HEAD_HEIGHT = 1.8;
const HEAD_SPACING = 1.4;
const MOST_HEADS = 64;

export interface Conversion {
  readonly chid: string;
  readonly cellSize?: number;
  /** Further records for some places at head height in each room. */
  readonly devicesAt?: (room: string, places: readonly (readonly number[])[]) => string[];
}

/** About an eighth of the fire's D* and a sixteenth of the lowest room, if the building is small enough for that. */
function chooseCellSize({ rooms, fires, ambient: { inside, pressure } }: Scenario): number {
  const air = { temperature: inside.temperature, density: pressure / (GAS_CONSTANT * inside.temperature), specificHeat: SPECIFIC_HEAT };
  const peak = Math.max(0, ...fires.map(({ history }) => peakOf(history.heatRelease)));
  const wanted = Math.min(peak ? fireLength(peak, air) / 8 : Infinity, ...rooms.map(({ size }) => size[2] / 16));
  const extents = [0, 1, 2].map(
    (axis) =>
      Math.max(...rooms.map(({ origin, size }) => origin[axis] + size[axis])) - Math.min(...rooms.map(({ origin }) => origin[axis])),
  );
  const fits = (size: number): boolean => extents.reduce((cells, extent) => (cells * extent) / size, 1) <= MOST_CELLS;
  return CELL_SIZES.find((size) => size >= 0.75 * wanted && fits(size)) ?? CELL_SIZES.at(-1)!;
}

function refuseWhatIsLost({ rooms, ductwork, ambient, imposed }: Scenario): void {
  const lost = {
    'a room whose area changes with height': rooms.some(({ sections }) => sections),
    'a first interface': rooms.some(({ interfaceHeight }) => interfaceHeight !== undefined),
    'a network of ducts': ductwork.ducts.length > 0,
    wind: ambient.wind.speed > 0,
    'air with other than the usual oxygen': [ambient.inside, ambient.outside].some(({ oxygen }) => Math.abs(oxygen - 0.23) > 0.005),
    '&DIAG': Object.values(imposed).some((value) => value !== undefined),
  };
  for (const [what, isThere] of Object.entries(lost)) if (isThere) throw new Unconvertible(`${what} has no counterpart`);
}

function writeDomain(script: Script): void {
  const { scenario, layout } = script;
  const margin = Math.max(layout.cells(MARGIN), 3);
  const [isOpenAbove, isOpenBelow] = [0, 1].map((side) => scenario.ceilingVents.some(({ rooms }) => rooms[side] === OUTSIDE));
  const beside = scenario.wallVents.some(({ rooms }) => rooms[1] === OUTSIDE) ? margin : 1;
  const margins = [
    [beside, beside],
    [beside, beside],
    [isOpenBelow ? margin : 0, isOpenAbove ? margin : 1],
  ];
  const box: Box = margins.map(([below, above], axis) => [
    Math.min(...layout.rooms.map((room) => room[axis][0])) - below,
    Math.max(...layout.rooms.map((room) => room[axis][1])) + above,
  ]);
  script.add('MESH', { IJK: box.map(([low, high]) => high - low), XB: layout.metres(box) });
  for (const MB of ['XMIN', 'XMAX', 'YMIN', 'YMAX', 'ZMAX', ...(isOpenBelow ? ['ZMIN'] : [])]) script.add('VENT', { MB, SURF_ID: 'OPEN' });
}

/** Each side of a thin wall has the lining of its own room, and loses its heat to the open air. */
function writeRooms(script: Script): void {
  const { scenario, layout } = script;
  const materials = new Set<string>();
  const surfaces = new Map<string, string>();
  const materialOf = ({ id: ID, conductivity, density, specificHeat, emissivity }: Material): string => {
    if (!materials.has(ID))
      script.add('MATL', { ID, CONDUCTIVITY: conductivity, DENSITY: density, SPECIFIC_HEAT: specificHeat / 1000, EMISSIVITY: emissivity });
    materials.add(ID);
    return ID;
  };
  const surfaceOf = (lining: Lining): string => {
    const key = JSON.stringify(lining);
    if (lining.length === 0 || surfaces.has(key)) return surfaces.get(key) ?? 'bare';
    const ID = script.name('lining');
    const layers = lining.map((material, layer) => [`MATL_ID(${layer + 1},1)`, materialOf(material)]);
    script.add('SURF', {
      ID,
      ...Object.fromEntries(layers),
      THICKNESS: lining.map(({ thickness }) => thickness),
      BACKING: 'VOID',
      COLOR: 'WHEAT',
    });
    return surfaces.set(key, ID).get(key)!;
  };
  script.add('SURF', { ID: 'bare', ADIABATIC: true, DEFAULT: true, COLOR: 'GRAY' });
  const faces = scenario.rooms.flatMap(({ walls, floor, ceiling }, room) =>
    [0, 1, 2].flatMap((axis) =>
      sidesOf(layout.rooms[room], axis).map((box, side) => ({
        ...{ XB: layout.metres(box), SURF_ID: surfaceOf(axis < 2 ? walls : side ? ceiling : floor), IOR: (side ? -1 : 1) * (axis + 1) },
      })),
    ),
  );
  for (const { XB, SURF_ID } of faces) script.add('OBST', { XB, SURF_ID });
  const planeOf = ({ XB, IOR }: (typeof faces)[number]): string => `${Math.abs(IOR)} ${XB[2 * Math.abs(IOR) - 1]}`;
  for (const face of faces)
    if (faces.some((other) => planeOf(other) === planeOf(face) && other.SURF_ID !== face.SURF_ID)) script.add('VENT', face);
  if (scenario.partitions.length) script.notes.add('no heat passes through the walls from room to room');
}

/** From the room's corner. */
function headsOver([width, depth]: readonly number[]): number[][] {
  const [xs, ys] = [width, depth].map((length) => {
    const count = Math.ceil(length / HEAD_SPACING);
    return Array.from({ length: count }, (_, index) => (length * (index + 0.5)) / count);
  });
  return xs.length * ys.length > MOST_HEADS ? [] : xs.flatMap((x) => ys.map((y) => [x, y, HEAD_HEIGHT]));
}

function writeDevices(script: Script, { devicesAt }: Conversion): void {
  const { scenario, layout } = script;
  const centred = (room: number, place: readonly number[]): number[] =>
    layout.rooms[room].map(
      ([low, high], axis) => (Math.min(low + Math.floor(place[axis] / layout.cellSize), high - 1) + 0.5) * layout.cellSize,
    );
  scenario.rooms.forEach(({ id, size }, room) => {
    const fires = scenario.fires.filter((fire) => fire.room === room);
    const clearance = (place: number[]): number =>
      Math.min(...fires.map(({ location }) => Math.hypot(place[0] - location[0], place[1] - location[1])), 1e9);
    const places = [
      [0.5, 0.5],
      [0.25, 0.25],
      [0.75, 0.25],
      [0.25, 0.75],
      [0.75, 0.75],
    ].map(([x, y]) => [x * size[0], y * size[1], HEAD_HEIGHT]);
    const [x, y, z] = centred(
      room,
      places.reduce((best, place) => (clearance(place) > clearance(best) ? place : best)),
    );
    const XB = [x, x, y, y, ...layout.metres(layout.rooms[room]).slice(4)];
    for (const [ending, QUANTITY] of Object.entries({ upper: 'UPPER TEMPERATURE', lower: 'LOWER TEMPERATURE', interface: 'LAYER HEIGHT' }))
      script.add('DEVC', { ID: `${id} ${ending}`, XB, QUANTITY });
    if (!devicesAt || scenario.fires.length === 0) return;
    const corner = layout.metres(layout.rooms[room]).filter((_, end) => end % 2 === 0);
    const heads = headsOver(size).map((head) => head.map((at, axis) => corner[axis] + at));
    if (heads.length === 0) script.notes.add(`'${id}' is too large to cover with devices for egress; add those that the plan needs`);
    script.lines.push(...devicesAt(id, [[x, y, z], ...heads]));
  });
  for (const detector of scenario.detectors.filter(({ kind }) => kind === 'heat' || scenario.fires.length)) {
    const PROP_ID = script.name('detector');
    if (detector.kind === 'heat')
      script.add('PROP', {
        ID: PROP_ID,
        QUANTITY: 'LINK TEMPERATURE',
        RTI: detector.responseTimeIndex,
        ACTIVATION_TEMPERATURE: detector.temperature - ZERO_CELSIUS,
      });
    else script.add('PROP', { ID: PROP_ID, QUANTITY: 'CHAMBER OBSCURATION', ACTIVATION_OBSCURATION: detector.obscurations.at(-1) });
    script.add('DEVC', { ID: detector.id || PROP_ID, XYZ: centred(detector.room, detector.location), PROP_ID });
  }
  for (const { id, room, location, normal } of scenario.targets)
    script.add('DEVC', {
      ID: id || script.name('target'),
      XYZ: centred(room, location),
      QUANTITY: 'GAUGE HEAT FLUX GAS',
      ORIENTATION: normal,
    });
  if (scenario.targets.length) script.notes.add('targets are gauges of heat flux');
  for (const { room, location } of scenario.fires.slice(0, 1))
    script.add('SLCF', { PBY: centred(room, [...location, 0])[1], QUANTITY: 'TEMPERATURE', VECTOR: true });
}

/** Throws Unconvertible. `run` supplies the times at which devices light fires, move vents and suppress. */
export function convertToFds(scenario: Scenario, run: ZoneRun, conversion: Conversion): { text: string; notes: string[] } {
  refuseWhatIsLost(scenario);
  const script = new Script(scenario, run, new Layout(scenario, conversion.cellSize ?? chooseCellSize(scenario)));
  const { settings, ambient } = scenario;
  const [inside, outside] = [ambient.inside, ambient.outside].map(({ temperature }) => temperature - ZERO_CELSIUS);
  const interval = Math.min(settings.outputInterval || Infinity, settings.duration / 50);
  script.add('HEAD', { CHID: conversion.chid, TITLE: scenario.title });
  script.add('TIME', { T_END: settings.duration });
  script.add('MISC', { TMPA: outside, P_INF: ambient.pressure, HUMIDITY: 100 * ambient.humidity });
  script.add('DUMP', { DT_DEVC: interval, DT_HRR: interval, NFRAMES: 100 });
  writeDomain(script);
  if (inside !== outside)
    for (const room of script.layout.rooms) script.add('INIT', { XB: script.layout.metres(room), TEMPERATURE: inside });
  const parts = { Rooms: writeRooms, Fires: writeFires, Vents: writeOpenings, Devices: writeDevices };
  for (const [title, write] of Object.entries(parts)) {
    script.section(title);
    write(script, conversion);
  }
  const notes = [...script.notes];
  const preface = [
    'Made from an input of the zone model.',
    ...notes.map((note) => `Note: ${note.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}.`),
  ];
  return { text: [...preface, '', ...script.lines, '&TAIL /', ''].join('\n'), notes };
}
