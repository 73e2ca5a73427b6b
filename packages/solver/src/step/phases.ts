// The phases of a step, each as a list of passes. `schedules.ts` puts them in order.
import { flatten, isDue, type Level, onlyIf, type Passes, phase, type Scheduler } from '@firemesh/engine';
import type { Gas } from '../core/gas/gas.ts';
import { gravityPass } from '../core/gas/gravity.kernel.ts';
import { radiativeFractionAt } from '../core/gas/sources.kernel.ts';
import type { LevelPair, Stage } from '../core/gas/stage.kernel.ts';
import { START_FIELDS } from '../core/initial/start-fields.ts';
import type { Model } from '../core/model.ts';
import { scalarTransport } from '../core/scalars/transport.ts';
import type { Assembly } from './assembly.ts';

export class StepPhases {
  private readonly parts: Assembly;
  private readonly gas: Gas;
  private readonly scheduler: Scheduler;
  private readonly carryScalars: (stage: Stage) => Passes;

  constructor(parts: Assembly) {
    this.parts = parts;
    this.gas = parts.gas;
    this.scheduler = parts.gas.scheduler;
    this.carryScalars = scalarTransport(parts.gas, parts.walls, parts.seams);
  }

  /** Carries the species and the passive scalars through a stage, and finds the viscosity that they will have. */
  transport(stage: Stage): Passes {
    const { kernels, walls, crossings, seams, background, turbulence } = this.parts;
    return [
      phase(
        'species',
        gravityPass(this.gas, () => stage.time),
        this.scheduler.overCells(kernels.transport, () => ({ stage })),
        walls.transport(stage),
        this.ofModels((model) => model.transport?.(stage)),
        crossings.enter(stage),
        seams.transport(stage),
        this.carryScalars(stage),
        this.ofModels((model) => model.carry?.(stage)),
        background.advance(stage),
      ),
      phase('viscosity', turbulence.viscosity(stage.from, stage.to)),
    ];
  }

  /** Carries the velocity through a stage, with the last step's pressure. */
  momentum(stage: Stage): Passes {
    const { kernels, walls, seams } = this.parts;
    if (this.gas.model.flow.frozen) return [];
    return phase(
      'momentum',
      this.scheduler.overCells(kernels.momentum, () => ({ stage })),
      this.ofModels((model) => model.force?.(stage)),
      walls.force(stage),
      seams.force(stage),
      this.ofModels((model) => model.drag?.(stage)),
    );
  }

  /** Adds the third-order term of advection to the corrector's velocity. */
  thirdOrder(): Passes {
    const { scheduler, gas } = this;
    const { thirdOrder, addThirdOrder } = this.parts.kernels;
    if (gas.model.flow.frozen) return [];
    return phase(
      'momentum',
      scheduler.overCells(thirdOrder, () => ({ step: gas.clock.step })),
      scheduler.overCells(addThirdOrder, () => ({})),
    );
  }

  /** The density and temperature of the state at a level. */
  state(level: Level): Passes {
    return phase(
      'species',
      this.scheduler.overCells(this.parts.kernels.state, () => ({ level })),
    );
  }

  react(): Passes {
    return phase(
      'combustion',
      this.ofModels((model) => model.react?.()),
    );
  }

  heat(): Passes {
    return phase(
      'combustion',
      this.ofModels((model) => model.heat?.()),
    );
  }

  /** Brings what the gas carries through the step, and finds what that gives the gas in the next. */
  disperse(moving: Level): Passes {
    const { clock, model } = this.gas;
    const passes = flatten([this.ofModels((each) => each.move?.(moving)), this.ofModels((each) => each.transfer?.(moving))]);
    // A particle falls with the gravity of the middle of the step.
    const gravity = gravityPass(this.gas, () => clock.end - 0.5 * clock.step * model.timing.shrinkFactor);
    return phase(
      'particles',
      onlyIf(() => passes.some(isDue), gravity),
      passes,
    );
  }

  /** Brings the eddies and the noise of inflows to the end of the step. */
  stir(): Passes {
    return phase('walls', this.parts.walls.inflows.stir());
  }

  /** Renews the walls' drag and heat transfer coefficients. */
  wallExchange(moving: Level): Passes {
    return phase('walls', this.parts.walls.exchange(moving));
  }

  conduct(moving: Level): Passes {
    return phase(
      'conduction',
      this.ofModels((model) => model.conduct?.(moving)),
    );
  }

  radiate(): Passes {
    return phase(
      'radiation',
      this.ofModels((model) => model.radiate?.()),
    );
  }

  conclude(): Passes {
    return this.ofModels((model) => model.conclude?.());
  }

  /** Once the velocity at a level is complete on the seams. The faces travel while the divergence is found. */
  match(level: Level): Passes {
    return phase('walls', this.parts.seams.matchFaces(level));
  }

  /** Finds the divergence that a state asks for, and the velocity on walls. */
  constrain(levels: LevelPair): Passes {
    const { gas, kernels, budget, seams, walls, background } = this.parts;
    return [
      phase(
        'divergence',
        budget.clear(),
        this.scheduler.overCells(kernels.divergence, () => ({ levels, radiativeFraction: radiativeFractionAt(gas, gas.clock.end) })),
        seams.constrain(levels),
      ),
      phase(
        'walls',
        this.ofModels((model) => model.expand?.(levels)),
        walls.constrain(levels),
        this.ofModels((model) => model.ventilate?.(levels)),
        background.constrain(levels.state),
      ),
    ];
  }

  /** In the place of a projection, for a velocity that is given. */
  freeze(level: Level): Passes {
    const { gas, kernels, seams, projection } = this.parts;
    const { startField } = gas.model.flow;
    return phase(
      'pressure',
      this.scheduler.overCells(kernels.frozen, () => ({
        level,
        factor: (startField && START_FIELDS[startField].pulse?.(gas.clock.end)) ?? 1,
      })),
      // Each mesh has its own file, which need not give the faces of its lower side, nor agree with its neighbour's.
      seams.matchFaces(level, { afresh: true }),
      projection.survey(level),
    );
  }

  private ofModels(passesOf: (model: Model) => Passes): Passes {
    return this.parts.models.map(passesOf);
  }
}
