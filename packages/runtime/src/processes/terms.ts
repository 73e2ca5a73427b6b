// The terms on which the sockets of a run connect: who is admitted, what is encrypted, and when a connection counts as lost.
import { timingSafeEqual } from 'node:crypto';
import { deriveKeyPair } from './keys.ts';

/** Where libzmq asks whether to admit a connection (ZAP, RFC 27). */
export const GATE = 'inproc://zeromq.zap.01';
/** Three for each peer: the socket and the two ends of its monitor. */
export const MOST_SOCKETS = 32_768;
const HEARTBEATS_IN_A_SILENCE = 8;
/** Unlike a heartbeat, it waits for the other side's main thread. */
const SILENCES_FOR_A_HANDSHAKE = 1.6;

/** How the ranks of one run talk. The coordinator tells each as it admits it. */
export interface Session {
  readonly key: string;
  /** On loopback alone, and so without encryption. */
  readonly isLocal: boolean;
  /** Encrypted even so, to measure what that costs. */
  readonly asIfRemote?: boolean;
  /** Seconds without a heartbeat after which a rank is lost. */
  readonly silence: number;
}

export interface Credentials {
  readonly server: object;
  readonly client: object;
  /** What the gate sees of a client that has the key. */
  readonly proof: Buffer;
}

export function curve(key: string): Credentials {
  const server = deriveKeyPair(key, 'server');
  const client = deriveKeyPair(key, 'client');
  return {
    server: { curveServer: true, curveSecretKey: server.secretKey },
    client: { curveServerKey: server.publicKey, curvePublicKey: client.publicKey, curveSecretKey: client.secretKey },
    proof: client.publicKey,
  };
}

const plain = (key: string): Credentials => ({
  server: { plainServer: true },
  client: { plainUsername: 'firemesh', plainPassword: key },
  proof: Buffer.from(key),
});

/** The gate's reply to a request. */
export function judge([version, request, , , , , ...credentials]: readonly Buffer[], proof?: Buffer): (Buffer | string)[] {
  const shown = credentials.at(-1);
  const isAdmitted = proof && shown?.length === proof.length && timingSafeEqual(shown, proof);
  return [version, request, isAdmitted ? '200' : '400', '', '', ''];
}

/** Host '*' is every interface. */
export const needsIpv6 = (host: string): boolean => host === '*' || host.includes(':');

/** A session, as the options of its sockets. */
export class Terms {
  readonly handshakeSeconds: number;
  private readonly credentials: Credentials;
  private readonly silence: number;

  constructor({ key, isLocal, asIfRemote, silence }: Session) {
    this.credentials = isLocal && !asIfRemote ? plain(key) : curve(key);
    this.silence = silence;
    this.handshakeSeconds = SILENCES_FOR_A_HANDSHAKE * silence;
  }

  listening(host: string): object {
    return { ...this.credentials.server, zapDomain: 'session', ipv6: needsIpv6(host), linger: 0, receiveHighWaterMark: 0 };
  }

  /**
   * Sending never waits: what is in flight is bounded by the callers, who wait for answers. A connection is never made again, since
   * what was in flight is gone. libzmq's own thread sends and answers the heartbeats, so they go on however busy the process is.
   */
  connecting(host: string): object {
    return {
      ...this.credentials.client,
      ipv6: needsIpv6(host),
      linger: 0,
      sendHighWaterMark: 0,
      reconnectInterval: -1,
      heartbeatInterval: Math.ceil((1000 * this.silence) / HEARTBEATS_IN_A_SILENCE),
      heartbeatTimeout: Math.ceil(1000 * this.silence),
    };
  }

  judge(request: readonly Buffer[]): (Buffer | string)[] {
    return judge(request, this.credentials.proof);
  }
}
