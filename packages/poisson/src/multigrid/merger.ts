import { type HaloArray, type Reducer, SharedArrays } from '@firemesh/engine';
import type { Workspace } from '@firemesh/grid';
import { NO_ADDRESS } from '@firemesh/kernel';
import type { CopyList, MergingPlan } from '../levels/merging.ts';
import { roundOf, type Step, stepOf } from '../sharing.ts';
import { mergerKernels } from './merger.kernel.ts';

/** Carries a level between its meshes and their merged network. It is the leader's work. */
export class Merger {
  private readonly workspace: Workspace;
  private readonly plan: MergingPlan;
  private readonly kernels: ReturnType<typeof mergerKernels>;

  /** The ranks of the workspace are those that divide the meshes between them. */
  constructor(workspace: Workspace, plan: MergingPlan) {
    this.workspace = workspace;
    this.plan = plan;
    this.kernels = mergerKernels(workspace.compiler);
  }

  /** Gives every rank the merged right-hand side, between barriers. Its one round also carries the halos and the passengers. */
  gather(halos: readonly HaloArray[], passengers: readonly Reducer[], hasFlows: boolean): Step[] {
    const { workspace, plan } = this;
    const { team, domain } = workspace;
    const barrier = (): void => team.barrier();
    const firstMeshes = new Map(domain.meshes.toReversed().map(({ rank, index }) => [rank, index]));
    const parcel = new SharedArrays(workspace, 'pressure.parcel', (mesh) => {
      const { rank } = domain.meshes[mesh];
      return firstMeshes.get(rank) === mesh ? plan.parts[rank] : { address: NO_ADDRESS, bytes: 0 };
    });
    const receiving = hasFlows && team.thread === 0 ? [stepOf(this.kernels.receive, { memory: NO_ADDRESS, list: plan.flows })] : [];
    const round = roundOf(workspace, halos, team.ranks > 1 ? [parcel, ...passengers] : []);
    return [barrier, ...this.copy(plan.packing), round, ...this.copy(plan.unpacking), ...receiving, barrier];
  }

  /** After a barrier: gives the meshes their values and halos. */
  scatter(): Step[] {
    return this.copy(this.plan.returning);
  }

  private copy(list: CopyList): Step[] {
    return this.workspace.team.thread === 0 ? [stepOf(this.kernels.copy, { memory: NO_ADDRESS, list })] : [];
  }
}
