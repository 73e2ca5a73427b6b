type Written = number | boolean | string;

/** A text as a constant on one line. */
export const quote = (text: string): string => `'${text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').replaceAll("'", "''")}'`;

/** Parameters that hold coordinates. */
const PLACES = /^(XB|XYZ|PB[XYZ])$/;

/** Seven figures, but a coordinate keeps a tenth of a millimetre however large it is. */
function spell(name: string, value: Written): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'boolean') return value ? 'T' : 'F';
  return String(Number(PLACES.test(name) && Math.abs(value) >= 1000 ? value.toFixed(4) : value.toPrecision(7)));
}

/** One record. What is undefined is left out. */
export function writeRecord(group: string, fields: Readonly<Record<string, Written | readonly Written[] | undefined>>): string {
  const parts = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined
      ? []
      : `${name}=${[value]
          .flat()
          .map((each) => spell(name, each))
          .join(',')}`,
  );
  return `&${group} ${parts.join(', ')} /`;
}
