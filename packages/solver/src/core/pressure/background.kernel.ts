// The background pressure of sealed volumes (FDS Technical Reference Guide, "Computing the Background Pressure Rise").
// Each cell keeps its own rise p, with dp/dt = a - p/tau. The rate a is the same throughout a volume, and zero in an open one, so
// the pressure in a volume stays uniform, and volumes that are joined come level within the time tau. Always in double precision.
import {
  type Accumulate,
  BLOCK,
  type Block,
  elementAt,
  IN_MESH,
  Layout,
  LEVEL,
  LIST,
  OWN,
  type PieceKernel,
  type Place,
  type PlaneList,
  type SegmentedReduction,
  type Site,
  siteAt,
  type Slab,
  volumeWeight,
} from '@firemesh/engine';
import { ADDRESS, type Arguments, integers, lanes, loop, REAL } from '@firemesh/kernel';
import { BUDGET, type Budget } from '../budget/budget.ts';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { advanced, STAGE, statesOf } from '../gas/stage.kernel.ts';
import { backgroundPressure, kineticEnergy, velocityDivergence } from '../gas/state.kernel.ts';

const runs = new Layout('background.runs', 'f64');

/** A run of cells along x in one volume, with the row of its sums. */
export const RUN = { first: runs.indices(), end: runs.indices(), volume: runs.indices(), row: runs.indices() };
export const RUN_BYTES = runs.bytes;

/** The integrals over a volume: of the unmet growth (1/s), the compliance (1/Pa) and p/rho (m2/s2). */
export const INTEGRAL = { growth: 0, compliance: 1, pressure: 2 } as const;

const volumes = new Layout('background.volumes', 'f64');

export const VOLUME = {
  /** a (Pa/s) */
  rate: volumes.field(),
  /**
   * The mean p/rho, which has no meaning in a sealed volume and is taken from the head. The mean kinetic energy stays in the head: as a
   * pressure it would act on a fast stream through the lagged baroclinic term.
   */
  meanPressure: volumes.field(),
  /** m3/Pa */
  compliance: volumes.field(),
};
export const VOLUME_BYTES = volumes.bytes;

/** `relaxation` is 1/tau. */
const RUNS = { list: LIST, relaxation: REAL };
/** `head` is the level of the head that the projection of the `state` corrects. */
const MEASURING = { ...RUNS, state: LEVEL, head: LEVEL, rows: ADDRESS };
const COMPRESSING = { ...RUNS, state: LEVEL, head: LEVEL, volumes: BLOCK };
const ADVANCING = { ...RUNS, stage: STAGE, volumes: BLOCK };

function forRuns(list: PlaneList, plane: number, body: (run: Place) => void): void {
  loop(integers(list.starts).get(plane), integers(list.starts).get(plane + 1), (index) => body(elementAt(list, index, OWN)));
}

function forCellsOfRun({ shape, base }: Slab, run: Place, plane: number, body: (site: Site) => void): void {
  lanes(RUN.first.get(run), RUN.end.get(run), (element) => body(siteAt(shape, base, element, plane)));
}

const volumeOfRun = (block: Block, run: Place): Place => elementAt(block, RUN.volume.get(run), IN_MESH);

/** The divergence that each Pa/s takes away. */
const compliance = (gas: Gas, state: GasState, site: Site): number => 1 / backgroundPressure(gas, state, site) - gas.expansivity.get(site);

export const measuringKernel = (gas: Gas, integrals: SegmentedReduction): PieceKernel<Arguments<typeof MEASURING>> =>
  gas.kernel({ name: 'measure sealed volumes', parameters: MEASURING, precision: 'double' }, (slab, given) => {
    const state = gas.at(given.state);
    const measure = (site: Site, accumulate: Accumulate): void => {
      const yielding = compliance(gas, state, site);
      const growth =
        gas.divergence.get(site) - velocityDivergence(state, site) + yielding * given.relaxation * state.overpressure.get(site);
      const pressure = state.head.at(given.head).get(site) - kineticEnergy(state, site);
      accumulate(INTEGRAL.growth, growth * volumeWeight(site));
      accumulate(INTEGRAL.compliance, yielding * volumeWeight(site));
      accumulate(INTEGRAL.pressure, pressure * volumeWeight(site));
    };
    loop(slab.first, slab.end, (plane) =>
      forRuns(given.list, plane, (run) =>
        integrals.accumulate(given.rows, RUN.row.get(run), (accumulate) =>
          forCellsOfRun(slab, run, plane, (site) => measure(site, accumulate)),
        ),
      ),
    );
  });

/** Takes the rise in pressure from the divergence. */
export const compressingKernel = (gas: Gas, budget: Budget): PieceKernel<Arguments<typeof COMPRESSING>> =>
  gas.kernel({ name: 'compress sealed volumes', parameters: COMPRESSING, precision: 'double' }, (slab, given) => {
    const state = gas.at(given.state);
    const compress = (site: Site, volume: Place, accumulate: Accumulate): void => {
      const rate = VOLUME.rate.get(volume) - given.relaxation * state.overpressure.get(site);
      accumulate(BUDGET.pressureWork, rate * volumeWeight(site));
      gas.divergence.add(site, -compliance(gas, state, site) * rate);
      state.head.at(given.head).add(site, -VOLUME.meanPressure.get(volume));
    };
    loop(slab.first, slab.end, (plane) =>
      budget.rates.accumulate(slab, plane, 'combine', (accumulate) =>
        forRuns(given.list, plane, (run) =>
          forCellsOfRun(slab, run, plane, (site) => compress(site, volumeOfRun(given.volumes, run), accumulate)),
        ),
      ),
    );
  });

export const advancingKernel = (gas: Gas): PieceKernel<Arguments<typeof ADVANCING>> =>
  gas.kernel({ name: 'background pressure', parameters: ADVANCING, precision: 'double' }, (slab, { list, relaxation, stage, volumes }) => {
    const { from, to } = statesOf(gas, stage);
    loop(slab.first, slab.end, (plane) =>
      forRuns(list, plane, (run) =>
        forCellsOfRun(slab, run, plane, (site) => {
          const rate = VOLUME.rate.get(volumeOfRun(volumes, run)) - relaxation * from.overpressure.get(site);
          to.overpressure.set(site, advanced(stage, from.overpressure, site, rate));
        }),
      ),
    );
  });
