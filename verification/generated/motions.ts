// An input mirrored, turned or shifted as a whole. Each device then reads what it read before.
import { AXES, LETTERS } from './grid.ts';
import { gives, type Input, type Line, nameOf, type Value, type Values } from './input.ts';

/** Along axis `a`, the new coordinate is `signs[a]` times the old one along `sources[a]`, plus `shift[a]`. z keeps its direction. */
export interface Motion {
  readonly sources: readonly number[];
  readonly signs: readonly number[];
  readonly shift: readonly number[];
}

export const STILL: Motion = { sources: AXES, signs: [1, 1, 1], shift: [0, 0, 0] };

/** Parameters that mean different things on different faces, or that only a shift leaves alone. */
const NOT_TURNED = ['VEL_T', 'CORIOLIS_VECTOR', 'RAMP_DIRECTION_T', 'CONTROL_FORCE', 'MOVE_ID', 'PATH_RAMP'];

/** Parameters that are named for their axis. Those of the first list are components, which a mirror reverses. */
const COMPONENTS = [
  ['DX', 'DY', 'DZ'],
  ['U0', 'V0', 'W0'],
];
const BY_AXIS = [
  ...['TRN?_ID', 'RAMP_G?', 'RAMP_FV?_T', 'PB?'].map((pattern) => LETTERS.map((letter) => pattern.replace('?', letter))),
  ...['_UPPER', '_LOWER_SKIP', '_UPPER_SKIP'].map((ending) => ['I', 'J', 'K'].map((letter) => letter + ending)),
  ...COMPONENTS,
];

/** The letter in the name of a quantity that is a component. */
const COMPONENT = /^[UVW](?=-VELOCITY)|(?<=^CELL )[UVW]$|(?<=FLUX )[XYZ]$/;

export const canShift = (input: Input): boolean => !input.some((line) => gives(line, 'PATH_RAMP'));

export const canTurn = (input: Input): boolean => !input.some((line) => gives(line, ...NOT_TURNED));

class Mover {
  private readonly motion: Motion;

  constructor(motion: Motion) {
    this.motion = motion;
  }

  line(line: Line): Line {
    const entries = Object.entries(line.values).map(([key, value]) => (value === undefined ? [key] : this.entry(key, value)));
    const values: Values = Object.fromEntries(entries);
    if (line.group === 'DEVC') return { ...line, values: { ...values, ...this.reading(values) } };
    if (!line.group.startsWith('TRN')) return { ...line, values };
    const axis = this.target('XYZ'.indexOf(line.group[3]));
    const moved = { CC: this.coordinate(axis, Number(values.CC)), PC: this.coordinate(axis, Number(values.PC)) };
    return { ...line, group: `TRN${LETTERS[axis]}`, values: { ...values, ...moved } };
  }

  private entry(key: string, value: Value): [string, Value] {
    const family = BY_AXIS.find((names) => names.includes(key));
    if (!family) return [key, this.value(nameOf(key), value)];
    const axis = this.target(family.indexOf(key));
    if (key.startsWith('PB')) return [family[axis], this.coordinate(axis, Number(value))];
    return [family[axis], COMPONENTS.includes(family) ? this.motion.signs[axis] * Number(value) : value];
  }

  private value(name: string, value: Value): Value {
    const { sources, signs } = this.motion;
    const numbers = value as readonly number[];
    switch (name) {
      case 'XB':
      case 'XBP':
      case 'AIT_EXCLUSION_ZONE':
        return this.sides(numbers).map((position, side) => this.coordinate(side >> 1, position));
      case 'SURF_ID6':
        return this.sides(value as readonly string[]);
      case 'XYZ':
        return AXES.map((axis) => this.coordinate(axis, numbers[sources[axis]]));
      case 'GVEC':
      case 'UVW':
      case 'ORIENTATION':
      case 'FORCE_VECTOR':
      case 'FORCE_DIRECTION':
        return this.vector(numbers);
      case 'PERMEABILITY':
      case 'IJK':
        return sources.map((source) => numbers[source]);
      case 'IOR': {
        const axis = this.target(Math.abs(Number(value)) - 1);
        return Math.sign(Number(value)) * signs[axis] * (axis + 1);
      }
      case 'DB': {
        if (value === 'WHOLE DOMAIN') return value;
        const axis = this.target('XYZ'.indexOf(String(value)[0]));
        return LETTERS[axis] + (String(value).endsWith('MIN') === signs[axis] > 0 ? 'MIN' : 'MAX');
      }
      case 'DIRECTION': {
        const angle = (Number(value) * Math.PI) / 180;
        const [east, north] = this.vector([Math.sin(angle), Math.cos(angle), 0]);
        return Number((((Math.atan2(east, north) * 180) / Math.PI + 360) % 360).toFixed(9));
      }
      default:
        return value;
    }
  }

  private reading({ QUANTITY, CONVERSION_FACTOR = 1 }: Values): Values {
    const letter = COMPONENT.exec(String(QUANTITY))?.[0];
    if (!letter) return {};
    const letters = 'UVW'.includes(letter) ? 'UVW' : 'XYZ';
    const axis = this.target(letters.indexOf(letter));
    return {
      QUANTITY: String(QUANTITY).replace(COMPONENT, letters[axis]),
      CONVERSION_FACTOR: this.motion.signs[axis] * Number(CONVERSION_FACTOR),
    };
  }

  /** Reorders what is given for the six sides of a box. */
  private sides<T>(given: readonly T[]): T[] {
    const { sources, signs } = this.motion;
    return AXES.flatMap((axis) => (signs[axis] > 0 ? [0, 1] : [1, 0]).map((end) => given[2 * sources[axis] + end]));
  }

  private vector(components: readonly number[]): number[] {
    return AXES.map((axis) => this.motion.signs[axis] * components[this.motion.sources[axis]]);
  }

  private coordinate(axis: number, position: number): number {
    return this.motion.signs[axis] * position + this.motion.shift[axis];
  }

  private target(source: number): number {
    return this.motion.sources.indexOf(source);
  }
}

export function move(input: Input, motion: Motion): Input {
  const mover = new Mover(motion);
  return input.map((line) => mover.line(line));
}
