import { readFileSync } from 'node:fs';

/** Markup that is safe as it is. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  return content === false || content === undefined ? '' : String(content).replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template in which every value is text, unless it is markup from another. */
export const markup = (parts: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(parts.map((part, index) => part + render(values[index])).join(''));

/** A file that the build has put beside the command. */
export const asset = (name: string): string => readFileSync(new URL(`./${name}`, import.meta.url), 'utf8');
