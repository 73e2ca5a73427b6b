// Which of the honoured parameters the generator sets.
import { GROUPS } from '../../packages/case/src/groups/index.ts';
import { gives, type Input } from './input.ts';

export interface Coverage {
  readonly group: string;
  readonly set: readonly string[];
  readonly unset: readonly string[];
}

export function coverageOf(inputs: readonly Input[]): Coverage[] {
  const lines = inputs.flat();
  return GROUPS.map(({ name: group, parameters }) => {
    const records = lines.filter((line) => line.group === group);
    const set = Object.keys(parameters).filter((name) => records.some((line) => gives(line, name)));
    return { group, set, unset: Object.keys(parameters).filter((name) => !set.includes(name)) };
  });
}
