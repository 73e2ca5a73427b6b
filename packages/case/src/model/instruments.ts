import type { Origin } from './basics.ts';

export interface Device {
  readonly id: string;
  readonly origin: Origin;
  readonly initialState: boolean;
}

export interface Control {
  readonly id: string;
  readonly origin: Origin;
  readonly initialState: boolean;
}

export interface Instruments {
  readonly devices: readonly Device[];
  readonly controls: readonly Control[];
}
