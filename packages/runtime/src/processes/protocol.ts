// The control messages between the coordinator and the other ranks. The solver's messages take another way, and never wait behind these.
import type { Address } from '../launch/addresses.ts';
import type { Resources } from '../launch/machine.ts';
import type { Invitation } from '../launch/site.ts';
import type { Plan } from '../plan.ts';
import type { Delivery } from '../threads/reporter.ts';

export interface Hello {
  readonly kind: 'hello';
  /** The rank's address, and its ports for control messages and for the solver's. */
  readonly host: string;
  readonly control: number;
  readonly data: number;
  readonly resources: Resources;
}

export type ToCoordinator =
  | Hello
  | { readonly kind: 'delivery'; readonly delivery: Delivery }
  | { readonly kind: 'failure'; readonly message: string }
  | { readonly kind: 'signal'; readonly name: string }
  /** An inner rank of this one has ended. `how` follows its name. */
  | { readonly kind: 'bereaved'; readonly rank: number; readonly how: string }
  /** The rank has no connection to this other one. */
  | { readonly kind: 'lost'; readonly peer: number };

export type ToRank =
  /** With each rank's address for data. An empty host stands for the coordinator's machine, by whichever address reaches it. */
  | { readonly kind: 'plan'; readonly plan: Plan; readonly addresses: readonly Address[]; readonly part?: unknown }
  /** The rank is to start an inner rank, which reaches the coordinator by the same address as itself. */
  | { readonly kind: 'invitation'; readonly invitation: Invitation }
  /** The plan has no work for the rank. */
  | { readonly kind: 'spare' }
  | { readonly kind: 'acknowledgement'; readonly weight: number }
  /** The part of the checkpoint that the rank has asked for. */
  | { readonly kind: 'supply'; readonly bytes: Uint8Array }
  /** The rank is to end with this status. A personal reason is one that the coordinator does not print itself. */
  | { readonly kind: 'dismissal'; readonly status: number; readonly reason?: string; readonly isPersonal?: boolean };
