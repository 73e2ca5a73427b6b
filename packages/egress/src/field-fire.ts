// The air at a head in a field run: that of the nearest station in the same room.
import { ZERO_CELSIUS } from '@firemesh/case/reading';
import { emission } from '@firemesh/formulas';
import { type Activation, type Column, interpolate, type Scene, slackAt } from '@firemesh/readers';
import { ALWAYS_CLEAR, earliestOf, type FireRun, type History, type Survey } from './fire.ts';
import { distance, headOf, SPACING } from './places.ts';
import { DEVICES, findStations, isInDomain, isInSolid, type Measured, spellPosition, type Station } from './stations.ts';

const DETECTING = /(LINK TEMPERATURE|OBSCURATION|ASPIRATION)$/;
const OPTIONAL: readonly string[] = ['hydrogenCyanide', 'hydrogenChloride'] satisfies Measured[];

/**
 * m from a head within which a station has measured its air. One that is lost in a wall is made good by its neighbour. Smoke lies in
 * layers and is worse above, so a station may be only a little lower.
 */
const REACH = { across: 1.05 * SPACING, above: 0.6, below: 0.1 };

function reaches([x, y, z]: readonly number[], head: readonly number[]): boolean {
  return Math.hypot(x - head[0], y - head[1]) <= REACH.across && z <= head[2] + REACH.above && z >= head[2] - REACH.below;
}

/**
 * A body gets a quarter of the integrated intensity on average, as a small sphere does. If all that is beyond the emission of the air
 * there comes from one side, that side gets the whole of it.
 */
const historyOf =
  (times: ArrayLike<number>, { series }: Station): History =>
  (time) => {
    const read = (key: Measured): number => (series[key] ? Math.max(interpolate(times, series[key], time), 0) : 0);
    const temperature = read('temperature');
    const intensity = read('intensity');
    return {
      temperature,
      radiation: intensity / 4,
      oneSidedRadiation: Math.max(intensity / 4, intensity - (3 * emission(temperature + ZERO_CELSIUS)) / 1000),
      extinction: read('extinction'),
      oxygen: read('oxygen'),
      carbonDioxide: read('carbonDioxide'),
      carbonMonoxide: read('carbonMonoxide'),
      hydrogenCyanide: read('hydrogenCyanide'),
      hydrogenChloride: read('hydrogenChloride'),
    };
  };

/** The ID and unit of a device that the station lacks, or whose column is damaged. */
function lackOf({ name, series }: Station): string | undefined {
  const [, device] =
    Object.entries(DEVICES).find(([key]) => !(series[key as Measured]?.every(Number.isFinite) ?? OPTIONAL.includes(key))) ?? [];
  return device && `'${name} ${device[0]}' in ${device[3]}`;
}

function survey(
  { times, stations, meshes }: { times: ArrayLike<number>; stations: readonly Station[]; meshes: Scene['meshes'] },
  ...[room, nodes, headHeight, diagnostics]: Parameters<FireRun['survey']>
): Survey | undefined {
  const { origin } = nodes[0];
  const whole = stations.filter((station) => !lackOf(station));
  if (whole.length === 0) {
    const lack = lackOf(stations[0] ?? { name: room, series: {} });
    return void diagnostics.error(origin, `the run has no device ${lack}`, 'With --devices, the records to add to its input are printed.');
  }
  for (const lack of stations.flatMap((station) => lackOf(station) ?? []))
    diagnostics.warning(origin, `the run has no device ${lack}, so the others at that place are not used`);
  if (whole.some(({ series }) => !series.hydrogenCyanide))
    diagnostics.warning(origin, `the run has not measured hydrogen cyanide in '${room}', and is taken to have none`);

  // A station with a bare name and no known position was printed for the one node that has no other, if there is just one such.
  const heads = nodes.map(({ position }) => headOf(position, headHeight));
  const bare = heads.filter((head) => !whole.some(({ position }) => position && spellPosition(position) === spellPosition(head)));
  const usable = whole
    .map((station) => ({ position: station.position ?? (bare.length === 1 ? bare[0] : undefined), history: historyOf(times, station) }))
    .filter(({ position }) => !position || !isInSolid(position, meshes))
    .sort((a, b) => String(a.position).localeCompare(String(b.position)));

  return (feet, leadsOut) => {
    const head = headOf(feet, headHeight);
    const near = usable.filter(({ position }) => position && reaches(position, head));
    const away = ({ position }: (typeof usable)[number]): number => (position ? distance(position, head) : Infinity);
    const pool = near.length ? near : usable;
    const closest = pool.reduce((best, station) => (away(station) < away(best) ? station : best), pool[0]);
    const isOutdoors = leadsOut && meshes.length > 0 && !isInDomain(head, meshes);
    const gap = `nothing was measured at ${spellPosition(head).replaceAll(' ', ', ')} m`;
    return { history: closest?.history ?? ALWAYS_CLEAR, gap: near.length || isOutdoors ? undefined : gap };
  };
}

/** `scene` is that of CHID.smv, which tells where the devices and the solids are, and what each device senses. */
export function fieldFire(
  columns: readonly Column[],
  activations: readonly Activation[],
  scene: Pick<Scene, 'devices' | 'meshes'> & Partial<Pick<Scene, 'times'>> = { devices: [], meshes: [] },
): FireRun {
  const rows = columns[0].values;
  // A row holds the means since the row before, which are the values halfway between the two.
  const times = rows.map((time, row) => (time + rows[Math.max(row - 1, 0)]) / 2);
  const tripped = activations.filter(({ state }) => state);
  const stationsIn = findStations(columns, scene);
  // A branch from another run's checkpoint has rows only from there on.
  const start = Math.max(scene.times?.[0] ?? 0, 0);
  const isLate = rows[0] > start + slackAt(start);
  return {
    flaw: isLate ? `the air before ${Number(rows[0].toPrecision(4))} s is not in the results` : undefined,
    end: rows.at(-1)!,
    times,
    devices: [...columns.slice(1).map(({ name }) => name), ...[...scene.devices, ...tripped].map(({ id }) => id)],
    // Anything else that trips, such as a thermocouple that breaks a window, is no alarm unless a person names it.
    detectors: [
      ...scene.devices.flatMap(({ id, quantity }) => (DETECTING.test(quantity) ? id : [])),
      ...columns.flatMap(({ name, unit }) => (unit === '%/m' ? name : [])),
    ],
    alarms: earliestOf(tripped),
    survey: (room, ...rest) => survey({ times, stations: stationsIn(room), meshes: scene.meshes }, room, ...rest),
  };
}
