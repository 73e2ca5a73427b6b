// In FDS 5 a jet fan was a thin obstruction whose surface had POROUS=T. Here it is a duct between the two faces of that obstruction.
import type { Assignment, NamelistRecord } from '@firemesh/namelist';
import { AXES, boxOf, extent } from '../reading/boxes.ts';
import type { Scalar } from '../reading/parameters.ts';
import {
  assign,
  boundsOf,
  describeName,
  find,
  isTrue,
  numberOf,
  type Revision,
  textOf,
  withAssignments,
  withoutNames,
} from './revision.ts';

const OF_FLOW = ['POROUS', 'VEL', 'VOLUME_FLUX', 'TAU_V', 'RAMP_V', 'MAX_PRESSURE', 'DUCT_PATH'];
const OF_LOOKS = ['ID', 'FYI', 'COLOR', 'RGB', 'TRANSPARENCY', 'TEXTURE_MAP', 'TEXTURE_WIDTH', 'TEXTURE_HEIGHT'];
const HINT = 'Give the fan two HVAC vents and a duct between them.';
/** Pa: FDS 5's default, which stands for a flow that no pressure can change. */
const NO_STALL = 1e12;
/** m: short enough to add no inertia of note. */
const DUCT_LENGTH = 0.1;

/** A positive VEL or VOLUME_FLUX blew towards the higher coordinate. Returns the obstruction, flattened, with inert faces. */
function addFan(revision: Revision, obstruction: NamelistRecord, surface: NamelistRecord, id: string): NamelistRecord {
  const at = find(surface, 'POROUS')!;
  const bounds = boundsOf(obstruction);
  const obstacle = ['MULT_ID', 'DEVC_ID', 'CTRL_ID'].map((name) => find(obstruction, name)).find(Boolean);
  if (obstacle)
    revision.diagnostics.error(obstacle, `${describeName('SURF', at.name)} is not supported on an &OBST with ${obstacle.name}`, HINT);
  if (obstacle || !bounds) return obstruction;
  const box = boxOf(bounds);
  const extents = AXES.map((axis) => extent(box, axis));
  const normal = extents.indexOf(Math.min(...extents));
  const area = extents.reduce((product, length, axis) => (axis === normal ? product : product * length), 1);
  const plane = bounds.map((bound, index) => (index >> 1 === normal ? (box.lower[normal] + box.upper[normal]) / 2 : bound));
  const flow = numberOf(surface, 'VOLUME_FLUX') ?? area * (numberOf(surface, 'VEL') ?? 0);
  const add = (group: string, values: Record<string, Scalar | Scalar[]>, ...more: Assignment[]): void =>
    revision.add(
      group,
      obstruction,
      ...Object.entries(values).map(([name, value]) => assign(obstruction, name, ...[value].flat())),
      ...more,
    );
  const renamed = (old: string, name: string): Assignment[] => (find(surface, old) ? [{ ...find(surface, old)!, name }] : []);

  const ends = [`${id} in`, `${id} out`];
  ends.forEach((end, index) => {
    add('VENT', { ID: end, XB: plane, SURF_ID: 'HVAC', IOR: (normal + 1) * ((index === 1) === flow >= 0 ? 1 : -1) });
    add('HVAC', { TYPE_ID: 'NODE', ID: end, VENT_ID: end, DUCT_ID: id });
  });
  const duct = { TYPE_ID: 'DUCT', ID: id, NODE_ID: ends, AREA: area, LENGTH: DUCT_LENGTH };
  const stall = numberOf(surface, 'MAX_PRESSURE') ?? NO_STALL;
  if (stall < NO_STALL) {
    if (find(surface, 'RAMP_V')) revision.refuse('SURF', at, 'with both MAX_PRESSURE and RAMP_V', HINT);
    add('HVAC', { ...duct, FAN_ID: id });
    add('HVAC', { TYPE_ID: 'FAN', ID: id, MAX_FLOW: Math.abs(flow), MAX_PRESSURE: stall }, ...renamed('TAU_V', 'TAU_FAN'));
  } else {
    add('HVAC', { ...duct, VOLUME_FLOW: Math.abs(flow) }, ...renamed('TAU_V', 'TAU_VF'), ...renamed('RAMP_V', 'RAMP_ID'));
  }
  return withAssignments(obstruction, assign(find(obstruction, 'XB')!, 'XB', ...plane), assign(obstruction, 'THICKEN', false));
}

export function translateFans(revision: Revision): void {
  const porous = new Map(
    revision.of('SURF').flatMap((record) => (isTrue(record, 'POROUS') ? [[textOf(record, 'ID'), record] as const] : [])),
  );
  const fans = new Map<NamelistRecord, NamelistRecord>();
  for (const record of porous.size > 0 ? [...revision.of('OBST'), ...revision.of('VENT')] : []) {
    const uses = record.assignments.filter(
      ({ name, values }) => name.startsWith('SURF_ID') && values.some((id) => id && porous.has(id.text)),
    );
    for (const use of uses) {
      const surface = porous.get(textOf(record, 'SURF_ID'));
      if (record.group === 'OBST' && use.name === 'SURF_ID' && surface) {
        fans.set(record, addFan(revision, record, surface, `${textOf(surface, 'ID')} ${fans.size + 1}`));
      } else {
        revision.diagnostics.error(use, `${describeName('SURF', 'POROUS')} needs to be the SURF_ID of an &OBST, as it did there`, HINT);
      }
    }
  }
  revision.edit(['OBST'], (record) => fans.get(record) ?? record);
  revision.edit(['SURF'], (record) => {
    if (isTrue(record, 'POROUS')) {
      const other = record.assignments.find(({ name }) => !OF_FLOW.includes(name) && !OF_LOOKS.includes(name));
      if (other) revision.refuse('SURF', find(record, 'POROUS')!, `with ${other.name}`, HINT);
      revision.translated('SURF', find(record, 'POROUS')!, 'a duct with that flow through each &OBST that has this surface');
      return withoutNames(record, ...OF_FLOW);
    }
    const old = ['POROUS', 'DUCT_PATH', 'MAX_PRESSURE'].flatMap((name) => find(record, name) ?? []);
    for (const each of old) {
      const stalls = each.name === 'MAX_PRESSURE' && (numberOf(record, each.name) ?? 0) < NO_STALL;
      if (stalls) revision.refuse('SURF', each, 'without POROUS=T', 'Give the fan an HVAC vent, a duct to the ambient air and a curve.');
      else revision.note(each, `${describeName('SURF', each.name)} is set aside: this surface is no fan with a curve`);
    }
    return withoutNames(record, ...old.map(({ name }) => name));
  });
}
