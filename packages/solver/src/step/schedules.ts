// The step as data (FDS Technical Reference Guide, "Solution Procedure"). It is cut into schedules only where a result decides what
// comes next: each constraint is followed by a projection, which iterates, and a predictor that proves unstable is taken again.
import { CURRENT, flatten, LEVELS, onlyIf, type Passes, phase, PREDICTED, type Schedule } from '@firemesh/engine';
import { gravityPass } from '../core/gas/gravity.kernel.ts';
import { BETWEEN_STEPS, Stage } from '../core/gas/stage.kernel.ts';
import type { Assembly } from './assembly.ts';
import type { StepLimits } from './limits.ts';
import { StepPhases } from './phases.ts';

/** What the `Integrator` has decided. */
export interface Decisions {
  /** The ratio by which a predictor is cut short. */
  ratio: number;
  isStreaming: boolean;
}

export function stepSchedules(parts: Assembly, limits: StepLimits, decided: Decisions) {
  const { gas, budget, positivity, kernels } = parts;
  const { scheduler } = gas;
  const of = new StepPhases(parts);
  const predictor = new Stage(gas.clock, 'predictor');
  const corrector = new Stage(gas.clock, 'corrector');
  const advance = [of.transport(predictor), of.momentum(predictor), of.match(PREDICTED)];
  const constrain = [of.state(PREDICTED), of.stir(), of.constrain(predictor.levels)];
  const shorten = phase(
    'species',
    scheduler.overCells(kernels.shorten, () => decided),
    parts.seams.rematch(PREDICTED),
  );
  return {
    predict: scheduler.schedule('predictor', [budget.beginStep(), advance, limits.offer(), constrain]),
    predictShorter: scheduler.schedule('shortened predictor', [shorten, constrain]),
    predictAgain: scheduler.schedule('repeated predictor', [advance, constrain]),
    correctSpecies: scheduler.schedule('corrector of species', [
      budget.integrate(),
      of.transport(corrector),
      phase('species', positivity?.measure),
    ]),
    correct: scheduler.schedule('corrector', [
      of.momentum(corrector),
      onlyIf(() => decided.isStreaming, of.thirdOrder()),
      of.state(CURRENT),
      of.react(),
      of.heat(),
      of.disperse(PREDICTED),
      of.wallExchange(PREDICTED),
      of.match(CURRENT),
      of.conduct(PREDICTED),
      of.radiate(),
      of.constrain(corrector.levels),
    ]),
    freeze: LEVELS.map((level) => scheduler.schedule('given velocity', of.freeze(level))),
    finish: scheduler.schedule('end of the step', [of.conclude(), scheduler.synchronise()]),
    /** For a gas that keeps its first state. */
    solidsAlone: scheduler.schedule('solids alone', [
      budget.beginStep(),
      of.disperse(CURRENT),
      of.stir(),
      of.wallExchange(CURRENT),
      of.conduct(CURRENT),
      of.radiate(),
      phase('walls', budget.clear(), parts.walls.constrain(BETWEEN_STEPS), budget.integrate(), limits.offer()),
      of.conclude(),
    ]),
  };
}

/** These make all that is derived agree with the current state: before the first step, and after the geometry has changed. */
export function settlingSchedules(parts: Assembly) {
  const { gas, budget, seams, turbulence, walls, kernels } = parts;
  const { scheduler } = gas;
  const of = new StepPhases(parts);
  const untimed = (name: string, ...passes: Passes[]): Schedule => scheduler.schedule(name, passes, { isTimed: false });
  const radiate = flatten(of.radiate());
  return {
    restoreHead: untimed(
      'restore the head',
      scheduler.overCells(kernels.restoreHead, () => ({})),
    ),
    derive: untimed(
      'derive the state',
      gravityPass(gas, () => gas.clock.end),
      seams.matchFaces(CURRENT, { afresh: true }),
      of.state(CURRENT),
      turbulence.viscosity(CURRENT, CURRENT),
      of.state(CURRENT),
      of.heat(),
      of.stir(),
      of.wallExchange(CURRENT),
    ),
    /** Only before the first step, with a step of no length. */
    start: scheduler.schedule('start', [of.disperse(CURRENT), radiate.length > 0 && [walls.constrain(BETWEEN_STEPS), radiate]]),
    constrain: untimed('constrain the state', of.match(CURRENT), of.constrain(BETWEEN_STEPS)),
    openBudget: untimed('open the budget', budget.open()),
    join: untimed('join', of.conclude(), scheduler.join()),
    /** From a state that has been loaded. It changes nothing that was saved. */
    resume: untimed('resume', of.state(CURRENT), of.stir(), seams.borrowDrag(), scheduler.synchronise()),
  };
}
