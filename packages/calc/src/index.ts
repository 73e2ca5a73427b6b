export { CATALOGUE } from './catalogue.ts';
export { GROWTH_CLASSES } from './physics/fires.ts';
export { evaluate, type Table } from './table/calculation.ts';
export { describeBounds, FIRE_POINT, type Path, type Problem } from './table/check.ts';
export { type Field, type Fields, isRequired, type Output, type Outputs } from './table/fields.ts';
export { alternativesTo, convert, type Unit, UNITS } from './table/units.ts';
