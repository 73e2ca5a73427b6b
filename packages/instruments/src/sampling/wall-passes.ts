// How each quantity of walls is found for a run of walls that share a surface.
import { integralOf, type Layer, type Surface } from '@firemesh/case';
import type { Field } from '@firemesh/engine';
import {
  type NodeState,
  PROPERTY_ROWS,
  PROPERTY_START,
  readNodes,
  type Simulation,
  volumesOfNodes,
  type WallGroup,
} from '@firemesh/solver';
import { layersOfNodes, throughSolid } from '../quantities/solids.ts';
import { regime } from '../quantities/wall-flow.kernel.ts';
import { readWall, type WallQuantity } from '../quantities/walls.kernel.ts';
import { KILO } from '../units.ts';
import { nodesOf, rowsOf } from './depth.ts';
import { sharedByInputs } from './sharing.ts';
import { heatKernel, type WallKernel, wallKernel } from './wall-kernels.kernel.ts';
import type { WallPass } from './wall-map.ts';

/** Keeps what `make` gives for each thing. */
function remembered<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => known.get(key) ?? known.set(key, make(key)).get(key)!;
}

const byFace =
  (simulation: Simulation, kernelOf: (surface: Surface) => WallKernel): WallPass =>
  ({ mesh, list }, selection, { group, first, end }) => {
    const { gas, walls, model, time } = simulation;
    const surface = model.surfaces[group.surface];
    const { emissivity, extraRadiation } = walls.valuesOf(group, time);
    kernelOf(surface)({
      list,
      cells: gas.block(mesh.index),
      strides: mesh.shape.strides,
      entries: { walls: selection.walls, values: selection.values, first, end },
      surface: {
        emissivity,
        extraRadiation,
        solid: Number(surface.kind === 'solid'),
        conducts: Number(surface.thermal.kind === 'conduction'),
        roughness: surface.roughness,
      },
    });
  };

type WallReader = (group: WallGroup, wall: number) => number;

/** For what a solid is made of. That is read once for a group, unless it reacts. Walls that do not conduct read 0. */
function byWall(simulation: Simulation, read: WallReader): WallPass {
  const { workspace } = simulation;
  return (_, selection, { group, first, end }) => {
    const [chosen, values] = [workspace.arena.view('i32', selection.walls, end), workspace.arena.view('f64', selection.values, end)];
    const valueOf = (wall: number): number => (simulation.solids?.addressOf(group) ? read(group, wall) : 0);
    if (!simulation.solids?.reactive[group.surface]) values.fill(valueOf(chosen[first]), first);
    else for (let entry = first; entry < end; entry++) values[entry] = valueOf(chosen[entry]);
  };
}

const bySolid = (simulation: Simulation, read: (nodes: readonly NodeState[]) => number): WallPass =>
  byWall(simulation, (group, wall) => read(nodesOf(simulation, group, wall)));

/** A pass whose values are each multiplied by a factor. */
const scaled =
  (
    { workspace }: Simulation,
    pass: WallPass,
    factorOf: (group: WallGroup, area: () => number, ofWall: (column: Field) => number) => number,
  ): WallPass =>
  (map, selection, run) => {
    pass(map, selection, run);
    for (let entry = run.first; entry < run.end; entry++) {
      const factor = factorOf(
        run.group,
        () => workspace.arena.view('f64', selection.areas(), run.end)[entry],
        (column) => map.read(column, workspace.arena.views.i32[selection.walls / 4 + entry]),
      );
      workspace.arena.views.f64[selection.values / 8 + entry] *= factor;
    }
  };

/** Over the kg/m2 that the solid began with. */
function normalised(simulation: Simulation, pass: WallPass): WallPass {
  const inverseOf = remembered(({ thermal }: Surface) =>
    thermal.kind === 'conduction'
      ? 1 /
        throughSolid(
          readNodes(thermal, undefined, () => 0),
          'SOLID DENSITY',
        )
      : 0,
  );
  return scaled(simulation, pass, ({ surface }) => inverseOf(simulation.model.surfaces[surface]));
}

/** A wall's mass fluxes are for the grid's area. These are for the area that the file gives. */
const unsnapped = (simulation: Simulation, pass: WallPass): WallPass =>
  scaled(simulation, pass, (_, __, ofWall) => 1 / ofWall(simulation.walls.columns.areaRatio));

/** kg/(m2 s) that one material loses, or all. */
const lossPass = (simulation: Simulation, material?: string): WallPass =>
  byWall(simulation, (group, wall) => {
    const { materials = [], losses = 0 } = simulation.solids?.reactive[group.surface]?.rows ?? {};
    return materials.reduce(
      (total, { id }, place) => total + (id === (material ?? id) ? rowsOf(simulation, group, wall)(losses + place) : 0),
      0,
    );
  });

/** kJ in the solid behind each wall. */
function heatPass(simulation: Simulation): WallPass {
  const { model, workspace } = simulation;
  const clear = bySolid(simulation, () => 0);
  const reacting = scaled(
    simulation,
    bySolid(simulation, (nodes) => throughSolid(nodes, 'SOLID ENTHALPY')),
    (_, area) => area(),
  );
  const tableOf = remembered(({ heatCapacity, constituents }: Layer) => {
    const offset = constituents.reduce((total, { density, enthalpyOffset }) => total + density * enthalpyOffset, 0);
    return workspace.arena.store(
      'f64',
      new Float64Array(PROPERTY_ROWS).map((_, row) => (offset + integralOf(heatCapacity, PROPERTY_START + row)) / KILO),
    );
  });
  return (map, selection, run) => {
    const { group, first, end } = run;
    const { thermal } = model.surfaces[group.surface];
    clear(map, selection, run);
    if (thermal.kind !== 'conduction') return;
    if (thermal.reactive) return reacting(map, selection, run);
    const [kernel, volumes, areas] = [heatKernel(simulation), volumesOfNodes(thermal), selection.areas()];
    layersOfNodes(thermal).forEach((layer, node) => {
      const temperatures = simulation.solids!.addressOf(group) + 8 * node * (group.end - group.first);
      const entries = { walls: selection.walls, values: selection.values, first, end };
      kernel({ entries, areas, temperatures, firstWall: group.first, enthalpies: tableOf(layer), volume: volumes[node] });
    });
  };
}

function createPass(simulation: Simulation, { name, options }: WallQuantity): WallPass {
  const ofFace = (other: WallQuantity['name']): WallPass => createPass(simulation, { name: other, options });
  if (name === 'MASS FLUX' && options.material !== undefined) return lossPass(simulation, options.material);
  switch (name) {
    case 'WALL THICKNESS':
      return bySolid(simulation, (nodes) => nodes.reduce((total, { width }) => total + width, 0));
    case 'SURFACE DENSITY':
      return bySolid(simulation, (nodes) => throughSolid(nodes, 'SOLID DENSITY', options.material));
    // A solid that only conducts takes its whole step at once.
    case 'SUBSTEPS':
      return byWall(simulation, (group, wall) => {
        const rows = simulation.solids?.reactive[group.surface]?.rows;
        return rows ? rowsOf(simulation, group, wall)(rows.substeps) : 1;
      });
    case 'NORMALIZED MASS':
      return normalised(simulation, ofFace('SURFACE DENSITY'));
    case 'NORMALIZED MASS LOSS RATE':
      if (options.species) return normalised(simulation, unsnapped(simulation, ofFace('MASS FLUX')));
      // For one material, FDS reports the gain.
      return normalised(
        simulation,
        scaled(simulation, lossPass(simulation, options.material), () => (options.material ? -1 : 1)),
      );
    case 'NORMALIZED HEAT RELEASE RATE':
      return normalised(simulation, unsnapped(simulation, ofFace('HRRPUA')));
    case 'NORMALIZED HEATING RATE':
      return normalised(simulation, ofFace('CONVECTIVE HEAT FLUX'));
    case 'WALL ENTHALPY':
      return heatPass(simulation);
    case 'CONVECTIVE HEAT TRANSFER REGIME':
      return byFace(
        simulation,
        remembered(({ kind, convection }) => regimeKernel(simulation, { kind, convection })),
      );
    default: {
      const kernel = wallKernel(simulation, name, (wall) => readWall(name, { ...options, ...wall }));
      return byFace(simulation, () => kernel);
    }
  }
}

const regimeKernel = sharedByInputs((simulation, surface: Pick<Surface, 'kind' | 'convection'>) =>
  wallKernel(simulation, 'regime', (wall) => regime(wall, surface)),
);

const sharedPass = sharedByInputs(createPass);

/** For a leader to run. */
export const wallPass = (simulation: Simulation, { name, options }: WallQuantity): WallPass => sharedPass(simulation, { name, options });
