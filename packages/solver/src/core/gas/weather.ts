// The wind and the driving force of the moment.
import { type Case, downwind, type Drives, evaluateRamp, heightFactor, interpolate, type Steering, type Vector } from '@firemesh/case';
import { vector } from '@firemesh/grid';
import { normal, STREAM, streamOf } from './random.ts';

/** The meander is drawn so many times in its time scale, and is linear in between. */
const DRAWS = 100;

/** theta(t + dt) = R^2 theta(t) + N(0, sigma sqrt(1 - R^2)), with R = exp(-dt/tau) (FDS User's Guide, "Wind Method 1"). */
class Meander {
  private readonly stream: number;
  private draw = 0;
  /** For sigma = 1, at this draw and the next. */
  private angles = [0, 0];

  constructor(seed: number) {
    this.stream = streamOf(STREAM.meander, seed);
  }

  /** Over sigma, after so many time scales. */
  at(elapsed: number): number {
    const position = Math.max(elapsed, 0) * DRAWS + 1;
    const memory = Math.exp(-2 / DRAWS);
    if (position < this.draw) [this.draw, this.angles] = [0, [0, 0]];
    while (this.draw + 1 <= position) {
      const [, last] = this.angles;
      this.angles = [last, memory * last + Math.sqrt(1 - memory) * normal(this.stream, this.draw++)];
    }
    return this.angles[0] + (position - this.draw) * (this.angles[1] - this.angles[0]);
  }
}

/** All of it follows from the time and the driven ramps, so it has no state to save. */
export class Weather {
  private readonly model: Case;
  private readonly drives: Drives;
  private readonly meander: Meander;

  constructor(model: Case, drives: Drives) {
    this.model = model;
    this.drives = drives;
    this.meander = new Meander(model.flow.seed);
  }

  /** m/s at a coordinate z. */
  wind(z: number, time: number): Vector {
    const { wind, atmosphere } = this.model;
    if (!wind) return [0, 0, 0];
    const factor = heightFactor(wind, atmosphere, z) * evaluateRamp(wind.inTime, time, this.drives);
    const steered = this.steer(wind.velocity, wind.steering, z, time);
    return vector((axis) => (axis === 2 ? steered[axis] : factor * steered[axis]));
  }

  /** Pa/m */
  force(time: number): Vector {
    const force = [...this.givenForce(time)];
    this.model.instruments.drivenRamps.forEach(({ forceAxis }, drive) => {
      if (forceAxis !== undefined) force[forceAxis] += this.drives[drive];
    });
    return vector((axis) => force[axis]);
  }

  private givenForce(time: number): Vector {
    const { forcing } = this.model;
    if (!forcing) return [0, 0, 0];
    const steered = this.steer(forcing.force, forcing.steering, 0, time);
    const factor = evaluateRamp(forcing.inTime, time, this.drives);
    return vector((axis) => steered[axis] * factor * evaluateRamp(forcing.componentsInTime[axis], time, this.drives));
  }

  private steer(base: Vector, { inTime, byHeight, meander }: Steering, z: number, time: number): Vector {
    if (!inTime && !byHeight && !meander) return base;
    const mean =
      inTime || byHeight
        ? (inTime ? evaluateRamp(inTime, time, this.drives) : 0) + (byHeight ? interpolate(byHeight, z) : 0)
        : (Math.atan2(-base[0], -base[1]) * 180) / Math.PI;
    const stray = meander ? meander.deviation * this.meander.at((time - this.model.timing.begin) / meander.timeScale) : 0;
    const [east, north] = downwind(mean + stray);
    const size = Math.hypot(base[0], base[1]);
    return [size * east, size * north, base[2]];
  }
}
