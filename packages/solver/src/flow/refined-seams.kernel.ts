// Seams where the cell size changes. Both sides list every fine face and compute the same flux through it, so nothing is made or lost.
import { reals } from '@firemesh/kernel';
import { driftAcross } from '../aerosols/drift.kernel.ts';
import type { Place, Site } from '../fields.kernel.ts';
import type { Gas, Level, PieceKernel, Slab } from '../gas.ts';
import { energyFlux, type Face, speciesFluxes, upwindFace } from '../species/fluxes.kernel.ts';
import { expansion, slotSite } from '../species/thermodynamics.kernel.ts';
import { Stage } from '../stage.kernel.ts';
import { byAxis } from '../walls/exchange.kernel.ts';
import { faceOf, forSides, LIST_PARAMETERS, SideColumns } from '../walls/wall-list.kernel.ts';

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

export interface SeamKernels {
  /** Both take (list, stage, step). */
  readonly transport: PieceKernel;
  readonly push: PieceKernel;
  /** Takes (list, level of the state, level of the velocity). */
  readonly constrain: PieceKernel;
  /**
   * Gives the fine faces of a coarse one their mean velocity (Losasso, Fedkiw and Osher, 2006). Each alone would mistake the gradient of
   * pressure along the seam for one across it, and a layer at rest would stir. On facets it proposes the faces' velocities.
   * Takes (list, level).
   */
  readonly level: PieceKernel;
  /** Takes (list, level, address of the potential). */
  readonly project: PieceKernel;
}

type Body = (slab: Slab, item: Place, site: Site, first: number, second: number) => void;

/** Makes kernels over a list of seam faces that take two parameters of their own, the first an integer. */
export const seamKernel =
  (gas: Gas, columns: SeamColumns, family: string) =>
  (name: string, last: 'integer' | 'real', body: Body): PieceKernel =>
    gas.kernel(`${family} ${name}`, [...LIST_PARAMETERS, 'integer', last], (slab, base, pitch, starts, first, second) => {
      forSides(slab, { base, pitch }, starts, columns.cell, (item, site) => body(slab, item, site, first, second));
    });

/** Adds the outward velocity that a drop in potential from this cell to the other gives. */
export function drive(columns: SeamColumns, level: Level, item: Place, site: Site, drop: number): void {
  const share = columns.outward.get(item) * columns.fraction.get(item) * columns.inverseDistance.get(item);
  level.velocity[0].add(faceOf(columns, item, site), share * drop);
}

export function seamKernels(gas: Gas, columns: SeamColumns): SeamKernels {
  const kernel = seamKernel(gas, columns, 'seam');

  function outwardFace(slab: Slab, state: Level, moving: Level, item: Place, site: Site): Face {
    const velocity = columns.outward.get(item) * moving.velocity[0].get({ ...site, index: columns.fineFace.get(item) });
    return upwindFace(gas, state, [site, slotSite(slab, columns.slot.get(item))], columns.inverseDistance.get(item), velocity);
  }

  function outflows(state: Level, face: Face, item: Place, step?: number): number[] {
    const drifts = driftAcross(gas, state, face, (vector) => columns.outward.get(item) * byAxis(columns, item, vector), step);
    return speciesFluxes(gas, state, face).map((flux, species) => (Object.is(drifts[species], 0) ? flux : flux + drifts[species]));
  }

  return {
    transport: kernel('transport', 'real', (slab, item, site, number, step) => {
      const { from, to, span } = new Stage(gas, number, step);
      outflows(from, outwardFace(slab, from, from, item, site), item, step).forEach((flux, species) =>
        to.partialDensities[species].add(site, -span * columns.areaPerVolume.get(item) * flux),
      );
    }),
    push: kernel('push', 'real', (slab, item, site, number, step) => {
      const { from, to, span } = new Stage(gas, number, step);
      drive(columns, to, item, site, span * (from.head.get(site) - from.head.get(slotSite(slab, columns.slot.get(item)))));
    }),
    constrain: kernel('constrain', 'integer', (slab, item, site, stateLevel, velocityLevel) => {
      const state = gas.level(stateLevel);
      const face = outwardFace(slab, state, gas.level(velocityLevel), item, site);
      const fluxes = outflows(state, face, item);
      const lost = expansion(gas, state, site, fluxes, energyFlux(gas, state, face, fluxes), gas.expansivity.get(site));
      gas.divergence.add(site, (face.velocity - lost) * columns.areaPerVolume.get(item));
    }),
    level: kernel('level', 'integer', (_, item, site, number) => {
      const [velocity] = gas.level(number).velocity;
      velocity.set(faceOf(columns, item, site), velocity.get({ ...site, index: columns.meanFace.get(item) }));
    }),
    project: kernel('project', 'integer', (_, item, site, level, address) => {
      const potential = reals('f32', address);
      drive(columns, gas.level(level), item, site, potential.get(site.index) - potential.get(columns.slot.get(item)));
    }),
  };
}
