// The control messages between the coordinator and the other ranks. Parcels take another way, and never wait behind these.
import type { Plan } from '../plan.ts';
import type { Delivery } from '../threads/reporter.ts';

export type ToCoordinator = { readonly rank: number } & (
  /** Where the rank takes control messages, and where parcels. */
  | { readonly kind: 'hello'; readonly control: string; readonly parcels: string }
  | { readonly kind: 'delivery'; readonly delivery: Delivery }
  | { readonly kind: 'failure'; readonly message: string }
);

export type ToRank =
  /** With each rank's address for parcels. */
  | { readonly kind: 'plan'; readonly plan: Plan; readonly addresses: readonly string[] }
  | { readonly kind: 'acknowledgement'; readonly weight: number };

export interface Codec<Sent, Received> {
  encode(message: Sent): Uint8Array;
  decode(bytes: Uint8Array): Received;
}

/** MessagePack that gives back just what a thread would get: typed arrays, shared parts, and the sign of a zero. */
export async function loadCodec<Sent, Received>(): Promise<Codec<Sent, Received>> {
  const { Packr } = await import('msgpackr');
  const options = { useRecords: false, structuredClone: true, moreTypes: true, alwaysUseFloat: true };
  const packr = new Packr(options);
  return { encode: (message) => packr.pack(message), decode: (bytes) => packr.unpack(bytes) };
}
