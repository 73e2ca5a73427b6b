import type { Output, Quantity } from '@firemesh/case';
import type { StateItem } from '@firemesh/engine';
import type { Clocks } from '../clock.ts';
import type { Sample, VolumeFrame } from '../samples.ts';
import type { Survey } from '../sampling/survey.ts';
import { BoundaryPainter } from './boundaries.ts';
import { dumpBounds, dumpColumns, gasCells, nodesOf } from './cells.ts';
import { findPeaks } from './peaks.ts';
import { isVolume, Slicer } from './slices.ts';

const DUMPED_FIELDS = ['velocities', 'temperatures', 'species'] as const;

/** Takes the frames of the meshes of one rank, for its leader. */
export class Framer {
  private readonly survey: Survey;
  private readonly slicer: Slicer;
  private readonly painters: readonly BoundaryPainter[];

  constructor(survey: Survey) {
    const { model, workspace } = survey.simulation;
    this.survey = survey;
    this.slicer = new Slicer(survey);
    this.painters = model.instruments.boundaries.length ? workspace.meshes.map((mesh) => new BoundaryPainter(survey, mesh)) : [];
  }

  *state(): Iterable<StateItem> {
    for (const painter of this.painters) yield* painter.state();
  }

  /** After every step, of this length (s). `smokeDue` has been asked of the clocks already. */
  take(step: number, clocks: Clocks, final: boolean, smokeDue: boolean): Sample[] {
    const { simulation } = this.survey;
    const { time, workspace } = simulation;
    const due = (output: Output): boolean => clocks[output].strikes(time, final);
    for (const painter of this.painters) painter.integrate(step);
    const planes = due('slices');
    const volumes = due('volumes');
    const parts = planes || volumes ? this.slicer.parts.filter((part) => (isVolume(part) ? volumes : planes)) : [];
    const dumps = DUMPED_FIELDS.flatMap((field) => {
      const number = clocks[field].marksPassed;
      return (due(field) ? workspace.meshes : []).map((mesh): Sample => ({
        kind: 'dump',
        time,
        field,
        number,
        mesh: mesh.index,
        bounds: dumpBounds(field, mesh),
        columns: dumpColumns(simulation, field, mesh),
      }));
    });
    return [
      ...parts.map((part) => this.slicer.frame(part)),
      ...(due('boundaries') ? this.painters.flatMap((painter) => painter.frames()) : []),
      ...this.volumes(due, smokeDue),
      ...dumps,
      ...this.peaks(step),
    ];
  }

  private peaks(step: number): Sample[] {
    const { simulation } = this.survey;
    const { pressureFile, courantFile } = simulation.model.outputs;
    if (!(pressureFile || courantFile) || step === 0) return [];
    const peaks = findPeaks(simulation, this.slicer, step);
    return simulation.workspace.team.rank === 0 ? [peaks] : [];
  }

  private volumes(due: (output: Output) => boolean, smokeDue: boolean): Sample[] {
    const { time, model, workspace } = this.survey.simulation;
    const { smoke, smokeIn16Bits, isosurfaces, plot3d } = model.instruments.volumes;
    const samples: Sample[] = [];
    const add = (output: VolumeFrame['output'], index: number, quantities: readonly Quantity[]): void => {
      for (const mesh of workspace.meshes) {
        const fields = quantities.map((quantity) => this.slicer.nodes(mesh, nodesOf(mesh), quantity, false));
        const gas = output === 'isosurface' ? gasCells(this.survey.simulation, mesh) : undefined;
        samples.push({ kind: 'volume', time, output, index, mesh: mesh.index, fields, gas });
      }
    };
    if (smokeDue && smokeIn16Bits) smoke.forEach(({ quantity }, index) => add('smoke', index, [quantity]));
    if (due('isosurfaces'))
      isosurfaces.forEach(({ quantity, colouring }, index) => add('isosurface', index, [quantity, colouring ?? []].flat()));
    if (plot3d.length && due('plot3d')) {
      add('plot3d', 0, plot3d);
      if (workspace.team.rank === 0) samples.push({ kind: 'snapshot', time });
    }
    return samples;
  }
}
