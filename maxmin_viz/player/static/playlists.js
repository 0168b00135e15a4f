// The frames that the browser has, and fetching those it lacks. A playlist is the run itself (-1) or one of its guesses.

const KEPT = 400;

export class Playlists {
  /**
   * `ask({playlist, keys, outline, further})` promises a batch: `{playlist, frames: {key: entry}, outline?}`.
   * It holds all the `keys`, and as many of the `further` ones as were quick to draw.
   * A key is a step's index, for its frame, or `index/whole` or `index/data`.
   */
  constructor(ask) {
    Object.assign(this, { ask, outlines: new Map(), frames: new Map(), pending: new Map() });
  }

  store({ playlist, outline, frames }) {
    if (outline) this.outlines.set(playlist, outline);
    for (const [name, frame] of Object.entries(frames)) this.frames.set(`${playlist}/${name}`, frame);
    for (const key of [...this.frames.keys()].slice(0, -KEPT)) this.frames.delete(key);
  }

  async outline(playlist) {
    if (!this.outlines.has(playlist)) this.store(await this.ask({ playlist, keys: [], outline: true }));
    return this.outlines.get(playlist);
  }

  async get(playlist, name, later = []) {
    const key = `${playlist}/${name}`;
    if (!this.frames.has(key)) {
      if (!this.pending.has(key)) {
        const further = later.filter((index) => !this.frames.has(`${playlist}/${index}`)).map(String);
        const request = this.ask({ playlist, keys: [String(name)], outline: false, further }).then((batch) => this.store(batch));
        this.pending.set(key, request.finally(() => this.pending.delete(key)));
      }
      await this.pending.get(key);
    }
    return this.frames.get(key);
  }

  /**
   * Fetch the first of these alone, as the reader may be waiting for it, and the rest a few at a time: a message
   * costs JupyterLab more than a frame costs Python, but a jump must not wait behind many. A later call takes over.
   */
  async prefetch(playlist, indices) {
    this.wanted = indices;
    for (const [k, index] of indices.entries()) {
      if (this.wanted !== indices) return;
      // A frame that fails reports its error when the reader gets to it.
      await this.get(playlist, index, k ? indices.slice(k + 1) : []).catch(() => {});
    }
  }
}
