// The walls through which ducts and leaks meet the gas. The mass flux is the same all over an outlet.
import {
  type Accumulate,
  BLOCK,
  elementAt,
  type Field,
  forItemsOfPlane,
  IN_MESH,
  Layout,
  LEVEL,
  LIST,
  type PieceKernel,
  type Place,
  type SegmentedReduction,
  type Site,
} from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { ADDRESS, type Arguments, clamp, INTEGER, loop, when } from '@firemesh/kernel';
import type { Budget } from '../../core/budget/budget.ts';
import type { GasState } from '../../core/gas/fields.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { LEVEL_PAIR } from '../../core/gas/stage.kernel.ts';
import { centredVelocity, kineticEnergy } from '../../core/gas/state.kernel.ts';
import { admit, bookInflow, budgetWeight, densityAt, forSummedWalls, fractionsAt } from '../../core/walls/boundary.kernel.ts';
import { byAxis, faceOf, type WallColumns } from '../../core/walls/columns.kernel.ts';

/** Sums over an outlet's walls, each times its area: of 1, of the two pressures, and then of the gas's `Amounts`. */
export const SENSED = { area: 0, background: 1, local: 2, amounts: 3 } as const;

/** What passes each node of the network on its way into the gas. */
export class NodeColumns {
  readonly layout = new Layout('ducts.nodes', 'f64');
  /** kg/(m2 s) */
  readonly flux = this.layout.field();
  /** K of what enters, or 0 for the wall's own; and 1 if the wall takes that temperature. */
  readonly temperature = this.layout.field();
  readonly isMouth = this.layout.field();
  readonly fractions: readonly Field[];

  constructor(species: number) {
    this.fractions = this.layout.fields(species);
  }
}

/** The address of the rows of sums, and the row of the outlet's first plane. */
const SENSING = { list: LIST, levels: LEVEL_PAIR, rows: ADDRESS, firstRow: INTEGER };
const APPLYING = { list: LIST, level: LEVEL, nodes: BLOCK, node: INTEGER };

/**
 * m/s: how fast a cell's gas is being drawn into an outlet. A duct's losses count from the gas at rest in the room, so the pressure that
 * has gone into this speed is no further loss. A flow that passes by, or that only meets the wall, does not count.
 */
function approachSpeed(columns: WallColumns, moving: GasState, item: Place, site: Site): number {
  const components = AXES.map((axis) => (site.shape.axes.includes(axis) ? centredVelocity(moving, site, axis) : 0));
  return clamp(columns.outward.get(item) * byAxis(columns, item, components), 0, Math.max(-columns.inflowVelocity.get(item), 0));
}

export const sensingKernel = (gas: Gas, columns: WallColumns, sums: SegmentedReduction): PieceKernel<Arguments<typeof SENSING>> =>
  gas.kernel({ name: 'sense outlets', parameters: SENSING, precision: 'double' }, (slab, { list, levels, rows, firstRow }) => {
    const state = gas.at(levels.state);
    const moving = gas.at(levels.moving);
    const sense = (item: Place, site: Site, accumulate: Accumulate): void => {
      const fractions = fractionsAt({ gas, columns, state, item, site });
      const head = 0.5 * (gas.current.head.get(site) + gas.predicted.head.get(site));
      const values = [
        1,
        gas.pressurised ? state.overpressure.get(site) : 0,
        gas.density.get(site) * (head - kineticEnergy(moving, site) + 0.5 * approachSpeed(columns, moving, item, site) ** 2),
        ...fractions,
        dot(fractions, gas.mixture.enthalpies(gas.temperature.get(site))),
      ];
      values.forEach((value, column) => accumulate(column, value * budgetWeight(columns, item, site)));
    };
    loop(slab.first, slab.end, (plane) =>
      sums.accumulate(rows, firstRow + plane, (accumulate) =>
        forItemsOfPlane(slab, list, plane, columns.cell, (item, site) => sense(item, site, accumulate)),
      ),
    );
  });

export const outletKernel = (
  gas: Gas,
  columns: WallColumns,
  passing: NodeColumns,
  budget: Budget,
): PieceKernel<Arguments<typeof APPLYING>> =>
  gas.kernel({ name: 'flow through outlets', parameters: APPLYING }, (slab, { list, level, nodes, node }) => {
    const place = elementAt(nodes, node, IN_MESH);
    const flux = passing.flux.get(place);
    const given = passing.temperature.get(place);
    const isMouth = passing.isMouth.get(place) > 0;
    const entering = passing.fractions.map((column) => column.get(place));
    forSummedWalls(slab, list, columns, budget.rates, (item, site, accumulate) => {
      const boundary = { gas, columns, state: gas.at(level), item, site };
      const fractions = fractionsAt(boundary).map((own, species) => (flux > 0 ? entering[species] : own));
      const temperature = flux > 0 ? (given > 0 ? given : columns.temperature.get(item)) : gas.temperature.get(site);
      const inflow = {
        velocity: flux / densityAt(boundary, fractions, temperature),
        masses: fractions.map((fraction) => flux * fraction),
        temperature,
      };
      const ownsFace = columns.ownsFace.get(item);
      gas.divergence.add(site, admit(boundary, inflow, ownsFace) * columns.areaPerVolume.get(item));
      bookInflow(boundary, inflow, budget, accumulate);
      when(ownsFace > 0, () => boundary.state.velocity[0].set(faceOf(columns, item, site), -columns.outward.get(item) * inflow.velocity));
      when(isMouth, () => columns.temperature.set(item, temperature));
    });
  });
