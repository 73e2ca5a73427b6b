import { csvCell } from '@firemesh/results';
import { NETWORKS, type Proposal, type RankTimes, type Setting } from '@firemesh/runtime';
import type { Scaling, Trial } from './measure.ts';

/** FDS's published efficiency. The scaling study of its User's Guide goes up to this many ranks. */
const FDS_PUBLISHED = { ranks: 432, efficiency: 0.44 };

const TITLES: Record<Scaling, string> = { strong: 'Strong scaling: the case is shared out', weak: 'Weak scaling: each rank has a copy' };
const SHARES = ['compute', 'exchange', 'waiting', 'cpu'] as const satisfies readonly (keyof RankTimes)[];

const percent = (share: number): string => `${Math.round(100 * share)} %`;
const milliseconds = (seconds: number): string => (1000 * seconds).toFixed(seconds < 0.1 ? 2 : 0);
const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(2);

/** The second column is text, and the others are numbers. */
function align(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((text, column) => (column === 1 ? text.padEnd(widths[1]) : text.padStart(widths[column])))
      .join('  ')
      .trimEnd(),
  );
}

export function tabulateProposals(proposals: readonly Proposal[], network: Setting['network']): string {
  const rows = proposals.map(({ ranks, name, layout, prediction, efficiency, isDefault, fitsMemory }) => [
    `${ranks}`,
    `${name}${isDefault ? ' *' : ''}${fitsMemory ? '' : ' !'}`,
    `${layout.length}`,
    percent(prediction.balance),
    megabytes(prediction.haloBytes),
    milliseconds(prediction.seconds),
    percent(efficiency),
  ]);
  return [
    `Predicted for ranks of one thread ${network === 'lan' ? 'on a LAN' : 'on one machine'}`,
    ...align([['Ranks', 'Split', 'Meshes', 'Balance', 'Halo MB/step', 'ms/step', 'Efficiency'], ...rows]),
    '* what `firemesh run --processes N --threads 1` takes',
    ...(proposals.every(({ fitsMemory }) => fitsMemory) ? [] : ['! too large for the 4 GiB of a process']),
  ].join('\n');
}

export function tabulateProjection(proposals: readonly Proposal[]): string {
  const { latency, overhead, bandwidth } = NETWORKS.lan;
  const rows = proposals.map(({ ranks, name, prediction: { compute, exchange, swaps }, efficiency }) => [
    `${ranks}`,
    name,
    milliseconds(compute),
    milliseconds(exchange),
    swaps.toFixed(0),
    percent(efficiency),
    (ranks * efficiency).toFixed(1),
  ]);
  return [
    'PROJECTION, not a measurement: strong scaling on a LAN, with ranks of one thread',
    `(${Math.round(1e6 * latency)} µs a swap, ${Math.round(1e6 * overhead)} µs a message, ${Math.round(bandwidth / 1e6)} MB/s a rank)`,
    ...align([['Ranks', 'Split', 'Compute ms', 'Exchange ms', 'Swaps', 'Efficiency', 'Speed-up'], ...rows]),
    `FDS has published ${percent(FDS_PUBLISHED.efficiency)} at ${FDS_PUBLISHED.ranks} ranks, measured on its own case and cluster.`,
  ].join('\n');
}

export function tabulateMeasurements(trials: readonly Trial[], title: string): string {
  const sections = (['strong', 'weak'] as const).flatMap((scaling) => {
    const chosen = trials.filter((trial) => trial.scaling === scaling);
    const rows = chosen.map(({ proposal: { ranks, name, prediction }, measurement, efficiency }) => [
      `${ranks}`,
      name,
      milliseconds(prediction.seconds),
      milliseconds(measurement.seconds),
      percent(efficiency.predicted),
      percent(efficiency.measured),
      prediction.swaps.toFixed(0),
      measurement.swaps.toFixed(0),
      measurement.pressureIterations.toFixed(1),
    ]);
    const headings = [
      ['', '', 'ms/step', 'ms/step', 'Efficiency', 'Efficiency', 'Swaps', 'Swaps', 'Pressure'],
      ['Ranks', 'Split', 'predicted', 'measured', 'predicted', 'measured', 'predicted', 'measured', 'iterations'],
    ];
    return rows.length ? ['', TITLES[scaling], ...align([...headings, ...rows])] : [];
  });
  const byRank = trials
    .filter(({ scaling, proposal }) => scaling === 'strong' || proposal.ranks > 1)
    .flatMap(({ proposal, measurement }) =>
      measurement.ranks.map((times, rank) => [
        ...(rank ? ['', ''] : [`${proposal.ranks}`, proposal.name]),
        `${rank}`,
        ...SHARES.map((share) => milliseconds(times[share])),
      ]),
    );
  return [
    title,
    ...sections,
    '',
    'Each rank, in ms/step',
    ...align([['Ranks', 'Split', 'Rank', 'Compute', 'Exchange', 'Waiting', 'CPU'], ...byRank]),
  ].join('\n');
}

/** A row for each rank of each trial, under FDS's two rows of units and names. */
export function tabulateCsv(chid: string, trials: readonly Trial[]): string {
  const columns = [
    ['Case', ''],
    ['Scaling', ''],
    ['Split', ''],
    ['Ranks', ''],
    ['Meshes', ''],
    ['Balance', ''],
    ['Predicted step', 's'],
    ['Measured step', 's'],
    ['Predicted efficiency', ''],
    ['Measured efficiency', ''],
    ['Predicted halos', 'B'],
    ['Sent', 'B'],
    ['Predicted swaps', ''],
    ['Measured swaps', ''],
    ['Pressure iterations', ''],
    ['Rank', ''],
    ['Compute', 's'],
    ['Exchange', 's'],
    ['Waiting', 's'],
    ['CPU', 's'],
  ];
  const rows = trials.flatMap(({ scaling, proposal: { name, ranks, layout, prediction }, measurement, efficiency }) =>
    measurement.ranks.map((times, rank) => [
      ...[chid, scaling, name].map(csvCell),
      ...[
        ranks,
        layout.length,
        prediction.balance,
        prediction.seconds,
        measurement.seconds,
        efficiency.predicted,
        efficiency.measured,
        prediction.haloBytes,
        measurement.bytes,
        prediction.swaps,
        measurement.swaps,
        measurement.pressureIterations,
        rank,
        ...SHARES.map((share) => times[share]),
      ].map((value) => Number(value.toPrecision(5))),
    ]),
  );
  return [columns.map(([, unit]) => unit), columns.map(([name]) => name), ...rows].map((row) => `${row.join(',')}\n`).join('');
}
