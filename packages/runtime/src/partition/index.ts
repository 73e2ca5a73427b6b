export { createJoiner } from './joiner.ts';
