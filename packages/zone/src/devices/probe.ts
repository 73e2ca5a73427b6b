import { ZERO_CELSIUS } from '@firemesh/case/reading';
import { adiabaticSurfaceTemperature, asphyxiantDoseRate, heatDoseRate } from '@firemesh/formulas';
import { valueAt } from '../curves.ts';
import { beamLength, gasAbsorption } from '../model/absorption.ts';
import type { Enclosure } from '../model/enclosure.ts';
import { blackBody, convectionCoefficient, Exposure, HORIZONTAL_CONVECTION, VERTICAL_CONVECTION } from '../model/exposure.ts';
import { layNodes, Slab } from '../model/slab.ts';
import { CARBON_DIOXIDE, CARBON_MONOXIDE, CYANIDE } from '../model/species.ts';
import type { Imposed, Point, Scenario, Target } from '../scenario.ts';
import { type Formula, Tally } from '../stepping/formula.ts';
import { LocalGas } from './local-gas.ts';
import { type Scene, sceneOf, View } from './view.ts';

/** A target as it heats up: a plate that is exposed on both sides, or a cylinder that gets all round the mean of its front and back. */
export class Probe {
  readonly target: Target;
  readonly enclosure: Enclosure;
  readonly gas: LocalGas;
  readonly view: View;
  readonly front: Exposure;
  readonly gasDose = new Tally();
  readonly heatDose = new Tally();
  surfaceTemperature: number;
  readonly #backView: View;
  /** Of a plate's back, or of the whole of a cylinder. */
  readonly #other: Exposure;
  /** K of the open air, which is behind a plate that is part of a wall, floor or ceiling. */
  readonly #behind: number | undefined;
  readonly #slab: Slab;
  readonly #imposed: Imposed;
  readonly #firstTemperature: number;

  constructor(target: Target, enclosure: Enclosure, { imposed, ambient }: Scenario) {
    const { material, normal, location, cylinder } = target;
    const expose = (): Exposure =>
      new Exposure(material.emissivity, Math.abs(normal[2]) > 0.7 ? HORIZONTAL_CONVECTION : VERTICAL_CONVECTION);
    const radius = material.thickness / 2;
    const reverse: Point = [-normal[0], -normal[1], -normal[2]];
    this.target = target;
    this.enclosure = enclosure;
    this.gas = new LocalGas(enclosure, location);
    this.view = new View(enclosure, location, normal);
    this.front = expose();
    this.surfaceTemperature = target.initialTemperature;
    this.#backView = new View(enclosure, location, reverse);
    this.#other = expose();
    const { size } = enclosure.room.plan;
    const isInSurface = normal.some(
      (part, axis) => Math.abs(part) > 0.99 && (part > 0 ? location[axis] : size[axis] - location[axis]) < 1e-6,
    );
    this.#behind = isInSurface && !cylinder && !imposed.furnace ? ambient.outside.temperature : undefined;
    const nodes = cylinder ? layNodes([{ ...material, thickness: radius }], false, radius) : layNodes([material], true);
    this.#slab = new Slab(nodes, target.initialTemperature);
    this.#imposed = imposed;
    this.#firstTemperature = ambient.inside.temperature;
    this.#look(0);
  }

  get innerTemperature(): number {
    const { cylinder, depth, material, adiabaticCoefficient } = this.target;
    if (adiabaticCoefficient !== undefined) return this.surfaceTemperature;
    return this.#slab.temperatureAt(cylinder ? Math.min(depth, material.thickness - depth) : depth);
  }

  /** W/m2. What CFAST reports and triggers on as the incident flux is the part of the radiation that the surface absorbs. */
  get absorbedFlux(): number {
    return this.front.emissivity * this.front.incident;
  }

  advance(time: number, formula: Formula): void {
    this.#look(time);
    if (this.target.adiabaticCoefficient === undefined) this.#conduct(formula);
    else this.#equilibrate(this.target.adiabaticCoefficient);
    const { layer } = this.gas;
    const rate = asphyxiantDoseRate(
      layer.volumeFraction(CARBON_MONOXIDE),
      layer.volumeFraction(CYANIDE),
      layer.volumeFraction(CARBON_DIOXIDE),
    );
    this.gasDose.advance(formula, rate);
    this.heatDose.advance(formula, heatDoseRate(this.front.gasTemperature - ZERO_CELSIUS, this.front.incident));
  }

  #look(time: number): void {
    const scene = sceneOf(this.enclosure);
    this.gas.update();
    this.front.gasTemperature = this.#impose(scene, time) ?? this.gas.temperature;
    this.view.update(scene);
    this.front.incident = this.view.incident;
    this.#backView.update(scene);
    this.#other.incident = this.target.cylinder ? (this.#backView.incident + this.view.incident) / 2 : this.#backView.incident;
    this.#other.gasTemperature = this.front.gasTemperature;
    if (this.#behind === undefined) return;
    this.#other.incident = blackBody(this.#behind);
    this.#other.gasTemperature = this.#behind;
  }

  /** Returns the temperature of the gas, if that is imposed. */
  #impose(scene: Scene, time: number): number | undefined {
    const { furnace, gas, firePower } = this.#imposed;
    scene.firePower = firePower;
    const temperature = furnace ? valueAt(furnace, time) : gas?.temperature;
    if (temperature === undefined) return undefined;
    scene.upperEmission = scene.lowerEmission = blackBody(temperature);
    scene.leaving = new Float64Array(scene.leaving.length).fill(blackBody(furnace ? temperature : this.#firstTemperature));
    if (gas) {
      const path = beamLength(...this.enclosure.room.plan.size);
      scene.upperAbsorption = scene.lowerAbsorption = gasAbsorption(temperature, gas.water, gas.carbonDioxide, path);
    }
    return temperature;
  }

  #conduct(formula: Formula): void {
    const slab = this.#slab;
    const [front, back] = this.target.cylinder ? [this.#other] : [this.front, this.#other];
    back?.linearise(slab.backTemperature);
    slab.prepare(formula, back?.conductance ?? 0);
    const far = back?.equivalent ?? 0;
    for (let pass = 0, change = Infinity; pass < 50 && Math.abs(change) > 1e-2; pass++) {
      front.linearise(this.surfaceTemperature);
      const surplus = front.conductance * (front.equivalent - this.surfaceTemperature) - slab.flux(this.surfaceTemperature, far);
      change = surplus / (front.conductance + slab.frontSlope);
      this.surfaceTemperature += change;
    }
    slab.advance(this.surfaceTemperature, far);
  }

  #equilibrate(given: number): void {
    const { emissivity, incident, gasTemperature, convection } = this.front;
    for (let pass = 0; pass < (given ? 1 : 6); pass++) {
      const coefficient = given || convectionCoefficient(convection, gasTemperature - this.surfaceTemperature);
      this.surfaceTemperature = adiabaticSurfaceTemperature(
        emissivity,
        this.#imposed.incidentFlux ?? incident,
        coefficient,
        gasTemperature,
      );
    }
  }
}
