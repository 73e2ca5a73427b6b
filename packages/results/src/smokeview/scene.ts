// CHID.smv: what Smokeview is to draw, which files hold the data, and what comes and goes during the run.
import { basename } from 'node:path';
import type { Case, Quantity, Surface, Switch } from '@firemesh/case';
import { createDomain, type Domain, exists, isOn, snapGeometry, type Snapped, type SwitchStates } from '@firemesh/grid';
import { layOutPatches, layOutSlices, type StateChange } from '@firemesh/instruments';
import type { Files } from '../files.ts';
import { HEAT_FILE, MASS_FILE } from '../tables/budgets.ts';
import { CONTROL_FILE, DEVICE_FILE } from '../tables/devices.ts';
import { inert, lines, oneLine, whole } from '../text.ts';
import { boundaryFile, corners, sliceFile } from './fields.ts';
import { describeMesh, outlineOf, reals } from './meshes.ts';

const SCENE_FILE = '.smv';
const SURFACE_TYPES = { solid: 0, open: 2, mirror: -2, periodic: 0 };
/** K: the ignition temperature of a surface that does not ignite. */
const NEVER_IGNITES = 5000;

/** A keyword after a blank line, and then its rows, which must not start in the first column, lest they be taken for keywords. */
const section = (keyword: string, ...rows: string[]): string[] => ['', keyword, ...rows.map((row) => ` ${oneLine(row)}`)];

const describeSurface = ({ id, kind, emissivity, colour }: Surface): string[] =>
  section('SURFACE', id, reals([NEVER_IGNITES, emissivity]), `${SURFACE_TYPES[kind]}${reals([1, 1, ...colour])}`, 'null');

/** Readers match these to the headings in the CSV files, so all the points of a line have the name of its column. */
function nameDevices({ instruments: { devices, lineColumns } }: Case): string[] {
  const names = devices.map(({ id }) => id);
  for (const column of lineColumns) for (const device of 'devices' in column ? column.devices : []) names[device] = column.name;
  return names.map(inert);
}

function describeDevices(model: Case): string[] {
  const { devices } = model.instruments;
  const names = nameDevices(model);
  const objects = new Map([['null', 'sensor']]);
  for (const { property, smokeviewObject } of devices) if (property) objects.set(property, smokeviewObject ?? 'sensor');
  return [
    ...[...objects].flatMap(([property, object]) => section('PROP', property, ' 1', object, ' 0')),
    ...devices.flatMap((device, index) =>
      section(
        'DEVICE',
        `${names[index]} % ${device.quantity.name}`,
        `${reals([...device.position, ...device.direction])}  ${Number(device.initialState)}  0 % ${device.property ?? 'null'}`,
      ),
    ),
  ];
}

function describeCase(model: Case, files: Files, program: string, domain: Domain): string[] {
  const {
    instruments: { devices, controls },
    outputs,
    timing,
    surfaces,
  } = model;
  const tables = [
    ['hrr', HEAT_FILE, true],
    ['devc', DEVICE_FILE, devices.some(({ output }) => output)],
    ['ctrl', CONTROL_FILE, controls.length > 0],
    ['mass', MASS_FILE, outputs.massFile],
  ] as const;
  const outline = domain.meshes.flatMap((mesh) => outlineOf(model, mesh));
  const frames = Math.max(1, Math.round((timing.end - timing.begin) / outputs.intervals.slices) || 0);
  return [
    ...section('TITLE', model.title).slice(1),
    ...section('FDSVERSION', program),
    ...section('INPF', basename(model.fileName)),
    ...section('CHID', model.chid),
    ...tables.flatMap(([kind, suffix, isWritten]) => (isWritten ? section('CSVF', kind, files.nameOf(suffix)) : [])),
    ...section('NMESHES', `${model.meshes.length}`),
    ...section('TIMES', reals([timing.begin, timing.end])),
    ...section('VIEWTIMES', `${reals([timing.begin, timing.end])} ${Math.min(frames, 1000)}`),
    ...section('IBLANK', '1'),
    ...section('GVEC', reals(model.atmosphere.gravity)),
    ...section('SURFDEF', surfaces[model.defaultSurface].id),
    ...surfaces.flatMap(describeSurface),
    ...section('OUTLINE', `${outline.length}`),
    ...outline,
    ...section('TOFFSET', reals([0, 0, 0])),
    ...describeDevices(model),
  ];
}

function describeFields(model: Case, files: Files, domain: Domain, snapped: Snapped): string[] {
  const { slices, boundaries } = model.instruments;
  const field = (keyword: string, suffix: string, { label, shortName, unit }: Quantity): string[] =>
    section(keyword, files.nameOf(suffix), label, shortName, unit).slice(1);
  return [
    '',
    ...layOutSlices(model).flatMap((part) => {
      const { id, record, quantity, cellCentred } = slices[part.slice];
      // These marks divide the line.
      const name = id ? ` %${oneLine(id).replace(/[%&!#]/g, '_')}` : '';
      const place = `${corners(part)
        .map((line) => whole(line, 6))
        .join('')} !${whole(record, 7)}${whole(Number(cellCentred), 7)}`;
      return field(`${cellCentred ? 'SLCC' : 'SLCF'}${whole(part.mesh + 1, 6)} # STRUCTURED${name} &${place}`, sliceFile(part), quantity);
    }),
    ...domain.meshes
      .filter((mesh) => boundaries.length && layOutPatches(model, mesh, snapped).length)
      .flatMap(({ index }) =>
        boundaries.flatMap(({ quantity, cellCentred }, boundary) =>
          field(`${cellCentred ? 'BNDC' : 'BNDF'}${whole(index + 1, 6)}     1`, boundaryFile(index, boundary), quantity),
        ),
      ),
  ];
}

/** An obstruction or vent that a device or control switches. */
interface Switched {
  readonly keywords: { readonly show: string; readonly hide: string };
  readonly mesh: number;
  /** Its place in the mesh's list. */
  readonly index: number;
  isThere(states: SwitchStates): boolean;
  shown: boolean;
}

function findSwitched({ vents }: Case, { blocks, patches }: Snapped): Switched[] {
  return blocks.flatMap((_, mesh): Switched[] => [
    ...blocks[mesh].flatMap((block, index) =>
      !block.conditions.length
        ? []
        : {
            keywords: { show: 'SHOW_OBST', hide: 'HIDE_OBST' },
            mesh,
            index,
            shown: true,
            isThere: (states: SwitchStates) => exists(block, states),
          },
    ),
    ...patches[mesh].flatMap(({ vent }, index) =>
      !vents[vent].switch
        ? []
        : {
            keywords: { show: 'OPEN_VENT', hide: 'CLOSE_VENT' },
            mesh,
            index,
            shown: true,
            isThere: (states: SwitchStates) => isOn(states, vents[vent].switch),
          },
    ),
  ]);
}

export class Scene {
  private readonly deviceNames: readonly string[];
  private readonly files: Files;
  private readonly states: Record<Switch['kind'], boolean[]>;
  private readonly switched: readonly Switched[];

  constructor(model: Case, files: Files, program: string) {
    const domain = createDomain(model);
    const snapped = snapGeometry(model, domain);
    const { devices, controls } = model.instruments;
    this.deviceNames = nameDevices(model);
    this.files = files;
    this.states = { device: devices.map(({ initialState }) => initialState), control: controls.map(({ initialState }) => initialState) };
    this.switched = findSwitched(model, snapped);
    files.derive(
      SCENE_FILE,
      lines([
        ...describeCase(model, files, program, domain),
        ...domain.meshes.flatMap((mesh) => describeMesh(model, mesh, snapped.blocks[mesh.index], snapped.patches[mesh.index])),
        ...describeFields(model, files, domain, snapped),
      ]),
    );
    this.updateGeometry(model.timing.begin);
  }

  addChange({ time, source, state }: StateChange): void {
    this.states[source.kind][source.index] = state;
    if (source.kind === 'device') {
      const event = whole(source.index + 1, 6) + reals([time]) + whole(Number(state), 6);
      this.files.append(SCENE_FILE, lines([`DEVICE_ACT     ${this.deviceNames[source.index]}`, event]));
    }
    this.updateGeometry(time);
  }

  private updateGeometry(time: number): void {
    for (const item of this.switched) {
      if (item.isThere(this.states) === item.shown) continue;
      item.shown = !item.shown;
      const keyword = item.shown ? item.keywords.show : item.keywords.hide;
      this.files.append(SCENE_FILE, lines([keyword + whole(item.mesh + 1, 6), whole(item.index + 1, 6) + reals([time])]));
    }
  }
}
