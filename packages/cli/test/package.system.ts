// The package as a user gets it, installed outside the checkout.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Folder } from './command.ts';

const PROGRAM = `import { openResults } from 'firemesh';
const rates: number = openResults('starter').heatRelease[1].values.get(0);
// @ts-expect-error The types are not 'any'.
const wrong: string = rates;
export { wrong };`;

const runIn =
  (cwd) =>
  (program, ...parameters) =>
    execFileSync(program, parameters, { cwd, encoding: 'utf8', stdio: 'pipe' });

const SOURCES = {
  'a packed file': (folder) => `./${runIn(folder.path)('npm', 'pack', '--silent', resolve('.')).trim().split('\n').at(-1)}`,
  // A repository of the files as they are now, since the checkout may have changes or no history.
  'a git URL'() {
    const { path } = new Folder();
    const git = runIn(path).bind(null, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost');
    const isSource = (file) => !/(^|\/)(node_modules|dist|runs|\.git)$/.test(file);
    cpSync('.', path, { recursive: true, filter: isSource });
    for (const words of [['init'], ['add', '.'], ['commit', '--message', 'All']]) git(...words);
    return `git+${pathToFileURL(path)}`;
  },
};

test.each(Object.keys(SOURCES))(
  'from %s it runs on threads and processes, serves the viewer and has types',
  { timeout: 300_000 },
  async (source) => {
    const folder = new Folder();
    const run = runIn(folder.path);
    folder.write('package.json', '{ "type": "module" }');
    run('npm', 'install', '--prefer-offline', '--no-audit', SOURCES[source](folder));
    const command = join(folder.path, 'node_modules/.bin/firemesh');
    run(command, 'init');
    folder.write('starter.fds', folder.text('starter.fds').replace('T_END=40', 'T_END=3'));
    for (const option of ['--threads', '--processes']) {
      run(command, 'run', 'starter.fds', option, '2');
      expect(folder.table('starter_hrr.csv').HRR.at(-1)).toBeGreaterThan(2);
    }
    const viewer = spawn(command, ['view', 'starter', '--port', '0'], { cwd: folder.path });
    onTestFinished(() => void viewer.kill());
    const [url] = /http:\S+/.exec((await once(viewer.stdout, 'data'))[0]);
    expect((await fetch(new URL('page.js', url))).status).toBe(200);
    folder.write('program.ts', PROGRAM);
    run(resolve('node_modules/.bin/tsc'), '--strict', '--noEmit', '--module', 'nodenext', 'program.ts');
  },
);
