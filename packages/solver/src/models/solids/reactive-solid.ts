import type { Conduction, Table } from '@firemesh/case';
import { allocateLaneScratch } from '@firemesh/engine';
import type { Address } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { type Curve, storeCurves } from './curves.kernel.ts';
import { pyrolysisScratchLength } from './pyrolysis.kernel.ts';
import { ReactiveRows } from './rows.ts';
import { volumesOfNodes } from './nodes.ts';

/** What the kernels of one reactive surface need. */
export interface ReactiveSolid {
  readonly rows: ReactiveRows;
  /** This thread's, for the lanes of its kernels. */
  readonly scratch: Address;
  /** The address of three f64 values for each node: its share of its layer, and of its gases that the front gets, and would of two. */
  readonly shares: Address;
  curveOf(table: Table): Curve;
}

function sharesOfNodes(rows: ReactiveRows): number[] {
  const { layers, reactive, backing } = rows.solid;
  // With no wall behind to give off the rest, all leaves by the front. An insulated solid may stand for half of one.
  const aloneLayers = (backing === 'insulated' ? reactive!.frontLayers : undefined) ?? Infinity;
  const volumes = volumesOfNodes(rows.solid);
  return rows.layers.flatMap(({ first, end }, layer) => {
    const own = volumes.slice(first, end);
    const total = own.reduce((sum, volume) => sum + volume);
    let reached = layer;
    return own.flatMap((volume) => {
      const start = reached;
      const share = volume / total;
      reached += share;
      const before = (divide: number): number => Math.min(Math.max((divide - start) / share, 0), 1);
      return [share, before(aloneLayers), before(reactive!.frontLayers ?? layers.length / 2)];
    });
  });
}

/** All threads call it together. */
export function prepareReactive({ workspace, mixture, model }: Gas, solid: Conduction): ReactiveSolid {
  const rows = new ReactiveRows(solid, mixture.count, model.bounds.solidTemperature);
  const tables = rows.materials.flatMap(({ conductivity, specificHeat, reactions }) => [
    conductivity,
    specificHeat,
    ...reactions.map(({ heat }) => heat),
  ]);
  return {
    rows,
    scratch: allocateLaneScratch(workspace, pyrolysisScratchLength(rows)),
    shares: workspace.prepare(() => workspace.arena.store('f64', sharesOfNodes(rows))),
    curveOf: storeCurves(workspace, tables),
  };
}
