// Vents as holes, and those that the grid cannot resolve as leaks. Fans are ducts between grilles.
import { type CeilingVent, type Curve, type Diffuser, type MechanicalVent, OUTSIDE, type WallVent } from '../scenario.ts';
import { type Box, type Passage, sidesOf, Unconvertible, withSpan } from './layout.ts';
import type { Script } from './script.ts';

/** The share by which the grid may change an opening's area without a note. */
const AREA_TOLERANCE = 0.15;
const CLOCK = 'clock of the vents';

const isSteady = ({ values }: Curve): boolean => values.every((value) => value === values[0]);

/** A vent that moves opens one strip of cells after another. */
function cut(script: Script, vent: WallVent | CeilingVent, { box, axis }: Passage, area: number): void {
  const { layout } = script;
  const [along, across] = [0, 1, 2].filter((each) => each !== axis);
  const [first, end] = box[along];
  const curve = script.schedule(vent.opening);
  const snapped = (end - first) * (box[across][1] - box[across][0]) * layout.cellSize ** 2;
  if (Math.abs(snapped / area - 1) > AREA_TOLERANCE)
    script.notes.add(`on the grid the vent '${vent.id}' has ${snapped.toPrecision(2)} m2 for ${area.toPrecision(2)}`);
  if (box[axis][1] > box[axis][0])
    for (const side of [along, across].flatMap((each) => sidesOf(box, each))) script.add('OBST', { XB: layout.metres(side) });
  const hole = (from: number, to: number, CTRL_ID?: string): void =>
    script.add('HOLE', {
      XB: layout.metres(withSpan(withSpan(box, along, [from, to]), axis, [box[axis][0] - 0.1, box[axis][1] + 0.1])),
      CTRL_ID,
    });
  if (isSteady(curve)) {
    const strips = Math.round(curve.values[0] * (end - first));
    if (Math.abs(strips / (end - first) - curve.values[0]) > AREA_TOLERANCE * curve.values[0])
      script.notes.add(`the vent '${vent.id}' is open by ${strips} cells`);
    return strips ? hole(first, first + strips) : undefined;
  }
  if (script.name('clock') === 'clock 1')
    script.add('DEVC', { ID: CLOCK, XYZ: layout.rooms[0].map(([low]) => (low + 0.5) * layout.cellSize), QUANTITY: 'TIME', OUTPUT: false });
  for (let strip = first; strip < end; strip++) {
    const ID = script.name('strip');
    const threshold = (strip - first + 0.5) / (end - first);
    script.add('CTRL', { ID, FUNCTION_TYPE: 'CUSTOM', INPUT_ID: CLOCK, RAMP_ID: script.ramp(curve, 1, -threshold), LATCH: false });
    hole(strip, strip + 1, ID);
  }
}

/** Returns the ID of its vent, which faces the middle of the room. */
function grille(
  script: Script,
  SURF_ID: string,
  { room, height, area }: Omit<Diffuser, 'vertical'>,
  place: readonly number[] = [0, 0],
): string {
  if (room === OUTSIDE) return 'AMBIENT';
  const plate: Box = script.layout.plate(room, place, area, height);
  const ID = script.name('grille');
  script.add('OBST', { XB: script.layout.metres(plate) });
  script.add('VENT', {
    ID,
    XB: script.layout.metres(sidesOf(plate, 2)[Number(height < script.scenario.rooms[room].size[2] / 2)]),
    SURF_ID,
  });
  return ID;
}

function leak(script: Script, vent: WallVent | CeilingVent, area: number, heights: readonly number[]): void {
  const curve = script.schedule(vent.opening);
  if (!isSteady(curve)) throw new Unconvertible(`the vent '${vent.id}' moves and is less than a cell across; give a smaller --cell-size`);
  if (!(area * curve.values[0] > 0)) return;
  const ends = vent.rooms.map((room, side) => grille(script, 'bare', { room, height: heights[side], area: 0 }));
  const [VENT_ID, VENT2_ID] = ends[0] === 'AMBIENT' ? ends.toReversed() : ends;
  script.add('HVAC', {
    TYPE_ID: 'LEAK',
    ID: script.name('leak'),
    VENT_ID,
    VENT2_ID,
    AREA: area * curve.values[0],
    LOSS: vent.coefficient ** -2,
    LEAK_ENTHALPY: true,
  });
}

function wallLeak(script: Script, vent: WallVent): void {
  const { rooms, bottom, top, width } = vent;
  const [first, second] = rooms.map((room) => script.scenario.rooms[room]?.origin[2] ?? 0);
  const shares = top - bottom > 4 * script.layout.cellSize ? [0.25, 0.75] : [0.5];
  for (const share of shares) {
    const height = bottom + share * (top - bottom);
    leak(script, vent, (width * (top - bottom)) / shares.length, [height, height + first - second]);
  }
}

function fan(script: Script, { id, ends, flow, byMass, opening, filter, offsets }: MechanicalVent): void {
  if (filter.values.some(Boolean)) throw new Unconvertible(`the filter of '${id}' has no counterpart`);
  script.notes.add('fans keep their flow against any pressure');
  const ID = script.name('fan');
  const NODE_ID = ends.map(() => script.name('node'));
  ends.forEach((end, side) => {
    const where =
      end.room === OUTSIDE
        ? { AMBIENT: true, XYZ: [0, 0, script.scenario.rooms[ends[1 - side].room].origin[2] + end.height] }
        : { VENT_ID: grille(script, 'HVAC', end, offsets) };
    script.add('HVAC', { TYPE_ID: 'NODE', ID: NODE_ID[side], DUCT_ID: ID, ...where });
  });
  const RAMP_ID = script.ramp(script.schedule(opening));
  script.add('HVAC', {
    TYPE_ID: 'DUCT',
    ID,
    NODE_ID,
    AREA: Math.min(ends[0].area, ends[1].area),
    LENGTH: 1,
    [byMass ? 'MASS_FLOW' : 'VOLUME_FLOW']: flow,
    RAMP_ID,
  });
}

export function writeOpenings(script: Script): void {
  const { scenario, layout } = script;
  const isResolved = (length: number): boolean => layout.cells(length) > 0;
  const [wide, narrow] = [true, false].map((wanted) =>
    scenario.wallVents.filter(({ width, top, bottom }) => isResolved(Math.min(width, top - bottom)) === wanted),
  );
  for (const vent of wide) cut(script, vent, layout.wallPassage(vent), vent.width * (vent.top - vent.bottom));
  for (const vent of scenario.ceilingVents) {
    if (isResolved(Math.sqrt(vent.area))) cut(script, vent, layout.ceilingPassage(vent), vent.area);
    else leak(script, vent, vent.area, [0, scenario.rooms[vent.rooms[1]]?.size[2]]);
  }
  for (const vent of [...narrow, ...scenario.leaks]) wallLeak(script, vent);
  for (const vent of scenario.mechanicalVents) fan(script, vent);
}
