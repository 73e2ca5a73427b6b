/** A failure whose message is all that the user needs. */
export class SubmitFailure extends Error {}

/** The API server refused a request, or, with no `status`, did not answer it. */
export class ApiFailure extends SubmitFailure {
  readonly status?: number;

  constructor(message: string, status?: number) {
    super(message);
    this.status = status;
  }

  /** Whether the same request may succeed later. */
  get isPassing(): boolean {
    return this.status === undefined || this.status === 429 || this.status >= 500;
  }
}
