// The parameters of other versions of FDS, from the input groups and the User's Guide of each release.
// A row counts only while its group's table lacks the name.
import { GROUPS } from '../../groups/index.ts';
import { knowsName } from '../../reading/parameters.ts';
import type { Row } from './fates.ts';
import { OF_LATER_VERSIONS } from './later.ts';
import { OF_VERSION_5 } from './version-5.ts';
import { OF_VERSION_6 } from './version-6.ts';

export const OTHER_VERSIONS: readonly Row[] = [...OF_VERSION_5, ...OF_VERSION_6, ...OF_LATER_VERSIONS];

const TABLES = new Map(GROUPS.map((group) => [group.name, group]));
const ROWS = new Map(OTHER_VERSIONS.map((row) => [`${row.group} ${row.name}`, row]));
const FAMILIES = OTHER_VERSIONS.filter(({ name }) => name.endsWith('*'));

export function rowOf(group: string, name: string): Row | undefined {
  const table = TABLES.get(group);
  if (!table || knowsName(table, name)) return undefined;
  return ROWS.get(`${group} ${name}`) ?? FAMILIES.find((row) => row.group === group && name.startsWith(row.name.slice(0, -1)));
}
