type Written = number | boolean | string;

/** A text as a constant on one line. */
export const quote = (text: string): string => `'${text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').replaceAll("'", "''")}'`;

const spell = (value: Written): string =>
  typeof value === 'string' ? quote(value) : typeof value === 'number' ? String(Number(value.toPrecision(7))) : value ? 'T' : 'F';

/** One record. What is undefined is left out. */
export function writeRecord(group: string, fields: Readonly<Record<string, Written | readonly Written[] | undefined>>): string {
  const parts = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${[value].flat().map(spell).join(',')}`,
  );
  return `&${group} ${parts.join(', ')} /`;
}
