// Heat loss to walls, by one coefficient in place of a temperature profile.
import { adiabaticSurfaceTemperature, emission } from '@firemesh/formulas';
import { kelvin } from './air.ts';
import { sum } from './numerics.ts';

export interface Layer {
  /** W/(m K), kg/m3, kJ/(kg K) and m */
  readonly conductivity: number;
  readonly density: number;
  readonly specificHeat: number;
  readonly thickness: number;
}

/** k rho c, in kW2 s/(m4 K2). */
export const thermalInertia = ({ conductivity, density, specificHeat }: Layer): number => (conductivity / 1000) * density * specificHeat;

/** kW/(m2 K) */
export const steadyConductance = ({ conductivity, thickness }: Layer): number => conductivity / 1000 / thickness;

/** kW/(m2 K) of layers in series after a time (s): each has sqrt(k rho c/t) until heat has gone through it, and then k/thickness. */
export function conductance(layers: readonly Layer[], time: number): number {
  const resistance = (layer: Layer): number => {
    const penetrationTime = thermalInertia(layer) / (2 * steadyConductance(layer)) ** 2;
    return time < penetrationTime ? Math.sqrt(time / thermalInertia(layer)) : 1 / steadyConductance(layer);
  };
  return 1 / sum(layers, resistance);
}

/** W/(m2 K) between smoke and a wall or ceiling (FPEtool 5.2.10). */
export const CONVECTION = 20;

export interface Exposure {
  /** C */
  readonly gas: number;
  readonly ambient: number;
  readonly emissivity: number;
  /** W/(m2 K) */
  readonly convection: number;
  /** s since the fire began. */
  readonly time: number;
}

/** kW/m2 into a lining whose surface conducts away what it gets: h (T - Ts) + e sigma (T^4 - Ts^4) = hk (Ts - T0). */
export function lossTo(layers: readonly Layer[], { gas, ambient, emissivity, convection, time }: Exposure): number {
  const inward = 1000 * conductance(layers, Math.max(time, 1));
  const blend = kelvin((convection * gas + inward * ambient) / (convection + inward));
  const surface = adiabaticSurfaceTemperature(emissivity, emission(kelvin(gas)), convection + inward, blend);
  return (inward * (surface - kelvin(ambient))) / 1000;
}

/** Of smoke at a temperature (C): 0.4 at 20 C, rising in a line to 1 at `blackAt`. */
export const smokeEmissivity = (temperature: number, blackAt: number): number =>
  Math.min(0.4 + (0.6 * Math.max(temperature - 20, 0)) / (blackAt - 20), 1);
