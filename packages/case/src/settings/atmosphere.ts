import { ambientTemperature, KARMAN, similarity } from '../atmosphere.ts';
import type { Atmosphere, Box, GravityComponent, Ramp, SurfaceLayer, Table, TemperatureProfile } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { vectorOf } from '../reading/index.ts';
import type { Ramps } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import { kelvin } from '../units.ts';
import type { SettingRecords } from './flow.ts';

/** K: an atmosphere that leaves this range within the domain has a mistaken profile, such as a lapse rate for each kilometre. */
const TEMPERATURES = [20, 5000];

/** The factor of the largest size that a ramp is known to reach. */
export const strongest = (ramp: Ramp): number =>
  ramp.kind === 'table' ? ramp.table.values.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0) : 1;

export function readAtmosphere(records: SettingRecords, ramps: Ramps, domain: Box): Atmosphere {
  const { misc, wind } = records;
  const { TMPA, P_INF, GVEC } = misc.values;
  const varyingGravity = readGravity(misc, ramps);
  const factorOf = ({ inTime, alongX }: GravityComponent): number => strongest(alongX ? { kind: 'table', table: alongX } : inTime);
  const uniform: Atmosphere = {
    temperature: kelvin(TMPA),
    pressure: P_INF,
    gravity: vectorOf((axis) => GVEC[axis] * (varyingGravity ? factorOf(varyingGravity[axis]) : 1)),
    varyingGravity,
    // Where the way up changes along x, no pressure that depends on z alone is at rest.
    stratified: wind.values.STRATIFICATION && !varyingGravity?.some(({ alongX }) => alongX),
    groundLevel: wind.values.GROUND_LEVEL,
  };
  const atmosphere = { ...uniform, profile: readProfile(records, ramps, uniform) };
  checkProfile(wind, atmosphere, domain);
  return atmosphere;
}

function readGravity(misc: SettingRecords['misc'], ramps: Ramps): GravityComponent[] | undefined {
  const names = ['RAMP_GX', 'RAMP_GY', 'RAMP_GZ'] as const;
  if (misc.given(...names).length === 0) return undefined;
  return names.map((name, axis) => {
    const id = misc.values[name];
    const value = misc.values.GVEC[axis];
    if (id === undefined) return { value, inTime: CONSTANT_RAMP };
    if (value === 0) misc.warning(name, `${name} has no effect: it multiplies GVEC(${axis + 1}), which is 0`, 'Set that component to 1.');
    if (ramps.isAlongX(id)) return { value, inTime: CONSTANT_RAMP, alongX: ramps.table(misc, name, id) };
    return { value, inTime: timeRamp(misc, name, id, ramps) ?? CONSTANT_RAMP };
  });
}

function readProfile({ wind }: SettingRecords, ramps: Ramps, atmosphere: Atmosphere): TemperatureProfile | undefined {
  const { L, LAPSE_RATE, RAMP_TMP0_Z } = wind.values;
  const table: Table | undefined = RAMP_TMP0_Z === undefined ? undefined : ramps.table(wind, 'RAMP_TMP0_Z', RAMP_TMP0_Z);
  const [chosen, ...others] = (['L', 'RAMP_TMP0_Z', 'LAPSE_RATE'] as const).filter((name) => wind.values[name]);
  for (const name of others) wind.warning(name, `${name} has no effect: ${chosen} gives the profile of temperature`, 'Remove one of them.');
  for (const name of L ? [] : wind.given('Z_0', 'Z_REF', 'TMP_REF', 'U_STAR', 'THETA_STAR')) {
    wind.warning(name, `${name} has no effect without the Obukhov length L`, 'Give L; for a neutral atmosphere, L=1E6.');
  }
  if (!chosen) return undefined;
  if (!atmosphere.stratified) return wind.warning(chosen, `${chosen} has no effect with STRATIFICATION=F, or gravity that varies along x`);
  if (!L) return table ? { kind: 'table', table } : { kind: 'lapse', rate: LAPSE_RATE };
  const layer = readSurfaceLayer(wind, atmosphere);
  return layer && { kind: 'surfaceLayer', layer };
}

function readSurfaceLayer(wind: SettingRecords['wind'], { temperature, gravity }: Atmosphere): SurfaceLayer | undefined {
  const { L, Z_0, Z_REF, TMP_REF, U_STAR, THETA_STAR, SPEED, INITIAL_SPEED } = wind.values;
  const lengths = { obukhovLength: L, roughnessLength: Z_0 };
  if (gravity[2] >= 0) return wind.error('L', 'Monin-Obukhov profiles need gravity that points down', 'Remove GVEC, or L.');
  if (Z_REF <= Z_0 || similarity(lengths, 'wind', Z_REF) <= 0) {
    const hint = 'Raise Z_REF, the height of the measurement, or lower Z_0.';
    return wind.error(wind.given('Z_REF', 'Z_0', 'L')[0], `the profile has no wind at Z_REF, ${Z_REF} m, when Z_0 is ${Z_0} m`, hint);
  }
  const referenceTemperature = kelvin(TMP_REF) ?? temperature;
  // L = u*^2 theta0/(g kappa theta*), and theta0 is the potential temperature at the ground.
  const buoyancyScale = -gravity[2] * KARMAN * L;
  const heatRise = similarity(lengths, 'heat', Z_REF) / KARMAN;
  const speed = SPEED || INITIAL_SPEED;
  const fromSpeed = (KARMAN * speed) / similarity(lengths, 'wind', Z_REF);
  const fromHeat = Math.sqrt(((THETA_STAR ?? 0) * buoyancyScale) / (referenceTemperature - (THETA_STAR ?? 0) * heatRise));
  const frictionVelocity = U_STAR || fromSpeed || fromHeat;
  if (!frictionVelocity) return wind.error('L', 'Monin-Obukhov profiles need a wind', 'Give SPEED or U_STAR.');
  if (U_STAR && SPEED) wind.warning('SPEED', 'SPEED has no effect: U_STAR gives the speed of the profile', 'Remove one of them.');
  const share = frictionVelocity ** 2 / buoyancyScale;
  const temperatureScale = THETA_STAR ?? (share * referenceTemperature) / (1 + share * heatRise);
  return { ...lengths, frictionVelocity, temperatureScale, referenceTemperature, referenceHeight: Z_REF };
}

function checkProfile(wind: SettingRecords['wind'], atmosphere: Atmosphere, { lower, upper }: Box): void {
  const { profile, groundLevel } = atmosphere;
  if (!profile) return;
  const bends = profile.kind === 'table' ? profile.table.arguments : [];
  const wrong = [lower[2], upper[2], groundLevel, ...bends].find((z) => {
    const temperature = ambientTemperature(atmosphere, z);
    return Number.isFinite(z) && !(temperature >= TEMPERATURES[0] && temperature <= TEMPERATURES[1]);
  });
  if (wrong === undefined) return;
  const [name, hint] = (
    {
      lapse: ['LAPSE_RATE', 'LAPSE_RATE is in C for each metre, and counts from GROUND_LEVEL.'],
      table: ['RAMP_TMP0_Z', 'F is the ratio of the temperature in kelvins to the ambient one.'],
      surfaceLayer: ['L', 'Check L and GROUND_LEVEL.'],
    } as const
  )[profile.kind];
  wind.error(name, `${name} gives the air ${ambientTemperature(atmosphere, wrong).toPrecision(4)} K at z = ${wrong} m`, hint);
}
