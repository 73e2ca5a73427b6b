// Installs what a fresh clone lacks, and builds the command if a source is newer. It needs nothing but Node and npm.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const packages = readdirSync(join(root, 'packages')).filter((name) => existsSync(join(root, 'packages', name, 'package.json')));

function run(command, parameters, options) {
  const { status, error } = spawnSync(command, parameters, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** When a file, or anything in a folder, last changed. */
function changed(path) {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status?.isDirectory()) return status?.mtimeMs ?? 0;
  return Math.max(status.mtimeMs, ...readdirSync(path).map((name) => changed(join(path, name))));
}

const needed = [...Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }), ...packages.map((name) => `@firemesh/${name}`)];
if (!needed.every((name) => existsSync(join(root, 'node_modules', name)))) {
  // Every native dependency ships prebuilt, so no install script is needed. On Windows, npm is a shell script.
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], { shell: process.platform === 'win32' });
}

const sources = ['package.json', 'scripts/build.js', 'scripts/rewrite-kernel.js', ...packages.map((name) => `packages/${name}/src`)];
const built = changed(join(root, manifest.bin.firemesh));
if (sources.some((source) => changed(join(root, source)) >= built)) run(process.execPath, ['scripts/build.js']);
