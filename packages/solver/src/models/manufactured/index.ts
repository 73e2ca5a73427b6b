import type { Piece } from '@firemesh/grid';
import { defineModel, type Model } from '../../core/model.ts';
import {
  divergenceSourceKernel,
  type Moment,
  momentAt,
  momentumSourceKernel,
  phaseTable,
  speciesSourceKernel,
} from './manufactured.kernel.ts';

/** The sources that make the flow of PERIODIC_TEST=7 an exact solution. */
export const MANUFACTURED_SOURCES = defineModel({
  fields: ({ model }) => (model.flow.startField === 'manufactured' ? {} : undefined),
  create(_, { gas }): Model {
    const { workspace, scheduler, clock } = gas;
    const tables = workspace.prepare(
      () => new Map(workspace.meshes.map((mesh) => [mesh.index, workspace.arena.store('f64', phaseTable(mesh))])),
    );
    const momentOf = ({ mesh }: Piece, time: number): Moment => momentAt(tables.get(mesh.index)!, time);
    const species = speciesSourceKernel(gas);
    const momentum = momentumSourceKernel(gas);
    const divergence = divergenceSourceKernel(gas);
    return {
      transport: (stage) => scheduler.overOwnCells(species, (piece) => ({ stage, moment: momentOf(piece, stage.time) })),
      force: (stage) => scheduler.overOwnCells(momentum, (piece) => ({ stage, moment: momentOf(piece, stage.time) })),
      expand: () => scheduler.overOwnCells(divergence, (piece) => momentOf(piece, clock.end)),
    };
  },
});
