import type { Settings } from '../scenario.ts';
import { beamLength, layerAbsorption } from './absorption.ts';
import type { Burner } from './burner.ts';
import { blackBody, convectionCoefficient } from './exposure.ts';
import { CEILING, convectionOf, UPPER_WALL } from './face.ts';
import type { Layer } from './layer.ts';
import type { Ledger, Process } from './ledger.ts';
import { RadiationExchange } from './radiation.ts';
import { type Room, THIN_LAYER } from './room.ts';

/** A layer that falls below this share of its room is topped up from the other, so that it never vanishes. */
const VANISHING = THIN_LAYER / 2;

/** All that goes on within one room: its fires, and the heat that passes between its gas and its surfaces. */
export class Enclosure implements Process {
  readonly room: Room;
  readonly rooms: readonly Room[];
  readonly burners: readonly Burner[];
  readonly radiation: RadiationExchange;
  readonly #transparentLowerLayer: boolean;
  /** Alpert's mean flux from a ceiling jet, 0.27 Qc / (A^0.68 H^0.64), for each watt. The jet reaches 4 H. */
  readonly #jetFlux: number;

  constructor(room: Room, burners: readonly Burner[], settings: Settings) {
    const { width, depth, height } = room.shape;
    this.room = room;
    this.rooms = [room];
    this.burners = burners;
    this.radiation = new RadiationExchange(room);
    this.#transparentLowerLayer = settings.transparentLowerLayer && !room.plan.shaft;
    this.#jetFlux = 0.27 / (Math.min(width * depth, Math.PI * (4 * height) ** 2) ** 0.68 * height ** 0.64);
  }

  layerOn(surface: number): Layer {
    return surface <= UPPER_WALL ? this.room.upper : this.room.lower;
  }

  /** The mean over its faces. An adiabatic surface is at the temperature of the gas. */
  surfaceTemperature(surface: number): number {
    const faces = this.room.faces.filter((face) => face.surface === surface);
    const shares = faces.reduce((sum, face) => sum + face.share, 0);
    return shares > 0 ? faces.reduce((sum, face) => sum + face.share * face.temperature, 0) / shares : this.layerOn(surface).temperature;
  }

  updateAbsorption(): void {
    const { shape, upper, lower, upperShare } = this.room;
    upper.absorption = layerAbsorption(upper, beamLength(shape.width, shape.depth, upperShare * shape.height));
    if (lower === upper || this.#transparentLowerLayer) return;
    lower.absorption = layerAbsorption(lower, beamLength(shape.width, shape.depth, (1 - upperShare) * shape.height));
  }

  apply(time: number, ledger: Ledger): void {
    const { room, radiation } = this;
    radiation.begin();
    let strongest = 0;
    for (const burner of this.burners) {
      burner.burn(time, ledger);
      strongest = Math.max(strongest, burner.convected);
      if (burner.radiated > 0) radiation.addSource(burner.radiated, burner.fire.location[0], burner.fire.location[1], burner.sourceHeight);
    }
    this.#radiate(ledger);
    this.#heatFaces(strongest * this.#jetFlux, ledger);
    if (room.upper === room.lower) return;
    this.#topUp(room.upper, room.lower, room.upperShare, ledger);
    this.#topUp(room.lower, room.upper, 1 - room.upperShare, ledger);
  }

  #radiate(ledger: Ledger): void {
    const { room, radiation } = this;
    radiation.emissivities.fill(0);
    radiation.emitted.fill(0);
    for (const { surface, share, material, temperature } of room.faces) {
      radiation.emissivities[surface] += share * material.emissivity;
      radiation.emitted[surface] += share * material.emissivity * blackBody(temperature);
    }
    radiation.solve();
    ledger.heat(room.upper, radiation.upperGain);
    ledger.heat(room.lower, radiation.lowerGain);
  }

  #heatFaces(jetFlux: number, ledger: Ledger): void {
    const { incident, areas } = this.radiation;
    for (const { surface, share, material, temperature, offset } of this.room.faces) {
      const layer = this.layerOn(surface);
      const difference = layer.temperature - temperature;
      let convected = convectionCoefficient(convectionOf(surface), difference) * difference;
      // The jet is hotter than the layer, and so heats even a ceiling that is warmer than that.
      if (surface === CEILING && jetFlux > 0) convected = Math.max(convected, jetFlux);
      ledger.heat(layer, -convected * share * areas[surface]);
      ledger.rates[offset] += convected + material.emissivity * (incident[surface] - blackBody(temperature));
    }
  }

  #topUp(layer: Layer, other: Layer, share: number, ledger: Ledger): void {
    if (share < VANISHING) ledger.move(other, layer, other.mass * VANISHING * (VANISHING / share - 1) ** 2);
  }
}
