import { describeLine } from '@firemesh/namelist';
import type { Mesh } from '../model/index.ts';

export function describeMesh(mesh: Mesh): string {
  return `mesh '${mesh.id}' (${describeLine(mesh.origin)})`;
}
