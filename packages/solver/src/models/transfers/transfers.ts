import type { Surface } from '@firemesh/case';
import { columnOf, type Condition, hostPass, kernelPass, onlyIf, type Passes, propertyItem, type StateItem } from '@firemesh/engine';
import type { Gas } from '../../core/gas/gas.ts';
import type { Core, Model } from '../../core/model.ts';
import type { WallPlan } from '../../core/walls/planning.ts';
import type { Walls } from '../../core/walls/walls.ts';
import type { TransferFields } from './fields.ts';
import { dryingKernel, openingKernel } from './transfers.kernel.ts';

/** A surface whose heat flux is given can give a film no heat. */
export const holdsHeat = ({ thermal }: Surface): boolean => thermal.kind === 'conduction' || thermal.kind === 'temperature';

/** Keeps the accounts of what the gas is given by things that it does not resolve. */
export class Transfers implements Model {
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly fields: TransferFields;
  private readonly opening: ReturnType<typeof openingKernel>;
  private readonly drying: ReturnType<typeof dryingKernel>;
  private readonly givers: Condition[] = [];
  /** s. The settling time shrinks more slowly than the step, so that a sudden short step meets no flood from the remainder. */
  private readonly last = { step: 0, settling: 1e-9 };

  constructor(fields: TransferFields, { gas, walls }: Core) {
    this.gas = gas;
    this.walls = walls;
    this.fields = fields;
    this.opening = openingKernel(gas, fields);
    this.drying = dryingKernel(gas, walls.columns);
  }

  /** s of flow time over which the gas was last given anything; 0 if it has not been. */
  get lastStep(): number {
    return this.last.step;
  }

  /** The accounts are kept in the steps in which any model gives to them, and cost nothing until then. */
  addGiver(isGiving: Condition): void {
    this.givers.push(isGiving);
  }

  /** Tells each wall what heat and radiation a film on it can get. */
  planWalls({ list }: WallPlan): void {
    const { model, workspace } = this.gas;
    const { wetting } = this.fields;
    if (!wetting) return;
    for (const { surface: index, first, end } of list.groups) {
      const surface = model.surfaces[index];
      if (holdsHeat(surface)) columnOf(workspace.arena, list, wetting.absorptivity).fill(surface.emissivity, first, end);
      else columnOf(workspace.arena, list, wetting.resistance).fill(1e20, first, end);
    }
  }

  /** Opens the accounts for the step that has just been taken. */
  transfer(): Passes {
    const { last } = this;
    const { scheduler, clock, model } = this.gas;
    const settling = (): number => Math.max(2 * clock.step, 0.9 * last.settling);
    return onlyIf(
      () => this.givers.some((isGiving) => isGiving()),
      scheduler.overOwnCells(this.opening, () => ({
        lastStep: last.step,
        lastSettling: last.settling,
        step: clock.step,
        settling: settling(),
      })),
      hostPass({ name: '', division: 'planes', run: () => Object.assign(last, { step: clock.step, settling: settling() }) }),
      this.fields.wetting &&
        kernelPass({
          over: this.walls.solidWhere(),
          kernel: this.drying,
          with: ({ list, surface }) => ({ list, suppression: (surface.suppression ?? 0) * (clock.step * model.timing.shrinkFactor) }),
        }),
    );
  }

  *state(): Iterable<StateItem> {
    yield propertyItem('transfers.step', this.last, 'step');
    yield propertyItem('transfers.settling', this.last, 'settling');
  }
}
