// What the walls of an obstruction that burns away draw from its lumps, and what becomes of them when those run out.
import { reacts, type Surface } from '@firemesh/case';
import { BLOCK, elementAt, IN_MESH, type LaneArray, type PassKernel, type Place, type SegmentedReduction } from '@firemesh/engine';
import { ADDRESS, type Address, type Arguments, INTEGER, loop, REAL, reals, sum, when } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { ConductionColumns } from './fields.ts';
import { LUMPS } from './fuel-account.ts';
import type { ReactiveRows } from './rows.ts';
import { stateOf, WALL_RANGE, type WallRange } from './wall-range.kernel.ts';

/**
 * The columns of the draws on a lump: see `Draw`. `precedence` is 0 for a wall that draws nothing, and otherwise falls from wall to wall
 * and from mesh to mesh. So its maximum ranks the lumps by their first wall that draws.
 */
export const DRAW = { made: 0, given: 1, isThrough: 2, isLast: 3, precedence: 4 };
export const DRAW_KINDS = ['sum', 'sum', 'maximum', 'maximum', 'maximum'] as const;

/** More than any mesh has walls, and than any case has meshes. Their product is still a whole number in f64. */
const MOST_WALLS = 2 ** 28;
const MOST_MESHES = 2 ** 24;

/** As in FDS, whatever gives off gas from a lump draws on it, even a vent whose own surface does not burn away. */
export const givesGas = ({ flow, thermal }: Surface): boolean => flow.kind === 'speciesFlux' || reacts(thermal);

/** Runs the body on those of the walls that lie on a lump. */
function forWallsOnLumps(columns: ConductionColumns, { list, first, end }: WallRange, body: (item: Place, lump: number) => void): void {
  loop(first, end, (index) => {
    const item = { ...list, index };
    const lump = columns.walls.lump!.get(item);
    when(lump >= 0, () => body(item, lump));
  });
}

/** `rows` is the address of the reduction's, and `duration` is that of the advance (s). */
const DRAWING = { walls: WALL_RANGE, mesh: INTEGER, rows: ADDRESS, duration: REAL };
export type DrawKernel = PassKernel<unknown, Arguments<typeof DRAWING>>;

/** Each wall of a surface writes what it has drawn in the last advance to its own row of the sums. */
export const drawKernel = (gas: Gas, columns: ConductionColumns, surface: Surface, draws: SegmentedReduction): DrawKernel =>
  gas.store.freeKernel({ name: 'draw on lumps', precision: 'double', parameters: DRAWING }, ({ walls, mesh, rows, duration }) =>
    forWallsOnLumps(columns, walls, (item) => {
      const { areaRatio, massFluxes } = columns.walls;
      const { lost, exhausted, spent } = columns.solids.reactive!;
      const { row, gridArea } = columns.solids.drawing!;
      const area = gridArea.get(item);
      const solidPerGas = surface.burnAway?.solidPerGas ?? 1;
      const massFlux = sum(massFluxes.map((column) => column.get(item)));
      const made = reacts(surface.thermal) ? area * lost.get(item) * areaRatio.get(item) : 0;
      const given = reacts(surface.thermal) ? 0 : area * solidPerGas * duration * massFlux;
      const isThrough = exhausted.get(item) > 0;
      const isLast = spent.get(item) > 0;
      const isDrawing = made + given > 0 || isThrough || isLast;
      // The half keeps this out of the kernel's integers, which have 32 bits.
      const precedence = (MOST_MESHES - 0.5 - mesh) * MOST_WALLS - item.index;
      draws.accumulate(rows, row.get(item), (accumulate) => {
        accumulate(DRAW.made, isDrawing ? made : 0);
        accumulate(DRAW.given, isDrawing ? given : 0);
        accumulate(DRAW.isThrough, isThrough ? 1 : 0);
        accumulate(DRAW.isLast, isLast ? 1 : 0);
        accumulate(DRAW.precedence, isDrawing ? precedence : 0);
      });
    }),
  );

/** A reactive solid before the first step: the address of the values of its rows, and the temperatures of its front and back (K). */
export interface FreshSolid {
  readonly rows: ReactiveRows;
  readonly values: Address;
  readonly faces: readonly [number, number];
}

/** Gives a wall that has burnt through fresh layers, like those of a face that has just been laid bare. */
function renew({ walls, solids }: ConductionColumns, item: Place, state: LaneArray, { rows, values, faces }: FreshSolid): void {
  loop(0, rows.owed, (row) => state.set(row, reals('f64', values).get(row)));
  walls.temperature.set(item, faces[0]);
  solids.backTemperature.set(item, faces[1]);
  solids.reactive!.exhausted.set(item, 0);
}

/** Takes a share from what a reacting wall has yet to give off, which it was to do in a duration (s). */
function cutRelease(
  { solids }: ConductionColumns,
  item: Place,
  state: LaneArray,
  rows: ReactiveRows,
  share: number,
  duration: number,
): void {
  solids.reactive!.gases.forEach((flux, species) => {
    const cut = share * flux.get(item);
    flux.set(item, flux.get(item) - cut);
    state.set(rows.owed + species, state.get(rows.owed + species) - cut * duration);
  });
}

const LIMITING = { walls: WALL_RANGE, lumps: BLOCK, duration: REAL };
export type LimitKernel = PassKernel<unknown, Arguments<typeof LIMITING>>;

/** Stops, throttles or renews each wall of a surface, by what its lump has left. `fresh` is given for a reactive solid. */
export const limitKernel = (gas: Gas, columns: ConductionColumns, fresh?: FreshSolid): LimitKernel =>
  gas.store.freeKernel({ name: 'limit by fuel', precision: 'double', parameters: LIMITING }, ({ walls, lumps, duration }) =>
    forWallsOnLumps(columns, walls, (item, number) => {
      const { spent, exhausted } = columns.solids.reactive!;
      const lump = elementAt(lumps, number, IN_MESH);
      const isSpent = LUMPS.left.get(lump) <= 0;
      const throttle = LUMPS.throttle.get(lump);
      spent.set(item, isSpent ? 1 : throttle > 0 ? throttle : spent.get(item));
      if (!fresh) return;
      const state = stateOf(walls.rows, item.index);
      const unmade = LUMPS.unmade.get(lump);
      when(!isSpent && exhausted.get(item) > 0, () => renew(columns, item, state, fresh));
      when(isSpent && unmade > 0, () => cutRelease(columns, item, state, fresh.rows, unmade, duration));
    }),
  );
