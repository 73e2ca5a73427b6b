export { alertsOf, cautionsOn, shortcomingsOf } from './report/findings.ts';
export type { Account } from './report/inputs.ts';
export { writeReport } from './report/report.ts';
export { serve, type Subject } from './server.ts';
export { HEAD_HEIGHT } from './tenability/index.ts';
