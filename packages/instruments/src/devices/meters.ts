// From a device's sensor to the function that gives its raw reading.
import type { Device, Orientation, Quantity, Vector } from '@firemesh/case';
import { obscuration, twoLayers } from '@firemesh/formulas';
import { narrowest } from '@firemesh/grid';
import { analyserMeter, headcountMeter, riderMeter } from '../particles/meters.ts';
import { particleStatistic } from '../particles/statistics.ts';
import { cellHolding, cellsAlong, columnOf, type Crossing, wallCandidates } from '../placing/locate.ts';
import type { GasQuantity } from '../quantities/gas.kernel.ts';
import type { WallQuantity } from '../quantities/walls.kernel.ts';
import type { Reading } from '../sampling/board.ts';
import { depthReader } from '../sampling/depth.ts';
import type { Survey } from '../sampling/survey.ts';
import { ZERO_CELSIUS } from '../units.ts';
import { clockMeter } from './clocks.ts';
import { aspirator, dosimeter, heatDetector, type Local, type Meter, smokeDetector, target, thermocouple } from './detectors.ts';
import { flowMeter, fluxMeter, isFlux } from './flows.ts';
import { interpolated } from './interpolation.ts';
import { readDuct, readNode } from './network.ts';

/** A quantity in the cells along a line that hold gas at the moment. */
function alongLine({ gas }: Survey, quantity: GasQuantity, crossings: readonly Crossing[]): () => { length: number; value: Reading }[] {
  const cells = crossings.map((cell) => ({
    length: cell.length,
    value: gas.point(quantity, cell),
    isGas: gas.point({ name: 'GAS', options: {} }, cell),
  }));
  return () => cells.filter(({ isGas }) => isGas());
}

/** K. As in FDS, a column with less than this between its layers has none: its height would follow the faintest unevenness. */
const LEAST_LAYERING = 1;

function layerMeter(survey: Survey, { name }: Quantity, crossings: readonly Crossing[]): Meter {
  const column = alongLine(survey, { name: 'TEMPERATURE', options: {} }, crossings);
  return () => {
    const cells = column();
    if (cells.length === 0) return NaN;
    const lengths = cells.map(({ length }) => length);
    const layers = twoLayers(
      lengths,
      cells.map(({ value }) => value() + ZERO_CELSIUS),
    );
    const isLayered = layers.upperTemperature - layers.lowerTemperature >= LEAST_LAYERING;
    if (name === 'LAYER HEIGHT') return isLayered ? layers.height : lengths.reduce((total, length) => total + length);
    return (name === 'UPPER TEMPERATURE' ? layers.upperTemperature : layers.lowerTemperature) - ZERO_CELSIUS;
  };
}

function beamMeter(survey: Survey, { name, options }: Quantity, crossings: readonly Crossing[]): Meter {
  const path = alongLine(survey, { name: 'EXTINCTION COEFFICIENT', options }, crossings);
  const total = crossings.reduce((sum, { length }) => sum + length, 0);
  return () => {
    const opticalDepth = path().reduce((sum, { length, value }) => sum + length * value(), 0);
    return name === 'TRANSMISSION' ? 100 - obscuration(opticalDepth / total) : obscuration(opticalDepth);
  };
}

/** FDS draws as flame what releases more than 200 kW/m3, or 20 kW/m2 over the cell size if that is less. */
function fireDepthMeter(survey: Survey, { options: { threshold } }: Quantity, crossings: readonly Crossing[]): Meter {
  const path = alongLine(survey, { name: 'HRRPUV', options: {} }, crossings);
  const least =
    threshold ?? Math.min(200, 20 / Math.min(...survey.simulation.workspace.domain.meshes.map(({ shape }) => narrowest(shape))));
  return () => path().reduce((depth, { length, value }) => depth + (value() > least ? length : 0), 0);
}

function wallMeter({ simulation, walls }: Survey, { position, quantity }: Device, orientation: Orientation): Meter {
  const places = wallCandidates(simulation.workspace.domain, position, orientation);
  const { depth } = quantity.options;
  if (depth === undefined) return walls.point(quantity as WallQuantity, places);
  return walls.custom(places, (map, wall) => depthReader(simulation, map, wall, quantity, depth));
}

/** A reading of NaN means that there is nothing to read at the moment. Controls and states are read elsewhere. */
function createMeter(survey: Survey, device: Device, key: string): Meter {
  const { sensor, quantity, position } = device;
  const { simulation } = survey;
  const {
    model,
    workspace: { domain },
  } = simulation;
  const home = cellHolding(domain, position);
  const localAt = (point: Vector): Local => {
    const cell = point === position ? home : cellHolding(domain, point);
    return (name, options = {}) => (cell ? survey.gas.point({ name, options }, cell) : () => NaN);
  };
  const local = localAt(position);
  const crossesWalls = isFlux(quantity) && domain.meshes[0].shape.axes.includes(quantity.faceAxis!);
  switch (sensor.kind) {
    case 'clock':
      return clockMeter(survey, quantity.name, home?.mesh.rank ?? 0, key);
    case 'census':
    case 'control':
      return () => NaN;
    case 'point':
      if (home && crossesWalls) return fluxMeter(survey, quantity, cellHolding(domain, position, quantity.faceAxis)!);
      return home ? survey.gas.point(quantity as GasQuantity, cellHolding(domain, position, quantity.faceAxis)!) : () => NaN;
    case 'interpolation':
      return home ? interpolated(survey, quantity as GasQuantity, home, position) : () => NaN;
    case 'region':
      if (crossesWalls && sensor.statistic === 'AREA INTEGRAL') return flowMeter(survey, quantity, sensor);
      return survey.gas.region(quantity as GasQuantity, sensor);
    case 'wallPoint':
      return wallMeter(survey, device, sensor.orientation);
    case 'wallRegion':
      return survey.walls.region(quantity as WallQuantity, sensor);
    case 'duct':
      return () => readDuct(simulation, quantity, sensor);
    case 'node':
      return () => readNode(simulation, quantity, sensor.nodes);
    case 'layer':
      return layerMeter(survey, quantity, columnOf(domain, sensor.box));
    case 'beam':
      return (quantity.name === 'FIRE DEPTH' ? fireDepthMeter : beamMeter)(survey, quantity, cellsAlong(domain, sensor.from, sensor.to));
    case 'dose':
      return dosimeter(local, device, () => simulation.time);
    case 'link':
      return heatDetector(local, model, sensor);
    case 'aspiration':
      return aspirator(localAt, sensor);
    case 'smokeDetector':
      return smokeDetector(local, quantity, sensor.entry, sensor.chamber);
    case 'thermocouple':
      return thermocouple(local, model, sensor.bead);
    case 'rider':
      return riderMeter(survey, quantity, sensor.cloud, sensor.number);
    case 'analyser':
      return analyserMeter(survey, device, sensor);
    case 'particleRegion':
      return particleStatistic(survey, quantity, sensor);
    case 'pipe':
      return () => simulation.particles?.sources.openNozzles(sensor.pipe) ?? 0;
    case 'headcount':
      return headcountMeter(survey, home?.mesh);
    case 'radiationProbe':
      return target(local, quantity, survey.incidentFlux(sensor.probe));
  }
}

/** The meter of a device, and of the partner that its statistic may need. */
export interface Meters {
  readonly own: Meter;
  readonly partner?: Meter;
}

export const createMeters = (survey: Survey): Meters[] =>
  survey.simulation.model.instruments.devices.map((device, index) => ({
    own: createMeter(survey, device, `${index}`),
    partner: device.partner && createMeter(survey, { ...device, ...device.partner }, `${index}+`),
  }));
