import type { Findings, Job, Report } from '../protocol.js';

/** The worker's whole script, filled in by the build: a page opened from disk may load no other file. */
declare const WORKER_SCRIPT: string;

/** How long unwanted work may run on. Waiting for a short job is quicker than starting another worker. */
const GRACE_MS = 120;

interface Order {
  readonly job: Job;
  /** Removed when the job is no longer wanted. */
  listen?: (findings: Findings) => void;
}

/** Runs one job at a time in a worker, which is kept warm. Ending the worker stops any job, at any point. */
export class Converter {
  readonly #url = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: 'text/javascript' }));
  #worker?: Worker;
  #isReady = false;
  #running?: Order;
  #waiting?: Order;
  #graceTimer?: number;

  constructor() {
    this.#restart();
  }

  /** Returns a function that cancels the job. */
  run(job: Job, listen: (findings: Findings) => void): () => void {
    const order: Order = { job, listen };
    this.#waiting = order;
    if (!this.#worker) this.#restart();
    this.#next();
    return () => {
      order.listen = undefined;
      if (this.#waiting === order) this.#waiting = undefined;
      if (this.#running === order) this.#graceTimer ??= window.setTimeout(() => this.#restart(), GRACE_MS);
    };
  }

  #next(): void {
    if (!this.#isReady || this.#running || !this.#waiting) return;
    this.#running = this.#waiting;
    this.#waiting = undefined;
    this.#worker?.postMessage(this.#running.job);
  }

  #receive(report: Report): void {
    if (report === 'ready') this.#isReady = true;
    else {
      this.#running?.listen?.(report);
      if (report.isLast) this.#endJob();
    }
    this.#next();
  }

  #endJob(): void {
    clearTimeout(this.#graceTimer);
    this.#graceTimer = undefined;
    this.#running = undefined;
  }

  #stop(): void {
    this.#endJob();
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isReady = false;
  }

  #restart(): void {
    this.#stop();
    const worker = new Worker(this.#url);
    this.#worker = worker;
    worker.onmessage = ({ data }: MessageEvent<Report>) => worker === this.#worker && this.#receive(data);
    worker.onerror = ({ message }) => worker === this.#worker && this.#fail(message);
  }

  /** The next job starts a new worker; starting one here could fail without end. */
  #fail(cause = 'the browser did not let it start'): void {
    const order = this.#waiting ?? this.#running;
    this.#waiting = undefined;
    this.#stop();
    order?.listen?.({
      problem: { message: `the converter stopped: ${cause}`, hint: 'reload the page' },
      isLast: true,
    });
  }
}
