// How strongly each wall grips and heats the gas: its drag and its heat transfer coefficient.
import type { Surface } from '@firemesh/case';
import { forItems, LEVEL, LIST, type PieceKernel, type Place, type Site, widthAt } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { type Arguments, BOOLEAN, listOf, REAL, sum } from '@firemesh/kernel';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { weightAt } from '../gas/gravity.kernel.ts';
import { centredVelocity, partialDensitiesAt } from '../gas/state.kernel.ts';
import { byAxis, emissivityOf, product, type WallColumns } from './columns.kernel.ts';
import { heatTransferCoefficient, logLawCoefficient, onlyConducts, withBlowing } from './convection.kernel.ts';
import { friction, roughFriction, slipFactor } from './wall-law.kernel.ts';

/** The upward component of the normal that points from the wall into the gas. */
export const facingOf = (columns: WallColumns, item: Place): number => (columns.axis.get(item) === 2 ? -columns.outward.get(item) : 0);

export const slides = ({ model }: Gas): boolean =>
  model.surfaces.some(({ tangentialVelocity }) => tangentialVelocity !== undefined) ||
  model.vents.some(({ inflow }) => inflow?.slant ?? inflow?.eddies);

/** The speed (m/s) of a cell's gas along its wall, whose own velocity is given. */
export const slipSpeed = (columns: WallColumns, moving: GasState, item: Place, site: Site, own: readonly number[] = [0, 0, 0]): number =>
  Math.hypot(...AXES.map((axis) => (columns.axis.get(item) === axis ? 0 : centredVelocity(moving, site, axis) - own[axis])));

/** m from a wall to the centre of its cell. */
export const gapOf = (columns: WallColumns, item: Place, site: Site): number =>
  byAxis(
    columns,
    item,
    AXES.map((axis) => widthAt(site, axis) / 2),
  );

const EXCHANGE = {
  list: LIST,
  /** The level of the velocity. */
  moving: LEVEL,
  /** m: the length in the correlations, and the size of the grains. */
  length: REAL,
  roughness: REAL,
  /** W/(m2 K) and K, where the surface fixes them. */
  coefficient: REAL,
  gasTemperature: REAL,
  emissivity: REAL,
  /** W/m2 */
  extraRadiation: REAL,
  /** Whether what enters has the wall's two tangential velocities (m/s). */
  isAimed: BOOLEAN,
  sliding: listOf(2, REAL),
};
export type ExchangeValues = Arguments<typeof EXCHANGE>;

/** m/s of the wall along each axis, from the two along its face. */
function ownVelocity(gas: Gas, columns: WallColumns, item: Place, [first, second]: readonly number[]): number[] {
  if (!slides(gas)) return [0, 0, 0];
  return [byAxis(columns, item, [0, first, first]), byAxis(columns, item, [first, 0, second]), byAxis(columns, item, [second, second, 0])];
}

/** The kernels of solid surfaces. The correlations are rough, so single precision will do. */
export function exchangeKernels(gas: Gas, columns: WallColumns): (surface: Surface) => PieceKernel<ExchangeValues> {
  const { terms } = columns;
  const state = gas.current;

  function exchange(surface: Surface, item: Place, site: Site, given: ExchangeValues): void {
    const { slip, convection, flow } = surface;
    const isResolved = slip === 'none' || gas.model.flow.mode === 'DNS';
    const isClosed = flow.kind === 'closed' && !surface.isDucted;
    const own = ownVelocity(gas, columns, item, given.sliding);
    const speed = slipSpeed(columns, gas.at(given.moving), item, site, own);
    const gap = gapOf(columns, item, site);
    const partialDensities = partialDensitiesAt(state, site);
    const temperature = gas.temperature.get(site);
    const viscosity = slip === 'none' ? state.viscosity.get(site) : gas.mixture.mixed('viscosity', partialDensities, temperature);
    const kinematic = viscosity / sum(partialDensities);
    const leastKinematic = Math.max(kinematic, 1e-12);
    const canopy = terms.map((each) => each.canopy?.(surface, item)).find((found) => found !== undefined);

    // The wall's stress over density and speed (m/s).
    const byLaw = (): number =>
      surface.roughness > 0 ? roughFriction(speed, gap, leastKinematic, given.roughness) : friction(speed, gap, leastKinematic);
    const grip = canopy ? canopy.dragFactor * canopy.area * speed : isResolved ? kinematic / gap : byLaw();
    // Gas that is aimed enters with the wall's tangential velocity. As in FDS, other gas has that of the wall law's tangent at the wall.
    const entering = isClosed ? 0 : Math.max(columns.inflowVelocity.get(item), 0);
    const lag = isResolved || given.isAimed ? 1 : 0.5 * (1 - slipFactor((speed * gap) / leastKinematic));
    const drag = slip === 'free' ? 0 : (grip + entering * lag) * columns.areaPerVolume.get(item);

    const film = {
      partialDensities,
      speed,
      length: given.length,
      gasTemperature: surface.gasTemperature ? given.gasTemperature : temperature,
      wallTemperature: columns.temperature.get(item),
      facing: facingOf(columns, item),
      gravity: weightAt(gas, site),
      nusselt: convection.nusselt,
      // The head is the energy of the flow that has been brought to rest at the wall.
      impactSpeed: convection.model === 'impingingJet' ? Math.sqrt(2 * Math.max(state.head.get(site), 0)) : undefined,
    };
    const correlated = (): number =>
      convection.model === 'logLaw' && !onlyConducts(gas)
        ? logLawCoefficient(gas, film, gap, Math.sqrt(grip * speed))
        : heatTransferCoefficient(gas, convection.shape, film, canopy ? undefined : gap);
    const unblown = (canopy?.area ?? 1) * (convection.coefficient ? given.coefficient : correlated());
    const massFlux = (): number => sum(columns.massFluxes.map((column) => column.get(item))) / columns.areaRatio.get(item);
    const blown = convection.blowing && flow.kind !== 'closed' ? withBlowing(gas, film, unblown, massFlux()) : unblown;
    const coefficient = blown * product(terms.flatMap((each) => each.convectionFactors?.(surface, item) ?? []));

    const irradiation = columns.incidentRadiation.get(item) + given.extraRadiation;
    const emissivity = emissivityOf(columns, item, given.emissivity);
    for (const each of terms) each.noteExchange?.(item, { ...film, coefficient, irradiation, emissivity });
    columns.heatTransferCoefficient.set(item, coefficient);
    columns.gasTemperature.set(item, film.gasTemperature);
    columns.drag.set(item, drag);
    if (slides(gas)) columns.pull.forEach((column, axis) => column.set(item, drag * own[axis]));
  }

  const precision = gas.model.flow.mode === 'DNS' ? gas.precision : 'single';
  return gas.store.kernelsFor({ name: 'wall exchange', parameters: EXCHANGE, precision }, (slab, given, surface: Surface) =>
    forItems(slab, given.list, columns.cell, (item, site) => exchange(surface, item, site, given)),
  );
}
