// The process of a rank that `launchLocally` has started.
import { describeError, RunFailure } from '../failure.ts';
import { follow } from '../processes/follower.ts';
import { readInvitation } from '../processes/launcher.ts';

function abandon(error: unknown): never {
  console.error(`firemesh: ${describeError(error)}`);
  process.exit(1);
}

const invitation = readInvitation(process.env) ?? abandon(new RunFailure('only the firemesh command can start a rank'));
process.stdin.on('close', () => process.exit(1)).resume();
follow(invitation, abandon).catch(abandon);
