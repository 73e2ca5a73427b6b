// Drag laws (FDS Technical Reference Guide, "Particle Transport in the Gas Phase").
import type { Droplet, ParticleKind } from '@firemesh/case';
import { AXES } from '@firemesh/grid';
import { variable, when } from '@firemesh/kernel';

/** A particle in its gas: kg/m3, kg/(m s), m/s, m, m2, m, and the share of the volume that droplets fill. */
export type Encounter = Readonly<Record<'density' | 'viscosity' | 'slip' | 'radius' | 'area' | 'flown' | 'liquid', number>>;

function coefficientOf(law: 'sphere' | 'cylinder' | 'disk', reynolds: number): number {
  if (law === 'disk') return 20.37 / reynolds + 1.17 / (1 + 1 / reynolds);
  const power = reynolds ** (law === 'sphere' ? 0.687 : 0.8);
  if (law === 'sphere') return reynolds < 1000 ? (24 * (reynolds < 1 ? 1 : 0.85 + 0.15 * power)) / reynolds : 0.44;
  return reynolds < 1 ? 10 / power : reynolds < 1000 ? (10 * (0.6 + 0.4 * power)) / reynolds : 1;
}

/** In a dense spray each droplet rides in the wake of the one before (Ramirez-Munoz and others, 2007). */
function inWake(coefficient: number, reynolds: number, liquid: number): number {
  const gap = Math.max(Math.cbrt(Math.PI / 6 / Math.max(liquid, 1e-20)), 1) - 0.5;
  const decay = Math.exp(-Math.min(reynolds / (16 * gap), 50));
  const wake = Math.max(1 - 0.5 * coefficient * (1 - decay), 0.15);
  return coefficient * wake * (1 + (reynolds / (16 * gap ** 2)) * decay);
}

/** A droplet that the wind flattens (Loth, 2008). */
function flattened(coefficient: number, reynolds: number, weber: number): number {
  const stress = weber * reynolds ** 0.2;
  const share = stress * (3.8e-3 + stress * (3e-5 + stress * 9e-7));
  const aspect = 1 - 0.75 * (1 - 2 / (Math.exp(Math.min(0.14 * weber, 50)) + 1));
  return weber > 2 ? Math.max(coefficient + Math.min(share, 1) * (8 / 3 - coefficient), coefficient) * aspect ** (-2 / 3) : coefficient;
}

function ofDroplet({ denseFraction, breakup, jet }: Droplet, alone: number, reynolds: number, encounter: Encounter): number {
  const { density, slip, radius, flown, liquid } = encounter;
  const coefficient = variable(alone);
  if (denseFraction < 1) when(liquid > denseFraction, () => coefficient.set(inWake(alone, reynolds, liquid)));
  if (breakup) coefficient.set(flattened(coefficient.get(), reynolds, (2 * radius * density * slip ** 2) / breakup.surfaceTension));
  return coefficient.get() * (jet && flown < jet.length ? jet.dragFactor : 1);
}

/** The force on one particle over its slip (kg/s) along each axis, its drag coefficient, and the share of the drag that is viscous. */
export function dragOf(
  { drag, droplet, body }: ParticleKind,
  encounter: Encounter,
): { linearDrags: number[]; coefficient: number; viscous: number } {
  const { density, viscosity, slip, radius, area } = encounter;
  if (drag.law === 'porous')
    return {
      linearDrags: AXES.map((axis) => drag.viscous[axis] * viscosity + drag.inertial[axis] * density * slip),
      coefficient: 0,
      viscous: 0,
    };
  const diameter = body?.dimensions === 1 ? body.diameter : 2 * radius;
  const reynolds = (density * slip * diameter) / viscosity + 1e-30;
  const alone = drag.law === 'constant' ? drag.coefficient : coefficientOf(drag.law, reynolds);
  const coefficient = droplet && drag.law !== 'constant' ? ofDroplet(droplet, alone, reynolds, encounter) : alone;
  const linearDrag = 0.5 * density * coefficient * (body?.shapeFactor ?? 0.25) * area * slip;
  return { linearDrags: AXES.map(() => linearDrag), coefficient, viscous: drag.law === 'constant' ? 0 : 1 / (1 + reynolds * (1 / 30)) };
}
