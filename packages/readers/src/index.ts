export { type Activation, type Column, interpolate, parseActivations, parseTable, rowAt } from './tables.ts';
