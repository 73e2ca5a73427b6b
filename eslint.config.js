import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config({ ignores: ['dist', 'runs'] }, js.configs.recommended, typescript.configs.recommended, {
  languageOptions: { globals: globals.node },
  rules: {
    eqeqeq: 'error',
    'max-len': ['error', { code: 140, ignoreRegExpLiterals: true }],
    '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
  },
});
