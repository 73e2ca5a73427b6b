// What shows only when a case lies on its grid, and FDS lets by in silence.
import { type Case, type Finding, GAS_CONSTANT, type Origin } from '@firemesh/case';
import { cutCase, uncutLayout } from '../cutting.ts';
import { type Burner, exposedArea, findBurners, releaseOf } from './burners.ts';
import { checkCovered } from './covered.ts';
import { findPeak, type Peak } from './heat-release.ts';
import { findLosses, nameOf } from './losses.ts';
import { Scene } from './scene.ts';
import { Rooms } from './sealed.ts';
import { checkZones } from './zones.ts';

/** A burner's area may change by this share without a warning. */
const SLIGHT = 0.05;
/** Cells across D*: a rule of thumb for the coarsest useful plume. No number shows that a grid is fine enough. */
const COARSEST = 4;

export interface Fire extends Omit<Peak, 'origin'> {
  /** D* (m) at the peak; undefined without gravity. */
  readonly diameter?: number;
  /** m: the widest cell at a burner; undefined if the heat comes from &INIT alone. */
  readonly cellSize?: number;
}

export interface Review {
  readonly findings: readonly Finding[];
  readonly fire?: Fire;
}

const short = (value: number): string => `${Number(value.toPrecision(3))}`;
const warning = (origin: Origin, message: string, hint: string): Finding => ({ severity: 'warning', origin, message, hint });

/** D* = (Q / (rho cp T sqrt(g)))^(2/5), in the ambient gas. */
function fireDiameter({ atmosphere: { temperature, pressure, gravity }, gases }: Case, heatRelease: number): number | undefined {
  const [background] = gases.tracked;
  const heatCapacity = (pressure * background.molarMass * background.specificHeat[Math.round(temperature)]) / GAS_CONSTANT;
  return gravity.some(Boolean) ? (heatRelease / (heatCapacity * Math.sqrt(Math.hypot(...gravity)))) ** 0.4 : undefined;
}

/** The area of a vent as the user gave it, if all of it is to lie in the meshes. */
function statedArea({ twoDimensional, meshes }: Case, { box, circle }: Case['vents'][number]): number {
  const sides = box.upper.map((end, axis) => end - box.lower[axis]).filter((length) => length > 0);
  return twoDimensional || circle || meshes[0].cylindrical ? 0 : sides[0] * sides[1];
}

function checkAreas({ model }: Scene, burners: readonly Burner[]): Finding[] {
  return burners.flatMap((burner) => {
    const vent = model.vents[burner.vent];
    const { given = 0, snapped: onGrid = 0 } = burner.areas ?? {};
    // The faces of what burns away have the area of the grid, and its fuel is not theirs to scale.
    if (!given || !onGrid || (!vent && model.obstructions[burner.obstruction].burnsAway)) return [];
    const name = `the burner of ${vent ? nameOf('VENT', vent) : nameOf('OBST', model.obstructions[burner.obstruction])}`;
    const share = (exposedArea(burner) / onGrid) * (vent ? given / Math.max(given, statedArea(model, vent)) : 1);
    if (vent && share < 1 - SLIGHT) {
      const message = `only ${Math.round(100 * share)} % of ${name} meets the gas, so it gives off only that share of its fuel`;
      return warning(burner.origin, message, 'The rest is covered, on no solid, or outside the meshes. Check its coordinates.');
    }
    if (Math.abs(onGrid / given - 1) <= SLIGHT) return [];
    const effect =
      model.surfaces[burner.surface].flow.kind === 'velocity' ? 'its flow changes with it' : 'its flux is scaled to keep its total';
    const message = `${name} has an area of ${short(onGrid)} m2 on the grid, not ${short(given)} m2; ${effect}`;
    return warning(burner.origin, message, 'Move its edges onto grid lines.');
  });
}

/** Those that lie on the grid and give off nothing. A vent on no solid at all has been told of. */
function checkBuried({ model, snapped, burning }: Scene, burners: readonly Burner[]): Finding[] {
  const alight = new Set(burners.map(({ origin }) => origin));
  const vents = snapped.patches
    .flatMap((patches) => patches.map(({ vent }) => model.vents[vent]))
    .filter(({ surface }) => burning[surface]);
  const solids = snapped.blocks
    .flatMap((blocks) => blocks.map(({ obstruction }) => model.obstructions[obstruction]))
    .filter(({ surfaces }) => surfaces.some((surface) => burning[surface]));
  const hint = 'It lies inside a solid, under another vent, or on no solid.';
  return [...vents, ...solids].flatMap(({ origin }) =>
    alight.has(origin) ? [] : warning(origin, 'this burner meets no gas, so it gives off no fuel', hint),
  );
}

function checkSealed(scene: Scene, burners: readonly Burner[]): Finding[] {
  if (scene.model.flow.solidPhaseOnly) return [];
  const rooms = new Rooms(scene);
  return burners.flatMap(({ origin, ends }) => {
    const volume = ends.map((face) => rooms.newSealedVolume(face)).find(Boolean);
    if (!volume) return [];
    const message = `this fire is in a sealed space of ${short(volume)} m3: the pressure will rise, and the fire will run out of oxygen`;
    return warning(origin, message, "Give it a way to a vent with SURF_ID='OPEN', unless that is meant.");
  });
}

export function reviewCase(user: Case): Review {
  // Where meshes overlap, each place counts once.
  const model = cutCase(user, uncutLayout(user));
  const scene = new Scene(
    model,
    model.surfaces.map((surface) => releaseOf(surface, model) !== undefined),
  );
  const burners = findBurners(scene);
  const findings = [...findLosses(scene), ...checkAreas(scene, burners), ...checkBuried(scene, burners), ...checkSealed(scene, burners)];
  findings.push(...checkCovered(scene), ...checkZones(scene));
  const peak = findPeak(scene, burners);
  if (!peak?.heatRelease) return { findings };
  const { origin, heatRelease, time, history } = peak;
  const diameter = fireDiameter(model, heatRelease);
  const cellSize = burners.reduce((widest, burner) => Math.max(widest, burner.cellSize), 0) || undefined;
  if (diameter && cellSize && diameter < COARSEST * cellSize) {
    const resolution = (diameter / cellSize).toFixed(1);
    const message = `the grid is coarse for this fire: D*/dx is ${resolution} at its peak of ${short(heatRelease / 1000)} kW`;
    findings.push(
      warning(
        origin,
        message,
        `Cells of ${short(diameter / COARSEST)} m give ${COARSEST}; compare two grids before you rely on flames and plumes.`,
      ),
    );
  }
  return { findings, fire: { heatRelease, time, history, diameter, cellSize } };
}
