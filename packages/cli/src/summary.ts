// The size of a case and of its fire, as `check` gives them.
import type { Case } from '@firemesh/case';
import type { Fire } from '@firemesh/grid';
import { countCells, estimateMemory, fewestProcesses, formatMemory } from '@firemesh/runtime';
import { count } from './wording.ts';

/** docs/checking.md describes it: programs read it, so a field keeps its name and unit. */
export interface Summary {
  readonly chid: string;
  readonly cells: number;
  readonly meshes: number;
  readonly obstructions: number;
  readonly vents: number;
  readonly devices: number;
  readonly memoryBytes: { readonly double: number; readonly single: number };
  readonly fewestProcesses: number;
  readonly fire: {
    readonly peakKilowatts: number;
    readonly peakSeconds: number | null;
    readonly diameterMetres: number | null;
    readonly cellMetres: number | null;
    readonly resolution: number | null;
  } | null;
}

export function summarise(model: Case, fire?: Fire): Summary {
  const double = estimateMemory(model, 'double');
  const single = estimateMemory(model, 'single');
  return {
    chid: model.chid,
    cells: countCells(model.meshes),
    meshes: model.meshes.length,
    obstructions: model.obstructions.length,
    vents: model.vents.length,
    devices: model.instruments.devices.length,
    memoryBytes: { double: double.total, single: single.total },
    fewestProcesses: fewestProcesses(double),
    fire: fire
      ? {
          peakKilowatts: fire.heatRelease / 1000,
          peakSeconds: fire.time ?? null,
          diameterMetres: fire.diameter ?? null,
          cellMetres: fire.cellSize ?? null,
          resolution: fire.diameter && fire.cellSize ? fire.diameter / fire.cellSize : null,
        }
      : null,
  };
}

const short = (value: number, digits = 3): string => value.toLocaleString('en', { maximumSignificantDigits: digits });

type Fact = [label: string, text: string];

function describeFire(fire: Summary['fire']): Fact[] {
  if (!fire) return [['Peak heat release', 'none is prescribed']];
  const { peakKilowatts, peakSeconds, diameterMetres, cellMetres, resolution } = fire;
  const peak = `${short(peakKilowatts, 4)} kW`;
  return [
    [
      'Peak heat release',
      peakSeconds === null ? `${peak}, if all that waits for a device or for ignition burns at once` : `${peak} at ${short(peakSeconds)} s`,
    ],
    ...(resolution
      ? [
          [
            'D*/dx',
            `${resolution.toFixed(1)}, with D* = ${short(diameterMetres!)} m and cells of ${short(cellMetres!)} m at the fire`,
          ] as Fact,
        ]
      : []),
  ];
}

export function factsOf({ cells, meshes, obstructions, vents, devices, memoryBytes, fewestProcesses: processes, fire }: Summary): Fact[] {
  const spread = processes > 1 ? ` in ${processes} or more processes` : '';
  return [
    ['Grid', `${count(cells, 'cell')} in ${count(meshes, 'mesh', 'meshes')}`],
    ['Objects', [count(obstructions, 'obstruction'), count(vents, 'vent'), count(devices, 'device')].join(', ')],
    ['Memory', `about ${formatMemory(memoryBytes.double)}${spread}; ${formatMemory(memoryBytes.single)} in single precision`],
    ...describeFire(fire),
  ];
}

export const describeSummary = (summary: Summary): string =>
  factsOf(summary)
    .map(([label, text]) => `  ${label.padEnd(19)}${text}`)
    .join('\n');
