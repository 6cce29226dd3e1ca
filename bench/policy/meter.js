/** Integrates resident memory over time and, on a machine, how long that is short of memory. */
export class Meter {
  resident = new Map();
  reloads = 0;
  megabytes = 0;
  #total = 0;
  #shortMinutes = 0;

  constructor(visits, machine) {
    this.machine = machine;
    this.start = visits[0].minute;
    this.end = visits.at(-1).minute;
    this.minute = this.start;
  }

  advance(minute) {
    this.#total += this.megabytes * (minute - this.minute);
    if (this.machine?.isShort(this.minute, this.megabytes)) this.#shortMinutes += minute - this.minute;
    this.minute = minute;
  }

  /** A size of 0 is a tab that is not loaded. */
  set(minute, tab, megabytes) {
    this.advance(minute);
    this.megabytes += megabytes - (this.resident.get(tab) ?? 0);
    this.resident.delete(tab);
    if (megabytes > 0) this.resident.set(tab, megabytes);
  }

  result() {
    this.advance(this.end);
    return {
      reloads: this.reloads,
      meanMB: this.#total / (this.end - this.start),
      ...(this.machine && { shortMinutes: this.#shortMinutes }),
    };
  }
}
