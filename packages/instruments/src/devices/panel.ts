import { type Case, type ControlInput, interpolate, type Switch } from '@firemesh/case';
import { columnItem, type StateItem, wholeItem } from '@firemesh/engine';
import type { StateChange } from '../samples.ts';
import { ZERO_CELSIUS } from '../units.ts';
import type { Command } from './external.ts';
import { type Evaluation, evaluationOf, passes, percentileOf, type Signal } from './functions.ts';
import { memoryItem, propertyItems } from './memory.ts';
import type { Meters } from './meters.ts';
import { drivenRampOf, evaluationOrder } from './order.ts';
import { Recorder } from './recorder.ts';
import type { Histogram } from './tallies.ts';

const signalOf = (initialState: boolean, value = 0): Signal => ({ initialState, state: initialState, value, changedAt: Infinity });

/** The devices and controls of a case. Given the same readings it does the same, so every rank keeps its own. */
export class Panel {
  readonly recorders: readonly Recorder[];
  readonly signals: Readonly<Record<Switch['kind'], readonly Signal[]>>;
  /** The factor of each driven ramp. */
  readonly drives: Float64Array;
  private readonly model: Case;
  private readonly meters: readonly Meters[];
  private readonly evaluations: readonly Evaluation[];
  private readonly order: readonly number[];
  /** The last raw reading of each device. It stands while the device has lost its wall. */
  private readonly held: number[];
  /** By control: the input of an external one. */
  private readonly commanded = new Map<number, Signal>();
  private changes: StateChange[] = [];
  /** By device, as the step began. So the order of the lines has no say in when a device freezes. */
  private frozen: readonly boolean[] = [];

  /** `meters` has one for each device. */
  constructor(model: Case, meters: readonly Meters[]) {
    const { devices, controls, drivenRamps } = model.instruments;
    this.model = model;
    this.drives = Float64Array.from(drivenRamps, ({ initial }) => initial);
    this.meters = meters;
    this.recorders = devices.map((device) => new Recorder(device, model.timing.end));
    this.held = devices.map(({ quantity }) => (quantity.unit === 'C' ? model.atmosphere.temperature - ZERO_CELSIUS : 0));
    const [device, control] = [devices, controls].map((list) => list.map(({ initialState }) => signalOf(initialState)));
    this.signals = { device, control };
    const inputOf = (input: ControlInput): Signal =>
      input.kind === 'constant' ? signalOf(false, input.value) : this.signals[input.kind][input.index];
    this.evaluations = controls.map(({ function: rule, inputs }, index) => {
      if (rule.kind === 'percentile')
        return percentileOf(
          rule,
          inputs.map((point) => this.recorders[(point as Switch).index]),
        );
      if (rule.kind === 'external') this.commanded.set(index, signalOf(false));
      return evaluationOf(rule, rule.kind === 'external' ? [this.commanded.get(index)!] : inputs.map(inputOf), this.drives);
    });
    this.order = evaluationOrder(model.instruments);
  }

  /** An analyser counts particles in its histogram, and any other device its readings. */
  histogramOf(device: number): Histogram {
    return this.meters[device].own.histogram ?? this.recorders[device].histogram!;
  }

  /** The next update gives the controls their new states. */
  obey(commands: readonly Command[]): void {
    for (const { kind, index, value } of commands) {
      if (kind === 'ramp') this.drives[index] = value;
      else this.commanded.get(index)!.state = value > 0 !== this.signals.control[index].initialState;
    }
  }

  /** Reads the devices, then the controls, then the devices that show controls, and sets the ramps. Returns the changes of state. */
  update(time: number, step: number): StateChange[] {
    const { devices, drivenRamps } = this.model.instruments;
    this.changes = [];
    this.frozen = devices.map(({ frozenBy }) => step > 0 && frozenBy.some(({ kind, index }) => this.signals[kind][index].state));
    devices.forEach(({ sensor: { kind } }, index) => {
      if (kind !== 'control' && kind !== 'census') this.record(index, this.meters[index].own(step), time, step);
    });
    devices.forEach(({ sensor }, index) => {
      if (sensor.kind !== 'census') return;
      const tripped = sensor.devices.filter((device) => this.signals.device[device].state);
      this.record(index, tripped.length, time, step);
    });
    for (const index of this.order) this.evaluate(index, time, step);
    devices.forEach(({ sensor, quantity }, index) => {
      if (sensor.kind !== 'control') return;
      const { state, value } = this.signals.control[sensor.control];
      this.record(index, quantity.name === 'CONTROL' ? Number(state) : value, time, step);
    });
    for (const index of drivenRamps.keys()) this.drive(index, step);
    return this.changes;
  }

  *state(): Iterable<StateItem> {
    const { held, signals } = this;
    yield columnItem(
      'devices.held',
      [...held.keys()],
      (index) => held[index],
      (index, value) => (held[index] = value),
    );
    yield memoryItem(
      'devices.sensor',
      this.meters.map(({ own }) => own),
    );
    const partners = this.meters.flatMap(({ partner }) => partner ?? []);
    if (partners.length) yield memoryItem('devices.partner', partners);
    yield memoryItem('devices.statistic', this.recorders);
    yield memoryItem('controls.function', this.evaluations);
    for (const kind of ['device', 'control'] as const) yield* propertyItems(`${kind}s`, signals[kind], ['state', 'value', 'changedAt']);
    if (this.commanded.size) yield* propertyItems('controls.external', [...this.commanded.values()], ['state']);
    if (this.drives.length) yield wholeItem('ramps.set', this.drives);
  }

  /** A control that has latched keeps its value as well as its state. */
  private evaluate(index: number, time: number, step: number): void {
    const control = this.model.instruments.controls[index];
    const signal = this.signals.control[index];
    if (control.latch && signal.state !== signal.initialState) return;
    const ramp = drivenRampOf(control);
    if (ramp !== undefined) this.drive(ramp, step);
    const { tripped, value } = this.evaluations[index](time, step);
    this.settle({ kind: 'control', index }, tripped, control.latch, time, control.function.kind === 'delay' ? undefined : value);
    signal.value = value ?? Number(signal.state);
  }

  private drive(ramp: number, step: number): void {
    const { source, table, forceAxis } = this.model.instruments.drivenRamps[ramp];
    if (!source) return;
    const { value } = this.signals[source.kind][source.index];
    if (forceAxis !== undefined) this.drives[ramp] -= step > 0 ? value : 0;
    else this.drives[ramp] = table ? interpolate(table, value) : value;
  }

  private record(index: number, raw: number, time: number, step: number): void {
    const { trip, latch } = this.model.instruments.devices[index];
    const recorder = this.recorders[index];
    const partner = this.meters[index].partner?.(step);
    if (this.frozen[index]) return recorder.hold(time, step);
    if (Number.isFinite(raw)) this.held[index] = raw;
    recorder.record(this.held[index], time, step, partner);
    this.signals.device[index].value = recorder.smoothed;
    if (trip && recorder.hasReading)
      this.settle({ kind: 'device', index }, passes(trip, recorder.smoothed), latch, time, recorder.smoothed);
  }

  private settle(source: Switch, tripped: boolean, latch: boolean, time: number, value?: number): void {
    const signal = this.signals[source.kind][source.index];
    const state = signal.initialState !== tripped;
    if (state === signal.state || (latch && !tripped)) return;
    signal.state = state;
    signal.changedAt = time;
    this.changes.push({ kind: 'stateChange', time, source, state, value });
  }
}
