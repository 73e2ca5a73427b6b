import { EQUILIBRIUM_STEP, HIGHEST_TABLE_TEMPERATURE } from '@firemesh/case';
import { allocateLaneScratch } from '@firemesh/engine';
import { defineModel, type Model } from '../../core/model.ts';
import { burningKernel } from './burning.kernel.ts';
import { type CombustionFields, combustionFields } from './fields.ts';
import { scratchLength } from './kinetics.kernel.ts';
import { pilotPass } from './pilots.ts';
import { COMBUSTION_QUANTITIES } from './quantities.kernel.ts';
import { combustionSources, radiativeFractions } from './sources.kernel.ts';

/** The reactions of the gas. */
export const COMBUSTION = defineModel({
  fields: combustionFields,
  sources: combustionSources,
  create(fields: CombustionFields, { gas, switches }): Model {
    const { workspace, mixture, clock } = gas;
    const { combustion } = fields;
    const rows = HIGHEST_TABLE_TEMPERATURE / EQUILIBRIUM_STEP + 1;
    const equilibria = workspace.prepare(() =>
      combustion.reactions.map(({ kinetics }) => workspace.arena.store('f64', kinetics?.equilibrium?.slice(0, rows) ?? [])),
    );
    const laneScratch = allocateLaneScratch(workspace, fields.substeps ? scratchLength(mixture.count) : 0);
    const burn = gas.scheduler.overCells(burningKernel(gas, fields, equilibria), () => ({
      laneScratch,
      step: clock.step,
      longestNext: clock.longestNext,
      radiativeFractions: radiativeFractions(combustion, gas, clock.end),
    }));
    return { react: () => [pilotPass(gas, fields, switches), burn] };
  },
  quantities: COMBUSTION_QUANTITIES,
});
