// Cooper's flow through an opening in a ceiling (CFAST Technical Reference Guide, "Ceiling and Floor Vents").
import { smoothStep } from '../curves.ts';
import type { CeilingVent } from '../scenario.ts';
import { GRAVITY, softRoot } from './air.ts';
import type { Layer } from './layer.ts';
import type { Ledger } from './ledger.ts';
import { Room, type Space, THIN_LAYER } from './room.ts';
import { Vent } from './vent.ts';

const BELOW = 0;
const ABOVE = 1;
const SHAPE_FACTORS = { round: 0.754, square: 0.942 };

/** 1 for a layer with any depth, falling to 0 for one that is all but gone. */
const presence = (layer: Layer, room: Room): number => smoothStep(layer.volume / (room.shape.volume * THIN_LAYER) - 2);

/** Its first side is the space below. */
export class Hatch extends Vent {
  readonly #vent: CeilingVent;
  readonly #elevation: number;
  readonly #ambientTemperature: number;

  constructor(vent: CeilingVent, below: Space, above: Space, ambientTemperature: number) {
    super([below, above], vent.opening);
    this.#vent = vent;
    this.#elevation = below instanceof Room ? below.floorElevation + below.shape.height : above.floorElevation;
    this.#ambientTemperature = ambientTemperature;
  }

  protected convey(open: number, ledger: Ledger): void {
    const area = open * this.#vent.area;
    const difference = this.sides[BELOW].pressureAt(this.#elevation) - this.sides[ABOVE].pressureAt(this.#elevation);
    const bottom = this.#densityBeside(BELOW);
    const top = this.#densityBeside(ABOVE);
    const driven =
      this.#vent.coefficient * area * softRoot(Math.sqrt(Math.abs(difference))) * Math.sqrt(2 / (difference > 0 ? bottom : top));
    const exchange = this.#exchangeFlow(area, Math.abs(difference), bottom, top);
    this.#draw(BELOW, exchange + (difference > 0 ? driven : 0), ledger);
    this.#draw(ABOVE, exchange + (difference > 0 ? 0 : driven), ledger);
  }

  /** m3/s each way when heavy gas lies over light, until the difference in pressure floods the opening. */
  #exchangeFlow(area: number, difference: number, bottom: number, top: number): number {
    if (top <= bottom) return 0;
    const weight = GRAVITY * (top - bottom);
    const diameter = 2 * Math.sqrt(area / Math.PI);
    const flooding = (SHAPE_FACTORS[this.#vent.round ? 'round' : 'square'] ** 2 * weight * diameter ** 5) / (2 * area * area);
    if (difference >= flooding) return 0;
    return 0.1 * area * softRoot(Math.sqrt(weight * Math.sqrt(area))) * Math.sqrt(2 / (bottom + top)) * (1 - difference / flooding);
  }

  #near(side: number): Layer {
    return side === BELOW ? this.sides[side].upper : this.sides[side].lower;
  }

  #far(side: number): Layer {
    return side === BELOW ? this.sides[side].lower : this.sides[side].upper;
  }

  #densityBeside(side: number): number {
    const space = this.sides[side];
    const share = space instanceof Room ? presence(this.#near(side), space) : 1;
    return share * this.#near(side).density + (1 - share) * this.#far(side).density;
  }

  #draw(side: number, volumeFlow: number, ledger: Ledger): void {
    if (!(volumeFlow > 0)) return;
    const share = this.#nearShare(side, volumeFlow);
    // What the far layer gives takes the place of the near one's gas, and adds nothing to the mass that passes.
    const flow = volumeFlow * this.#densityBeside(side);
    const near = this.#near(side);
    const far = this.#far(side);
    // The two leave as one stream, which rises into the upper layer if it is warmer than the lower.
    const temperature = share * near.temperature + (1 - share) * far.temperature;
    const upperShare = smoothStep(temperature - this.sides[1 - side].lower.temperature - 0.5);
    this.send(side, near, share * flow, upperShare, ledger);
    this.send(side, far, (1 - share) * flow, upperShare, ledger);
  }

  /** A strong flow pulls the far layer through a shallow near one: the near layer gives exp(-(Fr/2)^2) of it. */
  #nearShare(side: number, volumeFlow: number): number {
    const room = this.sides[side];
    if (!(room instanceof Room) || room.plan.shaft) return 1;
    const depth = side === BELOW ? room.shape.height - room.interfaceHeight : room.interfaceHeight;
    const buoyancy = (GRAVITY * Math.max(room.upper.temperature - this.#ambientTemperature, 0.1)) / this.#ambientTemperature;
    const share = Math.exp((-volumeFlow * volumeFlow) / (4 * buoyancy * depth ** 5));
    return presence(this.#near(side), room) * (1 - (1 - share) * presence(this.#far(side), room));
  }
}
