import { loadCase } from '@firemesh/case';
import { createMemory } from '@firemesh/kernel';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  assign,
  AXES,
  buildGeometry,
  coordinatesOf,
  createDomain,
  cutCase,
  gatherBytes,
  gatheringRounds,
  Inventory,
  linksOf,
  snapGeometry,
  SOLITARY,
  Splitter,
  THINNEST_PART,
  uncutLayout,
  wholeOf,
  Workspace,
} from '../src/index.ts';

function load(...records) {
  const { model, diagnostics } = loadCase(Buffer.from(["&HEAD CHID='cut' /", '&TIME T_END=1 /', ...records].join('\n')), 'cut.fds');
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return model;
}

const sizeOf = ({ lower, upper }) => AXES.reduce((count, axis) => count * (upper[axis] - lower[axis]), 1);
const split = (model, count, axes = AXES) => new Splitter(model).split(count, axes, sizeOf);

/** The walls and the seams between the user's meshes, in the cells of those. */
function facesOf(model) {
  const domain = createDomain(model);
  const snapped = snapGeometry(model, domain);
  const { faces } = buildGeometry(model, snapped, new Workspace(domain, SOLITARY, createMemory()), { device: [], control: [] });
  const place = (index, cell) => {
    const { whole, offset } = wholeOf(domain.meshes[index]);
    return `${whole.index} ${coordinatesOf(domain.meshes[index].shape, cell).map((line, axis) => line + offset[axis])}`;
  };
  return {
    areas: [snapped.ventAreas, snapped.obstructionAreas],
    walls: faces
      .flatMap(({ walls }, mesh) => walls.map(({ cell, ...wall }) => `${place(mesh, cell)} ${Object.values({ ...wall, facets: 0 })}`))
      .sort(),
    seams: faces
      .flatMap(({ seams }, mesh) =>
        seams
          .filter(({ slot }) => slot >= 0)
          .map(
            ({ cell, otherMesh, otherCell, fraction, owned }) => `${place(mesh, cell)} ${place(otherMesh, otherCell)} ${fraction} ${owned}`,
          ),
      )
      .sort(),
  };
}

const LAYOUTS = {
  'one mesh with MB vents': ['&MESH IJK=13,9,12, XB=0.1,1.4,0.1,1.0,0.1,1.3 /', "&VENT MB='ZMAX', SURF_ID='OPEN' /", "&VENT MB='XMIN' /"],
  'a refined seam': ['&MESH IJK=9,18,21, XB=0.1,0.7,0.1,1.3,0.1,1.5 /', '&MESH IJK=4,6,9, XB=0.7,1.5,0.1,1.3,0.1,1.9 /'],
  'periodic sides': [
    '&MESH IJK=12,8,12, XB=0.1,1.3,0.1,0.9,0.1,1.3 /',
    ...['XMIN', 'XMAX'].map((side) => `&VENT MB='${side}', SURF_ID='PERIODIC' /`),
  ],
  'a 2-D mesh': ['&MESH IJK=13,1,17, XB=0.1,1.4,0.1,1.0,0.1,1.8 /'],
};

/** Every second edge lies half a cell from a grid line. */
const boxes = fc.array(fc.integer({ min: 1, max: 29 }), { minLength: 6, maxLength: 6 }).map((ends) => ends.map((end) => end / 20));
const solids = fc
  .array(fc.tuple(boxes, fc.constantFrom('OBST', 'OBST', 'THICK', 'HOLE', 'SHEET', 'VENT'), fc.nat(2)), { maxLength: 8 })
  .map((things) =>
    things.flatMap(([ends, kind, axis]) => {
      const flat = ends.with(2 * axis + 1, ends[2 * axis]);
      const sheet = `&OBST XB=${flat} /`;
      return (
        { SHEET: sheet, VENT: [sheet, `&VENT XB=${flat} /`], THICK: `&OBST XB=${flat}, THICKEN=.TRUE. /` }[kind] ?? `&${kind} XB=${ends} /`
      );
    }),
  );

test.each(Object.keys(LAYOUTS))(
  'cuts change no wall, seam or area of %s',
  (name) => {
    fc.assert(
      fc.property(solids, fc.integer({ min: 3, max: 12 }), fc.subarray([0, 1, 2], { minLength: 1 }), (records, count, axes) => {
        const model = load(...LAYOUTS[name], ...records);
        const layout = split(model, count, axes);
        expect(layout).toHaveLength(count);
        expect(facesOf(cutCase(model, layout))).toEqual(facesOf(model));
      }),
      { seed: 7, numRuns: 12 },
    );
  },
  60_000,
);

test('parts tile their mesh, as many as were asked for, and none is too thin', () => {
  const cells = fc.array(fc.integer({ min: 2, max: 30 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(cells, fc.integer({ min: 1, max: 60 }), fc.subarray([0, 1, 2], { minLength: 1 }), (size, count, axes) => {
      const layout = split(load(`&MESH IJK=${size}, XB=0,1,0,1,0,1 /`), count, axes);
      expect(layout).toHaveLength(
        Math.min(
          count,
          size.reduce((room, edge) => room * Math.max(1, Math.floor(edge / THINNEST_PART)), 1),
        ),
      );
      expect(layout.reduce((total, part) => total + sizeOf(part), 0)).toBe(size[0] * size[1] * size[2]);
      const overlap = (a, b) => a !== b && AXES.every((axis) => a.lower[axis] < b.upper[axis] && b.lower[axis] < a.upper[axis]);
      expect(layout.some((a) => layout.some((b) => overlap(a, b)))).toBe(false);
      expect(
        layout.every(({ lower, upper }) => AXES.every((axis) => upper[axis] - lower[axis] >= Math.min(THINNEST_PART, size[axis]))),
      ).toBe(true);
    }),
    { seed: 11, numRuns: 60 },
  );
});

test("no cut ends inside a coarser neighbour's cell, across a periodic side either", () => {
  const fine = '&MESH IJK=8,4,21, XB=0,0.8,0,0.4,0,2.1 /';
  const coarse = '&MESH IJK=2,2,7, XB=1.6,2.4,0,0.4,0,2.1 /';
  const periodic = ['XMIN', 'XMAX'].map((side) => `&VENT DB='${side}', SURF_ID='PERIODIC' /`);
  const cutsOf = (model) =>
    split(model, 3, [2])
      .filter(({ mesh }) => mesh === 0)
      .map(({ upper }) => upper[2]);
  expect(cutsOf(load(fine, coarse))).toEqual([10, 21]);
  expect(cutsOf(load(fine, coarse, ...periodic))).toEqual([9, 21]);
});

test('the inventory counts the gas and the walls that the solver finds', () => {
  fc.assert(
    fc.property(solids, (records) => {
      const model = load(LAYOUTS['one mesh with MB vents'][0], ...records);
      const inventory = new Inventory(model, createDomain(model));
      const walls = facesOf(model).walls.map((wall) => wall.split(' ')[1].split(',').map(Number));
      for (const part of split(model, 4)) {
        const inside = walls.filter((cell) => AXES.every((axis) => cell[axis] >= part.lower[axis] && cell[axis] < part.upper[axis]));
        expect(inventory.of(part).walls).toBeCloseTo(inside.length, 6);
      }
    }),
    { seed: 5, numRuns: 10 },
  );
  const long = load('&MESH IJK=130,4,4, XB=0,130,0,4,0,4 /', '&OBST XB=0,130,0,4,0,1 /');
  const inventory = new Inventory(long, createDomain(long));
  expect(inventory.of(uncutLayout(long)[0])).toEqual({ cells: 2080, gasCells: 1560, walls: 2 * (130 * 4 + 130 * 3 + 12) });
  expect(inventory.of({ mesh: 0, lower: [7, 0, 0], upper: [20, 4, 4] }).gasCells).toBeCloseTo(13 * 12, 9);
});

test('every rank gets a mesh, and none much more than its share', () => {
  const loads = fc.array(fc.integer({ min: 1, max: 999 }), { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(loads, fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 12 }), (sizes, offered) => {
      const speeds = offered.slice(0, sizes.length);
      const assignment = assign(
        sizes.map((size, mesh) => ({ load: size, centre: [mesh, 0, 0], links: [] })),
        { speeds, linkCost: 0 },
      );
      expect(new Set(assignment)).toEqual(new Set(speeds.keys()));
      const times = speeds.map((speed, rank) => sizes.reduce((sum, size, mesh) => sum + (assignment[mesh] === rank ? size : 0), 0) / speed);
      expect(Math.max(...times)).toBeLessThanOrEqual(
        1.01 * (sizes.reduce((a, b) => a + b) / speeds.reduce((a, b) => a + b) + Math.max(...sizes)),
      );
    }),
    { seed: 3 },
  );
});

test('meshes that touch go to one rank, in whatever order the file has them', () => {
  const places = [0, 5, 2, 7, 4, 1, 6, 3];
  const domain = createDomain(load(...places.map((x) => `&MESH IJK=4,4,4, XB=${x},${x + 1},0,1,0,1 /`)));
  const jobs = linksOf(domain).map((links, mesh) => ({ load: 1, centre: domain.meshes[mesh].lower, links }));
  expect(jobs[0].links).toEqual([{ mesh: 5, cells: 16, abuts: true }]);
  expect(assign(jobs, { speeds: [1, 1, 1, 1], linkCost: 0.01 })).toEqual(places.map((x) => x >> 1));
});

test('contacts and snapping look at boxes a number of times that is linear in the meshes', () => {
  const looksAt = (length) => {
    const model = load(
      `&MULT ID='block', DX=1, DY=1, DZ=1, I_UPPER=${length - 1}, J_UPPER=3, K_UPPER=2 /`,
      "&MESH IJK=4,4,4, XB=0,1,0,1,0,1, MULT_ID='block' /",
      "&OBST XB=0.2,0.8,0.2,0.8,0,0.5, MULT_ID='block' /",
    );
    let looks = 0;
    const watched = (things) =>
      things.map(({ box: { lower, upper }, ...thing }) => ({
        ...thing,
        box: {
          upper,
          get lower() {
            return ++looks && lower;
          },
        },
      }));
    const spied = { ...model, meshes: watched(model.meshes), obstructions: watched(model.obstructions) };
    snapGeometry(spied, createDomain(spied));
    return looks;
  };
  // Ten times the meshes, of which fewer lie at an end and lack neighbours. Looking at every pair would make it a hundred times.
  expect(looksAt(40) / looksAt(4)).toBeLessThan(16);
});

test.each([1, 2, 9, 32, 33, 65, 70])('%i ranks gather the bytes of all, in few messages', (ranks) => {
  const blocks = Array.from({ length: ranks }, (_, rank) => Uint8Array.from({ length: rank % 5 }, () => rank));
  const sent = new Map();
  const attempt = (rank) => {
    let round = 0;
    const exchange = (outgoing, sources) => {
      round++;
      for (const message of outgoing) sent.set(`${round} ${rank} ${message.rank}`, message.bytes.slice());
      const received = sources.map((source) => sent.get(`${round} ${source} ${rank}`));
      if (received.includes(undefined)) throw new RangeError('not yet sent');
      return received;
    };
    try {
      return gatherBytes({ rank, ranks, exchange }, blocks[rank]);
    } catch (error) {
      return error;
    }
  };
  // Each pass over the ranks gets all of them one round further.
  gatheringRounds(ranks).forEach(() => blocks.forEach((_, rank) => attempt(rank)));
  blocks.forEach((_, rank) => expect(attempt(rank).join(';')).toBe(blocks.join(';')));
  if (ranks <= 32) expect(gatheringRounds(ranks).length).toBeLessThanOrEqual(1);
  else expect(sent.size / ranks).toBeLessThanOrEqual(7 * Math.ceil(Math.log2(ranks) / 3));
});
