// rho (dc/dt - S) = -sum F (c_face - c) + div(rho D grad c), where F are the gas's own mass fluxes out of a cell. This is the conservation
// of rho c less c times that of mass. So a uniform c stays uniform whatever changes the density, and gas that arises in a cell, such as
// vapour, or that leaves it through a wall, has the cell's value. The kernels need the partial densities that the stage has reached.
import type { Axis } from '@firemesh/case';
import {
  CURRENT,
  type Field,
  forItems,
  LIST,
  type PieceKernel,
  type Place,
  type PlaneList,
  shifted,
  type Site,
  sweepFaces,
} from '@firemesh/engine';
import { sum } from '@firemesh/kernel';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import type { PassiveScalar } from '../gas/scalars.ts';
import { STAGE, type StageValues, statesOf } from '../gas/stage.kernel.ts';
import { partialDensitiesAt } from '../gas/state.kernel.ts';
import { type Face, limitedFace } from '../species/fluxes.kernel.ts';
import { LIMITERS } from '../species/limiters.kernel.ts';
import type { WallColumns } from '../walls/columns.kernel.ts';
import type { Intake } from '../walls/openings.kernel.ts';

const densityOf = (state: GasState, site: Site): number => sum(partialDensitiesAt(state, site));

/** rho D (kg/(m s)) in a cell: that of the background species, which the limit on the step allows for. Alone, it diffuses as heat does. */
function diffusivityAt(gas: Gas, state: GasState, site: Site): number {
  const { mixture } = gas;
  const { flow, gases } = gas.model;
  if (flow.mode === 'VLES') return state.viscosity.get(site) / flow.schmidt;
  const temperature = gas.temperature.get(site);
  const molecular =
    mixture.count > 1
      ? gas.density.get(site) * mixture.transport('diffusivity', temperature)[0]
      : mixture.transport('conductivity', temperature)[0] / mixture.specificHeats(temperature)[0];
  return molecular + state.eddyViscosity!.get(site) / (gases.tracked[0].schmidt ?? flow.schmidt);
}

/** kg/(m2 s) that diffusion trades between the two cells of a face. */
const exchangeRate = (gas: Gas, state: GasState, { cells, inverseDistance }: Face): number =>
  0.5 * sum(cells.map((cell) => diffusivityAt(gas, state, cell))) * inverseDistance;

/** kg/(m2 s) from the first cell to the second. The diffusive fluxes of the species sum to zero. */
const massFlux = ({ velocity, carried }: Face): number => velocity * sum(carried);

/** The value that the flow carries through a cell's upper face. Behind a wall there is no jump. */
function limitedValue({ flags, model }: Gas, field: Field, site: Site, axis: Axis, isForward: boolean): number {
  const line = [-1, 0, 1, 2].map((steps) => shifted(site, axis, steps));
  const [behind, lower, upper, beyond] = line.map((cell) => field.get(cell));
  const jumpBelow = flags.conducts(line[0], axis) ? lower - behind : 0;
  const jumpAbove = flags.conducts(line[2], axis) ? beyond - upper : 0;
  const slope = LIMITERS[model.flow.limiter](upper - lower, isForward ? jumpBelow : jumpAbove, isForward ? jumpAbove : jumpBelow);
  return isForward ? lower + 0.5 * slope : upper - 0.5 * slope;
}

/**
 * Takes a scalar through a stage, with what crosses between cells of one size. Each stage mixes in the value at the step's start plus the
 * whole step's source, so a uniform source is integrated exactly while the density changes.
 */
export const scalarKernel = (gas: Gas, { name, value, firstDensity, source }: PassiveScalar): PieceKernel<{ stage: StageValues }> =>
  gas.kernel({ name: `${name} transport`, byBands: true, parameters: { stage: STAGE }, precision: 'double' }, (slab, { stage }) => {
    const { from, to, step, span } = statesOf(gas, stage);
    const field = value.at(stage.from);
    const isCorrector = stage.kept > 0;

    function fluxes(site: Site, axis: Axis): number[] {
      const face = limitedFace(gas, from, from.velocity[axis], site, axis);
      const carried = massFlux(face) * limitedValue(gas, field, site, axis, face.velocity > 0);
      const diffused = exchangeRate(gas, from, face) * (field.get(face.cells[0]) - field.get(face.cells[1]));
      return [massFlux(face), carried + diffused].map((flux) => gas.flags.aperture(site, axis).times(flux));
    }

    function update(site: Site, [massOutflow, outflow]: number[]): void {
      const own = field.get(site);
      const density = densityOf(to, site);
      const first = isCorrector ? firstDensity.get(site) : densityOf(from, site);
      const unmixed = value.at(CURRENT).get(site) + step * source(site);
      const share = isCorrector ? (stage.kept * first) / density : 1;
      value.at(stage.to).set(site, own + share * (unmixed - own) - (span * (outflow - own * massOutflow)) / density);
      firstDensity.set(site, first);
    }

    sweepFaces(slab, { real: 'f64', width: 2, face: fluxes, plane: (_, sweep) => sweep(update) });
  });

/** Kernel code, after `scalarKernel`: mixes gas of some value into a cell. */
export function mixIn(gas: Gas, { value }: PassiveScalar, { stage, site, rate }: Intake, entering: number): void {
  const share = (stage.span * Math.max(rate, 0)) / densityOf(gas.at(stage.to), site);
  value.at(stage.to).add(site, share * (entering - value.at(stage.from).get(site)));
}

/** kg/(m3 s) that a solid wall gives its cell. */
export const wallIntake = (columns: WallColumns, item: Place): number =>
  columns.areaPerVolume.get(item) * sum(columns.massFluxes.map((column) => column.get(item)));

export const supplyKernel = (gas: Gas, columns: WallColumns, scalar: PassiveScalar): PieceKernel<{ list: PlaneList; stage: StageValues }> =>
  gas.kernel(
    { name: `${scalar.name} from vents`, parameters: { list: LIST, stage: STAGE }, precision: 'double' },
    (slab, { list, stage }) =>
      forItems(slab, list, columns.cell, (item, site) =>
        mixIn(gas, scalar, { stage, site, rate: wallIntake(columns, item) }, scalar.outside),
      ),
  );

/** Kernel code, for a face out of a cell where the cell size changes. As for the species, it carries the upwind value. */
export function crossSeam(gas: Gas, scalar: PassiveScalar, stage: StageValues, face: Face, areaPerVolume: number): void {
  const [site, other] = face.cells;
  const rate = areaPerVolume * (Math.max(-massFlux(face), 0) + exchangeRate(gas, gas.at(stage.from), face));
  mixIn(gas, scalar, { stage, site, rate }, scalar.value.at(stage.from).get(other));
}
