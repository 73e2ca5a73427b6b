// How a model meets the core: see docs/adding-a-model.md.
import type { Level, Passes, Resource, StateItem } from '@firemesh/engine';
import type { Geometry, Snapped } from '@firemesh/grid';
import type { Budget } from './budget/budget.ts';
import type { Crossings } from './budget/crossings.ts';
import type { FieldSet } from './gas/declarations.ts';
import type { Gas } from './gas/gas.ts';
import type { Offer } from './gas/hooks.ts';
import type { SourceTerms } from './gas/source-terms.ts';
import type { LevelPair, Stage } from './gas/stage.kernel.ts';
import type { Switches } from './gas/switches.ts';
import type { Weather } from './gas/weather.ts';
import type { BackgroundPressure } from './pressure/background.ts';
import type { Quantities } from './quantities.kernel.ts';
import type { WallPlan } from './walls/planning.ts';
import type { WallTerms } from './walls/wall-terms.ts';
import type { Walls } from './walls/walls.ts';

/** What a model is built on. */
export interface Core {
  readonly gas: Gas;
  readonly walls: Walls;
  readonly budget: Budget;
  readonly crossings: Crossings;
  readonly background: BackgroundPressure;
  readonly snapped: Snapped;
  readonly switches: Switches;
  readonly weather: Weather;
  /** A model that comes earlier in the list, if the case has it. */
  modelOf<Instance extends Model>(definition: ModelDefinition<never, Instance>): Instance | undefined;
}

/** The passes that a model adds to each phase of a step, in the order of the phases. Each is asked for wherever its phase stands. */
export interface Phases {
  /** In each stage: after the core's transport of species; and after that of passive scalars, when the species are complete. */
  transport(stage: Stage): Passes;
  carry(stage: Stage): Passes;
  /** Before the shear of the walls; and last, for a force that is implicit. */
  force(stage: Stage): Passes;
  drag(stage: Stage): Passes;
  /** With the state at the end of the step. They set the source terms of the next. `heat` also runs after a change of geometry. */
  react(): Passes;
  heat(): Passes;
  /** With the velocity at a level: what moves through the gas, and then what that gives it. At the start, the step has no length. */
  move(moving: Level): Passes;
  transfer(moving: Level): Passes;
  /** Once the walls' coefficients have been renewed. */
  conduct(moving: Level): Passes;
  radiate(): Passes;
  /** In each constraint on the divergence: before the walls set their flows, and after. */
  expand(levels: LevelPair): Passes;
  ventilate(levels: LevelPair): Passes;
  /** At the end of the step, for what only the next one needs. The sums that it needs have then travelled with others. */
  conclude(): Passes;
}

/** One thread's part of a model. All threads of all ranks make the same calls on theirs. */
export interface Model extends Partial<Phases> {
  /** The Courant number (1/s) that a step of one second would have by this thread's share of the model. */
  stepLimit?(): number;
  /** What that reads, beside this thread's own planes. */
  readonly stepLimitReads?: readonly Resource[];
  /** For the leader, while the walls of a mesh are listed. */
  planWalls?(plan: WallPlan): void;
  /** After the walls have been listed. Only the leader may ask for the geometry, inside `prepare`. */
  setGeometry?(geometry: () => Geometry): void;
  /** What checkpoints hold beside its declared fields. */
  state?(): Iterable<StateItem>;
}

export interface ModelDefinition<Fields, Instance extends Model = Model> {
  /** Declares its fields, or gives nothing if the case does not have the model. */
  readonly fields: FieldSet<unknown>;
  /** What it offers at the hooks of other models. */
  readonly offers?: readonly Offer[];
  sources?(fields: Fields, gas: Gas): SourceTerms;
  wallTerms?(fields: Fields, gas: Gas): WallTerms;
  create(fields: Fields, core: Core): Instance;
  /** What devices, slices and boundary files can read of it. */
  readonly quantities?: Quantities<Fields, NoInfer<Instance>>;
}

/** Ties the type of a model's fields to its parts. */
export const defineModel = <Fields, Instance extends Model>(
  definition: ModelDefinition<Fields, Instance> & { readonly fields: FieldSet<Fields | undefined> },
): ModelDefinition<Fields, Instance> => definition;
