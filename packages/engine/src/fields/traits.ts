// Notes what code reads of some plain data, to tell whether it would have done the same with other data.

const isPlain = (value: unknown): value is object =>
  Array.isArray(value) || (typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype);

/** The answers that a record or an array has given. Records and arrays within it have their own; all else is compared by identity. */
export class Traits<Subject extends object> {
  /** Reads as the subject does, but is not identical with it. */
  readonly watched: Subject;
  private readonly isArray: boolean;
  private readonly values = new Map<PropertyKey, unknown>();
  private readonly branches = new Map<PropertyKey, Traits<object>>();
  private readonly presences = new Map<PropertyKey, boolean>();
  private keys?: readonly PropertyKey[];

  constructor(subject: Subject) {
    this.isArray = Array.isArray(subject);
    const read = (key: PropertyKey): unknown => {
      const value = Reflect.get(subject, key);
      if (!isPlain(value)) {
        this.values.set(key, value);
        return value;
      }
      if (!this.branches.has(key)) this.branches.set(key, new Traits(value));
      return this.branches.get(key)!.watched;
    };
    const has = (key: PropertyKey): boolean => this.presences.set(key, key in subject).get(key)!;
    // The target is a copy, since a proxy may not stand in for the properties of a frozen object.
    this.watched = new Proxy((Array.isArray(subject) ? [...subject] : { ...subject }) as Subject, {
      get: (_, key) => read(key),
      has: (_, key) => has(key),
      ownKeys: () => (this.keys = Reflect.ownKeys(subject)),
      getOwnPropertyDescriptor: (copy, key) => (has(key) ? Reflect.getOwnPropertyDescriptor(copy, key) : undefined),
    });
  }

  /** Whether another would have given the same answers. */
  fit(other: unknown): boolean {
    if (!isPlain(other) || Array.isArray(other) !== this.isArray) return false;
    for (const [key, value] of this.values) if (!Object.is(Reflect.get(other, key), value)) return false;
    for (const [key, isPresent] of this.presences) if (key in other !== isPresent) return false;
    for (const [key, branch] of this.branches) if (!branch.fit(Reflect.get(other, key))) return false;
    if (!this.keys) return true;
    const keys = Reflect.ownKeys(other);
    return keys.length === this.keys.length && this.keys.every((key, position) => key === keys[position]);
  }
}
