// How the work and the data of the pressure solve are shared among threads and ranks.
import { Exchange, type HaloArray, type Reducer } from '@firemesh/engine';
import { type GridMesh, type Piece, SOLITARY, type Team, Workspace } from '@firemesh/grid';
import type { Compiled } from '@firemesh/kernel';

/** One thread's part in a stretch of the solve. Steps are listed once, so that a solve only runs through them. */
export type Step = () => unknown;

export const stepOf =
  <Given>(kernel: Compiled<Given>, given: NoInfer<Given>): Step =>
  () =>
    kernel(given);

export function perform(steps: readonly Step[]): void {
  for (const step of steps) step();
}

/** One round that fills halos and makes reductions, between barriers. All threads of all ranks call this together. */
export function roundOf(workspace: Workspace, halos: readonly HaloArray[], reducers: readonly Reducer[] = []): Step {
  if (reducers.length === 0 && halos.every(({ communication }) => communication.length === 0)) return () => workspace.team.barrier();
  const exchange = new Exchange(workspace, halos, reducers);
  return () => exchange.run();
}

/** The same threads and memory, as if this rank were the only one and had every mesh. It has no pieces. */
export function alone(workspace: Workspace): Workspace {
  const { team, domain } = workspace;
  if (team.ranks === 1) return workspace;
  const meshes = domain.meshes.map((mesh) => ({ ...mesh, rank: 0 }));
  const solitary: Team = { ...SOLITARY, thread: team.thread, threads: team.threads };
  solitary.barrier = () => team.barrier();
  solitary.lead = (work) => team.lead(work);
  const changes = { team: solitary, domain: { ...domain, meshes }, meshes, pieces: [] };
  return Object.assign(Object.create(Workspace.prototype), workspace, changes);
}

/** The same, with one mesh in the place of all: for their merged network. */
export function asOneMesh(workspace: Workspace): Workspace {
  const meshes = [{ ...workspace.domain.meshes[0], rank: 0 }];
  const changes = { domain: { ...workspace.domain, meshes }, meshes, pieces: [] };
  return Object.assign(Object.create(Workspace.prototype), alone(workspace), changes);
}

/** How a mesh may be cut: into `count` layers of equal `cost`, between multiples of `grain`. */
export interface Layers {
  readonly count: number;
  readonly cost: number;
  readonly grain: number;
}

/** A thread's run of the layers of the workspace's meshes. */
export function cutLayers({ meshes, team }: Workspace, layersOf: (mesh: GridMesh) => Layers, thread = team.thread): Piece[] {
  const total = meshes.map(layersOf).reduce((sum, { count, cost }) => sum + count * cost, 0);
  let before = 0;
  return meshes.flatMap((mesh) => {
    const { count, cost, grain } = layersOf(mesh);
    const [first, end] = [thread, thread + 1].map((cut) => {
      const position = ((total * cut) / team.threads - before) / cost;
      return position >= count ? count : Math.min(Math.max(grain * Math.round(position / grain), 0), count);
    });
    before += count * cost;
    return first < end ? [{ mesh, first, end }] : [];
  });
}
