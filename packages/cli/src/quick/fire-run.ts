import { existsSync } from 'node:fs';
import { fieldFire, type FireRun, zoneFire } from '@firemesh/egress';
import { type Column, parseActivations, parseTable } from '@firemesh/readers';
import { Failure, readOrRefuse } from '../failure.ts';
import { openRun } from '../showing/locate.ts';

const MOST_BYTES = 500 * 2 ** 20;

const textOf = (path: string): string => (existsSync(path) ? readOrRefuse(path, MOST_BYTES).toString() : '');

function tableOf(path: string): Column[] {
  const columns = parseTable(textOf(path));
  const times = columns[0]?.values ?? [];
  if (times.length < 2 || !times.every((time, row) => time >= (times[row - 1] ?? time) && time < 1e7))
    throw new Failure(`${path} has no rising times`);
  if (columns[0].unit !== 's') throw new Failure(`the times in ${path} must be in seconds`);
  return columns;
}

/** `name` is the run's files without their endings, or any one of them. */
export function readFireRun(name: string): FireRun {
  const stem = name.replace(/(_compartments|_devc)\.csv$|\.(in|fds|smv)$/, '');
  const [zone, field] = [`${stem}_compartments.csv`, `${stem}_devc.csv`];
  const [isZone, isField] = [
    existsSync(zone) && !/(_devc\.csv|\.fds|\.smv)$/.test(name),
    existsSync(field) && !/(_compartments\.csv|\.in)$/.test(name),
  ];
  if (isZone && isField) throw new Failure(`both models have run as ${stem}; name ${zone} or ${field}`);
  if (isZone) return zoneFire(tableOf(zone), parseTable(textOf(`${stem}_devices.csv`)));
  if (!isField) throw new Failure(`there is neither ${zone} nor ${field}; run the fire first`);
  const placed = existsSync(`${stem}.smv`) ? openRun(`${stem}.smv`).scene.devices : [];
  return fieldFire(tableOf(field), parseActivations(textOf(`${stem}_devc_ctrl_log.csv`)), placed);
}
