// The public interface of the `firemesh` package. A name here can never be taken back.
import type { NdArray } from 'ndarray';

/** The hand calculations, under the names and in the units that `firemesh calc NAME --help` gives. */
export * as calc from './calc.js';

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
  readonly hint: string | null;
}

/** What the functions throw when an input is refused. No earlier result has been touched. */
export declare class InputError extends Error {
  readonly diagnostics: readonly Diagnostic[];
}

/** An input of the field model, read and checked. */
export interface Case {
  readonly path: string;
  readonly accepted: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** Null if it is refused. */
  readonly summary: { readonly chid: string; readonly cells: number; readonly meshes: number; readonly devices: number } | null;
}

/** Throws only if the file cannot be read. */
export declare function loadCase(path: string): Case;

export interface Progress {
  /** s */
  readonly time: number;
  readonly endTime: number;
  readonly step: number;
}

export interface RunOptions {
  /** For the results; it is made if need be. By default, the current one. */
  readonly folder?: string;
  readonly threads?: number;
  readonly processes?: number;
  readonly precision?: 'double' | 'single';
  /** Code for the processor itself where it can run, or WebAssembly. The results are the same. */
  readonly backend?: 'native' | 'wasm';
  /** Ends the run normally after so many. */
  readonly steps?: number;
  /** Goes on from the checkpoint in the folder, if there is one. */
  readonly resume?: boolean;
  /** Called a few times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Ends the run at a checkpoint, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** `results` is the path to give to `openResults`. `breaches` tells of each check of the run's audit that has failed. */
export declare function runCase(
  input: Case | string,
  options?: RunOptions,
): Promise<{ readonly time: number; readonly steps: number; readonly results: string; readonly breaches: readonly string[] }>;

export interface Column {
  readonly name: string;
  readonly unit: string;
  readonly values: NdArray<Float64Array>;
}

/** Values on a grid, in time. */
export interface Field {
  readonly quantity: string;
  readonly unit: string;
  readonly times: readonly number[];
  /** Where the values lie along x, y and z (m). A flat axis has one. */
  readonly coordinates: readonly (readonly number[])[];
  /** Indexed by x, y and z; NaN where there is no mesh. It is read from the disk when it is asked for. */
  frame(index: number): NdArray<Float32Array>;
}

export interface Results {
  readonly chid: string;
  readonly title: string;
  /** The columns of CHID_hrr.csv and CHID_devc.csv, with the time first. */
  readonly heatRelease: readonly Column[];
  readonly devices: readonly Column[];
  /** Each is joined across the meshes. */
  readonly slices: readonly Field[];
  /** One for each quantity and rectangle of surface. `facing` is FDS's IOR. */
  readonly boundaries: readonly (Field & { readonly facing: number })[];
}

/** Of Firemesh or of FDS: by the input, the CHID, the .smv file or the folder. */
export declare function openResults(name: string): Results;

export interface ZoneResults {
  /** The columns of CFAST's five files under its short names, with the time first. `owner` is the ID of a room, fire, vent or device. */
  readonly columns: readonly (Column & { readonly owner: string })[];
  /** When detectors activate, and devices light fires or move vents. */
  readonly events: readonly { readonly time: number; readonly text: string }[];
}

/** Runs an input of CFAST's, and writes no file. Throws an Error if it does not converge. */
export declare function runZone(path: string): ZoneResults;

/** Times are in s, and null for what has not come about by `end`, where the fire's run ends. */
export interface Evacuation {
  readonly end: number;
  readonly rooms: readonly {
    readonly id: string;
    readonly available: number | null;
    readonly limit: 'visibility' | 'temperature' | 'gas' | 'heat' | null;
    readonly needed: number | null;
    readonly verdict: 'safe' | 'unsafe' | 'unused' | 'undecided';
    /** Only with the verdict 'undecided': what is not known. */
    readonly doubt?: string;
  }[];
  readonly people: readonly {
    readonly id: string;
    readonly outcome: 'escaped' | 'incapacitated' | 'dead' | 'inside';
    readonly cause: 'gas' | 'heat' | null;
    readonly warned: number | null;
    readonly time: number | null;
    readonly queued: number;
    readonly gasDose: number;
    readonly heatDose: number;
    readonly nGasDose: number;
    readonly path: readonly { readonly node: string; readonly time: number }[];
  }[];
}

/** `fire` is what `runZone` gave, or the name of a run of either model on the disk. */
export declare function runEgress(plan: string, fire: ZoneResults | string): Evacuation;
