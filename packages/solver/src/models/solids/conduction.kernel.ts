// Heat conduction into a wall that does not react, in one dimension (FDS Technical Reference Guide, "Solving the Heat Conduction
// Equation"). For a square metre of the front, node i has a heat capacity C, a source S and a conductance G to the next node:
//
//   C_i dT_i/dt = q_(i-1) - q_i + S_i,   q_i = G_i (T_i - T_(i+1))
//
// Each flow q is taken at T + implicitness dT. At the two ends it is what the face's exposure gives. Always in double precision.
import type { Conduction, Surface } from '@firemesh/case';
import { inBatches, type LaneArray, type LaneScratch, type PassKernel, type Place } from '@firemesh/engine';
import { ADDRESS, type Arguments, INTEGER, loop } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { fuelFlux } from '../../core/walls/columns.kernel.ts';
import {
  type BackKind,
  backOf,
  CONDUCTION,
  type ConductionValues,
  exposure,
  faceTemperature,
  heldAt,
  type LinearFlux,
  takeFilmFlux,
  through,
} from './exposure.kernel.ts';
import type { ConductionColumns } from './fields.ts';
import { InertNodes, type NodeKind } from './inert-nodes.kernel.ts';
import { varies } from './nodes.ts';
import { HeatLine, lineLength, type NodeBalance } from './tridiagonal.kernel.ts';
import { stateOf, WALL_RANGE } from './wall-range.kernel.ts';

/** Walls that go from node to node together. That many hide the latency of the division, and their scratch stays in cache. */
const BATCH = 32;
/** The gain and the loss of each face. */
const FLUX_LENGTH = 4;

/** The f64 values of scratch that a thread needs for solids of up to so many nodes. */
export const conductionScratchLength = (nodes: number): number => BATCH * (FLUX_LENGTH + lineLength(nodes));

/** `table` is the address of the rows of the surface's nodes. */
const PARAMETERS = { walls: WALL_RANGE, nodeCount: INTEGER, table: ADDRESS, scratch: ADDRESS, values: CONDUCTION };
export type ConductionKernel = PassKernel<unknown, Arguments<typeof PARAMETERS>>;

/** All that the kernel knows of a surface when it is built. */
interface InertKind extends NodeKind, BackKind {
  readonly isFrontHeld: boolean;
  readonly evaporates: boolean;
}

const kindOf = ({ heatOfVaporization }: Surface, solid: Conduction): InertKind => ({
  varies: varies(solid),
  isHeated: solid.layers.some(({ heatSource }) => heatSource),
  isFrontHeld: solid.frontTemperature !== undefined,
  evaporates: heatOfVaporization !== undefined,
  backing: solid.backing,
  fixedOnBack: solid.fixedOnBack,
  backTemperature: solid.backTemperature !== undefined,
  backHeatTransferCoefficient: solid.backHeatTransferCoefficient !== undefined,
});

/** What all the walls of one call have in common. */
interface Common {
  readonly gas: Gas;
  readonly columns: ConductionColumns;
  readonly kind: InertKind;
  readonly values: ConductionValues;
  /** 1/s */
  readonly inverseStep: number;
  /** The node at the back. */
  readonly last: number;
}

interface InertWall extends Common {
  readonly item: Place;
  /** K, by node. */
  readonly temperatures: LaneArray;
  readonly nodes: InertNodes;
  readonly line: HeatLine;
  /** The fluxes into the first node and the last, which are kept for the temperatures of the faces. */
  readonly front: KeptFlux;
  readonly back: KeptFlux;
}

interface KeptFlux {
  get(): LinearFlux;
  set(flux: LinearFlux): void;
}

function keptFlux(scratch: LaneScratch): KeptFlux {
  const kept = scratch(2);
  return {
    get: () => ({ gain: kept.get(0), loss: kept.get(1) }),
    set({ gain, loss }) {
      kept.set(0, gain);
      kept.set(1, loss);
    },
  };
}

/** K, within the bounds of CLIP. */
function bounded({ gas }: Common, temperature: number): number {
  const { lowest, highest } = gas.model.bounds.solidTemperature;
  const floored = lowest === undefined ? temperature : Math.max(temperature, lowest);
  return highest === undefined ? floored : Math.min(floored, highest);
}

/** Convection and radiation, less the radiation that a film has intercepted. */
function frontExposure({ columns, kind, values, item }: InertWall): LinearFlux {
  const { walls } = columns;
  const intercepted = takeFilmFlux(columns, 'interceptedRadiation', item, values.step);
  if (kind.isFrontHeld) return heldAt(values.heldTemperature);
  const coefficient = walls.heatTransferCoefficient.get(item);
  const incident = walls.incidentRadiation.get(item) + values.extraRadiation;
  const { gain, loss } = exposure(coefficient, walls.gasTemperature.get(item), values.emissivity, incident, walls.temperature.get(item));
  return { gain: gain - intercepted, loss };
}

/** q = gain - loss T_0. As in FDS, the heat of vaporization comes out of the first node, and so does the heat that a film takes. */
function enterFront(wall: InertWall): void {
  const { gas, columns, kind, values, item, temperatures, nodes, line } = wall;
  const flux = through(frontExposure(wall), nodes.resistance(0));
  const vaporization = kind.evaporates ? fuelFlux(gas, columns.walls, item) * values.heatOfVaporization : 0;
  const filmHeatSink = takeFilmFlux(columns, 'filmHeatSink', item, values.step);
  line.enter(flux.gain - flux.loss * temperatures.get(0) - vaporization - filmHeatSink, values.implicitness * flux.loss);
  wall.front.set(flux);
}

const balanceOf = ({ nodes, inverseStep }: InertWall, node: number): NodeBalance => ({
  inertia: nodes.heatCapacity(node) * inverseStep,
  source: nodes.source(node),
});

/** q_i = G_i (T_i - T_(i+1)) */
function conductOnward(wall: InertWall, node: number): void {
  const { values, temperatures, nodes, line } = wall;
  const conductance = nodes.conductance(node);
  const flow = conductance * (temperatures.get(node) - temperatures.get(node + 1));
  line.eliminate(node, balanceOf(wall, node), { flow, conductance: values.implicitness * conductance });
}

/** q = area (loss T_last - gain), towards surroundings that do not change within the step. */
function leaveBack(wall: InertWall): void {
  const { columns, kind, values, last, item, temperatures, nodes, line } = wall;
  const behind = backOf(columns, kind, item, values);
  const flux = through(behind.exposure(columns.solids.backTemperature.get(item), behind.emissivity), nodes.resistance(last));
  const area = nodes.backArea(last);
  const flow = area * (flux.loss * temperatures.get(last) - flux.gain);
  line.eliminate(last, balanceOf(wall, last), { flow, conductance: values.implicitness * (area * flux.loss) });
  line.leave(0);
  wall.back.set(flux);
}

function warm(wall: InertWall, node: number): void {
  const { temperatures, line } = wall;
  temperatures.set(node, bounded(wall, temperatures.get(node) + line.substitute(node)));
}

function setFaces(wall: InertWall): void {
  const { columns, last, item, temperatures, nodes, front, back } = wall;
  columns.walls.temperature.set(item, bounded(wall, faceTemperature(front.get(), nodes.resistance(0), temperatures.get(0))));
  columns.solids.backTemperature.set(item, bounded(wall, faceTemperature(back.get(), nodes.resistance(last), temperatures.get(last))));
}

/** Advances walls of one surface by `values.step`. */
const conductionKernel = (gas: Gas, columns: ConductionColumns, kind: InertKind): ConductionKernel =>
  gas.store.freeKernel({ name: 'conduction', precision: 'double', parameters: PARAMETERS }, (given) => {
    const { walls, nodeCount, table, values } = given;
    const last = nodeCount - 1;
    const common: Common = { gas, columns, kind, values, inverseStep: 1 / values.step, last };

    function wallAt(index: number, scratch: LaneScratch): InertWall {
      const temperatures = stateOf(walls.rows, index);
      return {
        ...common,
        item: { ...walls.list, index },
        temperatures,
        nodes: new InertNodes(kind, table, temperatures),
        front: keptFlux(scratch),
        back: keptFlux(scratch),
        line: new HeatLine(scratch, nodeCount),
      };
    }

    inBatches(given.scratch, walls.first, walls.end, BATCH, (forLanes) => {
      const forWalls = (body: (wall: InertWall) => void): void => forLanes((index, scratch) => body(wallAt(index, scratch)));
      forWalls(enterFront);
      loop(0, last, (node) => forWalls((wall) => conductOnward(wall, node)));
      forWalls(leaveBack);
      loop(last, -1, (node) => forWalls((wall) => warm(wall, node)), -1);
      forWalls(setFaces);
    });
  });

/** By surface, for the inert ones. Those of one kind share a kernel, which is traced once. */
export function conductionKernels(gas: Gas, columns: ConductionColumns): (ConductionKernel | undefined)[] {
  const byKind = new Map<string, ConductionKernel>();
  return gas.model.surfaces.map((surface) => {
    const { thermal } = surface;
    if (thermal.kind !== 'conduction' || thermal.reactive) return undefined;
    const kind = kindOf(surface, thermal);
    const key = JSON.stringify(kind);
    if (!byKind.has(key)) byKind.set(key, conductionKernel(gas, columns, kind));
    return byKind.get(key);
  });
}
