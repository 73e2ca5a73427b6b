import { atMost } from '../../runner/index.ts';
import type { Lab, Point, Study } from '../../runner/index.ts';
import { comparison } from '../shared/convergence.ts';
import { largest } from '../shared/mathematics.ts';
import { device, frames, guide, lines, plain } from '../shared/records.ts';

/** Each duct is 0.6 m square, from y = `side` and z = 0. `margin` is the mesh round it, and `thickness` that of its obstructions (m). */
const DUCTS = [
  { name: 'sides of the mesh', side: 0, margin: 0 },
  { name: 'sheets', side: 2, margin: 0.2, thickness: 0 },
  { name: 'plates', side: 4, margin: 0.2, thickness: 0.1 },
  { name: 'a carved block', side: 6, margin: 0.2, thickness: 0.2 },
];

function recordsOf({ name, side, margin, thickness }: (typeof DUCTS)[number]): string {
  const section = (beyond: number): number[] => [side - beyond, side + 0.6 + beyond, -beyond, 0.6 + beyond];
  const across = Math.round((0.6 + 2 * margin) / 0.1);
  const [inner, outer] = [section(0), section(thickness ?? 0)];
  const walls = [0, 1, 2, 3].map((bound) => outer.with(bound ^ 1, inner[bound]));
  return `&MESH IJK=24,${across},${across}, XB=0,2.4,${section(margin)} /
    ${thickness === undefined ? '' : lines(walls, (wall) => `&OBST XB=0,2.4,${wall} /`)}
    &OBST XB=0.6,0.7,${side},${side + 0.4},0,0.2 /
    &VENT XB=0,0,${inner}, SURF_ID='FAN' /
    &VENT XB=2.4,2.4,${inner}, SURF_ID='OPEN' /
    ${device(name, [1.25, side + 0.15, 0.05], 'U-VELOCITY')}`;
}

/** The velocity behind the rib in a duct of obstructions, beside that in the first duct, and the largest gap between the two. */
interface Duct {
  readonly name: string;
  readonly found: readonly Point[];
  readonly exact: readonly Point[];
  readonly gap: number;
}

async function blow(lab: Lab, name: string, surfaces = ''): Promise<Duct[]> {
  const results = await lab.run(
    name,
    `${lines(DUCTS, recordsOf)}
    &TIME T_END=3 /
    ${plain('', 'VLES')}
    &SURF ID='FAN', VEL=-1, TAU_V=0.2 /
    ${surfaces}
    ${frames(30)}`,
  );
  const [exact, ...others] = DUCTS.map(({ name }) => results.sheet('devc').points(name));
  return others.map((found, index) => {
    const gap = largest(found.map(([, speed], row) => speed - exact[row][1]));
    return { name: DUCTS[index + 1].name, found, exact, gap };
  });
}

export const wallBuilds: Study = {
  id: 'wall-builds',
  title: 'One duct, built four ways',
  about: `Air is blown over a rib in a square duct, with the default models and without noise. The duct's walls are the sides of the mesh,
    sheets of no thickness, plates of one cell, or a carved block. The flow behind the rib must not depend on which. A second run gives
    the wall cells a constant eddy viscosity, since WALE's lets the gas slip along a side of the mesh but not along an obstruction.`,
  source: guide('Velocity boundary condition implementation'),
  async perform(lab) {
    const pairs = await blow(lab, 'ducts');
    const constant = await blow(lab, 'constant', "&SURF ID='WALL', DEFAULT=T, NEAR_WALL_EDDY_VISCOSITY=0.002 /");
    const grounds = 'The guide allows FDS 3 % of a mean speed; here that share of the inflow holds at every moment.';
    const alike = 'The four ducts then have the same equations, and differ by rounding.';
    return {
      checks: [
        ...pairs.map(({ name, gap }) => atMost(`Change of the velocity, ${name}`, gap, 0.03, grounds, 'm/s')),
        atMost('The same, with a constant viscosity at the walls', largest(constant.map(({ gap }) => gap)), 1e-6, alike, 'm/s'),
      ],
      charts: [comparison('Behind the rib', 'Time (s)', 'u (m/s)', pairs, DUCTS[0].name)],
    };
  },
};
