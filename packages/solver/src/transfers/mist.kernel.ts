// Vapour that condenses in the gas and on walls, and soot that burns on walls (FDS Technical Reference Guide, "Aerosol Condensation").
import type { Condensate } from '@firemesh/case';
import { AXES } from '@firemesh/grid';
import { clamp } from '@firemesh/kernel';
import type { Place, Site } from '../fields.kernel.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { forCells } from '../loops.kernel.ts';
import { widthAt } from '../metrics.kernel.ts';
import { excessEmissivePower } from '../radiation/emission.kernel.ts';
import { oxygenFraction } from '../solids/reactive-walls.kernel.ts';
import { dot } from '../species/mixture.kernel.ts';
import { backgroundPressure, centredVelocity, partialDensitiesAt } from '../state.kernel.ts';
import { byAxis } from '../walls/exchange.kernel.ts';
import { forSides, LIST_PARAMETERS, type WallColumns } from '../walls/wall-list.kernel.ts';
import { depositReaction } from './fields.ts';
import type { LiquidTables } from './liquid.kernel.ts';
import { meanEfficiencies } from './mie.ts';

/** The most that one step takes of what a cell holds, since the next step may be longer. */
const MOST_TAKEN = 0.5;
/** 1/s and K, for the volume fraction of oxygen (Hartman, Beyler, Riahi and Beyler, 2012). */
const OXIDATION = { factor: 4.7e10, activationTemperature: 211e6 / 8314.472 };

/** Adds kg/(m3 s) of a species that comes at the gas's own temperature. */
function give(gas: Gas, site: Site, species: number, rate: number): void {
  const { masses, energy } = gas.transfers!;
  masses[species]!.rate.add(site, rate);
  energy.rate.add(site, rate * gas.mixture.enthalpies(gas.temperature.get(site))[species]);
}

/** The droplets have the temperature of the gas, and the latent heat that they give it slows them. Takes the step, which may be 0. */
export function mistKernel(gas: Gas, { liquid, mist, refraction }: Condensate, tables: LiquidTables): PieceKernel {
  const { mixture, model } = gas;
  const { kinds, nucleationSites } = model.gases.aerosols!;
  const { species, diameter } = kinds[mist];
  const dropMass = (liquid.density * Math.PI * diameter ** 3) / 6;
  return gas.kernel(`mist ${mist}`, ['real'], (slab, step) => {
    const optics = meanEfficiencies(refraction, diameter / 2, model.radiation.sourceTemperature);
    const { energy, absorption, scattering, emission } = gas.transfers!;
    forCells(slab, (site) => {
      const [partials, temperature, density] = [partialDensitiesAt(gas.level(0), site), gas.temperature.get(site), gas.density.get(site)];
      const [vapour, held] = [tables.vapourIn(partials), gas.flags.isGas(site) ? Math.max(partials[species], 0) : 0];
      const [saturated, slope] = tables.saturation(temperature, backgroundPressure(gas, gas.level(0), site), vapour.ratio);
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
      energy.rate.add(site, step > 0 ? optics.absorption * section * gas.excessIntensity.get(site) - emitted : 0);
    });
  });
}

/** m/s of a vapour across the layer on a wall, by Kader's (1981) law. */
function transferSpeed(gas: Gas, columns: WallColumns, item: Place, site: Site, [species, moving]: readonly number[]): number {
  const [temperature, perVolume] = [gas.temperature.get(site), columns.areaPerVolume.get(item)];
  const diffusivity = gas.mixture.transport('diffusivity', temperature)[species];
  const kinematic = gas.mixture.transport('viscosity', temperature)[0] / gas.density.get(site);
  const gap = byAxis(
    columns,
    item,
    AXES.map((axis) => widthAt(site, axis) / 2),
  );
  const slip = Math.hypot(...AXES.map((axis) => (columns.axis.get(item) === axis ? 0 : centredVelocity(gas.level(moving), site, axis))));
  const [height, schmidt] = [(gap * Math.sqrt((slip * columns.drag.get(item)) / perVolume)) / kinematic + 1e-3, kinematic / diffusivity];
  const blend = (0.01 * (schmidt * height) ** 4) / (1 + 5 * schmidt ** 3 * height);
  const outer = 2.12 * Math.log(height * schmidt) + (3.85 * Math.cbrt(schmidt) - 1.3) ** 2;
  const scaled = schmidt * height * Math.exp(-Math.min(blend, 50)) + Math.max(outer, 0) * Math.exp(-Math.min(1 / blend, 50));
  return (diffusivity * schmidt * height) / (gap * scaled);
}

/** Takes (list, level of the velocity, step). */
export const dewKernel = (gas: Gas, columns: WallColumns, { liquid, mist }: Condensate, tables: LiquidTables): PieceKernel =>
  gas.kernel(`dew ${mist}`, [...LIST_PARAMETERS, 'integer', 'real'], (slab, base, pitch, starts, moving, step) =>
    forSides(slab, { base, pitch }, starts, columns.cell, (item, site) => {
      const [partials, perVolume] = [partialDensitiesAt(gas.level(0), site), columns.areaPerVolume.get(item)];
      const [vapour, wall, { mass }] = [tables.vapourIn(partials), columns.temperature.get(item), columns.deposits[mist]];
      const [saturated] = tables.saturation(wall, backgroundPressure(gas, gas.level(0), site), vapour.ratio);
      // A cell may have six walls.
      const most = MOST_TAKEN / (6 * step * perVolume);
      const speed = Math.min(transferSpeed(gas, columns, item, site, [liquid.species, moving]), most);
      const wanted = speed * (vapour.density - gas.density.get(site) * saturated);
      const flux = clamp(wanted, -mass.get(item) / step, most * Math.max(partials[liquid.species], 0));
      const heat = flux * (gas.mixture.enthalpies(gas.temperature.get(site))[liquid.species] - tables.at('enthalpy', wall)[0]);
      mass.add(item, flux * step);
      columns.wetting!.chill.add(item, -heat * step);
      columns.wetting!.condensation.add(item, heat);
      give(gas, site, liquid.species, -flux * perVolume);
    }),
  );

/** Takes (list, step). */
export const oxidationKernel = (gas: Gas, columns: WallColumns): PieceKernel =>
  gas.kernel('soot oxidation', [...LIST_PARAMETERS, 'real'], (slab, base, pitch, starts, step) =>
    forSides(slab, { base, pitch }, starts, columns.cell, (item, site) => {
      const { fuel, air, airPerFuel, yields, heatOfCombustion } = depositReaction(gas.model)!;
      const [{ mass }, perVolume] = [columns.deposits[gas.model.gases.aerosols!.burningDeposit!], columns.areaPerVolume.get(item)];
      const partials = partialDensitiesAt(gas.level(0), site).map((partial) => Math.max(partial, 0));
      const exponent = Math.max(-OXIDATION.activationTemperature / columns.temperature.get(item), -60);
      const decay = Math.min(OXIDATION.factor * oxygenFraction(gas, partials) * Math.exp(exponent) * step, 30);
      const burnt = Math.min((mass.get(item) * decay) / (1 + decay), (MOST_TAKEN * partials[air]) / (6 * airPerFuel * perVolume));
      const rate = (burnt * perVolume) / step;
      mass.add(item, -burnt);
      yields.forEach((made, species) => void (made && species !== fuel && give(gas, site, species, made * rate)));
      gas.transfers!.surfaceHeat!.rate.add(site, rate * heatOfCombustion);
    }),
  );
