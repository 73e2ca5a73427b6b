import type { Surface } from '@firemesh/case';
import { kernelPass, type Passes } from '@firemesh/engine';
import type { Gas } from '../gas/gas.ts';
import type { Stage } from '../gas/stage.kernel.ts';
import type { Seams } from '../seams/seams.ts';
import type { Walls } from '../walls/walls.ts';
import { crossSeam, mixIn, scalarKernel, supplyKernel } from './transport.kernel.ts';

/** A vent of given flow, or a flux that includes the background species. What burners and solids give off takes its cell's values. */
const isSupply = ({ flow }: Surface): boolean => (flow.kind === 'speciesFlux' ? flow.fluxes[0].value > 0 : flow.kind !== 'closed');

/** The passes that carry all passive scalars through a stage, once the species are through it. Ducts add their own part. */
export function scalarTransport(gas: Gas, walls: Walls, seams: Seams): (stage: Stage) => Passes {
  const supplies = walls.solidWhere(({ surface, group }) => isSupply(surface) && group.node === undefined);
  const byScalar = gas.scalars.map((scalar) => {
    const { name, outside } = scalar;
    const bulk = scalarKernel(gas, scalar);
    const supply = supplyKernel(gas, walls.columns, scalar);
    const throughOpenings = walls.openings.admitting(`${name} through openings`, (intake) => mixIn(gas, scalar, intake, outside));
    const acrossSeams = seams.crossing(`${name} across seams`, (stage, face, perVolume) => crossSeam(gas, scalar, stage, face, perVolume));
    return (stage: Stage): Passes => [
      gas.scheduler.overCells(bulk, () => ({ stage })),
      kernelPass({ over: supplies, kernel: supply, with: ({ list }) => ({ list, stage }) }),
      throughOpenings(stage),
      acrossSeams(stage),
    ];
  });
  return (stage) => byScalar.map((passesOf) => passesOf(stage));
}
