import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { isIP, isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { RunFailure } from '../failure.ts';

export const LOOPBACK = '127.0.0.1';

export interface Address {
  readonly host: string;
  readonly port: number;
}

export const formatAddress = ({ host, port }: Address): string => (host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`);

/** HOST:PORT, with an IPv6 address in brackets. Undefined if it is not one. */
export function parseAddress(text: string): Address | undefined {
  const [, bracketed, name, digits] = /^(?:\[([\da-f:.]+)\]|(\w[\w.-]*)):(\d+)$/i.exec(text) ?? [];
  const port = Number(digits);
  if (!(port >= 1 && port <= 65_535) || (bracketed && !isIPv6(bracketed))) return undefined;
  return { host: bracketed ?? (name === 'localhost' ? LOOPBACK : name), port };
}

export const isLoopback = (host: string): boolean => host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));

export const isOwnAddress = (host: string): boolean =>
  isLoopback(host) || Object.values(networkInterfaces()).some((entries) => entries?.some(({ address }) => address === host));

/** Where other machines may reach this one, on all interfaces or the one named. IPv6 serves where there is no IPv4. */
export function findOwnAddresses(name?: string): string[] {
  const interfaces = networkInterfaces();
  if (name && !interfaces[name]) {
    throw new RunFailure(`FIREMESH_INTERFACE is ${name}, but this machine has ${Object.keys(interfaces).join(', ')}`);
  }
  const entries = (name ? interfaces[name]! : Object.values(interfaces).flatMap((some) => some ?? [])).filter(
    ({ internal, scopeid }) => !internal && !scopeid,
  );
  const older = entries.filter(({ family }) => family === 'IPv4');
  return entries.length ? (older.length ? older : entries).map(({ address }) => address) : [LOOPBACK];
}

/** The address that this machine sends from to reach another. Connecting a datagram socket only looks up the route. */
export async function findSourceAddress({ host, port }: Address): Promise<string> {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  try {
    socket.connect(port, host);
    await once(socket, 'connect');
    return socket.address().address;
  } finally {
    socket.close();
  }
}
