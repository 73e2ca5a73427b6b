// How the CPU time of set-up and the peak memory grow from 24 to 240 meshes.
// node packages/runtime/bench/many-meshes.js [RANKS=16] [MESHES=24,48,120,240]
import { fileURLToPath } from 'node:url';
import { FIRE, ranksOf, run } from './command.js';

/** A building of rooms, four wide and three high, each a mesh of `cells` cubed with two walls, a ceiling, doors and a device. */
export function building(meshes, cells = 16) {
  const length = meshes / 12;
  return [
    ...FIRE,
    `&MULT ID='rooms', DX=3.2, DY=3.2, DZ=3.2, I_UPPER=${length - 1}, J_UPPER=3, K_UPPER=2 /`,
    ...[
      `&MESH IJK=${cells},${cells},${cells}, XB=0,3.2,0,3.2,0,3.2`,
      '&OBST XB=2.4,2.8,0,3.2,0,3.2',
      '&OBST XB=0,3.2,2.4,2.8,0,3.2',
      '&OBST XB=0,3.2,0,3.2,2.8,3.2',
      '&HOLE XB=2.3,2.9,0.8,1.6,0,2',
      '&HOLE XB=0.8,1.6,2.3,2.9,0,2',
    ].map((record) => `${record}, MULT_ID='rooms' /`),
    ...Array.from(
      { length: meshes },
      (_, room) =>
        `&DEVC XYZ=${[Math.floor(room / 12), room % 4, (room >> 2) % 3].map((place) => (3.2 * place + 1.5).toFixed(1))},` +
        " QUANTITY='TEMPERATURE' /",
    ),
    "&SLCF PBY=1.1, QUANTITY='TEMPERATURE' /",
    "&BNDF QUANTITY='WALL TEMPERATURE' /",
  ];
}

/** Seconds of CPU until the first step, and megabytes at the peak, of all ranks together. */
export function costOf(meshes, ranks, cells) {
  const rows = ranksOf(run(building(meshes, cells), ['run', '--processes', ranks, '--threads', 1, '--steps', 2], 'bench.out'));
  const total = (name) => rows.reduce((sum, row) => sum + row[name], 0);
  return { meshes, ranks: rows.length, seconds: Number(total('setUpCpu').toFixed(2)), megabytes: total('megabytes') };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [ranks = 16, counts = '24,48,120,240'] = process.argv.slice(2);
  console.table(counts.split(',').map((meshes) => costOf(Number(meshes), ranks)));
}
