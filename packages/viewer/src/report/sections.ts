// The parts of a report that show results. Where there is a second run, it is dashed in charts and beside the first elsewhere.
import { type Column, parseActivations, type Run } from '@firemesh/readers';
import { type Content, markup, type Markup } from '../html.ts';
import { type Chart, type Curve, isReversed, labelOf, type Picture, spell, widened } from '../messages.ts';
import { thin } from '../series.ts';
import { type Criteria, isPlane, mapTenability, pictureOf, planeAt } from './pictures.ts';

/** Beyond these, the report says how many it leaves out. */
const MOST = { charts: 24, curves: 6, slices: 10 };
const BUDGET_TERMS = /^(HRR|Q_(RADI|CONV|COND|DIFF|PRES|PART|ENTH))$/;

export interface Named {
  readonly name: string;
  readonly run: Run;
}

const cellOf = (cell: Content): Markup =>
  typeof cell === 'number' ? markup`<td class="number">${spell(cell)}</td>` : markup`<td>${cell}</td>`;

export const table = (headings: readonly string[], rows: readonly (readonly Content[])[]): Markup =>
  markup`<table><thead><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr></thead><tbody>${rows.map(
    (row) => markup`<tr>${row.map(cellOf)}</tr>`,
  )}</tbody></table>`;

const extreme = (values: Float64Array, sign: number): number =>
  sign * values.reduce((most, value) => (sign * value > most ? sign * value : most), -Infinity);

/** Each row holds the mean since the row before. */
const integral = (times: Float64Array, values: Float64Array): number =>
  values.reduce((sum, value, row) => (row ? sum + value * (times[row] - times[row - 1]) : 0), 0);

export class Sections {
  /** For the script that draws them. */
  readonly figures: (Chart | Picture)[] = [];
  readonly #runs: readonly Named[];
  readonly #tables = new Map<Run, Record<string, Column[]>>();

  constructor(runs: readonly Named[]) {
    this.#runs = runs;
  }

  get #end(): number {
    return Math.max(...this.#runs.map(({ run }) => run.progress.time ?? run.scene.times[1] ?? 0));
  }

  heatRelease(prescribed?: Pick<Curve, 'times' | 'values'>): Markup {
    const [{ run }] = this.#runs;
    const [time, ...columns] = this.#table(run, 'hrr');
    const losses = run.scene.fuels.map((fuel) => columns.find(({ name }) => name === `MLR_${fuel}`)?.values);
    const isKnown = losses.length === 1 && losses[0];
    const supplied = isKnown ? [{ name: 'Fuel supplied', unit: 'kW', values: losses[0]!.map((rate) => rate * run.scene.heats[0]) }] : [];
    const curves = [
      ...this.#curves('hrr', ['HRR']).map((curve) => ({ ...curve, name: curve.name.replace(/^HRR/, 'Achieved') })),
      ...(prescribed ? [{ name: 'Asked for', unit: 'kW', group: 1, ...prescribed }] : []),
      ...(time ? this.#curvesOf([time, ...supplied]).map((curve) => ({ ...curve, group: 2 })) : []),
    ];
    const rows = this.#runs.flatMap(({ name, run: each }) => {
      const [times, heat] = this.#table(each, 'hrr');
      return heat ? [[`Achieved in ${name}`, extreme(heat.values, 1), integral(times.values, heat.values) / 1000]] : [];
    });
    const fuel = supplied.map(({ name, values }) => [name, extreme(values, 1), integral(time.values, values) / 1000]);
    const caption = 'Heat release rate. What is supplied and not achieved has lacked air, or has left unburnt.';
    return markup`${this.#figure({ kind: 'chart', curves }, caption)}
      ${table(['', 'Peak (kW)', 'Total (MJ)'], [...rows, ...fuel])}`;
  }

  budgets(): Markup {
    const tables = this.#runs.map(({ run }) => this.#table(run, 'hrr'));
    const names = tables[0].map(({ name }) => name).filter((name) => BUDGET_TERMS.test(name));
    const totalOf = (columns: readonly Column[], name: string): number => {
      const column = columns.find((each) => each.name === name);
      return column ? integral(columns[0].values, column.values) / 1000 : NaN;
    };
    const rows = [
      ...names.map((name) => [name, ...tables.map((columns) => totalOf(columns, name))]),
      ['Not accounted for: Q_TOTAL − Q_ENTH', ...tables.map((columns) => totalOf(columns, 'Q_TOTAL') - totalOf(columns, 'Q_ENTH'))],
    ];
    const active = names.filter((name) => Math.abs(totalOf(tables[0], name)) > 1e-3 * Math.abs(totalOf(tables[0], 'HRR')));
    const masses = this.#table(this.#runs[0].run, 'mass')
      .slice(1, MOST.curves + 1)
      .map(({ name }) => name);
    const caption = 'Heat into the gas: by fire, radiation, flow, walls and the rest. Q_ENTH is what stays.';
    return markup`${this.#figure({ kind: 'chart', curves: this.#curves('hrr', active) }, caption)}
      ${table(['Over the run', ...this.#runs.map(({ name }) => `${name} (MJ)`)], rows)}
      ${masses.length > 0 && this.#figure({ kind: 'chart', curves: this.#curves('mass', masses) }, 'Mass of the gas.')}`;
  }

  devices(): Markup {
    const tables = this.#runs.map(
      ({ run }) =>
        new Map(
          this.#table(run, 'devc')
            .slice(1)
            .map((column) => [column.name, column]),
        ),
    );
    const logs = this.#runs.map(({ run }) => parseActivations(run.folder.text(`${run.scene.chid}_devc_ctrl_log.csv`)));
    const tripped = [...new Set(logs.flat().map(({ id }) => id))].map((id) => [
      id,
      ...logs.map((log) => log.find((each) => each.id === id)?.time ?? 'never'),
    ]);
    const devices = [...tables[0].values()];
    const rows = devices.map(({ name, unit }) => [
      ...[name, unit],
      ...tables.flatMap((own) => {
        const values = own.get(name)?.values ?? Float64Array.of(NaN);
        return [extreme(values, -1), extreme(values, 1), values.at(-1) ?? NaN];
      }),
    ]);
    const groups = [...new Set(devices.map(({ unit }) => unit))].flatMap((unit) => {
      const names = devices.flatMap((device) => (device.unit === unit ? device.name : []));
      return Array.from({ length: Math.ceil(names.length / MOST.curves) }, (_, chart) =>
        names.slice(chart * MOST.curves, (chart + 1) * MOST.curves),
      );
    });
    const ofRuns = (headings: readonly string[]): string[] =>
      this.#runs.flatMap(({ name }, index) => headings.map((heading) => (index ? `${heading}, ${name}` : heading)));
    if (devices.length === 0) return markup`<p>The run has no devices.</p>`;
    return markup`${tripped.length > 0 && table(['Device or control', ...ofRuns(['First change (s)'])], tripped)}
      ${table(['Device', 'Unit', ...ofRuns(['Least', 'Greatest', 'Last'])], rows)}
      <div class="pairs">
        ${groups.slice(0, MOST.charts).map((names) => this.#figure({ kind: 'chart', curves: this.#curves('devc', names) }))}
      </div>
      ${groups.length > MOST.charts && markup`<p>${groups.length - MOST.charts} more charts are left out.</p>`}`;
  }

  /** Each at half the time and at the end, on one scale. */
  slices(): Markup {
    const planes = this.#runs[0].run.layers.filter(
      (layer) => isPlane(layer) && layer.times.length && !/^[UVW]-VELOCITY$/.test(layer.entry.quantity),
    );
    const figures = planes.slice(0, MOST.slices).map(({ entry, place, times }) => {
      const shots = [(times[0] + times.at(-1)!) / 2, times.at(-1)!].flatMap((time) =>
        this.#runs.flatMap(({ name, run }) => {
          const layer = run.layers.find((each) => each.entry.quantity === entry.quantity && each.place === place && each.times.length);
          return layer ? { name, run, ...planeAt(layer, time) } : [];
        }),
      );
      const range = [-1, 1].map((sign) => sign * Math.max(...shots.map(({ values }) => sign * extreme(Float64Array.from(values), sign))));
      const scale = { label: labelOf(entry), range: widened(range, entry.unit), isReversed: isReversed(entry.quantity) };
      return shots.map(({ name, run, plane, values, time }) =>
        this.#figure(pictureOf(run, plane, values, time, scale), `${name}, ${place}, at ${spell(time)} s`),
      );
    });
    if (planes.length === 0) return markup`<p>The run has no slices.</p>`;
    const rest = planes.length > MOST.slices && markup`<p>${planes.length - MOST.slices} more slices are left out.</p>`;
    return markup`<div class="pairs">${figures}</div>${rest}`;
  }

  tenability(criteria: Criteria): Markup {
    const maps = this.#runs.map(({ name, run }) => mapTenability(run, criteria, this.#end).map((map) => ({ ...map, name })));
    const figures = maps[0].flatMap((_, criterion) => maps.map((own) => own[criterion]));
    const shown = figures.map(({ name, caption, picture }) =>
      picture ? this.#figure(picture, `${name}. ${caption}`) : markup`<p>${name}. ${caption}</p>`,
    );
    return markup`<div class="pairs">${shown}</div>`;
  }

  /** Each file is read once, however many charts draw on it. */
  #table(run: Run, kind: string): Column[] {
    const known = this.#tables.get(run) ?? this.#tables.set(run, {}).get(run)!;
    return (known[kind] ??= run.table(kind));
  }

  #figure(figure: Chart | Picture, caption?: string): Markup {
    return markup`<figure><div data-figure="${this.figures.push(figure) - 1}"></div><figcaption>${caption}</figcaption></figure>`;
  }

  #curvesOf(columns: readonly Column[]): Curve[] {
    const [times, ...series] = thin(columns);
    return series.map((each) => ({ ...each, times: times.values as number[] }));
  }

  #curves(kind: string, names: readonly string[]): Curve[] {
    return this.#runs.flatMap(({ name: runName, run }, index) => {
      const columns = this.#table(run, kind).filter(({ name }, column) => column === 0 || names.includes(name));
      const curves = columns.length ? this.#curvesOf(columns) : [];
      return curves.map((curve) => ({
        ...curve,
        group: names.indexOf(curve.name),
        isDashed: index > 0,
        name: index ? `${curve.name}, ${runName}` : curve.name,
      }));
    });
  }
}
