// Hostfiles as Open MPI's mpirun reads them (`user@host slots=4`), and as MPICH's does (`host:4`).
import { isIPv6 } from 'node:net';
import { RunFailure } from '../failure.ts';

const MOST_SLOTS = 4096;

export interface Host {
  readonly name: string;
  readonly user?: string;
  readonly port?: number;
  readonly slots: number;
}

/** Neither can begin with a hyphen, so ssh takes neither for an option. */
const NAME = /^\w[\w.-]*$/;

function readLine(words: readonly string[], refuse: (what: string) => never): Host {
  const [, login, place] = /^(?:(.*)@)?(.*)$/.exec(words[0])!;
  const [, name, count] = isIPv6(place) ? [place, place] : /^(.*?)(?::(.*))?$/.exec(place)!;
  if (!NAME.test(name) && !isIPv6(name)) refuse(`${JSON.stringify(name)} is not a host name`);
  const settings: Record<string, string | undefined> = { user: login, slots: count };
  const meanings = new Map(
    Object.entries({
      slots: 'slots',
      cpu: 'slots',
      count: 'slots',
      max_slots: 'most',
      'max-slots': 'most',
      user: 'user',
      username: 'user',
      port: 'port',
    }),
  );
  for (const word of words.slice(1)) {
    const [, setting = '', value] = /^([^=]+)=(.+)$/.exec(word) ?? [];
    settings[meanings.get(setting) ?? refuse(`${JSON.stringify(word)} is not one of slots=, max_slots=, user= and port=`)] = value;
  }
  const whole = (text: string | undefined, what: string, least: number, most: number): number | undefined => {
    if (text === undefined) return undefined;
    return /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most
      ? Number(text)
      : refuse(`${what} must be a whole number from ${least} to ${most}, not ${JSON.stringify(text)}`);
  };
  const { user } = settings;
  if (user !== undefined && !NAME.test(user)) refuse(`${JSON.stringify(user)} is not a user name`);
  const slots = whole(settings.slots, 'slots', 0, MOST_SLOTS);
  const most = whole(settings.most, 'max_slots', 0, MOST_SLOTS);
  if (slots! > most!) refuse(`slots=${slots} is more than max_slots=${most}`);
  return { name, user, port: whole(settings.port, 'port', 1, 65_535), slots: slots ?? most ?? 1 };
}

/** A host that is named again gains slots. Hosts with none are left out. */
export function parseHostfile(text: string, fileName: string): Host[] {
  const hosts = new Map<string, Host>();
  text.split('\n').forEach((line, index) => {
    const words = line
      .replace(/#.*/, '')
      .trim()
      .replace(/\s*=\s*/g, '=')
      .split(/\s+/);
    if (!words[0]) return;
    const host = readLine(words, (what) => {
      throw new RunFailure(`${fileName}:${index + 1}: ${what}`);
    });
    const identity = `${host.user}@${host.name}:${host.port}`;
    hosts.set(identity, { ...host, slots: host.slots + (hosts.get(identity)?.slots ?? 0) });
  });
  const usable = [...hosts.values()].filter(({ slots }) => slots > 0);
  if (usable.length === 0) throw new RunFailure(`${fileName} names no host with a slot`);
  return usable;
}
