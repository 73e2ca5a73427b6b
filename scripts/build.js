// Bundles the command into dist/, or into the folder given: node scripts/build.js [OUTDIR]
import { basename, dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { kernelPlugin, manifest, read, root, writeAtomically } from './bundling.js';

const options = {
  absWorkingDir: root,
  entryPoints: {
    firemesh: 'packages/cli/src/main.ts',
    index: 'packages/cli/src/library/main.ts',
    mpi: 'packages/runtime/src/entries/mpi.ts',
    rank: 'packages/runtime/src/entries/rank.ts',
    sweep: 'packages/cli/src/quick/sweep-worker.ts',
    worker: 'packages/runtime/src/entries/worker.ts',
  },
  outdir: process.argv[2] ? resolve(process.argv[2]) : join(root, 'dist'),
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  external: Object.keys(manifest.dependencies),
  define: { FIREMESH_VERSION: JSON.stringify(manifest.version) },
  // Each thread keeps the text of its bundle in memory. Names stay, so that profiles and stack traces can be read.
  minifyWhitespace: true,
  lineLimit: 200,
  sourcemap: 'linked',
  sourcesContent: false,
  write: false,
  plugins: [kernelPlugin],
};

// esbuild has already printed the errors that it lists.
const bundle = (changes) =>
  build({ ...options, ...changes }).then(
    ({ outputFiles }) => outputFiles,
    (error) => (error.errors ? process.exit(1) : Promise.reject(error)),
  );

/** The viewer's page and the report's figures, with three.js and uPlot inside, so that they need no network. */
function bundleForBrowsers() {
  const sources = ['page/main.ts', 'page/page.css', 'page/page.html', 'report/main.ts', 'report/report.css'];
  const entryPoints = sources.map((source) => ({ in: `packages/viewer/src/browser/${source}`, out: dirname(source) }));
  return bundle({
    entryPoints,
    platform: 'browser',
    target: 'es2022',
    external: [],
    minify: true,
    sourcemap: false,
    loader: { '.html': 'copy' },
  });
}

/** The types of the hand calculations, with the unit and default of each value, come from their tables. */
async function declareLibrary() {
  const [{ contents }] = await bundle({ entryPoints: ['packages/calc/src/declarations.ts'], sourcemap: false });
  const { declarations } = await import(`data:text/javascript;base64,${Buffer.from(contents).toString('base64')}`);
  const types = { 'calc.d.ts': declarations(), 'index.d.ts': read('packages/cli/src/library/index.d.ts') };
  return Object.entries(types).map(([name, text]) => ({ path: join(options.outdir, name), contents: text }));
}

const outputFiles = (await Promise.all([bundle(), bundleForBrowsers(), declareLibrary()])).flat();
const isCommand = ({ path }) => basename(path) === 'firemesh.js';
// The command comes last, since its age stands for that of the whole build.
for (const file of outputFiles.toSorted((a, b) => isCommand(a) - isCommand(b))) {
  writeAtomically(file.path, file.contents, isCommand(file) ? 0o755 : 0o644);
}
