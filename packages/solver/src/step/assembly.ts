// Puts the core and the models of a case together.
import type { Case, ParticleKind } from '@firemesh/case';
import { fieldItems, type StateItem, touchPages } from '@firemesh/engine';
import type { Geometry, Snapped, Workspace } from '@firemesh/grid';
import type { Precision } from '@firemesh/kernel';
import type { Preconditioner } from '@firemesh/poisson';
import { Budget } from '../core/budget/budget.ts';
import { Crossings } from '../core/budget/crossings.ts';
import { flowFields } from '../core/flow/fields.ts';
import { Turbulence } from '../core/flow/turbulence.ts';
import { Declarations, type FieldSet } from '../core/gas/declarations.ts';
import { GasFields } from '../core/gas/fields.ts';
import { Gas } from '../core/gas/gas.ts';
import { Switches } from '../core/gas/switches.ts';
import { Weather } from '../core/gas/weather.ts';
import type { Core, Model, ModelDefinition } from '../core/model.ts';
import { BackgroundPressure } from '../core/pressure/background.ts';
import { Projection } from '../core/pressure/projection.ts';
import { Seams } from '../core/seams/seams.ts';
import { Positivity } from '../core/species/positivity.ts';
import { wallColumns } from '../core/walls/columns.kernel.ts';
import { Walls } from '../core/walls/walls.ts';
import { MODELS } from '../models/index.ts';
import { ParticleLayout } from '../models/particles/columns.ts';
import { SCRUBBING } from '../models/particles/scrubbing.ts';
import { type BulkKernels, bulkKernels } from './bulk-kernels.ts';

const FIELD_SETS: readonly FieldSet<unknown>[] = [flowFields, wallColumns, ...MODELS.map(({ fields }) => fields)];
const OFFERS = MODELS.flatMap(({ offers = [] }) => offers);

/** The bytes that the fields of a case take for each cell and for each wall. */
export function declaredBytes(model: Case, precision: Precision): Record<'cell' | 'wall', number> {
  const declarations = new Declarations(model, precision, false, OFFERS);
  new GasFields(declarations);
  for (const set of FIELD_SETS) declarations.fieldsOf(set);
  const { cells, walls } = declarations;
  return { cell: cells.layout.bytes, wall: walls.layout.bytes };
}

export const bytesOfParticle = (model: Case, kind: ParticleKind): number =>
  new ParticleLayout(model, kind, SCRUBBING.collect({ model, offers: OFFERS })).bytes;

/** The models that the case has, each with its fields. */
const presentModels = (gas: Gas): { definition: ModelDefinition<never>; fields: never }[] =>
  MODELS.map((definition) => ({ definition, fields: gas.fieldsOf(definition.fields) as never })).filter(
    ({ fields }) => fields !== undefined,
  );

/** The gas with the fields and terms of all models. All threads call it together. */
export function createGas(model: Case, workspace: Workspace, precision: Precision): Gas {
  const hasRefinedSeams = workspace.domain.meshes.some(({ contacts }) => contacts.some(({ sameSize }) => !sameSize));
  const gas = new Gas(new Declarations(model, precision, hasRefinedSeams, OFFERS), workspace, FIELD_SETS);
  for (const { definition, fields } of presentModels(gas)) {
    if (definition.sources) gas.sources.push(definition.sources(fields, gas));
    if (definition.wallTerms) gas.fieldsOf(wallColumns).terms.push(definition.wallTerms(fields, gas));
  }
  return gas;
}

/** All that takes part in a step. All threads construct it together. */
export class Assembly implements Core {
  readonly gas: Gas;
  readonly snapped: Snapped;
  readonly switches: Switches;
  readonly weather: Weather;
  readonly budget: Budget;
  readonly crossings: Crossings;
  readonly walls: Walls;
  readonly background: BackgroundPressure;
  readonly seams: Seams;
  readonly turbulence: Turbulence;
  readonly projection: Projection;
  readonly positivity?: Positivity;
  readonly kernels: BulkKernels;
  private readonly instances = new Map<ModelDefinition<never>, Model>();

  constructor(gas: Gas, snapped: Snapped, preconditioner?: Preconditioner) {
    this.gas = gas;
    this.snapped = snapped;
    this.switches = new Switches(gas.model, snapped.lumps.length);
    this.weather = new Weather(gas.model, gas.drives);
    this.budget = new Budget(gas);
    this.crossings = new Crossings(gas, this.budget);
    this.walls = new Walls(this);
    this.background = new BackgroundPressure(gas, this.budget);
    this.seams = new Seams(gas, this.walls);
    this.turbulence = new Turbulence(gas, this.walls);
    this.projection = new Projection(gas, [this.walls, this.seams], preconditioner);
    this.positivity = gas.mixture.count > 1 ? new Positivity(gas) : undefined;
    this.kernels = bulkKernels(gas, this.budget);
    for (const { definition, fields } of presentModels(gas)) this.instances.set(definition, definition.create(fields, this));
  }

  get models(): Model[] {
    return [...this.instances.values()];
  }

  readonly modelOf = <Instance extends Model>(definition: ModelDefinition<never, Instance>): Instance | undefined =>
    this.instances.get(definition) as Instance | undefined;

  setGeometry(geometry: () => Geometry): void {
    const { models } = this;
    this.background.setGeometry(geometry);
    this.walls.setGeometry(geometry, (plan) => models.forEach((model) => model.planWalls?.(plan)));
    this.gas.scheduler.setHalos(this.seams.setGeometry(geometry));
    this.projection.setGeometry(geometry);
    for (const model of models) model.setGeometry?.(geometry);
  }

  /** The state that `setGeometry` reads. */
  *history(): Iterable<StateItem> {
    yield* this.switches.state();
    yield* this.background.history();
    yield* this.walls.history();
  }

  *state(): Iterable<StateItem> {
    yield* fieldItems(this.gas.store);
    for (const part of [this.seams, this.background, this.walls, this.budget, this.crossings, this.projection, ...this.models])
      yield* part.state?.() ?? [];
  }

  /** What the other threads do while the leader builds the first geometry, in the order in which set-up needs it. */
  *chores(): Generator<void> {
    const { store, workspace, current, predicted, density, temperature, divergence, expansivity } = this.gas;
    const { transport, momentum, divergence: constraint } = this.kernels;
    yield* touchPages(store, [...current.partialDensities, ...predicted.partialDensities, ...current.velocity]);
    for (const { mesh } of workspace.pieces)
      for (const kernel of [this.turbulence.bulk, constraint, transport, momentum]) yield kernel.build(mesh);
    yield* touchPages(store, [density, temperature, divergence, expansivity, ...predicted.velocity]);
    yield* touchPages(store, [current.viscosity, current.head, predicted.viscosity, predicted.head]);
  }
}
