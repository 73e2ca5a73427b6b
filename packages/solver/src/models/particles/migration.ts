import type { Workspace } from '@firemesh/grid';

/** A particle on its way, with the values of all its columns. */
export interface Migrant {
  readonly from: number;
  readonly to: number;
  readonly kind: number;
  readonly values: ArrayLike<number>;
}

const HEADING = 4;

/** The other ranks that particles can go to or come from. */
export function partnersOf({ domain, team }: Workspace, anywhere: boolean): number[] {
  const pairs = domain.meshes.flatMap(({ rank, contacts }) => contacts.map(({ mesh }) => [rank, domain.meshes[mesh].rank]));
  const touching = new Set(pairs.filter((pair) => pair.includes(team.rank)).flat());
  return [...Array(team.ranks).keys()].filter((rank) => rank !== team.rank && (anywhere || touching.has(rank)));
}

function pack(migrants: readonly Migrant[]): Uint8Array {
  const numbers = new Float64Array(migrants.reduce((total, { values }) => total + HEADING + values.length, 1));
  let next = 1;
  for (const { from, to, kind, values } of migrants) {
    numbers.set([from, to, kind, values.length], next);
    numbers.set(values, next + HEADING);
    next += HEADING + values.length;
  }
  return new Uint8Array(numbers.buffer);
}

function* unpack(bytes: Uint8Array): Iterable<Migrant> {
  const numbers = new Float64Array(new Uint8Array(bytes).buffer);
  for (let next = 1; next < numbers.length; next += HEADING + numbers[next + 3]) {
    const [from, to, kind, length] = numbers.subarray(next, next + HEADING);
    yield { from, to, kind, values: numbers.subarray(next + HEADING, next + HEADING + length) };
  }
}

/** For the leaders together. Returns those that come to this rank, in the order of the meshes that they have left. */
export function migrate({ domain, team }: Workspace, partners: readonly number[], leaving: readonly Migrant[]): Migrant[] {
  const boundFor = (rank: number): Migrant[] => leaving.filter(({ to }) => domain.meshes[to].rank === rank);
  const parcels = partners.map((rank) => ({ rank, bytes: pack(boundFor(rank)) }));
  const received = partners.length ? team.swap(parcels, partners).flatMap((bytes) => [...unpack(bytes)]) : [];
  return [...boundFor(team.rank), ...received].sort((a, b) => a.from - b.from);
}
