import { deserialize, serialize } from 'node:v8';
import { allGather, type Workspace } from '@firemesh/grid';

/** Merges the plain data of every thread of every rank, for set-up. All of them call it together, and each gets the result. */
export function mergeOverThreads<T>(workspace: Workspace, own: T, merge: (parts: readonly T[]) => T): T {
  const { arena, team } = workspace;
  if (team.threads === 1) return workspace.prepare(() => merge(allGather(team, own)));
  const bytes = serialize(own);
  const { result, release } = workspace.scoped(() => {
    const table = workspace.prepare(() => arena.allocate('i32', team.threads));
    const lengths = arena.view('i32', table, team.threads);
    lengths[team.thread] = bytes.length;
    const addresses = workspace.prepare(() => [...lengths].map((length) => arena.allocate('u8', length)));
    const bytesOf = (thread: number): Uint8Array => arena.view('u8', addresses[thread], lengths[thread]);
    bytesOf(team.thread).set(bytes);
    return workspace.prepare(() => merge(allGather(team, merge(addresses.map((_, thread) => deserialize(bytesOf(thread).slice()) as T)))));
  });
  release();
  return result;
}
