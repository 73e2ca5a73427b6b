// What the meshes of one level tell each other.
import { type CommunicationPlan, planCommunication } from '@firemesh/engine';
import { ask, Requests, type Workspace } from '@firemesh/grid';
import type { Crossing, Network } from './network.ts';
import type { StoredMesh } from './storage.ts';

type ArrayName = 'values' | 'sent' | 'received';

interface Route {
  readonly from: ArrayName;
  readonly to: ArrayName;
  /** The elements that a crossing writes in its own mesh, and reads in the other. They are asked for in the order of the crossings. */
  target(network: Network, position: number): number;
  source(crossing: Crossing): number;
}

function planRoute(workspace: Workspace, networks: readonly Network[], meshes: readonly StoredMesh[], route: Route): CommunicationPlan {
  // Copies inside the rank all count from one mesh's arrays, which makes them a single call however many meshes there are.
  const anchor = networks[0].mesh;
  const offsetOf = (mesh: number, array: ArrayName): number => (meshes[mesh][array] - meshes[anchor][array]) / 4;
  const requests = new Requests();
  for (const network of networks) {
    network.crossings.forEach((crossing, position) => {
      const { otherMesh } = crossing;
      const target = route.target(network, position);
      const source = route.source(crossing);
      if (!meshes[otherMesh]) return requests.copy(network.mesh, target, otherMesh, source);
      requests.copy(anchor, offsetOf(network.mesh, route.to) + target, anchor, offsetOf(otherMesh, route.from) + source);
    });
  }
  return planCommunication(workspace, requests.list);
}

/** Fills the halos with the values at the far ends of the crossings. */
export const planHalos = (workspace: Workspace, networks: readonly Network[], meshes: readonly StoredMesh[]): CommunicationPlan =>
  planRoute(workspace, networks, meshes, {
    from: 'values',
    to: 'values',
    target: ({ lattice }, position) => 2 * lattice.half + position,
    source: ({ otherNode }) => otherNode,
  });

/** For each crossing of a coarse level, in order: the position of its other end's record among those of the other mesh. */
export function findPartners(workspace: Workspace, networks: readonly Network[]): number[] {
  const positions = new Map<string, number>();
  for (const { mesh, crossings } of networks) {
    crossings.forEach(({ node, side, otherMesh, otherNode }, position) =>
      positions.set(`${mesh} ${node} ${side} ${otherMesh} ${otherNode}`, position),
    );
  }
  const otherEnds = networks.flatMap(({ mesh, crossings }) =>
    crossings.map(({ node, side, otherMesh, otherNode }) => ({ otherMesh, key: `${otherMesh} ${otherNode} ${side ^ 1} ${mesh} ${node}` })),
  );
  const partners = ask(
    workspace.team,
    otherEnds,
    ({ otherMesh }) => workspace.domain.meshes[otherMesh].rank,
    ({ key }) => positions.get(key),
  );
  if (partners.includes(undefined)) throw new Error('A face between two meshes is open on one side only');
  return partners as number[];
}

/** Lets each crossing receive what its other end has sent. */
export function planFlows(workspace: Workspace, networks: readonly Network[], meshes: readonly StoredMesh[]): CommunicationPlan {
  const inTurn = findPartners(workspace, networks).values();
  return planRoute(workspace, networks, meshes, {
    from: 'sent',
    to: 'received',
    target: (_, position) => position,
    source: () => inTurn.next().value!,
  });
}
