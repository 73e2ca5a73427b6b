// The output quantities of all models by name, each tied to its own model within a run.
import type { Core } from '../core/model.ts';
import type { CellQuantity, WallFiller, WallRequest } from '../core/quantities.kernel.ts';
import { MODELS } from '../models/index.ts';

type Run = Pick<Core, 'gas' | 'modelOf'>;

const cells = new Map<string, CellQuantity<[Run]>>();
const walls = new Map<string, (request: WallRequest, run: Run) => WallFiller>();

function enter<Entry>(table: Map<string, Entry>, name: string, entry: Entry): void {
  if (table.has(name)) throw new Error(`Two models give the quantity ${name}`);
  table.set(name, entry);
}

for (const definition of MODELS) {
  const { quantities } = definition;
  const ownOf = (run: Run) => [run.gas.fieldsOf(definition.fields) as undefined, run.modelOf(definition)] as const;
  for (const [name, { read, spansSeams, note }] of Object.entries(quantities?.cells ?? {})) {
    enter(cells, name, { read: (cell, run) => read(cell, ...ownOf(run)), spansSeams, note: note && ((run) => note(...ownOf(run))) });
  }
  for (const [name, quantity] of Object.entries(quantities?.walls ?? {})) {
    enter(walls, name, (request, run) =>
      'plan' in quantity ? quantity.plan(request, ...ownOf(run)) : request.byFace((wall) => quantity.read(wall, ...ownOf(run))),
    );
  }
}

export const MODEL_QUANTITIES: {
  readonly cells: ReadonlyMap<string, CellQuantity<[Run]>>;
  readonly walls: ReadonlyMap<string, (request: WallRequest, run: Run) => WallFiller>;
} = { cells, walls };
