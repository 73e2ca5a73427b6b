import { defineModel, type Model } from '../../core/model.ts';
import { forceKernel, isForced } from './forces.kernel.ts';

/** The driving force and the Coriolis force of &WIND, and gravity that varies. */
export const BODY_FORCES = defineModel({
  fields: ({ model }) => (isForced(model) || model.atmosphere.varyingGravity ? {} : undefined),
  create(_, { gas, weather }): Model {
    const kernel = forceKernel(gas);
    return { force: (stage) => gas.scheduler.overOwnCells(kernel, () => ({ stage, driving: weather.force(stage.time) })) };
  },
});
