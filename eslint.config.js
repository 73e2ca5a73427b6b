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
  { files: ['packages/*/src/**'], plugins: { firemesh: { rules: { layers } } }, rules: { 'firemesh/layers': 'error' } },
);
