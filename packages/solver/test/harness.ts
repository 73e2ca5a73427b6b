import { readFileSync } from 'node:fs';
import { formatDiagnostics, loadCase } from '@firemesh/case';
import { centreOf, cutCase, FLAG, forEachCell, SOLITARY, uncutLayout } from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { BUDGET_TERMS, Simulation } from '../src/index.ts';

export const verificationInput = (name) => readFileSync(new URL(`../../../verification/${name}.fds`, import.meta.url), 'utf8');

export function start(text, options = {}) {
  const { model, diagnostics } = loadCase(
    new TextEncoder().encode(text.includes('&HEAD') ? text : `&HEAD CHID='test' /\n${text}`),
    'test.fds',
  );
  if (!model) throw new Error(formatDiagnostics(diagnostics));
  const layout = uncutLayout(model);
  return new Simulation({
    model: cutCase(model, layout),
    assignment: layout.map(() => 0),
    team: SOLITARY,
    memory: createMemory(),
    precision: 'double',
    ...options,
  });
}

export function run(text, options) {
  const simulation = start(text, options);
  while (!simulation.finished) simulation.advance();
  return simulation;
}

/** Every gas cell, with its centre and a reader of fields. */
export function gasCells({ gas, workspace }) {
  return workspace.meshes.flatMap((mesh) => {
    const flags = gas.flagBytes(mesh);
    const cells = [];
    forEachCell(mesh.shape, [0, 0, 0], mesh.shape.cells, (cell, ...position) => {
      if (flags[cell] & FLAG.gas) cells.push({ mesh, centre: centreOf(mesh, position), read: (field) => gas.values(field, mesh)[cell] });
    });
    return cells;
  });
}

/** m3/s through the faces at `position` along an axis. */
export function flowThrough(simulation, axis, position) {
  return gasCells(simulation).reduce(
    (
      flow,
      {
        mesh: {
          shape: { spacing },
        },
        centre,
        read,
      },
    ) => {
      const area = (spacing[0] * spacing[1] * spacing[2]) / spacing[axis];
      const onPlane = Math.abs(centre[axis] + spacing[axis] / 2 - position) < 1e-9;
      return flow + (onPlane ? area * read(simulation.gas.current.velocity[axis]) : 0);
    },
    0,
  );
}

const total = (rows) => rows.reduce((sums, row) => sums.map((sum, column) => sum + row[column]));
export const masses = (simulation) => total(simulation.workspace.meshes.map(({ index }) => simulation.masses(index)));
export const released = (simulation) => total(simulation.workspace.meshes.map(({ index }) => simulation.ledger(index).released));

/** J since the start, by the names of the heat release file. */
export function energies(simulation) {
  const terms = total(simulation.workspace.meshes.map(({ index }) => simulation.ledger(index).energy));
  return Object.fromEntries(BUDGET_TERMS.map((name, term) => [name, terms[term]]));
}

/** A column of the walls that have a surface. */
export function wallValues({ walls, solids, workspace, model }, id, name) {
  const column = walls.columns[name] ?? solids.columns[name];
  return workspace.meshes.flatMap(({ index }) =>
    walls.lists[index].groups
      .filter(({ surface }) => model.surfaces[surface].id === id)
      .flatMap(({ first, end }) => [...workspace.arena.view(column.element, column.address(walls.lists[index]), end).subarray(first)]),
  );
}

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
