const NO_ANSWER = new Promise(() => {});

/** Stands for the scripts in frames. Each document answers with what a test has set on it through `of`. */
export class FakePages {
  #documents = new Map();
  /** Undefined where the page cannot see a battery. */
  charging;
  /** The ids of the documents in the back/forward cache. */
  cached = new Set();
  /** What a document does until a test says otherwise. */
  defaults = { flags: [], isHung: false, objects: false, typed: [], sample: null, onAsked() {}, isBusy: () => false };

  of(pageOrFrame) {
    const { documentId } = pageOrFrame.mainFrame ?? pageOrFrame;
    if (!this.#documents.has(documentId)) this.#documents.set(documentId, { ...this.defaults, probes: 0, asks: 0 });
    return this.#documents.get(documentId);
  }

  #report({ flags, tally, objected }) {
    return { flags: objected ? [...flags, 'leave-warning'] : flags, details: {}, tally };
  }

  async probe(frame, world) {
    const document = this.of(frame);
    if (world === 'MAIN') document.probes++;
    if (document.isHung) return NO_ANSWER;
    const { flags, sample } = document;
    const used = flags.includes('used');
    return { hooks: { flags: [] }, report: this.#report(document), flags, used, childFrames: 0, sample };
  }

  async askToLeave(frame) {
    const document = this.of(frame);
    document.asks++;
    if (document.isHung) return NO_ANSWER;
    await document.onAsked();
    document.objected = document.objects;
    return { report: this.#report(document), typed: document.typed };
  }

  async locateFrames() {
    return [];
  }

  async hasDocument(_, documentId) {
    return this.cached.has(documentId);
  }

  async isCharging() {
    return this.charging;
  }

  async ping(frame) {
    if (this.of(frame).isBusy()) await NO_ANSWER;
  }

  async install() {}
}
