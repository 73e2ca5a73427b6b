import { didYouMean, type SideFiles } from '@firemesh/case/reading';
import type { Diagnostics } from '@firemesh/namelist';
import { layoutOf, type MaterialLayout, materialIn, MATL_LINE } from './materials.ts';
import { type Draft, type Fields, type Row, rowsOf } from './rows.ts';

/** The records that an input in the comma format has given so far. */
export class Drafts {
  readonly all: Draft[] = [];
  /** The name of the file of materials. */
  database = 'thermal.csv';
  readonly #vents = new Map<string, Draft>();
  readonly #wanted = new Map<string, Row>();
  readonly #diagnostics: Diagnostics;
  readonly #files: SideFiles;

  constructor(diagnostics: Diagnostics, files: SideFiles) {
    this.#diagnostics = diagnostics;
    this.#files = files;
  }

  add(group: string, { at }: Row, fields: Fields): Draft {
    return this.all[this.all.push({ group, at, fields }) - 1];
  }

  of(group: string): Draft[] {
    return this.all.filter((draft) => draft.group === group);
  }

  /** The one whose number is in a cell. */
  room(row: Row, cell: number): Fields {
    const found = this.of('COMP')[row.number(cell) - 1]?.fields;
    return found ?? row.error(`there is no compartment ${row.text(cell)}`) ?? { ID: this.of('COMP')[0]?.fields.ID };
  }

  /** The number after the last compartment's is that of the outside. */
  space(row: Row, cell: number): string {
    return row.number(cell) === this.of('COMP').length + 1 ? 'OUTSIDE' : String(this.room(row, cell).ID);
  }

  /** `kind` is the letter by which an EVENT knows it. */
  addVent(kind: string, row: Row, number: number, fraction: number, fields: Fields): void {
    const ends = [this.space(row, 1), this.space(row, 2)];
    if (this.vent(kind, ends, number))
      row.warning('a vent above has the same compartments and number, so no EVENT after this line moves it');
    const draft = this.add('VENT', row, {
      ID: `${kind}VENT ${ends.join(' ')} ${number}`,
      COMP_IDS: ends,
      T: [0],
      F: [fraction],
      ...fields,
    });
    this.#vents.set(JSON.stringify([kind, ends.toSorted(), number]), draft);
  }

  vent(kind: string, ends: readonly string[], number: number): Fields | undefined {
    return this.#vents.get(JSON.stringify([kind, ends.toSorted(), number]))?.fields;
  }

  /** Notes that a material is needed, and gives its ID. */
  material(row: Row, id: string): string {
    if (!/^(OFF|NULL|)$/i.test(id) && !this.#wanted.has(id)) this.#wanted.set(id, row);
    return id || 'OFF';
  }

  /** The first of a name counts. Each object file repeats its material. */
  addMaterial(row: Row, layout: MaterialLayout = MATL_LINE): void {
    const fields = materialIn(row, layout);
    const earlier = this.of('MATL').find((draft) => draft.fields.ID === fields.ID);
    if (!earlier) this.add('MATL', row, fields);
    else if (JSON.stringify(earlier.fields) !== JSON.stringify(fields))
      row.warning(`this line has no effect, since '${fields.ID}' is defined already`);
  }

  rowsIn(owner: Row, name: string): Row[] | undefined {
    const file = this.#files.read(owner.at, name);
    return file && rowsOf(file.text, this.#diagnostics, file.path);
  }

  /** Looks up the materials that the input has not defined. */
  consultDatabase(): void {
    const missing = [...this.#wanted].filter(([id]) => !this.of('MATL').some(({ fields }) => fields.ID === id));
    const rows = missing.length > 0 ? this.rowsIn(missing[0][1], this.database) : undefined;
    if (!rows) return;
    const usual = layoutOf(rows);
    const named = rows.map((row) => {
      const layout = row.text(0) === 'MATL' ? MATL_LINE : usual;
      return { row, layout, name: row.text(layout.cells[0]) };
    });
    for (const [id, user] of missing) {
      const found = named.filter(({ name }) => name === id);
      for (const { row, layout } of found) this.addMaterial(row, layout);
      const names = named.map(({ name }) => name);
      if (found.length === 0) user.error(`${this.database} has no material '${id}'`, didYouMean(id, names));
    }
  }
}
