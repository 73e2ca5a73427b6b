// Up to FDS 6.7.7 a wind could be given by its components, each with its own ramps, and be held inside the domain by a force.
import { asLogical, type Assignment } from '@firemesh/namelist';
import type { Table } from '../model/index.ts';
import { interpolate } from '../ramps.ts';
import { assign, describeName, find, numberOf, type Revision, textOf } from './revision.ts';

const COMPONENTS = ['U0', 'V0', 'W0'];
const GROUPS = ['MISC', 'WIND'];
const HINT = 'Give SPEED and DIRECTION on &WIND, with RAMP_SPEED_T, RAMP_SPEED_Z and their kin.';
/** Speed and direction are not linear between the points of the components' ramps, so each interval gets this many of its own. */
const PIECES = 8;

type Given = Assignment & { readonly group: string };

function take(revision: Revision, ...names: string[]): Given | undefined {
  const found = GROUPS.flatMap((group) =>
    names.flatMap((name) => {
      const assignment = revision.extract(group, name);
      return assignment ? { ...assignment, group } : [];
    }),
  );
  return found.at(-1);
}

const idIn = (assignment: Assignment | undefined): string | undefined => assignment?.values[0]?.text.trimEnd();

/** Degrees from north, of where the wind comes from. */
const directionOf = (east: number, north: number): number => (Math.atan2(-east, -north) * (180 / Math.PI) + 360) % 360;

/** Undefined unless it is a plain function of time. */
function tableOf(revision: Revision, id: string | undefined): Table | undefined {
  if (id === undefined) return { arguments: [0], values: [1] };
  const points = revision.of('RAMP').filter((record) => textOf(record, 'ID') === id);
  const [times, values] = ['T', 'F'].map((name) => points.map((record) => numberOf(record, name) ?? NaN));
  const isDriven = points.some((record) => find(record, 'DEVC_ID') ?? find(record, 'CTRL_ID'));
  return points.length === 0 || isDriven || [...times, ...values].some(Number.isNaN) ? undefined : { arguments: times, values };
}

/** Ramps of the speed, as a share of the given one, and of the direction. They stand for two components with different histories. */
function addTurningRamps(revision: Revision, at: Given, velocity: readonly number[], tables: readonly Table[]): Assignment[] {
  const corners = [...new Set(tables.flatMap((table) => table.arguments))].sort((a, b) => a - b);
  const times = corners.flatMap((time, index) =>
    index === 0 ? time : Array.from({ length: PIECES }, (_, piece) => time - ((time - corners[index - 1]) * (PIECES - 1 - piece)) / PIECES),
  );
  let direction = directionOf(velocity[0], velocity[1]);
  for (const time of times) {
    const [east, north] = tables.map((table, axis) => velocity[axis] * interpolate(table, time));
    // The direction turns the short way round.
    const turn = east || north ? directionOf(east, north) - direction : 0;
    direction += turn - 360 * Math.round(turn / 360);
    const values = { 'wind speed': Math.hypot(east, north) / Math.hypot(...velocity), 'wind direction': direction };
    for (const [id, value] of Object.entries(values))
      revision.add('RAMP', at, assign(at, 'ID', id), assign(at, 'T', time), assign(at, 'F', value));
  }
  return [assign(at, 'RAMP_SPEED_T', 'wind speed'), assign(at, 'RAMP_DIRECTION_T', 'wind direction')];
}

/** What stands on &WIND for the ramps of the components against time or height. */
function restateRamps(revision: Revision, velocity: readonly number[], variable: 'T' | 'Z'): Assignment[] | undefined {
  const ramps = COMPONENTS.map((name) => take(revision, `RAMP_${name}_${variable}`, ...(variable === 'T' ? [`RAMP_${name}`] : [])));
  const given = ramps.flatMap((ramp) => ramp ?? []);
  if (given.length === 0) return undefined;
  const acting = ramps.filter((_, axis) => velocity[axis] !== 0);
  const isShared = new Set(acting.map(idIn)).size < 2;
  const tables = ramps.slice(0, 2).flatMap((ramp) => tableOf(revision, idIn(ramp)) ?? []);
  if (!isShared && (variable === 'Z' || velocity[2] !== 0 || tables.length < 2)) {
    revision.refuse(given[0].group, given[0], 'where the components have different ramps, but for U0 and V0 against time', HINT);
    return [];
  }
  for (const ramp of given) revision.translated(ramp.group, ramp, `part of RAMP_SPEED_${variable} on &WIND, for the whole wind`);
  if (!isShared) return addTurningRamps(revision, given[0], velocity, tables);
  return acting[0] ? [{ ...acting[0], name: `RAMP_SPEED_${variable}` }] : [];
}

const isOn = (given: Given | undefined): boolean => given?.values.some((value) => value && asLogical(value)) ?? false;

export function translateWind(revision: Revision): void {
  const numberFor = (name: string): number => numberOf(revision.merged('WIND'), name) ?? numberOf(revision.merged('MISC'), name) ?? 0;
  const velocity = COMPONENTS.map(numberFor);
  const forcing = take(revision, 'MEAN_FORCING');
  const atStart = take(revision, 'INITIALIZATION_ONLY');
  const ramps = (['T', 'Z'] as const).map((variable) => restateRamps(revision, velocity, variable));
  const added = ramps.flatMap((each) => each ?? []);

  // FDS 6.6 and 6.7 forced any wind that &WIND gave, unless it was for the start alone.
  const isForced = forcing ? isOn(forcing) : revision.isFrom('6.7.5') && COMPONENTS.some((name) => find(revision.merged('WIND'), name));
  const isHeld = !isOn(atStart) && (isForced || ramps.some(Boolean));
  const at = forcing ?? atStart ?? added.at(0) ?? COMPONENTS.map((name) => find(revision.merged('WIND'), name)).find(Boolean);
  if (!at) return;
  const speedName = isHeld ? 'SPEED' : 'INITIAL_SPEED';
  const meaning = isHeld ? 'a wind that enters through the open boundaries' : 'a velocity for the start';
  for (const given of [forcing, atStart]) if (given) revision.translated(given.group, given, meaning);
  if (forcing && isOn(forcing) && !revision.of('VENT').some((vent) => textOf(vent, 'SURF_ID') === 'OPEN')) {
    const message = `${describeName(forcing.group, forcing.name)} is not supported in a domain with no OPEN boundary`;
    revision.diagnostics.error(forcing, message, 'Drive the flow with PRESSURE_GRADIENT_FORCE on &WIND.');
  }
  if ((isHeld || isOn(atStart)) && (velocity[0] || velocity[1]) && !numberFor('SPEED')) {
    for (const name of ['U0', 'V0']) take(revision, name);
    revision.note(at, `U0 and V0 are read as ${speedName} and DIRECTION on &WIND, since that is how FDS 6.9.1 has ${meaning}`);
    added.push(assign(at, speedName, Math.hypot(velocity[0], velocity[1])), assign(at, 'DIRECTION', directionOf(velocity[0], velocity[1])));
  } else if (isOn(atStart) && numberFor('SPEED')) {
    added.push({ ...take(revision, 'SPEED')!, name: speedName });
  }
  if (added.length > 0) revision.add('WIND', at, ...added);
}
