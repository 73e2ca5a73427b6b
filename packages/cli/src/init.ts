// `firemesh init`
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { Failure, guarded } from './failure.ts';

function init(name: string): void {
  const path = `${name.replace(/\.fds$/i, '')}.fds`;
  const chid = basename(path, '.fds');
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_-]{0,49}$/u.test(chid))
    throw new Failure('a name may have up to 50 letters, digits, hyphens and underscores');
  if (existsSync(path)) throw new Failure(`${path} exists; give another name`);
  const starter = readFileSync(new URL('../configs/starter.fds', import.meta.url), 'utf8');
  writeFileSync(path, starter.replace("CHID='starter'", `CHID='${chid}'`), { flag: 'wx' });
  console.log(`Wrote ${path}. Edit it, and then give it to firemesh view and firemesh run.`);
}

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write a commented input to start from')
    .argument('[NAME]', 'of the case', 'starter')
    .action(guarded(init));
}
