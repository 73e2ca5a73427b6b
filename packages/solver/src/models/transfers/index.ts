import { defineModel } from '../../core/model.ts';
import { type TransferFields, transferFields } from './fields.ts';
import { TRANSFER_QUANTITIES } from './quantities.kernel.ts';
import { dousingTerms, transferSources } from './transfers.kernel.ts';
import { Transfers } from './transfers.ts';

/** What the gas gets from things that it does not resolve. Particles and mist give to these accounts. */
export const TRANSFERS = defineModel({
  fields: transferFields,
  sources: transferSources,
  wallTerms: dousingTerms,
  create: (fields: TransferFields, core) => new Transfers(fields, core),
  quantities: TRANSFER_QUANTITIES,
});
