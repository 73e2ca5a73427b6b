import { LinearSystem } from '@firemesh/ducts';
import type { Formula } from '../stepping/formula.ts';
import type { Burner } from './burner.ts';
import type { Deposit } from './deposition.ts';
import { PARTICLES } from './fan.ts';
import type { Layer } from './layer.ts';
import type { Ledger } from './ledger.ts';
import { CHLORIDE, LATENT, OXYGEN_DEMAND, PRODUCTS, SPECIES } from './species.ts';

/** Species of one kind have one matrix. */
type Kind = 'gas' | 'particle' | 'chloride' | 'unburnt';

const kindOf = (species: number): Kind =>
  species >= LATENT ? 'unburnt' : PARTICLES.includes(species) ? 'particle' : species === CHLORIDE ? 'chloride' : 'gas';

/** Unburnt fuel comes first, since what burns of it is a source of the rest. */
const ORDER = (['unburnt', 'gas', 'particle', 'chloride'] as const).map((kind) => ({
  kind,
  members: Array.from({ length: SPECIES }, (_, species) => species).filter((species) => kindOf(species) === kind),
}));

/** Carries the species along the flows of a step that is solved. The equations are linear, and conserve each to rounding. */
export class Transport {
  readonly #layers: readonly Layer[];
  readonly #burners: readonly Burner[];
  readonly #deposits: readonly Deposit[];
  readonly #system: LinearSystem;
  readonly #values: Float64Array;
  /** By layer, the masses a step earlier. */
  readonly #earlier: Float64Array[];
  /** A species that has never been anywhere costs nothing. */
  readonly #present: boolean[];

  constructor(layers: readonly Layer[], outside: Layer, burners: readonly Burner[], deposits: readonly Deposit[]) {
    this.#layers = layers;
    this.#burners = burners;
    this.#deposits = deposits;
    this.#system = new LinearSystem(layers.length);
    this.#values = new Float64Array(layers.length);
    this.#earlier = layers.map(({ species }) => species.slice());
    this.#present = Array.from({ length: SPECIES }, (_, species) => [outside, ...layers].some((layer) => layer.species[species] > 0));
    layers.forEach((layer, index) => (layer.index = index));
  }

  advance(formula: Formula, ledger: Ledger): void {
    for (const deposit of this.#deposits) deposit.prepare(formula);
    for (const { kind, members } of ORDER) {
      let assembled = false;
      for (const species of members) {
        if (!this.#gather(species, kind, formula, ledger)) continue;
        if (!assembled) this.#assemble(kind, formula, ledger);
        assembled = true;
        this.#system.solve(this.#values);
        for (const layer of this.#layers) {
          this.#earlier[layer.index][species] = layer.species[species];
          layer.species[species] = this.#values[layer.index];
        }
      }
    }
    for (const deposit of this.#deposits) deposit.advance(formula);
    for (const layer of this.#layers) {
      const heat = layer.fuelHeat * layer.mass;
      layer.oxygenPerHeat = heat > 1e-6 ? Math.min(layer.massOf(OXYGEN_DEMAND) / heat, 1e-6) : 0;
    }
  }

  /** Fills in the right-hand side: the past, and all sources. False if there is nothing of the species. */
  #gather(species: number, kind: Kind, { last, before }: Formula, { transfers, count }: Ledger): boolean {
    const values = this.#values;
    const latent = species < PRODUCTS && this.#present[LATENT + species];
    if (!this.#present[species] && !latent && !this.#burners.some((burner) => burner.source(species) > 0)) return false;
    this.#present[species] = true;
    for (const { index, species: masses } of this.#layers) values[index] = last * masses[species] + before * this.#earlier[index][species];
    for (const burner of this.#burners) values[burner.room.upper.index] += burner.source(species);
    for (let each = 0; each < count; each++) {
      const { from, to, flow, burnt } = transfers[each];
      if (to.index < 0) continue;
      if (from.index < 0) values[to.index] += flow * from.species[species];
      else if (latent) values[to.index] += (flow * burnt * from.species[LATENT + species]) / from.mass;
    }
    if (kind === 'chloride') for (const { layer, release } of this.#deposits) values[layer.index] += release;
    return true;
  }

  #assemble(kind: Kind, { rate }: Formula, { transfers, count }: Ledger): void {
    const system = this.#system;
    system.matrix.fill(0);
    for (const { index } of this.#layers) system.add(index, index, rate);
    for (let each = 0; each < count; each++) {
      const { from, to, flow, burnt, filtered } = transfers[each];
      if (from.index < 0) continue;
      const lost = kind === 'unburnt' ? burnt : kind === 'particle' ? filtered : 0;
      system.add(from.index, from.index, flow / from.mass);
      if (to.index >= 0) system.add(to.index, from.index, (-(1 - lost) * flow) / from.mass);
    }
    if (kind === 'chloride') for (const { layer, uptake } of this.#deposits) system.add(layer.index, layer.index, uptake);
    system.factor();
  }
}
