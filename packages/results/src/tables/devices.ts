import type { Case, Profile } from '@firemesh/case';
import type { ControlRow, DeviceRow, LineTable, ProfileRow, StateChange } from '@firemesh/instruments';
import type { Files } from '../files.ts';
import { cell, lines, quoted, scientific, whole } from '../text.ts';
import { column, header, numbers, placeColumn, tabulate, TIME } from './table.ts';

const LINE_FILE = '_line.csv';
const HISTOGRAM_FILE = '_hist.csv';
const CHANGE_FILE = '_devc_ctrl_log.csv';

const profileFile = (index: number): string => `_prof_${index + 1}.csv`;
const profileName = ({ id, quantity }: Profile): string => id ?? quantity.shortName;

/** A file, and the columns that it has beside the time: from `first` up to but without `end`. */
interface Sheet {
  readonly suffix: string;
  readonly first: number;
  readonly end: number;
}

function sheetsOf(stem: string, columns: number, limit = columns): Sheet[] {
  const length = columns && Math.ceil(columns / limit);
  return Array.from({ length }, (_, sheet) => ({
    suffix: `${length > 1 ? `_${sheet + 1}` : ''}_${stem}.csv`,
    first: sheet * limit,
    end: (sheet + 1) * limit,
  }));
}

export const deviceSheets = ({ instruments, outputs }: Case): Sheet[] =>
  sheetsOf('devc', instruments.devices.filter(({ output }) => output).length, outputs.columnLimits?.devices);
export const controlSheets = ({ instruments, outputs }: Case): Sheet[] =>
  sheetsOf('ctrl', instruments.controls.length, outputs.columnLimits?.controls);

/** The files of devices, controls, lines and profiles. */
export class DeviceTables {
  private readonly model: Case;
  private readonly files: Files;
  private readonly sheets: Readonly<Record<'devices' | 'controls', readonly Sheet[]>>;

  constructor(model: Case, files: Files) {
    this.model = model;
    this.files = files;
    const { devices, controls, profiles } = model.instruments;
    const columns = devices.filter(({ output }) => output).map(({ id, unit }) => ({ heading: quoted(id), unit }));
    const statuses = controls.map(({ id }) => ({ heading: quoted(id), unit: 'status' }));
    this.sheets = { devices: deviceSheets(model), controls: controlSheets(model) };
    for (const { suffix, first, end } of this.sheets.devices) files.create(suffix, header([TIME, ...columns.slice(first, end)]));
    for (const { suffix, first, end } of this.sheets.controls) files.create(suffix, header([TIME, ...statuses.slice(first, end)]));
    if (devices.length || controls.length) files.create(CHANGE_FILE, 'Time (s),Type,ID,State,Value,Units\n');
    profiles.forEach((profile, index) => {
      if (profile.format === 2) return;
      const name = profileName(profile);
      // The blank before this cell would keep quotes from protecting it.
      const headings = `Time(s), Npoints, Npoints x Depth (m), Npoints x ${name.replace(/[\p{Cc}",;]/gu, ' ')}`;
      files.create(profileFile(index), lines([cell(profile.id ?? 'null'), headings, '']));
    });
  }

  addDevices({ time, values }: DeviceRow): void {
    for (const { suffix, first, end } of this.sheets.devices) {
      this.files.append(suffix, `${numbers(this.model, [time, ...values.slice(first, end)])}\n`);
    }
  }

  addControls({ time, states }: ControlRow): void {
    for (const { suffix, first, end } of this.sheets.controls) {
      const cells = [numbers(this.model, [time]), ...states.slice(first, end).map((state) => (state ? ' 1' : '-1'))];
      this.files.append(suffix, `${cells.join(',')}\n`);
    }
  }

  setLines({ kind, columns }: LineTable): void {
    const { lineColumns, histogramColumns } = this.model.instruments;
    const headings = (kind === 'lines' ? lineColumns : histogramColumns).map((each) =>
      kind === 'lines' && 'coordinates' in each ? placeColumn(each.name, each.unit, each.coordinates) : column(each.name, each.unit),
    );
    this.files.replace(kind === 'lines' ? LINE_FILE : HISTOGRAM_FILE, tabulate(this.model, headings, columns));
  }

  addProfile({ time, profile: index, depths, values }: ProfileRow): void {
    const { model, files } = this;
    const profile = model.instruments.profiles[index];
    if (profile.format === 1) {
      files.append(profileFile(index), `${numbers(model, [time])},${whole(depths.length, 5)},${numbers(model, [...depths, ...values])}\n`);
    } else {
      const columns = [column('Depth', 'm'), column(profileName(profile), profile.quantity.unit)];
      files.replace(profileFile(index), tabulate(model, columns, [depths, values]));
    }
  }

  addChange({ time, source, state, value }: StateChange): void {
    const { devices, controls } = this.model.instruments;
    const device = source.kind === 'device' ? devices[source.index] : undefined;
    const cells = [scientific(time, 6, 2), device ? 'DEVC' : 'CTRL', cell((device ?? controls[source.index]).id), state ? 'T' : 'F'];
    if (value !== undefined) cells.push(scientific(value, 6, 2), ...(device ? [cell(device.unit)] : []));
    this.files.append(CHANGE_FILE, `${cells.join(',')}\n`);
  }
}
