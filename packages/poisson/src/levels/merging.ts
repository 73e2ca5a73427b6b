// The lists that carry a level from its meshes to their merged network, and back.
import type { Workspace } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import { findPartners } from './communication.ts';
import type { Merged } from './merge.ts';
import type { CoarseNetwork } from './network.ts';
import type { StoredMesh } from './storage.ts';

/** Elements are indices into the f32 view of all memory. */
export interface CopyList {
  readonly count: number;
  readonly targets: Address;
  readonly sources: Address;
}

export interface MergingPlan {
  /** By rank: its part of the parcel, which holds the right-hand sides of its meshes and what their crossings have sent. */
  readonly parts: readonly { readonly address: Address; readonly bytes: number }[];
  /** From the meshes that this rank holds to the parcel, and from the whole parcel to the merged right-hand side. */
  readonly packing: CopyList;
  readonly unpacking: CopyList;
  /** For each crossing: its merged node, what its other end has sent, and what it has sent itself. */
  readonly flows: CopyList & { readonly sent: Address };
  /** From the merged values to those of the meshes that this rank holds, and to their halos. */
  readonly returning: CopyList;
}

/** `networks` are those of all meshes, and `holders` the workspace that has them all. `meshes` are those that this rank stores. */
export function planMerging(
  { arena, domain, team }: Workspace,
  holders: Workspace,
  networks: readonly CoarseNetwork[],
  meshes: readonly StoredMesh[],
  { nodes }: Merged,
  merged: StoredMesh,
): MergingPlan {
  const gasNodes = nodes.map((list) => [...list.keys()].filter((node) => list[node] >= 0));
  const lengths = new Array<number>(team.ranks).fill(0);
  const offsets = networks.map(({ mesh, crossings }) => {
    const { rank } = domain.meshes[mesh];
    const offset = lengths[rank];
    lengths[rank] += gasNodes[mesh].length + crossings.length;
    return offset;
  });
  const parts = lengths.map((length) => ({ address: arena.allocate('f32', length), bytes: 4 * length }));
  const rhsOf = (mesh: number): number => parts[domain.meshes[mesh].rank].address / 4 + offsets[mesh];
  const sentOf = (mesh: number): number => rhsOf(mesh) + gasNodes[mesh].length;

  const partners = findPartners(holders, networks).values();
  const [packing, unpacking, flows, returning] = [0, 1, 2, 3].map((): number[][] => []);
  for (const { mesh, crossings } of networks) {
    const stored = meshes[mesh];
    gasNodes[mesh].forEach((node, position) => {
      unpacking.push([merged.rhs / 4 + nodes[mesh][node], rhsOf(mesh) + position]);
      if (!stored) return;
      packing.push([rhsOf(mesh) + position, stored.rhs / 4 + node]);
      returning.push([stored.values / 4 + node, merged.values / 4 + nodes[mesh][node]]);
    });
    crossings.forEach(({ node, otherMesh, otherNode }, position) => {
      flows.push([merged.rhs / 4 + nodes[mesh][node], sentOf(otherMesh) + partners.next().value!, sentOf(mesh) + position]);
      if (!stored) return;
      packing.push([sentOf(mesh) + position, stored.sent / 4 + position]);
      returning.push([stored.values / 4 + stored.firstSlot + position, merged.values / 4 + nodes[otherMesh][otherNode]]);
    });
  }
  const column = (rows: readonly number[][], index: number): Address =>
    arena.store(
      'i32',
      rows.map((row) => row[index]),
    );
  const store = (rows: readonly number[][]): CopyList => ({ count: rows.length, targets: column(rows, 0), sources: column(rows, 1) });
  return {
    parts,
    packing: store(packing),
    unpacking: store(unpacking),
    flows: { ...store(flows), sent: column(flows, 2) },
    returning: store(returning),
  };
}
