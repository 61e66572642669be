import { UNLIKELY } from '../../values/evidence.js';
import type { Site } from '../../values/site.js';
import type { Scan } from '../scan.js';
import type { Siblings } from './siblings.js';

/** An open object. A later member such as `encoding` may describe an earlier one, so its sites wait until it closes. */
export interface Owner {
  readonly siblings: Siblings;
  isClosed: boolean;
}

/** One string's sites. */
export interface Member {
  readonly key: string;
  readonly owner?: Owner;
  /** All of the string, which counts if it is declared or holds no other site. */
  whole?: Site;
  hasOthers?: boolean;
}

/** An object that holds more sites than this is a table, not a description of one file. */
const MOST_WAITING = 1024;

/** Passes sites on in order, each once its siblings are known. */
export class SiteQueue {
  #waiting: { site: Site; member: Member }[] = [];
  #next = 0;

  constructor(private readonly scan: Scan) {}

  add(site: Site, member: Member): void {
    this.#waiting.push({ site, member });
    this.flush();
  }

  /** Where the first site that waits starts. */
  get firstStart(): number {
    return this.#waiting[this.#next]?.site.start ?? Infinity;
  }

  flush(isLast = false): void {
    for (; this.#next < this.#waiting.length; this.#next++) {
      const { site, member } = this.#waiting[this.#next];
      const isOpen = !!member.owner && !member.owner.isClosed;
      if (isOpen && !isLast && this.#waiting.length - this.#next <= MOST_WAITING) break;
      this.#pass(site, member);
    }
    if (this.#next === this.#waiting.length || this.#next > MOST_WAITING) {
      this.#waiting = this.#waiting.slice(this.#next);
      this.#next = 0;
    }
  }

  #pass(site: Site, { key, owner, whole, hasOthers }: Member): void {
    const isDeclared = owner?.siblings.declaredKey === key && !!whole;
    // A string that holds values is one itself only if declared, and then the doubtful runs in it are dropped.
    const isOverruled =
      site === whole
        ? hasOthers && !isDeclared
        : isDeclared && site.standing === 'run' && !site.evidence.basis;
    if (isOverruled) return;
    const described =
      owner && site.standing === 'field' && (site !== whole || !hasOthers || isDeclared)
        ? owner.siblings.describe(key, site)
        : site;
    const { evidence } = described;
    const { reportsAllFields, pick } = this.scan.settings;
    if (evidence.rank > UNLIKELY || evidence.basis || reportsAllFields || pick !== undefined)
      this.scan.site(described);
  }
}
