// The frames that the browser has, and fetching those it lacks. A reel is the run itself (-1) or one of its guesses.

const KEPT = 400;

export class Reels {
  /** `ask({reel, indices, outline})` promises a batch: `{reel, frames: {index: frame}, outline?}`. */
  constructor(ask) {
    Object.assign(this, { ask, outlines: new Map(), frames: new Map(), pending: new Map() });
  }

  store({ reel, outline, frames }) {
    if (outline) this.outlines.set(reel, outline);
    for (const [index, frame] of Object.entries(frames)) this.frames.set(`${reel}/${index}`, frame);
    for (const key of [...this.frames.keys()].slice(0, -KEPT)) this.frames.delete(key);
  }

  async outline(reel) {
    if (!this.outlines.has(reel)) this.store(await this.ask({ reel, indices: [], outline: true }));
    return this.outlines.get(reel);
  }

  async frame(reel, index) {
    const key = `${reel}/${index}`;
    if (!this.frames.has(key)) {
      if (!this.pending.has(key)) {
        const request = this.ask({ reel, indices: [index], outline: false }).then((batch) => this.store(batch));
        this.pending.set(key, request.finally(() => this.pending.delete(key)));
      }
      await this.pending.get(key);
    }
    return this.frames.get(key);
  }

  /** Fetch these one by one, so that a jump never waits behind more than one. A later call takes over. */
  async prefetch(reel, indices) {
    this.wanted = indices;
    for (const index of indices) {
      if (this.wanted !== indices) return;
      // A frame that fails reports its error when the reader gets to it.
      if (index >= 0 && index < this.outlines.get(reel).count) await this.frame(reel, index).catch(() => {});
    }
  }
}
