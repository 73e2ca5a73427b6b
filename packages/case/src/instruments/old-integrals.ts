// The quantities of FDS 5 and early FDS 6 that were integrals over XB, as FDS 6.9.1 reads them.
import type { Axis } from '../model/index.ts';
import { AXES, boxOf, type Context, extent } from '../reading/index.ts';
import type { DeviceEntry, Request } from './device-request.ts';

export interface OldIntegral {
  readonly name: string;
  readonly statistic: Request['statistic'];
  readonly range?: readonly [number, number];
}

const OLD_NAME = /^(?:HRR|(VOLUME|MASS|HEAT) FLOW(?: WALL)?(?: ?([+-]))?(?: WALL)?)$/;

const FLUXES: Readonly<Record<string, (normal: Axis) => string>> = {
  VOLUME: (normal) => `${'UVW'[normal]}-VELOCITY`,
  MASS: (normal) => `MASS FLUX ${'XYZ'[normal]}`,
  HEAT: (normal) => `ENTHALPY FLUX ${'XYZ'[normal]}`,
};

const partsOf = (written: string): RegExpExecArray | null => OLD_NAME.exec(written.trim().toUpperCase().replaceAll('_', ' '));

export const isOldIntegral = (written: string): boolean => partsOf(written) !== null;

/** The axis along which a flow is measured; undefined after an error. */
function normalOf(entry: DeviceEntry, written: string, { twoDimensional }: Context): Axis | undefined {
  const { XB, DB } = entry.values;
  if (DB && DB !== 'WHOLE DOMAIN') return 'XYZ'.indexOf(DB[0]) as Axis;
  if (!XB) return entry.error('QUANTITY', `'${written}' is the flow through a plane, and this device has none`, 'Add XB.');
  const widths = AXES.map((axis) => extent(boxOf(XB), axis));
  const axes = AXES.filter((axis) => axis !== 1 || !twoDimensional);
  const flat = axes.findLast((axis) => widths[axis] === 0);
  if (flat !== undefined) return flat;
  const thinnest = axes.reduce((best, axis) => (widths[axis] < widths[best] ? axis : best));
  const hint = `Make its two values of ${'xyz'[thinnest]} equal, for the flow along that axis.`;
  return entry.error('XB', `'${written}' is the flow through a plane, and XB is a box that is not flat`, hint);
}

/** For a name that `isOldIntegral`; undefined after an error. */
export function oldIntegral(entry: DeviceEntry, written: string, context: Context): OldIntegral | undefined {
  const [, flow, sign] = partsOf(written)!;
  const normal = flow ? normalOf(entry, written, context) : undefined;
  if (flow && normal === undefined) return undefined;
  const name = flow ? FLUXES[flow](normal!) : 'HRRPUV';
  const statistic = flow ? 'AREA INTEGRAL' : 'VOLUME INTEGRAL';
  const isWall = /WALL/i.test(written);
  const facesBack = isWall && (entry.values.IOR ?? 0) < 0;
  // On a wall, the old + is the flow into the gas.
  const side = sign && facesBack ? (sign === '+' ? '-' : '+') : sign;
  if (facesBack) {
    const hint = 'For the old sign, add CONVERSION_FACTOR=-1.';
    entry.warning('IOR', `as in FDS 6.9.1, '${written}' is positive along the axis, so a flow from this wall is negative`, hint);
  }
  const limit = side ? `, over the ${side === '+' ? 'positive' : 'negative'} values, with their sign` : '';
  entry.note('QUANTITY', `the old name '${written}' is read as the ${statistic} of '${name}'${limit}`);
  const [lowest, highest] = entry.values.QUANTITY_RANGE;
  return { name, statistic, range: side === '+' ? [0, highest] : side === '-' ? [lowest, 0] : undefined };
}
