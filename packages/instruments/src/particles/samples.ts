import { allGather, type GridMesh, PIECE, type Series } from '@firemesh/grid';
import type { Simulation, ParticleArray } from '@firemesh/solver';
import type { ParticleBudget, ParticleFrame } from '../samples.ts';
import { particleValue } from './values.ts';

/** The particles of a mesh that Smokeview shows: by their numbers, so that each is in every frame or in none. */
export function particleFrame(simulation: Simulation, mesh: GridMesh): ParticleFrame {
  const kinds = simulation.model.particles!.kinds.map(({ sampling, quantities }, kind) => {
    const array = simulation.particles!.arrayOf(mesh.index, kind);
    const { tag, number, weight, position } = array.data;
    const isShown = (place: number): boolean => number[place] % sampling === 0 && weight[place] > 0;
    /** The place of the first particle of each piece. */
    const marks: number[] = [];
    let length = 0;
    for (let place = 0; place < array.count; place++) if (isShown(place) && length++ % PIECE === 0) marks.push(place);
    const series = <T extends Int32Array | Float32Array>(Type: new (length: number) => T, read: (place: number) => number): Series<T> => ({
      length,
      slice(first, end) {
        const values = new Type(end - first);
        for (let place = marks[Math.floor(first / PIECE)], entry = -(first % PIECE); entry < values.length && first < end; place++) {
          if (isShown(place) && entry++ >= 0) values[entry - 1] = read(place);
        }
        return values;
      },
    });
    const readers = [
      ...position.map((column) => (place: number) => column[place]),
      ...quantities.map((each) => particleValue(simulation, array, each)),
    ];
    return { tags: series(Int32Array, (place) => tag[place]), columns: readers.map((read) => series(Float32Array, read)) };
  });
  return { kind: 'particles', time: simulation.time, mesh: mesh.index, kinds };
}

function accountOf(array: ParticleArray): number[] {
  const { weight, mass, lost, side } = array.data;
  let given = array.fate('given');
  let airborne = 0;
  let clinging = 0;
  for (let place = 0; place < array.count; place++) {
    given += lost[place];
    if (side[place] === 0) airborne += weight[place] * mass[place];
    else clinging += weight[place] * mass[place];
  }
  return [array.fate('released'), given, airborne, clinging, array.fate('landed'), array.fate('gone'), array.count];
}

/** For the leaders together. */
export function particleBudget({ particles, workspace, time, model }: Simulation): ParticleBudget {
  const own = particles!.arrays.map((array) => ({ mesh: array.mesh.index, kind: array.kindIndex, account: accountOf(array) }));
  const all = allGather(workspace.team, own)
    .flat()
    .sort((a, b) => a.mesh - b.mesh);
  const accounts = model.particles!.kinds.map((_, index) =>
    all
      .filter(({ kind }) => kind === index)
      .reduce((sums, { account }) => account.map((value, term) => value + (sums[term] ?? 0)), [] as number[]),
  );
  return { kind: 'particleBudget', time, accounts };
}
