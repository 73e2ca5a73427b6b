// The file by which another program steers a run (FDS User's Guide, "External Control of FDS").
import type { Instruments } from '@firemesh/case';

/** Gives the file's text as it stands, or nothing while it cannot be read. */
export type ExternalReader = (fileName: string) => string | undefined;

/** The factor of one of the driven ramps, or for a control a number whose sign is its state. */
export interface Command {
  readonly kind: 'ramp' | 'control';
  readonly index: number;
  readonly value: number;
}

const LINE =
  /^["']?(RAMP|CTRL)["']?[\s,]+(?:"([^"]*)"|'([^']*)'|([^,"']*[^\s,"']))[\s,]+([-+]?(?:\d+\.?\d*|\.\d+)(?:[ED][-+]?\d+)?)[\s,]*$/i;
/** Longer lines hold no command, and are not searched for one. */
const LONGEST_LINE = 400;

/** The commands of the lines that can be obeyed, and what is wrong with the first that cannot. */
export function parseCommands(text: string, { drivenRamps, controls }: Instruments): { commands: Command[]; fault?: string } {
  const commands: Command[] = [];
  let fault: string | undefined;
  text.split(/\r\n?|\n/).forEach((written, row) => {
    const line = written.trim();
    if (!line) return;
    const [, type, doubled, single, bare, number = ''] = (line.length <= LONGEST_LINE && LINE.exec(line)) || [];
    const id = (doubled ?? single ?? bare)?.trimEnd();
    const value = Number(number.replace(/d/i, 'e'));
    const kind = type?.toUpperCase() === 'RAMP' ? 'ramp' : 'control';
    const index =
      kind === 'ramp'
        ? drivenRamps.findIndex((ramp) => ramp.id === id && !ramp.source)
        : controls.findIndex((control) => control.id === id && control.function.kind === 'external');
    if (!type || !Number.isFinite(value)) fault ??= `line ${row + 1} is not of the form RAMP,"ID",value or CTRL,"ID",value`;
    else if (index < 0) fault ??= `line ${row + 1} names no external ${kind}`;
    else commands.push({ kind, index, value });
  });
  return { commands, fault };
}
