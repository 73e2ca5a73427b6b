/** Seconds between the rows or frames of each kind of output. */
export interface OutputIntervals {
  readonly devices: number;
  readonly controls: number;
  readonly heat: number;
  readonly mass: number;
  readonly slices: number;
  readonly boundaries: number;
  readonly profiles: number;
}

export interface Outputs {
  readonly intervals: OutputIntervals;
  /** DT_RESTART (s). */
  readonly checkpointInterval?: number;
  readonly massFile: boolean;
  /** SIG_FIGS and SIG_FIGS_EXP. */
  readonly significantFigures: number;
  readonly exponentDigits: number;
}
