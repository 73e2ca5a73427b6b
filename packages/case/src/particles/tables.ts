import { TABL } from '../groups/particles.ts';
import type { Entry, Input, Parameters } from '../reading/index.ts';

/** The rows of a TABL, which must all pass a test; undefined after an error. */
export function readTable<P extends Parameters>(
  input: Input,
  user: Entry<P>,
  name: keyof P & string,
  form: { readonly width: number; readonly meaning: string; isSound(row: readonly number[]): boolean },
): number[][] | undefined {
  const id = user.values[name] as string;
  if (user.lookUp(name, id, 'TABL', input.ids('TABL')) === undefined) return undefined;
  const entries = input.all(TABL).filter(({ values }) => values.ID === id);
  const rows = entries.map(({ values }) => Array.from(values.TABLE_DATA, (value) => value ?? NaN));
  const faulty = entries.filter((_, row) => rows[row].length !== form.width || !form.isSound(rows[row]));
  for (const entry of faulty) entry.error('TABLE_DATA', `a row of a ${name} is ${form.meaning}`);
  return faulty.length ? undefined : rows;
}
