// FDS+Evac, which FDS no longer has. All that belongs to it is set aside, and the fire runs.
import type { NamelistRecord } from '@firemesh/namelist';
import { assign, find, isTrue, numberOf, type Revision, textOf, withAssignments, without } from './revision.ts';

export const EVACUATION_GROUPS = ['EVAC', 'PERS', 'EXIT', 'DOOR', 'ENTR', 'CORR', 'EVHO', 'EVSS', 'STRS', 'EDEV'];

const HINT = 'The fire runs without them.';

const isEvacuationName = (name: string): boolean => name.startsWith('EVAC') || name === 'NO_EVACUATION';

export function setEvacuationAside(revision: Revision): void {
  const meshes = revision.of('MESH');
  const isForPeople = (record: NamelistRecord): boolean => isTrue(record, 'EVACUATION') || isTrue(record, 'EVAC_HUMANS');
  const fireMeshes = meshes.filter((mesh) => !isForPeople(mesh));
  const idsForPeople = new Set(meshes.filter(isForPeople).flatMap((mesh) => textOf(mesh, 'ID') ?? []));
  if (meshes.length > 0 && fireMeshes.length === 0) {
    revision.diagnostics.error(meshes[0], 'every &MESH is for FDS+Evac, so there is no fire to run', 'Add a &MESH without EVACUATION.');
  }
  const renumbers = fireMeshes.length < meshes.length && !meshes.some((mesh) => find(mesh, 'MULT_ID'));

  revision.edit('all', (whole) => {
    if (!whole.assignments.some(({ name }) => isEvacuationName(name) || name === 'MESH_ID' || name === 'MESH_NUMBER')) return whole;
    const numbered = renumbers ? meshes[(numberOf(whole, 'MESH_NUMBER') ?? 0) - 1] : undefined;
    if (isForPeople(whole) || idsForPeople.has(textOf(whole, 'MESH_ID') ?? '') || (numbered && isForPeople(numbered))) {
      return revision.warn(whole, `the &${whole.group} records for FDS+Evac are set aside`, HINT);
    }
    for (const each of whole.assignments) if (isEvacuationName(each.name)) revision.note(each, `${each.name}, from FDS+Evac, is set aside`);
    const record = without(whole, isEvacuationName);
    if (numbered) return withAssignments(record, assign(find(record, 'MESH_NUMBER')!, 'MESH_NUMBER', fireMeshes.indexOf(numbered) + 1));
    return record;
  });
}
