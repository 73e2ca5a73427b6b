// Seams where the cell size changes. Both sides list every fine face and compute the same flux through it, so nothing is made or lost.
import {
  elementAt,
  forItems,
  LEVEL,
  type Level,
  LIST,
  OWN,
  type PieceKernel,
  type Place,
  type PlaneList,
  type Site,
  slotAt,
  WITH_GHOSTS,
} from '@firemesh/engine';
import { ADDRESS, type Address, type Arguments, reals, type Signature } from '@firemesh/kernel';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { seamFluxes } from '../gas/sources.kernel.ts';
import { LEVEL_PAIR, type LevelPair, STAGE, type StageValues, statesOf } from '../gas/stage.kernel.ts';
import { expansion } from '../gas/thermodynamics.kernel.ts';
import { energyFlux, type Face, speciesFluxes, upwindFace } from '../species/fluxes.kernel.ts';
import { byAxis, outerFaceOf, SideColumns } from '../walls/columns.kernel.ts';

export class SeamColumns extends SideColumns {
  /** Where the other cell's values are. */
  readonly slot = this.layout.indices();
  /** Where the fine face's velocity is, counted like `face`: the face itself on the fine side, and a slot on the coarse. */
  readonly fineFace = this.layout.indices();
  /** On the fine side, the slot with the mean velocity over the coarse face; on the coarse, the face itself. */
  readonly meanFace = this.layout.indices();
  /** Between the two centres (1/m). */
  readonly inverseDistance = this.layout.field();
  /** The fine face's share of this cell's. */
  readonly fraction = this.layout.field();
}

/** A kernel over a list of seam faces, with arguments of its own beside the list. */
export type SeamKernel<Given> = PieceKernel<{ list: PlaneList; given: Given }>;

export interface SeamKernels {
  readonly transport: readonly SeamKernel<StageValues>[];
  /** Applies the last step's pressure. */
  readonly pressure: SeamKernel<StageValues>;
  readonly constrain: SeamKernel<LevelPair>;
  /**
   * Gives the fine faces of a coarse one their mean velocity (Losasso, Fedkiw and Osher, 2006). Each alone would mistake the gradient of
   * pressure along the seam for one across it, and a layer at rest would stir. On facets it proposes the faces' velocities.
   */
  readonly level: SeamKernel<Level>;
  readonly project: SeamKernel<{ level: Level; potential: Address }>;
}

export const seamKernel = <const Parameters extends Signature>(
  { gas, columns }: { gas: Gas; columns: SeamColumns },
  name: string,
  parameters: Parameters,
  body: (item: Place, site: Site, given: Arguments<Parameters>) => void,
): SeamKernel<Arguments<Parameters>> =>
  gas.kernel({ name, parameters: { list: LIST, given: parameters } }, (slab, { list, given }) => {
    forItems(slab, list, columns.cell, (item, site) => body(item, site, given));
  });

/** The cell across the seam. */
export const otherCell = (columns: SeamColumns, item: Place, { shape, base }: Site): Site => slotAt(shape, base, columns.slot.get(item));

/** Adds the outward velocity that a drop in potential from this cell to the other gives. */
export function drive(columns: SeamColumns, state: GasState, item: Place, site: Site, drop: number): void {
  const share = columns.outward.get(item) * columns.fraction.get(item) * columns.inverseDistance.get(item);
  state.velocity[0].add(outerFaceOf(columns, item, site), share * drop);
}

/** From a cell to the other. */
function outwardFace(
  { gas, columns }: { gas: Gas; columns: SeamColumns },
  state: GasState,
  moving: GasState,
  item: Place,
  site: Site,
): Face {
  // Where grids nest, the coarse side has a copy of the fine face's velocity in a ghost. Otherwise each side keeps its own.
  const fineFace = elementAt(site, columns.fineFace.get(item), gas.workspace.domain.nested ? WITH_GHOSTS : OWN);
  const velocity = columns.outward.get(item) * moving.velocity[0].get(fineFace);
  return upwindFace(gas, state, [site, otherCell(columns, item, site)], columns.inverseDistance.get(item), velocity);
}

/** Kernel code for a face out of a cell, with its area over the cell's volume (1/m). */
export type Crossing = (stage: StageValues, face: Face, areaPerVolume: number) => void;

/** In double precision, with the faces through which the species cross in a stage. */
export const crossingKernel = (gas: Gas, columns: SeamColumns, name: string, cross: Crossing): SeamKernel<StageValues> =>
  gas.kernel({ name, parameters: { list: LIST, given: STAGE }, precision: 'double' }, (slab, { list, given: stage }) => {
    const from = gas.at(stage.from);
    forItems(slab, list, columns.cell, (item, site) =>
      cross(stage, outwardFace({ gas, columns }, from, from, item, site), columns.areaPerVolume.get(item)),
    );
  });

export function seamKernels(gas: Gas, columns: SeamColumns): SeamKernels {
  const seams = { gas, columns };
  function outflows(state: GasState, face: Face, item: Place, step?: number): number[] {
    const along = (vector: readonly number[]): number => columns.outward.get(item) * byAxis(columns, item, vector);
    const added = seamFluxes(gas, state, { ...face, along }, step);
    return speciesFluxes(gas, state, face).map((flux, species) => flux + added[species]);
  }

  const transport = seamKernel(seams, 'transport across seams', STAGE, (item, site, stage) => {
    const { from, to, span, step } = statesOf(gas, stage);
    outflows(from, outwardFace(seams, from, from, item, site), item, step).forEach((flux, species) =>
      to.partialDensities[species].add(site, -span * columns.areaPerVolume.get(item) * flux),
    );
  });

  return {
    transport: [transport],
    pressure: seamKernel(seams, 'pressure across seams', STAGE, (item, site, stage) => {
      const { from, to, span } = statesOf(gas, stage);
      drive(columns, to, item, site, span * (from.head.get(site) - from.head.get(otherCell(columns, item, site))));
    }),
    constrain: seamKernel(seams, 'divergence across seams', LEVEL_PAIR, (item, site, levels) => {
      const state = gas.at(levels.state);
      const face = outwardFace(seams, state, gas.at(levels.moving), item, site);
      const fluxes = outflows(state, face, item);
      const lost = expansion(gas, state, site, fluxes, energyFlux(gas, state, face, fluxes), gas.expansivity.get(site));
      gas.divergence.add(site, (face.velocity - lost) * columns.areaPerVolume.get(item));
    }),
    level: seamKernel(seams, 'level the fine faces', LEVEL, (item, site, level) => {
      const [velocity] = gas.at(level).velocity;
      velocity.set(outerFaceOf(columns, item, site), velocity.get(elementAt(site, columns.meanFace.get(item), OWN)));
    }),
    project: seamKernel(seams, 'correction across seams', { level: LEVEL, potential: ADDRESS }, (item, site, given) => {
      const potential = reals('f32', given.potential);
      drive(columns, gas.at(given.level), item, site, potential.get(site.index) - potential.get(columns.slot.get(item)));
    }),
  };
}
