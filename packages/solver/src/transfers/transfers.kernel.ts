import { sum } from '@firemesh/kernel';
import { shifted } from '../fields.kernel.ts';
import { forFaces } from '../flow/momentum.kernel.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { forCells } from '../loops.kernel.ts';
import { Stage } from '../stage.kernel.ts';
import { forSides, LIST_PARAMETERS, type WallColumns } from '../walls/wall-list.kernel.ts';
import { accountsOf } from './fields.ts';

/** Adding and subtracting this wipes out traces before they become subnormal numbers, which are slow. */
const TRACE = 1e-20;
/** The share of its momentum that the gas may lose to particles in a stage before their hold becomes implicit. */
const MOST_EXPLICIT = 0.5;

/**
 * What was given in a step is taken up in the next, whose length may differ. This settles the difference over some steps, and clears the
 * fields for new gifts. Takes (the last step and its settling time, this step and its settling time).
 */
export const openingKernel = (gas: Gas): PieceKernel =>
  gas.kernel('open transfers', ['real', 'real', 'real', 'real'], (slab, lastStep, lastSettling, step, settling) => {
    const fields = gas.transfers!;
    forCells(slab, (site) => {
      for (const [, account] of accountsOf(fields)) {
        const [rate, before] = [account.rate.get(site), account.owed.get(site)];
        const owed = before + (rate - before * (1 / lastSettling)) * lastStep - rate * step + TRACE - TRACE;
        account.owed.set(site, owed);
        account.rate.set(site, owed * (1 / settling));
      }
      const { force, grip, absorption, scattering, emission, liquid, reach } = fields;
      for (const field of [...force, grip, absorption, scattering, emission, liquid, reach]) field.set(site, 0);
    });
  });

/** Lets the water on walls cut their burning, and then clears their sums. Takes (list, E_COEFFICIENT times the step). */
export const dryingKernel = (gas: Gas, columns: WallColumns): PieceKernel =>
  gas.kernel('dry walls', [...LIST_PARAMETERS, 'real'], (slab, base, pitch, starts, suppression) =>
    forSides(slab, { base, pitch }, starts, columns.cell, (item) => {
      const { kinds, cover, dousing, condensation } = columns.wetting!;
      const isWater = (kind: number): boolean => {
        const { droplet } = gas.model.particles!.kinds[kind];
        return droplet !== undefined && !gas.model.combustion?.fuelHeats[droplet.liquid.species];
      };
      dousing.add(item, suppression * sum(kinds.map((own, kind) => (own && isWater(kind) ? own.mass.get(item) : 0))));
      for (const field of [cover, condensation, ...kinds.flatMap((own) => (own ? [own.mass, own.cooling] : []))]) field.set(item, 0);
    }),
  );

/** Adds the force of the particles to a stage. Takes (stage, step). */
export const pushingKernel = (gas: Gas): PieceKernel =>
  gas.kernel('particle force', ['integer', 'real'], (slab, number, step) => {
    const { from, to, span } = new Stage(gas, number, step);
    const { force, grip } = gas.transfers!;
    forFaces(slab, (site, axis) => {
      const both = (field: typeof grip): number => field.get(site) + field.get(shifted(site, axis));
      const [perMass, proposed] = [span / both(gas.density), to.velocity[axis].get(site)];
      const stiffness = Math.max(both(grip) * perMass - MOST_EXPLICIT, 0);
      const velocity = (proposed + both(force[axis]) * perMass + stiffness * from.velocity[axis].get(site)) / (1 + stiffness);
      to.velocity[axis].set(site, gas.flags.flows(site, axis) ? velocity : proposed);
    });
  });
