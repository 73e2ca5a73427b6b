import { PRES } from '../groups/settings.ts';
import type { Axis, FlowSettings, Mesh, Orientation, Vent } from '../model/index.ts';
import { AXES, AXIS_NAMES, type Context } from '../reading/index.ts';
import { cellSize } from './meshes.ts';
import { describeMesh } from './naming.ts';
import { checkAlignment, type SeamRules, sharedArea, tangents } from './seams.ts';
import { normalOf } from './vents.ts';

/** The axes along which PERIODIC vents wrap the domain round. They must cover both ends, and the ends must match. */
export function findPeriodicAxes(vents: readonly Vent[], context: Context, rules: SeamRules): FlowSettings['periodic'] {
  const [x, y, z] = AXES.map((axis) => {
    const periodic = vents.filter((vent) => context.surfaces[vent.surface].kind === 'periodic' && normalOf(vent.box) === axis);
    if (periodic.length > 0) checkEnds(periodic, axis, context, rules);
    return periodic.length > 0;
  });
  checkPressureEnds([x, y, z], context);
  return [x, y, z];
}

/** FISHPAK_BC=0 makes FDS's pressure periodic whatever the vents are. Here it is periodic exactly where they are. */
function checkPressureEnds(periodic: readonly boolean[], { input, twoDimensional }: Context): void {
  const pres = input.merged(PRES);
  const bare = AXES.filter((axis) => pres.values.FISHPAK_BC[axis] === 0 && !periodic[axis] && !(twoDimensional && axis === 1));
  if (bare.length === 0) return;
  const names = bare.map((axis) => AXIS_NAMES[axis]).join(' and ');
  pres.warning(
    'FISHPAK_BC',
    `FISHPAK_BC has no effect along ${names}, where no vent is PERIODIC`,
    'Give both ends such a vent, or remove it.',
  );
}

/** The ends that have a 'PERIODIC FLOW ONLY' vent. */
export function findFreshEnds(vents: readonly Vent[], { domain, meshes, surfaces, diagnostics }: Context): Orientation[] {
  const endOf = ({ box }: Vent): Orientation => {
    const normal = normalOf(box) ?? 0;
    return ((2 * box.lower[normal] < domain.lower[normal] + domain.upper[normal] ? 1 : -1) * (normal + 1)) as Orientation;
  };
  const ends = [...new Set(vents.filter(({ flowOnly }) => flowOnly).map(endOf))];
  const mixed = vents.find((vent) => surfaces[vent.surface].kind === 'periodic' && !vent.flowOnly && ends.includes(endOf(vent)));
  if (mixed) diagnostics.error(mixed.origin, "this end of the domain also has a 'PERIODIC FLOW ONLY' vent", 'Give all of an end one kind.');
  for (const end of ends) {
    const normal = AXES[Math.abs(end) - 1];
    const [firsts, lasts] = (['lower', 'upper'] as const).map((side) =>
      meshes.filter(({ box }) => box[side][normal] === domain[side][normal]),
    );
    const differ = (first: Mesh, last: Mesh): boolean =>
      sharedArea(first.box, last.box, normal) > 0 && AXES.some((axis) => Math.abs(cellSize(first, axis) / cellSize(last, axis) - 1) > 1e-6);
    if (!firsts.some((first) => lasts.some((last) => differ(first, last)))) continue;
    const { origin } = vents.find((vent) => vent.flowOnly && endOf(vent) === end)!;
    diagnostics.error(origin, "'PERIODIC FLOW ONLY' needs cells of one size at both ends of the domain", "Match them, or use 'OPEN'.");
  }
  return ends;
}

function checkEnds(vents: readonly Vent[], normal: Axis, { meshes, domain, diagnostics }: Context, rules: SeamRules): void {
  const refuse = (message: string, hint: string, vent = vents[0]) => diagnostics.error(vent.origin, message, hint);
  const name = AXIS_NAMES[normal];
  if (normal === 0 && meshes[0].cylindrical) return refuse('the radius of a CYLINDRICAL mesh cannot be PERIODIC', 'Remove the vent.');
  const reach = Math.max(...meshes.map((mesh) => cellSize(mesh, normal))) / 2;
  const isAt = (side: 'lower' | 'upper') => (vent: Vent) => Math.abs(vent.box.lower[normal] - domain[side][normal]) <= reach;
  const stray = vents.find((vent) => !isAt('lower')(vent) && !isAt('upper')(vent));
  if (stray) return refuse(`a PERIODIC vent must lie at an end of the domain along ${name}`, 'Place it with DB.', stray);

  const meshesAt = (side: 'lower' | 'upper') => meshes.filter(({ box }) => box[side][normal] === domain[side][normal]);
  for (const [side, opposite] of [
    ['lower', 'upper'],
    ['upper', 'lower'],
  ] as const) {
    for (const mesh of meshesAt(side)) {
      if (!isCovered(mesh, normal, vents.filter(isAt(side)))) {
        const hint = `Give DB='${name.toUpperCase()}MIN' and DB='${name.toUpperCase()}MAX' each a vent with SURF_ID='PERIODIC'.`;
        return refuse(`PERIODIC vents must cover both ends of the domain along ${name}`, hint);
      }
      if (!isCovered(mesh, normal, meshesAt(opposite))) {
        return refuse(`${describeMesh(mesh)} faces no mesh across the periodic ends along ${name}`, 'Give both ends the same outline.');
      }
    }
  }
  for (const first of meshesAt('lower')) {
    for (const last of meshesAt('upper')) if (sharedArea(first.box, last.box, normal) > 0) checkAlignment(first, last, normal, rules);
  }
}

/** Whether patches leave less than half a cell's face of a mesh's side bare. */
function isCovered(mesh: Mesh, normal: Axis, patches: readonly (Mesh | Vent)[]): boolean {
  const covered = patches.reduce((area, { box }) => area + sharedArea(mesh.box, box, normal), 0);
  const [first, second] = tangents(normal);
  return sharedArea(mesh.box, mesh.box, normal) - covered < (cellSize(mesh, first) * cellSize(mesh, second)) / 2;
}
