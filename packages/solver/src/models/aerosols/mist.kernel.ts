// Vapour that condenses in the gas and on walls, and soot that burns on walls (FDS Technical Reference Guide, "Aerosol Condensation").
import type { Condensate } from '@firemesh/case';
import { forCells, forItems, LEVEL, type Level, LIST, type PieceKernel, type Place, type PlaneList, type Site } from '@firemesh/engine';
import { GAS_CONSTANT } from '@firemesh/formulas';
import { clamp, REAL } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { dot, oxygenFraction } from '../../core/gas/mixture.kernel.ts';
import { backgroundPressure, partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import { gapOf, slipSpeed } from '../../core/walls/exchange.kernel.ts';
import { excessEmissivePower } from '../radiation/emission.kernel.ts';
import { excessIntensity } from '../radiation/fields.ts';
import { transfersOf, wettingOf } from '../transfers/fields.ts';
import type { LiquidTables } from '../transfers/liquid.kernel.ts';
import { meanEfficiencies } from '../transfers/mie.ts';
import type { AerosolFields } from './fields.ts';
import { depositReaction } from './transfers.ts';

/** The most that one step takes of what a cell holds, since the next step may be longer. */
const MOST_TAKEN = 0.5;
/** 1/s and K, for the volume fraction of oxygen (Hartman, Beyler, Riahi and Beyler, 2012). */
const OXIDATION = { factor: 4.7e10, activationTemperature: 211e6 / GAS_CONSTANT };

/** Adds kg/(m3 s) of a species that comes at the gas's own temperature. */
function give(gas: Gas, site: Site, species: number, rate: number): void {
  const { masses, energy } = transfersOf(gas)!;
  masses[species]!.rate.add(site, rate);
  energy.rate.add(site, rate * gas.mixture.enthalpies(gas.temperature.get(site))[species]);
}

/** The droplets have the temperature of the gas, and the latent heat that they give it slows them. The step may be 0. */
export function mistKernel(gas: Gas, { liquid, mist, refraction }: Condensate, tables: LiquidTables): PieceKernel<{ step: number }> {
  const { mixture, model } = gas;
  const { kinds, nucleationSites } = model.gases.aerosols!;
  const { species, diameter } = kinds[mist];
  const dropMass = (liquid.density * Math.PI * diameter ** 3) / 6;
  return gas.kernel({ name: 'mist', byBands: true, parameters: { step: REAL } }, (slab, { step }) => {
    const optics = meanEfficiencies(refraction, diameter / 2, model.radiation.sourceTemperature);
    const { energy, absorption, scattering, emission } = transfersOf(gas)!;
    forCells(slab, (site) => {
      const partials = partialDensitiesAt(gas.current, site);
      const temperature = gas.temperature.get(site);
      const density = gas.density.get(site);
      const vapour = tables.vapourIn(partials);
      const held = gas.flags.isGas(site) ? Math.max(partials[species], 0) : 0;
      const [saturated, slope] = tables.saturation(temperature, backgroundPressure(gas, gas.current, site), vapour.ratio);
      const [heat] = tables.at('heatOfVaporization', temperature);
      const drops = Math.max(held * (1 / dropMass), nucleationSites);
      const speed =
        (drops * 2 * Math.PI * diameter * mixture.transport('diffusivity', temperature)[liquid.species]) / (1 + 1e-6 - saturated);
      const feedback = 1 + (saturated < 1 ? (slope * heat * density) / dot(partials, mixture.specificHeats(temperature)) : 0);
      const wanted = ((vapour.density - density * saturated) * speed) / (1 + 2 * speed * step * feedback);
      const limit = step > 0 && gas.flags.isGas(site) ? MOST_TAKEN / step : 0;
      const rate = clamp(wanted, -limit * held, limit * Math.max(partials[liquid.species], 0));
      give(gas, site, liquid.species, -rate);
      give(gas, site, species, rate);
      energy.rate.add(site, rate * heat);
      if (!model.radiation.enabled) return;
      const section = held * ((Math.PI * diameter ** 2) / (4 * dropMass));
      const emitted = 4 * optics.absorption * section * excessEmissivePower(temperature, model.atmosphere.temperature);
      absorption.add(site, optics.absorption * section);
      scattering.add(site, optics.scattering * section);
      emission.add(site, emitted);
      energy.rate.add(site, step > 0 ? optics.absorption * section * excessIntensity(gas, site) - emitted : 0);
    });
  });
}

/** m/s of a vapour across the layer on a wall, by Kader's (1981) law. */
function transferSpeed(gas: Gas, columns: WallColumns, item: Place, site: Site, species: number, moving: Level): number {
  const temperature = gas.temperature.get(site);
  const perVolume = columns.areaPerVolume.get(item);
  const diffusivity = gas.mixture.transport('diffusivity', temperature)[species];
  const kinematic = gas.mixture.transport('viscosity', temperature)[0] / gas.density.get(site);
  const gap = gapOf(columns, item, site);
  const slip = slipSpeed(columns, gas.at(moving), item, site);
  const height = (gap * Math.sqrt((slip * columns.drag.get(item)) / perVolume)) / kinematic + 1e-3;
  const schmidt = kinematic / diffusivity;
  const blend = (0.01 * (schmidt * height) ** 4) / (1 + 5 * schmidt ** 3 * height);
  const outer = 2.12 * Math.log(height * schmidt) + (3.85 * Math.cbrt(schmidt) - 1.3) ** 2;
  const scaled = schmidt * height * Math.exp(-Math.min(blend, 50)) + Math.max(outer, 0) * Math.exp(-Math.min(1 / blend, 50));
  return (diffusivity * schmidt * height) / (gap * scaled);
}

export const dewKernel = (
  gas: Gas,
  columns: WallColumns,
  { deposits }: AerosolFields,
  { liquid, mist }: Condensate,
  tables: LiquidTables,
): PieceKernel<{ list: PlaneList; moving: Level; step: number }> =>
  gas.kernel({ name: 'dew', parameters: { list: LIST, moving: LEVEL, step: REAL } }, (slab, { list, moving, step }) =>
    forItems(slab, list, columns.cell, (item, site) => {
      const partials = partialDensitiesAt(gas.current, site);
      const perVolume = columns.areaPerVolume.get(item);
      const vapour = tables.vapourIn(partials);
      const wall = columns.temperature.get(item);
      const { mass } = deposits[mist];
      const [saturated] = tables.saturation(wall, backgroundPressure(gas, gas.current, site), vapour.ratio);
      // A cell may have six walls.
      const most = MOST_TAKEN / (6 * step * perVolume);
      const speed = Math.min(transferSpeed(gas, columns, item, site, liquid.species, moving), most);
      const wanted = speed * (vapour.density - gas.density.get(site) * saturated);
      const flux = clamp(wanted, -mass.get(item) / step, most * Math.max(partials[liquid.species], 0));
      const heat = flux * (gas.mixture.enthalpies(gas.temperature.get(site))[liquid.species] - tables.at('enthalpy', wall)[0]);
      mass.add(item, flux * step);
      wettingOf(gas)!.filmHeatSink.add(item, -heat * step);
      wettingOf(gas)!.condensation.add(item, heat);
      give(gas, site, liquid.species, -flux * perVolume);
    }),
  );

export const oxidationKernel = (
  gas: Gas,
  columns: WallColumns,
  { deposits }: AerosolFields,
): PieceKernel<{ list: PlaneList; step: number }> =>
  gas.kernel({ name: 'soot oxidation', parameters: { list: LIST, step: REAL } }, (slab, { list, step }) =>
    forItems(slab, list, columns.cell, (item, site) => {
      const { fuel, air, airPerFuel, yields, heatOfCombustion } = depositReaction(gas.model)!;
      const { mass } = deposits[gas.model.gases.aerosols!.burningDeposit!];
      const perVolume = columns.areaPerVolume.get(item);
      const partials = partialDensitiesAt(gas.current, site).map((partial) => Math.max(partial, 0));
      const exponent = Math.max(-OXIDATION.activationTemperature / columns.temperature.get(item), -60);
      const decay = Math.min(OXIDATION.factor * oxygenFraction(gas, partials) * Math.exp(exponent) * step, 30);
      const burnt = Math.min((mass.get(item) * decay) / (1 + decay), (MOST_TAKEN * partials[air]) / (6 * airPerFuel * perVolume));
      const rate = (burnt * perVolume) / step;
      mass.add(item, -burnt);
      yields.forEach((made, species) => void (made && species !== fuel && give(gas, site, species, made * rate)));
      transfersOf(gas)!.surfaceHeat!.rate.add(site, rate * heatOfCombustion);
    }),
  );
