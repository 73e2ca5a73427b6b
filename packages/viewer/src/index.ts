export { type Account, writeReport } from './report/report.ts';
export { serve, type Subject } from './server.ts';
