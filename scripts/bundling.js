// What the build and the suites share when they bundle the packages.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const read = (path) => readFileSync(resolve(root, path), 'utf8');
export const manifest = JSON.parse(read('package.json'));

/** A run that starts meanwhile sees the old file or the new one, never a part. */
export function writeAtomically(path, contents, mode) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, contents, { mode });
  renameSync(`${path}.${process.pid}`, path);
}

/** Loading TypeScript takes longer than all the rest of a build, so rewritten kernels are kept by their content. */
async function loadKernel({ path }) {
  const source = read(path);
  const key = createHash('sha256')
    .update(JSON.stringify([read('scripts/rewrite-kernel.js'), relative(root, path), source]))
    .digest('hex');
  const cached = join(root, 'node_modules/.cache/firemesh', `${key}.js`);
  if (!existsSync(cached)) {
    const { rewriteKernel } = await import('./rewrite-kernel.js');
    const { code, map } = rewriteKernel(source, path);
    writeAtomically(cached, `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}\n`);
  }
  return { contents: read(cached), loader: 'js' };
}

export const kernelPlugin = { name: 'firemesh-kernels', setup: (bundler) => bundler.onLoad({ filter: /\.kernel\.ts$/ }, loadKernel) };
