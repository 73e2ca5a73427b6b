import type { Case } from '@firemesh/case';

/** What a model offers at one hook, if the case gives it cause. */
export interface Offer {
  readonly hook: object;
  readonly valueFor: (model: Case) => unknown;
}

/** Lets a model take something from others without knowing them. They list their offers in their definitions. */
export class Hook<Value> {
  offer(valueFor: (model: Case) => Value | undefined): Offer {
    return { hook: this, valueFor };
  }

  /** What is offered at this hook for a case, in the order of the models. */
  collect({ model, offers }: { readonly model: Case; readonly offers: readonly Offer[] }): Value[] {
    return offers
      .filter(({ hook }) => hook === this)
      .map(({ valueFor }) => valueFor(model) as Value | undefined)
      .filter((value) => value !== undefined);
  }
}
