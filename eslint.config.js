import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers } from './scripts/layers.js';

const RESTRICTED_SYNTAX = [
  {
    selector: "VariableDeclarator[init.property.name='values'] > ObjectPattern > RestElement",
    message: "A rest pattern reads all of a record's values, and so hides those that have no effect.",
  },
];

const PACKED_VALUES = {
  selector: "VariableDeclarator[id.type='ArrayPattern'][init.type='ArrayExpression']:not(:has(ArrayExpression.init > SpreadElement))",
  message: 'Give each value a statement of its own.',
};

const WAITING = {
  selector: 'Identifier[name=/^(barrier|allGather|allToAll|gatherBytes|allReduce|collectivePass)$/]',
  message: 'A model gives passes to the scheduler, which does all the waiting.',
};

export default typescript.config(
  { ignores: ['dist', 'runs'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'max-len': ['error', { code: 140, ignoreRegExpLiterals: true }],
      'no-restricted-syntax': ['error', ...RESTRICTED_SYNTAX],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['packages/*/src/**'],
    ignores: ['**/test/**'],
    plugins: { firemesh: { rules: { layers } } },
    rules: { 'firemesh/layers': 'error', 'no-restricted-syntax': ['error', ...RESTRICTED_SYNTAX, PACKED_VALUES] },
  },
  {
    files: ['packages/solver/src/models/**'],
    ignores: ['**/test/**'],
    rules: { 'no-restricted-syntax': ['error', ...RESTRICTED_SYNTAX, PACKED_VALUES, WAITING] },
  },
);
