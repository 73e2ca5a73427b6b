// The process of a rank that the coordinator has started.
import { followInvitation } from '../processes/follower.ts';

await followInvitation();
