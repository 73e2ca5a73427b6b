import type { Diagnostics, NamelistRecord } from '@firemesh/namelist';
import type { Conditions, Entry } from './entry.ts';
import type { Group, Parameters } from './parameters.ts';
import { readEntry } from './read-entry.ts';
import { SideFiles } from './side-files.ts';

/** The records of one input, handed out by group as checked entries. */
export class Input {
  readonly diagnostics: Diagnostics;
  readonly files: SideFiles;
  /** In the order in which they count. */
  readonly everything: readonly NamelistRecord[];
  readonly #records = new Map<string, NamelistRecord[]>();
  readonly #entries = new Map<string, unknown[]>();
  readonly #merged = new Map<string, unknown>();

  constructor(records: readonly NamelistRecord[], diagnostics: Diagnostics, files = new SideFiles(diagnostics)) {
    this.files = files;
    this.everything = records;
    this.diagnostics = diagnostics;
    for (const record of records) {
      const others = this.#records.get(record.group);
      if (others) others.push(record);
      else this.#records.set(record.group, [record]);
    }
  }

  /** A group's records as they were written. */
  records(group: string): readonly NamelistRecord[] {
    return this.#records.get(group) ?? [];
  }

  /** The IDs in a group's records, refused ones included. */
  ids(group: string): string[] {
    const assignments = this.records(group).flatMap((record) => record.assignments);
    return assignments.flatMap(({ name, values }) => (name === 'ID' && values[0] ? [values[0].text.trimEnd()] : []));
  }

  /** One entry for each record, in the order of the file. A record that lacks a required parameter is reported and left out. */
  all<P extends Parameters>(group: Group<P>): Entry<P>[] {
    const read = (): Entry<P>[] => this.records(group.name).flatMap((record) => readEntry(group, [record], this.diagnostics) ?? []);
    if (!this.#entries.has(group.name)) this.#entries.set(group.name, read());
    return [...(this.#entries.get(group.name) as Entry<P>[])];
  }

  /** For a group of settings, which has no required parameter: all of its records as one, or its defaults if there are none. */
  merged<P extends Parameters>(group: Group<P>): Entry<P> {
    const entry = (this.#merged.get(group.name) as Entry<P> | undefined) ?? readEntry(group, this.records(group.name), this.diagnostics);
    if (!entry) throw new Error(`&${group.name} has required parameters, so its records cannot be merged`);
    this.#merged.set(group.name, entry);
    return entry;
  }

  /** The entries of a group that have been handed out. */
  entries(group: string): Entry[] {
    return [...(this.#entries.get(group) ?? []), ...(this.#merged.has(group) ? [this.#merged.get(group)] : [])] as Entry[];
  }

  /** To be called when all reading is done. After an error the readers stop short, so that nothing can be said. */
  warnOfUnread(conditions?: Conditions): void {
    if (this.diagnostics.errorCount > 0) return;
    for (const group of this.#records.keys()) for (const entry of this.entries(group)) entry.warnOfUnread(conditions);
  }
}
