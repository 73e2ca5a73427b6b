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
  | { readonly kind: 'plan'; readonly plan: Plan; readonly addresses: readonly string[]; readonly part?: unknown }
  | { readonly kind: 'acknowledgement'; readonly weight: number };

export interface Codec<Sent, Received> {
  encode(message: Sent): Uint8Array;
  decode(bytes: Uint8Array): Received;
}

/** MessagePack that keeps typed arrays and shared parts, as a message to a thread does. Only the sign of a zero is lost. */
export async function loadCodec<Sent, Received>(): Promise<Codec<Sent, Received>> {
  const { Packr } = await import('msgpackr');
  const packr = new Packr({ useRecords: false, structuredClone: true, moreTypes: true });
  return { encode: (message) => packr.pack(message), decode: (bytes) => packr.unpack(bytes) };
}
