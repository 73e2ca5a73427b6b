import type { Field } from '../fields.kernel.ts';
import type { Gas, Level, PieceKernel } from '../gas.ts';
import { forElementsAndSlots } from '../species/thermodynamics.kernel.ts';

/** The predictor is linear in the step, so a shorter one is found by interpolation, ghosts and all. Takes the ratio of the steps. */
export const shorteningKernel = (gas: Gas): PieceKernel =>
  gas.kernel(
    'shorten',
    ['real'],
    (slab, ratio) => {
      const predicted = (level: Level): Field[] => [
        ...level.partialDensities,
        ...slab.shape.axes.map((axis) => level.velocity[axis]),
        ...(gas.pressurised ? [level.overpressure] : []),
      ];
      const [before, after] = [predicted(gas.level(0)), predicted(gas.level(1))];
      forElementsAndSlots(slab, 2, (site) =>
        after.forEach((field, number) => {
          field.set(site, before[number].get(site) + ratio * (field.get(site) - before[number].get(site)));
        }),
      );
    },
    'double',
  );

/** Gives the predictor the corrector's head. */
export const forgettingKernel = (gas: Gas): PieceKernel =>
  gas.kernel('forget', [], (slab) => {
    forElementsAndSlots(slab, 2, (site) => gas.level(0).head.set(site, gas.level(1).head.get(site)));
  });
