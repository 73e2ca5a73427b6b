// Runs the built command in a folder of its own.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll } from 'vitest';

const inRoot = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const folders = [];
const children = [];

beforeAll(() => void execFileSync(process.execPath, [inRoot('scripts/ensure-built.js')]));
afterAll(() => {
  for (const child of children) child.kill('SIGKILL');
  // The ranks of a killed run may still write for a moment.
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 20 });
});

export const example = (name) => readFileSync(inRoot(`packages/cli/test/cases/${name}.fds`), 'utf8');

export class Folder {
  path = mkdtempSync(join(tmpdir(), 'firemesh-'));

  constructor(input = '') {
    folders.push(this.path);
    this.write('case.fds', input);
  }

  write(name, text) {
    writeFileSync(join(this.path, name), text);
  }

  /** `ended` settles once every process that shares the command's output has gone, ranks included. */
  start(parameters, options = {}) {
    const child = spawn(process.execPath, [inRoot('dist/firemesh.js'), ...parameters], { cwd: this.path, ...options });
    children.push(child);
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
    return { child, ended: new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output }))) };
  }

  run(...parameters) {
    return this.start(parameters).ended;
  }

  text(name) {
    return readFileSync(join(this.path, name), 'utf8');
  }

  /** The bytes of each file, as text. */
  contents(pattern = /./) {
    const names = readdirSync(this.path).filter((name) => pattern.test(name));
    return Object.fromEntries(names.map((name) => [name, readFileSync(join(this.path, name), 'latin1')]));
  }

  /** The columns of a CSV file by name. */
  table(name) {
    const [, names, ...rows] = this.text(name)
      .trimEnd()
      .split('\n')
      .map((row) => row.split(','));
    return Object.fromEntries(names.map((heading, index) => [heading.replaceAll('"', ''), rows.map((row) => Number(row[index]))]));
  }
}
