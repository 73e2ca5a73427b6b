import { OUTSIDE, type Scenario } from '../scenario.ts';
import type { Formula } from '../stepping/formula.ts';
import { AirSystem } from './air-system.ts';
import { Burner } from './burner.ts';
import { Deposit } from './deposition.ts';
import { Doorway } from './doorway.ts';
import { Enclosure } from './enclosure.ts';
import type { Face } from './face.ts';
import { Fan } from './fan.ts';
import { Hatch } from './hatch.ts';
import { type Layer, LAYER_EQUATIONS } from './layer.ts';
import { Ledger, type Process } from './ledger.ts';
import { lineRooms, type SharedWall } from './linings.ts';
import { Outside, Room, type Space } from './room.ts';
import { Transport } from './transport.ts';
import type { Shutter } from './vent.ts';

/** The rooms and all that acts on them, as one system d(stored)/dt = rates, both being functions of `state`. */
export class Building {
  readonly outside: Outside;
  readonly rooms: readonly Room[];
  readonly layers: readonly Layer[];
  readonly faces: readonly Face[];
  readonly burners: readonly Burner[];
  readonly enclosures: readonly Enclosure[];
  readonly doorways: readonly Doorway[];
  readonly leaks: readonly Doorway[];
  readonly hatches: readonly Hatch[];
  readonly fans: readonly Fan[];
  readonly airSystem: AirSystem | undefined;
  readonly processes: readonly Process[];
  readonly shutters: readonly Shutter[];
  readonly state: Float64Array;
  readonly stored: Float64Array;
  readonly ledger: Ledger;
  readonly #sharedWalls: readonly SharedWall[];
  readonly #transport: Transport;

  constructor(scenario: Scenario) {
    const { ambient, ductwork } = scenario;
    const space = (room: number): Space => (room === OUTSIDE ? this.outside : this.rooms[room]);
    this.outside = new Outside(ambient);
    this.rooms = scenario.rooms.map((plan) => new Room(plan, ambient));
    this.#sharedWalls = lineRooms(this.rooms, scenario.partitions, ambient);
    this.layers = this.rooms.flatMap(({ layers }) => layers);
    this.faces = this.rooms.flatMap(({ faces }) => faces);
    this.burners = scenario.fires.map((fire) => new Burner(fire, this.rooms[fire.room], scenario));
    const burnersIn = (room: Room): Burner[] => this.burners.filter((burner) => burner.room === room);
    this.enclosures = this.rooms.map((room) => new Enclosure(room, burnersIn(room), scenario.settings));
    this.doorways = scenario.wallVents.map((vent) => new Doorway(vent, vent.rooms.map(space), scenario));
    this.leaks = scenario.leaks.map((vent) => new Doorway(vent, vent.rooms.map(space), scenario));
    this.hatches = scenario.ceilingVents.map(
      (vent) => new Hatch(vent, space(vent.rooms[1]), space(vent.rooms[0]), ambient.inside.temperature),
    );
    this.fans = scenario.mechanicalVents.map((vent) => new Fan(vent, [space(vent.ends[0].room), space(vent.ends[1].room)]));
    this.airSystem = ductwork.ducts.length ? new AirSystem(ductwork, space, this.rooms[0].lower) : undefined;
    const vents = [...this.doorways, ...this.leaks, ...this.hatches, ...this.fans];
    this.processes = [...this.enclosures, ...vents, ...(this.airSystem ? [this.airSystem] : [])];
    this.shutters = [...vents.map(({ shutter }) => shutter), ...(this.airSystem?.shutters ?? [])];

    const size = this.rooms.reduce((sum, { unknowns }) => sum + unknowns, 0);
    this.state = new Float64Array(size);
    this.stored = new Float64Array(size);
    // What the outside gains is booked after the last equation, and never read.
    this.outside.upper.offset = size;
    this.ledger = new Ledger(size + LAYER_EQUATIONS);
    this.rooms.reduce((offset, room) => (room.place(offset, this.state), offset + room.unknowns), 0);
    const deposits = this.enclosures.flatMap((enclosure) =>
      enclosure.room.faces.filter(({ material }) => material.chlorideUptake).map((face) => new Deposit(face, enclosure)),
    );
    this.#transport = new Transport(this.layers, this.outside.upper, this.burners, deposits);
    this.load();
    this.#refresh();
    this.evaluate(0);
  }

  load(): void {
    for (const room of this.rooms) room.load(this.state, this.stored);
  }

  /** Finds the rates at `state`. That of a face is the flux that it gets from the room. */
  evaluate(time: number): void {
    const { ledger } = this;
    this.load();
    ledger.rates.fill(0);
    ledger.count = 0;
    this.outside.jetBurning = 0;
    for (const room of this.rooms) room.jetBurning = 0;
    for (const process of this.processes) process.apply(time, ledger);
    for (const room of this.rooms) room.addCompression(ledger.rates);
  }

  /** Once a step is solved, brings along all that is not among its unknowns. */
  advance(formula: Formula): void {
    const { transfers, count } = this.ledger;
    this.load();
    for (const face of this.faces) face.advance();
    this.#transport.advance(formula, this.ledger);
    for (const burner of this.burners) burner.advance(formula);
    for (const fan of this.fans) fan.advance(formula);
    this.airSystem?.advance(formula.step);
    for (const layer of this.layers) layer.throughput = 0;
    for (let each = 0; each < count; each++) {
      transfers[each].from.throughput += transfers[each].flow;
      transfers[each].to.throughput += transfers[each].flow;
    }
    this.#refresh();
  }

  #refresh(): void {
    for (const enclosure of this.enclosures) enclosure.updateAbsorption();
    for (const wall of this.#sharedWalls) wall.divide();
  }
}
