// Molecular and turbulent viscosity (FDS Technical Reference Guide, "Models for the Turbulent Viscosity").
import type { Axis } from '@firemesh/case';
import {
  forRow,
  LEVEL,
  type Level,
  type PieceKernel,
  type Reduction,
  roundedUp,
  shifted,
  type Site,
  widthAt,
  WITH_GHOSTS,
} from '@firemesh/engine';
import { loop, reals, sum, variable, when } from '@firemesh/kernel';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { dot } from '../gas/mixture.kernel.ts';
import { centredVelocity, filterWidth, partialDensitiesAt } from '../gas/state.kernel.ts';
import { smagorinsky, velocityGradient, vreman, wale } from './closures.kernel.ts';
import { dynamicSmagorinsky } from './dynamic.kernel.ts';
import { diffusivityRatio } from './stability.kernel.ts';

const CLOSURES = { smagorinsky, dynamic: dynamicSmagorinsky, vreman, wale };

/** Four times the mean over three cells along an axis, with the weights 1, 2, 1. */
function smoothed(value: (site: Site) => number, axis: Axis): (site: Site) => number {
  return (site) => value(shifted(site, axis, -1)) + value(site) + (value(site) + value(shifted(site, axis)));
}

/** The test filter along y and z, unscaled: 16 times the x component on its face, and 32 times another at the cell's centre. */
function filteredAcross(level: GasState, site: Site, component: Axis): number {
  const field = level.velocity[component];
  const value = (cell: Site): number => field.get(cell);
  if (component === 0) return smoothed(smoothed(value, 1), 2)(site);
  const across = smoothed(value, component === 1 ? 2 : 1);
  const at = (steps: number): number => across(shifted(site, component, steps));
  return at(-2) + at(1) + 3 * (at(-1) + at(0));
}

/** Deardorff: C width sqrt(k), with k half the square of the velocity less its test-filtered value. `row` gives `filteredAcross`. */
function deardorff(gas: Gas, level: GasState, site: Site, row: (component: Axis, steps: number) => number): number {
  const fluctuations = site.shape.axes.map((component) => {
    const at = (steps: number): number => row(component, steps);
    const filtered = component === 0 ? at(-2) + at(1) + 3 * (at(-1) + at(0)) : at(-1) + at(1) + (at(0) + at(0));
    return centredVelocity(level, site, component) - filtered / 128;
  });
  return gas.model.flow.deardorffConstant * filterWidth(gas, site) * Math.SQRT1_2 * Math.sqrt(dot(fluctuations, fluctuations));
}

/** The largest diffusivity (m2/s) of momentum, species and heat, for the von Neumann limit on the step. */
export function largestDiffusivity(gas: Gas, level: GasState, site: Site, molecular: number, turbulent: number): number {
  const {
    mixture,
    model: { flow },
  } = gas;
  const volume = 1 / gas.density.get(site);
  const enhancement = diffusivityRatio(gas);
  if (flow.mode === 'VLES') return (molecular + turbulent) * volume * enhancement;
  const temperature = gas.temperature.get(site);
  const partials = partialDensitiesAt(level, site);
  const thermal = mixture.mixed('conductivity', partials, temperature) / dot(partials, mixture.specificHeats(temperature));
  const species = mixture.count > 1 ? mixture.transport('diffusivity', temperature) : [];
  return Math.max(molecular * volume, thermal, ...species) + turbulent * volume * enhancement;
}

/** kg/(m s) */
export const molecularViscosity = (gas: Gas, level: GasState, site: Site): number =>
  gas.mixture.mixed('viscosity', partialDensitiesAt(level, site), gas.temperature.get(site));

/** Sets a cell's viscosity at the next level, with an eddy viscosity in m2/s. Returns the von Neumann number of a step of one second. */
export function setViscosity(gas: Gas, level: GasState, next: GasState, site: Site, molecular: number, kinematic: number): number {
  const turbulent = kinematic * gas.density.get(site);
  const rateFactor = 2 * sum(site.shape.axes.map((axis) => 1 / widthAt(site, axis) ** 2));
  const rate = rateFactor * largestDiffusivity(gas, level, site, molecular, turbulent);
  next.viscosity.set(site, molecular + turbulent);
  next.eddyViscosity?.set(site, turbulent);
  return rate;
}

/** Sets one level's viscosity from the state and velocity of another, and finds the von Neumann number of a step of one second. */
export function viscosityKernel(gas: Gas, diffusionRate: Reduction): PieceKernel<{ source: Level; target: Level }> {
  const { mode, closure } = gas.model.flow;
  return gas.kernel({ name: 'viscosity', byBands: true, parameters: { source: LEVEL, target: LEVEL } }, (slab, { source, target }) => {
    const level = gas.at(source);
    const next = gas.at(target);
    const {
      axes,
      cells: [columns],
    } = slab.shape;
    const length = roundedUp(columns + 3);
    const filtered = reals(gas.real, slab.scratch);

    const kinematic = (site: Site, i: number, molecular: number): number => {
      if (mode === 'DNS') return 0;
      const value = variable(
        closure === 'deardorff'
          ? deardorff(gas, level, site, (component, steps) => filtered.get(component * length + i + 2 + steps))
          : CLOSURES[closure](gas, site, velocityGradient(gas, level, site)),
      );
      when(gas.flags.isNearWall(site), () => value.set(wale(gas, site, velocityGradient(gas, level, site, molecular))));
      return value.get();
    };
    loop(slab.first, slab.end, (k) =>
      diffusionRate.accumulate(slab, k, 'replace', (accumulate, { rows }) =>
        loop(rows.first, rows.end, (j) => {
          if (mode !== 'DNS' && closure === 'deardorff') {
            forRow(slab, { j, k, from: -2, to: length - 2, reach: WITH_GHOSTS }, (site, i) => {
              for (const component of axes) filtered.set(component * length + i + 2, filteredAcross(level, site, component));
            });
          }
          forRow(slab, { j, k }, (site, i) => {
            const molecular = molecularViscosity(gas, level, site);
            const rate = setViscosity(gas, level, next, site, molecular, kinematic(site, i, molecular));
            accumulate(0, gas.flags.isGas(site) ? rate : 0);
          });
        }),
      ),
    );
  });
}
