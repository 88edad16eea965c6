/** Turns a burst of events into one wake-up, once the burst has settled. */
export class Alarm {
  readonly #settleMs: number;
  #firstEvent: number | undefined;
  #lastEvent = 0;
  #wake: (() => void) | undefined;
  #isClosed = false;

  constructor(settleMs: number) {
    this.#settleMs = settleMs;
  }

  get isRinging(): boolean {
    return this.#firstEvent !== undefined;
  }

  ring(): void {
    this.#lastEvent = performance.now();
    if (this.isRinging) return;
    this.#firstEvent = this.#lastEvent;
    this.#wake?.();
  }

  /** Waits for events and then for quiet, but not for ever in a directory that is never quiet. */
  async settled(): Promise<void> {
    while (!this.#isClosed) {
      const due = this.#firstEvent === undefined
        ? undefined
        : Math.min(this.#lastEvent + this.#settleMs, this.#firstEvent + Math.max(1000, this.#settleMs * 10)) -
          performance.now();
      if (due !== undefined && due <= 0) break;
      await new Promise<void>((resolve) => {
        const timer = due === undefined ? undefined : setTimeout(resolve, Math.ceil(due));
        this.#wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    this.#firstEvent = undefined;
  }

  close(): void {
    this.#isClosed = true;
    this.#wake?.();
  }
}
