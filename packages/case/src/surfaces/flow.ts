import { completeFractions, readShares } from '../gases/named-shares.ts';
import type { Share } from '../gases/named-shares.ts';
import type { Flow, Ramp, Ramped } from '../model/index.ts';
import { CONSTANT_RAMP, rampFromTimeConstant } from '../ramps.ts';
import { timeRamp } from '../reading/ramps.ts';
import { KILO } from '../units.ts';
import { surfaceRamp } from './surface-entry.ts';
import type { SurfaceEntry, SurfaceSettings } from './surface-entry.ts';

const FORCED_KINDS = { VEL: 'velocity', VOLUME_FLOW: 'volumeFlow', MASS_FLUX_TOTAL: 'massFlux' } as const;
const CLOSED: Flow = { kind: 'closed' };

type Driver = 'HRRPUA' | 'MLRPUA' | 'MASS_FLUX' | keyof typeof FORCED_KINDS;

/** Of two ways to give the same thing, FDS takes the first of these pairs. A burner may give off other gases by MASS_FLUX. */
const PRECEDENCE = [
  ['HRRPUA', 'MLRPUA'],
  ['VOLUME_FLOW', 'VEL'],
] as const;

function settleDrivers(entry: SurfaceEntry, given: readonly Driver[]): Driver[] {
  const overruled = PRECEDENCE.filter((pair) => pair.every((name) => given.includes(name)));
  for (const [winner, loser] of overruled) entry.warning(loser, `${loser} has no effect where ${winner} is given`);
  const burner = given.includes('HRRPUA') || given.includes('MLRPUA');
  const drivers = given.filter((name) => !overruled.some(([, loser]) => loser === name) && !(burner && name === 'MASS_FLUX'));
  entry.exclusive(...drivers);
  return drivers;
}

/** A solid that reacts adds its gases to a flux of nothing. */
export function reactingFlow(entry: SurfaceEntry, { gases }: SurfaceSettings): Flow {
  for (const name of entry.given('HRRPUA', 'MLRPUA', 'MASS_FLUX', 'VEL', 'VOLUME_FLOW', 'MASS_FLUX_TOTAL', 'IGNITION_TEMPERATURE')) {
    if (entry.values[name])
      entry.error(name, `a surface whose materials react cannot have ${name}`, 'Their reactions decide what it gives off.');
  }
  return { kind: 'speciesFlux', fluxes: gases.tracked.map(() => ({ value: 0, ramp: CONSTANT_RAMP })) };
}

/** What crosses a surface. A rate of zero counts as not given. */
export function readSurfaceFlow(entry: SurfaceEntry, settings: SurfaceSettings): Flow {
  const { values } = entry;
  const rates = (['HRRPUA', 'MLRPUA', 'VEL', 'VOLUME_FLOW', 'MASS_FLUX_TOTAL'] as const).filter((name) => values[name]);
  const drivers = settleDrivers(entry, values.MASS_FLUX.some(Boolean) ? [...rates, 'MASS_FLUX'] : rates);
  const driver = drivers.at(0);
  if (driver === 'VOLUME_FLOW' && settings.cylindrical) {
    const message = 'on a CYLINDRICAL mesh VOLUME_FLOW is the flow through the sector; FDS delivers it times the radius in metres';
    entry.warning(driver, message, 'Give VEL to have the same flow in both.');
  }
  switch (driver) {
    case 'HRRPUA':
    case 'MLRPUA':
      return readBurner(entry, driver, settings);
    case 'MASS_FLUX': {
      entry.exclusive('MASS_FLUX', 'MASS_FRACTION');
      const shares = readShares(entry, 'MASS_FLUX', values.SPEC_ID, values.MASS_FLUX, settings.gases);
      const flux = (index: number) => shares.find(({ species }) => species === index)?.value ?? 0;
      return {
        kind: 'speciesFlux',
        fluxes: rampSpecies(
          entry,
          settings.gases.tracked.map((_, index) => flux(index)),
          shares,
          settings,
        ),
      };
    }
    case undefined:
      if (values.MASS_FRACTION.some(Boolean) && entry.sound) {
        entry.warning('MASS_FRACTION', 'MASS_FRACTION has no effect without a flow', 'Add VEL or VOLUME_FLOW, or use MASS_FLUX.');
      }
      return CLOSED;
    default: {
      const shares = readShares(entry, 'MASS_FRACTION', values.SPEC_ID, values.MASS_FRACTION, settings.gases);
      const fractions = completeFractions(entry, 'MASS_FRACTION', shares, settings.gases);
      return {
        kind: FORCED_KINDS[driver],
        rate: { value: values[driver] ?? 0, ramp: surfaceRamp(entry, 'V', settings) },
        massFractions: shares.length > 0 ? rampSpecies(entry, fractions, shares, settings) : undefined,
      };
    }
  }
}

/** Gives each tracked species' value the RAMP_MF or TAU_MF of its place in SPEC_ID. */
function rampSpecies(entry: SurfaceEntry, values: readonly number[], shares: readonly Share[], settings: SurfaceSettings): Ramped[] {
  const { RAMP_MF, TAU_MF } = entry.values;
  const rampAt = (position: number): Ramp =>
    timeRamp(entry, 'RAMP_MF', RAMP_MF[position], settings.ramps) ?? rampFromTimeConstant(TAU_MF[position] ?? settings.timeConstant());
  if (entry.given('NET_HEAT_FLUX', 'CONVECTIVE_HEAT_FLUX', 'HRRPUA', 'MLRPUA').length === 0) {
    entry.warnOfIdle(['RAMP_Q', 'TAU_Q'], 'on species', 'Use RAMP_MF or TAU_MF.');
  }
  return values.map((value, index) => {
    const share = shares.find(({ species }) => species === index);
    return { value, ramp: share ? rampAt(share.position) : rampFromTimeConstant(settings.timeConstant()) };
  });
}

/** HRRPUA is the heat in the mixture that MASS_FRACTION gives, and MLRPUA its mass. The background makes up what the fractions leave. */
function readBurner(entry: SurfaceEntry, name: 'HRRPUA' | 'MLRPUA', settings: SurfaceSettings): Flow {
  const { gases, combustion, reacting } = settings;
  const { SPEC_ID, MASS_FRACTION, [name]: rate = 0 } = entry.values;
  const ramp = entry.has('REFERENCE_HEAT_FLUX') ? CONSTANT_RAMP : surfaceRamp(entry, 'Q', settings);
  if (!reacting) entry.error(name, `${name} needs a fuel`, "Add a &REAC, such as &REAC FUEL='PROPANE', SOOT_YIELD=0.01 /.");
  if (!combustion) return CLOSED;
  const heats = combustion.fuelHeats;
  const named = SPEC_ID.map((id) => gases.tracked.findIndex((species) => species.id === id));
  const fuel = named.find((index) => heats[index] > 0) ?? combustion.reactions[0].fuel;
  if (!(heats[fuel] > 0)) return entry.error(name, `'${gases.tracked[fuel].id}' releases no heat`, 'Use MASS_FLUX.') ?? CLOSED;
  // How much of the rate a kg of each species stands for.
  const worth = heats.map((heat) => (name === 'HRRPUA' ? heat / KILO : Number(heat > 0)));
  if (entry.values.MASS_FLUX.some(Boolean)) return readBurnerWithGases(entry, name, fuel, { value: rate / worth[fuel], ramp }, settings);
  const ids = SPEC_ID.length > 0 ? SPEC_ID : [gases.tracked[fuel].id];
  const shares = readShares(entry, 'MASS_FRACTION', ids, ids.length === 1 ? [MASS_FRACTION[0] || 1] : MASS_FRACTION, gases);
  const given = shares.reduce((sum, { value }) => sum + value, 0);
  const rest = given < 1 - 1e-9 ? 1 - given : 0;
  const shareOf = (index: number) => (shares.find(({ species }) => species === index)?.value ?? 0) + (index === 0 ? rest : 0);
  const total = worth.reduce((sum, each, index) => sum + each * shareOf(index), 0);
  if (total === 0) {
    entry.error('SPEC_ID', `${name} gives off the fuel '${gases.tracked[fuel].id}', which SPEC_ID lacks`, 'Use MASS_FLUX for other gases.');
    return CLOSED;
  }
  entry.warnOfIdle(['RAMP_MF', 'TAU_MF'], `on ${name}`, 'Use RAMP_Q or TAU_Q.');
  const whole = name === 'HRRPUA' ? total : given + rest;
  const flux = (share: number) => ({ value: (rate * share) / whole, ramp: share > 0 ? ramp : CONSTANT_RAMP });
  return { kind: 'speciesFlux', fluxes: gases.tracked.map((_, index) => flux(shareOf(index))) };
}

/** A burner whose other gases each have a MASS_FLUX and a ramp of their own. */
function readBurnerWithGases(
  entry: SurfaceEntry,
  name: 'HRRPUA' | 'MLRPUA',
  fuel: number,
  fuelFlux: Ramped,
  settings: SurfaceSettings,
): Flow {
  const { gases } = settings;
  const { SPEC_ID, MASS_FLUX } = entry.values;
  entry.exclusive('MASS_FLUX', 'MASS_FRACTION');
  const given = Array.from({ length: Math.max(SPEC_ID.length, MASS_FLUX.length) }, (_, position) =>
    SPEC_ID[position] === gases.tracked[fuel].id ? (MASS_FLUX[position] ?? 0) : MASS_FLUX[position],
  );
  const shares = readShares(entry, 'MASS_FLUX', SPEC_ID, given, gases);
  const fluxes = gases.tracked.map((_, index) => shares.find(({ species }) => species === index)?.value ?? 0);
  if (fluxes[fuel] > 0) entry.warning('MASS_FLUX', `the fuel's MASS_FLUX has no effect where ${name} is given`);
  return { kind: 'speciesFlux', fluxes: rampSpecies(entry, fluxes, shares, settings).with(fuel, fuelFlux) };
}
