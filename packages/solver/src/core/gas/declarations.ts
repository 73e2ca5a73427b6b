import type { Case } from '@firemesh/case';
import { Registry } from '@firemesh/engine';
import type { Precision } from '@firemesh/kernel';
import type { Offer } from './hooks.ts';

/** Declares the fields of one part of the solver. It is called once for each run, before any memory is taken. */
export type FieldSet<Fields> = (declare: Declarations) => Fields;

/** The fields of a case: those of the cells, and the columns of the walls. */
export class Declarations {
  readonly model: Case;
  readonly cells: Registry;
  readonly walls: Registry;
  /** Whether meshes of different cell sizes meet. */
  readonly hasRefinedSeams: boolean;
  /** What the models offer at each other's hooks. */
  readonly offers: readonly Offer[];
  private readonly declared = new Map<FieldSet<unknown>, unknown>();
  private isClosed = false;

  constructor(model: Case, precision: Precision, hasRefinedSeams: boolean, offers: readonly Offer[] = []) {
    const real = precision === 'double' ? 'f64' : 'f32';
    this.model = model;
    this.cells = new Registry('cells', real);
    this.walls = new Registry('walls', real);
    this.hasRefinedSeams = hasRefinedSeams;
    this.offers = offers;
  }

  /** Declares a set, unless that has been done. */
  fieldsOf<Fields>(set: FieldSet<Fields>): Fields {
    if (!this.declared.has(set)) {
      if (this.isClosed) throw new Error(`The fields of ${set.name} are asked for, but are in no list of the solver`);
      this.declared.set(set, set(this));
    }
    return this.declared.get(set) as Fields;
  }

  /** Before the memory is taken. */
  close(): void {
    this.isClosed = true;
  }
}
