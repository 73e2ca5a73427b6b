// Small hand-made geometries, and an operator in double precision that shares nothing with the solver's.
import {
  areaOf,
  buildGeometry,
  centreDistance,
  coordinatesOf,
  createDomain,
  FLAG,
  forEachCell,
  snapGeometry,
  SOLITARY,
  volumeOf,
  widthOf,
  Workspace,
} from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { createPoissonSolver } from '../src/index.ts';

const volumeAt = (shape, cell) => volumeOf(shape, coordinatesOf(shape, cell));

const box = ([x0, x1, y0, y1, z0, z1]) => ({ lower: [x0, y0, z0], upper: [x1, y1, z1] });

/** Boxes are given as XB is. A mesh is its cell counts and its box. */
export function caseOf({ meshes, solids = [], holes = [], open = [], periodic = [false, false, false], twoDimensional = false }) {
  return {
    twoDimensional,
    flow: { periodic },
    surfaces: [{ kind: 'solid' }, { kind: 'open' }],
    defaultSurface: 0,
    meshes: meshes.map(([cells, corners]) => ({ cells, box: box(corners) })),
    obstructions: solids.map((corners) => ({ box: box(corners), surfaces: [0, 0, 0, 0, 0, 0], permitHole: true, allowVent: true })),
    holes: holes.map((corners) => ({ box: box(corners) })),
    vents: open.map((corners) => ({ box: box(corners), surface: 1 })),
  };
}

/** Only the leader's `geometry` is set. */
export function setUp(layout, preconditioner, { team = SOLITARY, memory = createMemory(), assignment, create = createPoissonSolver } = {}) {
  const model = caseOf(layout);
  const workspace = new Workspace(createDomain(model, assignment), team, memory);
  let geometry;
  workspace.prepare(() => {
    geometry = buildGeometry(model, snapGeometry(model, workspace.domain), workspace, { device: [], control: [] });
  });
  const solver = create({ model, workspace, preconditioner, geometry: () => geometry });
  const view = (address, mesh) => workspace.arena.view('f32', address, workspace.domain.meshes[mesh].shape.length);
  return {
    model,
    workspace,
    geometry,
    solver,
    source: (mesh) => view(solver.source(mesh), mesh),
    potential: (mesh) => view(solver.potential(mesh), mesh),
  };
}

export function forEachGasCell({ workspace, geometry }, visit) {
  for (const mesh of workspace.meshes) {
    const { flags } = geometry.faces[mesh.index];
    forEachCell(mesh.shape, [0, 0, 0], mesh.shape.cells, (cell, ...position) => {
      if (flags[cell] & FLAG.gas) visit(mesh, cell, position);
    });
  }
}

const noise = (mesh, cell) => (Math.sin(12.9898 * cell + 78.233 * mesh) * 43758.5453) % 1;

/** Noise in a flame round `centre`, and a weak smooth part everywhere: m3/s by mesh, with divergences of up to about 1/s. */
export function fireSource(problem, centre, radius, smooth = 0.003) {
  const sources = problem.workspace.domain.meshes.map(({ shape }) => new Float64Array(shape.length));
  forEachGasCell(problem, ({ index, lower, shape }, cell, position) => {
    const point = position.map((count, axis) => lower[axis] + (count + 0.5) * shape.spacing[axis]);
    const flame = Math.exp(-((Math.hypot(...point.map((value, axis) => value - centre[axis])) / radius) ** 2));
    const divergence = (flame + 0.01) * noise(index, cell) + 0.2 * flame + smooth * Math.cos(point[0] / (9 * radius) + point[2] / radius);
    sources[index][cell] = Math.fround(divergence * volumeAt(shape, cell));
  });
  return sources;
}

/** Drops the mean of each sealed volume. */
export function withoutMeans(problem, sources) {
  const { labels, sealed } = problem.geometry.volumes;
  const totals = sealed.map(() => 0);
  const sizes = sealed.map(() => 0);
  forEachGasCell(problem, ({ index, shape }, cell) => {
    totals[labels[index][cell]] += sources[index][cell];
    sizes[labels[index][cell]] += volumeAt(shape, cell);
  });
  const result = sources.map((source) => source.slice());
  forEachGasCell(problem, ({ index, shape }, cell) => {
    const volume = labels[index][cell];
    if (sealed[volume]) result[index][cell] -= (totals[volume] / sizes[volume]) * volumeAt(shape, cell);
  });
  return result;
}

/** The source less the outflow that the solver's potential drives. It reads the ghosts and slots, as the flow solver does. */
export function residualOf(problem, sources) {
  const residuals = withoutMeans(problem, sources);
  for (const { index, shape } of problem.workspace.meshes) {
    const { flags, walls, seams } = problem.geometry.faces[index];
    const potential = problem.potential(index);
    const residual = residuals[index];
    forEachCell(shape, [0, 0, 0], shape.cells, (cell, ...position) => {
      for (const axis of shape.axes) {
        if (position[axis] === shape.cells[axis] - 1 || !(flags[cell] & FLAG.conducts[axis])) continue;
        const flow =
          (areaOf(shape, position, axis, 1) / centreDistance(shape, axis, position[axis])) *
          (potential[cell] - potential[cell + shape.strides[axis]]);
        residual[cell] -= flow;
        residual[cell + shape.strides[axis]] += flow;
      }
    });
    for (const { cell, axis, sign, surface } of walls) {
      const position = coordinatesOf(shape, cell);
      if (surface === 1)
        residual[cell] -= (areaOf(shape, position, axis, sign) / (widthOf(shape, axis, position[axis]) / 2)) * potential[cell];
    }
    for (const { cell, axis, sign, slot, area, distance } of seams) {
      const beyond = potential[slot >= 0 ? slot : cell + sign * shape.strides[axis]];
      residual[cell] -= (area / distance) * (potential[cell] - beyond);
    }
  }
  return residuals;
}

/** Over the cell's volume (1/s). */
export function largest(problem, arrays) {
  let found = 0;
  forEachGasCell(
    problem,
    ({ index, shape }, cell) => void (found = Math.max(found, Math.abs(arrays[index][cell]) / volumeAt(shape, cell))),
  );
  return found;
}

export function solve(problem, sources, tolerances) {
  for (const { index } of problem.workspace.meshes) problem.source(index).set(sources[index]);
  return problem.solver.solve(() => ({ flow: Infinity, ...tolerances }));
}
