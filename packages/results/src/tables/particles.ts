import type { Case } from '@firemesh/case';
import type { ParticleBudget } from '@firemesh/instruments';
import { SizeTable } from '@firemesh/solver';
import type { Files } from '../files.ts';
import { lines } from '../text.ts';
import { column, header, numbers, TIME } from './table.ts';

const BUDGET_FILE = '_particles.csv';
const FATES = ['released', 'gasified', 'airborne', 'on walls', 'landed', 'gone'];

/** Where the mass of each kind of particle is. The first column of a kind is the sum of the next five. */
export function addParticleBudget(model: Case, files: Files, { time, accounts }: ParticleBudget): void {
  const columns = model.particles!.kinds.flatMap(({ id }) => [
    ...FATES.map((fate) => column(`${id} ${fate}`, 'kg')),
    column(`${id} count`, ''),
  ]);
  files.extend(BUDGET_FILE, () => header([TIME, ...columns]), `${numbers(model, [time, ...accounts.flat()])}\n`);
}

/** CHECK_DISTRIBUTION: the cumulative shares of the number and of the volume. */
export function listSizes(model: Case, files: Files): void {
  for (const { id, sizes, body } of model.particles?.kinds.filter((kind) => kind.listsSizes) ?? []) {
    const { massShares } = new SizeTable(sizes!, body?.dimensions ?? 3);
    const rows = sizes!.diameters.map((diameter, point) => numbers(model, [1e6 * diameter, sizes!.shares[point], massShares[point]]));
    files.derive(`_${id.replace(/[^\w .+-]/g, '_')}_cdf.csv`, lines(['d (mu-m),CNF,CVF', ...rows]));
  }
}
