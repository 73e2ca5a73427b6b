// How each quantity of walls is found for a run of walls that share a surface.
import type { QuantityOptions, Surface } from '@firemesh/case';
import { MODEL_QUANTITIES, type SampledWall, type Simulation, type WallFiller, type WallRequest } from '@firemesh/solver';
import { regime } from '../quantities/wall-flow.kernel.ts';
import { FACE_READERS, type FaceQuantityName, type WallQuantity } from '../quantities/walls.kernel.ts';
import { sharedByInputs } from './sharing.ts';
import { type WallKernel, wallKernel } from './wall-kernels.kernel.ts';

const runningKernel =
  (simulation: Simulation, kernelOf: (surface: number) => WallKernel): WallFiller =>
  (run) => {
    const { gas, walls, model, time } = simulation;
    const { mesh, list, group } = run;
    const { kind, thermal, roughness } = model.surfaces[group.surface];
    const { emissivity, extraRadiation } = walls.valuesOf(group, time);
    kernelOf(group.surface)({
      list,
      cells: gas.block(mesh.index),
      strides: mesh.shape.strides,
      entries: run,
      surface: { emissivity, extraRadiation, solid: Number(kind === 'solid'), conducts: Number(thermal.kind === 'conduction'), roughness },
    });
  };

const regimeKernel = sharedByInputs((simulation, surface: Pick<Surface, 'kind' | 'convection'>) =>
  wallKernel(simulation, 'regime', (wall) => regime(wall, surface)),
);

function regimeFiller(simulation: Simulation): WallFiller {
  const kernels = simulation.model.surfaces.map(({ kind, convection }) => regimeKernel(simulation, { kind, convection }));
  return runningKernel(simulation, (surface) => kernels[surface]);
}

/** How a quantity is planned, if it is one of walls. */
export function wallPlanOf(name: string): ((request: WallRequest, simulation: Simulation) => WallFiller) | undefined {
  if (name === 'CONVECTIVE HEAT TRANSFER REGIME') return (_, simulation) => regimeFiller(simulation);
  return name in FACE_READERS ? ({ byFace }) => byFace(FACE_READERS[name as FaceQuantityName]) : MODEL_QUANTITIES.walls.get(name);
}

const sharedFiller = sharedByInputs((simulation, name: string, options: QuantityOptions): WallFiller => {
  function byFace(read: (wall: SampledWall) => number): WallFiller {
    const kernel = wallKernel(simulation, name, (wall) => read({ ...options, ...wall }));
    return runningKernel(simulation, () => kernel);
  }
  const fillerOf = (other: string): WallFiller => sharedFiller(simulation, other, options);
  return wallPlanOf(name)!({ gas: simulation.gas, options, byFace, fillerOf }, simulation);
});

/** For a leader to run. */
export const wallPass = (simulation: Simulation, { name, options }: WallQuantity): WallFiller => sharedFiller(simulation, name, options);
