// The parts of a report that show results. Further runs are dashed in charts, and beside the first elsewhere.
import { type Activation, type Column, hasEnded, type Progress, type Run } from '@firemesh/readers';
import { type Content, markup, type Markup } from '../html.ts';
import { type Chart, type Curve, isReversed, labelOf, type Picture, spell, widened } from '../messages.ts';
import { thin } from '../series.ts';
import type { Assessment } from '../tenability/index.ts';
import { isPlane, pictureOf, planeAt } from './pictures.ts';

/** Beyond these, the report says how many it leaves out. */
const MOST = { charts: 24, curves: 6, slices: 10, maps: 120 };
const BUDGET_TERMS = /^(HRR|Q_(RADI|CONV|COND|DIFF|PRES|PART|ENTH))$/;

export interface Named {
  readonly name: string;
  readonly run: Run;
  readonly progress: Progress;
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

/** Devices may share an ID. The second is then `ID (2)`, so that none hides another. */
function distinguish(columns: readonly Column[]): Column[] {
  const counts = new Map<string, number>();
  return columns.map((column) => {
    const count = (counts.get(column.name) ?? 0) + 1;
    counts.set(column.name, count);
    return count > 1 ? { ...column, name: `${column.name} (${count})` } : column;
  });
}

/** A device has `never` changed only in a run that has it, has kept its log of changes and has come to its end. */
function firstChange({ run, progress }: Named, log: readonly Activation[], id: string, isKnown: boolean): number | string {
  const time = log.find((each) => each.id === id)?.time;
  if (time !== undefined) return time;
  if (!isKnown) return 'not in this run';
  if (!run.folder.find(`${run.scene.chid}_devc_ctrl_log.csv`)) return 'not known';
  return hasEnded(progress) ? 'never' : `not by ${spell(progress.time ?? NaN)}`;
}

export class Sections {
  /** For the script that draws them. */
  readonly figures: (Chart | Picture)[] = [];
  readonly #runs: readonly Named[];
  readonly #tables = new Map<Run, Record<string, Column[]>>();

  constructor(runs: readonly Named[]) {
    this.#runs = runs;
  }

  /** The times that all the maps span. */
  get #span(): number[] {
    const starts = this.#runs.map(({ run }) => run.scene.times[0] ?? 0);
    return [Math.min(...starts), Math.max(...this.#runs.map(({ run, progress }) => progress.time ?? run.scene.times[1] ?? 0))];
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
    const logs = this.#runs.map(({ run }) => run.activations);
    const tripped = [...new Set(logs.flat().map(({ id }) => id))].map((id) => [
      id,
      ...this.#runs.map((named, index) => firstChange(named, logs[index], id, this.#has(named.run, id))),
    ]);
    const devices = [...new Map(tables.flatMap((own) => [...own])).values()];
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
    const changes = tripped.length > 0 && table(['Device or control', ...ofRuns(['First change (s)'])], tripped);
    const isListed = this.#runs[0].run.scene.tables.some(({ kind }) => kind === 'devc');
    if (devices.length === 0)
      return markup`${changes}<p>${isListed ? 'The table of devices cannot be read.' : 'The run has no table of devices.'}</p>`;
    return markup`${changes}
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
    if (planes.length === 0) return markup`<p>There is no plane to show.</p>`;
    const rest = planes.length > MOST.slices && markup`<p>${planes.length - MOST.slices} more slices are left out.</p>`;
    return markup`<div class="pairs">${figures}</div>${rest}`;
  }

  /** The maps of one limit follow each other from the lowest floor up, each with those of the other runs. */
  tenability(assessments: readonly Assessment[]): Markup {
    const titles = [...new Set(assessments.flatMap(({ limits }) => limits.map(({ title }) => title)))];
    const maps = titles.flatMap((title) =>
      assessments
        .flatMap(
          ({ limits }, run) => limits.find((limit) => limit.title === title)?.maps.map((map, place) => ({ ...map, run, place })) ?? [],
        )
        .sort((a, b) => a.place - b.place),
    );
    const shown = maps.map(({ run, caption, draw }, index) => {
      const text = `${this.#runs[run].name}. ${caption}`;
      return draw && index < MOST.maps ? this.#figure(draw(this.#span), text) : markup`<p>${text}</p>`;
    });
    const key =
      'Each cell has the last time at which the limit is seen to hold there. Pale cells hold throughout, and violet ones are undecided.';
    return maps.length ? markup`<p class="note">${key}</p><div class="pairs">${shown}</div>` : markup`<p>There is no floor to map.</p>`;
  }

  /** Whether a run has a device or a control of this name. */
  #has(run: Run, id: string): boolean {
    return run.scene.devices.some((device) => device.id === id) || this.#table(run, 'ctrl').some(({ name }) => name === id);
  }

  /** Each file is read once, however many charts draw on it. */
  #table(run: Run, kind: string): Column[] {
    const known = this.#tables.get(run) ?? this.#tables.set(run, {}).get(run)!;
    return (known[kind] ??= distinguish(run.table(kind)));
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
        run: index,
        name: index ? `${curve.name}, ${runName}` : curve.name,
      }));
    });
  }
}
