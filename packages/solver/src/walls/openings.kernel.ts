// Open boundaries: gas leaves as it is, and enters from rest or with the wind, at the pressure outside
// (FDS Technical Reference Guide, "Open Boundary Conditions").
import { AXES } from '@firemesh/grid';
import { reals, sum, when } from '@firemesh/kernel';
import { crossingKinds } from '../audit/crossings.ts';
import { type Place, shifted, type Site } from '../fields.kernel.ts';
import type { Gas, Level, PieceKernel } from '../gas.ts';
import type { Tally } from '../loops.kernel.ts';
import { inverseWidth } from '../metrics.kernel.ts';
import { dot } from '../species/mixture.kernel.ts';
import { Stage } from '../stage.kernel.ts';
import { ambientTemperatureAt, backgroundPressure, kineticEnergy } from '../state.kernel.ts';
import { admit, budgetWeight, forBudgetedWalls, type Inflow } from './boundary.kernel.ts';
import { byAxis } from './exchange.kernel.ts';
import { faceOf, forSides, LIST_PARAMETERS, type WallColumns } from './wall-list.kernel.ts';

export interface OpeningKernels {
  /** Takes (list, stage, step, crossings, exterior). The gas that enters has exterior[0] + exterior[1] times the ambient temperature. */
  readonly transport: PieceKernel;
  /** Applies the last step's pressure. Takes (list, stage, step, exterior, dynamic pressure, wind). */
  readonly push: PieceKernel;
  /** Takes (list, level of the state, level of the velocity, exterior). It is `transport` that tells the budget what has crossed. */
  readonly constrain: PieceKernel;
  /** Takes (list, level, address of the potential). */
  readonly project: PieceKernel;
}

export function openingKernels(gas: Gas, columns: WallColumns): OpeningKernels {
  const { mixture, model } = gas;
  const role = model.wind?.role;
  const pressed = model.vents.some(({ inflow }) => inflow?.dynamicPressure);
  const inwardVelocity = (moving: Level, item: Place, site: Site): number =>
    -columns.outward.get(item) * moving.velocity[0].get(faceOf(columns, item, site));

  function outsideAir(state: Level, site: Site, [given, share]: readonly number[]): { temperature: number; density: number } {
    const temperature = given + share * ambientTemperatureAt(gas, site);
    return { temperature, density: backgroundPressure(gas, state, site) / (mixture.gasConstant(mixture.ambientFractions) * temperature) };
  }

  function inflowOf(state: Level, moving: Level, item: Place, site: Site, exterior: readonly number[]): Inflow {
    const velocity = inwardVelocity(moving, item, site);
    const { temperature, density } = outsideAir(state, site, exterior);
    const masses = state.partialDensities.map(
      (field, species) => velocity * (velocity > 0 ? density * mixture.ambientFractions[species] : field.get(site)),
    );
    return { velocity, masses, temperature: velocity > 0 ? temperature : gas.temperature.get(site) };
  }

  /** Of the cell, along the face's normal (1/m). */
  const inverseDepth = (item: Place, site: Site): number =>
    site.shape.cylindrical
      ? byAxis(
          columns,
          item,
          AXES.map((axis) => inverseWidth(site, axis)),
        )
      : columns.areaPerVolume.get(item);

  /** Adds the outward velocity that a drop in potential from the cell's centre to the face gives. */
  const drive = (level: Level, item: Place, site: Site, drop: number): void =>
    level.velocity[0].add(faceOf(columns, item, site), 2 * columns.outward.get(item) * inverseDepth(item, site) * drop);

  /**
   * The gas that enters brings the wind along the boundary with it. A cell changes its upper faces, and a lower one only where that is
   * a boundary too: so no face is changed twice, nor by another thread.
   */
  function carryWind({ from, to, span }: Stage, item: Place, site: Site, wind: readonly number[]): void {
    const { flags } = gas;
    const own = inwardVelocity(from, item, site);
    for (const axis of site.shape.axes) {
      const below = shifted(site, axis, -1);
      const beside = -columns.outward.get(item) * from.velocity[0].get(shifted({ ...site, ...faceOf(columns, item, site) }, axis));
      const carry = (face: Site, open: boolean, entering: number): void => {
        const change = span * Math.max(entering, 0) * columns.areaPerVolume.get(item) * (wind[axis] - from.velocity[axis].get(face));
        when(columns.axis.get(item) !== axis && open, () => to.velocity[axis].add(face, change));
      };
      carry(site, flags.flows(site, axis), flags.conducts(site, axis) ? 0.5 * (own + beside) : own);
      carry(below, flags.flows(below, axis) && !flags.conducts(below, axis), own);
    }
  }

  /** The head outside a face where gas enters, before any dynamic pressure. */
  function enteringHead({ from }: Stage, item: Place, site: Site, step: number, wind: readonly number[]): number {
    if (role !== 'held') return role === 'head' ? 0.5 * sum(wind.map((component) => component ** 2)) : 0;
    // That which would bring the face to the wind's velocity in one step.
    const lacking = -columns.outward.get(item) * byAxis(columns, item, wind) - inwardVelocity(from, item, site);
    return from.head.get(site) + lacking / (2 * step * inverseDepth(item, site));
  }

  return {
    transport: gas.kernel(
      'opening transport',
      [...LIST_PARAMETERS, 'integer', 'real', 'integer', 'real', 'real'],
      (slab, base, pitch, starts, number, step, crossings, ...exterior) => {
        const { from, to, span } = new Stage(gas, number, step);
        const carry = (item: Place, site: Site, tally: Tally): void => {
          const { masses, temperature } = inflowOf(from, from, item, site, exterior);
          tally(mixture.count, dot(masses, mixture.enthalpies(temperature)) * budgetWeight(columns, item, site));
          masses.forEach((mass, species) => {
            to.partialDensities[species].add(site, span * columns.areaPerVolume.get(item) * mass);
            tally(species, mass * budgetWeight(columns, item, site));
          });
        };
        forBudgetedWalls({ gas, columns }, slab, [base, pitch, starts], crossings, carry, crossingKinds(gas));
      },
    ),
    push: gas.kernel('opening push', [...LIST_PARAMETERS, 'integer', ...Array(7).fill('real')], (slab, base, pitch, starts, ...given) => {
      const [number, step, fixed, share, pressure, ...mean] = given;
      const stage = new Stage(gas, number, step);
      const { from, to, span } = stage;
      forSides(slab, { base, pitch }, starts, columns.cell, (item, site) => {
        const wind = mean.map((component, axis) => component + (columns.inflow?.gust[axis]?.get(item) ?? 0));
        const leaving = inwardVelocity(from, item, site) < 0;
        const head = leaving ? kineticEnergy(from, site) : enteringHead(stage, item, site, step, wind);
        const added = pressed ? pressure / (leaving ? gas.density.get(site) : outsideAir(from, site, [fixed, share]).density) : 0;
        drive(to, item, site, span * (from.head.get(site) - (head + added)));
        if (role === 'held') carryWind(stage, item, site, wind);
      });
    }),
    constrain: gas.kernel('opening', [...LIST_PARAMETERS, 'integer', 'integer', 'real', 'real'], (slab, base, pitch, starts, ...given) => {
      const [stateLevel, velocityLevel, ...exterior] = given;
      const [state, moving] = [gas.level(stateLevel), gas.level(velocityLevel)];
      forSides(slab, { base, pitch }, starts, columns.cell, (item, site) => {
        const growth = admit({ gas, columns, state, item, site }, inflowOf(state, moving, item, site, exterior), 1);
        gas.divergence.add(site, growth * columns.areaPerVolume.get(item));
      });
    }),
    project: gas.kernel('opening project', [...LIST_PARAMETERS, 'integer', 'integer'], (slab, base, pitch, starts, level, potential) => {
      forSides(slab, { base, pitch }, starts, columns.cell, (item, site) => {
        drive(gas.level(level), item, site, reals('f32', potential).get(site.index));
      });
    }),
  };
}
