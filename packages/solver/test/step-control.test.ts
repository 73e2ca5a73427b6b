import { expect, test } from 'vitest';
import { StepControl } from '../src/step/step-control.ts';

const MODEL = { timing: { firstStep: 0.1, restrictStep: true }, flow: { courant: [0.8, 1], vonNeumann: [0.8, 1] } };

/** The steps through a flow whose Courant number of one second is a function of the time. */
function follow(rateAt, end, { forecasts = true } = {}) {
  const control = new StepControl(MODEL);
  const steps = [];
  let retries = 0;
  for (let time = 0; time < end; time += steps.at(-1)) {
    let step = control.propose(Infinity);
    const limits = () => ({ crossingRate: rateAt(time + step), diffusionRate: 0 });
    for (let stable; (stable = control.judge(step, limits())) !== step; step = stable) retries++;
    if (forecasts) control.forecast(step, limits());
    steps.push(step);
  }
  return { steps, retries };
}

test('a flow that gathers speed has few steps taken twice, and no more steps for it', () => {
  const rateAt = (time) => 5 + 20 * time;
  const blind = follow(rateAt, 2, { forecasts: false });
  const { steps, retries } = follow(rateAt, 2);
  expect(blind.retries).toBeGreaterThan(10);
  expect(retries).toBe(0);
  expect(steps.length).toBeLessThanOrEqual(blind.steps.length + 1);
});

test('a steady flow keeps a step that is just stable, and so does one whose rise has ended', () => {
  expect(new Set(follow(() => 9.9, 2).steps)).toEqual(new Set([0.1]));
  const { steps } = follow((time) => Math.min(8 + 5 * time, 9.5), 2);
  expect(steps.filter((step) => step !== 0.1).length).toBe(1);
});
