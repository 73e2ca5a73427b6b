// Which code each rank runs its kernels as. Both kinds give the same bits, so ranks need not agree.
import type { Backend } from '@firemesh/kernel';

export type RunBackend = Exclude<Backend, 'scalar'>;

export const BACKENDS: readonly RunBackend[] = ['native', 'wasm'];

/** `obstacleOf` tells why a rank's machine cannot run native code, if it cannot. Such a rank runs WebAssembly, and a note says so. */
export function chooseBackends(
  ranks: number,
  obstacleOf: (rank: number) => string | undefined,
  wish: RunBackend = 'native',
): { backends: RunBackend[]; notes: string[] } {
  if (wish === 'wasm') return { backends: Array(ranks).fill('wasm'), notes: [] };
  const obstacles = Array.from({ length: ranks }, (_, rank) => obstacleOf(rank));
  const notes = [...new Set(obstacles)].flatMap((obstacle) => {
    if (obstacle === undefined) return [];
    const hindered = [...obstacles.keys()].filter((rank) => obstacles[rank] === obstacle);
    const where = hindered.length === ranks ? '' : ` on rank${hindered.length > 1 ? 's' : ''} ${hindered.join(', ')}`;
    return [`the solver runs as WebAssembly${where}, which gives the same results more slowly: ${obstacle}`];
  });
  return { backends: obstacles.map((obstacle) => (obstacle === undefined ? 'native' : 'wasm')), notes };
}
