// A mesh as the kernels of particles see it. Its sizes are run-time values, so that one kernel serves every mesh.
import type { Axis, ParticleKind } from '@firemesh/case';
import { type Block, type Field, type LaneScratch, lanesWithScratch, type Place, type Site } from '@firemesh/engine';
import { AXES, coordinateOf, GHOSTS, type GridMesh, radialFactor, type Shape, widthOf } from '@firemesh/grid';
import { integers, type Kernel, lanes, loop, type ParameterType, reals, toInteger, when } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import type { ByColumn, SwarmLayout } from './columns.ts';

/** For each cell along an axis: its lower line, 1 over its width, and its factor in 1 over a volume. */
const ROW = 3;

/** The address by which kernels know a mesh and its walls. For the leader. */
export function describeHome(gas: Gas, mesh: GridMesh, walls: Block): number {
  const [{ arena }, { shape }, { base, pitch }] = [gas.workspace, mesh, gas.block(mesh.index)];
  const tables = AXES.map((axis) => {
    const rows = Array.from({ length: shape.cells[axis] + 1 }, (_, cell) => {
      const inverse = 1 / widthOf(shape, axis, cell);
      return [coordinateOf(mesh, axis, cell), inverse, axis === 0 ? inverse / radialFactor(shape, cell + 0.5) : inverse];
    });
    return arena.store('f64', rows.flat());
  });
  return arena.store('i32', [base, pitch, shape.strides[1], shape.strides[2], walls.base, walls.pitch, ...tables, ...shape.cells]);
}

export class Home {
  readonly cells: readonly number[];
  readonly axes: readonly Axis[];
  private readonly block: Block;
  private readonly walls: Block;
  private readonly shape: Shape;
  private readonly tables: readonly number[];

  constructor(gas: Gas, address: number) {
    const [base, pitch, row, plane, wallBase, wallPitch, ...rest] = Array.from({ length: 12 }, (_, entry) => integers(address).get(entry));
    this.axes = gas.workspace.meshes[0].shape.axes;
    this.block = { base, pitch };
    this.walls = { base: wallBase, pitch: wallPitch };
    this.shape = { axes: this.axes, strides: [1, row, plane] } as unknown as Shape;
    [this.tables, this.cells] = [rest.slice(0, 3), rest.slice(3)];
  }

  /** Only the axes and strides of its shape are true. The places along the axes are reals, and may be those of ghosts. */
  site(cell: readonly number[]): Site {
    const [i, j, k] = cell.map((place) => toInteger(place + GHOSTS));
    const { strides } = this.shape;
    return { ...this.block, shape: this.shape, index: i + j * strides[1] + k * strides[2], plane: k - GHOSTS };
  }

  wall(place: number): Place {
    return { ...this.walls, index: toInteger(place) };
  }

  line(axis: Axis, place: number): number {
    return this.entry(axis, place, 0);
  }

  inverseWidth(axis: Axis, place: number): number {
    return this.entry(axis, place, 1);
  }

  inverseVolume(cell: readonly number[]): number {
    return this.entry(0, cell[0], 2) * this.entry(1, cell[1], 2) * this.entry(2, cell[2], 2);
  }

  private entry(axis: Axis, place: number, column: number): number {
    return reals('f64', this.tables[axis]).get(ROW * toInteger(place) + column);
  }
}

/** What the kernels of one kind are built from. */
export interface Breed {
  readonly gas: Gas;
  readonly walls: WallColumns;
  readonly kind: ParticleKind;
  readonly kindIndex: number;
  readonly layout: SwarmLayout;
}

/** One particle, as a lane sees it. */
export class Particle {
  readonly home: Home;
  readonly place: Place;
  readonly columns: ByColumn<Field>;

  constructor(home: Home, place: Place, { fields }: SwarmLayout) {
    this.home = home;
    this.place = place;
    this.columns = fields;
  }

  get(name: ScalarName): number {
    return this.columns[name].get(this.place);
  }

  set(values: Partial<Record<ScalarName, number>>): void {
    for (const [name, value] of Object.entries(values)) this.columns[name as ScalarName].set(this.place, value);
  }

  list(name: ListName): number[] {
    return this.columns[name].map((field) => field.get(this.place));
  }

  setList(name: ListName, values: readonly number[]): void {
    this.columns[name].forEach((field, entry) => field.set(this.place, values[entry]));
  }
}

type ScalarName = { [Name in keyof ByColumn<0>]: ByColumn<0>[Name] extends 0 ? Name : never }[keyof ByColumn<0>];
type ListName = Exclude<keyof ByColumn<0>, ScalarName>;

function build({ gas, kindIndex }: Breed, name: string, parameters: readonly ParameterType[], body: (...values: number[]) => void): Kernel {
  const built: Kernel[] = [];
  return (...values) => {
    const definition = { name: `particles ${name} ${kindIndex} ${gas.pressurised}`, precision: 'double', parameters } as const;
    return (built[Number(gas.pressurised)] ??= gas.workspace.compiler.kernel(definition, body))(...values);
  };
}

/** A kernel that writes to its particles alone. It takes (home, base and pitch of the swarm, first, end), and then its own parameters. */
export const eachParticle = (
  breed: Breed,
  name: string,
  own: { readonly parameters: readonly ParameterType[]; readonly workbench?: number },
  body: (particle: Particle, values: number[], shelf: LaneScratch) => void,
): Kernel =>
  build(breed, name, [...Array(5).fill('integer'), ...own.parameters], (address, base, pitch, first, end, ...values) => {
    const home = new Home(breed.gas, address);
    const run = (index: number, shelf?: LaneScratch): void =>
      body(new Particle(home, { base, pitch, index }, breed.layout), values, shelf!);
    if (own.workbench) lanesWithScratch(own.workbench, first, end, run);
    else lanes(first, end, run);
  });

/**
 * A kernel that adds to the cells of some planes, one particle after another, so that no sum depends on the threads.
 * It takes (home, base and pitch of the swarm, its count, first and end plane, a factor).
 */
export const intoCells = (
  breed: Breed,
  name: string,
  which: 'cell' | 'pushed',
  body: (particle: Particle, site: Site, inverseVolume: number, factor: number) => void,
): Kernel =>
  build(breed, name, [...Array(4).fill('integer'), 'real', 'real', 'real'], (address, base, pitch, count, first, end, factor) => {
    const home = new Home(breed.gas, address);
    loop(0, count, (index) => {
      const particle = new Particle(home, { base, pitch, index }, breed.layout);
      const cell = particle.list(which);
      when(cell[2] >= first && cell[2] < end, () => body(particle, home.site(cell), home.inverseVolume(cell), factor));
    });
  });
