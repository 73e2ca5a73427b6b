import { type Doses, expose, harmOf, isLethal, noDoses } from './doses.ts';
import type { Arc, Person, Plan } from './plan.ts';
import { otherEnd, type Router } from './routes.ts';

/**
 * Frantzich and Nilsson (2003): speed = 0.706 - 0.057 K in smoke with the extinction K. It is taken as a share, and no less than a tenth.
 */
const speedInSmoke = (extinction: number): number => Math.max(1 - (0.057 / 0.706) * extinction, 0.1);

/** The building during one step. */
export interface Scene {
  readonly plan: Plan;
  readonly router: Router;
  /** By node. */
  readonly extinctions: readonly number[];
  readonly rates: readonly Doses[];
  /** When each arc can next let a person through. */
  readonly vacancies: Map<Arc, number>;
}

/** Half of an arc: the metres that are left of it, and when the person's turn at the door comes. */
interface Leg {
  readonly arc: Arc;
  left: number;
  isPastDoor: boolean;
  turn?: number;
}

/** One person. The door or the narrowest part of an arc is halfway along it: there the queue stands, and there the air changes. */
export class Walker {
  readonly person: Person;
  readonly doses = noDoses();
  /** The nodes whose air it has breathed, and when it came to each. */
  readonly path: { node: number; time: number }[];
  warnedAt: number;
  escapedAt = Infinity;
  overcomeAt = Infinity;
  killedAt = Infinity;
  harm: 'gas' | 'heat' | undefined;
  /** s spent in queues. */
  queued = 0;
  /** How far in time it has been followed. */
  #clock = 0;
  #leg: Leg | undefined;
  readonly #shunned = new Set<number>();

  constructor(person: Person, alarmTime: number, isSafe: boolean) {
    this.person = person;
    this.warnedAt = alarmTime;
    this.path = [{ node: person.node, time: 0 }];
    if (isSafe) this.escapedAt = 0;
  }

  get node(): number {
    return this.path[this.path.length - 1].node;
  }

  advance(scene: Scene, end: number): void {
    const { rules } = scene.plan;
    if (!this.person.asleep && scene.extinctions[this.node] * rules.noticeVisibility > rules.visibilityFactor)
      this.warnedAt = Math.min(this.warnedAt, this.#clock);
    this.#pass(scene, Math.min(this.harm || this.person.speed === 0 ? Infinity : this.warnedAt + this.person.delay, end));
    while (this.#clock < end && this.escapedAt === Infinity) this.#walk(scene, end);
    if (this.escapedAt < Infinity) return;
    if (!this.harm && (this.harm = harmOf(this.doses))) this.overcomeAt = end;
    if (isLethal(this.doses)) this.killedAt = Math.min(this.killedAt, end);
  }

  #pass({ rates }: Scene, until: number): void {
    if (until <= this.#clock) return;
    expose(this.doses, rates[this.node], until - this.#clock);
    this.#clock = until;
  }

  #walk(scene: Scene, end: number): void {
    const leg = (this.#leg ??= this.#choose(scene));
    if (leg.left > 0) {
      const speed = this.person.speed * leg.arc.pace * speedInSmoke(scene.extinctions[this.node]);
      const arrival = this.#clock + leg.left / speed;
      leg.left = Math.max(arrival - end, 0) * speed;
      return this.#pass(scene, Math.min(arrival, end));
    }
    if (leg.isPastDoor) return void (this.#leg = undefined);
    if (leg.turn === undefined) {
      leg.turn = Math.max(scene.vacancies.get(leg.arc) ?? 0, this.#clock);
      scene.vacancies.set(leg.arc, leg.turn + 1 / leg.arc.capacity);
    }
    this.queued += Math.min(leg.turn, end) - this.#clock;
    this.#pass(scene, Math.min(leg.turn, end));
    if (leg.turn > end) return;
    const next = otherEnd(leg.arc, this.node);
    // The smoke beyond may have thickened during the wait.
    const turnsBack = this.#shuns(scene, next) && scene.router.next(this.node, this.#shunned) !== leg.arc;
    Object.assign(leg, { left: leg.arc.length / 2, isPastDoor: true });
    if (turnsBack) return;
    this.path.push({ node: next, time: this.#clock });
    if (scene.plan.nodes[next].isExit) this.escapedAt = this.#clock;
  }

  /** Whether it sees for the first time that a node is too smoky, and worse than where it stands. */
  #shuns({ plan: { rules }, extinctions }: Scene, node: number): boolean {
    const isThick = extinctions[node] * rules.turnBackVisibility > rules.visibilityFactor && extinctions[node] > extinctions[this.node];
    return isThick && !this.#shunned.has(node) && Boolean(this.#shunned.add(node));
  }

  #choose(scene: Scene): Leg {
    for (;;) {
      const arc = scene.router.next(this.node, this.#shunned);
      if (!this.#shuns(scene, otherEnd(arc, this.node))) return { arc, left: arc.length / 2, isPastDoor: false };
    }
  }
}
