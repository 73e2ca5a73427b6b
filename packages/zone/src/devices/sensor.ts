import { linkTimeConstant, obscuration, relax } from '@firemesh/formulas';
import type { Enclosure } from '../model/enclosure.ts';
import { FLAMING_SOOT, SMOULDERING_SOOT } from '../model/species.ts';
import type { Detector, Scenario } from '../scenario.ts';
import { LocalGas } from './local-gas.ts';

const percentPerMetre = (opticalDensity: number): number => obscuration(opticalDensity * Math.LN10);

/** A detector or sprinkler as it responds. */
export class Sensor {
  readonly detector: Detector;
  readonly enclosure: Enclosure;
  readonly gas: LocalGas;
  linkTemperature: number;
  /** Infinite until then. */
  activationTime = Infinity;
  readonly #extinction: readonly number[];

  constructor(detector: Detector, enclosure: Enclosure, { settings, ambient }: Scenario) {
    this.detector = detector;
    this.enclosure = enclosure;
    this.gas = new LocalGas(enclosure, detector.location);
    this.linkTemperature = ambient.inside.temperature;
    this.#extinction = settings.extinction;
  }

  get opticalDensity(): number {
    return this.gas.layer.totalOpticalDensity(this.#extinction);
  }

  /** How far it is past its set point: it activates when this reaches zero. */
  get excess(): number {
    const { detector } = this;
    if (detector.kind === 'heat') return this.linkTemperature - detector.temperature;
    const [first, flaming] = detector.obscurations;
    if (flaming === undefined) return percentPerMetre(this.opticalDensity) - first;
    const of = (soot: number): number => percentPerMetre(this.gas.layer.opticalDensity(soot, this.#extinction));
    return Math.max(of(SMOULDERING_SOOT) - first, of(FLAMING_SOOT) - flaming);
  }

  /** dT/dt = sqrt(u) (Tg - T) / RTI, with the means of the gas's temperature and speed over the step. */
  advance(step: number): void {
    const { gas, detector } = this;
    const { temperature, speed } = gas;
    gas.update();
    if (detector.kind !== 'heat') return;
    const lag = linkTimeConstant(detector.responseTimeIndex, (speed + gas.speed) / 2);
    this.linkTemperature = relax(this.linkTemperature, (temperature + gas.temperature) / 2, lag, step);
  }
}
