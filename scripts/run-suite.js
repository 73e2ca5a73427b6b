// Bundles a suite of verification/ and runs it in the project's root: node scripts/run-suite.js ENTRY.ts [ARGUMENTS]
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { kernelPlugin, manifest, root } from './bundling.js';

const [entry] = process.argv.splice(2, 1);
process.chdir(root);

// The bundle must lie inside the project, where Node finds the libraries.
mkdirSync('runs', { recursive: true });
const folder = mkdtempSync(join(root, 'runs', '.suite-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const outfile = join(folder, 'suite.js');
const external = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
await build({
  absWorkingDir: root,
  entryPoints: [entry],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  external,
  define: { FIREMESH_VERSION: JSON.stringify(manifest.version) },
  plugins: [kernelPlugin],
});
await import(pathToFileURL(outfile));
