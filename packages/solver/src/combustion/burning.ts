import { type Combustion, EQUILIBRIUM_STEP, evaluateRamp, HIGHEST_TABLE_TEMPERATURE } from '@firemesh/case';
import { isOn } from '@firemesh/grid';
import type { Gas, PieceKernel } from '../gas.ts';
import { cellsInside } from '../regions.ts';
import type { Switches } from '../switches.ts';
import { allocateWorkbench } from '../workbench.kernel.ts';
import { burningKernel } from './burning.kernel.ts';
import { workbenchLength } from './kinetics.kernel.ts';

/** The reactions of the gas. */
export class Burning {
  private readonly gas: Gas;
  private readonly combustion: Combustion;
  private readonly switches: Switches;
  private readonly kernel: PieceKernel;
  private readonly workbench: number;
  /** Which pilots were lit when their cells were last marked. */
  private marked = '';

  constructor(gas: Gas, combustion: Combustion, switches: Switches) {
    const { workspace, mixture } = gas;
    const { reactions } = combustion;
    const rows = HIGHEST_TABLE_TEMPERATURE / EQUILIBRIUM_STEP + 1;
    const equilibria = workspace.prepare(() =>
      reactions.map(({ kinetics }) => (kinetics?.equilibrium ? workspace.arena.store('f64', kinetics.equilibrium.slice(0, rows)) : 0)),
    );
    this.gas = gas;
    this.combustion = combustion;
    this.switches = switches;
    this.kernel = burningKernel(gas, combustion, equilibria);
    this.workbench = gas.chemistrySubsteps ? allocateWorkbench(workspace, workbenchLength(mixture.count)) : 0;
  }

  /** That of the one reaction. Several have theirs in the field of their radiation already, and this is then 1. */
  radiativeFraction(time: number): number {
    return this.gas.flameRadiation ? 1 : this.fractionsAt(time)[0];
  }

  /** Sets the rates of the next step from the state at level 0, and ends with a barrier. */
  burn(step: number, longestNext: number, time: number): void {
    const fractions = this.fractionsAt(time);
    this.markPilots();
    this.gas.rota.run((turn) => this.kernel(turn, this.workbench, step, longestNext, ...fractions));
  }

  private fractionsAt(time: number): number[] {
    return this.combustion.reactions.map(
      (each) => each.radiativeFraction * evaluateRamp(each.radiativeFractionRamp, time, this.gas.drives),
    );
  }

  private markPilots(): void {
    const { gas } = this;
    if (!gas.pilots.some(Boolean)) return;
    const lit = this.combustion.reactions.map(({ pilots }) => pilots.filter((pilot) => isOn(this.switches.states, pilot.switch)));
    if (JSON.stringify(lit) === this.marked) return;
    this.marked = JSON.stringify(lit);
    for (const { mesh, first, end } of gas.workspace.pieces) {
      gas.pilots.forEach((field, reaction) => {
        if (!field) return;
        const marks = gas.view(field, mesh);
        const fill = (lower: readonly number[], upper: readonly number[], value: number): void => {
          for (let k = Math.max(lower[2], first); k < Math.min(upper[2], end); k++) {
            for (let j = lower[1]; j < upper[1]; j++) for (let i = lower[0]; i < upper[0]; i++) marks.set(i, j, k, value);
          }
        };
        fill([0, 0, 0], mesh.shape.cells, 0);
        for (const { lower, upper } of lit[reaction].map(({ box }) => cellsInside(mesh, box))) fill(lower, upper, 1);
      });
    }
  }
}
