// Geometries for the tests. `fire` is the centre and radius of the source's flame.
export const range = (count) => [...Array(count).keys()];

/** The whole of one side of a box: 0 to 5 for -x, +x, -y, +y, -z, +z. */
export const side = (box, which) => box.with(which ^ 1, box[which]);

const unit = ([x, y, z]) => [
  [x, y, z],
  [0, 0.1 * x, 0, 0.1 * y, 0, 0.1 * z],
];
const openTop = (cells) => ({ meshes: [unit(cells)], open: [side(unit(cells)[1], 5)], fire: [[0.1, 0.1, 0.1], 0.4] });

/** Six rooms off a corridor, on four meshes. */
export const office = (thickness) => ({
  meshes: [
    [0, 0],
    [6, 0],
    [0, 6],
    [6, 6],
  ].map(([x, y]) => [
    [30, 30, 15],
    [x, x + 6, y, y + 6, 0, 3],
  ]),
  solids: [
    ...[4.6, 7].map((y) => [0, 12, y, y + thickness, 0, 3]),
    ...[3.8, 7.8].flatMap((x) => [
      [x, x + thickness, 0, 4.6, 0, 3],
      [x, x + thickness, 7, 12, 0, 3],
    ]),
    ...range(6).map((desk) => [0.2 + 2 * desk, 1.6 + 2 * desk, 1, 1.8, 0.6, 0.8]),
  ],
  holes: range(3).map((bay) => [1.4 + 4 * bay, 2.4 + 4 * bay, 4.4, 7.4, -0.1, 2]),
  open: [[0, 0, 5.2, 6.8, 0, 2]],
  fire: [[6, 3.4, 1], 0.6],
});

export const tunnel = {
  meshes: range(8).map((part) => [
    [32, 12, 12],
    [16 * part, 16 * part + 16, -3, 3, 0, 6],
  ]),
  solids: [[38, 42, -1, 1, 0, 0.5]],
  open: [[128, 128, -3, 3, 0, 6]],
  fire: [[40, 0, 2], 2],
};

/** A duct that winds to and fro between thin walls. */
export const serpentine = {
  meshes: range(2).map((part) => [
    [33, 20, 5],
    [0, 3.3, 2 * part, 2 * part + 2, 0, 0.5],
  ]),
  solids: range(7).map((turn) => [turn % 2 ? 0.5 : 0, turn % 2 ? 3.3 : 2.8, 0.5 * (turn + 1), 0.5 * (turn + 1), 0, 0.5]),
  open: [[0, 0, 0, 0.5, 0, 0.5]],
  fire: [[1, 3.7, 0.2], 0.3],
};

export const AWKWARD = {
  'prime counts': { ...openTop([17, 23, 19]), solids: [[0.5, 0.9, 0.3, 2, 0, 1.1]] },
  'one cell': openTop([1, 1, 1]),
  'a line of cells': openTop([37, 1, 1]),
  'a slab one cell wide': { ...openTop([1, 19, 6]), solids: [[0, 0.1, 0.5, 0.8, 0, 0.3]] },
  'two dimensions': {
    twoDimensional: true,
    meshes: range(2).map((part) => [
      [31, 1, 26],
      [3.1 * part, 3.1 * part + 3.1, 0, 0.01, 0, 2.6],
    ]),
    solids: [
      [2, 2, 0, 0.01, 0, 2],
      [4, 4.5, 0, 0.01, 1, 2.6],
    ],
    open: [[6.2, 6.2, 0, 0.01, 0, 1]],
    fire: [[1, 0, 1], 0.5],
  },
  'periodic and sealed': {
    periodic: [true, true, false],
    meshes: range(2).map((part) => [
      [9, 11, 8],
      [0.9 * part, 0.9 * part + 0.9, 0, 1.1, 0, 0.8],
    ]),
    solids: [[0, 0.4, 0, 0.5, 0, 0.5]],
    fire: [[1, 0.5, 0.4], 0.3],
  },
  'periodic on one and two cells': { ...openTop([1, 2, 21]), periodic: [true, true, false], solids: [[0, 0.1, 0, 0.1, 0.5, 0.6]] },
  'an L with a thin wall on its seam': {
    meshes: [
      [
        [20, 20, 12],
        [0, 4, 0, 4, 0, 2.4],
      ],
      [
        [10, 49, 12],
        [4, 6, 0.2, 10, 0, 2.4],
      ],
    ],
    solids: [[4, 4, 0, 4, 0, 2.4]],
    holes: [[3.9, 4.1, 0.6, 1.4, -0.1, 2]],
    open: [[4.6, 5.4, 10, 10, 0, 2]],
    fire: [[1, 3, 1], 0.6],
  },
  'meshes that do not touch': {
    meshes: [
      unit([12, 9, 7]),
      [
        [6, 7, 8],
        [2, 2.3, 0, 0.35, 0, 0.4],
      ],
    ],
    open: [[0, 0, 0, 0.4, 0, 0.4]],
    fire: [[1.6, 0.2, 0.2], 0.6],
  },
  'refined seams': {
    meshes: [
      [
        [24, 24, 12],
        [0, 6, 0, 6, 0, 3],
      ],
      [
        [12, 12, 9],
        [0, 6, 0, 6, 3, 7.5],
      ],
      [
        [5, 8, 4],
        [6, 9.75, 0, 6, 0, 3],
      ],
    ],
    solids: [[1.25, 2.5, 1, 3.25, 2, 3]],
    open: [[9.75, 9.75, 0, 3, 0, 3]],
    fire: [[4, 4, 2.5], 1],
  },
  'sealed volumes, some of one cell': {
    ...openTop([21, 14, 13]),
    solids: [
      [0.7, 0.7, 0, 1.4, 0, 1.3],
      [0, 0.7, 0, 1.4, 0.9, 0.9],
      [1.1, 1.8, 0.2, 0.9, 0, 0.6],
    ],
    holes: [
      [1.2, 1.3, 0.3, 0.4, 0.1, 0.2],
      [1.4, 1.7, 0.5, 0.8, 0.2, 0.5],
    ],
    fire: [[1, 0.5, 0.3], 0.7],
  },
  'an all-solid mesh': {
    meshes: range(3).map((part) => [
      [8, 9, 10],
      [0.8 * part, 0.8 * part + 0.8, 0, 0.9, 0, 1],
    ]),
    solids: [[0.8, 1.6, 0, 0.9, 0, 1]],
    open: [[0, 0, 0, 0.9, 0, 1]],
    fire: [[1.2, 0.5, 0.5], 0.9],
  },
  'cells of 8 by 2 by 1': {
    meshes: range(2).map((part) => [
      [12, 16, 16],
      [9.6 * part, 9.6 * part + 9.6, 0, 3.2, 0, 1.6],
    ]),
    solids: [[4, 4, 0, 2, 0, 2]],
    open: [[0, 0, 0, 1.6, 0, 1]],
    fire: [[9, 2, 1], 1],
  },
  'flat cells of 8 by 8 by 1': {
    meshes: [
      [
        [14, 15, 33],
        [0, 11.2, 0, 12, 0, 3.3],
      ],
    ],
    solids: [[4, 4.8, 0, 8, 0, 4]],
    open: [[0, 0, 0, 4, 0, 1]],
    fire: [[8, 4, 1], 1.5],
  },
  'a stack of thin meshes with flat cells': {
    meshes: range(6).map((part) => [
      [18, 18, 5],
      [0, 14.4, 0, 14.4, 0.5 * part, 0.5 * part + 0.5],
    ]),
    solids: [[4, 4, 0, 8, 0, 3]],
    open: [[0, 0, 0, 4, 0, 2]],
    fire: [[8, 8, 2], 2],
  },
  'a winding duct': serpentine,
  'a wide, low floor with a finer part': {
    meshes: [
      [
        [14, 27, 4],
        [0, 1.4, 0, 2.7, 0, 0.6],
      ],
      [
        [9, 27, 4],
        [1.4, 2.3, 0, 2.7, 0, 0.6],
      ],
      [
        [10, 22, 8],
        [2.3, 2.8, 1, 2.1, 0, 0.6],
      ],
    ],
    solids: [
      [0, 1.9, 0.7, 0.7, 0, 0.45],
      [0.5, 1.6, 1.5, 2.2, 0.3, 0.6],
      [0.2, 1, 0, 0.6, 0.15, 0.15],
    ],
    open: [
      [0, 0.6, 2.7, 2.7, 0, 0.3],
      [2, 2.3, 0, 0.4, 0.6, 0.6],
    ],
    fire: [[1.4, 1.2, 0.2], 0.5],
  },
};

/** Meshes end to end along `axis`, with `lengths` cells each. `ends` gives each axis its open sides as two bits, or 4 if it is periodic. */
export function emptyRow(cells, axis, lengths, ends, spacing = [0.1, 0.15, 0.2]) {
  const extent = (counts) => counts.flatMap((count, along) => [0, count * spacing[along]]);
  const offsets = range(lengths.length + 1).map((count) => lengths.slice(0, count).reduce((total, length) => total + length, 0));
  const whole = extent(cells.with(axis, offsets.at(-1)));
  return {
    meshes: lengths.map((length, part) => [
      cells.with(axis, length),
      whole.toSpliced(2 * axis, 2, offsets[part] * spacing[axis], offsets[part + 1] * spacing[axis]),
    ]),
    periodic: ends.map((kind) => kind === 4),
    open: range(6)
      .filter((which) => ends[which >> 1] & (1 << (which & 1)))
      .map((which) => side(whole, which)),
    fire: [[0.3, 0.3, 0.3], 0.5],
  };
}
