import type { VENT } from '../groups/geometry.ts';
import type { Axis, Eddies, Obstruction, Surface, Vector, Vent, VentInflow } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { AXES, vectorOf } from '../reading/index.ts';
import type { Context, EntryOf } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';

type VentEntry = EntryOf<typeof VENT>;

const blows = ({ flow, profile }: Surface): boolean =>
  (flow.kind === 'velocity' || flow.kind === 'volumeFlow') && profile?.kind !== 'gradient';

/** What a vent adds to the flow of its surface, if anything. */
export function readVentInflow(entry: VentEntry, surface: Surface, normal: Axis, { ramps, wind }: Context): VentInflow | undefined {
  const { TMP_EXTERIOR, TMP_EXTERIOR_RAMP, DYNAMIC_PRESSURE, PRESSURE_RAMP } = entry.values;
  const open = surface.kind === 'open';
  const idle = (name: Parameters<VentEntry['has']>[0], needs: string): undefined => entry.warnOfIdle([name], `without ${needs}`);
  const stirred = open ? wind?.role === 'held' : blows(surface);
  // Even without a wind, FDS stirs the velocity along an opening.
  if (open && !stirred && entry.written.N_EDDY) {
    entry.error('N_EDDY', 'N_EDDY on an OPEN vent is not supported without a wind', 'Give SPEED on &WIND, or remove N_EDDY.');
  }
  const inflow: VentInflow = {
    exteriorRamp:
      open && TMP_EXTERIOR !== undefined
        ? timeRamp(entry, 'TMP_EXTERIOR_RAMP', TMP_EXTERIOR_RAMP, ramps)
        : idle('TMP_EXTERIOR_RAMP', "SURF_ID='OPEN' and TMP_EXTERIOR"),
    dynamicPressure:
      open && DYNAMIC_PRESSURE
        ? { value: DYNAMIC_PRESSURE, ramp: timeRamp(entry, 'PRESSURE_RAMP', PRESSURE_RAMP, ramps) ?? CONSTANT_RAMP }
        : DYNAMIC_PRESSURE
          ? idle('DYNAMIC_PRESSURE', "SURF_ID='OPEN'")
          : idle('PRESSURE_RAMP', 'DYNAMIC_PRESSURE'),
    slant: surface.flow.kind === 'closed' && !surface.isDucted ? idle('UVW', 'a surface that gives off gas') : readSlant(entry, normal),
    eddies:
      stirred || !entry.values.N_EDDY ? readEddies(entry) : idle('N_EDDY', "VEL or VOLUME_FLOW, or else SURF_ID='OPEN' and a wind SPEED"),
  };
  return Object.values(inflow).some(Boolean) ? inflow : undefined;
}

function readSlant(entry: VentEntry, normal: Axis): Vector | undefined {
  const { UVW } = entry.values;
  if (!UVW) return undefined;
  if (UVW[normal] === 0) return entry.error('UVW', 'UVW lies in the plane of the vent', 'Give it a component through the vent.');
  if (entry.values.SURF_ID !== 'HVAC')
    entry.note('UVW', 'UVW turns the gas that this vent gives off; FDS 6.9.1 applies it to HVAC vents only');
  return vectorOf((axis) => (axis === normal ? 0 : UVW[axis] / Math.abs(UVW[normal])));
}

function readEddies(entry: VentEntry): Eddies | undefined {
  const { N_EDDY } = entry.values;
  if (!N_EDDY) return undefined;
  const { L_EDDY, L_EDDY_IJ, VEL_RMS, REYNOLDS_STRESS } = entry.values;
  if (L_EDDY) entry.warnOfIdle(['L_EDDY_IJ'], 'where L_EDDY is given');
  if (VEL_RMS) entry.warnOfIdle(['REYNOLDS_STRESS'], 'where VEL_RMS is given');
  else entry.use('REYNOLDS_STRESS');
  const radii = AXES.map((row) => vectorOf((column) => L_EDDY || (L_EDDY_IJ[row]?.[column] ?? 0)));
  if (radii.flat().includes(0)) return entry.error('N_EDDY', 'the eddies have no size', 'Give L_EDDY, or all nine of L_EDDY_IJ.');
  // The stress is symmetric, so either triangle will do.
  const stress = (row: Axis, column: Axis): number =>
    VEL_RMS ? Number(row === column) * VEL_RMS ** 2 : (REYNOLDS_STRESS[row]?.[column] ?? REYNOLDS_STRESS[column]?.[row] ?? 0);
  const amplitudes = squareRoot(stress);
  if (!amplitudes) {
    const hint = 'No diagonal element may be negative, nor any other larger than the geometric mean of its two.';
    return entry.error('REYNOLDS_STRESS', 'no turbulence has this REYNOLDS_STRESS', hint);
  }
  if (!amplitudes.flat().some(Boolean)) return entry.warning('N_EDDY', 'the eddies have no strength', 'Give VEL_RMS or REYNOLDS_STRESS.');
  return { count: N_EDDY, radii, amplitudes };
}

/** Cholesky's factor of a symmetric matrix, unless that has a negative eigenvalue. */
function squareRoot(matrix: (row: Axis, column: Axis) => number): Vector[] | undefined {
  const rows = AXES.map((): [number, number, number] => [0, 0, 0]);
  const roundOff = 1e-12 * Math.max(...AXES.map((axis) => matrix(axis, axis)));
  for (const row of AXES) {
    for (const column of AXES.slice(0, row + 1)) {
      const rest = rows[row].reduce((left, value, term) => left - value * rows[column][term], matrix(row, column));
      if (row === column ? rest < -roundOff : rows[column][column] === 0 && Math.abs(rest) > roundOff) return undefined;
      rows[row][column] = row === column ? Math.sqrt(Math.max(rest, 0)) : rows[column][column] && rest / rows[column][column];
    }
  }
  return rows;
}

/** Says where a profile cannot take its shape. */
export function checkProfiles(
  { surfaces, atmosphere, diagnostics }: Context,
  vents: readonly Vent[],
  obstructions: readonly Obstruction[],
): void {
  for (const { surface, circle, box, origin } of vents) {
    const { id, profile } = surfaces[surface];
    if (profile?.kind === 'boundaryLayer' && !circle) {
      diagnostics.error(origin, `the boundary layer profile of '${id}' needs a circular vent`, 'Give the vent RADIUS and XYZ.');
    } else if (profile?.kind === 'atmospheric' && box.lower[2] < atmosphere.groundLevel) {
      diagnostics.warning(
        origin,
        `'${id}' blows nothing below the ground, at z = ${atmosphere.groundLevel} m`,
        'Check GROUND_LEVEL on &WIND.',
      );
    }
  }
  for (const [index, { id, profile }] of surfaces.entries()) {
    if (profile?.kind !== 'parabolic' && profile?.kind !== 'boundaryLayer') continue;
    const covered = obstructions.find((obstruction) => obstruction.surfaces.includes(index));
    if (covered)
      diagnostics.warning(covered.origin, `the PROFILE of '${id}' has no effect on an obstruction`, 'Put the surface on a &VENT.');
  }
}
