// What solid surfaces give the gas: heat, mass and volume (FDS Technical Reference Guide, "Boundary Conditions for Temperature,
// Species Mass Fraction, and Density").
import type { Surface } from '@firemesh/case';
import {
  type Accumulate,
  forItems,
  forItemsOfPlane,
  LEVEL,
  type Level,
  LIST,
  type PieceKernel,
  type Place,
  type PlaneList,
  type Reduction,
  type Site,
  type Slab,
  volumeWeight,
} from '@firemesh/engine';
import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { listOf, loop, named, REAL, sum, when } from '@firemesh/kernel';
import { BUDGET, type Budget } from '../budget/budget.ts';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { dot } from '../gas/mixture.kernel.ts';
import { STAGE, type StageValues, statesOf } from '../gas/stage.kernel.ts';
import { ambientTemperatureAt, backgroundPressure, partialDensitiesAt } from '../gas/state.kernel.ts';
import { expansion } from '../gas/thermodynamics.kernel.ts';
import { faceOf, product, type ScheduleColumns, type WallColumns } from './columns.kernel.ts';
import type { WallRelease } from './wall-terms.ts';

/** A wall and its cell, in the state that is being constrained. */
export interface Boundary {
  readonly gas: Gas;
  readonly columns: WallColumns;
  readonly state: GasState;
  readonly item: Place;
  readonly site: Site;
}

/** Into the gas: m/s, and kg/(m2 s) of each species at a temperature (K). */
export interface Inflow {
  readonly velocity: number;
  readonly masses: readonly number[];
  readonly temperature: number;
  /** The part of `masses` that diffuses from the wall, if any does. The velocity carries the rest. */
  readonly diffused?: readonly number[];
}

/** What a flux through a wall is multiplied by in the budget. */
export const budgetWeight = (columns: WallColumns, item: Place, site: Site): number => columns.areaPerVolume.get(item) * volumeWeight(site);

/** Runs the body on the walls of a list. What it accumulates is added to the rows of a reduction, such as the budget's. */
export function forSummedWalls(
  slab: Slab,
  list: PlaneList,
  columns: WallColumns,
  sums: Reduction,
  body: (item: Place, site: Site, accumulate: Accumulate) => void,
): void {
  loop(slab.first, slab.end, (plane) =>
    sums.accumulate(slab, plane, 'combine', (accumulate) =>
      forItemsOfPlane(slab, list, plane, columns.cell, (item, site) => body(item, site, accumulate)),
    ),
  );
}

/** Enters what an inflow brings into the budget. */
export function bookInflow({ gas, columns, item, site }: Boundary, inflow: Inflow, budget: Budget, accumulate: Accumulate): void {
  const weight = budgetWeight(columns, item, site);
  const enthalpies = gas.mixture.enthalpies(inflow.temperature);
  const diffused = inflow.diffused ? dot(inflow.diffused, enthalpies) : 0;
  accumulate(BUDGET.convection, (dot(inflow.masses, enthalpies) - diffused) * weight);
  if (inflow.diffused) accumulate(budget.columns.diffusion, diffused * weight);
  inflow.masses.forEach((mass, species) => accumulate(BUDGET.released + species, mass * weight));
}

/**
 * Gives a wall an inflow, and returns what that adds to its cell's divergence for each unit of area over volume. `ownsFace` is 1 if the
 * face's velocity carries its volume, and 0 if not.
 */
export function admit({ gas, columns, state, item, site }: Boundary, inflow: Inflow, ownsFace: number): number {
  const enthalpy = dot(inflow.masses, gas.mixture.enthalpies(inflow.temperature));
  columns.inflowVelocity.set(item, inflow.velocity);
  columns.enthalpyFlux.set(item, enthalpy);
  inflow.masses.forEach((mass, species) => columns.massFluxes[species].set(item, mass));
  return expansion(gas, state, site, inflow.masses, enthalpy, gas.expansivity.get(site)) - ownsFace * inflow.velocity;
}

/** The values of the moment that a surface's kernel takes. */
export interface SurfaceValues {
  /** The temperature (K) or heat flux (W/m2) of the surface's kind. */
  readonly thermal: number;
  /** K, where the front is held beside its kind's own condition. */
  readonly heldTemperature: number;
  readonly emissivity: number;
  /** W/m2 that fall on it beside the radiation field's. */
  readonly extraRadiation: number;
  /** K, where the surface sees a fixed gas instead of its cell's. */
  readonly gasTemperature: number;
  /** Out of the gas, in the unit of the flow's kind. */
  readonly rate: number;
  /** For each species: its flux into the gas, or its mass fraction in what enters. */
  readonly amounts: readonly number[];
}

const ownValues = ({ thermal, rate, amounts }: ScheduleColumns, item: Place): Partial<SurfaceValues> => ({
  thermal: thermal.get(item),
  rate: rate.get(item),
  amounts: amounts.map((column) => column.get(item)),
});

/** Solves h (Tg - T) - e sigma T^4 + gained = 0 by Newton's method, from the last temperature. */
export function balancedTemperature(convection: number, gasTemperature: number, emissivity: number, gained: number, last: number): number {
  // The trace of convection gives a wall that exchanges nothing the temperature of its gas.
  const coefficient = convection + 1e-10;
  let temperature = last;
  for (let pass = 0; pass < 4; pass++) {
    const radiated = emissivity * STEFAN_BOLTZMANN * temperature ** 3;
    const change = (gained + coefficient * (gasTemperature - temperature) - radiated * temperature) / (coefficient + 4 * radiated);
    temperature = Math.max(temperature + (emissivity > 0 ? Math.min(change, temperature) : change), 1);
  }
  return temperature;
}

/**
 * In stratified air a face of given temperature starts from that of the air at its height. This is the temperature (K) at which it
 * has left that of the air behind, or 'always' if it follows the air throughout.
 */
function followsAtmosphere({ model }: Gas, { thermal }: Surface): number | 'always' | undefined {
  if (!model.atmosphere.profile || thermal.kind !== 'temperature') return undefined;
  if (thermal.ambient) return 'always';
  return thermal.temperature.value === model.atmosphere.temperature ? undefined : thermal.temperature.value;
}

/** T = T0(z) + f (TMP_FRONT - T0(z)), from the `ramped` value, which has TMPA for T0 (FDS User's Guide, "Time-Dependent Functions"). */
function givenTemperature({ gas, site }: Boundary, surface: Surface, ramped: number): number {
  const until = followsAtmosphere(gas, surface);
  if (until === undefined) return ramped;
  if (until === 'always') return ambientTemperatureAt(gas, site);
  const ambient = gas.model.atmosphere.temperature;
  return ramped + ((until - ramped) / (until - ambient)) * (ambientTemperatureAt(gas, site) - ambient);
}

/** The flow of one wall, with the factor of its profile. */
function shaped({ columns, item }: Boundary, { flow }: Surface, values: SurfaceValues): SurfaceValues {
  const factor = columns.inflow!.factor.get(item);
  if (flow.kind === 'speciesFlux') return { ...values, amounts: values.amounts.map((flux) => flux * factor) };
  return { ...values, rate: values.rate * factor };
}

/** The surface's temperature, and the heat that it takes from the gas (W/m2). */
function convect(boundary: Boundary, surface: Surface, values: SurfaceValues): [number, number] {
  const { gas, columns, item, site } = boundary;
  const gasTemperature = surface.gasTemperature ? values.gasTemperature : gas.temperature.get(site);
  const coefficient = columns.heatTransferCoefficient.get(item);
  const withFlux = (temperature: number): [number, number] => [temperature, coefficient * (gasTemperature - temperature)];
  switch (surface.thermal.kind) {
    case 'conduction':
      return withFlux(columns.temperature.get(item));
    case 'temperature': {
      const own = givenTemperature(boundary, surface, values.thermal);
      // What is drawn out leaves at the temperature of the gas, and an ambient surface behind it plays no part.
      return withFlux(values.rate > 0 && values.thermal === gas.model.atmosphere.temperature ? gasTemperature : own);
    }
    case 'convectiveFlux': {
      const flux = values.thermal * columns.areaRatio.get(item);
      if (surface.thermal.frontTemperature) {
        // With both the flux and the temperature given, the coefficient is what they imply.
        const excess = values.heldTemperature - gasTemperature;
        columns.heatTransferCoefficient.set(item, flux * excess > 0 && Math.abs(excess) > 0.01 ? flux / excess : coefficient);
        return [values.heldTemperature, -flux];
      }
      return [coefficient > 0 ? Math.max(gasTemperature + flux / coefficient, 1) : gasTemperature, -flux];
    }
    case 'netFlux': {
      const incident = columns.incidentRadiation.get(item) + values.extraRadiation;
      const gained = values.thermal * columns.areaRatio.get(item) + values.emissivity * incident;
      const last = columns.temperature.get(item);
      const [temperature, flux] = withFlux(balancedTemperature(coefficient, gasTemperature, values.emissivity, gained, last));
      return [temperature, values.emissivity > 0 ? flux : -values.thermal * columns.areaRatio.get(item)];
    }
  }
}

/** In VLES mode all species diffuse alike. */
const diffusesEqually = ({ gas }: Boundary): boolean => gas.model.flow.mode === 'VLES';

/** For each species, rho D over the distance from the wall to the cell's centre (kg/(m2 s)), at a temperature and the cell's density. */
function massTransferCoefficients(boundary: Boundary, temperature: number): number[] {
  const { gas, columns, state, item, site } = boundary;
  const { flow, gases } = gas.model;
  const inverseWidth = columns.areaPerVolume.get(item);
  if (diffusesEqually(boundary)) return gases.tracked.map(() => state.viscosity.get(site) * inverseWidth * (2 / flow.schmidt));
  return gas.mixture.transport('diffusivity', temperature).map((diffusivity, species) => {
    const turbulent = state.eddyViscosity!.get(site) * (1 / (gases.tracked[species].schmidt ?? flow.schmidt));
    return (gas.density.get(site) * diffusivity + turbulent) * 2 * inverseWidth;
  });
}

/**
 * What diffuses from a wall that holds its mass fractions (kg/(m2 s)), with the cell's diffusivity and the wall's density. With the
 * cell's density, a light gas would displace many times the volume that it replaces, and feed the turbulence that mixes it.
 */
function diffusionFrom(boundary: Boundary, fractions: readonly number[], temperature: number): number[] {
  const inCell = fractionsAt(boundary);
  const densityRatio = densityAt(boundary, fractions, temperature) / boundary.gas.density.get(boundary.site);
  const fluxes = massTransferCoefficients(boundary, temperature).map(
    (transfer, species) => transfer * densityRatio * (fractions[species] - inCell[species]),
  );
  if (diffusesEqually(boundary)) return fluxes;
  // Unequal diffusivities leave a net flux, which a correction velocity takes back, as it does between cells.
  return fluxes.map((flux, species) => flux - 0.5 * sum(fluxes) * (fractions[species] + inCell[species]));
}

export const fractionsAt = ({ gas, state, site }: Boundary): number[] =>
  partialDensitiesAt(state, site).map((partial) => partial * (1 / gas.density.get(site)));

export const densityAt = ({ gas, state, site }: Boundary, fractions: readonly number[], temperature: number): number =>
  backgroundPressure(gas, state, site) / (gas.mixture.gasConstant(fractions) * temperature);

/** What a wall of given fluxes gives off, once the models have had their say. */
function releaseOf({ columns: { terms }, item }: Boundary, surface: Surface, values: SurfaceValues, temperature: number): WallRelease {
  const own = terms.map((each) => each.release?.(surface, item, temperature)).find((release) => release !== undefined);
  if (own) return own;
  const factor = product(terms.flatMap((each) => each.releaseFactors?.(surface, item) ?? []));
  return { fluxes: values.amounts.map((flux) => flux * factor), temperature };
}

/** Each species' flux is met exactly. Advection and diffusion share it, which sets the mixture at the wall and so its velocity. */
function givenFluxes(boundary: Boundary, { fluxes, temperature }: WallRelease): Inflow {
  const masses = fluxes.map((flux) => flux * boundary.columns.areaRatio.get(boundary.item));
  const inCell = fractionsAt(boundary);
  const released = masses.map((mass) => Math.max(mass, 0));
  const perDensity = massTransferCoefficients(boundary, temperature).map((transfer) => transfer / boundary.gas.density.get(boundary.site));
  // Diffusion goes with the density at the wall, which depends on the mixture there.
  const refine = (guess: readonly number[]): number[] => {
    const weights = inCell.map((fraction, species) => {
      const transfer = perDensity[species] * densityAt(boundary, guess, temperature) + 1e-20;
      const weight = released[species] + transfer * fraction;
      return diffusesEqually(boundary) ? weight : weight / (sum(released) + transfer);
    });
    return weights.map((weight) => weight * (1 / sum(weights)));
  };
  const fractions = refine(refine(refine(refine(inCell))));
  const diffused = masses.map((mass, species) => mass - sum(masses) * fractions[species]);
  return { velocity: sum(masses) / densityAt(boundary, fractions, temperature), masses, temperature, diffused };
}

function givenFlow(boundary: Boundary, { flow }: Surface, values: SurfaceValues, wallTemperature: number): Inflow {
  const { gas, columns, item, site } = boundary;
  const leaving = values.rate > 0;
  const inCell = fractionsAt(boundary);
  const fractions = inCell.map((fraction, species) => (leaving ? fraction : values.amounts[species]));
  const temperature = leaving ? gas.temperature.get(site) : wallTemperature;
  const density = densityAt(boundary, fractions, temperature);
  const scale =
    flow.kind === 'volumeFlow' ? columns.inverseArea.get(item) : flow.kind === 'massFlux' ? columns.areaRatio.get(item) / density : 1;
  const nominal = 'density' in flow ? flow.density : undefined;
  const trueArea = flow.kind === 'velocity' ? columns.areaRatio.get(item) : 1;
  const velocity = -values.rate * scale * (nominal ? (nominal * trueArea) / density : 1);
  const isHeld = flow.kind !== 'massFlux' && !nominal && 'massFractions' in flow && flow.massFractions;
  const diffused = isHeld ? diffusionFrom(boundary, fractions, temperature) : fractions.map(() => 0);
  const masses = fractions.map((fraction, species) => density * velocity * fraction + diffused[species]);
  return { velocity, temperature, masses, diffused };
}

const SURFACE_VALUES = named(['thermal', 'heldTemperature', 'emissivity', 'extraRadiation', 'gasTemperature', 'rate'], REAL);

/** The kernels of solid surfaces. Walls that are scheduled have some values of their own. */
export function boundaryKernels(
  gas: Gas,
  columns: WallColumns,
  budget: Budget,
  { isScheduled }: { isScheduled: boolean },
): (surface: Surface) => PieceKernel<{ list: PlaneList; level: Level; values: SurfaceValues }> {
  const parameters = { list: LIST, level: LEVEL, values: { ...SURFACE_VALUES, amounts: listOf(gas.mixture.count, REAL) } };
  return gas.store.kernelsFor({ name: 'wall fluxes', parameters }, (slab, { list, level, values: common }, surface: Surface) => {
    const { thermal, flow } = surface;
    const state = gas.at(level);
    forSummedWalls(slab, list, columns, budget.rates, (item, site, accumulate) => {
      const boundary = { gas, columns, state, item, site };
      const even = isScheduled ? { ...common, ...ownValues(columns.schedule!, item) } : common;
      const values = columns.inflow && flow.kind !== 'closed' ? shaped(boundary, surface, even) : even;
      const perVolume = columns.areaPerVolume.get(item);
      const [temperature, convected] = convect(boundary, surface, values);
      // As in FDS the gas meets the true area, not the grid's. A given flux has that factor in it already.
      const area = thermal.kind === 'temperature' || thermal.kind === 'conduction' ? columns.areaRatio.get(item) : 1;
      const taken = surface.gasTemperature ? 0 : area * convected;
      let growth = -taken * gas.expansivity.get(site);
      if (flow.kind !== 'closed') {
        const inflow =
          flow.kind === 'speciesFlux'
            ? givenFluxes(boundary, releaseOf(boundary, surface, values, temperature))
            : givenFlow(boundary, surface, values, temperature);
        const ownsFace = columns.ownsFace.get(item);
        growth += admit(boundary, inflow, ownsFace);
        bookInflow(boundary, inflow, budget, accumulate);
        when(ownsFace > 0, () => state.velocity[0].set(faceOf(columns, item, site), -columns.outward.get(item) * inflow.velocity));
      }
      accumulate(BUDGET.conduction, -taken * budgetWeight(columns, item, site));
      if (thermal.kind !== 'conduction') columns.temperature.set(item, temperature);
      columns.convectiveFlux.set(item, convected);
      gas.divergence.add(site, growth * perVolume);
    });
  });
}

/** Adds the mass fluxes that the last constraint found to the cells. */
export const releaseKernel = (gas: Gas, columns: WallColumns): PieceKernel<{ list: PlaneList; stage: StageValues }> =>
  gas.kernel({ name: 'wall release', parameters: { list: LIST, stage: STAGE } }, (slab, { list, stage }) => {
    const { to, span } = statesOf(gas, stage);
    forItems(slab, list, columns.cell, (item, site) =>
      to.partialDensities.forEach((field, species) => {
        field.add(site, span * columns.areaPerVolume.get(item) * columns.massFluxes[species].get(item));
      }),
    );
  });
