// Open boundaries: gas leaves as it is, and enters from rest or with the wind, at the pressure outside
// (FDS Technical Reference Guide, "Open Boundary Conditions").
import { forItems, inverseWidth, LEVEL, LIST, type PieceKernel, type Place, shifted, type Site } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { ADDRESS, type Arguments, listOf, REAL, reals, sum, when } from '@firemesh/kernel';
import type { Crossings } from '../budget/crossings.ts';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { dot } from '../gas/mixture.kernel.ts';
import { LEVEL_PAIR, STAGE, type StageStates, type StageValues, statesOf } from '../gas/stage.kernel.ts';
import { ambientTemperatureAt, backgroundPressure, kineticEnergy } from '../gas/state.kernel.ts';
import { admit, budgetWeight, forSummedWalls, type Inflow } from './boundary.kernel.ts';
import { byAxis, outerFaceOf, type WallColumns } from './columns.kernel.ts';

/** The gas that enters has a given temperature (K) plus a share of the ambient one at its height. */
const EXTERIOR = { given: REAL, ambientShare: REAL };
export type Exterior = Arguments<typeof EXTERIOR>;

const TRANSPORT = { list: LIST, stage: STAGE, exterior: EXTERIOR };
/** Pa and m/s. */
const PRESSURE = { ...TRANSPORT, dynamicPressure: REAL, wind: listOf(3, REAL) };
const CONSTRAINT = { list: LIST, levels: LEVEL_PAIR, exterior: EXTERIOR, step: REAL };
const PROJECTION = { list: LIST, level: LEVEL, potential: ADDRESS };

/** A cell in a stage, and the kg/(m3 s) that enter it. A negative rate leaves. */
export interface Intake {
  readonly stage: StageValues;
  readonly site: Site;
  readonly rate: number;
}

export interface OpeningKernels {
  /** It also tells the budget what has crossed. */
  readonly transport: PieceKernel<Arguments<typeof TRANSPORT>>;
  /** Builds a kernel in double precision that does something with the same flow. */
  admitting(name: string, takeIn: (intake: Intake) => void): PieceKernel<Arguments<typeof TRANSPORT>>;
  /** Applies the last step's pressure. */
  readonly pressure: PieceKernel<Arguments<typeof PRESSURE>>;
  readonly constrain: PieceKernel<Arguments<typeof CONSTRAINT>>;
  readonly project: PieceKernel<Arguments<typeof PROJECTION>>;
}

export function openingKernels(gas: Gas, columns: WallColumns, crossings: Crossings): OpeningKernels {
  const { mixture, model } = gas;
  const role = model.wind?.role;
  const pressed = model.vents.some(({ inflow }) => inflow?.dynamicPressure);
  const inwardVelocity = (moving: GasState, item: Place, site: Site): number =>
    -columns.outward.get(item) * moving.velocity[0].get(outerFaceOf(columns, item, site));

  function outsideAir(state: GasState, site: Site, { given, ambientShare }: Exterior): { temperature: number; density: number } {
    const temperature = given + ambientShare * ambientTemperatureAt(gas, site);
    return { temperature, density: backgroundPressure(gas, state, site) / (mixture.gasConstant(mixture.ambientFractions) * temperature) };
  }

  /** Each species comes from the side that its own velocity, with its drift, points away from. */
  function inflowOf(state: GasState, moving: GasState, item: Place, site: Site, exterior: Exterior, step: number): Inflow {
    const velocity = inwardVelocity(moving, item, site);
    const { temperature, density } = outsideAir(state, site, exterior);
    const inward = (vector: readonly number[]): number => -columns.outward.get(item) * byAxis(columns, item, vector);
    const face = { site, inward, areaPerVolume: columns.areaPerVolume.get(item) };
    const drifts = gas.sources.flatMap((terms) => (terms.openingDrift ? [terms.openingDrift(state, face, step)] : []));
    const masses = state.partialDensities.map((field, species) => {
      const own = drifts.reduce((speed, drift) => speed + drift[species], velocity);
      return own * (own > 0 ? density * mixture.ambientFractions[species] : field.get(site));
    });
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
  const drive = (level: GasState, item: Place, site: Site, drop: number): void =>
    level.velocity[0].add(outerFaceOf(columns, item, site), 2 * columns.outward.get(item) * inverseDepth(item, site) * drop);

  /**
   * The gas that enters brings the wind along the boundary with it. A cell changes its upper faces, and a lower one only where that is
   * a boundary too: so no face is changed twice, nor by another thread.
   */
  function carryWind({ from, to, span }: StageStates, item: Place, site: Site, wind: readonly number[]): void {
    const { flags } = gas;
    const own = inwardVelocity(from, item, site);
    for (const axis of site.shape.axes) {
      const below = shifted(site, axis, -1);
      const beside = -columns.outward.get(item) * from.velocity[0].get(shifted(outerFaceOf(columns, item, site), axis));
      const carry = (face: Site, open: boolean, entering: number): void => {
        const change = span * Math.max(entering, 0) * columns.areaPerVolume.get(item) * (wind[axis] - from.velocity[axis].get(face));
        when(columns.axis.get(item) !== axis && open, () => to.velocity[axis].add(face, change));
      };
      carry(site, flags.flows(site, axis), flags.conducts(site, axis) ? 0.5 * (own + beside) : own);
      carry(below, flags.flows(below, axis) && !flags.conducts(below, axis), own);
    }
  }

  /** The head outside a face where gas enters, before any dynamic pressure. */
  function enteringHead({ from }: StageStates, item: Place, site: Site, step: number, wind: readonly number[]): number {
    if (role !== 'held') return role === 'head' ? 0.5 * sum(wind.map((component) => component ** 2)) : 0;
    // That which would bring the face to the wind's velocity in one step.
    const lacking = -columns.outward.get(item) * byAxis(columns, item, wind) - inwardVelocity(from, item, site);
    return from.head.get(site) + lacking / (2 * step * inverseDepth(item, site));
  }

  return {
    transport: gas.kernel({ name: 'transport through openings', parameters: TRANSPORT }, (slab, { list, stage, exterior }) => {
      const { from, to, span, step } = statesOf(gas, stage);
      forSummedWalls(slab, list, columns, crossings.rates, (item, site, accumulate) => {
        const { masses, temperature } = inflowOf(from, from, item, site, exterior, step);
        accumulate(mixture.count, dot(masses, mixture.enthalpies(temperature)) * budgetWeight(columns, item, site));
        masses.forEach((mass, species) => {
          to.partialDensities[species].add(site, span * columns.areaPerVolume.get(item) * mass);
          accumulate(species, mass * budgetWeight(columns, item, site));
        });
      });
    }),
    admitting: (name, takeIn) =>
      gas.kernel({ name, parameters: TRANSPORT, precision: 'double' }, (slab, { list, stage, exterior }) => {
        const { from, step } = statesOf(gas, stage);
        forItems(slab, list, columns.cell, (item, site) =>
          takeIn({ stage, site, rate: columns.areaPerVolume.get(item) * sum(inflowOf(from, from, item, site, exterior, step).masses) }),
        );
      }),
    pressure: gas.kernel({ name: 'pressure at openings', parameters: PRESSURE }, (slab, given) => {
      const stage = statesOf(gas, given.stage);
      const { from, to, span, step } = stage;
      forItems(slab, given.list, columns.cell, (item, site) => {
        const wind = given.wind.map((component, axis) => component + (columns.inflow?.gust[axis]?.get(item) ?? 0));
        const leaving = inwardVelocity(from, item, site) < 0;
        const head = leaving ? kineticEnergy(from, site) : enteringHead(stage, item, site, step, wind);
        const added = pressed
          ? given.dynamicPressure / (leaving ? gas.density.get(site) : outsideAir(from, site, given.exterior).density)
          : 0;
        drive(to, item, site, span * (from.head.get(site) - (head + added)));
        if (role === 'held') carryWind(stage, item, site, wind);
      });
    }),
    constrain: gas.kernel({ name: 'divergence at openings', parameters: CONSTRAINT }, (slab, { list, levels, exterior, step }) => {
      const state = gas.at(levels.state);
      forItems(slab, list, columns.cell, (item, site) => {
        const growth = admit({ gas, columns, state, item, site }, inflowOf(state, gas.at(levels.moving), item, site, exterior, step), 1);
        gas.divergence.add(site, growth * columns.areaPerVolume.get(item));
      });
    }),
    project: gas.kernel({ name: 'correction at openings', parameters: PROJECTION }, (slab, { list, level, potential }) => {
      forItems(slab, list, columns.cell, (item, site) => drive(gas.at(level), item, site, reals('f32', potential).get(site.index)));
    }),
  };
}
