// One declaration of a field gives its memory, halo, checkpoint, retry and clearing.
import { AXES, type Axis } from '@firemesh/grid';
import type { RealType } from '@firemesh/kernel';
import type { Field } from './field.kernel.ts';
import { Layout } from './layout.ts';
import { LEVELS } from './level.ts';

export interface FieldOptions {
  /** The precision of the run, unless given. */
  readonly element?: RealType;
  /** It has a copy for each time level. */
  readonly hasLevels?: boolean;
  /** The predictor advances it in proportion to the step, so a step that is cut short interpolates it. It implies `hasLevels`. */
  readonly isAdvanced?: boolean;
  /** Its ghosts are filled from the other meshes whenever a pass needs them. */
  readonly hasHalo?: boolean;
  /** Nothing reads its second layer of ghosts, which is then not filled. */
  readonly isShallow?: boolean;
  /**
   * Its current level stands in checkpoints under its name. 'optional' lets a checkpoint lack it, as those of earlier releases do.
   * A list saves every level, under these names.
   */
  readonly saved?: boolean | 'optional' | readonly string[];
  /** On a list: whether an item that outlives a change of geometry keeps its value. By default, if it is saved. */
  readonly isCarried?: boolean;
  /** It has its initial value in solids, and so in a cell that opens. On faces: it is 0 on walls. */
  readonly isClearedInSolids?: boolean;
  /** By component and, in cells, by height (m). It is 0 unless given. */
  readonly initial?: (component: number, height: number) => number;
  /** While this is false, nothing saves, exchanges, interpolates or clears it. */
  readonly isInUse?: () => boolean;
}

export interface Declaration extends FieldOptions {
  readonly name: string;
  /** At the current level, each with its name in checkpoints. */
  readonly components: readonly { readonly name: string; readonly field: Field }[];
}

/** The copies of a field at all its levels. */
export const copiesOf = (field: Field): Field[] => (field.origin.copies ? LEVELS.map((level) => field.at(level)) : [field]);

/** The fields of the cells of a mesh, or the columns of a list. It needs no memory, so it can also tell how much a case will take. */
export class Registry {
  readonly layout: Layout;
  readonly declarations: Declaration[] = [];

  constructor(name: string, real: RealType) {
    this.layout = new Layout(name, real);
  }

  get inUse(): Declaration[] {
    return this.declarations.filter(({ isInUse }) => isInUse?.() ?? true);
  }

  field(name: string, options: FieldOptions = {}): Field {
    return this.declare(name, [{ name }], options)[0];
  }

  /** Fields that are exchanged and scheduled as one. Their names end in their keys, or in their numbers. */
  fields(name: string, keys: number | readonly string[], options: FieldOptions = {}): Field[] {
    const suffixes = typeof keys === 'number' ? [...Array(keys).keys()] : keys;
    const parts = suffixes.map((suffix) => ({ name: `${name}.${suffix}` }));
    return this.declare(name, parts, options);
  }

  /** A vector with each component on the faces normal to it. An index that runs past the x component reaches the other two. */
  faces(name: string, options: FieldOptions = {}): Field[] {
    const parts = AXES.map((normal) => ({ name: `${name}.${'xyz'[normal]}`, normal }));
    return this.declare(name, parts, options);
  }

  private declare(name: string, parts: readonly { name: string; normal?: Axis }[], options: FieldOptions): Field[] {
    if (this.declarations.some((other) => other.name === name)) throw new Error(`The field ${name} is declared twice`);
    const { layout } = this;
    const { element = layout.real, hasLevels = options.isAdvanced } = options;
    const components = parts.map(({ name: own, normal }) => {
      const origin = { resource: name, normal };
      return { name: own, field: hasLevels ? layout.levelled(element, origin) : layout.field(element, origin) };
    });
    this.declarations.push({ ...options, name, components });
    return components.map(({ field }) => field);
  }
}
