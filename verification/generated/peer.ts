// Runs an input with FDS. Its results are kept by the input's text, since shrinking and a second look ask for the same ones again.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseActivations } from '@firemesh/readers';
import { Sheet } from '../runner/results.ts';
import { CHID, type Input, textOf } from './input.ts';
import { eventsOf, type Outcome } from './outcome.ts';

export type Peer = (input: Input) => Outcome;

/** ms. */
const PATIENCE = 180_000;

const CONSOLE = 'console.txt';
const DEVICES = `${CHID}_devc.csv`;
const EVENTS = `${CHID}_devc_ctrl_log.csv`;

/** Returns whether FDS came to an end by itself. A run that was cut off is not kept, since a machine with less to do may finish it. */
function launch(command: string, folder: string, text: string): boolean {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${CHID}.fds`), text);
  const env = { ...process.env, OMP_NUM_THREADS: '1' };
  const { stdout, stderr, error } = spawnSync(command, [`${CHID}.fds`], { cwd: folder, env, encoding: 'utf8', timeout: PATIENCE });
  if (error && stdout === null) throw new Error(`${command} could not be started: ${error.message}`);
  for (const name of readdirSync(folder)) if (![`${CHID}.fds`, DEVICES, EVENTS].includes(name)) rmSync(join(folder, name));
  const isCutOff = (error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT';
  if (!isCutOff) writeFileSync(join(folder, CONSOLE), stdout + stderr);
  return !isCutOff;
}

/** FDS's status says nothing, so its console is read. */
function outcomeIn(folder: string): Outcome {
  const said = readFileSync(join(folder, CONSOLE), 'utf8');
  if (!said.includes('completed successfully')) {
    const message = /^.*(ERROR|[Ee]rror|SIG[A-Z]+|[Ii]nstability).*$/m.exec(said)?.[0].trim() ?? 'it did not finish';
    return { status: said.includes('improperly set-up') || /^ERROR\(\d+\)/.test(message) ? 'refused' : 'failed', message };
  }
  const sheet = existsSync(join(folder, DEVICES)) ? new Sheet(join(folder, DEVICES)) : undefined;
  const times = sheet?.column('Time') ?? [];
  const series = new Map(sheet?.names.slice(1).map((id) => [id, { times, values: sheet.column(id) }]));
  const changes = existsSync(join(folder, EVENTS)) ? parseActivations(readFileSync(join(folder, EVENTS), 'utf8')) : [];
  return { status: 'ran', series, events: eventsOf(changes) };
}

export function peerOf(command: string, store: string): Peer {
  return (input) => {
    const text = textOf(input);
    const folder = join(store, createHash('sha256').update(`${command}\n${text}`).digest('hex').slice(0, 16));
    const hasEnded = existsSync(join(folder, CONSOLE)) || launch(command, folder, text);
    return hasEnded ? outcomeIn(folder) : { status: 'failed', message: 'it did not finish in time' };
  };
}
