// Devices with a state of their own, which the gas at one point drives.
import type { Bead, Case, Lag, Quantity, Sensor } from '@firemesh/case';
import {
  adiabaticSurfaceTemperature,
  beadDiameter,
  emission,
  type FilmGas,
  linkTimeConstant,
  obscuration,
  relax,
  STEFAN_BOLTZMANN,
} from '@firemesh/formulas';
import { dot, UNIVERSAL_GAS_CONSTANT } from '@firemesh/solver';
import type { GasName, GasOptions } from '../quantities/gas.kernel.ts';
import type { Reading } from '../sampling/board.ts';
import { KILO, ZERO_CELSIUS } from '../units.ts';
import { type Remembering, remembering } from './memory.ts';

/** Called once for each moment, with the length of the step that has led to it (s): 0 at the start. */
export type Meter = ((step: number) => number) & Remembering;

/** The gas at the device. */
export type Local = (name: GasName, options?: GasOptions) => Reading;

export function dosimeter(local: Local, { options }: Quantity): Meter {
  const rate = local('DOSE RATE', options);
  let dose = 0;
  return remembering(
    (step: number) => (dose += step * rate()),
    () => [dose],
    (values) => ([dose] = values),
  );
}

export function heatDetector(local: Local, { responseTimeIndex, initialTemperature }: Extract<Sensor, { kind: 'link' }>): Meter {
  const [gas, speed] = [local('TEMPERATURE'), local('VELOCITY')];
  let link = initialTemperature - ZERO_CELSIUS;
  const read: Meter = (step) => (link = relax(link, gas(), linkTimeConstant(responseTimeIndex, speed()), step));
  return remembering(
    read,
    () => [link],
    (values) => ([link] = values),
  );
}

/** A value's past, sampled no more finely or further back than a detector's entry lag needs. */
class History {
  private static readonly SPACING = 0.05;
  private static readonly LENGTH = 8192;
  private times = [0];
  private values = [0];
  private now = 0;

  save(): number[] {
    return [this.now, ...this.times, ...this.values];
  }

  load([now, ...past]: number[]): void {
    [this.now, this.times, this.values] = [now, past.slice(0, past.length / 2), past.slice(past.length / 2)];
  }

  /** Records the value after a step, and returns what it was `lag` seconds before. */
  delayed(value: number, step: number, lag: number): number {
    const { times, values } = this;
    this.now += step;
    if (this.now - times.at(-1)! >= History.SPACING) {
      times.push(this.now);
      values.push(value);
    }
    if (times.length > 2 * History.LENGTH) for (const list of [times, values]) list.splice(0, History.LENGTH);
    const then = this.now - lag;
    if (then <= times[0]) return values[0];
    const before = times.findLastIndex((time) => time < then);
    const [nextTime, nextValue] = [times[before + 1] ?? this.now, values[before + 1] ?? value];
    return values[before] + ((nextValue - values[before]) * (then - times[before])) / (nextTime - times[before]);
  }
}

/** Cleary's model, dYc/dt = (Ye(t - entry lag) - Yc)/(chamber lag); without the entry lag it is Heskestad's. */
export function smokeDetector(local: Local, { options }: Quantity, entry: Lag, chamber: Lag): Meter {
  const [extinction, density, speed] = [local('EXTINCTION COEFFICIENT', options), local('DENSITY'), local('VELOCITY')];
  const lagOf = ({ factor, exponent }: Lag): number => factor * speed() ** exponent;
  const history = entry.factor > 0 ? new History() : undefined;
  // The smoke's mass fraction times its extinction coefficient (m2/kg).
  let inChamber = 0;
  const read: Meter = (step) => {
    const outside = extinction() / density();
    inChamber = relax(inChamber, history?.delayed(outside, step, lagOf(entry)) ?? outside, lagOf(chamber), step);
    return obscuration(inChamber * density());
  };
  return remembering(
    read,
    () => [inChamber, ...(history?.save() ?? [])],
    (values) => {
      [inChamber] = values;
      history?.load(values.slice(1));
    },
  );
}

function ambientAir({ gases: { tracked }, atmosphere: { temperature, pressure } }: Case): FilmGas {
  const fractions = tracked.map(({ ambientFraction }) => ambientFraction);
  const mean = (property: 'viscosity' | 'conductivity'): number =>
    dot(
      fractions,
      tracked.map((species) => species[property][Math.round(temperature)]),
    );
  const gasConstant = dot(
    fractions,
    tracked.map(({ molarMass }) => UNIVERSAL_GAS_CONSTANT / molarMass),
  );
  return { density: pressure / (gasConstant * temperature), viscosity: mean('viscosity'), conductivity: mean('conductivity') };
}

function diameterOf(model: Case, { diameter, timeConstant, heatCapacity, heatTransferCoefficient: fixed }: Bead): number {
  if (timeConstant === undefined) return diameter;
  return fixed ? (6 * fixed * timeConstant) / heatCapacity : beadDiameter({ timeConstant, heatCapacity }, ambientAir(model));
}

/** (D/6) rho c dT/dt = e (U/4 - sigma T^4) + h (Tg - T), as a relaxation towards the temperature that balances it. */
export function thermocouple(local: Local, model: Case, bead: Bead): Meter {
  const diameter = diameterOf(model, bead);
  const options = { bead: { ...bead, diameter } };
  const [convection, balance] = [local('BEAD COEFFICIENT', options), local('BEAD BALANCE', options)];
  let temperature = bead.initialTemperature;
  const read: Meter = (step) => {
    const steady = balance();
    const radiation = bead.emissivity * STEFAN_BOLTZMANN * (temperature * temperature + steady * steady) * (temperature + steady);
    const conductance = convection() + radiation;
    temperature = relax(temperature, steady, (bead.heatCapacity * diameter) / 6 / conductance, step);
    return temperature - ZERO_CELSIUS;
  };
  return remembering(
    read,
    () => [temperature],
    (values) => ([temperature] = values),
  );
}

/** A flat target in the gas, on which `incident` (W/m2) falls. */
export function target(local: Local, { name, options: { gauge } }: Quantity, incident: Reading): Meter {
  const { emissivity, temperature, heatTransferCoefficient: fixed } = gauge!;
  const absorbed = (): number => emissivity * (incident() - emission(temperature));
  if (name.startsWith('RADI')) return () => absorbed() / KILO;
  const gas = local('TEMPERATURE');
  const coefficient = fixed === undefined ? local('PLATE COEFFICIENT', { gauge }) : () => fixed;
  if (name.startsWith('ADIABATIC')) {
    return () => adiabaticSurfaceTemperature(emissivity, incident(), coefficient(), gas() + ZERO_CELSIUS) - ZERO_CELSIUS;
  }
  return () => (absorbed() + coefficient() * (gas() + ZERO_CELSIUS - temperature)) / KILO;
}
