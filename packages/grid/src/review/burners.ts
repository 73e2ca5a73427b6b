// The vents and faces of obstructions that give off fuel, as they lie on the grid.
import { type Case, GAS_CONSTANT, type Origin, type Ramp, type Surface } from '@firemesh/case';
import { areaOf, centreOf, widthOf } from '../metrics.ts';
import { coordinatesOf } from '../shape.ts';
import type { Areas } from '../areas.ts';
import { forLinings } from './linings.ts';
import type { CellFace, Lining, Scene } from './scene.ts';

export interface Release {
  /** W/m2, or W for a VOLUME_FLOW. */
  readonly rate: number;
  readonly isPerArea: boolean;
  /** Factors on the rate. */
  readonly ramps: readonly Ramp[];
}

/** The heat that a surface's fuel releases if all of it burns. */
export function releaseOf({ flow, thermal }: Surface, { combustion, gases, atmosphere }: Case): Release | undefined {
  if (!combustion || flow.kind === 'closed') return undefined;
  const parts = (flow.kind === 'speciesFlux' ? flow.fluxes : (flow.massFractions ?? [])).map(({ value, ramp }, species) => ({
    heat: value * combustion.fuelHeats[species],
    ramp,
  }));
  const total = parts.reduce((sum, { heat }) => sum + heat, 0);
  if (!(total > 0)) return undefined;
  // Of several fuels, the one that gives most heat sets the pace.
  const { ramp } = parts.reduce((most, part) => (part.heat > most.heat ? part : most));
  if (flow.kind === 'speciesFlux') return { rate: total, isPerArea: true, ramps: [ramp] };
  const { rate, massFractions = [] } = flow;
  if (rate.value >= 0) return undefined;
  const moles = massFractions.reduce((sum, { value }, species) => sum + value / gases.tracked[species].molarMass, 0);
  const temperature = thermal.kind === 'temperature' ? thermal.temperature.value : atmosphere.temperature;
  const density = flow.kind === 'massFlux' ? 1 : atmosphere.pressure / (GAS_CONSTANT * temperature * moles);
  return { rate: -rate.value * density * total, isPerArea: flow.kind !== 'volumeFlow', ramps: [rate.ramp, ramp] };
}

/** A vent, or one face of an obstruction or of a mesh. */
export interface Burner extends Lining {
  readonly origin: Origin;
  readonly areas?: Areas;
  /** m2 of the grid that meets the gas, by the seconds that a spreading fire takes to get there. */
  readonly exposed: Map<number, number>;
  /** m: the widest of the cells in front of it. */
  cellSize: number;
  /** The first and last of its faces. */
  readonly ends: [CellFace, CellFace];
}

export const exposedArea = ({ exposed }: Burner): number => [...exposed.values()].reduce((sum, area) => sum + area, 0);

export function findBurners(scene: Scene): Burner[] {
  const { model, snapped, burning } = scene;
  const burners = new Map<string, Burner>();

  function count(face: CellFace, lining: Lining): void {
    const { mesh, axis, sign } = face;
    const { vent, obstruction, surface } = lining;
    const side = 6 * obstruction + 2 * axis + Number(sign < 0);
    const key = vent >= 0 ? `vent ${vent}` : `side ${side}`;
    const origin = (model.vents[vent] ?? model.obstructions[obstruction] ?? model.surfaces[surface]).origin!;
    const areas = vent >= 0 ? snapped.ventAreas[vent] : snapped.obstructionAreas[side];
    const burner = burners.get(key) ?? { ...lining, origin, areas, exposed: new Map<number, number>(), cellSize: 0, ends: [face, face] };
    burners.set(key, burner);
    const cell = coordinatesOf(mesh.shape, face.cell);
    const spread = model.vents[vent]?.spread ?? model.surfaces[surface].spread;
    const box = (model.vents[vent] ?? model.obstructions[obstruction])?.box;
    const start = (along: number): number => spread?.origin?.[along] ?? (box ? (box.lower[along] + box.upper[along]) / 2 : 0);
    const shift = (along: number): number => (along === axis ? (sign * widthOf(mesh.shape, axis, cell[axis])) / 2 : 0);
    const delay = spread
      ? Math.hypot(...centreOf(mesh, cell).map((centre, along) => centre + shift(along) - start(along))) / spread.rate
      : 0;
    burner.exposed.set(delay, (burner.exposed.get(delay) ?? 0) + areaOf(mesh.shape, cell, axis, sign));
    for (const along of mesh.shape.axes) burner.cellSize = Math.max(burner.cellSize, widthOf(mesh.shape, along, cell[along]));
    burner.ends[1] = face;
  }

  forLinings(scene, burning, count);
  return [...burners.values()];
}
