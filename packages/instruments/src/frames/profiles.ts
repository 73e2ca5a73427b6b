import { wallCandidates, type WallPlace } from '../placing/locate.ts';
import type { ProfileRow } from '../samples.ts';
import { depthProfile } from '../sampling/depth.ts';
import type { Survey } from '../sampling/survey.ts';

/** The profiles of a case. Their length depends on the surface of the moment, so they travel beside the board's slots. */
export class Profiler {
  private readonly survey: Survey;
  private readonly places: readonly (readonly WallPlace[])[];

  constructor(survey: Survey) {
    const {
      model,
      workspace: { domain },
    } = survey.simulation;
    this.survey = survey;
    this.places = model.instruments.profiles.map(({ position, orientation }) => wallCandidates(domain, position, orientation));
  }

  /** For each conducting wall that this rank finds: the profile, the rank of the place among its candidates, n, n depths and n values. */
  pack(): number[] {
    const { simulation, maps } = this.survey;
    const {
      model,
      workspace: { team },
    } = simulation;
    return this.places.flatMap((places, profile) =>
      places.flatMap(({ mesh, cell, axis, sign }, choice) => {
        const wall = mesh.rank === team.rank ? maps.of(mesh).find(cell, axis, sign) : undefined;
        const { quantity, cellCentred } = model.instruments.profiles[profile];
        const inside = wall === undefined ? undefined : depthProfile(simulation, maps.of(mesh), wall, quantity);
        if (!inside) return [];
        const depths = cellCentred ? inside.centres : inside.faces;
        return [profile, choice, depths.length, ...depths, ...(cellCentred ? depths.map(inside.at) : inside.onFaces())];
      }),
    );
  }

  /** From what all ranks have packed. A profile whose wall is gone has no row. */
  unpack(packs: readonly ArrayLike<number>[]): ProfileRow[] {
    const found: { choice: number; row: ProfileRow }[] = [];
    const numbers = packs.flatMap((pack) => Array.from(pack));
    while (numbers.length) {
      const [profile, choice, count] = numbers.splice(0, 3);
      const depths = numbers.splice(0, count);
      const values = numbers.splice(0, count);
      const row: ProfileRow = { kind: 'profile', time: this.survey.simulation.time, profile, depths, values };
      if (choice < (found[profile]?.choice ?? Infinity)) found[profile] = { choice, row };
    }
    return found.flatMap(({ row }) => row);
  }
}
