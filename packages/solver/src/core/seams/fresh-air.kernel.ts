// 'PERIODIC FLOW ONLY': the velocity and the pressure wrap round, but the gas beyond each such end of the domain is ambient.
import type { Axis } from '@firemesh/case';
import { forRow, type HaloPlans, LEVEL, type Level, type Site, WITH_GHOSTS, withGhostPlanes } from '@firemesh/engine';
import { AXES, coordinateOf, GHOSTS } from '@firemesh/grid';
import { loop } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { profileOf } from '../gas/state.kernel.ts';

/** Replaces the species and the passive scalars that an exchange has brought to the ghosts there, if the case has such ends. */
export function freshAir(gas: Gas): HaloPlans['patches'] {
  if (gas.model.flow.freshEnds.length === 0) return [];
  const setSpecies = (level: Level, site: Site): void =>
    gas.at(level).partialDensities.forEach((field, species) => {
      field.set(site, gas.mixture.ambientFractions[species] * profileOf(gas.ambientDensity, site));
    });
  return [
    { field: gas.current.partialDensities[0], run: beyondEnds(gas, setSpecies) },
    ...gas.scalars.map(({ value, outside }) => ({
      field: value,
      run: beyondEnds(gas, (level, site) => value.at(level).set(site, outside)),
    })),
  ];
}

/** Runs kernel code on this thread's ghosts beyond those ends. */
function beyondEnds(gas: Gas, set: (level: Level, site: Site) => void): (level: Level) => void {
  const { model, workspace } = gas;
  const calls = model.flow.freshEnds.flatMap((orientation) => {
    const axis = (Math.abs(orientation) - 1) as Axis;
    const upper = orientation < 0;
    const ends = model.meshes.map(({ box }) => (upper ? box.upper : box.lower)[axis]);
    const end = ends.reduce((first, second) => (upper ? Math.max(first, second) : Math.min(first, second)));
    const kernel = gas.kernel({ name: 'fresh air', parameters: { level: LEVEL } }, (slab, { level }) => {
      const { cells, axes } = slab.shape;
      const [columns, rows, planes] = AXES.map((along) => {
        if (along === axis) return upper ? [cells[along], cells[along] + GHOSTS] : [-GHOSTS, 0];
        return axes.includes(along) ? [-GHOSTS, cells[along] + GHOSTS] : [0, 1];
      });
      const [first, last] = withGhostPlanes(slab, GHOSTS);
      loop(Math.max(first, planes[0]), Math.min(last, planes[1]), (k) =>
        loop(rows[0], rows[1], (j) =>
          forRow(slab, { j, k, from: columns[0], to: columns[1], reach: WITH_GHOSTS }, (site) => set(level, site)),
        ),
      );
    });
    return workspace.pieces
      .filter(({ mesh }) => {
        const side = coordinateOf(mesh, axis, upper ? mesh.shape.cells[axis] : 0);
        return Math.abs(side - end) < 0.1 * mesh.shape.spacing[axis];
      })
      .map((piece) => ({ piece, kernel }));
  });
  return (level) => calls.forEach(({ piece, kernel }) => kernel.run(piece, { level }));
}
