import type { Series, Values } from '@firemesh/grid';
import type { NodeValues, Sample } from '../samples.ts';

export type Replacer = <T extends Values>(series: Series<T>) => Series<T>;

/** The sample with something else in place of each of its series. One that has none is returned as it is. */
export function replaceSeries(sample: Sample, replace: Replacer): Sample {
  const onNodes = ({ values, weights }: NodeValues): NodeValues => ({
    values: replace(values),
    ...(weights && { weights: replace(weights) }),
  });
  switch (sample.kind) {
    case 'slice':
      return { ...sample, ...onNodes(sample) };
    case 'boundary':
      return { ...sample, values: sample.values.map(replace), ...(sample.weights && { weights: sample.weights.map(replace) }) };
    case 'smoke':
      return { ...sample, code: replace(sample.code) };
    case 'volume':
      return { ...sample, fields: sample.fields.map(onNodes), gas: sample.gas && replace(sample.gas) };
    case 'dump':
      return { ...sample, columns: sample.columns.map(replace) };
    case 'particles':
      return { ...sample, kinds: sample.kinds.map(({ tags, columns }) => ({ tags: replace(tags), columns: columns.map(replace) })) };
    default:
      return sample;
  }
}
