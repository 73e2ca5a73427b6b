// Seams between grids that do not nest. The two grids cut the seam into facets, each of which has one velocity, kept on both sides
// in a slot of the x component. A face's velocity is the mean over its facets. In each stage both sides propose half of the new
// velocity, in the slots of the y component, and the finer adds the push of the pressure. The proposals for one coarse face are levelled
// to their mean, as on nested seams: a mesh's own into the x component, and the other's into the z component, which is then added.
import { ANYWHERE, elementAt, LEVEL, type Level, OWN, type Place, type Site } from '@firemesh/engine';
import { ADDRESS, reals, sum } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { advanced, STAGE, statesOf } from '../gas/stage.kernel.ts';
import { outerFaceOf } from '../walls/columns.kernel.ts';
import { drive, otherCell, SeamColumns, type SeamKernel, seamKernel, type SeamKernels, seamKernels } from './refined-seams.kernel.ts';

export class FacetColumns extends SeamColumns {
  /** The share of the cell's face that its facets cover. */
  readonly openShare = this.layout.field();
  /** What the facet's velocity would exceed the face's by at the end of the stage, if no force acted. */
  readonly departure = this.layout.field();
  /** 1 on the finer side, 0 on the coarser. */
  readonly owned = this.layout.field();
  /**
   * A neighbour along each tangent, and the weight of the difference from it that carries the head to where the coarse cell's is.
   * Without that, the weight of a hot layer would drive a flow through the seam.
   */
  readonly neighbours = [this.layout.indices(), this.layout.indices()];
  readonly leans = this.layout.fields(2);
}

export interface FacetKernels extends SeamKernels {
  /** Adds the other side's half. */
  readonly join: SeamKernel<Level>;
  /** Proposes half of the velocity that each facet has. */
  readonly keep: SeamKernel<Level>;
}

export function facetKernels(gas: Gas, columns: FacetColumns): FacetKernels {
  const seams = { gas, columns };
  const nested = seamKernels(gas, columns);
  /** The facet's own velocities. */
  const facetOf = (item: Place, site: Site): Place => elementAt(site, columns.slot.get(item), OWN);
  const noteDeparture = seamKernel(seams, 'departure of facets', STAGE, (item, site, stage) => {
    const coasting = (place: Place): number => advanced(stage, gas.current.velocity[0], place, 0);
    columns.departure.set(item, coasting(facetOf(item, site)) - coasting(outerFaceOf(columns, item, site)));
  });

  return {
    constrain: nested.constrain,
    transport: [...nested.transport, noteDeparture],
    pressure: seamKernel(seams, 'pressure across facets', STAGE, (item, site, stage) => {
      const { from, to, span } = statesOf(gas, stage);
      const head = from.head.get(site);
      const rises = columns.leans.map(
        (lean, tangent) => lean.get(item) * (from.head.get(elementAt(site, columns.neighbours[tangent].get(item), ANYWHERE)) - head),
      );
      const drop = head + sum(rises) - from.head.get(otherCell(columns, item, site));
      const pushed = span * columns.owned.get(item) * columns.outward.get(item) * columns.inverseDistance.get(item) * drop;
      to.velocity[1].set(
        facetOf(item, site),
        0.5 * (to.velocity[0].get(outerFaceOf(columns, item, site)) + columns.departure.get(item)) + pushed,
      );
    }),
    level: seamKernel(seams, 'propose the velocity of facets', LEVEL, (item, site, level) => {
      const { velocity } = gas.at(level);
      velocity[1].set(facetOf(item, site), (0.5 * velocity[0].get(outerFaceOf(columns, item, site))) / columns.openShare.get(item));
    }),
    keep: seamKernel(seams, 'keep the velocity of facets', LEVEL, (item, site, level) => {
      const { velocity } = gas.at(level);
      velocity[1].set(facetOf(item, site), 0.5 * velocity[0].get(facetOf(item, site)));
    }),
    join: seamKernel(seams, 'join the halves of facets', LEVEL, (item, site, level) => {
      const { velocity } = gas.at(level);
      velocity[0].add(facetOf(item, site), velocity[2].get(facetOf(item, site)));
    }),
    project: seamKernel(seams, 'correction across facets', { level: LEVEL, potential: ADDRESS }, (item, site, given) => {
      const state = gas.at(given.level);
      const potential = reals('f32', given.potential);
      const drop = potential.get(site.index) - potential.get(columns.slot.get(item));
      drive(columns, state, item, site, drop);
      state.velocity[0].add(facetOf(item, site), columns.outward.get(item) * columns.inverseDistance.get(item) * drop);
    }),
  };
}
