import type { Case, Diagnostic } from '@firemesh/case';
import { countCells } from '@firemesh/runtime';

export const count = (number: number, one: string, many = `${one}s`): string =>
  `${String(number).replace(/\B(?=(\d{3})+$)/g, ',')} ${number === 1 ? one : many}`;

export const describeGrid = ({ meshes }: Case): string =>
  `${count(countCells(meshes), 'cell')} in ${count(meshes.length, 'mesh', 'meshes')}`;

export const describeRefusal = (path: string, diagnostics: readonly Diagnostic[]): string =>
  `${path} is refused, with ${count(diagnostics.filter(({ severity }) => severity === 'error').length, 'error')}`;
