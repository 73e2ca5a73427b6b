// Advances a solid that reacts, evaporates or lets radiation in (FDS Technical Reference Guide, "Solid Phase"). Each substep is implicit
// in conduction, in emission and in the heat of the reactions. The nodes move with the material.
import type { LaneArray, LaneScratch } from '@firemesh/engine';
import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { clamp, repeat, sum, type Variable, variable, when } from '@firemesh/kernel';
import { evaporate, type Pool, type Surroundings } from './evaporation.kernel.ts';
import { type LinearFlux, through } from './exposure.kernel.ts';
import { fadingOf } from './fading.kernel.ts';
import { onsetOf, progressOf, react, type Yield } from './reactions.kernel.ts';
import { newCellsOf, remesh, remeshingLength } from './remeshing.kernel.ts';
import type { ReactiveRows } from './rows.ts';
import { forNodes, geometryOf, NOTHING, type Sample, type SolidNode } from './sample.kernel.ts';
import { HeatLine, type Inflow, inVariables, lineLength } from './tridiagonal.kernel.ts';

const MOST_SUBSTEPS = 64;
/** m: a node that is thinner is no longer the face of the solid, and does not limit the substep. */
const THIN = 1e-8;
/** J/(m2 K) of such a node. Heat that is handed to an emptier one would swing its temperature without bound. */
const LEAST_CAPACITY = 0.01;

const WORK = ['width', 'area', 'resistance', 'capacity', 'clear', 'source', 'damping', 'change'] as const;
type Work = Readonly<Record<(typeof WORK)[number], LaneArray>>;

export const pyrolysisScratchLength = (rows: ReactiveRows): number =>
  WORK.length * (rows.nodes + 1) + lineLength(rows.nodes) + remeshingLength(rows);

/** What a face meets. A translucent solid is given an emissivity of 0 there, and takes the radiation in depth. */
export interface SolidFace {
  exposure(temperature: number, emissivity: number): LinearFlux;
  /** W/m2 */
  readonly incident: number;
  readonly temperature: Variable;
}

export interface Setting {
  readonly sample: Sample;
  readonly gas: Surroundings;
  readonly front: SolidFace;
  /** Its emissivity is 0 if it is insulated or held. */
  readonly back: SolidFace & { readonly emissivity: number };
  /** Of the front, given that of its materials. */
  emissivityOf(own: number): number;
  /** A node's first share of its layer's volume, and the share of its gases that leaves by the front. */
  shareOf(node: number): number;
  frontShareOf(node: number): number;
  /** W/(m3 K) between the gas and a first layer through which it blows. */
  readonly ventilation?: number;
  /** Hears of each substep (s) that has been taken, with the area of the front over its first. */
  passed?(length: number, area: number): void;
}

function bounded({ bounds: { lowest = 1, highest } }: ReactiveRows, temperature: number): number {
  const floored = Math.max(temperature, lowest);
  return highest === undefined ? floored : Math.min(floored, highest);
}

const blackbody = ({ temperature }: SolidNode): number => STEFAN_BOLTZMANN * temperature ** 4;

/** From the back: sizes and properties, the radiation that goes towards the front, and what lies at the front. */
function survey({ sample, back }: Setting, work: Work, length: number) {
  const { rows, state } = sample;
  const { materials, solid } = rows;
  const measure = geometryOf(rows);
  const behind = variable(0);
  const depth = variable(0);
  const emissivity = variable(materials[0].emissivity);
  const hottest = STEFAN_BOLTZMANN * state.get(rows.nodes - 1) ** 4;
  const entering = solid.reactive!.isTranslucent ? back.emissivity * back.incident + (1 - back.emissivity) * hottest : 0;
  const flux = variable(entering);
  const shares = materials.map(() => variable(0));
  const stocks = materials.map(() => variable(0));
  forNodes(sample, -1, (node) => {
    const { index, layer } = node;
    const filled = behind.get() + node.volume;
    const front = measure(filled);
    const width = solid.shape === 'flat' ? node.volume : Math.max(front.depth - depth.get(), 0);
    behind.set(filled);
    depth.set(front.depth);
    work.width.set(index, width);
    work.area.set(index, front.area + NOTHING);
    work.resistance.set(index, (0.5 * width) / node.mean(({ conductivity }) => node.at(conductivity)));
    work.capacity.set(index, node.heatCapacity);
    emissivity.set(width > THIN ? node.mean((material) => material.emissivity) : emissivity.get());
    materials.forEach((material, place) => {
      const own = layer.materials.indexOf(material);
      if (!material.liquid) return;
      shares[place].set(width > THIN ? (node.bulks[own] ?? 0) / (sum(node.bulks) + NOTHING) : shares[place].get());
      stocks[place].set(stocks[place].get() + (node.masses[own] ?? 0) / length);
    });
    let source = layer.heatSource * node.volume;
    if (solid.reactive!.isTranslucent) {
      const clear = Math.exp(-2 * width * node.mean(({ absorption }) => absorption));
      const absorbed = (1 - clear) * (flux.get() - blackbody(node));
      work.clear.set(index, clear);
      flux.set(flux.get() - absorbed);
      source += absorbed;
    }
    work.source.set(index, source);
  });
  const area = work.area.get(0);
  const pool: Pool = { shares: shares.map((share) => share.get()), stocks: stocks.map((stock) => stock.get() / area) };
  return { emissivity: emissivity.get(), pool, entering, leaving: flux.get(), thickness: depth.get() };
}

/** The volume fraction of oxygen in a node whose front lies at a depth, for a diffusion depth. With none, only the first has any. */
export const oxygenIn =
  ({ oxygen }: Pick<Surroundings, 'oxygen'>, depth: number, width: number) =>
  (reach: number): number =>
    reach > 0 ? oxygen * Math.exp((depth + 0.5 * width) * (-1 / reach)) : depth < THIN ? oxygen : 0;

/** From the front: each node gains source - damping dT (W), by the two-flux model of radiation and from its reactions. */
function findSources(setting: Setting, work: Work, length: number, inward: number, entering: number): void {
  const { sample, gas, back } = setting;
  const { isTranslucent } = sample.rows.solid.reactive!;
  const flux = variable(inward);
  const depth = variable(0);
  forNodes(sample, 1, (node) => {
    const { index } = node;
    const source = variable(work.source.get(index));
    const damping = variable(0);
    const width = work.width.get(index);
    if (isTranslucent) {
      const opacity = 1 - work.clear.get(index);
      const absorbed = opacity * (flux.get() - blackbody(node));
      flux.set(flux.get() - absorbed);
      source.set(source.get() + absorbed);
      damping.set((8 * opacity * blackbody(node)) / node.temperature);
    }
    if (setting.ventilation !== undefined && node.layer.first === 0) {
      source.set(source.get() + setting.ventilation * width * (gas.temperature - node.temperature));
      damping.set(damping.get() + setting.ventilation * width);
    }
    when(node.temperature > onsetOf(node.layer.materials.filter(({ liquid }) => !liquid)), () => {
      const progress = progressOf(node, length, oxygenIn(gas, depth.get(), width)).flat();
      source.set(source.get() - sum(progress.map(({ amount, heat }) => amount * heat)) / length);
      damping.set(damping.get() + sum(progress.map(({ slope, heat }) => slope * heat)) / length);
    });
    depth.set(depth.get() + width);
    work.source.set(index, source.get());
    work.damping.set(index, damping.get());
  });
  // What the back does not let through stays in the last node.
  const last = sample.rows.nodes - 1;
  if (isTranslucent) work.source.set(last, work.source.get(last) + flux.get() - entering - back.emissivity * (flux.get() - back.incident));
}

/** Eliminates the nodes from the back, which meets a flux, to the front face. Returns the heat that reaches that face from within. */
function conductToFront({ sample, front }: Setting, work: Work, line: HeatLine, length: number, rear: LinearFlux): Inflow {
  const { state, rows } = sample;
  const backArea = geometryOf(rows)(0).area;
  line.enter(backArea * (rear.gain - rear.loss * state.get(rows.nodes - 1)), backArea * rear.loss);
  forNodes(sample, -1, ({ index, temperature }) => {
    const next = Math.max(index - 1, 0);
    const inertia = work.capacity.get(index) / length + work.damping.get(index);
    const drop = temperature - (index > 0 ? state.get(next) : front.temperature.get());
    const resistance = (work.resistance.get(index) + (index > 0 ? work.resistance.get(next) : 0)) / work.area.get(index);
    line.eliminate(index, { inertia, source: work.source.get(index) }, { drop, resistance });
  });
  return line.inflow;
}

/** Finds the change of each node from that of the front face (K). Returns the largest, but for those of nodes that are all but gone. */
function findChanges({ sample }: Setting, work: Work, line: HeatLine, faceChange: number): number {
  const largest = variable(0);
  line.leave(faceChange);
  forNodes(sample, 1, ({ index }) => {
    const change = line.substitute(index);
    work.change.set(index, change);
    largest.set(Math.max(largest.get(), work.width.get(index) > THIN ? Math.abs(change) : 0));
  });
  return largest.get();
}

/** From the front: moves the temperatures, lets the materials react, and takes away what has evaporated (kg) or boils in depth. */
function accept(setting: Setting, work: Work, length: number, evaporated: readonly number[], made: Yield): void {
  const { sample, gas } = setting;
  const { state, rows } = sample;
  const depth = variable(0);
  // kg of each liquid that has evaporated, and that the nodes so far have not supplied.
  const remainders = evaporated.map((mass) => variable(mass));
  const fadings = rows.layers.map((layer) => fadingOf(layer, work.width, length));
  forNodes(sample, 1, (node) => {
    const { index, layer, masses } = node;
    const change = work.change.get(index);
    const width = work.width.get(index);
    const temperature = variable(node.temperature + change);
    // The part of the change that CLIP takes back does not alter the rates.
    const clipped = temperature.get() - bounded(rows, temperature.get());
    const fading = fadings[rows.layers.indexOf(layer)];
    when(node.temperature > onsetOf(layer.materials) || fading.reacting > 0, () => {
      const capacity = Math.max(work.capacity.get(index), LEAST_CAPACITY);
      const amounts = progressOf(node, length, oxygenIn(gas, depth.get(), width)).map((progress, place) => {
        const material = layer.materials[place];
        if (material.liquid) {
          const remainder = remainders[rows.materials.indexOf(material)];
          const taken = Math.min(remainder.get(), masses[place]);
          const heat = Math.max(progress[0].heat, 1);
          const excess = masses[place] * node.at(material.specificHeat) * (temperature.get() - material.liquid.boilingTemperature);
          const boiled = clamp(excess / heat, 0, masses[place] - taken);
          remainder.set(remainder.get() - taken);
          temperature.set(temperature.get() - (boiled * heat) / capacity);
          return [taken + boiled];
        }
        const assumed = progress.map(({ amount, slope }) => amount + slope * change);
        const wanted = assumed.map((amount, reaction) => Math.max(amount - progress[reaction].slope * clipped, 0));
        const actual = wanted.map((amount) => amount * Math.min(masses[place] / (sum(wanted) + NOTHING), 1));
        // The node gets back the heat of what could not react after all.
        temperature.set(
          temperature.get() + sum(progress.map(({ heat }, reaction) => heat * (assumed[reaction] - actual[reaction]))) / capacity,
        );
        return actual;
      });
      react(sample, node, amounts, fading, setting.frontShareOf(index), made);
    });
    depth.set(depth.get() + width);
    state.set(index, bounded(rows, temperature.get()));
  });
}

/** As the last substep found them: the emissivity of the front, the thickness (m), and the W/m2 that come to the front from within. */
type Found = Readonly<Record<'emissivity' | 'thickness' | 'leaving', number>>;

/** Advances the solid by a duration (s). */
export function advanceSample(setting: Setting, duration: number, made: Yield, scratch: LaneScratch): Found {
  const { sample, front, back } = setting;
  const { state, rows } = sample;
  const { isTranslucent, mostChange } = rows.solid.reactive!;
  const work = Object.fromEntries(WORK.map((name) => [name, scratch(rows.nodes + 1)])) as Work;
  const line = new HeatLine(scratch, rows.nodes, inVariables);
  const newCells = rows.layers.map((layer) => newCellsOf(layer, scratch));
  const left = variable(duration);
  const substeps = variable(0);
  const emissivity = variable(0);
  const thickness = variable(0);
  const leaving = variable(0);
  const shortest = duration * (1 / MOST_SUBSTEPS);
  repeat(
    () => left.get() > 0,
    () => {
      const length = Math.min(Math.max(state.get(rows.substep), shortest), left.get());
      const found = survey(setting, work, length);
      const outer = setting.emissivityOf(found.emissivity);
      const last = rows.nodes - 1;
      const face = front.temperature.get();
      findSources(setting, work, length, outer * front.incident + (1 - outer) * found.leaving, found.entering);
      const rear = through(back.exposure(back.temperature.get(), isTranslucent ? 0 : back.emissivity), work.resistance.get(last));
      const within = conductToFront(setting, work, line, length, rear);

      const area = work.area.get(0);
      const { gain, loss } = front.exposure(face, isTranslucent ? 0 : outer);
      // W/m2 that the front face gains from both sides at a temperature. It holds no heat, so all of that goes into evaporation.
      const surplus = (temperature: number): number =>
        gain - loss * temperature + (within.explicit + within.implicit - within.admittance * (temperature - face)) / area;
      const hasLiquid = rows.materials.some(({ liquid }) => liquid);
      const vapour = hasLiquid ? evaporate(sample, found.pool, setting.gas, face, surplus) : { rates: [], heat: 0 };
      const faceChange = (surplus(face) - vapour.heat) / (loss + within.admittance / area + 1e-9);
      const largest = findChanges(setting, work, line, faceChange);

      when(largest <= mostChange || length <= shortest, () => {
        const evaporated = vapour.rates.map((rate) => rate * area * length);
        accept(setting, work, length, evaporated, made);
        const deepest = state.get(last);
        front.temperature.set(bounded(rows, face + faceChange));
        back.temperature.set(bounded(rows, deepest + work.resistance.get(last) * (rear.gain - rear.loss * deepest)));
        setting.passed?.(length, area);
        rows.layers.forEach((layer, number) => remesh(sample, layer, setting.shareOf, newCells[number]));
        left.set(left.get() - length);
        substeps.set(substeps.get() + 1);
      });
      state.set(rows.substep, Math.min((0.8 * mostChange * length) / (largest + NOTHING), 1e6));
      emissivity.set(outer);
      thickness.set(found.thickness);
      leaving.set(found.leaving);
    },
  );
  state.set(rows.substeps, substeps.get());
  return { emissivity: emissivity.get(), thickness: thickness.get(), leaving: leaving.get() };
}
