// The lint rule that holds the layers of docs/architecture.md: code imports only from what is listed before it.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { root } from './bundling.js';

/** What each package may import. */
const PACKAGES = {
  namelist: [],
  kernel: [],
  formulas: [],
  ducts: ['formulas'],
  case: ['formulas', 'namelist'],
  grid: ['case', 'kernel'],
  engine: ['grid', 'kernel'],
  poisson: ['case', 'engine', 'grid', 'kernel'],
  solver: ['case', 'ducts', 'engine', 'formulas', 'grid', 'kernel', 'poisson'],
  instruments: ['case', 'engine', 'formulas', 'grid', 'kernel', 'solver'],
  results: ['case', 'formulas', 'grid', 'instruments', 'namelist', 'solver'],
  runtime: ['case', 'engine', 'grid', 'instruments', 'kernel', 'namelist', 'poisson', 'results', 'solver'],
  readers: ['results', 'runtime'],
  zone: ['case', 'ducts', 'formulas', 'namelist'],
  calc: ['formulas'],
  egress: ['case', 'formulas', 'namelist', 'readers'],
  exports: ['formulas', 'readers', 'results'],
  viewer: ['formulas', 'namelist', 'readers', 'results'],
};

const SOLVER = join(root, 'packages', 'solver', 'src');
const CORE = ['gas', 'budget', 'walls', 'species', 'flow', 'seams', 'scalars', 'pressure', 'initial'];

/** The folders of the models, in the order of their list. */
function modelFolders() {
  const text = readFileSync(join(SOLVER, 'models', 'index.ts'), 'utf8');
  const imports = [...text.matchAll(/import \{ (\w+) \} from '\.\/([\w-]+)\//g)];
  return imports.sort(([, first], [, second]) => text.lastIndexOf(`${first},`) - text.lastIndexOf(`${second},`)).map((match) => match[2]);
}

const SOLVER_LAYERS = [
  ...CORE.map((name) => `core/${name}`),
  'core',
  ...modelFolders().map((name) => `models/${name}`),
  'models',
  'audit',
  'step',
  '',
];

const solverLayerOf = (file) => relative(SOLVER, dirname(file)).split(sep).slice(0, 2).join('/');

function breachOf(file, source) {
  const [, own] = relative(root, file).split(sep);
  if (source.startsWith('@firemesh/')) {
    const other = source.split('/')[1];
    return !PACKAGES[own] || PACKAGES[own].includes(other) ? undefined : `The package ${own} may not import ${other}.`;
  }
  if (!source.startsWith('.')) return undefined;
  const target = resolve(dirname(file), source);
  const [top, other] = relative(root, target).split(sep);
  if (top === 'packages' && other !== own) return `Import ${other} by its package's name.`;
  if (own !== 'solver') return undefined;
  const [from, to] = [file, target].map(solverLayerOf);
  if (!SOLVER_LAYERS.includes(from)) return `The folder ${from} has no place among the solver's layers.`;
  return SOLVER_LAYERS.indexOf(to) <= SOLVER_LAYERS.indexOf(from) ? undefined : `${from} may not import ${to}, which comes after it.`;
}

export const layers = {
  create(context) {
    const check = ({ source }) => {
      const message = source && breachOf(context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
