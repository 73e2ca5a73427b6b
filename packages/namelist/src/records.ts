/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
  /** The path of the file, unless it is the input itself. */
  readonly file?: string;
}

/** The position alone, of anything that has one. */
export const positionOf = ({ line, column, file }: Position): Position => (file === undefined ? { line, column } : { line, column, file });

/** For a message that refers to another place: `line 5`, or `line 5 of walls.txt`. */
export const describeLine = ({ line, file }: Position): string => `line ${line}${file === undefined ? '' : ` of ${file}`}`;

/** A constant as it was written. Its type is known only to the parameter that takes it. */
export interface Value extends Position {
  readonly text: string;
  readonly quoted: boolean;
}

/** One dimension of a qualifier: the element `(2)`, or a section such as `(1:3)`, `(:)` or `(1:5:2)`. */
export type Subscript = number | { readonly first?: number; readonly last?: number; readonly stride: number };

export interface Assignment extends Position {
  /** In upper case. */
  readonly name: string;
  readonly subscripts?: readonly Subscript[];
  /** Repeat counts are expanded. A gap is a null value, as between doubled commas: it leaves its element alone. */
  readonly values: readonly (Value | undefined)[];
}

export interface NamelistRecord extends Position {
  /** In upper case, without the ampersand. */
  readonly group: string;
  readonly assignments: readonly Assignment[];
  /** A name that seems to be given a value just after the slash, where all is comment. */
  readonly stray?: Position & { readonly name: string };
}
