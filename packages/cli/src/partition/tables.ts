import { csvCell } from '@firemesh/results';
import type { Prediction, Proposal, RankTimes } from '@firemesh/runtime';
import type { Forecast } from './forecast.ts';
import type { Scaling, Trial } from './measure.ts';

/** FDS's published efficiency. The scaling study of its User's Guide goes up to this many ranks. */
const FDS_PUBLISHED = { ranks: 432, efficiency: 0.44 };

const TITLES: Record<Scaling, string> = { strong: 'Strong scaling: the case is shared out', weak: 'Weak scaling: each rank has a copy' };
const SHARES = ['compute', 'exchange', 'waiting', 'cpu'] as const satisfies readonly (keyof RankTimes)[];
const MARKS: Record<Prediction['basis'], string> = { replay: '', projection: ' +', estimate: ' ~' };
const LEGEND = {
  projection: '+ a PROJECTION: some of the ranks were recorded, and each of the others is taken to work like one of them',
  estimate: '~ estimated from cells and seams alone, with no run and no latency',
};

const percent = (share: number): string => `${Math.round(100 * share)} %`;
const milliseconds = (seconds: number): string => (1000 * seconds).toFixed(seconds < 0.1 ? 2 : 0);
const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(2);
const microseconds = (seconds: number): string => `${Math.round(1e6 * seconds)} µs`;
const swapsOf = ({ swaps }: Prediction): string => swaps?.toFixed(0) ?? '-';
const teamOf = ({ ranks, threads }: Proposal): string => (threads > 1 ? `${ranks} x ${threads}` : `${ranks}`);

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

const describeRanks = (forecasts: readonly Forecast[]): string =>
  forecasts.some(({ proposal }) => proposal.threads > 1) ? 'ranks x threads' : 'ranks of one thread';

function describeLink(forecasts: readonly Forecast[]): string[] {
  const link = forecasts.find((forecast) => forecast.link)?.link;
  if (!link) return [];
  const rate = Number.isFinite(link.bandwidth) ? `${(8e-9 * link.bandwidth).toPrecision(3)} Gbit/s` : 'no limit of bandwidth';
  const ends = `${microseconds(link.overhead)} a message and ${microseconds(1e6 * link.perByte)} a MB at each end`;
  return [`(with the transport: a latency of ${microseconds(link.latency)}, ${rate}, ${ends})`];
}

const legendOf = (forecasts: readonly Forecast[]): string[] =>
  Object.entries(LEGEND).flatMap(([basis, text]) => (forecasts.some(({ prediction }) => prediction.basis === basis) ? [text] : []));

export function tabulateProposals(forecasts: readonly Forecast[], where: string): string {
  const rows = forecasts.map(({ proposal, prediction, efficiency }) => [
    teamOf(proposal),
    `${proposal.name}${proposal.isDefault ? ' *' : ''}${proposal.fitsMemory ? '' : ' !'}${MARKS[prediction.basis]}`,
    `${proposal.layout.length}`,
    percent(prediction.balance),
    megabytes(prediction.haloBytes),
    milliseconds(prediction.seconds),
    percent(efficiency),
  ]);
  const hasThreads = forecasts.some(({ proposal }) => proposal.threads > 1);
  return [
    `Predicted for ${describeRanks(forecasts)} ${where}`,
    ...describeLink(forecasts),
    ...align([['Ranks', 'Split', 'Meshes', 'Balance', 'Halo MB/step', 'ms/step', 'Efficiency'], ...rows]),
    `* what \`firemesh run --processes N --threads ${hasThreads ? 'T' : 1}\` takes`,
    ...(forecasts.every(({ proposal }) => proposal.fitsMemory) ? [] : ['! too large for the 4 GiB of a process']),
    ...legendOf(forecasts),
  ].join('\n');
}

export function tabulateProjection(forecasts: readonly Forecast[], where: string): string {
  const rows = forecasts.map(({ proposal, prediction, efficiency }) => [
    teamOf(proposal),
    `${proposal.name}${MARKS[prediction.basis]}`,
    milliseconds(prediction.compute),
    milliseconds(prediction.exchange),
    swapsOf(prediction),
    percent(efficiency),
    (proposal.ranks * proposal.threads * efficiency).toFixed(1),
  ]);
  return [
    `PROJECTION, not a measurement: strong scaling ${where}, with ${describeRanks(forecasts)}`,
    ...describeLink(forecasts),
    ...align([['Ranks', 'Split', 'Compute ms', 'Exchange ms', 'Swaps', 'Efficiency', 'Speed-up'], ...rows]),
    ...legendOf(forecasts),
    `FDS has published ${percent(FDS_PUBLISHED.efficiency)} at ${FDS_PUBLISHED.ranks} ranks, measured on its own case and cluster.`,
  ].join('\n');
}

export function tabulateMeasurements(trials: readonly Trial[], title: string): string {
  const sections = (['strong', 'weak'] as const).flatMap((scaling) => {
    const chosen = trials.filter((trial) => trial.scaling === scaling);
    const rows = chosen.map(({ proposal, prediction, measurement, efficiency }) => [
      teamOf(proposal),
      `${proposal.name}${MARKS[prediction.basis]}`,
      milliseconds(prediction.seconds),
      milliseconds(measurement.seconds),
      percent(efficiency.predicted),
      percent(efficiency.measured),
      swapsOf(prediction),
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
        ...(rank ? ['', ''] : [teamOf(proposal), proposal.name]),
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

/** A row for each rank of each trial, under FDS's two rows of units and names. A last column has the threads, if any rank has several. */
export function tabulateCsv(chid: string, trials: readonly Trial[]): string {
  const hasThreads = trials.some(({ proposal }) => proposal.threads > 1);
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
    ...(hasThreads ? [['Threads', '']] : []),
  ];
  const rows = trials.flatMap(({ scaling, proposal: { name, ranks, threads, layout }, prediction, measurement, efficiency }) =>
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
        ...(hasThreads ? [threads] : []),
      ].map((value) => (value === undefined ? '' : Number(value.toPrecision(5)))),
    ]),
  );
  return [columns.map(([, unit]) => unit), columns.map(([name]) => name), ...rows].map((row) => `${row.join(',')}\n`).join('');
}
