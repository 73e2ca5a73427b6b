import type { Case, Switch } from '@firemesh/case';
import { columnItem, type StateItem, wholeItem } from '@firemesh/engine';
import type { SwitchStates } from '@firemesh/grid';

/** The states of the devices and controls, as the geometry knows them. */
export class Switches {
  private readonly model: Case;
  private current: Record<Switch['kind'], boolean[]>;
  /** When each last opened or closed something; NaN if it never has. */
  private readonly times: Record<Switch['kind'], number[]>;

  /** For each lump of an obstruction: the first step without it, or 0. */
  readonly burnt: Float64Array;

  constructor(model: Case, lumps: number) {
    this.burnt = new Float64Array(lumps);
    const { devices, controls } = model.instruments;
    this.model = model;
    this.current = { device: devices.map(({ initialState }) => initialState), control: controls.map(({ initialState }) => initialState) };
    this.times = { device: devices.map(() => NaN), control: controls.map(() => NaN) };
  }

  get states(): SwitchStates {
    return { ...this.current, burnt: this.burnt };
  }

  readonly timeOf = ({ kind, index }: Switch): number | undefined =>
    Number.isNaN(this.times[kind][index]) ? undefined : this.times[kind][index];

  /** Returns whether the geometry changes. */
  set(states: SwitchStates, time: number): boolean {
    const { obstructions, holes, vents, initialRegions, ventilation } = this.model;
    const changedAmong = (things: readonly { readonly switch?: Switch }[]): Switch[] =>
      things.flatMap(({ switch: which }) =>
        which && states[which.kind][which.index] !== this.current[which.kind][which.index] ? which : [],
      );
    const changed = changedAmong([...obstructions, ...holes, ...vents, ...initialRegions]);
    for (const { kind, index } of [...changed, ...changedAmong(ventilation?.ducts ?? [])]) this.times[kind][index] = time;
    this.current = { device: [...states.device], control: [...states.control] };
    return changed.length > 0;
  }

  *state(): Iterable<StateItem> {
    if (this.burnt.length) yield wholeItem('switches.burnt', this.burnt);
    for (const kind of ['device', 'control'] as const) {
      const states = this.current[kind];
      const times = this.times[kind];
      const name = `switches.${kind}`;
      const indices = [...states.keys()];
      yield columnItem(
        `${name}.state`,
        indices,
        (index) => Number(states[index]),
        (index, value) => (states[index] = value === 1),
      );
      yield columnItem(
        `${name}.time`,
        indices,
        (index) => times[index],
        (index, value) => (times[index] = value),
      );
    }
  }
}
