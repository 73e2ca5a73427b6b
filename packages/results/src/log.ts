// CHID.out, laid out as FDS's where the two have the same to tell.
import type { Case, Mesh } from '@firemesh/case';
import { ZERO_CELSIUS } from '@firemesh/formulas';
import type { StateChange } from '@firemesh/instruments';
import type { AuditReport, Instability, StepReport } from '@firemesh/solver';
import { describeBreach, tabulateAudit } from './audit.ts';
import type { Files } from './files.ts';
import { describePlace } from './place.ts';
import { isLoggedStep } from './tables/steps.ts';
import { fixed, lines, oneLine, scientific, whole } from './text.ts';
import { CPU_FILE, describeTiming, type RankSummary, tabulateCpu } from './timing.ts';

export const LOG_FILE = '.out';
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

export interface RunDescription {
  /** The program's name and version. */
  readonly program: string;
  /** The mesh of each part, if the user's are cut. */
  readonly layout?: readonly { readonly mesh: number }[];
  /** The rank of each part, and the threads of each rank. */
  readonly assignment: readonly number[];
  readonly threads: readonly number[];
  readonly precision: string;
  /** Of each rank. */
  readonly backends: readonly string[];
  /** Warnings and notes on the input. */
  readonly remarks: readonly string[];
}

/** A numerical instability, as plain data. */
export type Breakdown = Pick<Instability, 'message' | 'time' | 'mesh' | 'position'>;

export const describeBreakdown = (model: Case, { message, time, mesh, position }: Breakdown): string =>
  `numerical instability at ${Number(time.toPrecision(6))} s, near ${describePlace(model, mesh, position)}\n${message}`;

function now(): string {
  const date = new Date();
  return `${MONTHS[date.getMonth()]} ${date.getDate()}, ${date.getFullYear()}  ${date.toTimeString().slice(0, 8)}`;
}

const entry = (name: string, value: string): string => `   ${name.padEnd(28)}${value.padStart(10)}`;
const countCells = ({ cells }: Mesh): number => cells[0] * cells[1] * cells[2];

const describeMesh = (mesh: Mesh, index: number, ranks: readonly number[]): string[] => [
  '',
  ` Grid Dimensions, Mesh ${whole(index + 1, 5)}`,
  '',
  ...mesh.cells.map((count, axis) => entry(`Cells in the ${'XYZ'[axis]} Direction`, `${count}`)),
  entry('Number of Grid Cells', `${countCells(mesh)}`),
  entry('Process', [...new Set(ranks)].join(', ')),
  '',
  ` Physical Dimensions, Mesh ${whole(index + 1, 5)}`,
  '',
  ...['Length (m)', 'Width  (m)', 'Height (m)'].map((name, axis) => entry(name, (mesh.box.upper[axis] - mesh.box.lower[axis]).toFixed(3))),
];

const CLOSURE_NAMES = {
  deardorff: 'Deardorff',
  smagorinsky: 'Smagorinsky',
  dynamic: 'Dynamic Smagorinsky',
  vreman: 'Vreman',
  wale: 'WALE',
};

function describeSurfaceLayer({ profile }: Case['atmosphere']): string[] {
  if (profile?.kind !== 'surfaceLayer') return [];
  const { frictionVelocity, temperatureScale } = profile.layer;
  return [entry('Friction Velocity (m/s)', frictionVelocity.toFixed(3)), entry('Scaling Temperature (K)', temperatureScale.toFixed(3))];
}

function describePhysics({ timing, atmosphere, flow, gases, combustion, radiation, meshes }: Case): string[] {
  return [
    '',
    ' Miscellaneous Parameters',
    '',
    entry('Total Number of Grid Cells', `${meshes.reduce((total, mesh) => total + countCells(mesh), 0)}`),
    entry('Initial Time Step (s)', timing.firstStep.toPrecision(3)),
    entry('Simulation Start Time (s)', timing.begin.toFixed(1)),
    entry('Simulation End Time (s)', timing.end.toFixed(1)),
    entry('Background Pressure (Pa)', atmosphere.pressure.toFixed(2)),
    entry('Ambient Temperature (C)', (atmosphere.temperature - ZERO_CELSIUS).toFixed(2)),
    entry('Simulation Mode', flow.mode),
    ...(flow.mode === 'DNS' ? [] : [entry('Eddy Viscosity Model', CLOSURE_NAMES[flow.closure])]),
    ...describeSurfaceLayer(atmosphere),
    entry('Radiation Angles', radiation.enabled ? `${radiation.angles}` : 'none'),
    '',
    ' Tracked (Lumped) Species Information',
    ...gases.tracked.flatMap(({ id, molarMass, ambientFraction, composition }) => [
      '',
      `   ${oneLine(id)}`,
      entry('Molecular Weight (g/mol)', molarMass.toFixed(5)),
      entry('Initial Mass Fraction', ambientFraction.toFixed(3)),
      ...gases.primitive.flatMap((species, index) =>
        composition[index] ? entry(`  ${oneLine(species.id)}`, composition[index].toFixed(6)) : [],
      ),
    ]),
    ...(combustion ? ['', ' Gas Phase Reaction Information'] : []),
    ...(combustion?.reactions ?? []).flatMap((reaction) => [
      '',
      entry('Fuel', oneLine(gases.tracked[reaction.fuel].id)),
      entry('Heat of Combustion (kJ/kg)', (reaction.heatOfCombustion / 1000).toFixed(1)),
      entry('Air per Fuel (kg/kg)', reaction.airPerFuel.toFixed(4)),
      entry('Radiative Fraction', reaction.radiativeFraction.toFixed(3)),
      entry('Rate', reaction.kinetics ? 'finite' : `fast, priority ${reaction.priority}`),
    ]),
  ];
}

function describeCost(summaries: readonly RankSummary[]): string[] {
  const [{ steps, retries, pressureIterations, timings, seconds }] = summaries;
  return [
    ...describeTiming(summaries),
    '',
    ` Time Steps: ${steps}, Retries: ${retries}`,
    ` Mean Pressure Iterations per Step: ${(pressureIterations / Math.max(steps, 1)).toFixed(2)}`,
    ` Time Stepping Wall Clock Time (s): ${fixed(seconds - (timings['set-up'] ?? 0), 12, 3)}`,
  ];
}

export class Log {
  private readonly model: Case;
  private readonly files: Files;
  private readonly lastChanges = { device: new Map<number, StateChange>(), control: new Map<number, StateChange>() };
  private readonly ranks: number;
  private interim: RankSummary[] = [];
  private unlogged?: StepReport;
  private audit?: AuditReport;

  constructor(model: Case, files: Files, { program, layout, assignment, threads, precision, backends, remarks }: RunDescription) {
    this.model = model;
    this.files = files;
    this.ranks = threads.length;
    const ranksOf = model.meshes.map((): number[] => []);
    assignment.forEach((rank, part) => ranksOf[layout?.[part].mesh ?? part].push(rank));
    files.create(
      LOG_FILE,
      lines([
        '',
        ` ${program}`,
        '',
        ` Current Date     : ${now()}`,
        ` Precision        : ${precision}`,
        ` Back end         : ${new Set(backends).size > 1 ? backends.join(' + ') : backends[0]}`,
        ` Processes        : ${threads.length}`,
        ` Threads          : ${threads.join(' + ')}`,
        '',
        ` Job TITLE        : ${oneLine(model.title)}`,
        ` Job ID string    : ${oneLine(model.chid)}`,
        ...remarks.flatMap((remark) => ['', remark]),
        ...model.meshes.flatMap((mesh, index) => describeMesh(mesh, index, ranksOf[index])),
        ...describePhysics(model),
      ]),
    );
  }

  begin(preconditioner: string): void {
    this.write(['', ' Pressure solver information', '', entry('Preconditioner', preconditioner), '', ' Run Time Diagnostics']);
  }

  addStep(report: StepReport): void {
    this.unlogged = report;
    if (isLoggedStep(report.step, this.model)) this.writeStep();
  }

  addTimes(rank: number, summary: RankSummary): void {
    this.interim[rank] = summary;
    if (Object.keys(this.interim).length < this.ranks) return;
    this.files.derive(CPU_FILE, tabulateCpu(this.interim));
    this.interim = [];
  }

  addChange(change: StateChange): void {
    this.lastChanges[change.source.kind].set(change.source.index, change);
  }

  /** What the audit has found wrong so far. */
  get breaches(): string[] {
    const { audit, model } = this;
    return audit?.breaches.map((breach) => describeBreach(model, audit, breach)) ?? [];
  }

  /** Warns of the breaches that are new, and returns them. */
  addAudit(report: AuditReport): string[] {
    const told = this.audit?.breaches.length ?? 0;
    this.audit = report;
    const fresh = this.breaches.slice(told);
    for (const message of fresh) this.warn(message);
    return fresh;
  }

  note(message: string): void {
    this.write(['', ` ${message}`]);
  }

  warn(message: string): void {
    this.write(['', ` WARNING: ${message}`]);
  }

  /** `summaries` has gaps if the ranks did not all come to an end. */
  end(verdict: string, summaries: readonly RankSummary[]): void {
    this.writeStep();
    const { devices, controls } = this.model.instruments;
    for (const [kind, sources] of [
      ['device', devices],
      ['control', controls],
    ] as const) {
      const rows = [...this.lastChanges[kind]]
        .sort(([a], [b]) => a - b)
        .map(
          ([index, { state, time }]) =>
            `${whole(index + 1, 10)}    ${oneLine(sources[index].id).padEnd(25)} ${state ? 'T' : 'F'}${fixed(time, 16, 3)}`,
        );
      if (rows.length) this.write(['', ` ${kind.toUpperCase()} Activation Times`, '', ...rows]);
    }
    if (this.audit) this.write(tabulateAudit(this.audit));
    for (const message of this.breaches) this.warn(message);
    const isComplete = summaries.length > 0 && Object.keys(summaries).length === this.ranks;
    if (isComplete) this.files.derive(CPU_FILE, tabulateCpu(summaries));
    this.write(isComplete ? describeCost(summaries) : ['']);
    this.write([` Total Elapsed Wall Clock Time (s): ${fixed(process.uptime(), 12, 3)}`, '', verdict]);
  }

  private writeStep(): void {
    if (!this.unlogged) return;
    const { step, stepLength, time, pressureIterations, divergenceError, courant, vonNeumann } = this.unlogged;
    this.unlogged = undefined;
    this.write([
      '',
      `       Time Step ${whole(step, 8)}   ${now()}`,
      `       Step Size:   ${scientific(stepLength, 3, 2)} s, Total Time: ${fixed(time, 10, stepLength < 0.005 ? 5 : 2)} s`,
      `       Pressure Iterations: ${pressureIterations}`,
      `       Maximum Divergence Error: ${scientific(divergenceError, 2, 2)}`,
      `       Max CFL number: ${scientific(courant, 2, 2)}`,
      `       Max VN number:  ${scientific(vonNeumann, 2, 2)}`,
    ]);
  }

  private write(rows: readonly string[]): void {
    this.files.append(LOG_FILE, lines(rows));
  }
}
