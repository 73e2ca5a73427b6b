// What a feature is given to write its records with.
import type { Dice } from './dice.ts';
import type { Grid } from './grid.ts';
import { FRAME, type Grade, type Line, type Values } from './input.ts';
import { type Patch, Places, type Taken } from './places.ts';

/** Of each of these an input has at most one feature, which is built before the rest. */
export const SLOTS = ['enclosure', 'chemistry'] as const;

export interface Feature {
  readonly name: string;
  readonly slot?: (typeof SLOTS)[number];
  /** Whether it sets the gas in motion. Each input has one that does. */
  readonly drives?: boolean;
  /** How often it is drawn, against 1 for most. */
  readonly weight?: number;
  build(site: Site): void;
}

/** The input so far. */
export interface Draft {
  readonly grid: Grid;
  readonly taken: Taken;
  readonly lines: Line[];
  /** s. */
  readonly begin: number;
  readonly duration: number;
}

export class Site {
  readonly dice: Dice;
  readonly places: Places;
  readonly grid: Grid;
  /** s. */
  readonly duration: number;
  private readonly draft: Draft;
  private readonly feature: string;
  private names = 0;

  constructor(draft: Draft, feature: string, dice: Dice) {
    this.draft = draft;
    this.feature = feature;
    this.dice = dice;
    this.grid = draft.grid;
    this.duration = draft.duration;
    this.places = new Places(draft.grid, draft.taken, dice);
  }

  get sealed(): boolean {
    return !this.has('VENT', { SURF_ID: 'OPEN' });
  }

  has(group: string, values: Values = {}): boolean {
    return this.draft.lines.some((line) => line.group === group && Object.keys(values).every((key) => line.values[key] === values[key]));
  }

  add(group: string, values: Values): void {
    this.draft.lines.push({ group, values, feature: this.feature });
  }

  /** Adds a record under a new ID, and returns that. */
  define(group: string, values: Values, grade?: Grade): string {
    const ID = this.newId();
    this.draft.lines.push({ group, values: { ID, ...values }, feature: this.feature, grade });
    return ID;
  }

  newId(): string {
    return `${this.feature} ${++this.names}`;
  }

  /** Adds a record that other features may need too, unless it is there. */
  share(group: string, values: Values): void {
    if (!this.has(group, values)) this.draft.lines.push({ group, values, feature: FRAME });
  }

  /** Makes sure that a predefined gas is tracked. */
  gas(ID: string): string {
    this.share('SPEC', { ID });
    return ID;
  }

  /** The fuel of the input's first reaction, which is that of propane unless a feature has given one. */
  fuel(): string {
    if (!this.has('REAC')) this.share('REAC', { FUEL: 'PROPANE', SOOT_YIELD: 0.02, CO_YIELD: 0.01 });
    return this.draft.lines.find(({ group }) => group === 'REAC')!.values.FUEL as string;
  }

  /** Radiation is off unless a feature asks for it, since its tables are most of what a small run costs FDS. */
  radiate(): void {
    this.share('RADI', { RADIATION: true });
  }

  /** The time at about this share of the run. */
  time(least: number, most = least): number {
    return Number((this.draft.begin + this.duration * this.dice.between(least, most)).toFixed(4));
  }

  /** A ramp through these points of `variable` and F. */
  ramp(points: readonly (readonly number[])[], variable = 'T', first: Values = {}): string {
    const ID = this.newId();
    points.forEach(([at, F], point) => this.add('RAMP', { ID, [variable]: at, F, ...(point ? {} : first) }));
    return ID;
  }

  /** A ramp in time that rises to 1 and falls part of the way back. */
  history(): string {
    return this.ramp([
      [this.time(0), this.dice.pick([0, 0, 0.4])],
      [this.time(0.15, 0.5), 1],
      [this.time(0.6, 1.1), this.dice.between(0.2, 1)],
    ]);
  }

  /** One of the ways in which a boundary value can grow. */
  growth(tau: string, ramp: string): Values {
    const way = this.dice.integer(0, 4);
    if (way < 2) return { [ramp]: this.history() };
    return way === 2 ? {} : { [tau]: this.duration * (way === 3 ? this.dice.between(0.05, 0.3) : -this.dice.between(0.2, 0.7)) };
  }

  /** A device that changes its state at about this share of the run. */
  timer(least: number, most: number, values: Values = {}): string {
    return this.define('DEVC', { XYZ: this.places.point(), QUANTITY: 'TIME', SETPOINT: this.time(least, most), ...values }, 'given');
  }

  /** With this probability, the DEVC_ID or CTRL_ID of something that turns on or off during the run. */
  switching(probability = 0.25): Values {
    if (!this.dice.chance(probability)) return {};
    const INITIAL_STATE = this.dice.chance(0.4);
    if (this.dice.chance(0.6)) return { DEVC_ID: this.timer(0.2, 0.6, { INITIAL_STATE }) };
    const delay = { FUNCTION_TYPE: 'TIME_DELAY', INPUT_ID: this.timer(0.1, 0.3), DELAY: this.duration * this.dice.between(0.1, 0.3) };
    return { CTRL_ID: this.define('CTRL', { ...delay, INITIAL_STATE }, 'given') };
  }

  /** m/s through a patch: brisk, but too slow to empty a sealed domain. */
  speed({ area }: Patch): number {
    const most = ((this.sealed ? 0.05 : 0.8) * this.places.volume) / (area * this.duration);
    return Number(Math.min(this.dice.between(0.3, 1.2), most).toPrecision(3));
  }

  /** kW/m2 on a patch: a fire that the domain's air can feed. */
  heat({ area }: Patch): number {
    return Number(Math.min(this.dice.between(80, 400), (40 * this.places.volume) / area).toPrecision(3));
  }

  /** Puts a new surface on a patch, and returns its ID. */
  cover({ XB }: Patch, surface: Values, vent: Values = {}): string {
    const SURF_ID = this.define('SURF', surface);
    this.add('VENT', { XB, SURF_ID, ...vent });
    return SURF_ID;
  }

  measure(grade: Grade, values: Values): string {
    return this.define('DEVC', values, grade);
  }

  measureAt(grade: Grade, { XYZ, IOR }: Patch, QUANTITY: string, values: Values = {}): string {
    return this.measure(grade, { XYZ, IOR, QUANTITY, ...values });
  }

  measureOver(grade: Grade, { around }: Patch, QUANTITY: string, values: Values = {}): string {
    return this.measure(grade, { XB: around, QUANTITY, SPATIAL_STATISTIC: 'SURFACE INTEGRAL', ...values });
  }

  measureAll(grade: Grade, QUANTITY: string, SPATIAL_STATISTIC: string, values: Values = {}): string {
    return this.measure(grade, { XB: this.places.domain, QUANTITY, SPATIAL_STATISTIC, ...values });
  }

  /** Measures the kg of a species in the domain. */
  weigh(SPEC_ID: string, grade: Grade = 'bulk'): string {
    return this.measureAll(grade, 'DENSITY', 'VOLUME INTEGRAL', { SPEC_ID });
  }
}
