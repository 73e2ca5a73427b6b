// The particles that walls give off.
import type { Axis, Shedding } from '@firemesh/case';
import { columnOf } from '@firemesh/engine';
import { coordinateOf, coordinatesOf, FLAG, gasCellAt, vector, volumeOf } from '@firemesh/grid';
import type { WallGroup } from '../../../core/walls/lists.ts';
import type { Walls } from '../../../core/walls/walls.ts';
import { elementOfRow } from '../../solids/planning.ts';
import type { Neighbourhood } from '../neighbourhood.ts';
import { batchesDue, factorSince, type Release } from './release.ts';

/** A particle starts this share of its cell away from its wall. */
const CLEARANCE = 0.01;

/** kg/(m2 s) that each wall of a group gives off as particles of a material. */
function meltRate({ gas, solids }: Release, { material, share }: NonNullable<Shedding['melt']>, group: WallGroup, wall: number): number {
  const { rows } = solids!.reactive[group.surface]!;
  const row = rows.losses + rows.materials.findIndex(({ id }) => id === material);
  return share * gas.workspace.arena.views.f64[elementOfRow(solids!.addressOf(group), group, wall, row)];
}

/** When each wall of a group starts (s): as it comes into being, or else as a spreading fire reaches it or it ignites. */
function startsOf({ gas }: Release, walls: Walls, { list }: Neighbourhood, group: WallGroup): (wall: number) => number {
  const begin = walls.beginningOf(group);
  const { schedule } = walls.columns;
  const delays = group.spreads ? columnOf(gas.workspace.arena, list, schedule!.delay) : undefined;
  const ignitions = gas.model.surfaces[group.surface].ignition && columnOf(gas.workspace.arena, list, schedule!.ignitionTime);
  if (!delays && !ignitions) return () => begin;
  return (wall) => Math.min(delays ? begin + delays[wall] : Infinity, ignitions?.[wall] ?? Infinity);
}

function shedFrom(release: Release, source: Shedding, walls: Walls, around: Neighbourhood, group: WallGroup, batches: number): void {
  const { gas, progress, time, duration, random, insert } = release;
  const { mesh, list } = around;
  const { columns } = walls;
  const { model, workspace } = gas;
  const read = (column: Parameters<typeof columnOf>[2]) => columnOf(workspace.arena, list, column);
  const cells = read(columns.cell);
  const axes = read(columns.axis);
  const signs = read(columns.outward);
  const inflows = read(columns.inflowVelocity);
  const ratios = read(columns.areaRatio);
  const perVolume = read(columns.areaPerVolume);
  const fuels = columns.massFluxes.filter((_, species) => model.combustion?.fuelHeats[species]).map(read);
  const reactive = release.solids?.columns.reactive;
  const spent = reactive && read(reactive.spent);
  const startOf = startsOf(release, walls, around, group);
  const groupFactor = Math.max(walls.factorOf(group, time)(source.ramp), 0);
  // Batches that share a step go as one, unless it is the number of their particles that counts.
  const counted = source.amount === undefined && !source.melt && model.particles!.kinds[source.kind].motion !== 'carried';
  const count = source.count * (counted ? batches : 1);
  const span = source.interval === undefined ? 1 : (batches * source.interval) / model.timing.shrinkFactor;
  for (let wall = group.first; wall < group.end; wall++) {
    const normal = axes[wall] as Axis;
    const outward = signs[wall];
    const speed = source.speed ?? Math.max(inflows[wall], 0);
    const began = startOf(wall);
    const waits = source.interval !== undefined && began > time;
    if (waits || (source.heights && !fuels.some((flux) => flux[wall] > 0))) continue;
    const factor = began === walls.beginningOf(group) ? groupFactor : factorSince(gas, source.ramp, began, time);
    if (!(factor > 0) && source.ramp.kind === 'table') continue;
    const cell = coordinatesOf(mesh.shape, cells[wall]);
    const perArea = source.melt
      ? meltRate(release, source.melt, group, wall) * duration * (1 - spent![wall])
      : source.amount! * factor * span;
    const mass = (perArea * ratios[wall] * perVolume[wall] * volumeOf(mesh.shape, cell)) / count;
    for (let each = 0; each < (mass <= 0 ? 0 : count); each++) {
      const draw = (key: number): number => random(progress.count, mesh.index, cells[wall], 2 * normal + outward, each, key);
      const lift = source.heights ? source.heights[0] + draw(3) * (source.heights[1] - source.heights[0]) : 0;
      const start = vector((axis) =>
        coordinateOf(mesh, axis, cell[axis] + (axis === normal ? 0.5 + (0.5 - CLEARANCE) * outward : draw(axis))),
      );
      const position = vector((axis) => start[axis] - (axis === normal ? outward * lift : 0));
      const found = lift
        ? gasCellAt(workspace.domain, position, (other, index) => other === mesh.index && (gas.flagBytes(mesh)[index] & FLAG.gas) > 0)
        : undefined;
      insert({
        mesh,
        cell: found ? coordinatesOf(mesh.shape, found.cell) : cell,
        position: found ? position : start,
        delay: draw(4),
        velocity: vector((axis) => (axis === normal ? -outward * speed : 0)),
        number: ((progress.count * list.count + wall) * count + each) % 2 ** 31,
        ...(Number.isNaN(mass) ? { weight: 1 } : { mass }),
      });
    }
  }
}

export function releaseFromWalls(release: Release, source: Shedding, walls: Walls, surroundings: readonly Neighbourhood[]): void {
  const batches = source.melt ? 1 : batchesDue(release, source.interval);
  // What is given once is also given by walls that have come into being later.
  const isNew = (group: WallGroup): boolean =>
    source.interval === undefined &&
    Math.abs(release.time - release.duration - walls.beginningOf(group)) < 1e-6 * release.duration &&
    walls.beginningOf(group) > release.progress.since;
  if (batches === 0 && source.interval !== undefined) return;
  for (const around of surroundings) {
    for (const group of around.list.groups)
      if (group.surface === source.surface && (batches > 0 || isNew(group))) shedFrom(release, source, walls, around, group, batches || 1);
  }
  release.progress.count++;
}
