import type { NearWallModel } from '@firemesh/case';
import { CURRENT, kernelPass, type Level, type Passes, type PieceKernel, Reduction } from '@firemesh/engine';
import type { Gas } from '../gas/gas.ts';
import type { Walls } from '../walls/walls.ts';
import { dynamicKernels } from './dynamic.kernel.ts';
import { nearWallKernel } from './near-wall.kernel.ts';
import { viscosityKernel } from './viscosity.kernel.ts';

/** Finds the viscosity, with whatever its model needs before and after the bulk kernel. */
export class Turbulence {
  /** The von Neumann number of a step of one second, with the viscosity that was found last. */
  readonly diffusionRate: Reduction;
  readonly bulk: ReturnType<typeof viscosityKernel>;
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly dynamic: readonly PieceKernel<object>[];
  private readonly nearWall: Readonly<Record<NearWallModel['kind'], ReturnType<typeof nearWallKernel>>>;

  constructor(gas: Gas, walls: Walls) {
    this.gas = gas;
    this.walls = walls;
    this.diffusionRate = new Reduction(gas.workspace, 'diffusion rate', ['maximum']);
    this.bulk = viscosityKernel(gas, this.diffusionRate);
    this.dynamic = gas.model.flow.closure === 'dynamic' ? dynamicKernels(gas) : [];
    this.nearWall = {
      vanDriest: nearWallKernel(gas, walls.columns, this.diffusionRate, 'vanDriest'),
      constant: nearWallKernel(gas, walls.columns, this.diffusionRate, 'constant'),
    };
  }

  /** Sets one level's viscosity from the state of another. The corrector keeps the predictor's dynamic coefficient. */
  viscosity(source: Level, target: Level): Passes {
    const { scheduler } = this.gas;
    return [
      source === CURRENT && this.dynamic.map((kernel) => scheduler.overOwnCells(kernel, () => ({}))),
      scheduler.overCells(this.bulk, () => ({ source, target })),
      kernelPass({
        name: 'viscosity near walls',
        over: this.walls.solidWhere(({ surface }) => surface.nearWall !== undefined),
        kernel: ({ surface }) => this.nearWall[surface.nearWall!.kind],
        with: ({ list, surface: { nearWall } }) => ({
          list,
          source,
          target,
          given: nearWall!.kind === 'constant' ? nearWall!.viscosity : 0,
        }),
      }),
    ];
  }
}
