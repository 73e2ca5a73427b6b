import { allGather, type GridMesh } from '@firemesh/grid';
import type { Simulation, Swarm } from '@firemesh/solver';
import type { ParticleBudget, ParticleFrame } from '../samples.ts';
import { particleValue } from './values.ts';

/** The particles of a mesh that Smokeview shows: by their numbers, so that each is in every frame or in none. */
export function particleFrame(simulation: Simulation, mesh: GridMesh): ParticleFrame {
  const kinds = simulation.model.particles!.kinds.map(({ sampling, quantities }, kind) => {
    const swarm = simulation.particles!.swarmOf(mesh.index, kind);
    const [{ tag, number, weight, position }, shown] = [swarm.data, [] as number[]];
    for (let place = 0; place < swarm.count; place++) if (number[place] % sampling === 0 && weight[place] > 0) shown.push(place);
    const readers = [
      ...position.map((column) => (place: number) => column[place]),
      ...quantities.map((each) => particleValue(simulation, swarm, each)),
    ];
    return { tags: Int32Array.from(shown, (place) => tag[place]), columns: readers.map((read) => Float32Array.from(shown, read)) };
  });
  return { kind: 'particles', time: simulation.time, mesh: mesh.index, kinds };
}

function accountOf(swarm: Swarm): number[] {
  const { weight, mass, lost, side } = swarm.data;
  let [given, airborne, clinging] = [swarm.fate('given'), 0, 0];
  for (let place = 0; place < swarm.count; place++) {
    given += lost[place];
    if (side[place] === 0) airborne += weight[place] * mass[place];
    else clinging += weight[place] * mass[place];
  }
  return [swarm.fate('released'), given, airborne, clinging, swarm.fate('landed'), swarm.fate('gone'), swarm.count];
}

/** For the leaders together. */
export function particleBudget({ particles, workspace, time, model }: Simulation): ParticleBudget {
  const own = particles!.swarms.map((swarm) => ({ mesh: swarm.mesh.index, kind: swarm.kindIndex, account: accountOf(swarm) }));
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
