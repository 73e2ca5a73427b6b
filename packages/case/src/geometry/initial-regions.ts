import { completeFractions, readShares } from '../gases/named-shares.ts';
import { INIT } from '../groups/geometry.ts';
import type { Box, Gases, InitialRegion, RoundShape } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { boxOf, vectorOf } from '../reading/index.ts';
import type { EntryOf } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import { KILO, kelvin } from '../units.ts';
import type { Scene } from './solids.ts';

/** In FDS the first of two overlapping records wins, and in a Case the last, so the order is reversed. */
export function readInitialRegions({ input, multipliers, domain, gases, ramps, readSwitch }: Scene): InitialRegion[] {
  const regions = input.all(INIT).flatMap((entry) => {
    const isOfGas = entry.given('TEMPERATURE', 'DENSITY', 'MASS_FRACTION', 'VOLUME_FRACTION', 'HRRPUV').length > 0;
    if (entry.has('NODE_ID') || (entry.has('PART_ID') && !isOfGas)) return [];
    const { XB, MULT_ID, TEMPERATURE, DENSITY, HRRPUV, RAMP_Q, RADIATIVE_FRACTION } = entry.values;
    entry.exclusive('XB', 'DB');
    entry.use('DB');
    if (DENSITY && entry.has('TEMPERATURE')) entry.warning('TEMPERATURE', 'TEMPERATURE has no effect where DENSITY is given');
    const ramp = timeRamp(entry, 'RAMP_Q', RAMP_Q, ramps) ?? CONSTANT_RAMP;
    const which = readSwitch(entry);
    const state = {
      origin: entry.origin,
      // Only heat can be switched, and a switch that is thrown has the walls and the pressure solver planned anew.
      switch: HRRPUV ? which : undefined,
      temperature: DENSITY === undefined ? kelvin(TEMPERATURE) : undefined,
      density: DENSITY,
      massFractions: readComposition(entry, gases),
      heat: HRRPUV ? { rate: HRRPUV * KILO, ramp, radiativeFraction: RADIATIVE_FRACTION } : undefined,
    };
    checkSwitch(entry);
    if (entry.written.SHAPE === 'BLOCK' && entry.has('XYZ') && entry.given('XB', 'DB').length > 0) {
      entry.warning('XYZ', 'as in FDS, XYZ shrinks the region to a point, so this &INIT has no effect on the gas', 'Remove XYZ.');
      return [];
    }
    const round = readShape(entry);
    return multipliers.copies(entry, MULT_ID, round ? boundsOf(round) : XB ? boxOf(XB) : domain).map(({ box }) => {
      const base = vectorOf((axis) => (axis === 2 ? box.lower[2] : (box.lower[axis] + box.upper[axis]) / 2));
      return { box, shape: round && { ...round, base }, ...state };
    });
  });
  return regions.reverse();
}

function checkSwitch(entry: EntryOf<typeof INIT>): void {
  const [name] = entry.given('DEVC_ID', 'CTRL_ID');
  if (!name || !entry.sound) return;
  if (entry.values.HRRPUV) entry.note(name, `${name} switches HRRPUV here; FDS 6.9.1 releases that heat whatever the state`);
  const [state] = entry.given('TEMPERATURE', 'DENSITY', 'MASS_FRACTION', 'VOLUME_FRACTION');
  if (state) entry.warning(name, `${name} has no effect on ${state}, which is set at the start, as in FDS`);
}

export const boundsOf = ({ base: [x, y, z], radius, height }: RoundShape): Box => ({
  lower: [x - radius, y - radius, z],
  upper: [x + radius, y + radius, z + height],
});

function readShape(entry: EntryOf<typeof INIT>): RoundShape | undefined {
  const { SHAPE, XYZ, RADIUS, INNER_RADIUS, HEIGHT } = entry.values;
  if (!entry.sound) return undefined;
  if (SHAPE === 'BLOCK') {
    const [name] = entry.given('XYZ', 'RADIUS', 'HEIGHT', 'INNER_RADIUS');
    if (name && entry.given('XB', 'DB').length) return entry.warning(name, `${name} has no effect without SHAPE`);
    return name && entry.error(name, `${name} does not say where this gas is`, "Give XB, or SHAPE='CYLINDER' or 'CONE'.");
  }
  if (SHAPE === 'LINE' || SHAPE === 'RING') return entry.error('SHAPE', `only particles can lie on a ${SHAPE.toLowerCase()}`);
  if (!XYZ || !RADIUS || !HEIGHT) return entry.error('SHAPE', `SHAPE='${SHAPE}' needs XYZ, RADIUS and HEIGHT`);
  if (INNER_RADIUS >= RADIUS) return entry.error('INNER_RADIUS', 'INNER_RADIUS must be less than RADIUS');
  for (const name of entry.given('XB', 'DB')) entry.warning(name, `${name} has no effect: SHAPE gives the region`, 'Remove it.');
  entry.note('SHAPE', `this gas fills a ${SHAPE.toLowerCase()} here; FDS 6.9.1 fills the box round it`);
  const kind = SHAPE === 'CONE' ? 'cone' : 'cylinder';
  return { kind, base: vectorOf((axis) => XYZ[axis]), height: HEIGHT, radius: RADIUS, innerRadius: INNER_RADIUS };
}

export function readComposition(entry: EntryOf<typeof INIT>, gases: Gases): number[] | undefined {
  entry.exclusive('MASS_FRACTION', 'VOLUME_FRACTION');
  if (entry.given('MASS_FRACTION', 'VOLUME_FRACTION').length === 0) {
    return entry.warnOfIdle(
      ['SPEC_ID'],
      'without a fraction, so the gas keeps its ambient composition',
      'Add MASS_FRACTION or VOLUME_FRACTION.',
    );
  }
  const name = entry.has('VOLUME_FRACTION') ? 'VOLUME_FRACTION' : 'MASS_FRACTION';
  const shares = readShares(entry, name, entry.values.SPEC_ID, entry.values[name], gases);
  if (shares.length === 0) return undefined;
  const fractions = completeFractions(entry, name, shares, gases);
  if (name === 'MASS_FRACTION') return fractions;
  const masses = fractions.map((fraction, index) => fraction * gases.tracked[index].molarMass);
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  return masses.map((mass) => mass / total);
}
