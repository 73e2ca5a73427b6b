import { Probe } from './devices/probe.ts';
import { Sensor } from './devices/sensor.ts';
import { Watch } from './devices/watch.ts';
import { Building } from './model/building.ts';
import type { Curve, Scenario, Trigger } from './scenario.ts';
import { NoConvergence, Stepper } from './stepping/stepper.ts';

/** s. Devices and ducts are not among the unknowns whose error sets the step, so with them it is kept short. */
const LONGEST_STEP = { plain: 30, watched: 2 };
/** s. Times nearer than this are one. */
const INSTANT = 1e-7;

export interface Event {
  readonly time: number;
  readonly text: string;
}

/** A scenario on its way through time. */
export class Simulation {
  readonly scenario: Scenario;
  readonly building: Building;
  readonly probes: readonly Probe[];
  readonly sensors: readonly Sensor[];
  readonly events: Event[] = [];
  readonly #stepper: Stepper;
  readonly #watches: Watch[] = [];
  /** The corners of all schedules, on which steps must end, with the earliest last. */
  readonly #corners: { time: number; jump: boolean }[] = [];
  readonly #longestStep: number;

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.building = new Building(scenario);
    const { enclosures, airSystem } = this.building;
    this.probes = scenario.targets.map((target) => new Probe(target, enclosures[target.room], scenario));
    this.sensors = scenario.detectors.map((detector) => new Sensor(detector, enclosures[detector.room], scenario));
    this.#stepper = new Stepper(this.building);
    const watched = this.probes.length || this.sensors.length || airSystem;
    this.#longestStep = Math.min(scenario.settings.longestStep ?? Infinity, watched ? LONGEST_STEP.watched : LONGEST_STEP.plain);
    this.#armFires();
    this.#armVents();
    this.#armSensors();
  }

  get time(): number {
    return this.#stepper.time;
  }

  get steps(): number {
    return this.#stepper.steps;
  }

  /** Pauses at the start, after each output interval and at the end. Throws NoConvergence if it cannot go on. */
  *outputTimes(afterStep?: () => void): Generator<number> {
    const { duration, outputInterval } = this.scenario.settings;
    yield 0;
    for (let row = 1; this.time < duration; row++) {
      const time = row * outputInterval;
      this.advanceTo(outputInterval > 0 && time < duration - INSTANT ? time : duration, afterStep);
      yield this.time;
    }
  }

  advanceTo(end: number, afterStep?: () => void): void {
    const { mostSteps = Infinity } = this.scenario.settings;
    const corners = this.#corners;
    while (this.time < end) {
      if (this.steps >= mostSteps) throw new NoConvergence(`it has taken the ${mostSteps} steps that MAX_ITERATION allows`);
      while (corners.length && corners.at(-1)!.time <= this.time + INSTANT) if (corners.pop()!.jump) this.#stepper.restart();
      const corner = corners.at(-1)?.time ?? Infinity;
      const longest = this.#watches.reduce((least, watch) => Math.min(least, watch.longestStep), this.#longestStep);
      const formula = this.#stepper.step(corner < end - INSTANT ? corner : end, longest);
      for (const probe of this.probes) probe.advance(this.time, formula);
      for (const sensor of this.sensors) sensor.advance(formula.step);
      for (const watch of this.#watches) watch.check(this.time, formula.step);
      afterStep?.();
    }
  }

  #schedule(curves: readonly Curve[], start: number, jumpsAtStart = false): void {
    this.#corners.push({ time: start, jump: jumpsAtStart });
    for (const { times } of curves) {
      times.forEach((time, index) => this.#corners.push({ time: start + time, jump: time === times[index - 1] }));
    }
    this.#corners.sort((a, b) => b.time - a.time);
  }

  #watch({ target, quantity, value }: Trigger, act: (time: number) => void): void {
    const probe = this.probes[target];
    this.#watches.push(new Watch(() => (quantity === 'flux' ? probe.absorbedFlux : probe.surfaceTemperature) - value, act));
  }

  #armFires(): void {
    for (const burner of this.building.burners) {
      const { ignition, history, fuel, id } = burner.fire;
      const light = (time: number): void => {
        burner.ignitionTime = time;
        this.#schedule([history.heatRelease, { times: [fuel.flamingTime, fuel.flamingTime], values: [] }], time, true);
      };
      if (typeof ignition === 'number') light(ignition);
      else {
        this.#watch(ignition, (time) => {
          light(time);
          this.events.push({ time, text: `${id} ignites` });
        });
      }
    }
  }

  #armVents(): void {
    for (const { filter } of this.scenario.mechanicalVents) this.#schedule([filter], 0);
    for (const shutter of this.building.shutters) {
      const { curve, trigger } = shutter.opening;
      if (trigger) {
        this.#watch(trigger, (time) => {
          this.#schedule([curve], (shutter.start = time));
          this.events.push({ time, text: `${this.scenario.targets[trigger.target].id} trips a vent` });
        });
      } else if (curve.times.length > 1) this.#schedule([curve], 0);
    }
  }

  #armSensors(): void {
    for (const sensor of this.sensors) {
      const { detector, enclosure } = sensor;
      const activate = (time: number): void => {
        sensor.activationTime = time;
        this.events.push({ time, text: `${detector.id} activates` });
        if (detector.kind !== 'heat' || !detector.sprayDensity) return;
        for (const burner of enclosure.burners) burner.suppress(time, detector.sprayDensity);
      };
      this.#watches.push(new Watch(() => sensor.excess, activate));
    }
  }
}
