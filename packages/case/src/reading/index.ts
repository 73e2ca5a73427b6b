export { describeLine } from '@firemesh/namelist';
export { KILO, ZERO_CELSIUS } from '../units.ts';
export * from './boxes.ts';
export type * from './context.ts';
export * from './entry.ts';
export * from './input.ts';
export * from './parameters.ts';
export { noteEncoding, SideFiles } from './side-files.ts';
export * from './suggest.ts';
