// Vents through which gas is to flow, and which do not meet it. Burners have their own checks.
import type { Box, Case, Finding, Origin } from '@firemesh/case';
import { areaOf } from '../metrics.ts';
import { AXES, coordinatesOf, SIGNS } from '../shape.ts';
import { nameOf, widestCell } from './losses.ts';
import { forFacesAt, type Scene } from './scene.ts';

type Vent = Case['vents'][number];

/** A fan may lose this share of its area without a warning. */
const SLIGHT = 0.05;
const COVERED = 'It is covered by an obstruction or another vent, or lies on no solid. Check its coordinates.';

/** m2 of each vent that meet the gas. Of one whose area is of no concern, only a first face is counted. */
function exposedAreas(scene: Scene, wanted: ReadonlySet<number>, isMeasured: (vent: Vent) => boolean): number[] {
  const { model, domain, snapped } = scene;
  const areas = model.vents.map(() => 0);
  for (const mesh of domain.meshes) {
    for (const patch of snapped.patches[mesh.index].filter(({ vent }) => wanted.has(vent))) {
      const measures = isMeasured(model.vents[patch.vent]);
      for (const sign of SIGNS) {
        forFacesAt(mesh, patch, patch.axis, patch.lower[patch.axis], sign, (face) => {
          if ((areas[patch.vent] > 0 && !measures) || scene.liningOf(face)?.vent !== patch.vent) return;
          areas[patch.vent] += areaOf(mesh.shape, coordinatesOf(mesh.shape, face.cell), face.axis, sign);
        });
      }
    }
  }
  return areas;
}

/** Tells whether something near a vent comes or goes, so that one state of the scene says nothing of the whole run. */
function changeFinder({ model, domain }: Scene): (vent: Vent) => boolean {
  const reach = widestCell(domain);
  const isNear = (a: Box, b: Box): boolean =>
    AXES.every((axis) => a.lower[axis] <= b.upper[axis] + reach && b.lower[axis] <= a.upper[axis] + reach);
  const changing = [
    ...model.obstructions.filter((solid) => solid.switch ?? solid.burnsAway),
    ...[...model.holes, ...model.vents].filter((thing) => thing.switch),
  ];
  return (vent) => changing.some((thing) => thing !== vent && isNear(thing.box, vent.box));
}

/** A duct cannot do without its vent, so that one is an error. FDS lets nothing through such a vent, and says nothing. */
export function checkCovered(scene: Scene): Finding[] {
  const { model, snapped, burning } = scene;
  const outlets = (model.ventilation?.nodes ?? []).flatMap(({ outlet }) => (outlet && 'vents' in outlet ? outlet.vents : []));
  const passesGas = ({ surface }: Vent): boolean =>
    !burning[surface] && (model.surfaces[surface].kind === 'open' || model.surfaces[surface].flow.kind !== 'closed');
  const wanted = new Set([...outlets, ...model.vents.flatMap((vent, index) => (passesGas(vent) ? index : []))]);
  if (wanted.size === 0) return [];
  const isFan = ({ surface }: Vent): boolean => model.surfaces[surface].flow.kind === 'volumeFlow';
  const areas = exposedAreas(scene, wanted, isFan);
  const mayChange = changeFinder(scene);
  const records = new Map<Origin, number[]>();
  for (const index of wanted) {
    const { origin } = model.vents[index];
    if (!records.has(origin)) records.set(origin, []);
    records.get(origin)!.push(index);
  }
  return [...records].flatMap(([origin, copies]): Finding | [] => {
    const vent = model.vents[copies[0]];
    const name = nameOf('VENT', vent);
    const exposed = copies.reduce((sum, index) => sum + areas[index], 0);
    const onGrid = copies.reduce((sum, index) => sum + snapped.ventAreas[index].snapped, 0);
    const isDucted = model.surfaces[vent.surface].isDucted;
    const lost = isDucted ? copies.some((index) => areas[index] === 0) : exposed < (isFan(vent) ? (1 - SLIGHT) * onGrid : Number.MIN_VALUE);
    if (!lost || copies.some((index) => mayChange(model.vents[index]))) return [];
    if (isDucted) return { severity: 'error', origin, message: `${name} meets no gas, so its duct has no end`, hint: COVERED };
    // One that is not on the grid at all has been told of.
    if (onGrid === 0) return [];
    const message = exposed
      ? `only ${Math.round((100 * exposed) / onGrid)} % of ${name} meets the gas, so it moves only that share of its VOLUME_FLOW`
      : `${name} meets no gas, so nothing passes through it`;
    return { severity: 'warning', origin, message, hint: COVERED };
  });
}
