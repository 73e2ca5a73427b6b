// The flow at a wall: its shear and pressure, and the kind of convection (FDS User's Guide, "Near-Wall Grid Resolution").
import type { Surface } from '@firemesh/case';
import { AXES } from '@firemesh/grid';
import {
  byAxis,
  centredVelocity,
  convectionRegime,
  dot,
  facingOf,
  kineticEnergy,
  partialDensitiesAt,
  type SampledWall,
  weightAt,
} from '@firemesh/solver';

type Reader = (wall: SampledWall) => number;

const density: Reader = ({ gas, cell }) => gas.density.get(cell);
/** m from the wall to the centre of its cell. */
const gap: Reader = ({ columns, item }) => 0.5 / columns.areaPerVolume.get(item);

/** The velocity of the gas along the wall, as the wall sees it. */
function slipping({ gas, columns, item, cell }: SampledWall): number[] {
  const drag = columns.drag.get(item);
  return AXES.map((axis) => {
    const own = drag > 0 ? columns.pull[axis].get(item) / drag : 0;
    return columns.axis.get(item) === axis ? 0 : centredVelocity(gas.current, cell, axis) - own;
  });
}

const speed: Reader = (wall) => Math.hypot(...slipping(wall));

/** The stress over density and speed (m/s): the drag that the solver applies, less the part that comes from gas blown in. */
const grip: Reader = ({ columns, item, solid }) =>
  solid * Math.max(columns.drag.get(item) / columns.areaPerVolume.get(item) - Math.max(columns.inflowVelocity.get(item), 0), 0);

const frictionVelocity: Reader = (wall) => Math.sqrt(grip(wall) * speed(wall));

/** Pa, without the background pressure. */
function pressure(wall: SampledWall): number {
  const { gas, cell } = wall;
  return density(wall) * (0.5 * (gas.current.head.get(cell) + gas.predicted.head.get(cell)) - kineticEnergy(gas.current, cell));
}

/** What the face's velocity has over the one that the surface prescribes. A thin wall has its flow as a source in the cell. */
function velocityError({ gas, columns, item, cell, solid }: SampledWall): number {
  const entering = -columns.outward.get(item) * gas.current.velocity[0].get({ ...cell, index: columns.face.get(item) });
  return solid * (columns.ownsFace.get(item) > 0 ? entering - columns.inflowVelocity.get(item) : 0);
}

/** 1 natural, 2 forced, 3 an impinging jet, 4 resolved; 0 where no correlation is used. */
export function regime(
  wall: SampledWall,
  { kind, convection: { model, shape, length, nusselt, coefficient } }: Pick<Surface, 'kind' | 'convection'>,
): number {
  const { gas, columns, item, cell } = wall;
  if (kind !== 'solid' || coefficient !== undefined) return 0;
  if (model === 'logLaw' && gas.model.flow.mode !== 'DNS') return 2;
  const film = {
    partialDensities: partialDensitiesAt(gas.current, cell),
    gasTemperature: columns.gasTemperature.get(item),
    wallTemperature: columns.temperature.get(item),
    speed: speed(wall),
    facing: facingOf(columns, item),
    gravity: weightAt(gas, cell),
    length,
    nusselt,
    impactSpeed: model === 'impingingJet' ? Math.sqrt(2 * Math.max(gas.current.head.get(cell), 0)) : undefined,
  };
  return convectionRegime(gas, shape, film, gap(wall));
}

export const WALL_FLOW_READERS = {
  'TANGENTIAL VELOCITY': speed,
  'FRICTION VELOCITY': frictionVelocity,
  'VISCOUS WALL UNITS'(wall) {
    const { gas, cell, roughness } = wall;
    const viscosity = gas.mixture.mixed('viscosity', partialDensitiesAt(gas.current, cell), gas.temperature.get(cell));
    const perLength = (frictionVelocity(wall) * density(wall)) / viscosity;
    return gap(wall) * (perLength * roughness > 1 ? 1 / roughness : perLength);
  },
  'VISCOUS STRESS WALL': (wall) => density(wall) * grip(wall) * (wall.direction ? dot(slipping(wall), wall.direction) : speed(wall)),
  'WALL VISCOSITY': ({ gas, cell }) => gas.current.viscosity.get(cell),
  'WALL PRESSURE'(wall) {
    const { columns, item, direction } = wall;
    return pressure(wall) * (direction ? columns.outward.get(item) * byAxis(columns, item, direction) : 1);
  },
  'PRESSURE COEFFICIENT'(wall) {
    const { mixture, model } = wall.gas;
    const ambient = model.atmosphere.pressure / (mixture.gasConstant(mixture.ambientFractions) * model.atmosphere.temperature);
    return pressure(wall) / (0.5 * ambient * wall.referenceSpeed! ** 2);
  },
  'VELOCITY ERROR': velocityError,
  'MAXIMUM VELOCITY ERROR': (wall) => Math.abs(velocityError(wall)),
} satisfies Record<string, Reader>;
