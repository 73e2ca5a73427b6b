// The response of detectors (FDS Technical Reference Guide, "Fire Detection Devices").

/** The exact solution of dx/dt = (target - x)/timeConstant after `duration`. It is stable for any step. */
export const relax = (value: number, target: number, timeConstant: number, duration: number): number =>
  duration > 0 ? value - (target - value) * Math.expm1(-duration / timeConstant) : value;

/** RTI over the root of the gas speed (s). */
export const linkTimeConstant = (responseTimeIndex: number, speed: number): number => responseTimeIndex / Math.sqrt(speed);
