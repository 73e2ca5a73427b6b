import type { Instruments, Switch } from '../model/index.ts';

interface SwitchedEntry {
  readonly values: { readonly DEVC_ID?: string; readonly CTRL_ID?: string };
  exclusive(...names: ('DEVC_ID' | 'CTRL_ID')[]): void;
  lookUp(name: 'DEVC_ID' | 'CTRL_ID', id: string, group: string, ids: readonly string[]): number | undefined;
}

export type SwitchReader = (entry: SwitchedEntry) => Switch | undefined;

/** Resolves DEVC_ID and CTRL_ID. `written` gives the IDs in a group's records, so that a refused one causes no second error. */
export function switchReader({ devices, controls }: Instruments, written: (group: string) => readonly string[]): SwitchReader {
  const sources = [
    { kind: 'device', group: 'DEVC', name: 'DEVC_ID', ids: devices.map(({ id }) => id), refused: written('DEVC') },
    { kind: 'control', group: 'CTRL', name: 'CTRL_ID', ids: controls.map(({ id }) => id), refused: written('CTRL') },
  ] as const;
  return (entry) => {
    entry.exclusive('DEVC_ID', 'CTRL_ID');
    for (const { kind, group, name, ids, refused } of sources) {
      const id = entry.values[name];
      if (id === undefined || (!ids.includes(id) && refused.includes(id))) continue;
      const index = entry.lookUp(name, id, group, ids);
      if (index !== undefined) return { kind, index };
    }
    return undefined;
  };
}
