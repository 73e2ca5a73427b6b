// What a process may use of its machine. Only Linux tells of affinity and control groups; elsewhere, all of it is taken to be free.
import { readFileSync, statSync } from 'node:fs';
import { availableParallelism, cpus, hostname, totalmem } from 'node:os';
import { dirname, join, relative } from 'node:path';

export interface Resources {
  readonly host: string;
  /** The same for all processes under one kernel, whatever their containers call the host. */
  readonly kernel: string;
  /** The numbers of the cores that the process may run on, and how many the machine has. */
  readonly allowed: readonly number[];
  readonly installed: number;
  /** Cores' worth of time that a control group shares among its processes. */
  readonly quota?: { readonly group: string; readonly cores: number };
  /** Bytes. */
  readonly memory: number;
  /** Why it cannot run native kernels, if a rank other than 0 has found that it cannot. */
  readonly nativeObstacle?: string;
}

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

/** The folders of this process's control group and of those above it, in both versions of the interface: each may set a limit. */
function controlGroups(root: string, controller: string): string[] {
  const memberships = read(join(root, 'proc/self/cgroup'))
    .split('\n')
    .map((line) => /^\d+:([^:]*):(.*)$/.exec(line) ?? []);
  return read(join(root, 'proc/self/mountinfo'))
    .split('\n')
    .flatMap((line) => {
      const [, top, mountPoint, type, options] = /^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/.exec(line) ?? [];
      const isUnified = type === 'cgroup2';
      if (!isUnified && !options?.split(',').includes(controller)) return [];
      const path = memberships.find(([, names]) => (isUnified ? names === '' : names?.split(',').includes(controller)))?.[2];
      if (path === undefined) return [];
      const folders = [join(root, mountPoint)];
      for (let below = relative(top, path); !/^(\.?$|\.\.)/.test(below); below = dirname(below)) folders.push(join(folders[0], below));
      return folders;
    });
}

function findQuota(root: string): Resources['quota'] {
  const quotas = controlGroups(root, 'cpu').map((folder) => {
    const unified = read(join(folder, 'cpu.max'));
    const [time, period] = unified ? unified.split(' ') : ['quota', 'period'].map((name) => read(join(folder, `cpu.cfs_${name}_us`)));
    return { folder, cores: Number(time) / Number(period) };
  });
  const [tightest] = quotas.filter(({ cores }) => cores > 0).sort((a, b) => a.cores - b.cores);
  // Containers see their own groups under one and the same path, but not with the same inode.
  return tightest && { group: `${statSync(tightest.folder).ino}`, cores: tightest.cores };
}

function findMemory(root: string): number {
  const files = controlGroups(root, 'memory').flatMap((folder) => [join(folder, 'memory.max'), join(folder, 'memory.limit_in_bytes')]);
  return Math.min(totalmem(), ...files.map((file) => Number(read(file))).filter((bytes) => bytes > 0));
}

function findAllowed(root: string): number[] {
  const list = /^Cpus_allowed_list:\s*(\S+)/m.exec(read(join(root, 'proc/self/status')))?.[1] ?? `0-${availableParallelism() - 1}`;
  const expand = (ranges: string): number[] =>
    ranges.split(',').flatMap((range) => {
      const [first, last = first] = range.split('-').map(Number);
      return Array.from({ length: last - first + 1 }, (_, index) => first + index);
    });
  // A virtual machine's mask may hold cores that could be plugged in but are not.
  const online = new Set(expand(read(join(root, 'sys/devices/system/cpu/online')) || list));
  return expand(list).filter((core) => online.has(core));
}

/** `root` is where /proc and /sys are found. */
export function findResources(root = '/'): Resources {
  const host = hostname();
  const allowed = findAllowed(root);
  const kernel = read(join(root, 'proc/sys/kernel/random/boot_id')) || host;
  return { host, kernel, allowed, installed: Math.max(cpus().length, allowed.length), quota: findQuota(root), memory: findMemory(root) };
}

/** The whole cores of each rank, perhaps none: a core, or a quota, that several ranks may use is divided evenly among them. */
export function shareCores(ranks: readonly Pick<Resources, 'kernel' | 'allowed' | 'quota'>[]): number[] {
  const users = new Map<string, number>();
  for (const { kernel, allowed, quota } of ranks) {
    for (const name of [...allowed, `group ${quota?.group}`]) users.set(`${kernel} ${name}`, (users.get(`${kernel} ${name}`) ?? 0) + 1);
  }
  return ranks.map(({ kernel, allowed, quota }) => {
    const share = allowed.reduce((sum, core) => sum + 1 / users.get(`${kernel} ${core}`)!, 0);
    const cores = quota ? Math.min(share, quota.cores / users.get(`${kernel} group ${quota.group}`)!) : share;
    return Math.floor(cores + 1e-6);
  });
}

/** The bytes of each rank: those of one machine divide its memory evenly. */
export const shareMemory = (ranks: readonly Resources[]): number[] =>
  ranks.map(({ kernel, host, memory }) => memory / ranks.filter((other) => other.kernel === kernel && other.host === host).length);

/** The whole cores that this process may use, at least one. */
export function countCores(): number {
  return Math.max(1, Math.floor(Math.min(findAllowed('/').length, findQuota('/')?.cores ?? Infinity)));
}
