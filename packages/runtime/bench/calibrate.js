// Times cases that each stress one term of the model, beside its prediction, to check the constants in src/partition/calibration.ts.
// node packages/runtime/bench/calibrate.js
import { FIRE, run } from './command.js';

const blocks = (count) => [
  `&MULT ID='blocks', DX=${6.4 / count}, DY=${6.4 / count}, DZ=${6.4 / count},`,
  `  I_UPPER=${count - 1}, J_UPPER=${count - 1}, K_UPPER=${count - 1} /`,
  `&MESH IJK=${Array(3).fill(64 / count)}, XB=${Array(3).fill(`0,${6.4 / count}`)}, MULT_ID='blocks' /`,
];

/** The ranks and the records of each. */
const CASES = {
  cells: [1, blocks(1)],
  'cells, half of them solid': [1, [...blocks(1), '&OBST XB=0,6.4,3.2,6.4,0,6.4 /']],
  walls: [1, [...blocks(1), "&MULT ID='shelves', DZ=0.8, K_UPPER=6 /", "&OBST XB=1.6,6.4,0,6.4,0.8,1, MULT_ID='shelves' /"]],
  'ghosts, 8 meshes': [1, blocks(2)],
  'ghosts, 64 meshes': [1, blocks(4)],
  latency: [2, ['&MESH IJK=16,8,8, XB=0,3.2,0,1.6,0,1.6 /']],
};

const rows = Object.entries(CASES).map(([name, [ranks, records]]) => {
  const csv = run([...FIRE, ...records], ['partition', '--measure', '--processes', ranks, '--steps', 18], 'bench_scaling.csv');
  const [, names, ...lines] = csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  const line = lines.find((cells) => Number(cells[names.indexOf('Ranks')]) === ranks);
  const value = (column, factor = 1) => Number((factor * line[names.indexOf(column)]).toFixed(2));
  return [
    name,
    {
      'predicted ms': value('Predicted step', 1000),
      'measured ms': value('Measured step', 1000),
      'CPU ms': value('CPU', 1000),
      'waiting ms': value('Waiting', 1000),
      swaps: value('Measured swaps'),
      iterations: value('Pressure iterations'),
    },
  ];
});
console.table(Object.fromEntries(rows));
