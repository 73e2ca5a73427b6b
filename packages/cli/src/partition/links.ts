// The network that `firemesh partition` predicts for, from its options.
import { loadavg } from 'node:os';
import {
  type Address,
  countCores,
  givenNetwork,
  hostfileSite,
  localNetwork,
  measuredNetwork,
  type Network,
  NO_NETWORK,
  RunFailure,
  type Setting,
} from '@firemesh/runtime';

export interface LinkOptions extends Pick<Setting, 'network'> {
  /** µs, Gbit/s and µs. */
  readonly latency?: number;
  readonly bandwidth?: number;
  readonly overhead?: number;
  readonly hostfile?: string;
  readonly ssh?: string;
  readonly coordinator?: Address;
  readonly measure?: boolean;
}

/** The network for a number of ranks. Its links are tested when they are first needed. */
export type Networks = (ranks: number) => Promise<Network>;

export interface Links {
  readonly kind: Setting['network'];
  readonly where: string;
  readonly networks: Networks;
  /** Those of the hostfile. */
  readonly slots?: number;
}

const scaled = (value: number | undefined, factor: number): number | undefined => (value === undefined ? undefined : value * factor);

function lazily(open: () => Promise<Network | ((ranks: number) => Network)>): Networks {
  let opened: ReturnType<typeof open> | undefined;
  return async (ranks) => {
    if (ranks === 1) return NO_NETWORK;
    if (!opened) console.error('testing the links');
    const network = await (opened ??= open());
    return typeof network === 'function' ? network(ranks) : network;
  };
}

async function linksOfHosts(file: string, options: LinkOptions, signal: AbortSignal, note: (text: string) => void): Promise<Links> {
  const request = { file, ssh: (options.ssh ?? 'ssh').trim().split(/\s+/), coordinator: options.coordinator, skipsDeadHosts: false };
  const slots = (await hostfileSite(request, note)).hostNames!;
  const site = await hostfileSite({ ...request, oneRankEach: true }, () => {});
  const networks = lazily(() => measuredNetwork(slots, site, signal));
  return { kind: site.ranks! > 1 ? 'lan' : 'local', where: `on the hosts of ${file}`, networks, slots: slots.length };
}

/** A record holds on a busy machine, but a link is tested by the clock. */
export const isBusy = (): boolean => loadavg()[0] > Math.max(countCores() - 1, 1);

export async function chooseLinks(options: LinkOptions, signal: AbortSignal, note: (text: string) => void): Promise<Links> {
  const { network, latency, bandwidth, overhead, hostfile, ssh, coordinator, measure } = options;
  if (hostfile) return linksOfHosts(hostfile, options, signal, note);
  if (ssh || coordinator) throw new RunFailure('--ssh and --coordinator apply only with --hostfile');
  if (network === 'local' && (latency ?? bandwidth ?? overhead) === undefined) {
    return { kind: 'local', where: 'on one machine', networks: lazily(() => localNetwork(signal)) };
  }
  // A measured run has the delay, but no wire to limit its bandwidth.
  const wire = {
    latency: scaled(latency, 1e-6),
    bandwidth: measure ? Infinity : scaled(bandwidth, 1e9 / 8),
    overhead: scaled(overhead, 1e-6),
  };
  return { kind: 'lan', where: 'on a LAN', networks: lazily(() => givenNetwork(wire, signal)) };
}
