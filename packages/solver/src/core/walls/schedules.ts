// Plans and runs the walls that keep their own time.
import type { Case, Ramp, Spread, Table } from '@firemesh/case';
import { coordinateOf, coordinatesOf, type GridMesh, vector, type Wall, wholeOf } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import type { WallColumns } from './columns.kernel.ts';
import type { WallGroup } from './lists.ts';
import { type FullValues, isTimed, packTable, rampsOf, type ScheduleKernel, scheduleKernel } from './schedule.kernel.ts';
import { type Factor, surfaceValues } from './surface-values.ts';

/** A vent's own spread comes before its surface's. */
export const spreadAt = ({ vents, surfaces }: Case, { vent, surface }: Wall): Spread | undefined =>
  vents[vent]?.spread ?? surfaces[surface].spread;

export function isScheduled({ surfaces }: Case, { surface, spreads }: WallGroup): boolean {
  return spreads || surfaces[surface].ignition !== undefined || surfaces[surface].burnDuration !== undefined;
}

/** s that a fire takes in a straight line to the centre of a wall. Without an origin it starts at the centre of the vent or obstruction. */
export function spreadDelay(model: Case, mesh: GridMesh, wall: Wall): number {
  const { rate, origin } = spreadAt(model, wall)!;
  const { whole, offset } = wholeOf(mesh);
  const { lower, upper } = (model.vents[wall.vent] ?? model.obstructions[wall.obstruction])?.box ?? {
    lower: whole.lower,
    upper: vector((axis) => coordinateOf(whole, axis, whole.shape.cells[axis])),
  };
  const cell = coordinatesOf(mesh.shape, wall.cell);
  const distances = mesh.shape.axes.map((axis) => {
    const centre = coordinateOf(whole, axis, offset[axis] + cell[axis] + 0.5 + (axis === wall.axis ? wall.sign / 2 : 0));
    return centre - (origin?.[axis] ?? (lower[axis] + upper[axis]) / 2);
  });
  return Math.sqrt(distances.reduce((total, distance) => total + distance * distance, 0)) / rate;
}

export class Schedules {
  private readonly gas: Gas;
  /** By surface: for its groups that no fire spreads over, and for the others. */
  private readonly kernels: readonly (readonly ScheduleKernel[])[];

  constructor(gas: Gas, columns: WallColumns) {
    const { model, workspace } = gas;
    const tables = model.surfaces.flatMap((surface) => {
      const { thermal, rate, amounts } = rampsOf(surface);
      return [thermal, rate, ...amounts].flatMap((ramp) => (ramp?.kind === 'table' ? [ramp.table] : []));
    });
    const addresses = workspace.prepare(() => tables.map((table) => workspace.arena.store('f64', packTable(table))));
    const addressOf = (table: Table): Address => addresses[tables.indexOf(table)];
    this.gas = gas;
    this.kernels = model.surfaces.map((surface) =>
      [false, true].map((spreads) => scheduleKernel(gas, columns, surface, spreads, addressOf)),
    );
  }

  kernelOf({ surface, spreads }: WallGroup): ScheduleKernel {
    return this.kernels[surface][Number(spreads)];
  }

  /** `factor` has the ramps as they stand for the whole group. */
  fullValuesOf(group: WallGroup, factor: Factor): FullValues {
    const surface = this.gas.model.surfaces[group.surface];
    const unlessTimed = (own: boolean) => (ramp: Ramp) => (own && isTimed(ramp) ? 1 : factor(ramp));
    const { thermal } = surfaceValues(this.gas, surface, unlessTimed(group.spreads));
    const { rate, amounts } = surfaceValues(this.gas, surface, unlessTimed(group.spreads || surface.ignition !== undefined));
    return { fullThermal: thermal, fullRate: rate, fullAmounts: amounts };
  }
}
