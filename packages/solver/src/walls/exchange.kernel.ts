// How strongly each wall grips and heats the gas: its drag and its heat transfer coefficient.
import { reacts, type Surface } from '@firemesh/case';
import { AXES } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import { weightAt } from '../atmosphere/gravity.kernel.ts';
import type { Place } from '../fields.kernel.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { widthAt } from '../metrics.kernel.ts';
import { foliageOf } from '../solids/columns.ts';
import { centredVelocity, partialDensitiesAt } from '../state.kernel.ts';
import { heatTransferCoefficient, logLawCoefficient, onlyConducts, withBlowing } from './convection.kernel.ts';
import { friction, roughFriction, slipFactor } from './wall-law.kernel.ts';
import { bladeArea, emissivityOf, forSides, LIST_PARAMETERS, type WallColumns } from './wall-list.kernel.ts';

/** One of three values, by the wall's axis. */
export const byAxis = (columns: Pick<WallColumns, 'axis'>, item: Place, values: readonly number[]): number =>
  columns.axis.get(item) === 0 ? values[0] : columns.axis.get(item) === 1 ? values[1] : values[2];

/** The upward component of the normal that points from the wall into the gas. */
export const facingOf = (columns: WallColumns, item: Place): number => (columns.axis.get(item) === 2 ? -columns.outward.get(item) : 0);

export const slides = ({ model }: Gas): boolean =>
  model.surfaces.some(({ tangentialVelocity }) => tangentialVelocity !== undefined) ||
  model.vents.some(({ inflow }) => inflow?.slant ?? inflow?.eddies);

/**
 * The kernel for surfaces like this one. Takes (list, level of the velocity, convection length, fixed coefficient, roughness,
 * fixed gas temperature, emissivity, external flux, 1 if what enters is aimed, the wall's two tangential velocities). The correlations
 * are rough, so single precision will do.
 */
export function exchangeKernel(gas: Gas, columns: WallColumns, surface: Surface): PieceKernel {
  const { slip } = surface;
  const { model, shape, nusselt } = surface.convection;
  const [rough, blowing] = [surface.roughness > 0, surface.convection.blowing && surface.flow.kind !== 'closed'];
  const [fixedCoefficient, fixedGas] = [surface.convection.coefficient !== undefined, surface.gasTemperature !== undefined];
  const isClosed = surface.flow.kind === 'closed' && !surface.isDucted;
  const foliage = foliageOf(surface);
  const traits = [slip, shape, fixedCoefficient, fixedGas, rough, blowing, isClosed, model, nusselt, foliage, reacts(surface.thermal)];
  const name = `wall exchange ${JSON.stringify(traits)}`;
  return gas.kernel(
    name,
    [...LIST_PARAMETERS, 'integer', ...Array(9).fill('real')],
    (slab, base, pitch, starts, moving, ...given) => {
      const [length, coefficient, roughness, exposure, emissivity, extraRadiation, aimed, first, second] = given;
      const [state, level] = [gas.level(0), gas.level(moving)];
      forSides(slab, { base, pitch }, starts, columns.cell, (item, site) => {
        const own = slides(gas)
          ? [
              [0, first, first],
              [first, 0, second],
              [second, second, 0],
            ].map((values) => byAxis(columns, item, values))
          : [0, 0, 0];
        const speed = Math.hypot(
          ...AXES.map((axis) => (columns.axis.get(item) === axis ? 0 : centredVelocity(level, site, axis) - own[axis])),
        );
        const gap = byAxis(
          columns,
          item,
          AXES.map((axis) => widthAt(site, axis) / 2),
        );
        const partialDensities = partialDensitiesAt(state, site);
        const temperature = gas.temperature.get(site);

        const viscosity = slip === 'none' ? state.viscosity.get(site) : gas.mixture.mixed('viscosity', partialDensities, temperature);
        const kinematic = viscosity / sum(partialDensities);
        const resolved = slip === 'none' || gas.model.flow.mode === 'DNS';
        const modelled = (nu: number): number => (rough ? roughFriction(speed, gap, nu, roughness) : friction(speed, gap, nu));
        const area = foliage ? bladeArea(columns, item, foliage.area) : 1;
        const grip = foliage ? foliage.dragFactor * area * speed : resolved ? kinematic / gap : modelled(Math.max(kinematic, 1e-12));
        // Gas that is aimed enters with the wall's tangential velocity. As in FDS, other gas has that of the wall law's tangent at the
        // wall.
        const entering = isClosed ? 0 : Math.max(columns.inflowVelocity.get(item), 0);
        const lag = resolved || aimed > 0 ? 1 : 0.5 * (1 - slipFactor((speed * gap) / Math.max(kinematic, 1e-12)));
        const drag = slip === 'free' ? 0 : (grip + entering * lag) * columns.areaPerVolume.get(item);

        const film = {
          partialDensities,
          speed,
          length,
          gasTemperature: fixedGas ? exposure : temperature,
          wallTemperature: columns.temperature.get(item),
          facing: facingOf(columns, item),
          gravity: weightAt(gas, site),
          nusselt,
          // The head is the energy of the flow that has been brought to rest at the wall.
          impactSpeed: model === 'impingingJet' ? Math.sqrt(2 * Math.max(state.head.get(site), 0)) : undefined,
        };
        const unblown = fixedCoefficient
          ? coefficient
          : model === 'logLaw' && !onlyConducts(gas)
            ? logLawCoefficient(gas, film, gap, Math.sqrt(grip * speed))
            : heatTransferCoefficient(gas, shape, film, foliage ? undefined : gap);
        const massFlux = (): number => sum(columns.massFluxes.map((column) => column.get(item))) / columns.areaRatio.get(item);
        const blown = blowing ? withBlowing(gas, film, area * unblown, massFlux()) : area * unblown;
        // As in FDS, a solid that has burnt through exchanges no heat with the gas.
        const transfer = reacts(surface.thermal) ? blown * (1 - columns.reactive!.exhausted.get(item)) : blown;
        columns.heatTransferCoefficient.set(item, transfer);
        columns.blend?.uptake.set(item, transfer * (film.gasTemperature - film.wallTemperature));
        columns.gasTemperature.set(item, film.gasTemperature);
        columns.irradiation.set(item, columns.incidentRadiation.get(item) + extraRadiation);
        columns.emissivity.set(item, emissivityOf(columns, item, emissivity));
        columns.drag.set(item, drag);
        if (slides(gas)) columns.pull.forEach((column, axis) => column.set(item, drag * own[axis]));
      });
    },
    gas.model.flow.mode === 'DNS' ? gas.precision : 'single',
  );
}
