import { downwind, GAS_CONSTANT_OF_AIR, layerSpeed } from '../atmosphere.ts';
import type { Atmosphere, Forcing, Steering, Vector, Wind } from '../model/index.ts';
import { CONSTANT_RAMP, interpolate } from '../ramps.ts';
import { vectorOf } from '../reading/index.ts';
import type { Ramps } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import { strongest } from './atmosphere.ts';
import type { SettingRecords } from './flow.ts';

type WindEntry = SettingRecords['wind'];

/** rad/s: one turn in a day. */
const EARTH_ROTATION = (2 * Math.PI) / 86400;

const scaled = (vector: Vector, factor: number): Vector => vectorOf((axis) => vector[axis] * factor);

/** The wind and the forces of &WIND. Each is absent if it is nil. */
export function readWind(entry: WindEntry, ramps: Ramps, atmosphere: Atmosphere): { wind?: Wind; forcing?: Forcing } {
  const { RAMP_DIRECTION_T, RAMP_DIRECTION_Z, SIGMA_THETA } = entry.values;
  const steering: Steering = {
    inTime: timeRamp(entry, 'RAMP_DIRECTION_T', RAMP_DIRECTION_T, ramps),
    byHeight: RAMP_DIRECTION_Z === undefined ? undefined : ramps.table(entry, 'RAMP_DIRECTION_Z', RAMP_DIRECTION_Z),
    meander: SIGMA_THETA ? { deviation: SIGMA_THETA, timeScale: entry.values.TAU_THETA } : undefined,
  };
  const wind = readVelocity(entry, ramps, atmosphere, steering);
  const forcing = readForcing(entry, ramps, atmosphere, steering);
  const idle = [
    ...(wind ? [] : entry.given('RAMP_SPEED_T', 'RAMP_SPEED_Z', 'RAMP_DIRECTION_Z')),
    ...(wind || entry.values.PRESSURE_GRADIENT_FORCE ? [] : entry.given('RAMP_DIRECTION_T', 'SIGMA_THETA')),
  ];
  for (const name of entry.sound ? idle : []) entry.warning(name, `${name} has no effect without a wind`, 'Give SPEED.');
  return { wind, forcing };
}

function readVelocity(entry: WindEntry, ramps: Ramps, { profile }: Atmosphere, steering: Steering): Wind | undefined {
  const { SPEED, INITIAL_SPEED, U0, V0, W0, RAMP_SPEED_T, RAMP_SPEED_Z } = entry.values;
  const layer = profile?.kind === 'surfaceLayer' ? profile.layer : undefined;
  const inTime = timeRamp(entry, 'RAMP_SPEED_T', RAMP_SPEED_T, ramps) ?? CONSTANT_RAMP;
  const table = RAMP_SPEED_Z === undefined ? undefined : ramps.table(entry, 'RAMP_SPEED_Z', RAMP_SPEED_Z);
  if (layer && table) entry.warning('RAMP_SPEED_Z', 'RAMP_SPEED_Z has no effect: L gives the profile of the wind', 'Remove one of them.');
  const excess = SPEED ? Math.max(1, INITIAL_SPEED / SPEED) : 1;
  if (excess > 1)
    entry.warning('INITIAL_SPEED', 'as in FDS, an INITIAL_SPEED above SPEED takes its place for the whole run', 'Remove one.');
  else if (SPEED) entry.warnOfIdle(['INITIAL_SPEED'], 'where SPEED is as high: the gas starts with that', 'Remove it.');
  const shared = { inTime, byHeight: layer ? undefined : table, layer, steering };
  const speed = layer ? excess : Math.max(SPEED, INITIAL_SPEED);
  if (!speed) return U0 || V0 || W0 ? { ...shared, velocity: [U0, V0, W0], role: 'head' } : undefined;
  entry.warnOfIdle(['U0', 'V0'], 'where the wind has a speed and a direction');
  const [east, north] = scaled(downwind(entry.values.DIRECTION), speed);
  return { ...shared, velocity: [east, north, W0], role: INITIAL_SPEED && !SPEED ? 'initial' : 'held' };
}

function readForcing(entry: WindEntry, ramps: Ramps, atmosphere: Atmosphere, steering: Steering): Forcing | undefined {
  const { PRESSURE_GRADIENT_FORCE, FORCE_VECTOR, GEOSTROPHIC_WIND, CORIOLIS_VECTOR, LATITUDE } = entry.values;
  const latitude = ((LATITUDE ?? 0) * Math.PI) / 180;
  if (LATITUDE !== undefined && CORIOLIS_VECTOR.some(Boolean)) entry.exclusive('LATITUDE', 'CORIOLIS_VECTOR');
  const rotation =
    LATITUDE === undefined
      ? vectorOf((axis) => CORIOLIS_VECTOR[axis])
      : scaled([0, Math.cos(latitude), Math.sin(latitude)], EARTH_ROTATION);
  if (GEOSTROPHIC_WIND.some(Boolean) && rotation[2] === 0) {
    entry.error('GEOSTROPHIC_WIND', 'a geostrophic wind needs a Coriolis force to balance it', 'Give a LATITUDE other than 0.');
  }
  // The force whose wind aloft is U is rho f z x U, with the Coriolis frequency f.
  const balance = (2 * rotation[2] * atmosphere.pressure) / (GAS_CONSTANT_OF_AIR * atmosphere.temperature);
  const forces = {
    PRESSURE_GRADIENT_FORCE: PRESSURE_GRADIENT_FORCE
      ? scaled(downwind(entry.values.DIRECTION), PRESSURE_GRADIENT_FORCE)
      : vectorOf(() => 0),
    GEOSTROPHIC_WIND: scaled([-GEOSTROPHIC_WIND[1], GEOSTROPHIC_WIND[0], 0], balance),
    FORCE_VECTOR: vectorOf((axis) => FORCE_VECTOR[axis]),
  };
  const [chosen, ...others] = (Object.keys(forces) as (keyof typeof forces)[]).filter((name) => forces[name].some(Boolean));
  for (const name of others) entry.warning(name, `${name} has no effect: ${chosen} gives the force`, 'Remove one of them.');
  const names = ['RAMP_PGF_T', 'RAMP_FVX_T', 'RAMP_FVY_T', 'RAMP_FVZ_T'] as const;
  for (const name of chosen ? [] : entry.given(...names))
    entry.warning(name, `${name} has no effect without a force`, 'Give FORCE_VECTOR.');
  const [inTime, ...componentsInTime] = names.map((name) => timeRamp(entry, name, entry.values[name], ramps) ?? CONSTANT_RAMP);
  if (!chosen && !rotation.some(Boolean)) return undefined;
  const steered = chosen === 'PRESSURE_GRADIENT_FORCE' ? { ...steering, byHeight: undefined } : {};
  return { force: forces[chosen ?? 'FORCE_VECTOR'], inTime, componentsInTime, steering: steered, rotation };
}

/** The factor on the wind's velocity at a coordinate z. */
export const heightFactor = ({ layer, byHeight }: Wind, { groundLevel }: Atmosphere, z: number): number =>
  layer ? layerSpeed(layer, z - groundLevel) : byHeight ? interpolate(byHeight, z) : 1;

/** The highest speed (m/s) that the wind is known to reach at a coordinate z. */
export const peakSpeed = (wind: Wind | undefined, atmosphere: Atmosphere, z: number): number =>
  wind ? Math.abs(Math.hypot(...wind.velocity) * heightFactor(wind, atmosphere, z) * strongest(wind.inTime)) : 0;
