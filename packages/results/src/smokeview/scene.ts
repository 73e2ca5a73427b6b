// CHID.smv: what Smokeview is to draw, which files hold the data, and what comes and goes during the run.
import { basename } from 'node:path';
import type { Case, Surface, Switch } from '@firemesh/case';
import {
  createDomain,
  type Domain,
  exists,
  isOn,
  meanVolume,
  snapGeometry,
  mayVanish,
  type Snapped,
  type SwitchStates,
} from '@firemesh/grid';
import type { Burnout, StateChange } from '@firemesh/instruments';
import { Files } from '../files.ts';
import { RECORD_KEYWORD } from '../record.ts';
import { HEAT_FILE, MASS_FILE } from '../tables/budgets.ts';
import { controlSheets, deviceSheets } from '../tables/devices.ts';
import { STEP_FILE } from '../tables/steps.ts';
import { lines, oneLine, whole } from '../text.ts';
import { describeDevices, nameDevices } from './devices.ts';
import { describeParticles } from './particles.ts';
import { listFiles, listPlot3d } from './listing.ts';
import { describeMesh, outlineOf } from './meshes.ts';
import { plot3dFile, writeGrid } from './plot3d.ts';
import { corners } from './records.ts';
import { reals, section } from './rows.ts';
import { sortVents } from './vents.ts';

const SCENE_FILE = '.smv';
const SURFACE_TYPES = { solid: 0, open: 2, mirror: -2, periodic: 0 };
const TEXTURED = 1;
/** K: the ignition temperature of a surface that does not ignite. */
const NEVER_IGNITES = 5000;

function describeSurface({ id, kind, emissivity, colour, texture }: Surface): string[] {
  const look = `${texture ? TEXTURED : SURFACE_TYPES[kind]}${reals([texture?.width ?? 1, texture?.height ?? 1, ...colour])}`;
  return section('SURFACE', id, reals([NEVER_IGNITES, emissivity]), look, texture?.file ?? 'null');
}

/** Smokeview colours as flame what burns above 20 kW/m2 over the cell size, or above 200 kW/m3 (User's Guide, "SMOKE3D"). */
function describeFire({ combustion, gases, instruments }: Case, { meshes }: Domain): string[] {
  const cellSize = Math.min(...meshes.map(({ shape }) => Math.cbrt(meanVolume(shape))));
  const ranges = new Map(instruments.volumes.smoke.map(({ quantity, scale }) => [quantity.label, 'range' in scale ? scale.range : []]));
  const reactions = combustion?.reactions ?? [];
  const count = String(reactions.length);
  return [
    ...section('HRRPUVCUT', '1', reals([Math.min(200, 20 / cellSize)])),
    ...(ranges.has('HRRPUV') ? section('HRRPUV_MINMAX', reals(ranges.get('HRRPUV')!)) : []),
    ...(ranges.has('TEMPERATURE') ? section('TEMP_MINMAX', reals(ranges.get('TEMPERATURE')!)) : []),
    ...(combustion ? section('HoC', count, ...reactions.map(({ heatOfCombustion }) => reals([heatOfCombustion / 1000]))) : []),
    ...(combustion ? section('FUEL', count, ...reactions.map(({ fuel }) => gases.tracked[fuel].id)) : []),
  ];
}

function describeCase(model: Case, files: Files, program: string, domain: Domain): string[] {
  const { outputs, timing, surfaces, vents } = model;
  const { scenery } = outputs;
  const tables = [
    ['hrr', [HEAT_FILE]],
    ['steps', [STEP_FILE]],
    ['devc', deviceSheets(model).map(({ suffix }) => suffix)],
    ['ctrl', controlSheets(model).map(({ suffix }) => suffix)],
    ['mass', outputs.massFile ? [MASS_FILE] : []],
  ] as const;
  const outline = domain.meshes.flatMap((mesh) => outlineOf(model, mesh));
  const frames = Math.max(1, Math.round((timing.end - timing.begin) / outputs.intervals.slices) || 0);
  return [
    ...section('TITLE', model.title).slice(1),
    ...section('FDSVERSION', program),
    ...section('INPF', basename(model.fileName)),
    ...section(RECORD_KEYWORD, '1'),
    ...section('REVISION', program),
    ...section('CHID', model.chid),
    ...tables.flatMap(([kind, suffixes]) => suffixes.flatMap((suffix) => section('CSVF', kind, files.nameOf(suffix)))),
    ...section('NMESHES', `${model.meshes.length}`),
    ...section('TIMES', reals([timing.begin, timing.end])),
    ...section('VIEWTIMES', `${reals([timing.begin, timing.end])} ${Math.min(frames, 1000)}`),
    ...(scenery.drawing ? section('CADGEOM', scenery.drawing) : []),
    ...(scenery.terrainImages.length ? section(`TERRAINIMAGE ${scenery.terrainImages.length}`, ...scenery.terrainImages) : []),
    ...section('ALBEDO', reals([scenery.smokeAlbedo])),
    ...section('IBLANK', `${Number(scenery.blanking)}`),
    ...section('GVEC', reals(model.atmosphere.gravity)),
    ...section('SURFDEF', surfaces[model.defaultSurface].id),
    ...surfaces.flatMap(describeSurface),
    ...section('OUTLINE', `${outline.length}`),
    ...outline,
    ...section('TOFFSET', reals(scenery.textureOrigin)),
    ...describeFire(model, domain),
    ...describeDevices(model),
    ...describeParticles(model),
    ...section('VENTORIG', `${vents.length}`),
    ...vents.map(({ id, box }, index) => `${reals(corners(box))} ! ${oneLine(id) || index + 1}`),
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

function findSwitched(model: Case, { blocks, patches }: Snapped): Switched[] {
  const { vents } = model;
  return blocks.flatMap((_, mesh): Switched[] => [
    ...blocks[mesh].flatMap((block, index) =>
      !mayVanish(block)
        ? []
        : {
            keywords: { show: 'SHOW_OBST', hide: 'HIDE_OBST' },
            mesh,
            index,
            shown: true,
            isThere: (states: SwitchStates) => exists(block, states),
          },
    ),
    ...Object.entries(sortVents(model, patches[mesh])).flatMap(([list, members]) =>
      members.flatMap(({ vent }, index) => {
        const keywords = { show: `OPEN_${list}`, hide: `CLOSE_${list}` };
        const isThere = (states: SwitchStates): boolean => isOn(states, vents[vent].switch);
        return vents[vent].switch ? { keywords, mesh, index, shown: true, isThere } : [];
      }),
    ),
  ]);
}

/** The text of CHID.smv as a run would begin it. No file is touched. */
export function previewScene(model: Case): string {
  const files = new Files('', model, () => undefined);
  new Scene(model, files, '', createDomain(model));
  return files.pending(SCENE_FILE);
}

export class Scene {
  /** The times of the Plot3D files. */
  readonly snapshots: number[] = [];
  private readonly model: Case;
  private readonly deviceNames: readonly string[];
  private readonly files: Files;
  private readonly states: Record<Switch['kind'], boolean[]> & { burnt: Uint8Array };
  private readonly switched: readonly Switched[];

  constructor(model: Case, files: Files, program: string, domain: Domain) {
    const snapped = snapGeometry(model, domain);
    const { devices, controls } = model.instruments;
    this.model = model;
    this.deviceNames = nameDevices(model);
    this.files = files;
    this.states = {
      device: devices.map(({ initialState }) => initialState),
      control: controls.map(({ initialState }) => initialState),
      burnt: new Uint8Array(snapped.lumps.length),
    };
    this.switched = findSwitched(model, snapped);
    files.derive(
      SCENE_FILE,
      lines([
        ...describeCase(model, files, program, domain),
        ...domain.meshes.flatMap((mesh) => describeMesh(model, mesh, snapped.blocks[mesh.index], snapped.patches[mesh.index])),
        ...listFiles(model, files, domain, snapped),
      ]),
    );
    this.updateGeometry(model.timing.begin);
    for (const mesh of model.instruments.volumes.gridFiles ? domain.meshes : []) {
      writeGrid(
        files,
        mesh,
        snapped.blocks[mesh.index].filter((block) => exists(block, this.states)),
      );
    }
  }

  /** Files that are less than a hundredth of a second apart have one name, and the later stays. */
  addSnapshot(time: number): void {
    if (plot3dFile(0, time) === plot3dFile(0, this.snapshots.at(-1) ?? NaN)) return;
    this.snapshots.push(time);
    this.files.append(SCENE_FILE, lines(listPlot3d(this.model, this.files, time)));
  }

  addChange({ time, source, state }: StateChange): void {
    this.states[source.kind][source.index] = state;
    if (source.kind === 'device') {
      const event = whole(source.index + 1, 6) + reals([time]) + whole(Number(state), 6);
      this.files.append(SCENE_FILE, lines([`DEVICE_ACT     ${this.deviceNames[source.index]}`, event]));
    }
    this.updateGeometry(time);
  }

  addBurnout({ time, lumps }: Burnout): void {
    for (const lump of lumps) this.states.burnt[lump] = 1;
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
