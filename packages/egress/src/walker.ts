import type { Building, Spot } from './building.ts';
import { type Doses, expose, harmOf, isLethal, noDoses } from './doses.ts';
import type { History } from './fire.ts';
import type { Arc, Person, Plan } from './plan.ts';
import { otherEnd, type Router } from './routes.ts';

/**
 * Frantzich and Nilsson (2003): speed = 0.706 - 0.057 K in smoke with the extinction K. It is taken as a share, and no less than a tenth.
 */
const speedInSmoke = (extinction: number): number => Math.max(1 - (0.057 / 0.706) * extinction, 0.1);

/** The building during one step. */
export interface Scene {
  readonly plan: Plan;
  readonly building: Building;
  readonly router: Router;
  readonly conditions: (history: History) => { readonly extinction: number; readonly rates: Doses };
  /** When each arc can next let a person through. */
  readonly vacancies: Map<Arc, number>;
}

/** From a node to the door of an arc, or from that door to a node. */
interface Leg {
  readonly arc: Arc;
  readonly isPastDoor: boolean;
  /** The spots that are still to come, with the next last. */
  readonly ahead: Spot[];
  /** When the person's turn at the door comes. */
  turn?: number;
}

/** One person. The queue for an arc stands at its door or narrowest part, and there the person passes from one room to the next. */
export class Walker {
  readonly person: Person;
  readonly warnedAt: number;
  readonly doses = noDoses();
  /** The nodes to whose side of a door it has come, and when. */
  readonly path: { node: number; time: number }[];
  escapedAt = Infinity;
  overcomeAt = Infinity;
  killedAt = Infinity;
  harm: 'gas' | 'heat' | undefined;
  /** Where and when its doses passed the plan's limit. */
  overdose: { readonly node: number; readonly time: number; readonly harm: 'gas' | 'heat' } | undefined;
  /** s spent in queues. */
  queued = 0;
  /** How far in time it has been followed. */
  #clock = 0;
  #spot: Spot;
  /** m of the spot that it has yet to walk. */
  #left = 0;
  #leg: Leg | undefined;
  readonly #shunned = new Set<number>();

  constructor(person: Person, start: Spot, warnedAt: number, isSafe: boolean) {
    this.person = person;
    this.#spot = start;
    this.warnedAt = warnedAt;
    this.path = [{ node: person.node, time: 0 }];
    if (isSafe) this.escapedAt = 0;
  }

  get node(): number {
    return this.path[this.path.length - 1].node;
  }

  advance(scene: Scene, end: number): void {
    this.#pass(scene, Math.min(this.harm || this.person.speed === 0 ? Infinity : this.warnedAt + this.person.delay, end));
    while (this.#clock < end && this.escapedAt === Infinity) this.#walk(scene, end);
    if (this.escapedAt < Infinity) return;
    if (!this.harm && (this.harm = harmOf(this.doses))) this.overcomeAt = end;
    if (isLethal(this.doses)) this.killedAt = Math.min(this.killedAt, end);
    // One who has fallen stays there.
    if (this.harm) this.#spot.lastUsed = Infinity;
  }

  /** Stays on its spot until then. */
  #pass({ plan, conditions }: Scene, until: number): void {
    if (until <= this.#clock) return;
    expose(this.doses, conditions(this.#spot.history).rates, until - this.#clock);
    const harm = !this.overdose && harmOf(this.doses, plan.rules.limits.dose);
    if (harm) this.overdose = { node: this.node, time: this.#clock, harm };
    this.#spot.lastUsed = Math.max(this.#spot.lastUsed, until);
    this.#clock = until;
  }

  #walk(scene: Scene, end: number): void {
    const leg = (this.#leg ??= this.#choose(scene));
    if (this.#left > 0) {
      const speed = this.person.speed * leg.arc.pace * speedInSmoke(scene.conditions(this.#spot.history).extinction);
      const arrival = this.#clock + this.#left / speed;
      this.#left = Math.max(arrival - end, 0) * speed;
      this.#pass(scene, Math.min(arrival, end));
    } else if (leg.ahead.length > 0) {
      this.#spot = leg.ahead.pop()!;
      this.#left = this.#spot.length;
    } else if (leg.isPastDoor) this.#leg = undefined;
    else this.#queue(scene, leg, end);
  }

  #queue(scene: Scene, leg: Leg, end: number): void {
    const { arc } = leg;
    if (leg.turn === undefined) {
      leg.turn = Math.max(scene.vacancies.get(arc) ?? 0, this.#clock);
      scene.vacancies.set(arc, leg.turn + 1 / arc.capacity);
    }
    this.queued += Math.min(leg.turn, end) - this.#clock;
    this.#pass(scene, Math.min(leg.turn, end));
    if (leg.turn > end) return;
    const next = otherEnd(arc, this.node);
    // The smoke beyond may have thickened during the wait.
    const turnsBack = this.#shuns(scene, next) && scene.router.next(this.node, this.#shunned) !== arc;
    if (!turnsBack) this.path.push({ node: next, time: this.#clock });
    this.#leg = { arc, isPastDoor: true, ahead: [...scene.building.sideOf(arc, this.node)] };
    if (scene.plan.nodes[this.node].isExit) this.escapedAt = this.#clock;
  }

  /** Whether it sees for the first time that a node is too smoky, and worse than its own. */
  #shuns({ plan: { rules }, building, conditions }: Scene, node: number): boolean {
    const extinctionAt = (index: number): number => conditions(building.nodes[index].history).extinction;
    const beyond = extinctionAt(node);
    const isThick = beyond * rules.turnBackVisibility > rules.visibilityFactor && beyond > extinctionAt(this.node);
    return isThick && !this.#shunned.has(node) && Boolean(this.#shunned.add(node));
  }

  #choose(scene: Scene): Leg {
    for (;;) {
      const arc = scene.router.next(this.node, this.#shunned);
      if (this.#shuns(scene, otherEnd(arc, this.node))) continue;
      return { arc, isPastDoor: false, ahead: scene.building.sideOf(arc, this.node).toReversed() };
    }
  }
}
