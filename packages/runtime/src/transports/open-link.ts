import { allGather, SOLITARY, type Team } from '@firemesh/grid';
import type { Link } from '../threads/link.ts';
import type { TeamLayout } from '../threads/thread-team.ts';
import type { Carrier } from './carrier.ts';
import { type HatchEnd, LeadersHatch } from './hatch.ts';
import { Mailbox } from './mailbox.ts';
import { MpiCarrier } from './mpi.ts';
import { Patience } from './patience.ts';
import { relayCarrier } from './relay.ts';
import type { Routes } from './routes.ts';
import { Shortcuts } from './shortcut.ts';
import { directCarrier } from './zeromq.ts';

/** The leaders of all ranks call it together. */
export function openLink({ rank, ranks, maySpin }: TeamLayout, end: HatchEnd): Link {
  const hatch = new LeadersHatch(end);
  const patience = new Patience(maySpin);
  const { transport, inbox, world } = hatch.take<Routes>();
  const isInWorld = (peer: number): boolean => peer < (world?.ranks ?? 0);
  const mpi = world && new MpiCarrier(world, patience);
  let zeromq: Carrier | undefined;
  const carrierTo = (peer: number): Carrier =>
    isInWorld(peer) ? mpi! : (zeromq ??= inbox ? directCarrier(inbox, hatch) : relayCarrier(hatch));
  const mailbox = new Mailbox(rank, [...Array(ranks).keys()].map(carrierTo), patience, () => hatch.close());
  if (transport === 'zeromq' || isInWorld(ranks - 1)) return mailbox;
  const exchange: Team['exchange'] = (outgoing, sources) => {
    for (const message of outgoing) mailbox.send(message.rank, message.bytes);
    return sources.map((source) => mailbox.receive(source));
  };
  const send: Team['send'] = (outgoing) => void exchange(outgoing, []);
  const leaders: Team = { ...SOLITARY, rank, ranks, exchange, send, receive: (sources) => exchange([], sources) };
  mailbox.shortcuts = new Shortcuts(rank, (message) => allGather(leaders, message), isInWorld);
  return mailbox;
}
