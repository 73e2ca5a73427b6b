import type { Case, Profile } from '@firemesh/case';
import type { ControlRow, DeviceRow, LineTable, ProfileRow, StateChange } from '@firemesh/instruments';
import type { Files } from '../files.ts';
import { cell, lines, quoted, scientific, whole } from '../text.ts';
import { column, header, numbers, tabulate, TIME } from './table.ts';

export const DEVICE_FILE = '_devc.csv';
export const CONTROL_FILE = '_ctrl.csv';
const LINE_FILE = '_line.csv';
const CHANGE_FILE = '_devc_ctrl_log.csv';

const profileFile = (index: number): string => `_prof_${index + 1}.csv`;
const profileName = ({ id, quantity }: Profile): string => id ?? quantity.shortName;

/** The files of devices, controls, lines and profiles. */
export class DeviceTables {
  private readonly model: Case;
  private readonly files: Files;

  constructor(model: Case, files: Files) {
    this.model = model;
    this.files = files;
    const { devices, controls, profiles } = model.instruments;
    const columns = devices.filter(({ output }) => output).map(({ id, unit }) => ({ heading: quoted(id), unit }));
    if (columns.length) files.create(DEVICE_FILE, header([TIME, ...columns]));
    if (controls.length) files.create(CONTROL_FILE, header([TIME, ...controls.map(({ id }) => ({ heading: quoted(id), unit: 'status' }))]));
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
    if (values.length) this.files.append(DEVICE_FILE, `${numbers(this.model, [time, ...values])}\n`);
  }

  addControls({ time, states }: ControlRow): void {
    const cells = [numbers(this.model, [time]), ...states.map((state) => (state ? ' 1' : '-1'))];
    if (states.length) this.files.append(CONTROL_FILE, `${cells.join(',')}\n`);
  }

  setLines({ columns }: LineTable): void {
    const { lineColumns } = this.model.instruments;
    this.files.replace(
      LINE_FILE,
      tabulate(
        this.model,
        lineColumns.map(({ name, unit }) => column(name, unit)),
        columns,
      ),
    );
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
