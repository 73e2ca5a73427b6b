import type { Position } from './records.ts';

/** A cursor in the text that knows its line and column. */
export class Scanner {
  readonly #text: string;
  readonly #file?: string;
  #offset = 0;
  #line = 1;
  #lineStart = 0;

  constructor(text: string, file?: string) {
    this.#file = file;
    this.#text = text;
  }

  get position(): Position {
    const line = this.#line;
    const column = this.#offset - this.#lineStart + 1;
    const file = this.#file;
    return file === undefined ? { line, column } : { line, column, file };
  }

  /** The next character; empty at the end. */
  get next(): string {
    return this.#text.charAt(this.#offset);
  }

  /** Matches a sticky pattern here without moving. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#offset;
    return pattern.exec(this.#text);
  }

  /** Matches a sticky pattern here and moves past it. */
  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    if (match) this.advance(match[0].length);
    return match;
  }

  advance(count = 1): void {
    for (const end = this.#offset + count; this.#offset < end; this.#offset++) {
      if (this.#text[this.#offset] !== '\n') continue;
      this.#line++;
      this.#lineStart = this.#offset + 1;
    }
  }
}
