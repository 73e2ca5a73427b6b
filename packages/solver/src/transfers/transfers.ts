import { type Surface } from '@firemesh/case';
import type { Gas, PieceKernel } from '../gas.ts';
import { columnOf, runOnList } from '../lists.ts';
import { numberItem, type StateItem } from '../saving/items.ts';
import { fieldItem } from '../saving/order.ts';
import { NODE, NODE_WIDTH } from '../solids/slab.ts';
import type { Walls } from '../walls/walls.ts';
import { accountsOf, depositReaction } from './fields.ts';
import { LiquidTables } from './liquid.kernel.ts';
import { dewKernel, mistKernel, oxidationKernel } from './mist.kernel.ts';
import { dryingKernel, openingKernel, pushingKernel } from './transfers.kernel.ts';

/** A surface whose heat flux is given can give a film no heat. */
const holdsHeat = ({ thermal }: Surface): boolean => thermal.kind === 'conduction' || thermal.kind === 'temperature';

/** Keeps the accounts of what the gas is given, and runs the phase changes of aerosols. Each thread works on its own planes. */
export class Transfers {
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly kernels: Readonly<Record<'open' | 'dry' | 'push', PieceKernel>>;
  private readonly condensates: readonly Readonly<Record<'mist' | 'dew', PieceKernel>>[];
  private readonly oxidation?: PieceKernel;
  /** s. The settling time shrinks more slowly than the step, so that a sudden short step meets no flood of what is owed. */
  private readonly last = { step: 0, settling: 1e-9 };

  constructor(gas: Gas, walls: Walls) {
    const { model, workspace } = gas;
    this.gas = gas;
    this.walls = walls;
    this.kernels = { open: openingKernel(gas), dry: dryingKernel(gas, walls.columns), push: pushingKernel(gas) };
    this.condensates = (model.gases.aerosols?.condensates ?? []).map((condensate) => {
      const tables = new LiquidTables(workspace, model, condensate.liquid);
      return { mist: mistKernel(gas, condensate, tables), dew: dewKernel(gas, walls.columns, condensate, tables) };
    });
    this.oxidation = depositReaction(model) && oxidationKernel(gas, walls.columns);
  }

  get lastStep(): number {
    return this.last.step;
  }

  /** Whether anything but particles gives to the gas. */
  get hasOwnSources(): boolean {
    return this.condensates.length > 0 || this.oxidation !== undefined;
  }

  /** Tells each wall how fast its first node can follow a film, and what radiation a film on it gets. */
  setGeometry(): void {
    const { model, workspace } = this.gas;
    const { columns, lists, solids } = this.walls;
    if (!columns.wetting) return;
    workspace.prepare(() => {
      for (const { index } of workspace.meshes) {
        const [resistance, lightness, absorptivity] = (['resistance', 'lightness', 'absorptivity'] as const).map((name) =>
          columnOf(workspace.arena, lists[index], columns.wetting![name]),
        );
        for (const { surface, first, end } of lists[index].groups) {
          const node = solids.nodes[surface] && workspace.arena.view('f64', solids.nodes[surface].table, NODE_WIDTH);
          const behind = node && solids.reactive[surface] ? 2 * node[NODE.resistance] : 0;
          resistance.fill(holdsHeat(model.surfaces[surface]) ? behind : 1e20, first, end);
          absorptivity.fill(holdsHeat(model.surfaces[surface]) ? model.surfaces[surface].emissivity : 0, first, end);
          lightness.fill(node ? (2 * model.timing.wallIncrement) / (node[NODE.heatCapacity] * node[NODE.volume]) : 0, first, end);
        }
      }
    });
  }

  /** Begins the gifts of a step (s of flow time) that has just been taken; at the start, of none. */
  open(step: number): void {
    const { gas, walls, kernels, last } = this;
    const settling = Math.max(2 * step, 0.9 * last.settling);
    for (const piece of gas.workspace.pieces) kernels.open(piece, last.step, last.settling, step, settling);
    Object.assign(last, { step, settling });
    const duration = step * gas.model.timing.shrinkFactor;
    if (walls.columns.wetting)
      for (const { piece, list, surface } of walls.solid) runOnList(kernels.dry, piece, list, (surface.suppression ?? 0) * duration);
  }

  changePhases(moving: number, step: number): void {
    for (const { mist } of this.condensates) for (const piece of this.gas.workspace.pieces) mist(piece, step);
    for (const { piece, list, surface } of step > 0 ? this.walls.solid : []) {
      if (holdsHeat(surface) && !('rate' in surface.flow))
        for (const { dew } of this.condensates) runOnList(dew, piece, list, moving, step);
      if (this.oxidation) runOnList(this.oxidation, piece, list, step);
    }
  }

  /** Adds the force of the particles to a stage. */
  push(stage: number, step: number): void {
    for (const piece of this.gas.workspace.pieces) this.kernels.push(piece, stage, step);
  }

  *state(): Iterable<StateItem> {
    const { gas, last } = this;
    for (const key of ['step', 'settling'] as const)
      yield numberItem(
        `transfers.${key}`,
        () => last[key],
        (value) => (last[key] = value),
      );
    const { force, grip, absorption, scattering, emission, liquid } = gas.transfers!;
    const fields = [
      ...accountsOf(gas.transfers!).flatMap(([name, { rate, owed }]) => Object.entries({ [`${name}.rate`]: rate, [`${name}.owed`]: owed })),
      ...Object.entries({ 'force.x': force[0], 'force.y': force[1], 'force.z': force[2], grip, absorption, scattering, emission, liquid }),
    ];
    for (const mesh of gas.workspace.meshes) for (const [name, field] of fields) yield fieldItem(`transfers.${name}`, gas, field, mesh);
  }
}
