// The links between the ranks of a prediction: as the user gives them, or as they are measured.
import type { Site } from '../launch/site.ts';
import type { Interconnect, LinkCosts } from '../replay/replay.ts';
import { testLinks } from './trial.ts';

/** Seconds for each thread: an assumed time for the line of the barrier's counter to pass from one core to another. */
const BARRIER = 1e-7;
/** Ethernet of 10 Gbit/s through a switch. */
const LAN = { latency: 1e-4, bandwidth: 1.25e9 };
/** For ranks that send nothing. */
const FREE: LinkCosts = { latency: 0, bandwidth: Infinity, overhead: 0, perByte: 0 };

/** In seconds and bytes a second. */
export interface Wire {
  readonly latency?: number;
  readonly bandwidth?: number;
  /** For each message, at each end. It stands for all that the transport costs, which is then not measured. */
  readonly overhead?: number;
}

export interface Network extends Interconnect {
  /** Whether all ranks are on one machine. */
  readonly isLocal: boolean;
  /** Between machines, or between the ranks of the only one. */
  readonly link: LinkCosts;
}

const uniform = (link: LinkCosts, isLocal: boolean): Network => ({ isLocal, link, barrier: BARRIER, between: () => link });

export const NO_NETWORK = uniform(FREE, true);

/** Ranks on this machine. */
export async function localNetwork(signal: AbortSignal): Promise<Network> {
  const [link] = await testLinks({ signal });
  return uniform(link, true);
}

/** A machine for each rank. The wire's latency and time for each byte come on top of the transport's own, as it has them on loopback. */
export async function givenNetwork(
  { latency = LAN.latency, bandwidth = LAN.bandwidth, overhead }: Wire,
  signal: AbortSignal,
): Promise<Network> {
  const [own] = overhead === undefined ? await testLinks({ signal, asIfRemote: true }) : [{ ...FREE, overhead }];
  return uniform({ ...own, latency: own.latency + latency, bandwidth: 1 / (1 / own.bandwidth + 1 / bandwidth) }, false);
}

/** The worst of each cost. */
export const slowestOf = (links: readonly LinkCosts[]): LinkCosts => ({
  latency: Math.max(...links.map(({ latency }) => latency)),
  bandwidth: Math.min(...links.map(({ bandwidth }) => bandwidth)),
  overhead: Math.max(...links.map(({ overhead }) => overhead)),
  perByte: Math.max(...links.map(({ perByte }) => perByte)),
});

/** Ranks take the slots in order, and those beyond them take more machines of the same kinds. A machine's ranks divide its bandwidth. */
export function networkOfSlots(slots: readonly string[], ranks: number, within: LinkCosts, link: LinkCosts): Network {
  const hosts = Array.from({ length: ranks }, (_, rank) => `${Math.floor(rank / slots.length)} ${slots[rank % slots.length]}`);
  const outward = hosts.map((host) => ({ ...link, bandwidth: link.bandwidth / hosts.filter((other) => other === host).length }));
  const isLocal = hosts.every((host) => host === hosts[0]);
  return { isLocal, link, barrier: BARRIER, between: (from, to) => (hosts[from] === hosts[to] ? within : outward[from]) };
}

/** `slots` has the host of each, and `site` a rank on each host. The result gives the network for a number of ranks. */
export async function measuredNetwork(slots: readonly string[], site: Site, signal: AbortSignal): Promise<(ranks: number) => Network> {
  const link = (site.ranks ?? 1) > 1 ? slowestOf(await testLinks({ signal, site })) : undefined;
  const within = link && site.ranks === slots.length ? link : (await localNetwork(signal)).link;
  return (ranks) => (link ? networkOfSlots(slots, ranks, within, link) : uniform(within, true));
}
