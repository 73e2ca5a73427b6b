// Which way a vent faces where the grid cannot tell: on an obstruction that snaps to a sheet, and on a seam.
import type { Axis, Box, Obstruction, Orientation, Vent } from '../model/index.ts';
import { overlap } from '../reading/index.ts';
import { positionIn } from './grid-lines.ts';
import type { Contact } from './placement.ts';
import { sharedArea, tangents } from './seams.ts';

/** m: coordinates that are closer are meant to be the same. */
const COINCIDENT = 1e-6;
/** In cells: an obstruction that is thinner is a sheet wherever it lies. */
const ALWAYS_SHEET = 0.25;

/** An obstruction that a vent lies on. */
interface Backing {
  readonly index: number;
  /** 1 if the vent is beyond its middle, -1 if short of it, and 0 if there. */
  readonly side: number;
  /** m2 that the two share. */
  readonly area: number;
  readonly isThin: boolean;
  /** Whether the vent was given on one of its faces. */
  readonly isFlush: boolean;
}

function backingsOf(patch: Box, normal: Axis, contacts: readonly Contact[], obstructions: readonly Obstruction[]): Backing[] {
  const given = patch.lower[normal];
  const [first, second] = tangents(normal);
  const backings: Backing[] = [];
  obstructions.forEach(({ box, allowVent }, index) => {
    if (!allowVent || overlap(patch, box, first) <= COINCIDENT || overlap(patch, box, second) <= COINCIDENT) return;
    const faces = [box.lower[normal], box.upper[normal]];
    const offset = given - (faces[0] + faces[1]) / 2;
    const isFlush = faces.some((face) => Math.abs(face - given) < COINCIDENT);
    let isThin = false;
    let touches = isFlush;
    for (const { mesh, plane } of contacts) {
      const [lower, upper] = faces.map((face) => positionIn(mesh, normal, face));
      isThin ||= upper - lower < ALWAYS_SHEET || Math.round(lower) === Math.round(upper);
      touches ||= Math.round(lower) === plane || Math.round(upper) === plane;
    }
    const side = Math.abs(offset) < COINCIDENT / 2 ? 0 : Math.sign(offset);
    if (touches) backings.push({ index, side, area: sharedArea(patch, box, normal), isThin, isFlush });
  });
  return backings;
}

/** The side that the larger area of the backings gives, or 0. Where sheets and solids weigh the same, the solids decide, as in FDS. */
function prevailingSide(backings: readonly Backing[]): number {
  const weights = backings.map(({ side, area, isThin }) => side * area * (isThin ? 1 : 1.001));
  const balance = weights.reduce((total, weight) => total + weight, 0);
  return Math.abs(balance) > 1e-9 * weights.reduce((total, weight) => total + Math.abs(weight), 0) ? Math.sign(balance) : 0;
}

export interface Facing extends Pick<Vent, 'orientation' | 'host'> {
  /** Whether nothing told which side of a sheet was meant. */
  readonly isGuess?: boolean;
}

/** For a vent of a solid surface, whose orientation the user may have given. */
export function facingOf(
  { box, orientation }: Pick<Vent, 'box' | 'orientation'>,
  normal: Axis,
  contacts: readonly Contact[],
  obstructions: readonly Obstruction[],
): Facing {
  const backings = backingsOf(box, normal, contacts, obstructions);
  const hostOn = (side: number): number | undefined =>
    backings.some((backing) => backing.side === side && !backing.isThin)
      ? undefined
      : backings.find((backing) => backing.side === side && backing.isFlush)?.index;
  const facing = (side: number): Facing => ({ orientation: (side * (normal + 1)) as Orientation, host: hostOn(side) });
  if (orientation) return facing(Math.sign(orientation));

  const exterior = contacts.find(({ place }) => place === 'exterior');
  if (exterior) {
    const inward = exterior.plane === 0 ? 1 : -1;
    return hostOn(inward) === undefined ? {} : facing(inward);
  }
  const side = prevailingSide(backings);
  if (backings.some(({ isThin }) => isThin)) return { ...facing(side || 1), isGuess: side === 0 };
  // On a seam the two meshes may snap a vent differently, and its area is that on the side of the gas.
  const isOnSeam = contacts.some(({ place }) => place === 'seam');
  return isOnSeam && side !== 0 && backings.every((backing) => backing.side === side) ? facing(side) : {};
}
