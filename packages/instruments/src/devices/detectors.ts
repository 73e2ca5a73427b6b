// Devices with a state of their own, which the gas at one point drives.
import type { Bead, Case, Device, Lag, Quantity, Sensor, Vector } from '@firemesh/case';
import {
  adiabaticSurfaceTemperature,
  beadDiameter,
  emission,
  type FilmGas,
  GAS_CONSTANT,
  linkTimeConstant,
  obscuration,
  relax,
  STEFAN_BOLTZMANN,
} from '@firemesh/formulas';
import { dot } from '@firemesh/solver';
import type { GasOptions } from '../quantities/cell.kernel.ts';
import type { GasName } from '../quantities/gas.kernel.ts';
import type { Reading } from '../sampling/board.ts';
import { KILO, ZERO_CELSIUS } from '../units.ts';
import { History } from './history.ts';
import { joined, type Remembering, remembering } from './memory.ts';
import type { Histogram } from './tallies.ts';

/** Called once for each moment, with the length of the step that has led to it (s): 0 at the start. */
export type Meter = ((step: number) => number) & Remembering & { readonly histogram?: Histogram };

/** The gas at the device. */
export type Local = (name: GasName, options?: GasOptions) => Reading;

/** The dose is taken from the start of the device's window. */
export function dosimeter(local: Local, { quantity, window: [start, end] }: Device, now: () => number): Meter {
  const rate = local('DOSE RATE', quantity.options);
  let dose = 0;
  return remembering(
    (step: number) => (dose += Math.max(Math.min(step, now() - start) - Math.max(now() - end, 0), 0) * rate()),
    () => [dose],
    (values) => ([dose] = values),
  );
}

/** K/(m/s)^0.5 (Ruffino and di Marzo, 2004) */
const DROPLET_COOLING = 6e6;

/**
 * RTI dT/dt = sqrt(u) (Tg - T) - C (T - Tm) - C2 beta u, where the mount stays at the ambient temperature and beta is the share of the
 * volume that droplets fill. They cool the link no further than the mount.
 */
export function heatDetector(local: Local, { atmosphere, particles }: Case, sensor: Extract<Sensor, { kind: 'link' }>): Meter {
  const { responseTimeIndex, conduction, initialTemperature } = sensor;
  const gas = local('TEMPERATURE');
  const speed = local('VELOCITY');
  const wetness = sensor.getsWet && particles?.kinds.some(({ droplet }) => droplet) ? local('WETNESS') : undefined;
  const mount = atmosphere.temperature - ZERO_CELSIUS;
  let link = initialTemperature - ZERO_CELSIUS;
  const read: Meter = (step) => {
    const mountShare = conduction > 0 ? conduction / (conduction + Math.sqrt(speed())) : 0;
    const timeConstant = 1 / (1 / linkTimeConstant(responseTimeIndex, speed()) + conduction / responseTimeIndex);
    link = relax(link, gas() + mountShare * (mount - gas()), timeConstant, step);
    if (wetness && link > mount) link = Math.max(link - (DROPLET_COOLING * wetness() * speed() * step) / responseTimeIndex, mount);
    return link;
  };
  return remembering(
    read,
    () => [link],
    (values) => ([link] = values),
  );
}

/** Cleary's model, dYc/dt = (Ye(t - entry lag) - Yc)/(chamber lag); without the entry lag it is Heskestad's. */
export function smokeDetector(local: Local, { options }: Quantity, entry: Lag, chamber: Lag): Meter {
  const extinction = local('EXTINCTION COEFFICIENT', options);
  const density = local('DENSITY');
  const speed = local('VELOCITY');
  const lagOf = ({ factor, exponent }: Lag): number => factor * speed() ** exponent;
  const history = entry.factor > 0 ? new History(0.05, 8192) : undefined;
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

/** The samples that a port keeps over its delay. */
const PORT_SAMPLES = 256;

/** The same bits in whatever order the terms come. */
const sortedSum = (terms: readonly number[]): number => terms.toSorted((a, b) => a - b).reduce((sum, term) => sum + term, 0);

/** The obscuration of the gas from all ports, each as it was its delay ago, mixed by their flows. */
export function aspirator(localAt: (position: Vector) => Local, { ports, bypass }: Extract<Sensor, { kind: 'aspiration' }>): Meter {
  const total = bypass + sortedSum(ports.map(({ flowRate }) => flowRate));
  const histories = ports.map(({ delay }) => new History(Math.max(delay / PORT_SAMPLES, Number.MIN_VALUE), PORT_SAMPLES + 2));
  const extinctions = ports.map(({ position, smoke }) => localAt(position)('EXTINCTION COEFFICIENT', { species: smoke }));
  const read: Meter = (step) => {
    const arriving = ports.map(({ delay }, port) => histories[port].delayed(extinctions[port](), step, delay));
    return obscuration(sortedSum(ports.map(({ flowRate }, port) => (flowRate / total) * arriving[port])));
  };
  return Object.assign(read, { memory: joined(histories) });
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
    tracked.map(({ molarMass }) => GAS_CONSTANT / molarMass),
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
  const convection = local('BEAD COEFFICIENT', options);
  const balance = local('BEAD BALANCE', options);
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
  if (name === 'RADIANCE') return () => incident() / Math.PI / KILO;
  const { emissivity, temperature, heatTransferCoefficient: fixed } = gauge!;
  const absorbed = (): number => emissivity * (incident() - emission(temperature));
  if (name === 'INCIDENT HEAT FLUX') return () => incident() / KILO;
  if (name.startsWith('RADI')) return () => absorbed() / KILO;
  const gas = local('TEMPERATURE');
  const coefficient = fixed === undefined ? local('PLATE COEFFICIENT', { gauge }) : () => fixed;
  if (name === 'GAS TEMPERATURE') return gas;
  if (name === 'HEAT TRANSFER COEFFICIENT') return coefficient;
  if (name.startsWith('ADIABATIC')) {
    return () => adiabaticSurfaceTemperature(emissivity, incident(), coefficient(), gas() + ZERO_CELSIUS) - ZERO_CELSIUS;
  }
  return () => (absorbed() + coefficient() * (gas() + ZERO_CELSIUS - temperature)) / KILO;
}
