// What a suite is made of. All text is plain: the report and the summary escape it.
import type { Lab } from './lab.ts';
import type { Point } from './results.ts';

/** One figure held to one bound. */
export interface Check {
  readonly what: string;
  readonly found: string;
  readonly wanted: string;
  readonly passed: boolean;
  /** Why the bound is what it is. */
  readonly grounds: string;
}

export interface Series {
  readonly name: string;
  readonly points: readonly Point[];
  /** A solid line if absent. */
  readonly style?: 'line' | 'dashed' | 'marks' | 'marked line';
  /** Series with one number share a colour, and -1 is black. Their place in the chart if absent. */
  readonly colour?: number;
}

export interface Axis {
  readonly label: string;
  readonly logarithmic?: boolean;
  readonly range?: readonly [number, number];
}

export interface Chart {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

export interface Table {
  readonly title?: string;
  readonly headings: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface Findings {
  readonly checks: readonly Check[];
  readonly charts?: readonly Chart[];
  readonly tables?: readonly Table[];
}

/** Some runs, and what is made of them. `Found` may carry more, for the suite's conclusion. */
export interface Study<Found extends Findings = Findings> {
  /** Lower-case words and hyphens: it names a folder, and the filter matches it. */
  readonly id: string;
  readonly title: string;
  /** The problem and its answer. An empty line parts paragraphs. */
  readonly about: string;
  /** Where the answer is published. */
  readonly source: string;
  perform(lab: Lab): Promise<Found>;
}

export interface Chapter<Found extends Findings = Findings> {
  readonly title: string;
  readonly studies: readonly Study<Found>[];
}

export interface Outcome<Found extends Findings = Findings> {
  readonly chapter: string;
  readonly study: Study<Found>;
  /** Absent if a run failed or the study threw; `failure` then says why. */
  readonly findings?: Found;
  readonly failure?: string;
  readonly lab: Lab;
}

export interface Suite<Found extends Findings = Findings> {
  /** The npm script, and the folder under runs/. */
  readonly name: string;
  readonly title: string;
  readonly about: string;
  /** From the project's root: the page that holds the summary, between the lines `<!-- summary -->` and `<!-- end of summary -->`. */
  readonly page: string;
  readonly chapters: readonly Chapter<Found>[];
  /** Whether `--fds` runs FDS as well as Firemesh, through `lab.peer`, and not instead of it. */
  readonly besidePeer?: boolean;
  /** Findings over all the studies that ran, such as bias and scatter. They head the report, and their checks count. */
  conclude?(outcomes: readonly Outcome<Found>[]): Findings;
  /** The tables for `page`. If absent, a table of checks for each chapter. */
  summarise?(outcomes: readonly Outcome<Found>[]): Table[];
  /** Writes whatever else `--update-docs` keeps in the repository. */
  update?(outcomes: readonly Outcome<Found>[]): void;
}

export const isMet = ({ findings }: Outcome): boolean => findings?.checks.every(({ passed }) => passed) ?? false;
