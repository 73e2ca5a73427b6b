// Radiation alone, on a gas and walls whose state the test sets.
import { loadCase } from '@firemesh/case';
import { cellAt, pitchFor } from '@firemesh/engine';
import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import {
  areaOf,
  buildGeometry,
  centreOf,
  coordinatesOf,
  createDomain,
  FLAG,
  forEachCell,
  snapGeometry,
  SOLITARY,
  volumeOf,
  Workspace,
} from '@firemesh/grid';
import { createMemory } from '@firemesh/kernel';
import { wallColumns } from '../../../core/walls/columns.kernel.ts';
import { combustionFields } from '../../combustion/fields.ts';
import { radiationFields } from '../fields.ts';
import { Radiation } from '../radiation.ts';
import { createGas } from '../../../step/assembly.ts';

export const AMBIENT = 293.15;
export const blackbody = (temperature) => STEFAN_BOLTZMANN * temperature ** 4;

export class Rig {
  walls = [];

  constructor(input, { probes = [], precision = 'double', backend = 'wasm' } = {}) {
    const loaded = loadCase(new TextEncoder().encode(`&HEAD CHID='rig' /\n${input}\n`), 'rig.fds');
    if (!loaded.model) throw new Error(JSON.stringify(loaded.diagnostics));
    this.model = { ...loaded.model, instruments: { ...loaded.model.instruments, radiationProbes: probes } };
    this.workspace = new Workspace(createDomain(this.model), SOLITARY, createMemory(), backend);
    this.gas = createGas(this.model, this.workspace, precision);
    this.columns = this.gas.fieldsOf(wallColumns);
    this.radiation = new Radiation(this.gas, { columns: this.columns, lists: this.walls }, () => this.radiativeFraction);
    this.schedule = this.gas.scheduler.schedule('radiation', [this.radiation.radiate(), this.radiation.conclude()]);
    this.setGas(() => ({}));
    this.build(this.model);
  }

  /** Puts the solids of a case with the same meshes on the grid. Walls have their surface's TMP_FRONT. */
  build(model) {
    const { workspace, gas, columns } = this;
    this.geometry = buildGeometry(model, snapGeometry(model, workspace.domain), workspace, { device: [], control: [] });
    const lists = workspace.meshes.map((mesh) => {
      const { flags, walls } = this.geometry.faces[mesh.index];
      const count = walls.length;
      const pitch = pitchFor(count + 1);
      const list = { base: workspace.arena.allocate('u8', columns.bytes * pitch), pitch, count, groups: [{ first: 0, end: count }] };
      const fill = (column, value) => this.column(column, list).set(walls.map(value));
      workspace.arena.view('u8', gas.flags.address(gas.block(mesh.index)), flags.length).set(flags);
      fill(columns.cell, ({ cell }) => cell);
      fill(columns.axis, ({ axis }) => axis);
      fill(columns.outward, ({ sign }) => sign);
      fill(columns.temperature, ({ surface }) => model.surfaces[surface].thermal.temperature?.value ?? AMBIENT);
      fill(columns.incidentRadiation, () => blackbody(AMBIENT));
      return list;
    });
    Object.assign(this.walls, lists);
    gas.scheduler.setHalos({ cells: [], faces: [] });
    this.radiation.setGeometry(() => this.geometry);
  }

  column(column, list) {
    return this.workspace.arena.view(column.element, column.address(list), list.count);
  }

  forCells(visit) {
    for (const mesh of this.workspace.meshes) {
      forEachCell(mesh.shape, [0, 0, 0], mesh.shape.cells, (cell, ...coordinates) => visit(mesh, cell, coordinates));
    }
  }

  /** From each cell's centre: its temperature, burning rate and the mass fractions of the tracked species, by ID. */
  setGas(stateAt) {
    const { gas } = this;
    this.forCells((mesh, cell, coordinates) => {
      const { temperature = AMBIENT, burningRate = 0, fractions = {} } = stateAt(centreOf(mesh, coordinates));
      const density = 353 / temperature;
      gas.values(gas.temperature, mesh)[cell] = temperature;
      gas.values(gas.density, mesh)[cell] = density;
      if (this.model.combustion) gas.values(gas.fieldsOf(combustionFields).burningRates[0], mesh)[cell] = burningRate;
      const background = Object.values(fractions).reduce((rest, fraction) => rest - fraction, 1);
      this.model.gases.tracked.forEach(({ id }, species) => {
        gas.values(gas.current.partialDensities[species], mesh)[cell] = density * (species ? (fractions[id] ?? 0) : background);
      });
    });
  }

  run(lastStep, radiativeFraction = 0, firstStep = 0) {
    this.radiativeFraction = radiativeFraction;
    for (let step = firstStep; step <= lastStep; step++) {
      this.gas.clock.steps = step;
      this.schedule.run();
    }
    return this;
  }

  cells() {
    const { gas, radiation, workspace } = this;
    const cells = [];
    workspace.compiler.evaluate(() =>
      this.forCells((mesh, cell, coordinates) => {
        const site = cellAt(mesh.shape, gas.block(mesh.index).base, ...coordinates);
        cells.push({
          centre: centreOf(mesh, coordinates),
          volume: volumeOf(mesh.shape, coordinates),
          isGas: (this.geometry.faces[mesh.index].flags[cell] & FLAG.gas) !== 0,
          gain: gas.fieldsOf(radiationFields).gain.get(site),
          intensity: radiation.intensityAt(site),
          absorption: radiation.absorptionAt(site),
        });
      }),
    );
    return cells;
  }

  /** W that the gas gains, in all or where `accept` holds at the cell's centre. */
  gain(accept = () => true) {
    return this.cells().reduce((total, { centre, gain, volume }) => total + (accept(centre) ? gain * volume : 0), 0);
  }

  /** Each wall with its surface's ID, its area, the flux that falls on it and the net flux into it. */
  faces() {
    return this.workspace.meshes.flatMap(({ index, shape }) =>
      this.geometry.faces[index].walls.map((wall, element) => {
        const { id, kind, emissivity } = this.model.surfaces[wall.surface];
        const [incident, temperature] = [this.columns.incidentRadiation, this.columns.temperature].map(
          (column) => this.column(column, this.walls[index])[element],
        );
        const net = kind === 'mirror' ? 0 : (kind === 'open' ? 1 : emissivity) * (incident - blackbody(temperature));
        return { ...wall, id, area: wall.fraction * areaOf(shape, coordinatesOf(shape, wall.cell), wall.axis, wall.sign), incident, net };
      }),
    );
  }

  /** W into the walls of one surface, or of all. */
  heatInto(surface) {
    return this.faces().reduce((total, { id, area, net }) => total + (surface === undefined || id === surface ? area * net : 0), 0);
  }
}
