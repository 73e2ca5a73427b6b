import type { Case } from '@firemesh/case';
import { type Field, type Level, PREDICTED } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { ambientPartialDensities } from './ambient.ts';
import type { Declarations } from './declarations.ts';
import { type PassiveScalar, passiveScalars } from './scalars.ts';

/** What the predictor and the corrector each keep. */
export interface GasState {
  /** m/s, on each cell's upper faces. */
  readonly velocity: readonly Field[];
  /** kg/m3 of each tracked species. They are conserved exactly, and between steps `Positivity` keeps them from being negative. */
  readonly partialDensities: readonly Field[];
  /** Molecular plus turbulent, kg/(m s). */
  readonly viscosity: Field;
  /** The turbulent part alone; kept in LES and DNS modes only. */
  readonly eddyViscosity?: Field;
  /** H = p/rho + u^2/2 (m2/s2), from the last stage that started at this level. */
  readonly head: Field;
  /** The rise of the background pressure over ambient (Pa); kept once a volume has been sealed. */
  readonly overpressure: Field;
}

/** The fields that every case has. Those of a model are declared in its own folder. */
export class GasFields {
  readonly model: Case;
  /** The state between steps, and the predictor's estimate. */
  readonly current: GasState;
  readonly predicted: GasState;
  /** kg/m3 and K, of the level that was computed last. */
  readonly density: Field;
  readonly temperature: Field;
  /** W/(m K), molecular plus turbulent; kept in LES and DNS modes only. */
  readonly conductivity?: Field;
  /** The divergence that the energy equation asks of the velocity (1/s). */
  readonly divergence: Field;
  /** 1/(rho cp T): the volume gained for each joule (m3/J). */
  readonly expansivity: Field;
  /** The ambient pressure (Pa) and density (kg/m3), one for each plane: see `profileOf`. */
  readonly ambientPressure: Field;
  readonly ambientDensity: Field;
  /** m/s2 where gravity varies, on one plane: see `gravityAt`. Empty otherwise. */
  readonly gravity: readonly Field[];
  /** Those that the models declare. */
  readonly scalars: readonly PassiveScalar[];
  /** Whether any volume is sealed, or has been. */
  pressurised = false;

  constructor(declare: Declarations) {
    const { model, cells } = declare;
    const { flow, gases, atmosphere } = model;
    const keepsEddies = flow.mode !== 'VLES';
    const advanced = { isAdvanced: true, hasHalo: true, saved: true, isClearedInSolids: true };
    const lagged = { hasLevels: true, hasHalo: true, saved: true };
    // Stencils read a viscosity only one cell away, but a particle may do so from a ghost.
    const viscous = { ...lagged, isShallow: model.particles === undefined };
    const initial = (species: number, height: number): number => ambientPartialDensities(model, height)[species];
    this.model = model;
    this.scalars = declare.fieldsOf(passiveScalars);
    this.current = {
      velocity: cells.faces('gas.velocity', advanced),
      partialDensities: cells.fields('gas.partialDensity', gases.tracked.length, { ...advanced, initial }),
      viscosity: cells.field('gas.viscosity', viscous),
      eddyViscosity: keepsEddies ? cells.field('gas.eddyViscosity', viscous) : undefined,
      head: cells.field('gas.head', { ...lagged, saved: ['gas.predictorHead', 'gas.correctorHead'], isClearedInSolids: true }),
      overpressure: cells.field('gas.overpressure', { ...advanced, element: 'f64', isInUse: () => this.pressurised }),
    };
    this.predicted = this.at(PREDICTED);
    this.density = cells.field('gas.density');
    this.temperature = cells.field('gas.temperature');
    this.conductivity = keepsEddies ? cells.field('gas.conductivity') : undefined;
    this.divergence = cells.field('gas.divergence', { saved: true });
    this.expansivity = cells.field('gas.expansivity', { saved: flow.solidPhaseOnly });
    this.ambientPressure = cells.field('gas.ambientPressure');
    this.ambientDensity = cells.field('gas.ambientDensity');
    this.gravity = atmosphere.varyingGravity ? cells.fields('gas.gravity', AXES.length) : [];
  }

  at(level: Level): GasState {
    const { velocity, partialDensities, viscosity, eddyViscosity, head, overpressure } = this.current;
    return {
      velocity: velocity.map((field) => field.at(level)),
      partialDensities: partialDensities.map((field) => field.at(level)),
      viscosity: viscosity.at(level),
      eddyViscosity: eddyViscosity?.at(level),
      head: head.at(level),
      overpressure: overpressure.at(level),
    };
  }
}
